# The GEV fit: beside evd, extRemes and mev on real maxima, its coverage, and its speed.
source("bench/common.R")
source("bench/populations.R")
set.seed(bench_seed(2801))

yearly <- function(x, year) as.vector(tapply(x, year, max))
fort <- packaged("Fort", "extRemes")
phoenix <- packaged("Tphap", "extRemes")
weather <- packaged("FCwx", "extRemes")
sets <- c(
  lapply(
    stats::setNames(nm = c("portpirie", "oxford", "lisbon", "sask")), packaged, "evd"
  ),
  packaged("fox", "evd"), packaged("ocmulgee", "evd"), packaged("uccle", "evd"),
  packaged("sealevel", "evd"), packaged("wind", "ismev")[-1],
  list(
    venice = packaged("venice", "evd")[[1]], fremantle = packaged("fremantle", "ismev")$SeaLevel,
    glass = -packaged("glass", "ismev"), nidd = packaged("nidd.annual", "evir"),
    potomac = packaged("Potomac", "extRemes")$Flow,
    jervis = packaged("PORTw", "extRemes")$TMX1, cold = -packaged("PORTw", "extRemes")$TMN0,
    fort_rain = yearly(fort$Prec, fort$year), fort_heat = yearly(weather$MxT, weather$Year),
    phoenix = yearly(phoenix$MaxT, phoenix$Year),
    coles_rain = yearly(packaged("rain", "ismev")[1:17520], rep(1:48, each = 365))
  )
)

# Every answer is judged by this one formula.
loglik <- function(x, location, scale, shape) {
  z <- (x - location) / scale
  if (!isTRUE(scale > 0 && shape >= -1) || any(shape * z < -1)) {
    return(-Inf)
  }
  hazard <- if (shape == 0) z else log1p(shape * z) / shape
  -sum(log(scale) + (if (shape > -1) (1 + shape) * hazard else 0) + exp(-hazard))
}

compare <- function(x) {
  x <- as.vector(stats::na.omit(as.vector(x)))
  judged <- function(estimate) {
    estimate <- tryCatch(suppressWarnings(unname(estimate)), error = function(error) NULL)
    if (is.null(estimate)) -Inf else loglik(x, estimate[1], estimate[2], estimate[3])
  }
  fit <- tail_fit(x, "gev")
  ours <- judged(coef(fit)[c("location", "scale", "gamma")])
  c(
    evd = ours - judged(evd::fgev(x, std.err = FALSE)$estimate),
    extRemes = ours - judged(extRemes::fevd(x)$results$par),
    mev = ours - judged(mev::fit.gev(x)$estimate), reported = abs(ours - logLik(fit)),
    trim = fit$trim, passed = glance(fit)$ok
  )
}
leads <- sapply(sets, compare)
peers <- c("evd", "extRemes", "mev")
report(data.frame(
  peer = peers, series = length(sets), trimmed = sum(leads["trim", ] > 0),
  passed = sum(leads["passed", ]),
  "our least lead" = sprintf("%.1g", apply(leads[peers, ], 1, min)),
  "over 0.01 behind" = rowSums(leads[peers, ] > 0.01),
  "largest error of logLik()" = sprintf("%.1g", max(leads["reported", ])), check.names = FALSE
), "maxima-peers")

level <- function(p, gamma) if (gamma == 0) -log(-log(p)) else ((-log(p))^-gamma - 1) / gamma
covering <- function(n, gamma) {
  truth <- level(0.99, gamma)
  runs <- repeated(1000, function() {
    fit <- tail_fit(level(runif(n), gamma), "gev")
    found <- return_level(fit, 100)
    c(
      found$conf_low <= truth && truth <= found$conf_high, prod(fit$conf_int - gamma) <= 0,
      fit$details$boundary, !glance(fit)$ok, found$conf_high - found$conf_low,
      abs(found$estimate - truth)
    )
  })
  data.frame(
    n, gamma, "level covered" = mean(runs[1, ]), "gamma covered" = mean(runs[2, ]),
    "on a bound" = mean(runs[3, ]), failing = mean(runs[4, ]),
    "half-width / median error" = median(runs[5, ]) / 2 / median(runs[6, ]), check.names = FALSE
  )
}
cases <- expand.grid(gamma = c(-0.3, 0, 0.2, 0.4), n = c(30, 50, 100))
report(do.call(rbind, Map(covering, cases$n, cases$gamma)), "maxima-coverage")

speed <- function(n) {
  samples <- replicate(20, 10 + level(runif(n), 0.1), simplify = FALSE)
  each <- function(fit) seconds(function() lapply(samples, fit), 1) / length(samples)
  # In turns, because the machine's speed wanders.
  times <- replicate(5, c(each(function(x) tail_fit(x, "gev")), each(evd::fgev)))
  ratio <- median(times[2, ] / times[1, ])
  data.frame(n, ms = 1e3 * median(times[1, ]), "times as fast" = ratio, check.names = FALSE)
}
report(rows_of(c(30, 50, 100, 1000, 1e4), speed), "maxima-speed")
