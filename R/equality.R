# Tests that independent samples have the same gamma, for tail_test().

homogeneity <- function(gamma, se, low) {
  if (!all(is.finite(se) & se > 0)) {
    fail("estimate", "Every fit needs a standard error. Use an estimator that gives one.")
  }
  found <- core(core_homogeneity(gamma, se, low))
  list(
    statistic = c(Q = found$statistic), parameter = c(df = length(gamma) - 1),
    p.value = found$p_value, estimate = c("common gamma" = found$common)
  )
}

pair_test <- function(first, second, labels) {
  both <- function(field) c(first[[field]][1], second[[field]][1])
  test <- homogeneity(both("gamma"), both("se"), both("conf_int"))
  test$estimate <- stats::setNames(both("gamma"), c("first gamma", "second gamma"))
  labels <- ifelse(nchar(labels) > 60, c("the first fit", "the second"), labels)
  about <- list(
    alternative = "gamma differs", method = "Test that two tails have the same gamma",
    data.name = paste(labels, collapse = " and ")
  )
  structure(c(test, about), class = "htest")
}

batch_test <- function(batch) {
  need_columns(batch, c("gamma", "se", "conf_low"))
  fitted <- !is.na(batch$gamma)
  if (sum(fitted) < 2) fail("too_short", "The test needs 2 samples that have an estimate.")
  if (!all(fitted)) {
    caution(sprintf(
      "Left out %s with no estimate. See the column `error`.", counted(sum(!fitted), "sample")
    ))
  }
  test <- homogeneity(batch$gamma[fitted], batch$se[fitted], batch$conf_low[fitted])
  about <- list(
    alternative = "gamma differs between samples",
    method = "Test that all tails have the same gamma", data.name = counted(sum(fitted), "sample")
  )
  structure(c(test, about), class = "htest")
}
