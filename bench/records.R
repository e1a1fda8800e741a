# Daily records with their dates: seasons, drift, return levels by each route, and many sites.
source("bench/common.R")
set.seed(bench_seed(2802))

days_of <- function(years) seq(as.Date("1971-01-01"), by = "day", length.out = 365.25 * years)
season <- function(days, size) exp(size * cos(2 * pi * as.double(days) / 365.25))
drifts <- function(fit) !fit$diagnostics$ok[fit$diagnostics$check == "drift"]

# Independent days, whose scale has a season, a trend or both.
flagged <- function(years, size, trend) {
  days <- days_of(years)
  scale <- season(days, size) * exp(trend * seq(-0.5, 0.5, length.out = length(days)))
  runs <- repeated(200, function() {
    x <- scale * rexp(length(days))
    fits <- list(tail_fit(tail_data(x, time = days), k = 50), tail_fit(x, k = 50))
    c(vapply(fits, drifts, NA), vapply(fits, `[[`, 0, "extremal_index") < 1)
  })
  shares <- stats::setNames(rowMeans(runs), c("drift", "undated", "clustered", "undated "))
  data.frame(years, season = size, trend, as.list(shares), check.names = FALSE)
}
cases <- expand.grid(years = c(2, 4, 30), size = c(0, 0.5), trend = c(0, 0.7))
report(do.call(rbind, Map(flagged, cases$years, cases$size, cases$trend)), "records-seasons")

# A storm lasts `length` days at falling strength, so the 100-year level is that of the storms.
routes <- function(name, gamma, size, length) {
  days <- days_of(50)
  scale <- season(days, size)
  truth <- stats::uniroot(function(x) {
    2 * sum(pmax(1 + gamma * x / scale, 0)^(-1 / gamma)) - 1
  }, c(0, 1e4))$root
  runs <- repeated(200, function() {
    storms <- scale * (runif(length(days))^-gamma - 1) / gamma
    echo <- function(lag) 0.99^lag * c(double(lag), utils::head(storms, length(days) - lag))
    x <- do.call(pmax, lapply(seq_len(length) - 1, echo))
    record <- tail_data(x, time = days)
    threshold <- unname(quantile(x, 0.98))
    found <- function(data, ...) return_level(tail_fit(data, ...), 100, unit = "year")
    levels <- rbind(
      found(record), found(record, "gpd"),
      found(record, "gpd", threshold = threshold, clusters = TRUE),
      found(tail_peaks(record, threshold), "gpd", threshold = threshold),
      found(record, est_gev("year"))
    )
    ratios <- levels[2:4] / truth
    with(ratios, c(conf_low <= 1 & 1 <= conf_high, log(estimate), conf_high - conf_low))
  })
  cells <- sprintf(
    "%.0f%%, %.2f, %.2f", 100 * rowMeans(runs[1:5, ]), sqrt(rowMeans(runs[6:10, ]^2)),
    apply(runs[11:15, ], 1, median)
  )
  names(cells) <- c("default", "gpd", "gpd at the threshold", "peaks", "maxima")
  data.frame(series = name, as.list(cells), check.names = FALSE)
}
report(rbind(
  routes("independent", 0.1, 0, 1), routes("seasonal", 0.1, 0.5, 1),
  routes("storms of 3 days", 0.1, 0, 3), routes("both", 0.1, 0.5, 3),
  routes("both, bounded", -0.15, 0.2, 3)
), "records-levels")

# Each in a new process, whose peak includes R itself and the data.
sites <- function(method, estimator, count) {
  source("bench/common.R")
  set.seed(1)
  days <- seq(as.Date("1971-01-01"), as.Date("2020-12-31"), by = "day")
  # Rain to a tenth of a millimetre, on a third of the days.
  rain <- matrix(0, length(days), count)
  for (site in seq_len(count)) {
    wet <- which(runif(length(days)) < 1 / 3)
    rain[wet, site] <- round(8 * rweibull(length(wet), 0.8), 1)
  }
  time <- system.time({
    batch <- tail_batch(rain, estimator = estimator, time = days)
    stopifnot(!anyNA(return_level(batch, 100, unit = "year")$estimate))
  })
  bytes <- function(object) as.double(utils::object.size(object))
  data.frame(
    method, sites = count, "data, GB" = bytes(rain) / 1e9,
    "peak over that" = status_bytes("VmHWM") / bytes(rain),
    "kB kept for each" = bytes(batch) / 1e3 / count, "ms for each" = 1e3 * time[[3]] / count,
    check.names = FALSE
  )
}
methods <- list(default = "auto", gpd = "gpd", maxima = est_gev("year"))
apart <- function(method, estimator) callr::r(sites, list(method, estimator, scaled(1e4, 100)))
report(do.call(rbind, Map(apart, names(methods), methods)), "records-sites")
