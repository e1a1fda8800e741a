# Writes the simulated example files and the picture in the README. Run it from the root.
library(roguetail)
set.seed(1)
photons <- function(n, ...) rscg(n, scg_model("thermal", gamma = 2, ...))

n <- 5000
writeLines(c(
  "# Simulated by roguetail: one value per pulse. CH1 is the pump, and CH2 the supercontinuum,",
  "# from a thermal pump with gamma = 2 and a detector that saturates at 1 V.",
  "X,CH1,CH2,Start,Increment,",
  "Sequence,Volt,Volt,0.000000e+00,1.000000e-03",
  sprintf("%d,%.3f,%.5f,", seq_len(n) - 1, rnorm(n, 0.5, 0.01), photons(n, limit = 1e6) * 1e-6)
), "inst/extdata/simulated_scope.csv")

n <- 2000
energy <- photons(n) * 1e-12
writeLines(c(
  ";Simulated by roguetail: an energy meter, thermal pump, gamma = 2", ";Units:J", ";Range:2.00uJ",
  "",
  "Timestamp\tChannel A",
  sprintf("%.2f\t%s", (seq_len(n) - 1) / 50, ifelse(energy > 2e-6, "Over", sprintf("%.3e", energy)))
), "inst/extdata/simulated_meter.txt")

png("man/figures/fit.png", 1050, 950, res = 140)
plot(tail_fit(read_intensities("inst/extdata/simulated_scope.csv", "CH2")))
dev.off()
