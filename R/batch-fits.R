# The fits that a batch keeps for its answers. Its attribute `fits` has them as `packed` bytes, and
# the `keys` of their rows, which are made of some `columns`.

# Bytes take a third of the room of a fit's lists. The core packs a tail_fit, which leaves out its
# `record` of times and its checks.
with_record <- function(packed, series) {
  if (is.null(series[["kept"]])) packed else structure(packed, record = series$kept)
}

packed_model <- function(fit) {
  fit[c("saturation", "diagnostics", if (!fit$usage$on_cells) "cells")] <- NULL
  fit$sketch <- unclass(fit$sketch)[c("rank", "x")]
  serialize(fit, NULL)
}

# All that its Distribution needs. `ok` is whether it passed its checks.
unpacked_fit <- function(packed, ok) {
  fit <- unserialize(packed)
  fit$diagnostics <- list(verdict = if (ok) "passed" else "failed")
  if (is.object(fit)) {
    return(fit)
  }
  fit$record <- attr(packed, "record")
  structure(fit, class = "tail_fit")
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
