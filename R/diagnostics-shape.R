# The checks that a tail has the shape of a power law.

heavy_tail_check <- new_check(
  name = "heavy_tail", kinds = c(power_kinds, "model"), rank = 3, of_gamma = TRUE,
  finding = "This tail is not clearly heavy",
  statistic = "The estimators are positive whatever the data, so this asks for evidence. The
    spacings \\eqn{i (x_{(i)} - x_{(i+1)})} are flat in an exponential tail, and grow toward the top
    in a heavy one. It fails unless their trend has a normal score over *score*, in the tail or in
    the top fifth of the positive values. A \\eqn{\\gamma} under *light* is a note, and an `scg_fit`
    fails only then.",
  limits = list(
    score = list(2.4, "an exponential tail passes each of the two looks less than once in 100"),
    light = list(0.3, "below it the tail may be light, as Racz and others (2020) advise")
  ),
  judge = function(fit, sample, limit) {
    light <- fit$gamma < limit$light
    verdict(!is_heavy(fit) & (light | fit$kind != "model"), c(
      "The largest values are not clearly heavier-tailed than exponential ones.",
      if (points_down(sample)) {
        downward_remedy
      } else if (is_default(fit)) {
        "Unless theory calls for a power law, report quantile(), or use \"gpd\" for its gamma."
      } else {
        "Unless theory calls for a power law, use \"gpd\", which allows a light tail too."
      }
    ), if (light) {
      note("gamma is under 0.3, as for light tails, but this is clearly heavier than exponential.")
    } else {
      "The tail is clearly heavier than exponential."
    })
  }
)

downward_remedy <- "The values reach much further downward: for the lower tail, fit `-x`."

is_heavy <- function(fit) surely(fit$statistics$heaviness > heavy_tail_check$limits$score)

# Whether the data extend three times as far below their median as above it.
points_down <- function(sample) {
  x <- listed_data(sample$data)[["x"]]
  if (min(x, 0) == 0) {
    return(FALSE)
  }
  # A median of them all would copy them.
  middle <- stats::median(x[even_rows(length(x), 1e5)])
  isTRUE(middle - min(x) > 3 * (sample$high - middle))
}

exponential_check <- new_check(
  name = "exponential", kinds = power_kinds, shape = TRUE, rank = 11, of_gamma = TRUE,
  finding = "This tail is nearer to exponential than to a power law",
  statistic = "Fails if an exponential tail has a log-likelihood *lead* higher than the power law's,
    on the values used. It cannot tell unless one of the two leads by that much.",
  limits = list(lead = list(2, "a likelihood ratio of 7, the usual mark of a clear difference")),
  judge = function(fit, sample, limit) {
    lead <- fit$statistics$against_exponential / fit$statistics$inflation
    verdict(
      ifelse(abs(lead) > limit$lead, lead < 0, NA), c(
        "An exponential tail fits the values used better than a power law.",
        "Use \"gpd\", or compare the laws with tail_laws()."
      ), "An exponential tail fits worse.", "An exponential tail fits about as well."
    )
  }
)

plateau_check <- new_check(
  name = "plateau", kinds = tail_kinds, shape = TRUE, rank = 12, of_gamma = TRUE,
  finding = "This tail may not settle on a power law",
  statistic = "Where a fit has `shapes`, it fails if they give a power law a probability under
    *power*, and it cannot tell if that is under a half. A fit of a power law also fails if the top
    quarter of the tail and the rest give estimates whose logarithms are more than *errors* standard
    errors and *least* apart. With `k = \"auto\"` it also fails if a slightly tapered law, whose
    \\eqn{\\gamma} lies above the fit's 95% interval, has over *odds* to 1 against a power law: see
    `vignette(\"method\")`. There is a note if the trend at the very top is still *unsettled* from
    \\eqn{\\gamma}.",
  limits = list(
    power = list(0.35, "sound power laws seldom get less, and long log-normal samples seldom more"),
    errors = list(3, "a power law goes this far 3 times in 1,000"),
    least = list(0.1, "a smaller gap is significant only in a long tail, and does no harm"),
    odds = list(0.5, "under even, as a missed taper does more harm than a false alarm"),
    unsettled = list(0.05, "a smaller share would not show in a plot"),
    resolution = resolution_limit
  ),
  judge = function(fit, sample, limit) {
    power <- fit$shapes[["power"]]
    found <- if (fit$kind != "parametric") {
      judge_taper(fit, limit)
    } else if (!is.null(power)) {
      passed("The tail is probably a power law.")
    }
    either(surely(power < limit$power), verdict(TRUE, c(
      sprintf("This tail %s, so gamma is not a tail index.", likeliest_shape(fit)),
      if (is_default(fit)) "Report quantile()." else "Report the default's quantile().",
      "For a law with parameters, see tail_laws(), and use \"cutoff\" or \"gpd\"."
    )), either(
      surely(power < 0.5) & !surely(found$failed),
      verdict(NA, if_unknown = "Other shapes are as likely as a power law."), found
    ))
  }
)

# A slight taper pulls gamma down long before it is the likeliest shape.
judge_taper <- function(fit, limit) {
  either(surely(fit$statistics[["taper_odds"]] > limit$odds), verdict(TRUE, c(
    "The data would also suit a power law with a larger gamma and a slight taper, so gamma may",
    "be too low. Report quantile(), or compare \"cutoff\" in tail_laws()."
  )), judge_plateau(fit, limit))
}

judge_plateau <- function(fit, limit) {
  statistics <- fit$statistics
  margin <- limit$errors * statistics$drift_se * sqrt(statistics$inflation)
  failed <- abs(log(statistics$upper / statistics$lower)) > pmax.int(limit$least, margin)
  verdict(surely(failed), c(
    sprintf(
      "No plateau: the top quarter of the tail gives gamma = %s, and the rest %s.",
      figure(statistics$upper), figure(statistics$lower)
    ),
    "Look at plot(fit), and try a smaller k or another of tail_laws()."
  ), describe_unsettled(fit, limit) %||% verdict(
    unless_blind(failed, margin > log(limit$resolution)), NULL,
    "The estimate is flat across the tail.", "The tail is too short to show a plateau."
  ))
}

describe_unsettled <- function(fit, limit) {
  top <- if (!is.null(fit$shapes) && is_heavy(fit)) fit$selection$curve$fitted[1]
  if (isTRUE(abs(top / fit$selection$details$gamma - 1) > limit$unsettled)) {
    note(
      sprintf("The power law is approached slowly: the largest values give %s,", figure(top)),
      "and gamma is the limit of the fitted trend."
    )
  }
}

offset_check <- new_check(
  name = "offset", kinds = power_kinds, shape = TRUE, rank = 10, of_gamma = TRUE,
  finding = "This tail has not reached a power law",
  statistic = "The trend of the spacings is an estimate of \\eqn{\\gamma} that no offset moves. It
    is taken on the tail, or on 220 values if that is more, and without any outliers. The check
    fails if it is *errors* of its standard errors above the fit's and Hill's, and *ratio* times as
    large; or *long_ratio* times, for a tail of *long* values or more. A fit that has `shapes` also
    fails if a power law with an offset, whose \\eqn{\\gamma} lies above the fit's 95% interval,
    has over *odds* to 1 against the other power laws.",
  limits = list(
    errors = list(1.5, "this estimate is noisy, so a stricter test would seldom find an offset"),
    ratio = list(1.35, "a slow approach to the power law can give less"),
    long_ratio = list(1.6, "a long tail may start just above a noise floor, which raises it"),
    odds = list(1, "the data then favour the offset"),
    long = list(90, "a shorter tail lies well within the values that the estimate takes"),
    resolution = resolution_limit
  ),
  judge = function(fit, sample, limit) {
    statistics <- fit$statistics
    # An offset widens the top gaps too, but shows below them as well.
    below <- rep_len(surely(has_outliers(fit)), length(fit$gamma))
    free <- function(i) ifelse(below, statistics$below_outliers[[i]], statistics$shift_free[[i]])
    gamma <- pmax.int(fit$gamma, statistics$unrounded, na.rm = TRUE)
    ratio <- ifelse(fit$k - fit$trim < limit$long, limit$ratio, limit$long_ratio)
    most <- pmax.int(ratio * gamma, gamma + limit$errors * free(2) * sqrt(statistics$inflation))
    shifted <- statistics[["shifted"]]
    modelled <- surely(shifted[[1]] > limit$odds)
    verdict(unless_blind(modelled | free(1) > most, most > limit$resolution * gamma), c(
      "The spacings of the largest observations point to a larger gamma,",
      paste0(figure(if (modelled) shifted[[2]] else free(1)), "."),
      "A glitch can do that, or an offset: subtract the baseline, or use \"gpd\", which ignores it."
    ), "No offset shows in the largest observations.", "The tail is too short to show an offset.")
  }
)

agreement_check <- new_check(
  name = "agreement", kinds = power_kinds, shape = TRUE, rank = 13, of_gamma = TRUE,
  finding = "This tail may not settle on a power law",
  statistic = "Fails if the Hill and QQ estimates differ by more than *errors* of QQ's standard
    errors, and by more than *least* of Hill's estimate.",
  limits = list(
    errors = list(3, "chance seldom goes this far"),
    least = list(0.15, "the QQ estimate is biased by nearly this much in a short tail"),
    resolution = resolution_limit
  ),
  judge = function(fit, sample, limit) {
    statistics <- fit$statistics
    hill <- statistics$unrounded
    qq <- statistics$qq
    error <- statistics$qq_se * sqrt(statistics$inflation) / hill
    margin <- pmax.int(limit$least, limit$errors * error)
    verdict(unless_blind(abs(qq / hill - 1) > margin, 1 + margin > limit$resolution), c(
      sprintf("Estimators disagree: Hill gives %s and QQ gives %s.", figure(hill), figure(qq)),
      "Look for a bend or an outlier in plot(fit), and see tail_compare()."
    ), "The Hill and QQ estimates agree.", "The tail is too short to compare two estimates.")
  }
)

moments_check <- new_check(
  name = "moments", kinds = sample_kinds, of_gamma = TRUE,
  statistic = "A note of whether the mean and the variance exist. The moment of order \\eqn{a} does
    if \\eqn{a < \\alpha}, and the interval is taken into account. For an `scg_fit` it adds whether
    \\eqn{g^{(2)} = \\langle x^2 \\rangle / \\langle x \\rangle^2} means anything. [rogue_stats()]
    says that for any sample.",
  judge = function(fit, sample, limit) {
    note(if (isTRUE(fit[["model"]]$depletion < Inf)) {
      "Depletion bounds the output, so it has every moment, and gamma holds only well below there."
    } else if (!estimates_gamma(fit) && fit$gamma == 0) {
      "This law has every moment, by its form: gamma is taken to be 0."
    } else if (isTRUE(fit$conf_int[2] < 0)) {
      "The tail is bounded, so it has every moment."
    } else if (isTRUE(fit$statistics$index < fit$gamma)) {
      "The fitted law ends or fades out, so it has every moment, and gamma holds only below there."
    } else {
      describe_moments(fit)
    })
  }
)

# For each order, how many ends of the interval allow that moment: with 2 it exists, and with 0 not.
moment_support <- function(fit, orders) {
  ends <- if (anyNA(fit$conf_int)) rep(fit$gamma, 2) else fit$conf_int
  (ends[1] < 1 / orders) + (ends[2] < 1 / orders)
}

describe_moments <- function(fit) {
  support <- moment_support(fit, c(1, 2, 4))
  sentence <- switch(sprintf("%d%d", support[1], support[2]),
    "00" = "alpha < 1: the mean and the variance do not exist",
    "10" = "alpha may be < 1: the mean may not exist, and the variance does not",
    "20" = "1 < alpha < 2: the mean exists but the variance does not",
    "11" = "alpha is too uncertain to say if the mean and the variance exist",
    "21" = "alpha may be < 2: the mean exists but the variance may not",
    paste0(
      if (support[3] == 2) "gamma is under 0.25" else "alpha > 2",
      ": the mean and the variance exist"
    )
  )
  of_light <- c(", so g(2) is meaningless", ", so do not rely on g(2)", ", and so does g(2)")
  sprintf("%s%s.", sentence, if (fit$kind == "model") of_light[1 + support[2]] else "")
}
