# The generalised Pareto fit beside evd's and mev's on real data, and its speed.
source("bench/common.R")
set.seed(bench_seed(1202))

from <- function(package, name) {
  place <- new.env()
  utils::data(list = name, package = package, envir = place)
  place[[name]]
}
sets <- list(
  "evd lossalae, loss" = from("evd", "lossalae")$Loss,
  "evd lossalae, expenses" = from("evd", "lossalae")$ALAE,
  "evd oxford" = from("evd", "oxford"), "evd portpirie" = from("evd", "portpirie"),
  "evd sask" = from("evd", "sask"), "evd venice" = unlist(from("evd", "venice")),
  "evir bmw, losses" = -from("evir", "bmw"), "evir danish" = from("evir", "danish"),
  "evir nidd.thresh" = from("evir", "nidd.thresh"), "evir siemens" = from("evir", "siemens"),
  "evir sp.raw, losses" = -diff(log(as.vector(from("evir", "sp.raw")))),
  "extRemes damage" = from("extRemes", "damage")$Dam,
  "extRemes Denversp" = from("extRemes", "Denversp")$Prec,
  "extRemes Flood" = from("extRemes", "Flood")$USDMG,
  "extRemes Fort" = from("extRemes", "Fort")$Prec,
  "extRemes Potomac" = from("extRemes", "Potomac")$Flow,
  "extRemes Tphap, minus the minima" = -from("extRemes", "Tphap")$MinT,
  "ReIns norwegianfire" = from("ReIns", "norwegianfire")$size,
  "ReIns secura" = from("ReIns", "secura")$size, "ReIns soa" = from("ReIns", "soa")$size
)

# Every answer is judged by this one formula, on the values themselves.
loglik <- function(excess, scale, shape) {
  if (shape < -1) {
    return(-Inf)
  }
  if (shape == -1) {
    return(if (max(excess) <= scale) -length(excess) * log(scale) else -Inf)
  }
  scaled <- excess / scale
  hazard <- if (shape == 0) scaled else log1p(pmax(shape * scaled, -1)) / shape
  -sum(log(scale) + (1 + shape) * hazard)
}

compare <- function(x, share) {
  x <- as.vector(stats::na.omit(as.vector(x)))
  u <- unname(quantile(x, 1 - max(share, 20 / length(x)), type = 1))
  excess <- x[x > u] - u
  peer <- function(fit) {
    estimate <- tryCatch(suppressWarnings(fit$estimate), error = function(error) NULL)
    if (is.null(estimate)) -Inf else loglik(excess, estimate[[1]], estimate[[2]])
  }
  fit <- tail_fit(x, "gpd", threshold = u)
  ours <- loglik(excess, coef(fit)[["scale"]], fit$gamma)
  c(
    evd = ours - peer(evd::fpot(x, u, std.err = FALSE)), mev = ours - peer(mev::fit.gpd(x, u)),
    reported = abs(ours - logLik(fit)), trim = fit$trim
  )
}
leads <- do.call(cbind, lapply(sets, function(x) sapply(c(0.3, 0.1, 0.02), compare, x = x)))
report(data.frame(
  sets = length(sets), fits = ncol(leads), trimmed = sum(leads["trim", ] > 0),
  "least lead over evd" = sprintf("%.1g", min(leads["evd", ])),
  "over mev" = sprintf("%.1g", min(leads["mev", ])),
  "evd over 0.01 behind" = sum(leads["evd", ] > 0.01), "mev" = sum(leads["mev", ] > 0.01),
  "largest error of logLik()" = sprintf("%.1g", max(leads["reported", ])), check.names = FALSE
), "law-peers")

speed <- function(task, peer, ours, theirs) {
  times <- c(seconds(ours), seconds(theirs))
  data.frame(
    task, peer, ms = 1e3 * times[1], "times as fast" = times[2] / times[1], check.names = FALSE
  )
}
one_fit <- function(n) {
  x <- (runif(n)^-0.3 - 1) / 0.3
  u <- sort(x, TRUE)[1001]
  speed(
    sprintf("gpd at k = 1,000 of %s", format(n, big.mark = ",", scientific = FALSE)), "evd::fpot",
    function() tail_fit(x, "gpd", k = 1000), function() evd::fpot(x, u)
  )
}
x <- runif(2000)^-0.5
path <- function(estimator, peer) {
  fun <- getExportedValue("ReIns", peer)
  speed(
    paste(estimator, "path of 2,000"), paste0("ReIns::", peer),
    function() tail_path(x, estimator), function() fun(x)
  )
}
report(rbind(
  one_fit(2000), one_fit(1e4), one_fit(1e5), path("gpd", "GPDmle"), path("truncated", "trHill"),
  path("moment", "Moment")
), "law-speed")
