test_that("formulas give the columns that glm() does", {
  data <- transform(sloped(), flag = z > 0, name = ifelse(z > 1, "high", "low"))
  formulas <- list(
    y ~ x * site, y ~ splines::ns(x, 3) + flag, y ~ poly(x, 2) + name, y ~ 0 + site + site:x, y ~ .
  )
  for (formula in formulas) {
    columns <- model.matrix(formula, data)
    fit <- tail_regression(formula, data, threshold = 2)
    expect_named(coef(fit), c(paste0("log_scale:", colnames(columns)), "gamma:(Intercept)"))
    by_hand <- tail_regression(data$y ~ 0 + columns, threshold = 2)
    expect_equal(unname(coef(fit)), unname(coef(by_hand)))
    # Knots and levels are those of the fit, not of the new rows.
    found <- predict(fit, data[7:8, ])
    expect_equal(
      log(found$estimate[found$parameter == "scale"]), c(columns[7:8, ] %*% head(coef(fit), -1))
    )
  }
})

test_that("an offset is a term with a coefficient of 1", {
  data <- transform(sloped(), e = exp(z))
  plain <- tail_regression(y ~ x, data, threshold = 2)
  moved <- tail_regression(I(y * e) ~ x + offset(log(e)), data, threshold = 2 * e)
  expect_equal(coef(moved), coef(plain), tolerance = 1e-6)
  argument <- tail_regression(I(y * e) ~ x, data, threshold = 2 * e, offset = log(e))
  expect_identical(coef(argument), coef(moved))
  expect_equal(coef(update(argument, . ~ .)), coef(moved))
  expect_equal(
    coef(tail_regression(I(y + 5 * z) ~ x + offset(5 * z), data, "gev")),
    coef(tail_regression(y ~ x, data, "gev")),
    tolerance = 1e-5
  )
})

test_that("subset and na.action work as in glm(), and the printout says what was left out", {
  data <- sloped()
  expect_equal(
    coef(tail_regression(y ~ x + site, data, subset = site != "a")),
    coef(tail_regression(y ~ x + site, droplevels(data[data$site != "a", ])))
  )
  data$x[1:4] <- NA
  data$y[9] <- NA
  fit <- tail_regression(y ~ x, data, threshold = 2)
  expect_equal(coef(fit), coef(tail_regression(y ~ x, na.omit(data), threshold = 2)))
  expect_output(print(fit), "Left out 5 incomplete rows")
  expect_length(residuals(fit), 2995)
  padded <- update(fit, na.action = na.exclude)
  expect_identical(which(is.na(fitted(padded))), c(1:4, 9L))
  for (action in list(na.fail, "na.pass")) {
    expect_refused(tail_regression(y ~ x, data, na.action = action), "missing", "5 rows")
  }
})

test_that("a missing row was not observed, and one outside the subset held nothing large", {
  data <- transform(sloped(), day = as.Date("2000-01-01") + 1:3000)
  expect_equal(tail_regression(replace(y, 1:1000, NA) ~ x, data, time = day)$record$rate, 1)
  expect_equal(tail_regression(y ~ x, data, time = day, subset = site != "b")$record$rate, 2 / 3)
})

test_that("a threshold is a number, a column, its name or a vector", {
  data <- transform(sloped(), u = 1 + x)
  fit <- tail_regression(y ~ x, data, threshold = u)
  expect_identical(fit$threshold, data$u)
  expect_identical(fit$k, sum(data$y > data$u))
  at <- data.frame(x = 0.5, u = 1.5)
  expect_equal(
    quantile(tail_regression(y ~ x, data, threshold = "u"), 0.999, at), quantile(fit, 0.999, at)
  )
  by_vector <- tail_regression(y ~ x, data, threshold = 1 + sloped()$x)
  expect_equal(
    quantile(by_vector, 0.999, data.frame(x = 0.5, threshold = 1.5)), quantile(fit, 0.999, at)
  )
  expect_refused(quantile(fit, 0.999, at["x"]), "column", "column `threshold`")
})

test_that("bad formulas and data get their cause and a remedy", {
  data <- sloped()
  refused <- function(cause, pattern, formula = y ~ x, ..., rows = data) {
    expect_refused(tail_regression(formula, rows, ...), cause, pattern)
  }
  refused("data", "collinear: `I\\(1 - x\\)`", y ~ x + I(1 - x))
  refused("data", "collinear: `I\\(2 \\* z\\)`", gamma = ~ z + I(2 * z), threshold = 1)
  small <- transform(data, y = ifelse(site == "b", y / 1000, y))
  refused(
    "too_short", "no uncensored exceedance where `site` is \"b\"", y ~ site, threshold = 2,
    rows = small
  )
  # Its remedy works.
  expect_equal(coef(tail_regression(y ~ site, small))[[2]], -log(1000), tolerance = 0.03)
  refused("too_short", "0 uncensored exceedances", threshold = 1e6)
  refused("too_short", "No complete row", rows = data[0, ])
  refused("column", "no column \"power\"", y ~ log(power))
  refused("data", "'u' not found", y ~ sqrt(u))
  refused("data", "one numeric column", site ~ x)
  refused("data", "one level", y ~ site, rows = data[data$site == "a", ])
  refused("data", "not finite", y ~ log(x - min(x)))
  refused("data", "`weights` has 2 elements", weights = 1:2)
  refused("constant", "`I\\(0 \\* y \\+ 1\\)`", I(0 * y + 1) ~ x)
  refused("argument", "with a response", ~x)
  refused("argument", "takes no `scale`", scale = ~x)
  refused("argument", "one-sided", gamma = 0.5)
  refused("argument", "no coefficient", y ~ 0, "pareto")
  refused("method", "\"gpd\", \"pareto\" or \"gev\"", law = "hill")
  refused("method", "cannot honour `upper`", tail_data(y, upper = 1e6) ~ x)
  refused("k", "has no `threshold`", law = "gev", threshold = 1)
  refused("k", "not both", k = 100, threshold = 1)
  refused("k", "positive `threshold`", law = "pareto", threshold = 0)
  refused("column", "no column \"u\"", threshold = "u")
  refused("limit", "at most 300", y ~ factor(seq_along(y) %% 400), threshold = 0)
})
