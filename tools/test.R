filter <- commandArgs(trailingOnly = TRUE)
results <- as.data.frame(testthat::test_dir(
  "tests/testthat",
  filter = if (length(filter)) filter[1], package = "roguetail", load_package = "installed",
  reporter = "check", stop_on_failure = FALSE
))
failed <- sum(results$failed, results$error, results$warning)
cat(sprintf("%d passed, %d failed", sum(results$passed), failed))
cat(if (any(results$skipped)) sprintf(", %d skipped", sum(results$skipped)), "\n", sep = "")
quit(status = failed > 0)
