# The default method's regret beside the selectors of mev and tea, on the held-out families.
source("bench/common.R")
source("bench/families.R")
source("bench/regret.R")
use_workers()
set.seed(bench_seed(405))

# Peers take positive data, and some of them plot or talk.
peer <- function(package, name, gamma_of) {
  fun <- getExportedValue(package, name)
  function(x) {
    utils::capture.output(result <- suppressMessages(suppressWarnings(fun(x[x > 0]))))
    as.numeric(gamma_of(result))[1]
  }
}
grDevices::pdf(NULL)
from_mev <- function(name) peer("mev", paste0("thselect.", name), function(result) result$shape)
from_tea <- function(name) peer("tea", name, function(result) 1 / result$tail.index)
mev_names <- c("mdps", "wcvm", "pec", "gbw", "rbm", "samsee")
tea_names <- c("dAMSE", "eye", "PS", "mindist", "hall", "Himp", "gomes")
methods <- c(
  list(default = list()), stats::setNames(lapply(mev_names, from_mev), paste("mev", mev_names)),
  stats::setNames(lapply(tea_names, from_tea), paste("tea", tea_names))
)

panel <- Filter(function(family) family$set == "held out" && !family$logarithmic, families)
summarise <- function(results) {
  usable <- subset(results, is.finite(regret))
  table <- cross(usable, "regret", "method", "n")
  names(table)[2] <- "regret"
  table$"failed fits" <- tapply(
    results$failures / results$samples, results$method, mean
  )[table$method]
  table[order(table$regret), ]
}
small <- summarise(regrets(panel, methods, 1e3, scaled(40)))
report(small, "peers-1000")

# Most peers take seconds at this size, so only the quick ones and each package's best go on.
best <- function(package, count) utils::head(grep(package, small$method, value = TRUE), count)
kept <- unique(c("default", best("mev", 2), best("tea", 1), "tea dAMSE", "tea eye", "tea PS"))
report(summarise(regrets(panel, methods[kept], 1e4, scaled(15))), "peers-10000")
