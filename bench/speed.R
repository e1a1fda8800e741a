# Each task beside its peers, base R and its floor, on one thread. Answers must agree.
source("bench/common.R")
source("bench/baselines.R")
set.seed(bench_seed(407))
grDevices::pdf(NULL)

draw <- function(n) 1 / runif(n) + runif(n)
sizes <- 10^(3:7)
size_label <- function(n) paste0("1e", log10(n))

# `ours` and each of `peers` map a sample to an answer. A peer is timed up to its `most` values,
# and `tolerance` is on the mean relative difference; a floor has none.
peer <- function(fun, most = Inf, tolerance = 1e-6) {
  list(fun = fun, most = most, tolerance = tolerance)
}
floor_of <- function(fun) peer(fun, tolerance = NA)

race <- function(task, ours, peers, sizes) {
  rows <- lapply(sizes, function(n) {
    x <- draw(n)
    answer <- ours(x)
    time <- seconds(function() ours(x))
    one <- function(name, peer) {
      last <- NULL
      value <- seconds(function() last <<- peer$fun(x), rounds = 3) / time
      gap <- if (is.na(peer$tolerance)) NA else mean(abs(last - answer)) / mean(answer)
      if (!is.na(peer$tolerance) && !isTRUE(gap <= peer$tolerance)) {
        stop(sprintf("%s: %s differs by %g at n = %g", task, name, gap, n))
      }
      data.frame(task, against = name, n, value, gap)
    }
    timed <- Filter(function(peer) n <= peer$most, peers)
    do.call(rbind, c(
      list(data.frame(task, against = "(our time, ms)", n, value = 1000 * time, gap = NA)),
      unname(Map(one, names(timed), timed))
    ))
  })
  do.call(rbind, rows)
}

every_k <- function(x) seq_len(length(x) - 1)
hill_at <- function(x, k) base_hill_at(x, min(floor(k), length(x) - 1))
rho_of <- function(x) tail_path(x, "reduced_bias", 100)$rho
short <- function(x) min(1000, length(x) / 2)
by_sort <- list("floor: sort(x)" = floor_of(sort))

results <- rbind(
  race("Hill path", function(x) tail_path(x)$gamma, c(list(
    "ReIns::Hill" = peer(function(x) ReIns::Hill(x)$gamma),
    "mev::shape.hill" = peer(function(x) mev::shape.hill(x, every_k(x))$shape, 1e4),
    "evt0::mop" = peer(function(x) evt0::mop(x, every_k(x), 0, "MOP")$EVI, 1e4),
    "vectorised R" = peer(base_hill_path)
  ), by_sort), sizes),
  race("fit at k = 1000", function(x) tail_fit(x, k = short(x))$gamma, c(list(
    "vectorised R" = peer(function(x) base_hill_at(x, short(x))),
    "floor: sum(x)" = floor_of(sum)
  ), by_sort), sizes),
  # These two peers may settle on another threshold: plfit's search is not exact.
  race("ks", function(x) tail_fit(x, k = "ks")$selection$details$clauset_exponent, c(list(
    "plfit" = peer(function(x) igraph::fit_power_law(x)$alpha, 1e6, 0.1),
    "poweRlaw" = peer(function(x) {
      poweRlaw::estimate_xmin(poweRlaw::conpl$new(x), xmax = Inf)$pars
    }, 1e4, 0.1)
  ), by_sort), sizes),
  # The bootstraps draw other resamples, so their estimates agree only roughly.
  race("danielsson", function(x) tail_fit(x, k = "danielsson")$gamma, list(
    "vectorised R" = peer(function(x) hill_at(x, base_danielsson(x)), tolerance = 0.15),
    "tea" = peer(function(x) 1 / tea::danielsson(x)$tail.index, 1e3, 0.3),
    "ours on 2 threads" = floor_of(function(x) tail_fit(x, k = "danielsson", threads = 2))
  ), sizes[1:3]),
  race("gomes", function(x) tail_fit(x, k = "gomes")$gamma, list(
    "vectorised R" = peer(function(x) hill_at(x, base_gomes(x, rho_of(x))), tolerance = 0.15),
    "tea" = peer(function(x) 1 / tea::gomes(x, 250, 0.955)$tail.index, 1e4, 0.3),
    "ours on 2 threads" = floor_of(function(x) tail_fit(x, k = "gomes", threads = 2))
  ), sizes[1:3]),
  race("gamma_mle path", function(x) tail_path(x, "gamma_mle")$gamma, list(
    "optimize() loop" = peer(base_gamma_path)
  ), sizes[1:3]),
  race("default fit", function(x) tail_fit(x)$gamma, by_sort, sizes)
)
results$size <- size_label(results$n)
table <- stats::reshape(
  results[c("task", "against", "size", "value")],
  direction = "wide", idvar = c("task", "against"), timevar = "size"
)
gaps <- tapply(results$gap, paste(results$task, results$against), max)
table$"answers differ by" <- sprintf("%.0e", gaps[paste(table$task, table$against)])
table$"answers differ by"[table$"answers differ by" == "NA"] <- ""
report(stats::setNames(table, sub("value.", "n = ", names(table))), "speed")

selectors <- c(
  "auto", "stability", "ks", "guillou_hall", "drees_kaufmann", "amse", "danielsson", "gomes"
)
growth <- sapply(selectors, function(k) {
  times <- vapply(10^(4:6), function(n) {
    samples <- replicate(3, draw(n), simplify = FALSE)
    seconds(function() lapply(samples, tail_fit, k = k), rounds = 3)
  }, 0)
  c("1e4 to 1e5" = times[2] / times[1], "1e5 to 1e6" = times[3] / times[2])
})
report(data.frame(selector = colnames(growth), t(growth), check.names = FALSE), "speed-growth")
