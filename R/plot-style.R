# The look that all plots share.

#' @importFrom ggplot2 aes coord_cartesian geom_hline geom_line geom_linerange geom_point
#' @importFrom ggplot2 geom_ribbon geom_vline labs
NULL

# Okabe and Ito's colours, which stay distinct under every common colour blindness.
ink <- c(
  blue = "#0072B2", vermilion = "#D55E00", green = "#009E73", pink = "#CC79A7", orange = "#E69F00",
  sky = "#56B4E9", black = "#000000", grey = "#999999"
)

new_plot <- function(data, mapping, title, x, y) {
  ggplot2::ggplot(new_table(c(data)), mapping) +
    labs(title = title, x = x, y = y) +
    ggplot2::theme_bw() +
    ggplot2::theme(
      panel.grid.minor = ggplot2::element_blank(), legend.position = "bottom",
      legend.title = ggplot2::element_blank(), plot.margin = ggplot2::margin(5, 14, 5, 5)
    )
}

compact_theme <- function() {
  ggplot2::theme(
    text = ggplot2::element_text(size = 9), legend.key.size = grid::unit(10, "pt"),
    legend.margin = ggplot2::margin(0, 0, 0, 0), legend.box.spacing = grid::unit(2, "pt")
  )
}

series_colours <- function(count, aesthetics = "colour") {
  if (count > length(ink)) {
    ggplot2::scale_colour_viridis_d(end = 0.9, aesthetics = aesthetics, drop = FALSE)
  } else {
    ggplot2::scale_colour_manual(values = unname(ink), aesthetics = aesthetics, drop = FALSE)
  }
}

in_order <- function(labels) factor(labels, unique(labels))

log_breaks <- function(limits) {
  powers <- pmin(pmax(log10(limits), -323), 308)
  decades <- floor(powers[1]):ceiling(powers[2])
  if (diff(powers) > 2.5) {
    10^decades[decades %% ceiling(diff(powers) / 7) == 0]
  } else if (diff(powers) > 0.8) {
    as.vector(outer(c(1, 2, 5), 10^decades))
  } else {
    10^decades[1] * pretty(10^(powers - decades[1]), 4)
  }
}

log_labels <- function(breaks) {
  shown <- breaks[!is.na(breaks)]
  if (all(shown >= 1e-3 & shown <= 1e5)) {
    return(formatC(breaks, 7, 1, "fg", big.mark = ","))
  }
  power <- floor(log10(breaks) + 1e-9)
  text <- sub("^1%[*]%", "", sprintf("%.7g%%*%%10^%.0f", breaks / 10^power, power))
  parse(text = replace(text, is.na(breaks), "NA"))
}

log_x <- function() ggplot2::scale_x_log10(breaks = log_breaks, labels = log_labels)

log_y <- function() ggplot2::scale_y_log10(breaks = log_breaks, labels = log_labels)

# One point has no line, and geom_line() would complain.
line_or_point <- function(data, ...) if (nrow(data) > 1) geom_line(...) else geom_point(...)

mark_k <- function(k) geom_vline(xintercept = k, linetype = "dashed")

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

# Subsetting keeps a table's class, so a plot may be asked of one that has lost what it needs.
check_table <- function(table, columns) {
  absent <- setdiff(columns, names(table))
  if (length(absent)) {
    fail(
      "argument", sprintf("The plot needs the column %s. Plot the whole table.", ticked(absent[1]))
    )
  }
  if (nrow(table) == 0) fail("argument", "The table has no rows to plot.")
}
