# What a pool's samples showed of their order in time. Each gives sums over its readings, so that
# they add up in any order.

# Halvings of the share of readings, at which clusters raise variances: see inflation.h.
inflation_steps <- 24

# `order` is what the core found in one sample of `n`, or NULL for counts.
order_totals <- function(order, n) {
  kind <- reading_order(list(statistics = order))
  # Past a sample's own last step, its last factor stands.
  factors <- function(found) {
    found <- c(1, found[is.finite(found)])
    found[pmin(1 + seq_len(inflation_steps), length(found))]
  }
  extremal <- order$extremal %||% 1
  c(
    n * c(
      all = 1, sorted = kind == "sorted", checked = kind %in% c("independent", "clustered"),
      clustered = kind == "clustered", drifting = !is.null(order$rates), extremal = extremal,
      rates = order$rates %||% c(0, 0), estimate = factors(order$estimate),
      share = factors(order$share)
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
  list(
    order = match(kind, reading_orders) - 1,
    extremal = if (clustered) means[["extremal"]] else 1,
    extremal_se = if (clustered) sqrt(totals[["variance"]]) / totals[["extremal"]] else 0,
    rates = if (means[["drifting"]] > 0.1) part("rates") / means[["drifting"]] else c(NaN, NaN),
    estimate = part("estimate"), share = part("share")
  )
}
