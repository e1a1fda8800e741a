# Parametric fits: those that estimate a whole law, and not only the gamma of a power law.
#
# `fit$law` has the law's `name` and `label`; its `frame`, the origin and the top that give it a
# unit; the `estimate` of its working parameters; the `tail` of ranges that it was fitted to; and
# what it means if it ended on a `bound`. src/core/laws/ defines them all.

# What needs the core cannot be made at installation, and would else be a tenth of a small fit.
made_once <- new.env()

remembered <- function(name, value) made_once[[name]] %||% assign(name, value, made_once)

# NULL for a user's estimator, which is taken to fit a power law.
estimator_traits <- function(estimator) {
  if (is.null(estimator$fun)) remembered(estimator$name, core(core_traits(estimator)))
}

has_trait <- function(plan, trait) any(plan$traits[[trait]])
