# The paper's Table 3, and the data behind each of its simulation figures. n = 10,000.
source("bench/common.R")
source("bench/families.R")
source("bench/regret.R")
use_workers()
set.seed(bench_seed(406))

columns <- list(
  "Pareto 2" = pareto(2), "Pareto 1" = pareto(1),
  "log-gamma 2" = loggamma(2, 2), "log-gamma 1" = loggamma(1, 2),
  "model 2" = optical("thermal", 2, pump_noise = 0),
  "model 1" = optical("thermal", 1, pump_noise = 0)
)
published <- as.matrix(utils::read.csv("inst/extdata/paper_table_3.csv", comment.char = "#")[-1])
methods <- c(lapply(paper_procedures, c, saturation = "none"), list(default = list()))
study <- tail_study(columns, rep(2:1, 3), methods, samples = scaled(500))
ours <- matrix(study$rmse, ncol = 6)
best <- apply(published, 2, min)
missed <- ours > rbind(1.5 * published + 0.02, 1.5 * best + 0.005)
cells <- sprintf(ifelse(missed, "%.2f / **%.3f**", "%.2f / %.3f"), rbind(published, best), ours)
table <- data.frame(names(methods), matrix(cells, ncol = 6))
report(stats::setNames(table, c("procedure", names(columns))), "table-3")
cat("Fits that failed:", sum(study$failures), "\n")

# Saves a figure's data and picture, and returns each curve's least error.
figure <- function(name, generators, methods, gamma = NULL) {
  k <- unique(round(10^seq(1, log10(7000), length.out = 60)))
  untrimmed <- function(method) utils::modifyList(list(trim = 0), method)
  study <- tail_study(generators, gamma, lapply(methods, untrimmed), k = k, samples = scaled(1000))
  utils::write.csv(study, sprintf("bench/output/figure-%s.csv", name), row.names = FALSE)
  ggplot2::ggsave(
    sprintf("bench/output/figure-%s.png", name), autoplot(study), width = 9, height = 6
  )
  study <- as.data.frame(study)[study$failures < study$samples / 10 & study$k <= 3000, ]
  least <- lapply(split(study, study[c("method", "generator")], drop = TRUE), function(curve) {
    curve[which.min(curve$rel_rmse), c("generator", "method", "k", "rel_rmse", "rel_bias")]
  })
  cbind(figure = name, do.call(rbind, least))
}
each <- function(values, label, make) stats::setNames(lapply(values, make), sprintf(label, values))
by_name <- function(...) each(c(...), "%s", function(name) list(estimator = name))
thermal <- function(...) scg_model("thermal", ...)
bins <- c(
  each(c(2, 3, 5, 10), "%d bins", function(bins) list(estimator = est_histogram(bins))),
  each(c(2, 3, 5, 10), "naive, %d bins", function(bins) list(estimator = est_histogram_naive(bins)))
)
report(rbind(
  figure("bins", list(Pareto = pareto(1 / 3)), bins, 1 / 3),
  figure("thermal", list(thermal = thermal(2)), by_name("hill", "qq", "histogram")),
  figure(
    "pump", each(c(0.5, 1, 2), "rate %g", function(rate) thermal(rate = rate)), by_name("hill")
  ),
  figure("floor", each(10^(2:4), "floor %g", function(l) thermal(2, floor = l)), by_name("hill")),
  figure("bsv", list(BSV = scg_model("bsv", 2)), by_name("hill", "qq", "histogram", "gamma_mle")),
  figure("limit", each(10^(5:7), "limit %g", function(l) thermal(2, limit = l)), by_name("hill")),
  figure(
    "trimming", list("limit 1e+06" = thermal(2, limit = 1e6)),
    each(c(50, 100, 150, 300), "j = %d", function(j) list(trim = j))
  )
), "figures")
