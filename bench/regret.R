# Regret: a method's RMSE over that of Hill at the best fixed k, which takes knowing gamma.

# Far past its true minimum, Hill's bias can cross zero by chance (the paper's "meaningless
# minima"). `best` stops the search where the RMSE has doubled; `any_k` does not.
hill_oracle <- function(family, n, samples) {
  k <- unique(round(exp(seq(log(5), log(n - 1), length.out = 120))))
  methods <- list(hill = list(k = k, saturation = "none"))
  study <- tail_study(family$draw, family$gamma, methods, n, samples)
  rmse <- study$rmse[study$failures == 0]
  c(best = min(rmse[cumsum(rmse > 2 * cummin(rmse)) == 0]), any_k = min(rmse))
}

# A row for each family, size and method. Every method sees the same samples.
regrets <- function(families, methods, n, samples) {
  one <- function(name, family) {
    oracle <- hill_oracle(family, n, scaled(if (n > 1e4) 300 else 1500))
    study <- as.data.frame(tail_study(family$draw, family$gamma, methods, n, samples))
    data.frame(
      family = name, set = if (family$logarithmic) "logarithmic" else family$set,
      study[c("n", "method", "rmse", "rel_rmse", "coverage", "half_width", "failures", "samples")],
      regret = study$rmse / oracle[["best"]], regret_any_k = study$rmse / oracle[["any_k"]]
    )
  }
  do.call(rbind, unname(Map(one, names(families), families)))
}

# A table of fun(value), with a row for each level of `rows` and a column for each of `columns`.
cross <- function(results, value, rows, columns, fun = geometric_mean) {
  in_order <- function(name) factor(results[[name]], unique(results[[name]]))
  cells <- tapply(results[[value]], list(in_order(rows), in_order(columns)), fun)
  stats::setNames(data.frame(rownames(cells), cells), c(rows, colnames(cells)))
}

paper_procedures <- list(
  "1 hill, stability" = list(estimator = "hill", k = "stability"),
  "2 histogram, stability" = list(estimator = "histogram", k = "stability"),
  "3 qq, stability" = list(estimator = "qq", k = "stability"),
  "4 hill, ks" = list(k = "ks"),
  "5 hill, guillou_hall" = list(k = "guillou_hall"),
  "6 hill, danielsson" = list(k = "danielsson"),
  "7 hill, drees_kaufmann" = list(k = "drees_kaufmann"),
  "8 hill, amse" = list(k = "amse"),
  "9 hill, gomes" = list(k = "gomes"),
  "10 reduced_bias, gomes" = list(estimator = "reduced_bias", k = "gomes")
)
