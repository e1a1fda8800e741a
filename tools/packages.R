# Usage: packages.R list|install ROOT (DESCRIPTION field | package)...
args <- commandArgs(trailingOnly = TRUE)
description <- read.dcf(file.path(args[2], "DESCRIPTION"))[1, ]
asked <- args[-(1:2)]
is_field <- asked %in% names(description)
entries <- trimws(c(unlist(strsplit(description[asked[is_field]], ",")), asked[!is_field]))
packages <- sub("[^[:alnum:].].*", "", entries)
versions <- ifelse(grepl(">=", entries), gsub(".*>=|[ )]", "", entries), "0.0")

absent <- function() {
  present <- function(package, version) {
    nzchar(system.file(package = package)) && utils::packageVersion(package) >= version
  }
  unique(packages[!mapply(present, packages, versions)])
}

if (args[1] == "list") {
  writeLines(absent())
} else if (length(absent())) {
  if ("@CRAN@" %in% getOption("repos")) utils::chooseCRANmirror(ind = 1, local.only = TRUE)
  utils::install.packages(absent(), Ncpus = 2)
  if (length(absent())) stop("Could not install ", toString(absent()), call. = FALSE)
}
