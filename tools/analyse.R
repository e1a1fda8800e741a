library(roguetail)
args <- commandArgs(trailingOnly = TRUE)
if (length(args) == 0) {
  args <- system.file("extdata", "simulated_scope.csv", package = "roguetail")
  args[2] <- "CH2"
  cat("Reading column CH2 of the simulated example, whose true gamma is 2.\n\n")
}
tail_fit(read_intensities(args[1], column = if (length(args) > 1) args[2]))
