#' One value for each pulse of a raw trace
#'
#' An oscilloscope records many samples for each pulse, and [tail_fit()] needs one. This finds the
#' polarity, the baseline and the period, and measures every pulse. Look at `plot()` of the result
#' before you rely on it.
#'
#' @details
#' **With a steady period,** or with triggered segments, there is a value for *every* period, also
#' where the pulse is lost in the noise. Those values scatter about the pulse's true size, and may
#' be negative. Keep them: without them, every probability would be too high. A pulse whose middle
#' lies outside the trace is left out.
#'
#' **With no steady period,** there is a value for each excursion: each time that the trace rises
#' and then falls by more than `prominence`. Probabilities then refer to excursions of that size.
#'
#' **A clipped pulse** is `Inf`, which the fits count but do not use. An amplifier that saturates
#' below the digitiser's limit leaves finite values, and [detect_saturation()] finds their pile.
#'
#' **A giant's wake** may still ring when the next pulse comes, and would pass for a pulse itself. A
#' pulse that is no higher than the wake just before it cannot be measured. It is given the value of
#' another period, from the smaller three quarters, and is listed in the attribute `hidden`. If that
#' happens to more than a few in a hundred, attenuate the signal or use a faster detector.
#'
#' **A gap** is a sample that is `NA`. A pulse whose top lies in one is left out, and the others
#' keep their times. Where a recorder that loses a smooth wave writes one far value, those
#' *dropouts* are taken as gaps, with a warning.
#'
#' **A close choice** of the polarity, of the segments' direction, or between a wave and pulses on
#' it, is noted in the printout. It also gets a warning, unless it is for a symmetric wave's crests.
#'
#' @section Method:
#' 1. **Polarity** is the way in which the trace leaves its longest rest for a large, short pulse,
#'    since an overshoot cannot come first. With no such rest, it is the sign of the third moment,
#'    taken in 200 parts. It is close if the two disagree, or the moment is slight.
#' 2. **Clipping** is at the extreme value, if that has 3 times as many samples as the mean of the
#'    next six levels. One or two clipped samples are therefore missed unless you give `clip`.
#' 3. **Noise.** If the lowest samples are spread like Gaussian noise, the trace rests on a
#'    baseline, and their spread is the noise. Otherwise it oscillates, and the noise comes from
#'    fourth differences where it is quietest. The default `prominence` is 8 times the noise.
#' 4. **The period** is the longest of which the gaps between excursions are multiples, once
#'    ringing is left out. It is steady if their phases agree within stretches of 64, and from each
#'    to the next. The phase is then followed through the trace, so the period may drift a little.
#'    Where many pulses are lost in the noise, stretches of 8 will do. This takes about 20 clear
#'    pulses: with fewer, give `period`.
#' 5. **The baseline** is read just before each pulse, and averaged over as many periods as its
#'    drift allows, up to 257. Without a period, it is a running median; or, for a trace that never
#'    rests, the lowest sample. Pulses that overlap lift it: if you know it, give `baseline`.
#' 6. **The area** is the sum over the window that holds the mean pulse and its ringing, in the
#'    trace's unit times samples. Without a period, it runs to the baseline or the trough on each
#'    side. It is too high if the ringing is clipped at the other end of the range.
#' 7. **The peak** of a strong pulse is its highest point. Where noise would lift that, it gives way
#'    to a weighted mean about the time that the pulse is due, which the strong pulses calibrate. So
#'    peaks stay in proportion down into the noise. Without a period, it is the highest sample.
#'
#' @param trace A numeric vector of evenly spaced samples, such as one channel from
#'   [read_intensities()], in which an infinite sample is over range and `NA` a gap. Or a numeric
#'   matrix of triggered segments, each with one pulse.
#' @param ... Must be empty.
#' @param measure A string: `"peak"` or `"area"`. Both are taken from the baseline, and are positive
#'   for either polarity.
#' @param period `"auto"`, `"none"`, or a number of samples, 3 or more. It need not be whole, and is
#'   refined by up to 10% from the pulses.
#' @param polarity A string: `"auto"`, `"positive"` or `"negative"`.
#' @param baseline `"auto"`, or a number: the trace's level with no light.
#' @param clip `"auto"`, `"none"`, or a number: the level from which samples are clipped.
#' @param prominence `"auto"`, or a positive number: the least rise and fall of an excursion.
#' @param segments A string that says how a matrix holds its segments: `"rows"`, `"columns"`, or
#'   `"auto"`, which takes for time the direction that looks more like a pulse. The printout says
#'   which.
#' @return A numeric vector of class `tail_pulses`, in the order of time, for [tail_fit()],
#'   [scg_fit()] or [rogue_stats()]. Subsets and arithmetic give plain numbers. Its attributes are:
#' \describe{
#'   \item{`time`, `baseline`}{For each pulse, its place in the trace and the level under it.
#'     Segments are taken end to end.}
#'   \item{`hidden`}{The positions of the pulses that a wake covered.}
#'   \item{`period`}{The mean period in samples, the length of a segment, or `NA`.}
#'   \item{`polarity`, `measure`, `noise`, `clip`}{What was found or given. `clip` is infinite if
#'     nothing is clipped.}
#'   \item{`about`}{For the printout and [the plots][tail_plots].}
#' }
#' @seealso [rogue_stats()], [tail_dependence]
#' @examples
#' set.seed(1)
#' heights <- 3 * rparetotail(2000, gamma = 1)
#' time <- seq_len(2000 * 20.3)
#' period <- ceiling(time / 20.3)
#' light <- heights[period] * exp(-(time - 20.3 * period + 10)^2 / 8)
#' trace <- pmax(round(240 - light + rnorm(length(time))), 0) # simulated: 8 bits, negative-going
#' pulses <- extract_pulses(trace)
#' pulses
#' plot(pulses)
#' tail_fit(pulses)$gamma
#' @export
extract_pulses <- function(trace, ..., measure = c("peak", "area"), period = "auto",
                           polarity = c("auto", "positive", "negative"), baseline = "auto",
                           clip = "auto", prominence = "auto",
                           segments = c("auto", "rows", "columns")) {
  check_no_dots(...)
  measure <- check_choice(measure, "measure", c("peak", "area"))
  signs <- c(auto = NA, positive = 1, negative = -1)
  settings <- list(
    area = as.double(measure == "area"),
    polarity = signs[[check_choice(polarity, "polarity", names(signs))]],
    period = number_or_word(period, "period", c(auto = NA, none = 0), 3),
    baseline = number_or_word(baseline, "baseline", c(auto = NA)),
    prominence = number_or_word(prominence, "prominence", c(auto = NA), .Machine$double.xmin),
    rails = rep(number_or_word(clip, "clip", c(auto = NA, none = Inf)), 2)
  )
  if (identical(clip, "none")) settings$rails <- c(-Inf, Inf)
  input <- read_trace(trace, check_choice(segments, "segments", c("auto", "rows", "columns")))
  if (input$segment > 0 && !(is.na(settings$period) && is.na(settings$prominence))) {
    fail("argument", "Each segment has one pulse, so leave `period` and `prominence` out.")
  }
  if (isTRUE(settings$period > length(input$samples) / 2)) {
    fail_argument("period", "at most half the length of `trace`", period, "Give it in samples.")
  }
  settings$segment <- input$segment
  over_range <- !is.finite(settings$rails) & !is.na(input$rails)
  settings$rails[over_range] <- input$rails[over_range]
  found <- core(core_extract(input$samples, settings))
  close <- close_choices(found$found, input)
  # A symmetric wave's crests are what everyone means, so the printout is enough for that.
  usual <- found$found$polarity > 0 && found$found$onset == 0
  for (choice in close[!(usual & names(close) == "polarity")]) caution(choice)
  new_pulses(found, input, measure, unname(close))
}

# The automatic choices that could have gone the other way.
close_choices <- function(found, input) {
  ways <- if (found$polarity > 0) c("positive", "negative") else c("negative", "positive")
  c(
    character(),
    segments = if (isTRUE(input$close)) {
      paste(
        sprintf("It is not plain that the segments are the %s.", input$way),
        "Say which they are with `segments`."
      )
    },
    polarity = if (found$close > 0) {
      paste(
        sprintf("The pulses are taken as %s, but the trace swings about as far", ways[1]),
        sprintf("the other way. If those are the pulses, give `polarity = \"%s\"`.", ways[2])
      )
    },
    dropout = if (!is.nan(found$dropout)) {
      paste(
        sprintf("The samples at %g lie far from all others, and are taken as gaps.", found$dropout),
        "If they are pulses, give `clip`. If not, make them NA to end this warning."
      )
    },
    wave = if (!is.nan(found$wave_prominence)) {
      paste(
        "A smooth wave is taken as the noise under a few pulses. To measure the wave itself, give",
        sprintf("`prominence = %.2g`, and make any glitches NA.", found$wave_prominence)
      )
    }
  )
}

number_or_word <- function(value, arg, words, least = -Inf) {
  if (is_string(value) && value %in% names(words)) {
    return(as.double(words[[value]]))
  }
  if (!is_number(value) || !is.finite(value) || value < least) {
    number <- if (least > 1) sprintf("a number, %g or more", least) else "a finite number"
    if (least > 0 && least < 1) number <- "a positive number"
    fail_argument(arg, or_list(c(quoted(names(words)), number)), value)
  }
  as.double(value)
}

new_pulses <- function(found, input, measure, close) {
  pulses <- found$pulses
  structure(
    pulses$value,
    time = pulses$time, baseline = pulses$baseline, hidden = pulses$hidden,
    period = if (is.nan(found$found$period)) NA_real_ else found$found$period,
    polarity = if (found$found$polarity > 0) "positive" else "negative", measure = measure,
    noise = found$found$noise, clip = found$found$clip,
    about = list(
      samples = length(input$samples), segments = input$way, shape = found$shape,
      gaps = found$found$gaps, doubts = close,
      excerpt = trace_excerpt(input$samples, pulses$time, pulses$value)
    ),
    class = c("tail_pulses", "numeric")
  )
}

pulses_title <- function(pulses) {
  sprintf(
    "%s of %s, from %s", if (attr(pulses, "measure") == "peak") "Peaks" else "Areas",
    counted(length(pulses), paste0(attr(pulses, "polarity"), "-going pulse")),
    counted(attr(pulses, "about")$samples, "sample")
  )
}

describe_timing <- function(pulses) {
  period <- attr(pulses, "period")
  segments <- attr(pulses, "about")$segments
  if (!is.null(segments)) {
    sprintf("Each of the matrix's %s was taken as a segment of %.0f samples.", segments, period)
  } else if (is.na(period)) {
    "There is one value for each excursion, with no steady period. Smaller ones are not counted."
  } else {
    sprintf("There is one value for every period of %s samples.", format(period, digits = 7))
  }
}

#' @export
print.tail_pulses <- function(x, ...) {
  values <- as.vector(x)
  about <- attributes(x)
  clipped <- sum(values == Inf)
  faint <- signif(100 * mean(about$measure == "peak" & values < 3 * about$noise), 2)
  levels <- unique(figure(stats::quantile(about$baseline, c(0.01, 0.99), names = FALSE)))
  writeLines(c(
    pulses_title(x),
    bullets("i", c(
      describe_timing(x),
      sprintf(
        "The baseline is at %s, and the noise is %s.", paste(levels, collapse = " to "),
        figure(about$noise)
      ),
      if (faint > 0) sprintf("%g%% of the pulses are lost in it, but kept.", faint),
      if (length(about$hidden)) {
        sprintf(
          "Hidden by the wake of a larger pulse, and given a small one's value: %s.",
          counted(length(about$hidden), "pulse")
        )
      },
      if (isTRUE(about$about$gaps > 0)) {
        sprintf("Gaps hold %s. Pulses there are left out.", counted(about$about$gaps, "sample"))
      },
      if (clipped > 0) {
        sprintf("Clipped at %g, and so Inf: %s.", about$clip, counted(clipped, "pulse"))
      }
    )),
    if (length(about$about$doubts)) bullets("?", about$about$doubts)
  ))
  print(utils::head(values, 6), digits = 4)
  if (length(values) > 6) writeLines(sprintf("... and %s more", with_commas(length(values) - 6)))
  invisible(x)
}

# What was found in the trace does not describe numbers that were made from its pulses.
#' @export
Ops.tail_pulses <- function(e1, e2) {
  if (inherits(e1, "tail_pulses")) e1 <- as.vector(e1)
  if (!missing(e2) && inherits(e2, "tail_pulses")) e2 <- as.vector(e2)
  NextMethod()
}

#' @export
Math.tail_pulses <- function(x, ...) {
  x <- as.vector(x)
  NextMethod()
}

#' @export
diff.tail_pulses <- function(x, ...) diff(as.vector(x), ...)
