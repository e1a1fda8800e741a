# Simulated samples, and the public data that ROGUETAIL_DATA points to.

shared_file <- function(...) {
  folder <- Sys.getenv("ROGUETAIL_DATA")
  testthat::skip_if(folder == "", "ROGUETAIL_DATA is not set")
  file.path(folder, ...)
}

danish <- function() utils::read.csv(shared_file("danish.csv"))$loss

seeded <- function(seed, expr) withr::with_seed(seed, expr)

pareto <- function(n, gamma = 1, seed = 1) seeded(seed, stats::runif(n)^-gamma)

burr <- function(n, gamma = 1, rho = -1, seed = 1) {
  seeded(seed, (stats::runif(n)^rho - 1)^(-gamma / rho))
}

gen_pareto <- function(n, gamma, seed = 1) {
  seeded(seed, if (gamma == 0) stats::rexp(n) else (stats::runif(n)^-gamma - 1) / gamma)
}

gev <- function(n, gamma = 0.2, seed = 1) {
  seeded(seed, 10 + 2 * (stats::rexp(n)^-gamma - 1) / gamma)
}

daily <- function(years, from = "1981-01-01") {
  seq(as.Date(from), seq(as.Date(from), by = "year", length.out = years + 1)[years + 1] - 1, "day")
}

# A data set of another package, which is never copied here.
packaged <- function(name, package) {
  testthat::skip_if(system.file(package = package) == "", paste(package, "is not installed"))
  get(utils::data(list = name, package = package, envir = environment()))
}

fort_collins <- function() {
  fort <- packaged("Fort", "extRemes")
  tail_data(fort$Prec, time = as.Date(ISOdate(fort$year, fort$month, fort$day)))
}

# A power law from 1 with gamma = 1, which fades out around `cutoff`.
tapered <- function(n, cutoff = 100, seed = 1) {
  seeded(seed, pmin(1 / stats::runif(n), 1 + cutoff * stats::rexp(n)))
}

optical <- function(n, pump = "thermal", gamma = 2, ..., seed = 1) {
  seeded(seed, rscg(n, scg_model(pump, gamma, ...)))
}

estimator_names <- c(
  "hill", "qq", "etf", "histogram", "histogram_naive", "gamma_mle", "reduced_bias"
)

law_estimators <- c("gpd", "moment", "truncated", "cutoff")

quick_selectors <- function() {
  list(
    k_auto(), k_stability(), k_ks(), k_guillou_hall(), k_danielsson(30), k_drees_kaufmann(),
    k_amse(), k_gomes(30)
  )
}

estimate <- function(fit) unclass(fit)[c("gamma", "se", "conf_int", "k", "trim", "threshold", "n")]

exceeded <- function(fit, p, ...) quantile(fit, p, lower.tail = FALSE, ...)

check_ok <- function(fit, check) fit$diagnostics$ok[fit$diagnostics$check == check]

printed <- function(x) gsub("\\s+", " ", paste(utils::capture.output(print(x)), collapse = " "))

expect_refused <- function(expr, kind, regexp = NULL) {
  error <- testthat::expect_error(expr, regexp, class = paste0("roguetail_error_", kind))
  testthat::expect_s3_class(error, "roguetail_error")
}

as_counts <- function(x, ...) {
  runs <- rle(sort(x))
  tail_data(runs$values, counts = runs$lengths, ...)
}

as_bins <- function(x, breaks, ...) {
  tail_data(counts = tabulate(findInterval(x, breaks), length(breaks) - 1), breaks = breaks, ...)
}

# Whole numbers with P(X = x) proportional to x^-(1 + alpha), up to a limit that is hardly felt.
zeta_sample <- function(n, alpha = 2, seed = 1) {
  seeded(seed, as.double(findInterval(stats::runif(n), cumsum(zeta_masses(alpha))) + 1))
}

zeta_masses <- function(alpha) proportions((1:2e4)^-(1 + alpha))

# An exact power law with gamma = 1, taken in each way.
every_kind <- function(n = 3000, seed = 1) {
  x <- pareto(n, seed = seed)
  limit <- pareto(n, 2, seed + 1e4)
  list(
    counts = as_counts(floor(x)), bins = as_bins(x, c(10^seq(0, 2.5, 0.1), Inf)),
    resolution = tail_data(pmin(round(3 * x), 255), resolution = 1),
    weights = tail_data(x^2, weights = 1 / x),
    censored = tail_data(pmin(x, limit), censored = x > limit),
    upper = tail_data(x[x <= 50], upper = 50)
  )
}
