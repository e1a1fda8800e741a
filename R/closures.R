# What a user's function depends on. Workers must be sent it, and a checkpoint must change with it.

# The names that `code` looks up outside itself, given those that are `bound`. The name of one that
# can only be a function, such as the string in do.call("f"), is itself named "call".
free_names <- function(code, bound = character()) {
  if (is.symbol(code)) {
    return(setdiff(sub("^[.][.][0-9]+$", "...", as.character(code)), c(bound, "")))
  }
  if (!is.call(code)) {
    return(if (is_string(code)) c(call = code))
  }
  parts <- as.list(code)[-1]
  of_all <- function(parts, bound) unlist(lapply(unname(parts), free_names, bound))
  verb <- if (is.symbol(code[[1]])) as.character(code[[1]]) else ""
  c(if (nzchar(verb)) c(call = verb) else free_names(code[[1]], bound), switch(verb,
    "function" = of_all(c(as.list(parts[[1]]), parts[2]), c(bound, names(parts[[1]]))),
    "for" = c(free_names(parts[[2]], bound), free_names(parts[[3]], c(bound, format(parts[[1]])))),
    "{" = unlist(Map(free_names, parts, bound_in_turn(parts, bound))),
    "<-" = ,
    "=" = of_all(c(replacing(parts[[1]]), parts[-1]), bound),
    "$" = ,
    "@" = of_all(parts[1], bound),
    "::" = ,
    ":::" = NULL,
    "...length" = ,
    "...elt" = free_names(quote(...), bound),
    of_all(parts, bound)
  ))
}

# `f(x) <- value` uses x, and calls `f<-`.
replacing <- function(target) if (is.call(target)) list(target, paste0(format(target[[1]]), "<-"))

# For each statement of a block, the names that are sure to have been assigned before it.
bound_in_turn <- function(statements, bound) {
  step <- function(bound, code) {
    assigns <- rlang::is_call(code, c("<-", "=")) && is.symbol(code[[2]])
    c(bound, if (assigns) as.character(code[[2]]))
  }
  Reduce(step, statements, bound, accumulate = TRUE)[seq_along(statements)]
}

names_in <- function(fun) free_names(call("function", formals(fun), body(fun)))

is_package <- function(home) {
  isNamespace(home) || grepl("^(package:|imports:|base$|R_EmptyEnv$)", environmentName(home))
}

# The `name`, `home` and `value` of a variable, as seen from `home`. A package's has no value.
look_up <- function(name, home, mode) {
  while (!identical(home, emptyenv())) {
    if (exists(name, home, inherits = FALSE)) {
      code <- if (name == "...") quote(list(...)) else as.symbol(name)
      # An argument that was never given has no value.
      value <- if (!is_package(home)) tryCatch(eval(code, home), error = function(error) NULL)
      if (mode == "any" || is.function(value) || is_package(home)) {
        return(list(name = name, home = home, value = value))
      }
    }
    home <- parent.env(home)
  }
}

# The variables that a function uses, in the order of their names.
used_variables <- function(fun) {
  home <- environment(fun)
  if (is.null(home) || isNamespace(home)) {
    return(list())
  }
  find <- function(names, mode) {
    names <- unique(names[nzchar(names) & nchar(names, "bytes") < 1000])
    lapply(unname(names), look_up, home, mode)
  }
  names <- names_in(fun)
  called <- rlang::names2(names) == "call"
  values <- find(names[!called], "any")
  strings <- unlist(Filter(is_string, lapply(values, `[[`, "value")))
  found <- Filter(length, c(values, find(c(names[called], strings), "function")))
  labels <- vapply(found, `[[`, "", "name")
  again <- duplicated(paste(labels, vapply(found, function(one) rlang::obj_address(one$home), "")))
  found[!again][order(labels[!again], method = "radix")]
}

# An environment's variables, without the arguments that were never given.
variables_of <- function(home) {
  names <- sort(names(home), method = "radix")
  lapply(stats::setNames(nm = names), function(name) look_up(name, home, "any")$value)
}

# Returns a function that says at which turn it first saw its argument, or 0 if it has not before.
new_memory <- function() {
  seen <- list()
  function(value) {
    turn <- Position(function(known) identical(known, value), seen, nomatch = 0)
    if (turn == 0) seen <<- c(seen, value)
    turn
  }
}

# The global variables and the packages that the functions within `value` need on a worker. What a
# closure holds travels with it, and must not take the place of a global of the same name.
needs_of <- function(value) {
  needs <- list(globals = list(), packages = "roguetail")
  seen <- new_memory()
  attached <- lapply(seq_along(search()), as.environment)
  note <- function(variable) {
    label <- search()[Position(function(home) identical(home, variable$home), attached)]
    if (isTRUE(startsWith(label, "package:"))) {
      needs$packages <<- union(needs$packages, sub("package:", "", label))
    } else if (!is.na(label)) {
      needs$globals[variable$name] <<- list(variable$value)
    }
    visit(variable$value)
  }
  visit <- function(value) {
    if (is.list(value)) {
      lapply(unclass(value), visit)
    } else if (is.function(value) && !seen(value)) {
      lapply(used_variables(value), note)
    } else if (is_own_environment(value) && !seen(value)) {
      visit(variables_of(value))
    }
  }
  visit(value)
  needs
}

is_own_environment <- function(value) {
  typeof(value) == "environment" && !is_package(value) && !identical(value, globalenv())
}
