# A batch's checkpoints: one .rds file for each finished sample, named by a digest of what it was
# computed from. Both are stored formats: see CONTRIBUTING.md before changing either.

checkpoint_format <- 1L

digest_text <- function(text) {
  core_fingerprint(as.double(charToRaw(enc2utf8(paste(text, collapse = "\n")))))
}

# Text that differs whenever the value does, and is the same in every R process. A user's function
# stands with the variables that it uses.
canonical <- function(value, depth = 0) {
  if (is.function(value)) {
    used <- setdiff(
      sort(all.names(body(value), unique = TRUE), method = "radix"), names(formals(value))
    )
    home <- environment(value)
    own <- if (depth < 5 && !is.null(home) && !isNamespace(home)) {
      Filter(Negate(is.null), lapply(stats::setNames(nm = used), users_variable, home))
    }
    c(trimws(deparse(value, control = NULL)), canonical(own, depth + 1))
  } else if (is.list(value)) {
    c("list", names(value), unlist(lapply(unname(unclass(value)), canonical, depth)), "end")
  } else if (is.numeric(value) || is.logical(value)) {
    core_fingerprint(as_doubles(value))
  } else if (is.atomic(value) && !is.null(value)) {
    quoted(as.character(value))
  } else {
    typeof(value)
  }
}

# The variable as seen from `home`, unless it belongs to a package.
users_variable <- function(name, home) {
  while (!isNamespace(home) && !identical(home, emptyenv())) {
    if (exists(name, home, inherits = FALSE)) {
      return(tryCatch(home[[name]], error = function(error) NULL))
    }
    if (identical(home, globalenv())) break
    home <- parent.env(home)
  }
  NULL
}

# All that can change a result, and no more: not the threads, nor a method's label.
settings_key <- function(job) {
  settings <- job$settings
  method <- function(method) unclass(method)[c("name", "settings", "fun")]
  plan <- settings$plan
  # What released settings did not have is added only where it is used.
  bench <- intersect(settings$terms, names(ideal_bench))
  digest_text(c(canonical(list(
    job$fit, settings$saturation, settings$trim, settings$level, settings$na_rm, settings$pump,
    settings$fixed[settings$terms], settings$threshold, plan$k, plan$threshold, plan$averaged,
    unname(method(plan$estimator)), unname(method(plan$selector))
  )), bench, if (!is.null(settings$dark)) canonical(settings$dark)))
}

open_checkpoints <- function(folder, job) {
  if (!is_string(folder)) fail_argument("checkpoint", "the path of a folder", folder)
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  if (!dir.exists(folder) || file.access(folder, 2) != 0) {
    fail("file", sprintf("Checkpoints cannot be written in %s.", quoted(folder)), "Choose another.")
  }
  list(
    folder = normalizePath(folder), settings = settings_key(job),
    read = digest_text(canonical(unname(job$read)))
  )
}

data_digest <- function(data) {
  if (is.list(data)) digest_text(canonical(data)) else core_fingerprint(data)
}

# NULL for an input that cannot be fitted, or a file that cannot be read.
checkpoint_file <- function(checkpoint, input, stream) {
  data <- if (is_string(input)) {
    if (isTRUE(file.size(input) > 0) && !dir.exists(input)) c(tools::md5sum(input), checkpoint$read)
  } else {
    tryCatch(data_digest(suppressWarnings(as_data(input))), roguetail_error = function(error) NULL)
  }
  if (length(data) && !anyNA(data)) {
    file.path(checkpoint$folder, paste0(digest_text(c(checkpoint$settings, data, stream)), ".rds"))
  }
}

# NULL if there is none or it is damaged, so that the sample is fitted again.
read_checkpoint <- function(file) {
  if (!file.exists(file)) {
    return(NULL)
  }
  saved <- tryCatch(suppressWarnings(readRDS(file)), error = function(error) NULL)
  if (!is.list(saved) || !is_number(saved$format)) {
    return(NULL)
  }
  if (saved$format > checkpoint_format) {
    fail(
      "file", sprintf("The checkpoint %s has format %g,", quoted(file), saved$format),
      "from a later roguetail. Update the package, or use another folder."
    )
  }
  if (is.list(saved$row) && all(lengths(saved$row) == 1)) saved$row
}

# A rename is atomic, so a run that is killed leaves no half-written checkpoint.
write_checkpoint <- function(file, row) {
  partial <- tempfile("partial-", dirname(file), ".tmp")
  on.exit(unlink(partial))
  trouble <- sprintf(
    "A checkpoint cannot be written in %s. Free some space.", quoted(dirname(file))
  )
  file_step(saveRDS(list(format = checkpoint_format, row = row), partial), trouble)
  file_step(file.rename(partial, file), trouble)
}
