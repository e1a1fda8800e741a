# What a tail_data must satisfy. It is checked again whenever it is used, because a list can be
# edited, and the core trusts it.

max_count <- 2^53

fail_data <- function(...) fail(c("data", "argument"), ...)

# The core reads the fields in this order.
new_tail_data <- function(fields) {
  check_pairings(names(Filter(Negate(is.null), fields)))
  optional_field <- function(name, check, ...) {
    if (!is.null(fields[[name]])) check(fields[[name]], ...)
  }
  x <- optional_field("x", as_observations)
  breaks <- optional_field("breaks", check_breaks)
  size <- if (is.null(breaks)) length(x) else length(breaks) - 1
  data <- list(
    x = x,
    counts = optional_field("counts", check_counts, size, if (is.null(x)) "bin" else "value"),
    breaks = breaks,
    resolution = optional_field("resolution", check_positive, "resolution"),
    weights = optional_field("weights", check_weights, size),
    censored = optional_field("censored", check_censored, x),
    upper = optional_field("upper", check_upper)
  )
  if (!is.null(fields[["highest"]]) || !is.null(fields[["pool"]])) data <- with_pool(data, fields)
  if (!is.null(data$upper)) check_below_upper(data)
  data$time <- optional_field("time", check_time, size)
  data$record <- optional_field("record", check_record, data[["time"]])
  class(data) <- "tail_data"
  data
}

with_pool <- function(data, fields) {
  pool <- fields[["pool"]]
  if (!is.null(data$weights) || !is.null(data$censored)) {
    fail_data("A pool has no single observations to weight or to flag. Give those to tail_data().")
  }
  if (is.list(pool) && isTRUE(pool$format > pool_format)) {
    fail_data("This pool was made by a later roguetail. Update the package.")
  }
  if (is.null(data$counts) || !is_whole_pool(pool) || !are_rows(data$x, fields[["highest"]])) {
    fail_data("This pool is damaged. Make it again with tail_pool().")
  }
  c(data, list(highest = fields[["highest"]], pool = pool))
}

is_whole_pool <- function(pool) {
  order <- if (is.list(pool)) pool[["order"]]
  # The clusters' factors grow in number with the pool.
  shape <- function(order) replace(lengths(order), names(order) %in% c("estimate", "share"), 0)
  is.null(pool) || is.list(order) && is.data.frame(pool[["samples"]]) && isTRUE(all(
    identical(shape(order), shape(core_pooled_order(double(length(total_names))))),
    vapply(order, is.double, NA)
  ) && all(order$order %in% 0:3, order$extremal > 0, order$extremal <= 1))
}

# Whether each row lies below the last, and is one value or a finite range.
are_rows <- function(x, highest) {
  is.null(highest) || is.double(highest) && length(highest) == length(x) &&
    isTRUE(all(highest == x | is.finite(highest - x) & highest > x, highest[-1] <= x[-length(x)]))
}

check_pairings <- function(given) {
  if (all(c("time", "counts") %in% given)) {
    fail_data("`time` cannot go with `counts`. Give each observation by itself, with its time.")
  }
  if (!"breaks" %in% given) {
    if (!"x" %in% given) fail_data("The data have neither `x` nor `breaks`. Give one of them.")
    return(invisible())
  }
  if ("x" %in% given) {
    fail_data("Give `x` or `breaks`, not both. To bin observations, use `hist(x, breaks)`.")
  }
  if (!"counts" %in% given) fail_data("`breaks` needs `counts`: the observations in each bin.")
  for (name in intersect(given, c("resolution", "weights", "censored"))) {
    fail_data(sprintf("`%s` goes with `x`, not with bins. Give the observations themselves.", name))
  }
}

check_length <- function(value, arg, size, noun = "value") {
  if (length(value) != size) {
    fail_data(sprintf(
      "`%s` has %s for %s. Give one for each.",
      arg, counted(length(value), "element"), counted(size, noun)
    ))
  }
}

check_complete <- function(absent, arg, remedy) {
  if (any(absent)) {
    fail(
      c("missing", "data", "argument"),
      sprintf("`%s` is NA at position %.0f.", arg, which.max(absent)), remedy
    )
  }
}

# A numeric column with no NA, as bare doubles.
check_column_of <- function(value, arg) {
  if (!is.numeric(value)) fail_data(sprintf("`%s` must be numeric, not %s.", arg, describe(value)))
  value <- as.vector(as_doubles(value))
  if (anyNA(value)) check_complete(is.na(value), arg, "Fill it in, or leave that observation out.")
  value
}

refuse_first <- function(wrong, value, arg, wanted, ...) {
  if (any(wrong)) {
    place <- which.max(wrong)
    fail_data(sprintf(
      "`%s` must be %s, but element %.0f is %s.", arg, wanted, place, format(value[place])
    ), ...)
  }
}

check_counts <- function(counts, size, noun) {
  counts <- check_column_of(counts, "counts")
  check_length(counts, "counts", size, noun)
  refuse_first(counts < 0 | counts == Inf, counts, "counts", "finite, and 0 or more")
  refuse_first(
    counts != trunc(counts), counts, "counts", "whole numbers",
    "Give a number of observations, not a share or a density. For sampling weights, use `weights`."
  )
  check_total(counts)
}

check_total <- function(counts) {
  # In two parts, because a sum just past the limit would round down to it.
  if (sum(counts[-which.max(counts)]) > max_count - max(counts, 0)) {
    fail("limit", "`counts` add up to more than 2^53, the most that can be counted. Split them.")
  }
  counts
}

check_breaks <- function(breaks) {
  breaks <- check_column_of(breaks, "breaks")
  if (length(breaks) < 2) fail_data("`breaks` must have 2 or more edges: one more than `counts`.")
  refuse_first(
    c(FALSE, breaks[-1] <= breaks[-length(breaks)]), breaks, "breaks", "increasing",
    "Sort them and their counts, and merge any bin that has no width."
  )
  breaks
}

check_weights <- function(weights, size) {
  weights <- check_column_of(weights, "weights")
  check_length(weights, "weights", size)
  if (size == 0) {
    return(NULL)
  }
  # The two ends spare a long vector the search for an element that is wrong.
  least <- min(weights)
  most <- max(weights)
  if (least < 0 || most == Inf) {
    refuse_first(weights < 0 | weights == Inf, weights, "weights", "finite, and 0 or more")
  }
  if (most == 0) fail_data("`weights` are all 0. Give some positive ones.")
  if (least / most < least_weight) {
    refuse_first(
      weights > 0 & weights / most < least_weight, weights, "weights",
      "within a factor of 1e100 of each other", "Make the negligible ones 0."
    )
  }
  if (least < most) weights
}

# As a share of the largest. The square of a smaller one's reciprocal could overflow in a sum.
least_weight <- 1e-100

check_censored <- function(censored, x) {
  if (!is.logical(censored)) {
    fail_data(
      sprintf("`censored` must be TRUE or FALSE, not %s.", describe(censored)),
      "For a status that is 1 where the value was seen, use `status == 0`."
    )
  }
  check_length(censored, "censored", length(x))
  if (anyNA(censored)) {
    check_complete(is.na(censored) & !is.na(x), "censored", "Say which, or leave that value out.")
  }
  if (any(censored, na.rm = TRUE)) as.vector(censored)
}

check_upper <- function(upper) {
  upper <- check_positive(upper, "upper", infinite = TRUE)
  if (upper < Inf) upper
}

check_below_upper <- function(data) {
  if (!is.null(data$censored)) {
    fail_data(
      "`censored` and `upper` cannot go together: a censored value may lie above the limit.",
      "If observations at the limit were kept, flag them as censored, and leave `upper` out."
    )
  }
  top <- data[["highest"]] %||% data$x
  above <- if (is.null(top)) utils::head(data$breaks, -1) >= data$upper else top > data$upper
  count <- sum((data$counts %||% rep(1, length(above)))[which(above)])
  if (count > 0) {
    fail_data(
      sprintf("`upper` is %g, but `x` has %s above it.", data$upper, counted(count, "observation")),
      "It is the limit above which nothing was recorded. For clipped readings, use `saturation`."
    )
  }
}
