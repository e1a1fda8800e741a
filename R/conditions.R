#' Errors and warnings
#'
#' Every error inherits from `roguetail_error`, every warning from `roguetail_warning`, and every
#' message from `roguetail_message`. An error also has a class that names its cause:
#'
#' | class | cause |
#' |---|---|
#' | `roguetail_error_argument` | An argument is misspelt, or has the wrong type or range. |
#' | `roguetail_error_method` | A method is unknown, cannot take this kind of data, or failed. |
#' | `roguetail_error_data` | The data are not one column of numbers, or are not as described. |
#' | `roguetail_error_missing` | The data hold `NA` or `NaN`. |
#' | `roguetail_error_too_short` | There are too few positive, finite values. |
#' | `roguetail_error_constant` | The positive values are all equal. |
#' | `roguetail_error_k` | `k`, `threshold` or `trim` is impossible for these data. |
#' | `roguetail_error_saturated` | Saturation leaves no usable range. |
#' | `roguetail_error_scale` | `gamma_mle` needs to be told the unit of the data. |
#' | `roguetail_error_estimate` | The estimator has no value on these data. |
#' | `roguetail_error_file` | A file cannot be read safely, or written. |
#' | `roguetail_error_column` | A file's column is unknown, or has to be chosen. |
#' | `roguetail_error_worker` | A worker of the [future::plan()] died, or cannot do the work. |
#' | `roguetail_error_limit` | A size is past what is supported, or memory ran out. |
#'
#' @name tail_conditions
#' @examples
#' tryCatch(tail_fit(c(1, NA, 3)), roguetail_error_missing = conditionMessage)
NULL

# The message is `...` pasted with spaces: first the cause, then the remedy.
fail <- function(kind, ...) {
  classes <- c(paste0("roguetail_error_", kind), "roguetail_error")
  stop(errorCondition(paste(c(...), collapse = " "), class = classes, call = user_call()))
}

# Changes the message of any of our errors by the function `reword`, and keeps its classes.
reworded <- function(expr, reword) {
  tryCatch(expr, roguetail_error = function(error) {
    error$message <- reword(conditionMessage(error))
    stop(error)
  })
}

caution <- function(...) {
  message <- paste(c(...), collapse = " ")
  warning(warningCondition(message, class = "roguetail_warning", call = user_call()))
}

inform <- function(...) {
  note <- simpleMessage(paste0(paste(c(...), collapse = " "), "\n"))
  message(structure(note, class = c("roguetail_message", class(note))))
}

# The innermost call of an export or of a method for another package's generic, which is the one
# that the user wrote.
user_call <- function() {
  namespace <- environment(user_call)
  exports <- mget(getNamespaceExports(namespace), namespace, inherits = TRUE)
  for (frame in rev(seq_len(sys.nframe()))) {
    fun <- sys.function(frame)
    if (!identical(environment(fun), namespace)) next
    generic <- get0(".Generic", sys.frame(frame), inherits = FALSE)
    is_method <- !is.null(generic) && !exists(generic, namespace, inherits = FALSE)
    if (is_method || any(vapply(exports, identical, TRUE, fun))) {
      return(sys.call(frame))
    }
  }
  NULL
}

# Runs a call into the core, and gives its exceptions our classes.
core <- function(expr) {
  withCallingHandlers(expr, `C++Error` = function(error) {
    failure <- core_failure(class(error)[1], conditionMessage(error))
    fail(failure$kind, failure$message)
  })
}

# The `kind` and the `message` for an exception. libc++ puts its `type` in `std::__1`, and some
# systems leave that mangled.
core_failure <- function(type, text) {
  failure <- function(kind, ...) list(kind = kind, message = paste(...))
  if (grepl("roguetail(::|5)Error", type)) {
    failure(strsplit(sub("[|].*", "", text), " ")[[1]], sub("^[^|]*[|]", "", text))
  } else if (grepl("bad_alloc|bad_array_new_length|length_error", type)) {
    failure("limit", "Memory ran out. Use fewer values or fewer `threads`.")
  } else if (grepl("system_error", type)) {
    failure("limit", "A thread could not be started. Use fewer `threads`.")
  } else {
    failure("estimate", "The computation failed:", text, "Please report this, with the data.")
  }
}

need_package <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    fail("argument", sprintf(
      "%s needs the %s package. Run install.packages(\"%s\").", purpose, package, package
    ))
  }
}

# R's own error has no class, so it is known by its text, in the session's language.
check_memory <- function(error) {
  texts <- gettext(domain = "R", c(
    "cannot allocate vector of size %0.1f Gb", "vector memory exhausted (limit reached?)",
    "vector memory limit of %0.1f %s reached, see mem.maxVSize()", "std::bad_alloc"
  ))
  if (any(startsWith(conditionMessage(error), sub("(.)%.*", "\\1", texts)))) {
    fail("limit", "Memory ran out. Free some, or split the file and give tail_pool() the parts.")
  }
}

# Turns the warnings and errors of another package's work on a file into ours.
file_step <- function(expr, trouble) {
  result <- tryCatch(list(expr), warning = identity, error = identity)
  if (inherits(result, "condition")) {
    check_memory(result)
    fail("file", trouble, sprintf("(%s)", as_utf8(trimws(conditionMessage(result)))))
  }
  result[[1]]
}
