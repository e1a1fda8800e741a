# One key for all of a plot's points, lines and bands. A layer takes its label through as_dots(),
# as_stroke() or as_shade(), and plot_key() gives each label its style.

as_dots <- function(label, ...) aes(..., colour = {{ label }}, shape = {{ label }})

as_stroke <- function(label, ...) aes(..., colour = {{ label }}, linetype = {{ label }})

as_shade <- function(label, ...) aes(..., fill = {{ label }})

# A style is NULL for no label, so that a plot can list what it may have.
key_style <- function(label, colour, shape = 32, linetype = "blank", alpha = 0) {
  if (length(label)) {
    colour <- ifelse(colour %in% names(ink), ink[colour], colour)
    data.frame(label, colour, shape, linetype, fill = grDevices::adjustcolor(colour, alpha))
  }
}

dots <- function(label, colour, shape = 16) key_style(label, colour, shape)

stroke <- function(label, colour = "black", linetype = "solid", banded = FALSE) {
  key_style(label, colour, linetype = linetype, alpha = 0.2 * banded)
}

shade <- function(label, colour = "black", alpha = 0.15) key_style(label, colour, alpha = alpha)

# A key of one item says nothing, and is left out.
plot_key <- function(...) {
  styles <- rbind(...)
  widths <- nchar(styles$label) + 6
  columns <- if (sum(widths) <= column_width) nrow(styles) else max(1, column_width %/% max(widths))
  side <- (own_theme() %||% ggplot2::theme_get())$legend.position
  rows <- if (identical(side, "bottom") || identical(side, "top")) ceiling(nrow(styles) / columns)
  guide <- if (nrow(styles) > 1) ggplot2::guide_legend(nrow = rows) else "none"
  lapply(c("colour", "shape", "linetype", "fill"), function(aesthetic) {
    ggplot2::scale_discrete_manual(
      aesthetic,
      name = NULL, values = stats::setNames(styles[[aesthetic]], styles$label),
      limits = styles$label, guide = guide
    )
  })
}

# Vertical and horizontal lines that have a place in the key.
upright <- function(label, at) {
  if (length(at)) {
    geom_vline(as_stroke(!!label, xintercept = .data$at), data.frame(at), key_glyph = "path")
  }
}

flat_line <- function(label, at, ...) {
  geom_hline(as_stroke(!!label, yintercept = .data$at), data.frame(at), ...)
}

band <- function(label, data, x, low = "low", high = "high") {
  geom_ribbon(
    as_shade(!!label, x = .data[[x]], ymin = .data[[low]], ymax = .data[[high]]), data,
    inherit.aes = FALSE
  )
}
