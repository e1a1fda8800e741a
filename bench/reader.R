# The reader's speed beside fread, its agreement with it on ordinary tables, and how often it
# mistakes readings and tables of counts.
source("bench/common.R")
source("bench/populations.R")
set.seed(bench_seed(416))
file <- tempfile(fileext = ".csv")
clean <- tempfile(fileext = ".csv")

n <- 1e7
x <- signif(1 / runif(n), 7)
some <- function(share) runif(n) < share
clock <- seq_len(n) / 1000
plain <- alist(
  "one column" = list(energy = x), "time, energy" = list(time = clock, energy = x),
  "shot, counts" = list(shot = seq_len(n), counts = as.integer(pmin(x, 1e9))),
  "date, energy" = list(timestamp = .POSIXct(1.8e9 + clock, "UTC"), energy = x),
  "one column, 19 digits" = list(energy = sprintf("%.18e", x))
)

write_table <- function(table, na = "") data.table::fwrite(table, file, na = na, quote = FALSE)

# Each adds to the file what a plain one lacks.
with_gaps <- function(share, na) {
  function(table) {
    table[[length(table)]][some(share)] <- NA
    write_table(table, na)
  }
}
extras <- list(
  plain = function(table) NULL,
  footer = function(table) cat("\nEnd of data\nMean: 12.5\n", file = file, append = TRUE),
  comments = function(table) {
    bytes <- readBin(file, "raw", file.size(file))
    ends <- grepRaw("\n", bytes, fixed = TRUE, all = TRUE)
    writeBin(replace(bytes, ends[which(some(0.01))] + 1, charToRaw("#")), file)
  },
  "1% blank" = with_gaps(0.01, ""), "50% blank" = with_gaps(0.5, ""),
  "1% Over" = with_gaps(0.01, "Over")
)

# The two take turns, because the machine's speed wanders.
speed <- function(shape) {
  table <- eval(plain[[shape]])
  write_table(table)
  file.copy(file, clean, overwrite = TRUE)
  time <- function(call) system.time(call)[["elapsed"]]
  fread <- function(threads) time(data.table::fread(clean, showProgress = FALSE, nThread = threads))
  ratio <- function(other) stats::median(replicate(3, other() / fread(1)))
  ours <- function(add) {
    add(table)
    ratio(function() time(read_intensities(file)))
  }
  data.frame(
    file = shape, "fread, s" = fread(1), lapply(extras, ours),
    "fread on 2 threads" = ratio(function() fread(2)), check.names = FALSE
  )
}
report(rows_of(names(plain), speed), "reader")

wide <- function(columns) {
  values <- replace(signif(1 / runif(n), 7), some(0.05), NA)
  write_table(as.data.frame(matrix(values, ncol = columns)))
  ratio <- function(fun) {
    seconds(fun, 3) / seconds(function() data.table::fread(file, nThread = 1), 3)
  }
  data.frame(
    columns, "one column" = ratio(function() read_intensities(file, columns / 2, na = NA)),
    "every column" = ratio(function() read_channels(file, na = NA)), check.names = FALSE
  )
}
report(rows_of(c(20, 200, 2000), wide), "reader-wide")

# The first rows of every data frame of a package, as fwrite() saves them.
agreement <- function(package) {
  items <- sub(" .*", "", utils::data(package = package)$results[, "Item"])
  frames <- lapply(items, function(item) {
    tryCatch(getExportedValue(package, item), error = function(error) NULL)
  })
  is_vector <- function(x) is.atomic(x) && is.null(dim(x))
  plain <- function(frame) is.data.frame(frame) && all(vapply(frame, is_vector, NA))
  agrees <- vapply(Filter(plain, frames), function(frame) {
    data.table::fwrite(utils::head(frame, 2000), file)
    peer <- data.table::fread(file, data.table = FALSE, integer64 = "double")
    all(vapply(utils::head(names(Filter(is.numeric, peer)), 20), function(name) {
      ours <- tryCatch(suppressWarnings(read_intensities(file, name)), error = function(error) NULL)
      isTRUE(all.equal(ours[!is.na(ours)], as.double(stats::na.omit(peer[[name]]))))
    }, NA))
  }, NA)
  data.frame(package, tables = length(agrees), agree = sum(agrees))
}
packages <- c("gamlss.data", "Lahman", "nycflights13", "NHANES", "cherryblossom")
report(rows_of(packages, agreement), "reader-tables")

# Two columns, with no header to help.
outcome <- function(first, second) {
  writeLines(paste(first, second), file)
  message <- tryCatch(class(read_intensities(file)), roguetail_error = conditionMessage)
  if (message == "numeric") "read" else if (grepl("tail_data", message)) "counts" else "asked"
}
tabled <- function(values) {
  runs <- rle(sort(values))
  outcome(sprintf("%.15g", runs$values), runs$lengths)
}
binned <- function(values) {
  bins <- graphics::hist(values, sample(c(10, 30, 200), 1), plot = FALSE)
  outcome(bins$mids, bins$counts)
}
size <- function() round(10^runif(1, 2.5, 5))
shots <- function(photons, first = seq_along(photons)) outcome(first, photons)
rows <- function() round(10^runif(1, 1.7, 3.5))
cases <- list(
  "table: power law" = function() tabled(floor(runif(size())^-runif(1, 0.3, 2))),
  "table: log-normal" = function() tabled(round(rlnorm(size(), runif(1, 1, 6), runif(1, 0.3, 2)))),
  "table: Poisson" = function() tabled(rpois(size(), runif(1, 2, 200))),
  "table: histogram of a power law" = function() binned(runif(size())^-runif(1, 0.2, 1)),
  "table: histogram of gamma values" = function() binned(rgamma(size(), runif(1, 1, 20))),
  "shots: 5 to 30, Poisson" = function() shots(rpois(sample(5:30, 1), runif(1, 1, 100))),
  "shots: Poisson" = function() shots(rpois(rows(), 10^runif(1, -1, 3))),
  "shots: power law" = function() shots(floor(runif(rows())^-runif(1, 0.3, 2))),
  "shots: power law, 5% missed" = function() {
    first <- which(runif(rows()) > 0.05)
    shots(floor(runif(length(first))^-runif(1, 0.3, 2)), first)
  },
  "shots: drifting" = function() shots(rpois(k <- rows(), 100 * exp(cumsum(rnorm(k, 0, 0.01))))),
  "random times: power law" = function() {
    photons <- floor(runif(rows())^-runif(1, 0.3, 2))
    shots(photons, round(cumsum(0.001 + rexp(length(photons))), 4))
  }
)
found <- lapply(cases, function(case) replicate(scaled(300), case()))
networks <- lapply(list.files(shared_file("networks"), "dat$", full.names = TRUE), read.table)
found$"96 real networks, as published" <- vapply(networks, function(table) {
  outcome(sprintf("%.1f", table[[1]]), table[[2]])
}, "")
found$"the same, with whole degrees" <- vapply(networks, function(table) {
  outcome(table[[1]], table[[2]])
}, "")
share <- function(kind) 100 * vapply(found, function(outcomes) mean(outcomes == kind), 0)
report(data.frame(
  file = names(found), "read, %" = share("read"), "refused as counts, %" = share("counts"),
  "asked for a column, %" = share("asked"), check.names = FALSE
), "reader-counts")
