# What a pool's samples showed of their order in time. Each gives sums over its readings, so that
# they add up in any order.

# Halvings of the share of readings, at which clusters raise variances: see inflation.h.
inflation_steps <- 48

# A sample's last few factors rest on few clusters, and run low. So they go to the pool's own last
# steps, and an earlier factor stands for the steps that the pool has more.
top_steps <- 5

split_factors <- function(found) {
  found <- found[is.finite(found)]
  size <- length(found)
  if (size == 0) return(rep(1, inflation_steps + top_steps))
  standing <- max(size - top_steps, ceiling(size / 2))
  found[c(pmin(seq_len(inflation_steps), standing), pmax(1, size - top_steps + seq_len(top_steps)))]
}

join_factors <- function(factors, size) {
  c(factors[seq_len(max(0, size - top_steps))], utils::tail(factors, min(size, top_steps)))
}

# `order` is what the core found in one sample of `n`, or NULL for counts.
order_totals <- function(order, n) {
  kind <- reading_order(list(statistics = order))
  extremal <- order$extremal %||% 1
  c(
    n * c(
      all = 1, sorted = kind == "sorted", checked = kind %in% c("independent", "clustered"),
      clustered = kind == "clustered", drifting = !is.null(order$rates), extremal = extremal,
      rates = order$rates %||% c(0, 0), estimate = split_factors(order$estimate),
      share = split_factors(order$share),
      steps = if (kind == "clustered") length(order$estimate) - log2(n) else 0
    ),
    variance = (n * extremal * (order$extremal_se %||% 0))^2
  )
}

# In the form that the core reads. One sample in a thousand shows either fault by chance.
pooled_order <- function(totals) {
  means <- totals / max(1, totals[["all"]])
  part <- function(name) unname(means[startsWith(names(means), name)])
  clustered <- means[["clustered"]] > 0.1
  kind <- c("clustered", "independent", "sorted", "none")[
    which.max(c(clustered, means[c("checked", "sorted")] > 0.5, TRUE))
  ]
  steps <- if (clustered) round(means[["steps"]] / means[["clustered"]] + log2(totals[["all"]]))
  factors <- function(name) join_factors(part(name), max(1, steps))
  list(
    order = match(kind, reading_orders) - 1,
    extremal = if (clustered) means[["extremal"]] else 1,
    extremal_se = if (clustered) sqrt(totals[["variance"]]) / totals[["extremal"]] else 0,
    rates = if (means[["drifting"]] > 0.1) part("rates") / means[["drifting"]] else c(NaN, NaN),
    estimate = factors("estimate"), share = factors("share")
  )
}
