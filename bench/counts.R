# The zeta estimator beside its peers, and the cost of counts.
source("bench/common.R")
source("bench/populations.R")
source("bench/reading-cases.R")
set.seed(bench_seed(413))

words <- clauset("words")
samples <- list(
  "Moby Dick's words" = words, "1e5 of those, resampled" = sample(words, 1e5, replace = TRUE),
  "1e5, zeta 1.5" = zeta(1.5)(1e5), "1e5, zeta 2" = zeta(2)(1e5),
  "1e5, Burr -1 rounded up" = ceiling(3 * burr(0.6, -1)(1e5))
)
race <- function(name, x) {
  time <- seconds(function() tail_fit(x, "zeta", k = "ks"))
  answers <- list()
  over <- function(peer) seconds(function() answers[[length(answers) + 1]] <<- peer(), 3) / time
  ratios <- c(
    over(function() igraph::fit_power_law(x)$alpha),
    over(function() poweRlaw::estimate_xmin(poweRlaw::displ$new(x), xmax = max(x))$pars)
  )
  data.frame(
    sample = name, "our time, ms" = 1000 * time, igraph = ratios[1], poweRlaw = ratios[2],
    exponents = toString(sprintf("%.4f", c(
      1 + tail_fit(x, "zeta", k = "ks")$alpha, answers[[1]], answers[[length(answers)]]
    ))),
    check.names = FALSE
  )
}
report(do.call(rbind, unname(Map(race, names(samples), samples))), "zeta")

one_network <- function(file) {
  degrees <- utils::read.table(file)
  data <- tail_data(degrees[[1]], counts = degrees[[2]])
  fit <- tail_fit(data)
  c(
    default = seconds(function() tail_fit(data), 1),
    zeta = seconds(function() tail_fit(data, "zeta", "ks"), 1), n = fit$n, passed = glance(fit)$ok,
    gap = abs(tail_fit(rep(degrees[[1]], degrees[[2]]))$gamma / fit$gamma - 1)
  )
}
files <- list.files(shared_file("networks"), "dat$", full.names = TRUE)
networks <- sapply(files, one_network)
report(data.frame(
  networks = ncol(networks), "largest n" = max(networks["n", ]),
  "slowest default, ms" = 1000 * max(networks["default", ]),
  "slowest zeta with ks, ms" = 1000 * max(networks["zeta", ]),
  "largest gap from the expanded vector" = max(networks["gap", ]),
  "pass every check" = sum(networks["passed", ]),
  check.names = FALSE
), "networks")

breaks <- c(10^seq(0, 8, 0.1), Inf)
cost <- function(n) {
  data <- tail_data(counts = round(-n * diff(1 / sqrt(breaks))), breaks = breaks)
  fit <- tail_fit(data)
  1000 * c(seconds(function() tail_fit(data)), seconds(function() tail_test(fit, resamples = 99)))
}
times <- sapply(c("n = 1e6" = 1e6, "n = 1e10" = 1e10, "n = 9e15" = 9e15), cost)
report(data.frame("81 bins, ms" = c("fit", "test"), times, check.names = FALSE), "counts")
