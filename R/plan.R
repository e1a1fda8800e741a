#' Plan the next measurement
#'
#' Uses a fit to say how many pulses a wanted precision takes, what a narrower usable range costs,
#' and how far the detector must reach.
#'
#' @details
#' With \eqn{S} the fitted survival function, as in [predict.tail_fit()]:
#'
#' * **Range.** If the fit used \eqn{[a, b]} and the next one will use \eqn{[a', b']}, a `factor` of
#'   \eqn{(S(a) - S(b)) / (S(a') - S(b'))} on the number of pulses keeps the same number of usable
#'   values. For an `scg_fit`, \eqn{a} is at least the floor plus three times the detector noise.
#' * **Precision.** If the interval's half-width is now \eqn{h \gamma}, `pulses` is
#'   \eqn{n (h / \mathrm{precision})^2} times `factor`. That holds while the power law is exact over
#'   the range. If it is only approached, the threshold must rise with \eqn{n}, and `pulses_biased`
#'   is nearer the truth: it has a cube for the square, as for a second-order \eqn{\rho = -1}.
#' * **Detector.** `limit` is the value that a share `saturated` of pulses exceeds. Plan with the
#'   top of its interval to be safe.
#'
#' @param fit A `tail_fit` or an `scg_fit`.
#' @param ... Must be empty.
#' @param precision A number between 0 and 1: the wanted half-width of the interval, relative to
#'   \eqn{\gamma}, at the fit's confidence level.
#' @param saturated A number between 0 and 1: the share of pulses that may saturate.
#' @param range `NULL` for the same usable range, or two ascending numbers: the next one.
#' @return A list of class `tail_plan`: `factor`, `pulses`, `pulses_biased`; `limit` and its
#'   `limit_conf_int`; `decades`, from the bottom of the range to `limit`; the ranges `used` and
#'   `range`; `precision` and `precision_now`; and `saturated`, `n` and `level`.
#' @references [Rácz and others (2020)][roguetail-package], section 4.3.
#' @examples
#' set.seed(1)
#' fit <- tail_fit(rscg(1e4, scg_model("thermal", gamma = 2, limit = 1e6)))
#' plan_measurement(fit, precision = 0.02, saturated = 0.001)
#' plan_measurement(fit, range = c(2e4, 5e5))$factor
#' @export
plan_measurement <- function(fit, ..., precision = 0.05, saturated = 0.01, range = NULL) {
  check_no_dots(...)
  fit <- current_fit(fit)
  precision <- check_between(precision, "precision")
  saturated <- check_between(saturated, "saturated")
  now <- diff(fit$conf_int) / 2 / abs(fit$gamma)
  if (!isTRUE(now > 0 && now < Inf)) {
    fail("estimate", "The fit has no finite interval to plan from. Use one that estimates gamma.")
  }
  law <- fit_distribution(fit)
  share <- function(ends) -diff(ask(law, "exceedance", ends, 1)$estimate)
  used <- usable_range(fit)
  range <- if (is.null(range)) used else check_range(range)
  if (!isTRUE(share(range) > 0)) {
    fail("argument", sprintf(
      "The fit expects no readings in `range`, or keeps no data that low. It used %s to %s.",
      figure(used[1]), figure(used[2])
    ))
  }
  factor <- share(used) / share(range)
  limit <- quantile(fit, saturated, lower.tail = FALSE)
  ratio <- now / precision
  power <- if (fit$kind == "model" || ratio < 1) 2 else 3
  plan <- list(
    factor = factor, pulses = ceiling(fit$n * factor * ratio^2),
    pulses_biased = ceiling(fit$n * factor * ratio^power),
    limit = limit$estimate, limit_conf_int = c(limit$conf_low, limit$conf_high),
    decades = if (range[1] > 0) log10(max(limit$estimate / range[1], 1)) else NA_real_,
    used = used, range = range,
    precision = precision, precision_now = now, saturated = saturated, n = fit$n, level = fit$level
  )
  structure(plan, class = "tail_plan")
}

check_range <- function(range) {
  if (!is.numeric(range) || length(range) != 2 || !isTRUE(range[1] > 0 && range[2] > range[1])) {
    fail_argument("range", "two ascending, positive numbers", range)
  }
  as.double(range)
}

usable_range <- function(fit) {
  low <- fit$threshold
  if (fit$kind == "model") {
    model <- fit$model
    low <- max(low, model$offset + model$floor + 3 * model$detector_noise)
  }
  c(low, if (fit$trim > 0) fit$statistics$top else fit$frame$given$upper %||% Inf)
}

#' @export
print.tail_plan <- function(x, ...) {
  roughly <- function(share) percent(signif(share, 2))
  many <- function(count) with_commas(signif(count, 2))
  span <- function(ends) paste(figure(ends), collapse = " to ")
  decades <- sprintf(": %.1f decades above %s", x$decades, figure(x$range[1]))
  writeLines(c(
    sprintf(
      "Plan from %s, which give gamma to within %s", counted(x$n, "observation"),
      roughly(x$precision_now)
    ),
    "",
    if (!identical(x$range, x$used)) {
      bullets("i", sprintf(
        "Using %s in place of %s takes %s times the observations for the same precision.",
        span(x$range), span(x$used), figure(x$factor)
      ))
    },
    bullets("i", paste0(
      sprintf("For gamma to within %s, take %s observations", roughly(x$precision), many(x$pulses)),
      if (x$pulses_biased > x$pulses) {
        sprintf(", or up to %s if the power law is only approached slowly", many(x$pulses_biased))
      },
      "."
    )),
    bullets("i", sprintf(
      "To saturate on %s of them at most, a detector must reach %s (%s %s)%s.",
      roughly(x$saturated), figure(x$limit), interval_name(x$level), span(x$limit_conf_int),
      if (is.na(x$decades)) "" else decades
    ))
  ))
  invisible(x)
}
