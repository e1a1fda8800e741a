# Telling a table of values and their counts from a series of readings.

# Set by eye on real tables of counts. bench/reader.R has the rates of error.
count_limits <- list(
  # Von Neumann's ratio of the counts' ranks, which is 2 for independent values. A header that says
  # "count" allows more. Values that start as an index does allow less.
  roughness = c(named = 1.2, plain = 1, indexed = 0.6),
  parts = 20, thinning = 10, # the median count falls this many times from one part to the last
  short = 30, # rows, too few for such medians
  skip = 1.5, leap = 30, # typical steps: a value is left out, or the values lie far apart
  nearly_all = 0.9, many = 0.25, # shares of 1s among the counts, in those two cases
  crowd = 50 # in the first bin, which no shot of a dark source has
)

series_pattern <- paste0(
  "(?i)^(time(.?stamp)?|t|elapsed.*|date|zeit|index|i|#|id|idx|row|no|nr|wave.*|lambda|pixel|",
  "[munp]?s|sec|seconds?|sample|seq|sequence|pulse|shot|frame|point|event|trigger|trial|run|step|",
  "scan|cycle|day|year)([ ._]?(number|num|no|nr|id|index|#|[munp]?s|[(\\[].*))?[.]?$"
)

check_not_counts <- function(table, pair, file) {
  names <- table$names[table$kept[pair]]
  rows <- table$rows[even_rows(length(table$rows), 2 * enough_rows)]
  columns <- table_columns(table, pair, rows)
  first <- line_cells(table$lines, rows[1])[table$kept[pair]]
  shares <- grepl("(?i)^(prob|p[dm]f$)", names[2], perl = TRUE)
  named <- shares || grepl("(?i)count|^freq|^n$|occurr|entries|^hits", names[2], perl = TRUE)
  header <- if (named) "named" else if (first[1] %in% 0:1) "indexed" else "plain"
  limit <- count_limits$roughness[[header]]
  measured <- is_whole(columns[[1]]) && identical(grepl("[.,]", first), c(TRUE, FALSE))
  possible <- (shares || is_whole(columns[[2]])) && !grepl(series_pattern, names[1], perl = TRUE)
  if (possible && is_frequency_table(columns[[1]], columns[[2]], limit, measured)) {
    fail(
      "column", "These look like values with their counts, not readings. If so, use",
      sprintf("`table <- read_channels(%s)` and then", quoted(file)),
      sprintf("`tail_data(table[[%d]], counts = table[[%d]])`.", pair[1], pair[2]),
      sprintf("If they are readings, say so with `column = %d`.", pair[2])
    )
  }
}

# Counts of values follow their neighbours and thin out, are mostly 1 where the values are far
# apart, or crowd into the first bin. Photons counted shot by shot do not. Whole values written as
# 1.0 were `measured`, which a shot's number is not.
is_frequency_table <- function(values, counts, limit, measured) {
  steps <- diff(values) * sign(values[2] - values[1])
  n <- length(counts)
  if (!isTRUE(all(n > 2, is.finite(steps), steps > 0, counts >= 0))) {
    return(FALSE)
  }
  counts <- counts[order(values)]
  ranks <- rank(counts)
  limits <- count_limits
  smooth <- sum(diff(ranks)^2) < limit * sum((ranks - mean(ranks))^2)
  medians <- tapply(counts, ceiling(limits$parts * seq_len(n) / n), stats::median)
  falls <- n <= limits$short & counts[n] <= stats::median(counts)
  thins <- falls |
    max(medians) > limits$thinning * medians[[length(medians)]] + 2 * (max(counts) > 1)
  # A table leaves out the values that nobody has.
  gaps <- max(steps) / stats::median(steps)
  listed <- min(counts) == 1 & gaps > limits$skip
  ones <- mean(counts == 1)
  any(
    smooth & (thins | listed),
    listed & (ones > limits$nearly_all | ones > limits$many & gaps > limits$leap),
    measured & (n <= limits$short | smooth | listed),
    min(counts) == 0 & counts[1] > max(limits$crowd, sum(counts[-1]))
  )
}
