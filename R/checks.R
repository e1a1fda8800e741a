# Argument checks. Each names the argument, says what it got, and says what would do.

max_n <- 1e9
max_resamples <- 1e5
max_threads <- 256

describe <- function(value) {
  if (is.null(value)) {
    "NULL"
  } else if (is.atomic(value) && length(value) == 1 && !is.object(value)) {
    if (is.character(value)) quoted(value) else format(value)
  } else {
    sprintf("an object of class %s and length %.0f", quoted(class(value)[1]), length(value))
  }
}

fail_argument <- function(arg, wanted, value, ...) {
  fail("argument", sprintf("`%s` must be %s, not %s.", arg, wanted, describe(value)), ...)
}

check_given <- function(value, arg) {
  if (missing(value)) {
    fail("argument", sprintf("`%s` is missing, and has no default. Give it.", arg))
  }
}

is_number <- function(value) is.numeric(value) && length(value) == 1 && !is.na(value)

is_string <- function(value) is.character(value) && length(value) == 1 && !is.na(value)

is_whole <- function(value) is.numeric(value) && all(is.finite(value)) && all(value == trunc(value))

check_positive <- function(value, arg, zero = FALSE, infinite = FALSE) {
  check_given(value, arg)
  valid <- is_number(value) && value >= 0 && (zero || value > 0) && (infinite || value < Inf)
  if (!valid) {
    wanted <- if (zero) "number, zero or more" else "positive number"
    fail_argument(arg, paste(if (infinite) "a" else "a finite", wanted), value)
  }
  as.double(value)
}

check_finite <- function(value, arg) {
  if (!is_number(value) || !is.finite(value)) fail_argument(arg, "a finite number", value)
  as.double(value)
}

check_between <- function(value, arg, low = 0, high = 1) {
  if (!is_number(value) || value <= low || value >= high) {
    fail_argument(arg, sprintf("a number between %g and %g", low, high), value)
  }
  as.double(value)
}

check_count <- function(value, arg, least = 1, most = max_n, kind = "argument") {
  check_given(value, arg)
  if (length(value) != 1 || !is_whole(value) || value < least) {
    fail(kind, sprintf(
      "`%s` must be a whole number, %d or more, not %s.", arg, least, describe(value)
    ))
  }
  if (value > most) {
    fail(c("limit", kind), sprintf(
      "`%s` is %s, and at most %s is supported.", arg, format(value), with_commas(most)
    ))
  }
  if (value > .Machine$integer.max) as.double(value) else as.integer(value)
}

check_flag <- function(value, arg) {
  if (!is.logical(value) || length(value) != 1 || is.na(value)) {
    fail_argument(arg, "TRUE or FALSE", value)
  }
  value[[1]]
}

check_numbers <- function(value, arg) {
  check_given(value, arg)
  if (!is.numeric(value) && !(is.logical(value) && all(is.na(value)))) {
    fail_argument(arg, "a numeric vector", value)
  }
  as_doubles(value)
}

check_class <- function(value, arg, class) {
  check_given(value, arg)
  if (!inherits(value, class)) {
    fail_argument(arg, paste("the result of", or_list(paste0(class, "()"))), value)
  }
}

# Subsetting keeps a table's class, so a method may be given one that has lost what it needs.
need_columns <- function(table, columns) {
  for (name in setdiff(columns, names(table))) {
    fail("argument", sprintf("This needs the column %s. Give the whole table.", ticked(name)))
  }
}

# As match.arg(), without partial matching.
check_choice <- function(value, arg, choices, kind = "argument") {
  if (identical(value, choices)) {
    return(choices[1])
  }
  if (!is_string(value) || !value %in% choices) {
    fail(
      kind, sprintf("`%s` must be %s, not %s.", arg, or_list(quoted(choices)), describe(value)),
      if (is_string(value)) did_you_mean(value, choices)
    )
  }
  value
}

did_you_mean <- function(word, choices) {
  distance <- utils::adist(substr(word, 1, 100), choices, ignore.case = TRUE, useBytes = TRUE)
  if (length(choices) && min(distance) <= 1 + nchar(word, "bytes") / 4) {
    sprintf("Did you mean `%s`?", choices[which.min(distance)])
  }
}

check_no_dots <- function(...) {
  if (...length() == 0) {
    return(invisible())
  }
  known <- setdiff(names(formals(sys.function(sys.parent()))), c("object", "..."))
  name <- ...names()[1]
  if (is_string(name) && nzchar(name)) fail_unknown_argument(name, known)
  remedy <- if (length(known)) paste("Name it as", or_list(ticked(known))) else "Leave it out"
  fail("argument", "An argument has no name and no place.", paste0(remedy, "."))
}

fail_unknown_argument <- function(name, known) {
  fail(
    "argument", sprintf("There is no argument `%s`.", name),
    argument_hint(name, known) %||% did_you_mean(name, known) %||%
      if (length(known)) sprintf("Use %s.", or_list(ticked(known))) else "Leave it out."
  )
}

# For names that other packages, or other functions of ours, would take.
argument_hint <- function(name, known) {
  takes_it <- function(constructor) name %in% names(formals(constructor))
  owners <- Filter(takes_it, constructors("(est|k)_"))
  styles <- c("main", "sub", "xlab", "ylab", "xlim", "ylim", "col", "pch", "lty", "lwd", "cex")
  if (name %in% c("tail", "tails", "side", "lower", "lower.tail") && "na.rm" %in% known) {
    "The upper tail is the one that is used. For the lower one, give `-x`."
  } else if (name %in% styles) {
    "To style a plot, add to autoplot(), as in `autoplot(x) + ggplot2::labs(title = )`."
  } else if (length(owners) && "estimator" %in% known) {
    sprintf("It is a setting of a method: pass `%s(%s = )` as the method.", owners[1], name)
  }
}
