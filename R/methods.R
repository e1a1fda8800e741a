# What estimators and selectors share: their form, and finding one by name.

# The core takes numbers alone, so a setting of NULL travels as NA.
new_method <- function(class, name, label, settings = list(), ...) {
  method <- list(name = name, label = label, settings = settings, ...)
  class(method) <- c(class, "tail_method")
  method
}

optional <- function(value, check, ...) if (is.null(value)) NA_real_ else check(value, ...)

constructors <- function(prefix) {
  sort(grep(paste0("^", prefix), getNamespaceExports(environment(constructors)), value = TRUE))
}

# A method is given as in glm(family = ): by name, as its constructor, or as a call of that.
as_method <- function(value, arg, prefix, class) {
  if (inherits(value, class)) {
    return(value)
  }
  namespace <- environment(as_method)
  if (is_string(value) && value != "custom") {
    constructor <- namespace[[paste0(prefix, substr(value, 1, 100))]]
    if (!is.null(constructor)) {
      return(constructor())
    }
  }
  if (is.function(value) && identical(environment(value), namespace)) {
    method <- tryCatch(value(), error = function(error) NULL)
    if (inherits(method, class)) {
      return(method)
    }
  }
  known <- setdiff(sub(prefix, "", constructors(prefix)), "custom")
  if (is_string(value)) check_choice(value, arg, known, "method")
  fail(
    "method", sprintf("`%s` cannot be %s.", arg, describe(value)),
    sprintf("Use %s, or a constructor such as `%s%s()`.", or_list(quoted(known)), prefix, known[1]),
    if (is.function(value)) sprintf("Wrap your own function in `%scustom()`.", prefix)
  )
}

as_estimator <- function(value) as_method(value, "estimator", "est_", "tail_estimator")

# A user's estimator has its name for a label.
estimator_label <- function(name) {
  if (paste0("est_", name) %in% setdiff(constructors("est_"), "est_custom")) {
    as_estimator(name)$label
  } else {
    name
  }
}

as_selector <- function(value) as_method(value, "k", "k_", "tail_selector")

custom_method <- function(class, fun, name, bind) {
  check_given(fun, "fun")
  if (!is.function(fun)) fail_argument("fun", "a function", fun)
  if (!is_string(name)) fail_argument("name", "a string", name)
  new_method(class, name, name, fun = fun, bind = bind)
}

# A user's method as the core calls it: with the sorted values first. NULL for one of ours.
bind_method <- function(method) {
  if (is.null(method$fun)) {
    return(NULL)
  }
  function(x, ...) {
    guarded <- function(...) {
      tryCatch(method$fun(x, ...), error = function(error) {
        fail(
          "method", sprintf("Your method %s failed:", quoted(method$name)), conditionMessage(error)
        )
      })
    }
    method$bind(guarded)(...)
  }
}

#' @export
print.tail_method <- function(x, ...) {
  given <- Filter(Negate(is.na), x$settings)
  text <- vapply(given, function(value) if (is_string(value)) value else sprintf("%g", value), "")
  role <- if (inherits(x, "tail_estimator")) "Estimator" else "Selector"
  writeLines(c(sprintf("%s: %s", role, x$label), sprintf("  %s = %s", names(given), text)))
  invisible(x)
}
