# What scg_fit() was asked for: all that can be checked without the readings.

scg_parameters <- c("gamma", "gain", "pump_noise", "floor", "detector_noise")

# In the core's order. A fit reports the last three only if they were fixed, freed or measured.
model_parameters <- c(scg_parameters, names(ideal_bench))

scg_settings <- function(pump, fixed = list(), free = NULL, dark = NULL, threshold = NULL,
                         saturation = "auto", trim = NULL, level = 0.95,
                         na.rm = FALSE) { # nolint: object_name_linter.
  if (missing(pump) || length(pump) != 1) {
    fail("argument", "Say which `pump` drove the process: \"thermal\" or \"bsv\".")
  }
  fixed <- check_fixed(fixed)
  free <- check_free(free, fixed, !is.null(dark))
  # With an offset, a value may have any sign.
  check_value <- if ("offset" %in% c(free, names(fixed))) check_finite else check_positive
  if (!is.null(threshold)) {
    threshold <- check_value(threshold, "threshold")
    fixed <- utils::modifyList(list(floor = 0, detector_noise = 0), fixed)
  }
  if (!is.null(dark)) dark <- measure_dark(dark, is.null(fixed$detector_noise), na.rm)
  offset <- fixed$offset %||% dark[["offset"]] %||% if ("offset" %in% free) NA else 0
  saturation <- saturation_at_limit(saturation, fixed$limit, offset)
  values <- c(fixed, ideal_bench[!names(ideal_bench) %in% free])
  held <- setdiff(names(ideal_bench), c(names(fixed), free))
  saturation <- if (is_number(saturation) && saturation <= 0) {
    check_value(saturation, "saturation")
  } else {
    check_saturation(saturation)
  }
  c(tail_settings(trim = trim, level = level, na.rm = na.rm)[c("trim", "level", "na_rm")], list(
    saturation = saturation,
    pump = check_choice(pump, "pump", pumps), threshold = threshold %||% -Inf,
    fixed = vapply(model_parameters, function(name) values[[name]] %||% NA_real_, 0),
    terms = setdiff(model_parameters, held), dark = dark
  ))
}

saturation_at_limit <- function(saturation, limit, offset) {
  if (is.null(limit)) {
    return(saturation)
  }
  if (limit == Inf) {
    return("none")
  }
  if (!identical(saturation, "auto")) fail("argument", "Give `saturation` or a fixed `limit`.")
  if (is.na(offset)) {
    fail("argument", "A fixed `limit` needs a known offset. Give its reading as `saturation`.")
  }
  limit + offset
}

check_fixed <- function(fixed) {
  named <- length(fixed) == 0 || (rlang::is_named(fixed) && !anyDuplicated(names(fixed)))
  if (!named || !mode(fixed) %in% c("list", "numeric", "NULL")) {
    fail_argument("fixed", "a list with distinct names, such as list(gain = 200)", fixed)
  }
  fixed <- Filter(Negate(is.null), as.list(fixed))
  known <- c(model_parameters, "rate", "limit")
  for (name in names(fixed)) check_choice(name, "names(fixed)", known)
  # The model checks the values, and turns a rate into gamma.
  others <- c(list(floor = 0), if (is.null(fixed$rate)) list(gamma = 1))
  model <- do.call(scg_model, utils::modifyList(others, fixed))
  unclass(model)[sub("^rate$", "gamma", names(fixed))]
}

# A dark run frees the offset, and then measures it.
check_free <- function(free, fixed, dark) {
  if (!is.null(free) && !is.character(free)) {
    fail_argument("free", "names, such as c(\"offset\", \"depletion\")", free)
  }
  for (name in free) check_choice(name, "free", names(ideal_bench))
  for (name in intersect(free, names(fixed))) {
    fail("argument", sprintf("`%s` is both in `fixed` and in `free`. Leave it out of one.", name))
  }
  if (dark && !is.null(fixed$offset)) {
    fail("argument", "Give `dark` or a fixed `offset`, not both: the dark run measures the offset.")
  }
  union(free, if (dark) "offset")
}

# The offset and the detector noise, each with its standard error.
measure_dark <- function(dark, with_noise, na_rm) {
  if (!is.numeric(dark) || is_described(dark) || NCOL(dark) > 1) {
    fail_argument("dark", "a numeric vector of readings with no light", dark)
  }
  dark <- as.vector(as_doubles(dark))
  if (!isTRUE(na_rm)) check_complete(is.na(dark), "dark", "Set `na.rm = TRUE` to leave it out.")
  dark <- dark[!is.na(dark)]
  refuse_first(is.infinite(dark), dark, "dark", "finite", "Block the light, and record it again.")
  count <- length(dark)
  remedy <- "If you trust its mean, give that as `fixed = list(offset = )`."
  if (count < 10) {
    fail("too_short", sprintf("`dark` has %s, and needs 10.", counted(count, "reading")), remedy)
  }
  codes <- sort(unique(dark))
  span <- codes[length(codes)] - codes[1]
  spread <- span * stats::sd(dark / span)
  step <- if (length(codes) < count) min(diff(codes), span) else 0
  if (!isTRUE(spread > step / 2)) {
    fail("constant", "`dark` lies on too few codes to show its noise or its exact mean.", remedy)
  }
  # Sheppard's correction: the fit's noise does not include the digitiser's rounding.
  noise <- if (with_noise) spread * sqrt(1 - (step / spread)^2 / 12) else NA
  c(
    offset = mean(dark), offset_se = spread / sqrt(count),
    noise = noise, noise_se = spread * (spread / noise) / sqrt(2 * count)
  )
}
