# How often the checks pass, raise a false alarm, or stay silent while an interval misses.
source("bench/common.R")
source("bench/families.R")
source("bench/dirty-cases.R")
source("bench/reading-cases.R")
set.seed(bench_seed(402))

# A sample that is refused has neither passed nor missed in silence.
judged <- function(x, gamma = NA, level = NA) {
  fit <- tryCatch(tail_fit(x), roguetail_error = function(error) NULL)
  if (is.null(fit) || !glance(fit)$ok) {
    return(c(passed = 0, gamma = 0, level = 0))
  }
  found <- quantile(fit, 0.2 / fit$n, lower.tail = FALSE)
  c(
    passed = 1, gamma = prod(fit$conf_int - gamma) > 0,
    level = level < found$conf_low || level > found$conf_high
  )
}

laws <- c(light_laws, list(
  "Pareto 0.2" = pareto(0.2), "Pareto 0.5" = pareto(0.5), "Pareto 2" = pareto(2),
  "Student 3" = student(3), "thermal 2" = optical("thermal", 2),
  "thermal 2, L = 1e6" = optical("thermal", 2, limit = 1e6),
  "thermal 2, L = 5e3" = optical("thermal", 2, limit = 5e3)
))
passes <- function(law, n) mean(repeated(if (n > 1e4) 200 else 600, function() judged(law(n))[1]))
sizes <- c("n = 500" = 500, "n = 1,000" = 1e3, "n = 10,000" = 1e4, "n = 100,000" = 1e5)
rates <- sapply(sizes, function(n) sapply(laws, passes, n))
report(data.frame(law = names(laws), rates, check.names = FALSE), "verdicts")

# A false alarm is a failed check where the interval holds.
sound <- rows_of(c(1e3, 1e4), function(n) {
  rows_of(families, function(family) {
    runs <- repeated(300, function() {
      fit <- tail_fit(family$draw(n))
      c(glance(fit)$ok, prod(fit$conf_int - family$gamma) < 0)
    })
    data.frame(
      set = if (family$logarithmic) "logarithmic" else family$set, n,
      alarms = mean(!runs[1, runs[2, ] == 1]), silent = mean(runs[1, ] & !runs[2, ])
    )
  })
})
utils::write.csv(sound, "bench/output/verdicts-families.csv")
by_set <- function(rows) {
  data.frame(
    rows[1, c("set", "n")], "false alarms" = mean(rows$alarms), median = median(rows$alarms),
    worst = max(rows$alarms), "silent misses" = mean(rows$silent), worst = max(rows$silent),
    check.names = FALSE
  )
}
report(rows_of(split(sound, sound[c("n", "set")]), by_set), "verdicts-sound", 2)

dirty <- function(case) {
  law <- dirty_law(case)
  level <- law$level(0.2 / case$n)
  rowMeans(repeated(200, function() judged(law$draw(), law$gamma, level)))
}
results <- cbind(dirty_cases, t(sapply(split(dirty_cases, seq_len(nrow(dirty_cases))), dirty)))
utils::write.csv(results, "bench/output/verdicts-cases.csv", row.names = FALSE)
exact <- vapply(bases, function(base) isTRUE(base$exact), TRUE)
results$base_law <- ifelse(exact[results$base], "exact", "with a trend")
by_fault <- function(rows) {
  held <- vapply(bases[rows$base], `[[`, "", "set") == "held out"
  data.frame(
    fault = rows$fault[1], law = rows$base_law[1], cases = nrow(rows), gamma = mean(rows$gamma),
    "held out" = mean(rows$gamma[held]), worst = max(rows$gamma),
    "over 7%" = sum(rows$gamma > 0.07), level = mean(rows$level), worst = max(rows$level),
    "over 7%" = sum(rows$level > 0.07), check.names = FALSE
  )
}
by_case <- split(results, list(results$base_law, factor(results$fault, names(faults))))
report(rows_of(by_case, by_fault), "verdicts-dirty", 2)

set.seed(bench_seed(402) + 1)
by_case <- vapply(reading_cases, function(case) {
  mean(repeated(100, function() glance(tail_fit(case$take(case$n)$data))$ok))
}, 0)
kinds <- vapply(reading_cases, `[[`, "", "kind")
by_kind <- lapply(split(by_case, factor(kinds, unique(kinds))), function(passed) {
  worst <- sub(".*: ", "", names(which.min(passed)))
  data.frame(passed = mean(passed), least = min(passed), at = worst)
})
report(cbind(kind = names(by_kind), do.call(rbind, by_kind)), "verdicts-readings", 2)
