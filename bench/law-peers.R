# The generalised Pareto fit beside evd's and mev's on real data, and its speed.
source("bench/common.R")
source("bench/populations.R")
set.seed(bench_seed(1202))

sets <- list(
  "evd lossalae, loss" = packaged("lossalae", "evd")$Loss,
  "evd lossalae, expenses" = packaged("lossalae", "evd")$ALAE,
  "evd oxford" = packaged("oxford", "evd"), "evd portpirie" = packaged("portpirie", "evd"),
  "evd sask" = packaged("sask", "evd"), "evd venice" = unlist(packaged("venice", "evd")),
  "evir bmw, losses" = -packaged("bmw", "evir"), "evir danish" = packaged("danish", "evir"),
  "evir nidd.thresh" = packaged("nidd.thresh", "evir"),
  "evir siemens" = packaged("siemens", "evir"),
  "evir sp.raw, losses" = -diff(log(as.vector(packaged("sp.raw", "evir")))),
  "extRemes damage" = packaged("damage", "extRemes")$Dam,
  "extRemes Denversp" = packaged("Denversp", "extRemes")$Prec,
  "extRemes Flood" = packaged("Flood", "extRemes")$USDMG,
  "extRemes Fort" = packaged("Fort", "extRemes")$Prec,
  "extRemes Potomac" = packaged("Potomac", "extRemes")$Flow,
  "extRemes Tphap, minus the minima" = -packaged("Tphap", "extRemes")$MinT,
  "ReIns norwegianfire" = packaged("norwegianfire", "ReIns")$size,
  "ReIns secura" = packaged("secura", "ReIns")$size, "ReIns soa" = packaged("soa", "ReIns")$size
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
