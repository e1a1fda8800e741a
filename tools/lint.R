files <- list.files(
  c("R", "tests", "bench", "tools", "vignettes"), "[.](R|Rmd)$",
  recursive = TRUE, full.names = TRUE
)
lints <- Filter(length, lapply(setdiff(files, "R/RcppExports.R"), lintr::lint))
invisible(lapply(lints, print))

usage <- utils::capture.output(codetools::checkUsageEnv(
  asNamespace("roguetail"),
  suppressLocalUnused = FALSE, suppressPartialMatchArgs = FALSE
))
writeLines(usage)
quit(status = length(lints) + length(usage) > 0)
