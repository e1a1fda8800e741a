#' Find detector saturation
#'
#' Looks for readings that pile up at the top of a detector's range, and says how many of the
#' largest values to trim. [tail_fit()] does this by default.
#'
#' @details
#' Saturation is a *narrow* pile that cuts short a tail which would have gone on. A hump, or the end
#' of a light law, is not. So a pile is first located, and then several models of it are compared.
#'
#' `Inf`, or an overflow bin, is over range. These values are trimmed, and the search starts below
#' them. It needs more than 20 finite positive values. Censored values make no pile.
#'
#' @section Locating a pile:
#' In a heavy tail the scaled spacings \eqn{U_i = i \ln(x_{(i)} / x_{(i+1)})} have a mean near
#' \eqn{\gamma} right up to the top. Saturation of any kind makes them collapse there.
#'
#' 1. For pile sizes \eqn{j} from 2 up to 45% of the positive values, and for the run of ties at the
#'    top, the mean of the first \eqn{j} spacings is compared with that of the next \eqn{j + 40}.
#'    The clearest contrast is kept. If there is none, 10 or more ties at the top will do.
#' 2. The pile ends where the cumulative sum of \eqn{1/2 - U_i / \bar U} peaks, with \eqn{\bar U}
#'    the mean spacing below it.
#'
#' @section Comparing models of it:
#' The spacings are nearly independent exponential variables. Each model is a set of curves for
#' their mean, in the pile and down to 12 times its size.
#'
#' | model | saturation? | what it says |
#' |---|---|---|
#' | clipped | yes | A limit gathers into a narrow heap all that the tail would have sent past it. |
#' | compressed | yes | A power law is seen through \eqn{\tanh w}, \eqn{\arctan w} or the like. |
#' | smooth | no | The law goes on, or has a light or bounded tail. |
#' | fading | no | A heavy tail tapers. |
#' | cut | no | The values above some limit are missing. |
#' | hump | no | The pile is broad, has a valley below it, or lies under further values. |
#' | cap | no | No thinning tail leads to the heap: percentages may crowd toward 100. |
#'
#' A model's likelihood is the mean of its curves'. Clusters and repeated values count once, and
#' the dispersion is left unknown, so lumpy data give weak evidence. The pile is trimmed if the
#' posterior odds of saturation pass a bound that rises with the share to be trimmed. The priors
#' were fitted on simulated laws and detectors, and tested on others and on real data. A cut is
#' likelier for `gpd`, `moment` and `truncated`, whose laws may end, and below a known `upper`
#' limit. A hump is less likely for [scg_fit()].
#'
#' @section What is trimmed:
#' A pile that ends with the ties is `"hard"`: clipping, or a digitiser's top code. The ties are
#' trimmed. One that spreads upward too is `"smeared"` by noise, and is trimmed with a margin of
#' 0.35 of its lower half's width. Any other is `"soft"` compression, which reaches far down: values
#' within 12 times its width in \eqn{\ln x} of the limit are trimmed, down to a quarter of the limit
#' at most.
#'
#' @section What the values cannot tell:
#' A detector's limit and a real cap, such as the limit of an insurance policy, leave the same pile.
#' A fit takes it for a limit, so its quantiles go on past it. If it is a cap, they hold below it,
#' and any larger one should be read as the cap itself.
#'
#' Mild compression of a few dozen values looks much like a power law that is cut off. Where that
#' leaves the decision open, `unsure` says so, and so does the printout. Set `saturation` or `trim`
#' if you know better.
#'
#' @inheritParams tail_fit
#' @return A list of class `tail_saturation`: `saturated` (logical); `limit`, the value at which
#'   readings saturate (`Inf` if they do not); `trim`, the number of largest values to distrust;
#'   `kind` (`"none"`, `"over_range"`, `"hard"`, `"smeared"` or `"soft"`); `over_range`, the number
#'   of `Inf`; `usable`, the number of positive values left; and `unsure`, which is 0 unless the
#'   data leave it open whether that many values should be trimmed.
#' @references [Rácz and others (2020)][roguetail-package], section 4.3, where saturation is found
#'   by eye.
#' @examples
#' set.seed(1)
#' detect_saturation(rscg(1e4, scg_model("thermal", gamma = 2, limit = 1e6)))
#' @export
detect_saturation <- function(x, na.rm = FALSE) { # nolint: object_name_linter.
  sample <- open_sample(x, na.rm)
  on.exit(close_sample(sample))
  find_saturation(sample, sample$over_range)
}

pile_kinds <- c("hard", "smeared", "soft")

find_saturation <- function(sample, trimmed) {
  found <- core(core_find_saturation(sample$handle, trimmed, sample$traits))
  structure(found, class = "tail_saturation")
}

check_trim <- function(trim) check_count(trim, "trim", 0, max_count, "k")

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
  settings <- list(saturation = saturation, trim = if (!is.null(trim)) check_trim(trim))
  found <- core(core_resolve_saturation(sample$handle, settings, sample$traits))
  structure(found, class = "tail_saturation")
}

describe_saturation <- function(saturation, verb = "trimmed") {
  limit <- figure(saturation$limit)
  cause <- switch(saturation$kind,
    none = return(NULL),
    over_range = "Some readings were over range",
    hard = paste("Values are clipped at", limit),
    smeared = sprintf("Values pile up near %s, as at a detector's limit", limit),
    soft = sprintf("Values crowd toward %s, as when a detector compresses them", limit),
    level = paste("Readings from", limit, "up are distrusted"),
    trim = "As asked"
  )
  count <- saturation$trim
  top <- if (count == 1) "value was" else paste(with_commas(count), "values were")
  sprintf("%s: the top %s %s.", cause, top, verb)
}

is_pile <- function(saturation) saturation$kind %in% pile_kinds

# What else the top may be, and what that would mean.
describe_alternative <- function(saturation) {
  if (is_pile(saturation)) {
    sprintf(paste(
      "The data cannot tell a detector's limit from a real cap. Past a limit the tail goes on, as",
      "a fit assumes. If it is a cap, nothing exceeds it: read any larger quantile as %s."
    ), figure(saturation$limit))
  } else if (isTRUE(saturation[["unsure"]] > 0)) {
    sprintf(paste(
      "The top %s crowd together. They were kept, as a real cap or end that nothing exceeds by",
      "much. If it is a detector's limit, which hides larger values, set trim = %.0f."
    ), counted(saturation$unsure, "value"), saturation$unsure)
  }
}

#' @export
print.tail_saturation <- function(x, ...) {
  writeLines(c(
    if (x$saturated) {
      bullets("i", describe_saturation(x, "affected"))
    } else {
      bullets("v", "No saturation was found.")
    },
    bullets("i", describe_alternative(x)),
    if (x$saturated && x$usable <= 10) {
      bullets("x", "No usable range is left. Attenuate the signal and measure again.")
    }
  ))
  invisible(x)
}
