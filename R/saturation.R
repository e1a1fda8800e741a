#' Find detector saturation
#'
#' Looks for readings that pile up at the top of a detector's range, and says how many of the
#' largest values to trim. [tail_fit()] does this by default.
#'
#' @details
#' In a heavy tail the scaled spacings \eqn{U_i = i \ln(x_{(i)} / x_{(i+1)})} have a mean near
#' \eqn{\gamma} right up to the top. Saturation of any kind makes them collapse there.
#'
#' 1. `Inf` is an over-range reading. These are trimmed, and the search starts below them.
#' 2. For pile sizes \eqn{j} from 2 up to 45% of the positive values, 12% apart, and for the run of
#'    ties at the top, the mean of the first \eqn{j} spacings is compared with the mean of the next
#'    \eqn{j + 40}, or of half the rest if that is fewer. Half the smallest of the top four gaps
#'    between logarithms is added to the first mean, so that rounding does not pass for saturation.
#'    A pile has a mean under 0.15, under a quarter of the second mean, and an F-test p-value under
#'    0.001. If large readings cluster in time, that test counts clusters.
#' 3. The pile ends where the cumulative sum of \eqn{1/2 - U_i / \bar U} peaks, with \eqn{\bar U}
#'    the mean spacing below it.
#' 4. A pile that ends with the ties is `"hard"`: clipping, or a digitiser's top code. The ties are
#'    trimmed. A pile that spreads upward too is `"smeared"` by noise, and is trimmed with a margin
#'    of 0.35 of its lower half's width. Any other is `"soft"` compression, which reaches far down:
#'    values within 12 times its width in \eqn{\ln x} of the limit are trimmed, down to a quarter of
#'    the limit at most.
#' 5. A heap within the law is no saturation. So a pile is dismissed if two readings lie over 20%
#'    above its middle, and 2.5 times as far as it reaches below. Ties at the top, or on one coarse
#'    step, are dismissed if one of the next three values is repeated as often.
#'
#' The readings alone cannot tell a detector's limit from a real cap on the quantity. If the pile is
#' real, use `saturation = "none"` and a law that ends.
#'
#' An overflow bin is over range, and a top bin that clearly holds more than the one below it is a
#' `"hard"` pile. Censored readings make no pile. Below a known `upper` limit, only a heap on the
#' top value is looked for.
#'
#' A law with an upper end, such as the uniform, looks saturated to this search. So for `gpd`,
#' `moment` and `truncated`, whose laws may end, [tail_fit()] trims a pile only if it is a heap:
#' some stretch of it must be twice as dense in \eqn{x} as the values below, with a p-value under
#' \eqn{10^{-6}}, or the top value must hold far more ties than those below do. Mild compression
#' then passes for an end. Samples with 20 or fewer finite positive values are not searched for
#' spacings.
#'
#' @inheritParams tail_fit
#' @return A list of class `tail_saturation`: `saturated` (logical); `limit`, the level at which
#'   readings saturate (`Inf` if they do not); `trim`, the number of largest values to distrust;
#'   `kind` (`"none"`, `"over_range"`, `"hard"`, `"smeared"` or `"soft"`); `over_range`, the number
#'   of `Inf`; and `usable`, the number of positive values left.
#' @references The paper (see [roguetail-package]), section 4.3, where saturation is found by eye.
#' @examples
#' set.seed(1)
#' detect_saturation(rscg(1e4, scg_model("thermal", gamma = 2, limit = 1e6)))
#' @export
detect_saturation <- function(x, na.rm = FALSE) { # nolint: object_name_linter.
  sample <- open_sample(x, na.rm)
  on.exit(close_sample(sample))
  find_saturation(sample, sample$over_range)
}

new_saturation <- function(sample, kind, trim, limit) {
  saturation <- list(
    saturated = trim > 0, limit = limit, trim = trim, kind = kind,
    over_range = sample$over_range, usable = sample$ranked - trim
  )
  class(saturation) <- "tail_saturation"
  saturation
}

over_range_only <- function(sample) {
  if (sample$over_range == 0) {
    new_saturation(sample, "none", 0L, Inf)
  } else {
    breaks <- if (is.list(sample$data)) sample$data$breaks
    limit <- if (is.null(breaks)) sample$high else breaks[length(breaks) - 1]
    new_saturation(sample, "over_range", sample$over_range, limit)
  }
}

find_saturation <- function(sample, trimmed) {
  found <- core(core_saturation(sample$handle, trimmed, sample$may_end))
  if (found[1] == 0) {
    return(over_range_only(sample))
  }
  kind <- c("hard", "smeared", "soft")[found[1]]
  trim <- as_count(found[2], sample)
  # Noise scatters a pile about the limit; otherwise the limit is where readings end.
  rank <- trimmed + if (kind == "smeared") (trim - trimmed + 1L) %/% 2L else 1L
  new_saturation(sample, kind, trim, sorted_values(sample, rank, rank))
}

check_trim <- function(trim) check_count(trim, "trim", 0, max_count, "k")

given_trim <- function(sample, trim) {
  trim <- check_trim(trim)
  if (trim > sample$ranked - 2) {
    fail("k", sprintf(
      "`trim` is %.0f, but there are only %.0f usable values. It can be at most %.0f.",
      trim, sample$ranked, sample$ranked - 2L
    ))
  }
  if (trim <= sample$over_range) {
    return(over_range_only(sample))
  }
  new_saturation(sample, "trim", as_count(trim, sample), sorted_values(sample, trim, trim))
}

given_limit <- function(sample, limit) {
  trim <- core_count(sample$handle, limit, FALSE)
  if (trim == 0) over_range_only(sample) else new_saturation(sample, "level", trim, limit)
}

check_saturation <- function(saturation) {
  if (identical(saturation, "auto")) {
    saturation
  } else if (is.character(saturation)) {
    unname(check_choice(saturation, "saturation", c("auto", "none")))
  } else if (is_number(saturation) && saturation > 0) {
    as.double(saturation)
  } else {
    fail_argument("saturation", "\"auto\", \"none\" or a positive number", saturation)
  }
}

# `saturation` has been through check_saturation().
resolve_saturation <- function(sample, saturation, trim) {
  searched <- is.null(trim) && identical(saturation, "auto")
  found <- if (searched) {
    find_saturation(sample, sample$over_range)
  } else if (!is.null(trim)) {
    given_trim(sample, trim)
  } else if (is.numeric(saturation)) {
    given_limit(sample, saturation)
  } else {
    over_range_only(sample)
  }
  if (found$usable < if (searched && found$trim > found$over_range) 11 else 2) {
    fail(
      "saturated",
      sprintf("No usable range is left below the saturation near %s:", figure(found$limit)),
      sprintf("%.0f of the %.0f usable values are affected.", found$trim, sample$ranked),
      "Attenuate the signal and measure again, or set `saturation` to a level that you trust."
    )
  }
  found$searched <- searched
  found
}

describe_saturation <- function(saturation, verb = "trimmed") {
  limit <- figure(saturation$limit)
  cause <- switch(saturation$kind,
    none = return(NULL),
    over_range = "Some readings were over range",
    hard = paste("Readings are clipped at", limit),
    smeared = sprintf("Readings pile up near %s, as at a detector's limit", limit),
    soft = sprintf("Readings crowd toward %s, as when a detector compresses them", limit),
    level = paste("Readings from", limit, "up are distrusted"),
    trim = "As asked"
  )
  count <- saturation$trim
  top <- if (count == 1) "value was" else paste(with_commas(count), "values were")
  sprintf("%s: the top %s %s.", cause, top, verb)
}

#' @export
print.tail_saturation <- function(x, ...) {
  writeLines(c(
    if (x$saturated) {
      bullets("i", describe_saturation(x, "affected"))
    } else {
      bullets("v", "No saturation was found.")
    },
    if (x$saturated && x$usable <= 10) {
      bullets("x", "No usable range is left. Attenuate the signal and measure again.")
    }
  ))
  invisible(x)
}
