# A regression's coverage, the size of its tests, and how often a sound fit fails a check.
source("bench/common.R")
source("bench/regression-cases.R")
set.seed(bench_seed(1))

n <- 5000

# With `z`, a covariate that has no effect.
rejects <- function(fit, data, arguments = NULL) {
  data$z <- runif(nrow(data))
  larger <- do.call(tail_regression, c(list(update(formula(fit), . ~ . + z), data), arguments))
  utils::tail(anova(fit, larger)[["Pr(>Chisq)"]], 1) < 0.05
}

# The simplest rule is a constant threshold that 5% of all rows exceed.
one_sample <- function(effect, noise) {
  data <- simulated(effect, noise, n)
  data$u <- effect$shift(data) + effect$scale(data) * noise$q(0.1)
  effect$at$u <- effect$shift(effect$at) + effect$scale(effect$at) * noise$q(0.1)
  scores <- function(fit) {
    ends <- confint(fit)
    size <- nrow(ends)
    # The scale above a threshold follows from the median excess.
    share <- if (fit$selector == "auto") fit$k / n else 0.1
    intercept <- log((noise$q(share / 2) - noise$q(share)) * noise$gamma / (2^noise$gamma - 1))
    exact <- length(intercept) == 1
    c(
      slopes = covered(ends[-c(1, size), , drop = FALSE], effect$slopes),
      others = if (exact) covered(ends[c(1, size), ], c(intercept, noise$gamma)) else NA,
      quantile_scores(fit, effect, noise, n), passes = glance(fit)$ok
    )
  }
  automatic <- tail_regression(effect$formula, data)
  constant <- tryCatch(
    quantile_scores(
      tail_regression(effect$formula, data, threshold = quantile(y, 0.95)), effect, noise, n
    ),
    roguetail_error = function(error) c(squared = NA)
  )
  c(
    auto = scores(automatic), given = scores(tail_regression(effect$formula, data, threshold = u)),
    size = rejects(automatic, data), constant = constant[["squared"]], k = automatic$k
  )
}

cases <- expand.grid(
  effect = names(effects), noise = names(reported_noises), stringsAsFactors = FALSE
)
found <- t(mapply(function(effect, noise) {
  rowMeans(
    repeated(200, function() one_sample(effects[[effect]], reported_noises[[noise]])), na.rm = TRUE
  )
}, cases$effect, cases$noise))
summary_by <- function(key) {
  mean_of <- function(name) tapply(found[, name], factor(key, unique(key)), mean, na.rm = TRUE)
  data.frame(
    case = unique(key), k = mean_of("k"), slopes = mean_of("auto.slopes"),
    others = mean_of("auto.others"),
    quantiles = mean_of("auto.covers"),
    half_width = mean_of("auto.half_width") / sqrt(mean_of("auto.squared")),
    error_to_given = sqrt(mean_of("auto.squared") / mean_of("given.squared")),
    error_to_constant = sqrt(mean_of("auto.squared") / mean_of("constant")), size = mean_of("size"),
    passes = mean_of("auto.passes"), given_slopes = mean_of("given.slopes"),
    given_others = mean_of("given.others"), given_quantiles = mean_of("given.covers")
  )
}
report(rbind(summary_by(cases$effect), summary_by(cases$noise)), "regression-gpd", 2)

# The other laws, and the other kinds of data. Each case gives its data, the arguments of its fit,
# its true coefficients (NA where they depend on the threshold), and its true quantile at `at`.
heavy <- reported_noises[["GPD 0.3"]]
scaled_case <- function(chances, arguments = list(), change = identity) {
  function() {
    list(
      data = change(simulated(effects$linear, heavy, n, chances())), arguments = arguments,
      truth = c(NA, 0.6, 0.3), quantile = function(x, p) exp(0.6 * x) * heavy$q(p)
    )
  }
}
power_case <- function(noise) {
  function() {
    x <- runif(n, -1, 1)
    law <- function(x, p) exp(x) * noise(p)^(0.5 * exp(0.5 * x))
    list(
      data = data.frame(x, y = law(x, runif(n))), arguments = list(law = "pareto"),
      truth = c(log(0.5), 0.5), quantile = law
    )
  }
}
maxima_case <- function(size, gamma) {
  function() {
    x <- seq(-1, 1, length.out = size)
    law <- function(x, p) 10 + x + ((-log1p(-p))^-gamma - 1) / gamma
    list(
      data = data.frame(x, y = law(x, runif(size))), arguments = list(law = "gev"),
      truth = c(10, 1, 0, gamma), quantile = law
    )
  }
}
independent <- function() runif(n)
others <- list(
  "pareto, exact" = power_case(function(p) 1 / p),
  "pareto, Frechet" = power_case(function(p) -1 / log1p(-p)),
  "gev 0.1, 50 maxima" = maxima_case(50, 0.1), "gev -0.2, 100 maxima" = maxima_case(100, -0.2),
  "gev 0.4, 200 maxima" = maxima_case(200, 0.4),
  "gamma follows x" = function() {
    x <- runif(n, -1, 1)
    law <- function(x, p) (p^-(0.5 + 0.3 * x) - 1) / (0.5 + 0.3 * x)
    list(
      data = data.frame(x, y = law(x, runif(n))), arguments = list(gamma = ~x),
      truth = c(NA, NA, 0.5, 0.3), quantile = law
    )
  },
  "clusters, with a trend" = function() {
    x <- seq(-1, 1, length.out = n)
    shocks <- 1 / rexp(n + 3)
    chances <- -expm1(-4 / do.call(pmax, lapply(0:3, function(lag) shocks[lag + seq_len(n)])))
    list(
      data = data.frame(x, y = exp(0.6 * x) * heavy$q(chances)), truth = c(NA, 0.6, 0.3),
      quantile = function(x, p) exp(0.6 * x) * heavy$q(p)
    )
  },
  "weights that follow y" = scaled_case(independent, list(weights = quote(w)), function(data) {
    data$w <- 1 / pmin(1, 0.2 + data$y / 5)
    data[runif(n) < 1 / data$w, ]
  }),
  "a fifth censored" = scaled_case(independent, list(censored = quote(lost)), function(data) {
    limit <- 5 * heavy$q(runif(n))
    transform(data, lost = y > limit, y = pmin(y, limit))
  }),
  "clipped at 8" = scaled_case(
    independent, change = function(data) transform(data, y = pmin(y, 8))
  ),
  "steps of 0.5" = scaled_case(
    independent, change = function(data) transform(data, y = round(2 * y) / 2)
  )
)
found <- t(sapply(others, function(case) {
  rowMeans(repeated(300, function() {
    case <- case()
    data <- case$data
    fit <- do.call(tail_regression, c(list(y ~ x, data), case$arguments))
    known <- !is.na(case$truth)
    at <- c(-0.9, 0, 0.9)
    p <- 0.2 / nrow(data)
    far <- quantile(fit, p, data.frame(x = at), lower.tail = FALSE)
    c(
      coefficients = covered(confint(fit)[known, ], case$truth[known]),
      quantiles = covered(far[c("conf_low", "conf_high")], case$quantile(at, p)),
      size = rejects(fit, data, case$arguments),
      passes = glance(fit)$ok
    )
  }))
}))
report(data.frame(case = names(others), found), "regression-kinds", 2)
