# Whether a pool's samples have one law. ?tail_pool sets out the rule.

# Levels of one sample, and its `count` of readings from each up. `step` 0 lies above its largest.
sample_probes <- function(rows) {
  ranks <- cumsum(rows$counts)
  wanted <- max(0, ranks) / 4^(1:26)
  place <- findInterval(wanted[wanted >= 5], ranks, left.open = TRUE) + 1
  step <- which(!duplicated(place))
  top <- seq_len(min(1, length(ranks)))
  list(
    sample = rep(1L, length(top) + length(step)), step = c(0L * top, step),
    level = c(rows$highest[top], rows$x[place[step]]), count = c(0 * top, ranks[place[step]])
  )
}

# The pool's readings from each level up, or above it if `strictly`.
pooled_count <- function(rows, level, strictly) {
  above <- function(open) length(rows$x) - findInterval(level, rev(rows$x), left.open = open)
  whole <- ifelse(strictly, above(FALSE), above(TRUE))
  split <- pmin(whole + 1, length(rows$x))
  inside <- (rows$highest[split] - level) / (rows$highest[split] - rows$x[split])
  inside[!(whole < split & rows$highest[split] > level)] <- 0
  c(0, cumsum(rows$counts))[whole + 1] + inside * rows$counts[split]
}

# Joins the samples' tables and probes. Those of a pool among them have several samples.
join_samples <- function(tables, probes, ids) {
  sizes <- lengths(lapply(tables, `[[`, "n"))
  column <- function(parts, name) unlist(lapply(parts, `[[`, name), use.names = FALSE)
  inner <- lapply(tables, `[[`, "id")
  if (any(lengths(inner) > 0)) {
    ids <- unlist(
      Map(function(id, own) paste0(id, if (length(own)) "/", own), ids, inner), use.names = FALSE
    )
  }
  joined <- lapply(stats::setNames(nm = names(probes[[1]])), column, parts = probes)
  joined$sample <- joined$sample + rep(cumsum(sizes) - sizes, lengths(lapply(probes, `[[`, "step")))
  list(
    samples = list(id = ids, n = column(tables, "n"), inflation = column(tables, "inflation")),
    probes = joined
  )
}

# Given their sum, a sample's own readings are binomial. Its last was chosen as the level.
share_chance <- function(own, others, share) {
  2 * pmin(
    stats::pbeta(share, own + 1, others, lower.tail = FALSE),
    stats::pbeta(share, pmax(0, own - 1), others + 1)
  )
}

compare_samples <- function(rows, tables, probes, ids) {
  joined <- join_samples(tables, probes, ids)
  samples <- joined$samples
  probes <- joined$probes
  total <- sum(samples$n)
  share <- samples$n[probes$sample] / total
  # Clusters are worth fewer readings than they hold, and a small sample may not have shown its own.
  worth <- 1 / pmax(samples$inflation[probes$sample], sum(samples$inflation * samples$n) / total)
  own <- probes$count * worth
  others <- pmax(0, pooled_count(rows, probes$level, probes$step == 0) * worth - own)
  ratio <- own / share / (others / (1 - share))
  # One odd sample moves the rest's rate for all the others, but not the median sample's.
  rate <- own / share / (own + others)
  typical <- stats::ave(rate, probes$step, FUN = function(rates) stats::median(rates, TRUE))
  alone <- probes$step == 0 | length(samples$n) < 3
  chance <- pmax(
    share_chance(own, others, share), share_chance(own, others, share * typical) * !alone,
    na.rm = TRUE
  )
  p_value <- ifelse(is.na(ratio) | share == 1, 1, pmin(1, length(own) * chance))
  apart <- function(ratio) abs(log(ratio)) > log(1.1)
  differs <- p_value < 1e-3 & apart(ratio) & (alone | apart(rate / typical))
  # A heavier sample makes the others seem to end early.
  if (any(differs[probes$step > 0], na.rm = TRUE)) differs[probes$step == 0] <- FALSE
  worst <- order(!differs, probes$step == 0, p_value, -abs(log(ratio)))
  worst <- worst[match(seq_along(samples$n), probes$sample[worst])]
  found <- list(
    differs = differs[worst] %in% TRUE, level = probes$level[worst], ratio = ratio[worst],
    p_value = p_value[worst]
  )
  counted <- pmin(own, others) >= 20
  noise <- 1 / own + 1 / others
  list(
    samples = new_table(c(samples[c("id", "n")], found, samples["inflation"])), probes = probes,
    scatter = rate_scatter(log(ratio)[counted], noise[counted], probes$step[counted])
  )
}

# The most by which the log-ratios at one step scatter beyond their noise, if that is no chance.
rate_scatter <- function(log_ratio, noise, step) {
  at_step <- function(rows) {
    if (length(rows) < 3) {
      return(0)
    }
    weights <- 1 / noise[rows]
    squares <- sum(weights * (log_ratio[rows] - stats::weighted.mean(log_ratio[rows], weights))^2)
    df <- length(rows) - 1
    unlikely <- stats::pchisq(squares, df, lower.tail = FALSE) < 1e-3 / max(step)
    if (unlikely) sqrt((squares - df) / sum(weights)) else 0
  }
  max(0, vapply(split(seq_along(step), step), at_step, 0))
}

# The check `samples`. A pool of one sample has none.
judge_samples <- function(pool) {
  samples <- pool[["samples"]]
  if (length(samples$n) < 2) {
    return(NULL)
  }
  differ <- samples[samples$differs, ]
  worst <- differ[order(differ$p_value, -abs(log(differ$ratio)))[1], ]
  verdict(nrow(differ) > 0 || pool$scatter > 0.05, c(
    "The pooled samples disagree.",
    if (nrow(differ) == 0) {
      sprintf("Their rates of large readings scatter by %.2g%%.", 100 * pool$scatter)
    } else if (worst$ratio == 0) {
      sprintf("The others pass %s, where %s ends.", figure(worst$level), sample_names(worst$id))
    } else {
      sprintf(
        "In %s, readings from %s up come at %s times the rate of the rest.",
        sample_names(worst$id), figure(worst$level), figure(worst$ratio)
      )
    },
    if (nrow(differ) > 1) sprintf(
      "%d of %d differ: see `$pool$samples`.", nrow(differ), nrow(samples)
    ),
    "Fit each with tail_batch(), and pool those that belong together."
  ), sprintf("No difference shows among the %s.", counted(nrow(samples), "pooled sample")))
}
