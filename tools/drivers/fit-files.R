# Usage: fit-files.R COMMAND...
# Runs another platform's build of fit-files.cpp on simulated files, whose names and folder are not
# ASCII, and compares its fits with those of the installed package.
library(roguetail)
command <- commandArgs(trailingOnly = TRUE)
set.seed(1)
x <- 1 / runif(3000)
samples <- list(
  "plain" = x, "R\u00e1cz \u0151" = abs(rt(500, 3)), "\u03b3 \u5c3e" = rlnorm(2000),
  "\u0445\u0432\u043e\u0441\u0442" = pmin(x, 50) + rnorm(3000, 0, 0.05),
  "\U0001f30a" = floor(10 * x), "d\u00e9j\u00e0 vu" = as.vector(filter(x, 0.6, "recursive"))
)
names(samples) <- paste0(names(samples), ".csv")
folder <- file.path(tempdir(), "m\u011b\u0159en\u00ed \u6e2c\u5b9a")
dir.create(folder)
setwd(folder)
for (name in names(samples)) {
  writeLines(c("energy", sprintf("%.17g", samples[[name]])), name, sep = "\r\n")
}

theirs <- read.csv(text = system2(command[1], command[-1], stdout = TRUE), encoding = "UTF-8")
ours <- do.call(rbind, lapply(c("auto", "gpd", "cutoff", "gev"), function(estimator) {
  batch <- tail_batch(samples, estimator = estimator)
  data.frame(file = batch$id, estimator, unclass(batch)[c("k", "trim", "gamma", "se")])
}))
both <- merge(ours, theirs, by = c("file", "estimator"))
# Another library's logarithms, and a fused multiply-add, move the end of a search a little.
gaps <- with(both, pmax(abs(gamma.x - gamma.y), abs(se.x - se.y)) / se.x)
same <- with(both, k.x == k.y & trim.x == trim.y) & gaps < 1e-3
if (nrow(both) < nrow(ours) || !isTRUE(all(same))) {
  print(both[!same %in% TRUE, ])
  stop(sum(same, na.rm = TRUE), " of ", nrow(ours), " fits agree.", call. = FALSE)
}
cat(sprintf("All %d fits agree, to %.1g of a standard error.\n", nrow(ours), max(gaps)))
