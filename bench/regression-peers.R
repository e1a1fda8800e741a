# A regression beside extRemes, evgam and quantreg: its likelihood, its threshold and its cost.
source("bench/common.R")
source("bench/populations.R")
set.seed(bench_seed(1))

fort <- transform(
  packaged("Fort", "extRemes"),
  c1 = cospi(2 * tobs / 365.25), s1 = sinpi(2 * tobs / 365.25), t = (year - 1950) / 50
)
fremantle <- transform(packaged("fremantle", "ismev"), t = Year - 1896)
port <- packaged("PORTw", "extRemes")
phoenix <- transform(packaged("Tphap", "extRemes"), cold = -MinT, t = Year - 68)
venice <- transform(packaged("venice", "ismev")[c("Year", "r1")], t = Year - 1956)
rain <- data.frame(mm = packaged("rain", "ismev"))
rain$t <- seq_len(nrow(rain)) / nrow(rain)
wooster <- data.frame(cold = -packaged("wooster", "ismev"))
wooster <- transform(
  wooster, c1 = cospi(2 * seq_along(cold) / 365.25), s1 = sinpi(2 * seq_along(cold) / 365.25)
)

model <- function(formula, data, law, threshold = NULL, ...) {
  list(formula = formula, data = data, law = law, threshold = threshold, ...)
}
models <- list(
  "Fort Collins rain, season" = model(Prec ~ c1 + s1, fort, "gpd", 0.395),
  "the same, with a trend" = model(Prec ~ c1 + s1 + t, fort, "gpd", 0.395),
  "the same, gamma too" = model(Prec ~ c1 + s1, fort, "gpd", 0.395, gamma = ~ c1 + s1),
  "English rain, trend" = model(mm ~ t, rain, "gpd", 30),
  "hurricane damage, trend" = model(
    Dam ~ t, transform(packaged("damage", "extRemes"), t = (Year - 1960) / 30), "gpd", 2
  ),
  "Phoenix nights, trend" = model(cold ~ t, phoenix, "gpd", -73),
  "Wooster cold, season" = model(cold ~ c1 + s1, wooster, "gpd", -15),
  "Fremantle, trend and SOI" = model(SeaLevel ~ t + SOI, fremantle, "gev"),
  "the same, scale too" = model(SeaLevel ~ t + SOI, fremantle, "gev", scale = ~t),
  "Port Jervis heat, AO" = model(TMX1 ~ AOindex, port, "gev"),
  "the same, all three" = model(TMX1 ~ AOindex, port, "gev", scale = ~AOindex, gamma = ~AOindex),
  "Venice, trend" = model(r1 ~ t, venice, "gev"),
  "Potomac floods, trend" = model(
    Flow ~ t, transform(packaged("Potomac", "extRemes"), t = (Year - 1950) / 50), "gev", scale = ~t
  ),
  "Phoenix heat, quadratic" = model(
    Tmax ~ t + I(t^2), transform(packaged("HEAT", "extRemes"), t = (Year - 69) / 20), "gev"
  )
)

by_extremes <- function(m) {
  right <- m$formula[-2]
  values <- m$data[[deparse(m$formula[[2]])]]
  suppressWarnings(if (m$law == "gpd") {
    extRemes::fevd(
      values, m$data, m$threshold, scale.fun = right, shape.fun = m$gamma %||% ~1, use.phi = TRUE,
      type = "GP"
    )
  } else {
    extRemes::fevd(
      values, m$data,
      location.fun = right, scale.fun = m$scale %||% ~1, shape.fun = m$gamma %||% ~1, use.phi = TRUE
    )
  })
}
`%||%` <- function(x, y) if (is.null(x)) y else x

report(do.call(rbind, Map(function(m, name) {
  fit <- do.call(tail_regression, c(m, clusters = FALSE))
  peer <- by_extremes(m)
  data.frame(
    model = name, law = m$law, k = fit$k, coefficients = length(coef(fit)), loglik = fit$loglik,
    above_extremes = fit$loglik + peer$results$value,
    gap_in_errors = max(abs(coef(fit) - peer$results$par) / sqrt(diag(vcov(fit)))),
    failed = glance(fit)$failed
  )
}, models, names(models))), "regression-peers")

# Eight covariates drive the scale, which makes ten coefficients.
simulated <- function(n, covariates = 8) {
  data <- as.data.frame(matrix(rnorm(n * covariates), n))
  data$y <- exp(rowSums(data) / 10) * (runif(n)^-0.2 - 1) / 0.2
  data
}
data <- simulated(1e5)
formula <- reformulate(setdiff(names(data), "y"), "y")
u <- sort(data$y, decreasing = TRUE)[1e4 + 1]
excesses <- transform(data[data$y > u, ], y = y - u)
times <- c(
  "tail_regression(), exceedances alone" = seconds(
    function() tail_regression(formula, excesses, threshold = 0)
  ),
  "tail_regression(), all rows" = seconds(function() tail_regression(formula, data, threshold = u)),
  "tail_regression(), automatic" = seconds(function() tail_regression(formula, data)),
  "fevd(), exceedances alone" = seconds(function() by_extremes(model(formula, excesses, "gpd", 0))),
  "fevd(), all rows" = seconds(function() by_extremes(model(formula, data, "gpd", u))),
  "evgam(), exceedances alone" = seconds(
    function() evgam::evgam(list(formula, ~1), excesses, "gpd")
  ),
  "rq(), the threshold alone" = seconds(function() quantreg::rq(formula, 0.9, data, method = "fn"))
)
report(
  data.frame(fit = names(times), seconds = times, over_first = times / times[1]), "regression-speed"
)

# The error of a 90% threshold, in scales of the tail above it.
report(rows_of(c(0, 0.55, 3.45), function(slope) {
  errors <- repeated(100, function() {
    x <- runif(5000, -1, 1)
    law <- function(p) 2 * x + exp(slope * x) * (p^-0.3 - 1) / 0.3
    y <- law(runif(5000))
    found <- cbind(tail_regression(y ~ x, k = 500)$threshold, fitted(quantreg::rq(y ~ x, 0.9)))
    colMeans(((found - law(0.1)) / exp(slope * x) / 0.1^-0.3)^2)
  })
  data.frame(
    scale_varies = exp(2 * slope), ours = sqrt(mean(errors[1, ])), rq = sqrt(mean(errors[2, ]))
  )
}), "regression-threshold")

report(rows_of(10^(4:7), function(n) {
  data <- simulated(n, 3)
  u <- quantile(data$y, 0.9)
  cost <- function(...) {
    elapsed <- 0
    bytes <- extra_bytes(elapsed <- system.time(tail_regression(y ~ ., data, ...))[["elapsed"]])
    c(microseconds = 1e6 * elapsed / n, bytes = bytes / n)
  }
  data.frame(rows = n, given = t(cost(threshold = u)), automatic = t(cost()))
}), "regression-scale")
