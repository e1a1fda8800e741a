# The fits that a batch keeps for its answers. Its attribute `fits` has them as `packed` bytes, and
# the `keys` of their rows, which are made of some `columns`.

# What a fit's Distribution needs of it, as bytes, which take a third of the room of its lists.
packed_fit <- function(fit) {
  only <- function(part, fields) unclass(part)[intersect(fields, names(part))]
  kind <- class(fit)
  fit <- unclass(fit)
  fit[c("body", "largest", "saturation", if (!fit$usage$on_cells) "cells")] <- NULL
  if (fit$usage$on_cells) fit$cells <- only(fit$cells, setdiff(names(fit$cells), c("hill", "se")))
  fit$sketch <- only(fit$sketch, c("rank", "x"))
  fit$diagnostics <- only(fit$diagnostics, "verdict")
  if (!is.null(fit[["methods"]])) {
    fit$methods$estimator <- only(fit$methods$estimator, c("name", "settings"))
    fit$methods$selector <- NULL
  }
  if (!is.null(fit[["selection"]])) {
    fit$selection$curve <- only(fit$selection$curve, c("k", "inflation"))
  }
  serialize(`class<-`(fit, kind), NULL)
}

# A row finds its fit by its numbers, so that other packages may move or rename it.
row_keys <- function(table, columns) {
  numbers <- lapply(unname(unclass(table)[columns]), function(x) sprintf("%a", as.double(x)))
  make.unique(do.call(paste, numbers))
}

with_fits <- function(table, packed, columns) {
  whole <- length(columns) > 0 && all(columns %in% names(table))
  attr(table, "fits") <- if (whole) { # nolint: object_name_linter.
    list(columns = columns, keys = row_keys(table, columns), packed = unname(packed))
  }
  table
}

# One for each row, which is NULL if it is not kept.
packed_fits <- function(table) {
  kept <- attr(table, "fits")
  if (is.null(kept) || !all(kept$columns %in% names(table))) {
    return(vector("list", NROW(table)))
  }
  kept$packed[match(row_keys(table, kept$columns), kept$keys)]
}

#' @export
`[.tail_batch` <- function(x, ...) {
  part <- NextMethod()
  kept <- attr(part, "fits")
  if (is.null(kept)) part else with_fits(part, packed_fits(part), kept$columns)
}

#' @export
rbind.tail_batch <- function(...) {
  parts <- Filter(is.list, list(...))
  packed <- unlist(lapply(parts, packed_fits), recursive = FALSE)
  bound <- rbind.data.frame(...)
  with_fits(bound, packed, if (length(packed) == nrow(bound)) attr(bound, "fits")$columns)
}
