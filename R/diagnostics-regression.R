# The checks of a regression, from its residuals.

# A test's p-value, and the root mean square share by which its hazards or rates are off.
misfit <- function(test, fit, allowing = c("inflation", "scale_inflation")) {
  if (is.null(test) || test$df < 1) {
    return(c(p = NA, size = NA))
  }
  inflation <- max(unlist(fit$statistics[allowing]))
  deviance <- test$deviance / fit$model$weight_unit / inflation
  c(
    p = stats::pchisq(deviance, test$df, lower.tail = FALSE),
    size = sqrt(max(0, deviance - test$df) * inflation * fit$model$weight_unit / test$weight)
  )
}

misfit_limits <- list(
  p = list(0.002, "a right model should seldom fail, among several checks"),
  size = list(0.05, "in a long record any misfit is significant, and so small a one does no harm")
)

# Of several tests, the `name` and the adjusted `p` of the worst, and whether it `failed`.
worst_misfit <- function(found, limit) {
  found <- Filter(Negate(anyNA), found)
  if (length(found) == 0) {
    return(list(failed = NA))
  }
  p <- pmin(1, length(found) * vapply(found, `[[`, 0, "p"))
  failed <- p < limit$p & vapply(found, `[[`, 0, "size") > limit$size
  worst <- order(!failed, p)[1]
  list(failed = failed[[worst]], name = names(found)[worst], p = max(p[worst], 1e-300))
}

group_misfits <- function(tests, fit) {
  list(tail = misfit(tests$tail, fit), rate = misfit(tests[["rate"]], fit, "rate_inflation"))
}

regression_search_check <- new_check(
  name = "convergence", kinds = "regression", rank = 3,
  finding = "This regression has no proper maximum",
  statistic = "Fails if the search did not converge, or if \\eqn{\\gamma} is under -0.9 in any
    row.",
  judge = function(fit, sample, limit) {
    verdict(!fit$converged || fit$model$on_bound == 1, c(
      if (fit$model$on_bound == 1) {
        "gamma is near its bound of -1, where values crowd at an end and its interval is too short."
      } else {
        "The search did not converge, so the estimates may be wrong."
      },
      "Use fewer terms, above all for `gamma`, or more data."
    ), sprintf("The search converged in %s.", counted(fit$model$iterations, "step")))
  }
)

regression_size_check <- new_check(
  name = "tail_size", kinds = "regression", rank = 18,
  finding = "This tail has too few values for its terms",
  statistic = "Fails with fewer than *values* exceedances for each coefficient. Weighted or
    clustered ones count for what they are worth. Also fails if they have fewer than *distinct*
    values.",
  limits = list(
    values = list(10, "the usual rule for a likelihood's normal approximation"),
    distinct = list(4, "on fewer, any law fits")
  ),
  judge = function(fit, sample, limit) {
    worth <- floor(fit$usage$effective / max(1, fit$statistics$inflation))
    size <- length(fit$coefficients)
    coarse <- fit$statistics$distinct < limit$distinct
    verdict(coarse || worth < limit$values * size, if (coarse) {
      c(
        sprintf("The tail has only %s.", counted(fit$statistics$distinct, "distinct value")),
        "Measure with a finer resolution."
      )
    } else {
      c(
        sprintf("The tail's effective sample size is %s,", with_commas(worth)),
        sprintf(
          "too few for %s. Use fewer terms, or collect more data.", counted(size, "coefficient")
        )
      )
    }, "The tail has enough values for its terms.")
  }
)

# The worst over the covariates, for the `part` "tail" or "rate".
covariate_misfit <- function(fit, part, limit) {
  found <- lapply(fit$tests$covariates, function(tests) group_misfits(tests, fit)[[part]])
  worst_misfit(found, limit)
}

# What would let these blocks follow a covariate more freely than they do.
freer_terms <- function(fit, name, blocks) {
  column <- fit$variables[[name]]
  distinct <- length(unique(column))
  has <- vapply(blocks, function(block) {
    labels <- Filter(
      function(label) name %in% all.vars(str2lang(label)), labels(fit$terms[[block]])
    )
    columns <- colnames(fit$examples$designs[[block]]$columns)
    sum(vapply(columns, function(column) any(startsWith(column, labels)), NA))
  }, 0)
  short <- has < distinct - 1
  if (!any(short)) {
    return("an interaction")
  }
  term <- if (is_discrete(column)) {
    name
  } else if (distinct == max(covariate_groups(column, rep(TRUE, fit$n), fit$k / rows_per_group))) {
    sprintf("factor(%s)", name)
  } else {
    sprintf("splines::ns(%s, %d)", name, 2 * max(has) + 2)
  }
  sprintf("`%s` in %s", term, or_list(ticked(names(blocks)[short]), "and"))
}

terms_check <- new_check(
  name = "terms", kinds = "regression", rank = 7, limits = misfit_limits,
  finding = "This tail depends on its covariates in a way that the formulas miss",
  statistic = "The rows are grouped by each covariate in turn. Fails if the residuals' law differs
    among the groups: with a p-value under *p*, after Bonferroni's correction, and by more than
    *size*.",
  judge = function(fit, sample, limit) {
    if (length(fit$tests$covariates)) {
      worst <- covariate_misfit(fit, "tail", limit)
      verdict(worst$failed, c(
        sprintf("The residuals still depend on `%s` (p = %.1g).", worst$name, worst$p),
        sprintf("Try %s.", freer_terms(fit, worst$name, regression_laws[[fit$law]]$blocks))
      ), "The residuals do not depend on the covariates.")
    }
  }
)

rate_check <- new_check(
  name = "rate", kinds = "regression", unless = "terms", rank = 19, limits = misfit_limits,
  finding = "The rate of exceedances does not follow the formulas",
  statistic = "As `terms`, for the number of exceedances in each group against the fitted one. The
    coefficients do not rest on that, and quantiles and probabilities do.",
  judge = function(fit, sample, limit) {
    if (length(fit$tests$covariates) && !of_maxima(fit)) {
      worst <- covariate_misfit(fit, "rate", limit)
      verdict(worst$failed, c(
        sprintf(
          "The fitted rate of exceedances misses how it depends on `%s` (p = %.1g). Try",
          worst$name, worst$p
        ),
        if (fit$selector == "threshold") "the automatic threshold, or",
        paste0(freer_terms(fit, worst$name, regression_laws[[fit$law]]$blocks[1]), ".")
      ), "The rate of exceedances is as fitted.")
    }
  }
)

residual_law_check <- new_check(
  name = "law_fit", kinds = "regression", unless = "terms", rank = 14, limits = misfit_limits,
  finding = "This tail does not follow the fitted law",
  statistic = "Fails if the residuals, counted in up to 13 ranges, are not exponential: with a
    p-value under *p*, and by more than *size*.",
  judge = function(fit, sample, limit) {
    worst <- worst_misfit(list(misfit(fit$tests$law, fit)), limit)
    verdict(worst$failed, c(
      sprintf("The residuals are not exponential (p = %.1g). Look at plot(fit), and try", worst$p),
      switch(fit$law,
        gev = "longer blocks, or \"gpd\" on the largest values.",
        gpd = "a higher threshold or a smaller `k`.",
        pareto = "\"gpd\", a higher threshold or a smaller `k`."
      )
    ), "The residuals are exponential.", "The tail is too short to test its law.")
  }
)

residual_drift_check <- new_check(
  name = "drift", kinds = "regression", unless = "terms", rank = 8, limits = misfit_limits,
  finding = "This tail changes along the record in a way that the formulas miss",
  statistic = "As `terms` and `rate`, with the rows grouped by their time or order. A season
    that is left in the residuals is a note. It is left out for sorted data.",
  judge = function(fit, sample, limit) {
    if (time_order(fit) != "sorted") {
      worst <- worst_misfit(group_misfits(fit$tests$time, fit), limit)
      verdict(worst$failed, c(
        sprintf("The residuals change along the rows (p = %.1g).", worst$p),
        "Add a term for the time, or for whatever the rows are grouped by."
      ), if (is_seasonal(fit)) {
        note(paste(
          "Large residuals come in a season.",
          "Add the cosine and sine of the time of year, or more of its harmonics."
        ))
      } else {
        "The residuals do not change along the rows."
      })
    }
  }
)
