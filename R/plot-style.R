# The look that all plots share.

#' @importFrom ggplot2 aes coord_cartesian geom_hline geom_line geom_linerange geom_point
#' @importFrom ggplot2 geom_ribbon geom_vline labs
NULL

# From Okabe and Ito's colours, which stay distinct under every common colour blindness.
ink <- c(
  blue = "#0072B2", vermilion = "#D55E00", green = "#009E73", pink = "#CC79A7", orange = "#E69F00",
  black = "#000000", grey = "#999999"
)

series_inks <- function(count) {
  if (count > length(ink)) grDevices::hcl.colors(count, "Dark 3") else unname(ink[seq_len(count)])
}

new_plot <- function(data, mapping, title, x, y) {
  ggplot2::ggplot(new_table(c(data)), mapping) + labs(title = title, x = x, y = y) + own_theme()
}

# None where the user has set a theme.
own_theme <- function() {
  if (identical(ggplot2::theme_get(), ggplot2::theme_grey())) {
    ggplot2::theme_bw() + ggplot2::theme(
      panel.grid.minor = ggplot2::element_blank(), plot.margin = ggplot2::margin(5, 14, 5, 5),
      plot.title = ggplot2::element_text(size = ggplot2::rel(1.05)), plot.title.position = "plot",
      plot.caption = ggplot2::element_text(hjust = 0), plot.caption.position = "plot",
      legend.position = "bottom", legend.margin = ggplot2::margin(0, 16, 0, 0),
      legend.box.spacing = grid::unit(3, "pt"), legend.key.height = grid::unit(9, "pt"),
      legend.key.width = grid::unit(14, "pt")
    )
  }
}

# The characters of small print that fit in a journal's column.
column_width <- 52

caption <- function(...) {
  text <- paste(c(...), collapse = " ")
  if (nzchar(text)) labs(caption = paste(strwrap(text, column_width), collapse = "\n"))
}

in_order <- function(labels) factor(labels, unique(labels))

# Fewer ticks than this do not show that an axis is logarithmic.
fewest_ticks <- 3

log_breaks <- function(limits) {
  # An axis's margins may lie past the range of doubles.
  limits <- pmin(pmax(limits, 1e-307), 1e307)
  for (wanted in 5:12) {
    breaks <- scales::breaks_log(wanted)(limits)
    if (sum(breaks >= min(limits) & breaks <= max(limits)) >= fewest_ticks) break
  }
  breaks
}

log_labels <- function(breaks) {
  shown <- breaks[!is.na(breaks)]
  if (all(shown >= 1e-3 & shown <= 1e4)) {
    return(formatC(breaks, 7, 1, "fg", big.mark = ","))
  }
  power <- floor(log10(breaks) + 1e-9)
  text <- sub("^1%[*]%", "", sprintf("%.7g%%*%%10^%.0f", breaks / 10^power, power))
  parse(text = replace(text, is.na(breaks), "NA"))
}

log_x <- function(...) ggplot2::scale_x_log10(breaks = log_breaks, labels = log_labels, ...)

log_y <- function() ggplot2::scale_y_log10(breaks = log_breaks, labels = log_labels)

# One point has no line, and geom_line() would complain.
line_or_point <- function(data, ...) {
  if (nrow(data) > 1) geom_line(...) else suppressWarnings(geom_point(...))
}

# Every row near both ends of a table, and ever fewer toward its middle.
thinned <- function(table) {
  count <- nrow(table)
  if (count <= 1500) {
    return(table)
  }
  from_end <- round(count^seq(0, 1, length.out = 500))
  rows <- sort(unique(c(from_end, count + 1 - from_end, round(seq(1, count, length.out = 300)))))
  new_table(lapply(table, `[`, rows))
}

check_table <- function(table, columns) {
  need_columns(table, columns)
  if (nrow(table) == 0) fail("argument", "The table has no rows to plot.")
}
