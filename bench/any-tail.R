# Far quantiles of every kind of tail, beside the simple rule of each panel; and whether the
# probabilities of the shapes are calibrated.
source("bench/common.R")
source("bench/panels.R")
set.seed(bench_seed(413))

shapes <- c("power", "tapered", "light", "bounded")

one_sample <- function(case) {
  x <- case$draw(case$n)
  fit <- tryCatch(tail_fit(x, case$estimator), roguetail_error = function(error) NULL)
  rule <- suppressWarnings(log(case$rule(x, case$p, case$step)))
  if (is.null(fit) || !is.finite(rule)) {
    return(rep(NA, 9))
  }
  found <- suppressWarnings(quantile(fit, case$p, lower.tail = FALSE))
  logs <- c(log(pmax(unlist(found[2:4]), 1e-300)), rule = rule) - log(case$level(case$p))
  c(stats::setNames(logs, c("error", "low", "high", "rule")), unlist(glance(fit)[c("ok", shapes)]))
}

one_case <- function(case) {
  count <- if (case$panel == "fibre") 400 else if (case$n %in% c(2000, 5000)) 150 else 60
  runs <- as.data.frame(t(repeated(count, function() one_sample(case))))
  used <- runs[!is.na(runs[[1]]), ]
  names(used) <- c("error", "low", "high", "rule", "ok", shapes)
  unit <- sqrt(mean(used$rule^2))
  missed <- pmax(used$low, -used$high, 1e-9) - 1e-9
  about <- data.frame(case[c("panel", "name", "set", "n")])
  list(
    row = cbind(
      about,
      rule = unit, error = sqrt(mean(used$error^2)) / unit, coverage = mean(missed == 0),
      failing = mean(!used$ok), covered_failing = mean(missed == 0 & !used$ok),
      width = stats::median(used$high - used$low) / 2 / unit,
      score = mean(used$high - used$low + 40 * missed) / unit, unfitted = nrow(runs) - nrow(used)
    ),
    shapes = if (case$panel == "shaped") cbind(about, true = case$shape, used[shapes])
  )
}

cases <- panel_cases()
named <- Filter(function(case) case$panel %in% c("ordinary", "fibre") && case$n == 500, cases)
named <- lapply(named, function(case) replace(case, "panel", paste0(case$panel, ", gpd")))
cases <- c(lapply(cases, c, estimator = "auto"), lapply(named, c, estimator = "gpd"))
found <- lapply(cases, one_case)
rows <- rows_of(found, `[[`, "row")
utils::write.csv(rows, "bench/output/any-tail-cases.csv", row.names = FALSE)

rows$panel <- factor(rows$panel, unique(rows$panel))
groups <- split(rows, rows[c("set", "n", "panel")], drop = TRUE)
report(rows_of(groups, function(rows) {
  data.frame(
    rows[1, c("panel", "n", "set")],
    cases = nrow(rows), error = geometric_mean(rows$error), median = stats::median(rows$error),
    coverage = mean(rows$coverage),
    "failing" = mean(rows$failing),
    "their coverage" = sum(rows$covered_failing) / sum(rows$failing),
    "half-width" = stats::median(rows$width), score = geometric_mean(rows$score),
    check.names = FALSE
  )
}), "any-tail")
cat("Samples with no fit, or no quantile by the rule:", sum(rows$unfitted), "\n")

# Each of the four shapes has the same weight, and so has each law within its shape.
calls <- rows_of(found, `[[`, "shapes")
calls <- calls[calls$set == "held out", ]
calls$weight <- 1 / stats::ave(calls$n, calls$name, calls$n, FUN = length)
calls$weight <- stats::ave(calls$weight, calls$true, FUN = prop.table)
right <- outer(calls$true, shapes, `==`)
given <- cut(as.matrix(calls[shapes]), c(0, 0.1, 0.3, 0.5, 0.7, 0.9, 1), include.lowest = TRUE)
total <- function(values) as.vector(tapply(values * calls$weight, given, sum))
report(data.frame(
  given = levels(given), "share of calls" = total(right^0) / 16,
  "mean given" = total(as.matrix(calls[shapes])) / total(right^0),
  true = total(right) / total(right^0), check.names = FALSE
), "any-tail-calibration")
large <- calls[calls$n == 5000, ]
report(stats::aggregate(large[shapes], large["true"], mean), "any-tail-shapes", 2)
