#' Simulate from a fit
#'
#' Draws samples as large as the fit's own, to see what its law would give.
#'
#' @details
#' A `tail_fit` draws from its law above the threshold, and from the order statistics that it keeps
#' below that. Those end at zero, or well below the tail, and for the rest it keeps up to 1,024 of
#' the observations. The draws do not saturate, and are not censored or weighted. They lie on the
#' grid that the fit read, if any.
#'
#' An `scg_fit` draws exact values from its model, with its limit.
#'
#' Both lie below any `upper` that the data had.
#'
#' @param object A `tail_fit` or an `scg_fit`.
#' @param nsim A whole number up to 100,000: how many samples to simulate.
#' @param seed `NULL`, or a whole number for [set.seed()]. Your generator is put back afterwards.
#' @param ... Must be empty.
#' @return A data frame with a column of `n` observations for each sample. Its attribute `seed` is
#'   as in [stats::simulate()].
#' @references The model is that of [Rácz and others (2020)][roguetail-package], section 4.1.
#' @aliases simulate.scg_fit
#' @examples
#' set.seed(1)
#' x <- rt(2000, df = 3)
#' again <- simulate(tail_fit(x, "gpd"), nsim = 5)
#' c(max(x), sapply(again, max))
#' @export
simulate.tail_fit <- function(object, nsim = 1, seed = NULL, ...) {
  check_no_dots(...)
  object <- current_fit(object)
  if (object$n > max_n) {
    fail("limit", "The sample is too long for one vector. Use `quantile(fit, runif(n))`.")
  }
  nsim <- check_count(nsim, "nsim", 1, min(max_resamples, max_n %/% object$n))
  if ("body" %in% object$lacks) {
    caution(
      "This saved fit does not keep its smallest values, so they are drawn as the lowest that it",
      "does. Fit the data again to simulate them too."
    )
  }
  law <- fit_distribution(object)
  seeded_samples(seed, function() replicate(nsim, core(core_draw(law$handle)), simplify = FALSE))
}

# The result of a simulate() method. `samples` is a function that draws a list of them.
seeded_samples <- function(seed, samples) {
  draw <- function() {
    drawn <- samples()
    new_table(stats::setNames(drawn, paste0("sim_", seq_along(drawn))))
  }
  if (is.null(seed)) {
    if (is.null(globalenv()[[".Random.seed"]])) stats::runif(1)
    before <- globalenv()[[".Random.seed"]]
    return(structure(draw(), seed = before))
  }
  check_count(seed, "seed", -.Machine$integer.max, .Machine$integer.max)
  with_stream(NULL, {
    set.seed(seed)
    structure(draw(), seed = structure(seed, kind = as.list(RNGkind())))
  })
}
