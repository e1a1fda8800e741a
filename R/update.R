#' Fit again with other arguments
#'
#' Repeats the call that made a fit, with some arguments changed. A fit does not keep its data, so
#' they are looked up again, from where you call `update()`. `getCall()` gives that call.
#'
#' @param object,x A `tail_fit` or an `scg_fit`.
#' @param ... Named arguments of [tail_fit()] or [scg_fit()]. `NULL` restores a default. In a
#'   `tail_fit`, `k` and `threshold` take each other's place.
#' @param evaluate `TRUE` or `FALSE`: make the new fit? Otherwise its call is returned.
#' @return A fit of the same class, or a call.
#' @examples
#' set.seed(1)
#' x <- rt(2000, df = 3)
#' fit <- tail_fit(x, k = 100)
#' coef(update(fit, estimator = "gpd"))
#' update(fit, threshold = 2, evaluate = FALSE)
#' @export
update.tail_fit <- function(object, ..., evaluate = TRUE) {
  name <- class(object)[inherits(object, c("tail_fit", "scg_fit"), which = TRUE)]
  changes <- match.call(expand.dots = FALSE)$...
  check_argument_names(changes[rlang::names2(changes) != "x"], get(name))
  call <- as.list(getCall(object) %||% fail(
    "method", "This fit does not keep its call, because an earlier version made it.",
    sprintf("Call %s() again.", name)
  ))
  pair <- c("k", "threshold")
  if (name == "tail_fit" && any(names(changes) %in% pair)) call[pair] <- NULL
  call[names(changes)] <- changes
  call <- as.call(Filter(Negate(is.null), call))
  for (arg in names(Filter(function(value) identical(value, not_kept), as.list(call)))) {
    fail("argument", sprintf("The fit does not keep the values of `%s`. Give it again.", arg))
  }
  if (check_flag(evaluate, "evaluate")) eval(call, parent.frame()) else call
}

#' @rdname update.tail_fit
#' @export
update.scg_fit <- update.tail_fit

#' @rdname update.tail_fit
#' @export
getCall.tail_fit <- function(x, ...) { # nolint: object_name_linter.
  attr(x[["origin"]], "srcref")[[1]]
}

#' @export
getCall.scg_fit <- getCall.tail_fit # nolint: object_name_linter.

not_kept <- quote(`<not kept>`)

# do.call() puts values and functions in a call, and a fit must stay small.
with_call <- function(fit, call, name) {
  if (!identical(call[[1]], as.name(name))) call[[1]] <- call("::", quote(roguetail), as.name(name))
  for (i in seq_along(call)[-1]) if (holds_data(call[[i]])) call[[i]] <- not_kept
  # Fits of the same readings are identical(), whatever those were called, and programs rely on it.
  # A function's source is the one place that comparisons pass over.
  fit$origin <- `attr<-`(as.function(list(NULL), baseenv()), "srcref", list(call))
  fit
}

holds_data <- function(value) {
  if (is.call(value) || is.list(value)) {
    length(value) > 100 || any(vapply(as.list(value), holds_data, NA))
  } else {
    is.atomic(value) && length(value) > 100
  }
}
