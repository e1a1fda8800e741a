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

optical <- function(n, pump = "thermal", gamma = 2, ..., seed = 1) {
  seeded(seed, rscg(n, scg_model(pump, gamma, ...)))
}

estimator_names <- c(
  "hill", "qq", "etf", "histogram", "histogram_naive", "gamma_mle", "reduced_bias"
)

quick_selectors <- function() {
  list(
    k_auto(), k_stability(), k_ks(), k_guillou_hall(), k_danielsson(30), k_drees_kaufmann(),
    k_amse(), k_gomes(30)
  )
}

check_ok <- function(fit, check) fit$diagnostics$ok[fit$diagnostics$check == check]

printed <- function(x) gsub("\\s+", " ", paste(utils::capture.output(print(x)), collapse = " "))

expect_refused <- function(expr, kind, regexp = NULL) {
  error <- testthat::expect_error(expr, regexp, class = paste0("roguetail_error_", kind))
  testthat::expect_s3_class(error, "roguetail_error")
}
