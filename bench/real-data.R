# The default on whole real data sets: a row for each, and its printout and plot in bench/output.
source("bench/common.R")
source("bench/populations.R")

losses <- function(prices) -diff(log(as.vector(prices)))
column <- function(name, package, field) as.vector(stats::na.omit(packaged(name, package)[[field]]))
network <- function(name) {
  table <- utils::read.table(shared_file("networks", paste0(name, ".dat")))
  tail_data(table[[1]], counts = table[[2]])
}
instrument <- function(name) suppressMessages(read_intensities(shared_file("instruments", name)))
each <- function(names, make, labels = names) stats::setNames(lapply(names, make), labels)

fire <- packaged("norwegianfire", "ReIns")
stocks <- colnames(EuStockMarkets)
networks <- c(
  "ASCAIDA07_degseq", "Brightkite_degseq", "Douban_degseq", "YoutubeFriendship_degseq",
  "WikipediaLinksEN_degseq_in", "PowerGrid_degseq", "RoadsCA_degseq", "TwitterICWSM_degseq_out"
)
sets <- c(
  each(c("blackouts", "cities", "fires", "flares", "quakes", "surnames", "words"), clauset),
  each(networks, network, sub("_degseq", "", networks)),
  each(stocks, function(name) losses(EuStockMarkets[, name]), paste(stocks, "losses")),
  each(c("bmw", "siemens"), function(name) -as.vector(packaged(name, "evir")), c("BMW", "Siemens")),
  list(
    "S&P 1960-93" = losses(packaged("sp.raw", "evir")), "S&P 1990s" = -MASS::SP500,
    danish = as.vector(packaged("danish", "evir")), nidd = packaged("nidd.thresh", "evir"),
    soa = column("soa", "ReIns", "size"), secura = column("secura", "ReIns", "size"),
    norwegianfire = fire$size, "norwegianfire to 1981" = fire$size[fire$year <= 81],
    "liability losses" = column("lossalae", "evd", "Loss"),
    "liability expenses" = column("lossalae", "evd", "ALAE"),
    "hurricane damage" = column("damage", "extRemes", "Dam"),
    "Fort Collins rain" = column("Fort", "extRemes", "Prec"),
    "Fort Collins snow" = column("FCwx", "extRemes", "Snow"),
    "Denver hourly rain" = column("Denversp", "extRemes", "Prec"),
    "Phoenix heat" = column("Tphap", "extRemes", "MaxT"),
    "Santa Ana wind" = column("SantaAna", "extRemes", "windspeeds"),
    "quake depths" = quakes$depth, "quake stations" = quakes$stations, rivers = rivers,
    islands = unname(islands), sunspots = as.vector(sunspot.month),
    "Boston crime" = MASS::Boston$crim,
    "quantum dot" = diff(utils::read.table(shared_file("optics", "quantum_dot_segments.txt"))[[2]]),
    "Santa Fe laser" = scan(shared_file("optics", "santafe_laser.txt"), quiet = TRUE),
    "Ophir, over range" = instrument("ophir_starlab_overrange.txt"),
    "Ophir, energy" = instrument("ophir_starlab_energy.txt")
  )
)

folder <- "bench/output/real-data"
dir.create(folder, showWarnings = FALSE, recursive = TRUE)
fits <- lapply(sets, tail_fit)
printout <- function(name) c(paste("##", name), capture.output(fits[[name]]), "")
writeLines(unlist(lapply(names(fits), printout)), file.path(folder, "printouts.txt"))
for (name in names(fits)) {
  grDevices::png(file.path(folder, paste0(make.names(name), ".png")), 900, 700, res = 100)
  plot(fits[[name]])
  grDevices::dev.off()
}
row <- function(name, fit) {
  data.frame(
    data = name, n = format(fit$n, big.mark = ","),
    gamma = sprintf("%.2f (%.2f to %.2f)", fit$gamma, fit$conf_int[1], fit$conf_int[2]),
    "extremal index" = fit$extremal_index, failed = glance(fit)$failed, check.names = FALSE
  )
}
report(do.call(rbind, unname(Map(row, names(fits), fits))), "real-data", 2)
