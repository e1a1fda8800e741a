# The rows of a regression as the core reads them: see src/core/regression/rows.h.

# A step of the search costs the cube of this.
most_coefficients <- 300

# Those of the fit's own data.
regression_rows <- function(fit) {
  rows <- design_rows(fit, fit$frame)
  rows$values <- fit$response$x
  c(rows, fit$response[c("weights", "censored")], list(thresholds = fit[["threshold"]]))
}

design_rows <- function(fit, frame) {
  designs <- lapply(fit$terms, block_design, frame, fit$contrasts)
  columns <- all_columns(designs)
  ranges <- fit[["ranges"]] %||%
    vapply(seq_len(ncol(columns)), function(j) range(columns[, j]), c(0, 0))
  list(
    law = fit$law, designs = designs, reading = fit$reading, ranges = ranges,
    # Where every row exceeds its threshold, the rate has nothing to follow.
    covariates = if (fit$all_above) columns[, 1, drop = FALSE] else rescaled(columns, ranges)
  )
}

block_design <- function(terms, frame, contrasts) {
  variables <- vapply(as.list(attr(terms, "variables"))[-1], frame_name, "")
  columns <- evaluated(
    stats::model.matrix(terms, frame, contrasts[names(contrasts) %in% variables]), "formula"
  )
  dimnames(columns) <- list(NULL, colnames(columns))
  storage.mode(columns) <- "double"
  offset <- Reduce(`+`, frame[variables[attr(terms, "offset")]])
  if (!is.finite(sum(columns, offset))) {
    wrong <- c(
      colnames(columns)[colSums(!is.finite(columns)) > 0], if (!all(is.finite(offset))) "offset"
    )
    if (length(wrong)) {
      fail_data(
        sprintf("`%s` is not finite in every row.", wrong[1]),
        "Leave those rows out, or change the term."
      )
    }
  }
  list(columns = columns, offset = if (!is.null(offset)) as.double(offset))
}

# As model.frame() names a variable.
frame_name <- function(code) paste(deparse(code, 500L, !is.symbol(code)), collapse = " ")

# A constant, and then each other column and offset once.
all_columns <- function(designs) {
  columns <- matrix(1, nrow(designs[[1]]$columns), 1, dimnames = list(NULL, "(Intercept)"))
  for (design in designs) {
    new <- !colnames(design$columns) %in% colnames(columns)
    if (any(new) || !is.null(design$offset)) {
      columns <- cbind(columns, design$columns[, new, drop = FALSE], offset = design$offset)
    }
  }
  columns
}

# Each column that varies runs from -1 to 1 over its `ranges`. The threshold's
# two halves are nearly alike, so they need every digit.
rescaled <- function(columns, ranges) {
  half <- ranges[2, ] / 2 - ranges[1, ] / 2
  for (j in which(half > 0)) columns[, j] <- (columns[, j] - ranges[1, j]) / half[j] - 1
  columns
}

some_rows <- function(rows, which) {
  rows$designs <- lapply(rows$designs, lapply, take_rows, which)
  columns <- c("covariates", "values", "weights", "censored", "thresholds")
  replace(rows, columns, lapply(columns, function(name) take_rows(rows[[name]], which)))
}

is_censored <- function(rows) rows$values > rows$reading$limit | (rows$censored %||% FALSE)

# How the response was recorded: the `limit` above which it is trimmed; its grid's `step` and
# `origin`; whether the likelihood reads `ranges`; and the number of values `above` any atom, which
# is the `floor` of a threshold.
response_reading <- function(fit, sample) {
  values <- fit$response$x
  if (of_maxima(fit)) {
    refuse_first(values == -Inf, values, "response", "a maximum", "Leave that row out.")
  }
  chosen <- fit$selector %in% c("auto", "fixed")
  lowest <- min(fit[["threshold"]], Inf)
  if (fit$law == "pareto" && lowest <= 0) {
    fail("k", "A power law needs a positive `threshold`. Raise it, or use \"gpd\".")
  }
  last <- if (lowest < Inf) core_count_above(sample$handle, lowest) else sample$ranked
  at_rank <- function(rank) sorted_values(sample, rank, rank)
  last <- min(sample$ranked, max(last, fit$trim + 2))
  reading <- core(core_reading(sample$handle, fit$trim, last, chosen))
  reading$limit <- if (fit$trim > 0) at_rank(fit$trim + 1) else Inf
  reading$floor <- if (chosen && reading$above < last) at_rank(reading$above + 1) else -Inf
  reading
}

# The number of exceedances, if they determine every coefficient.
check_determined <- function(fit, rows) {
  above <- core_exceeds(rows)
  seen <- which(above & !is_censored(rows))
  size <- count_coefficients(rows)
  noun <- if (of_maxima(fit)) "uncensored value" else "uncensored exceedance"
  remedy <- if (fit$selector %in% c("maxima", "auto")) "Collect more data" else lowering_remedy(fit)
  if (length(seen) < size + 2) {
    fail(
      "too_short",
      sprintf("The fit has %s for %s.", counted(length(seen), noun), counted(size, "coefficient")),
      paste0(remedy, ", or use fewer terms.")
    )
  }
  for (design in rows$designs) {
    lost <- dependent_columns(design$columns[seen, , drop = FALSE])
    if (length(lost)) {
      check_not_collinear(design)
      fail(
        "too_short", describe_empty(fit$frame, seen, lost, noun),
        paste0(remedy, ", merge levels, or leave the term out.")
      )
    }
  }
  sum(above)
}

lowering_remedy <- function(fit) {
  switch(fit$selector,
    threshold = "Lower `threshold` or let it be automatic",
    "Give a larger `k`"
  )
}

count_coefficients <- function(rows) {
  size <- sum(vapply(rows$designs, function(design) ncol(design$columns), 0))
  if (size == 0) fail("argument", "The formulas have no coefficient to fit. Give them a term.")
  if (size > most_coefficients) {
    fail(
      "limit",
      sprintf(
        "The formulas have %d coefficients, and at most %d are supported.", size, most_coefficients
      ),
      "Make a factor of many levels a number or a spline, or fit each level with tail_batch()."
    )
  }
  size
}

dependent_columns <- function(columns) colnames(columns)[core(core_independent(columns)) == 0]

check_not_collinear <- function(design) {
  lost <- dependent_columns(design$columns)
  if (length(lost)) {
    fail_data(
      sprintf("The terms are collinear: %s", short_list(ticked(lost), "and")),
      if (length(lost) == 1) "is" else "are",
      "constant, or fixed by the terms before. Leave one of them out of the formula."
    )
  }
}

describe_empty <- function(frame, seen, lost, noun) {
  for (name in names(frame)) {
    column <- frame[[name]]
    empty <- if (is.factor(column) || is.logical(column)) setdiff(column, column[seen])
    if (length(empty)) {
      return(
        sprintf("There is no %s where `%s` is %s.", noun, name, short_list(quoted(paste(empty))))
      )
    }
  }
  sprintf("The %ss do not determine %s.", noun, short_list(ticked(lost)))
}

# The rows for a user's `newdata`.
new_rows <- function(fit, newdata) {
  newdata <- check_newdata(newdata, names(fit$variables))
  rows <- rows_at(fit, newdata)
  if (fit$selector == "threshold") rows$thresholds <- given_thresholds(fit, newdata)
  caution_outside(all_columns(rows$designs), fit$ranges)
  rows
}

# Any given threshold is left to the caller.
rows_at <- function(fit, newdata) {
  for (name in intersect(names(fit$levels), names(newdata))) {
    for (level in setdiff(paste(newdata[[name]]), fit$levels[[name]])) {
      fail_data(
        sprintf("`newdata` has %s for `%s`, which the fit has not seen.", quoted(level), name),
        sprintf("Use %s.", short_list(quoted(fit$levels[[name]])))
      )
    }
    newdata[[name]] <- paste(newdata[[name]])
  }
  terms <- attr(fit$frame, "terms")
  frame <- evaluated(
    stats::model.frame(terms, newdata, na.action = NULL, xlev = fit$levels), "newdata"
  )
  evaluated(stats::.checkMFClasses(attr(terms, "dataClasses"), frame), "newdata")
  if (nrow(frame) != nrow(newdata)) {
    fail_data(
      "The formula does not read `newdata`.",
      "Name its variables alone, as in `y ~ x`, and give `data`."
    )
  }
  rows <- design_rows(fit, frame)
  if (!is.null(fit[["curve"]])) rows$thresholds <- curve_thresholds(fit, rows)
  rows
}

check_newdata <- function(newdata, needed) {
  if (is.list(newdata) && !is.data.frame(newdata)) {
    newdata <- evaluated(as.data.frame(newdata), "newdata")
  }
  if (!is.data.frame(newdata) || nrow(newdata) == 0) {
    fail_argument("newdata", "a data frame with a row or more", newdata)
  }
  for (name in needed) {
    if (!name %in% names(newdata)) fail("column", sprintf("`newdata` needs the column `%s`.", name))
    check_complete(is.na(newdata[[name]]), paste0("newdata$", name), "Leave that row out.")
  }
  as.data.frame(newdata)
}

given_thresholds <- function(fit, newdata) {
  code <- fit[["threshold_code"]]
  if (is.null(code)) {
    return(rep(fit$threshold[1], nrow(newdata)))
  }
  found <- newdata[["threshold"]] %||% if (any(all.vars(code) %in% names(newdata))) {
    tryCatch(rlang::eval_tidy(code, newdata), error = function(error) NULL)
  }
  if (length(found) != nrow(newdata) || !is.numeric(found) || !all(is.finite(found))) {
    fail(
      "column",
      sprintf("The threshold was `%s`, which `newdata` does not give.", rlang::as_label(code)),
      "Add it as the column `threshold`."
    )
  }
  as.double(found)
}

# A term is far outside the data if it passes their range by this share of it.
far_outside <- 0.5

caution_outside <- function(covariates, ranges) {
  margin <- far_outside * (ranges[2, ] - ranges[1, ])
  outside <- t(covariates) < ranges[1, ] - margin | t(covariates) > ranges[2, ] + margin
  if (any(outside)) {
    caution(
      sprintf(
        "In %s of `newdata`, %s lies far outside the data.",
        counted(sum(colSums(outside) > 0), "row"),
        short_list(ticked(colnames(covariates)[rowSums(outside) > 0]))
      ),
      "The answer there assumes that the fitted form goes on, which its interval cannot allow for."
    )
  }
}
