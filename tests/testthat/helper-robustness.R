# Whatever comes in, what comes out is a finite result or one of our own errors. Each test of
# robustness also says which cases must give a result, and which must not.

awkward <- c(
  lapply(stats::setNames(nm = c(2, 3, 5, 11, 12, 21, 30)), function(n) pareto(n, seed = n)),
  lapply(c(faint = 0.01, fierce = 20), function(gamma) pareto(300, gamma)),
  list(
    equal = rep(2, 50), two_values = rep(1:2, 30), one_apart = c(rep(1, 59), 2),
    mostly_ones = c(rep(1, 300), pareto(12)), mostly_zeros = c(rep(0, 300), pareto(15)),
    nearly_equal = 1 + (1:200) * .Machine$double.eps, giant = c(pareto(99), 1e300),
    negative = -pareto(50), infinite = rep(Inf, 50), mostly_infinite = c(rep(Inf, 99), -Inf, 1:13),
    subnormal = 5e-324 * (1:200)^2, tiny = pareto(200) * 1e-300, huge = pareto(200) * 1e300,
    whole_range = 10^seq(-323, 308, length.out = 200), largest = .Machine$double.xmax / 1:100,
    both_signs = c(-1, 1) * 10^seq(-300, 308, length.out = 200)
  )
)

# Power laws in an odd unit, or with an odd index, and samples that have no tail at all.
sound <- c("faint", "fierce", "tiny", "huge", "largest")
hopeless <- c("equal", "infinite")

# "ok", "refused", or what went wrong. `numbers` picks the parts of the result that must be finite.
outcome <- function(expr, numbers) {
  tryCatch(
    withCallingHandlers(
      if (all(is.finite(unlist(numbers(expr))))) "ok" else "not finite",
      roguetail_warning = function(warning) invokeRestart("muffleWarning")
    ),
    roguetail_error = function(error) {
      if (grepl("computation failed", error$message)) error$message else "refused"
    },
    error = conditionMessage, warning = conditionMessage
  )
}

expect_outcomes <- function(outcomes, succeed, fail = FALSE) {
  wrong <- ifelse(outcomes == "ok", fail, succeed | outcomes != "refused")
  testthat::expect_identical(outcomes[wrong], outcomes[0])
  testthat::expect_true(any(succeed))
}

not_nan <- function(table) ifelse(is.nan(unlist(Filter(is.double, as.list(table)))), NaN, 0)

fit_numbers <- function(fit) {
  stopifnot(!grepl("NaN|\\bNA\\b", printed(summary(fit))))
  fit[c("gamma", if (fit$gamma > 0) "alpha", "se", "conf_int", "k", "threshold")]
}

# All that can be asked of a fit, where it must hold no NaN.
ask_everything <- function(fit) {
  stopifnot(!grepl("NaN|\\bNA\\b", printed(summary(fit))), is.finite(c(fit$gamma, fit$se)))
  answers <- list(
    tidy(fit), quantile(fit, c(0.3, 0.999)), predict(fit, c(-1, 2, 1e308)),
    suppressMessages(expected_shortfall(fit, 0.99)), if (fit$n < 1e4) simulate(fit, seed = 1),
    if (fit$n < 1e4) augment(fit)
  )
  c(unlist(lapply(answers, not_nan)), fit$conf_int[1])
}
