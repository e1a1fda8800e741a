#' @keywords internal
#' @references Rácz, É., Ruppert, L. and Filip, R. (2020). Estimation of heavy tails in optical
#'   non-linear processes. arXiv:2011.04429.
#' @seealso [tail_fit()] to begin, and the [glossary][tail_glossary] for conventions.
#' @useDynLib roguetail, .registration = TRUE
#' @importFrom Rcpp sourceCpp
#' @importFrom rlang %||% .data
#' @importFrom stats AIC BIC coef confint deviance fitted getCall logLik nobs predict quantile
#' @importFrom stats anova formula residuals simulate update vcov
"_PACKAGE"

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics augment
#' @export
generics::augment

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom ggplot2 autoplot
#' @export
ggplot2::autoplot
