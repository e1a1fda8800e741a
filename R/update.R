#' Fit again with other arguments
#'
#' Repeats the call that made a fit, with some arguments changed. A fit does not keep its data, so
#' they are looked up again, from where you call `update()`. `getCall()` gives that call.
#'
#' A fit that was made inside a function may name variables that only existed there. Then `update()`
#' says so, and you can give them again, as in `update(fit, x = observations)`.
#'
#' @param object,x A `tail_fit` or an `scg_fit`.
#' @param ... Named arguments of [tail_fit()] or [scg_fit()]. `NULL` restores a default. In a
#'   `tail_fit`, `k` and `threshold` take each other's place.
#' @param evaluate `TRUE` or `FALSE`: make the new fit? Otherwise its call is returned.
#' @aliases update.scg_fit
#' @return A fit of the same class, or a call.
#' @examples
#' set.seed(1)
#' x <- rt(2000, df = 3)
#' fit <- tail_fit(x, k = 100)
#' coef(update(fit, estimator = "gpd"))
#' update(fit, threshold = 2, evaluate = FALSE)
#' @export
update.tail_fit <- function(object, ..., evaluate = TRUE) {
  object <- current_fit(object)
  name <- class(object)[inherits(object, c("tail_fit", "scg_fit"), which = TRUE)]
  changes <- match.call(expand.dots = FALSE)$...
  check_argument_names(changes[rlang::names2(changes) != "x"], get(name))
  call <- object[["call"]] %||% fail(
    "method", "This fit does not keep its call, because an earlier version made it.",
    sprintf("Call %s() again.", name)
  )
  call <- changed_call(call, changes, if (name == "tail_fit") c("k", "threshold"))
  if (!check_flag(evaluate, "evaluate")) {
    return(call)
  }
  if ("x" %in% names(changes)) eval(call, parent.frame()) else refit(object, call, parent.frame())
}

# A change to one of the `alternatives` takes the place of them all.
changed_call <- function(call, changes, alternatives = NULL) {
  call <- as.list(call)
  if (any(names(changes) %in% alternatives)) call[alternatives] <- NULL
  call[names(changes)] <- changes
  call <- as.call(Filter(Negate(is.null), call))
  for (arg in names(Filter(function(value) identical(value, not_kept), as.list(call)))) {
    fail("argument", sprintf("The fit does not keep the values of `%s`. Give it again.", arg))
  }
  call
}

scope_remedy <- "If the fit was made inside a function, give its data and any such argument again."

# A fit that was made inside a function names that function's variables. Here they may be missing,
# or stand for something else.
repeated_call <- function(call, frame) {
  withCallingHandlers(eval(call, frame), error = function(error) {
    if (inherits(error, "roguetail_error_data") || !inherits(error, "roguetail_error")) {
      cause <- sprintf("`%s` cannot be repeated from here (%s).", deparse1(call), error$message)
      fail("argument", cause, scope_remedy)
    }
  })
}

refit <- function(old, call, frame) {
  new <- repeated_call(call, frame)
  outline <- function(fit) c(fit$n, fit$sketch$x[1])
  # Other blocks give other maxima of the same data.
  comparable <- identical(old$blocks$block, new$blocks$block)
  if (comparable && !isTRUE(all.equal(outline(old), outline(new)))) {
    caution(sprintf("`%s` is no longer the data that were fitted.", deparse1(call$x)), scope_remedy)
  }
  new
}

#' @rdname update.tail_fit
#' @export
getCall.tail_fit <- function(x, ...) current_fit(x)[["call"]] # nolint: object_name_linter.

# Fits of the same data are equal, whatever those were called.
#' @method all.equal tail_fit
#' @export
all.equal.tail_fit <- function(target, current, ...) {
  if (is.list(current)) current <- without_call(current)$object
  target <- without_call(target)$object
  NextMethod()
}

#' @rawNamespace S3method(waldo::compare_proxy, tail_fit, without_call)
without_call <- function(x, path = "x") list(object = replace(x, "call", NULL), path = path)

not_kept <- quote(`<not kept>`)

# `frame` is that of the call. do.call() puts values in a call, and a fit must stay small.
with_call <- function(fit, call, name, frame) {
  if (!identical(call[[1]], as.name(name))) call[[1]] <- call("::", quote(roguetail), as.name(name))
  for (arg in names(call)[-1]) {
    if (is_dot(call[[arg]])) {
      # `..1` means nothing outside its wrapper. The value serves, or for data, what they were
      # called.
      value <- frame[[arg]]
      if (holds_data(value)) value <- do.call(substitute, list(as.name(arg), frame))
      call[arg] <- list(if (is_dot(value)) not_kept else value)
    }
    if (holds_data(call[[arg]])) call[[arg]] <- not_kept
  }
  fit$call <- call
  fit
}

is_dot <- function(code) is.symbol(code) && startsWith(as.character(code), "..")

# Settings are shorter than this.
most_kept <- 100

holds_data <- function(value) {
  if (is.call(value) || is.list(value)) {
    length(value) > most_kept || any(vapply(as.list(value), holds_data, NA))
  } else {
    is.atomic(value) && length(value) > most_kept
  }
}
