# Usage: packages.R ACTION ROOT (DESCRIPTION field | package)...
#   list     names those that are missing
#   install  installs those from CRAN
#   debian   gives Debian's names for them all
#   current  installs CRAN's current versions in a library, which is named before the packages
args <- commandArgs(trailingOnly = TRUE)
if (args[1] == "current") {
  library <- args[3]
  args <- args[-3]
}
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

install <- function(names, ...) {
  if ("@CRAN@" %in% getOption("repos")) utils::chooseCRANmirror(ind = 1, local.only = TRUE)
  if (length(names)) utils::install.packages(names, ..., Ncpus = 2)
}

if (args[1] == "list") {
  writeLines(absent())
} else if (args[1] == "debian") {
  writeLines(paste0("r-cran-", tolower(packages)))
} else {
  if (args[1] == "current") absent <- function() setdiff(packages, dir(library))
  install(absent(), lib = if (args[1] == "current") library else .libPaths()[1])
  if (length(absent())) stop("Could not install ", toString(absent()), call. = FALSE)
}
