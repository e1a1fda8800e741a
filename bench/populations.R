# Large real populations, whose far quantiles are known, and Weissman's rule, which is run beside
# the default. bench/README.md says where each comes from.

shared_file <- function(...) {
  folder <- Sys.getenv("ROGUETAIL_DATA")
  if (folder == "") stop("Set ROGUETAIL_DATA to the folder of public data: see CONTRIBUTING.md.")
  file.path(folder, ...)
}

packaged <- function(name, package) {
  get(utils::data(list = name, package = package, envir = environment()))
}

clauset <- function(name) scan(shared_file("clauset", paste0(name, ".txt")), quiet = TRUE)

# Distinct values, descending, with their counts. `step` is the grid that Weissman's rule dithers.
population <- function(x, source, step = 0, counts = rep(1, length(x))) {
  values <- sort(unique(x), decreasing = TRUE)
  counts <- as.vector(rowsum(as.double(counts), match(x, values)))
  shares <- cumsum(counts) / sum(counts)
  level <- function(p) values[1 + findInterval(p, shares)]
  list(
    source = source, step = step, size = sum(counts), distinct = length(values),
    level = level, draw = function(n) level(stats::runif(n))
  )
}

real_populations <- function() {
  files <- list.files(shared_file("networks"), "[.]dat$")
  networks <- lapply(stats::setNames(files, sub("_degseq(.*)[.]dat", "\\1", files)), function(f) {
    table <- utils::read.table(shared_file("networks", f))
    # The languages of Wikipedia are one source.
    source <- sub("_degseq.*|(?<=WikipediaLinks).*", "", f, perl = TRUE)
    population(table[[1]], source, 1, table[[2]])
  })
  returns <- function(name) population(-as.vector(packaged(name, "evir")), name)
  all <- c(networks, list(
    cities = population(clauset("cities"), "cities", 1),
    fires = population(clauset("fires"), "fires"),
    flares = population(clauset("flares"), "flares", 1),
    quakes = population(clauset("quakes"), "quakes"),
    words = population(clauset("words"), "words", 1),
    soa = population(packaged("soa", "ReIns")$size, "soa"),
    norwegianfire = population(packaged("norwegianfire", "ReIns")$size, "norwegianfire"),
    bmw = returns("bmw"), siemens = returns("siemens"),
    sp500 = population(-diff(log(as.vector(packaged("sp.raw", "evir")))), "sp500"),
    Fort = population(packaged("Fort", "extRemes")$Prec, "Fort", 0.01),
    snow = population(stats::na.omit(packaged("FCwx", "extRemes")$Snow), "Fort", 1),
    Denver = population(packaged("Denversp", "extRemes")$Prec, "Denver", 0.01)
  ))
  # The smallest samples ask for 1 value in 1,500, and at least 3 members must lie above that.
  all <- Filter(function(p) p$distinct >= 20 && p$size >= 3 * 1500, all)
  # A third of the sources are held out, each with all of its sequences.
  sources <- sort(unique(vapply(all, `[[`, "", "source")), method = "radix")
  held <- sources[seq_along(sources) %% 6 %in% c(0, 2)]
  lapply(all, function(p) c(p, set = if (p$source %in% held) "held out" else "tuning"))
}

# The levels of a simulated family, read from the top tenth of many draws.
simulated_levels <- function(family, draws = 4e7) {
  top <- withr::with_seed(1, {
    pieces <- replicate(draws / 1e6, sort(family$draw(1e6), partial = 9e5)[900001:1e6])
    sort(pieces, decreasing = TRUE)
  })
  ranks <- unique(round(exp(seq(0, log(length(top)), 0.002))))
  list(share = ranks / draws, level = top[ranks])
}

# The families of families.R. Their levels take minutes, so they are kept in bench/output.
ideal_populations <- function(families) {
  families <- Filter(function(family) !family$logarithmic, families)
  file <- "bench/output/ideal-levels.rds"
  kept <- if (file.exists(file)) readRDS(file)
  wanted <- setdiff(names(families), names(kept))
  kept[wanted] <- parallel::mclapply(families[wanted], simulated_levels, mc.cores = workers)
  saveRDS(kept, file)
  one <- function(family, top) {
    level <- function(p) stats::approx(log(top$share), top$level, log(p), rule = 2)$y
    c(family, level = level, size = Inf, step = as.double(all(top$level == round(top$level))))
  }
  Map(one, families, kept[names(families)])
}

# The same population, seen by a detector that clips its top 1%.
clipped <- function(population) {
  draw <- population$draw
  limit <- population$level(0.01)
  replace(population, "draw", list(function(n) pmin(draw(n), limit)))
}

# Weissman's quantile with Hill's estimate at k = sqrt(n), on dithered values.
weissman_quantile <- function(x, p, step = 0) {
  k <- floor(sqrt(length(x)))
  top <- sort(x + step * stats::runif(length(x), -0.5, 0.5), decreasing = TRUE)[1:(k + 1)]
  top[k + 1] * (k / length(x) / p)^mean(log(top[1:k] / top[k + 1]))
}
