# Several panels between lines of text, as one ggplot. It is laid out only when it is drawn, so that
# its text and its columns suit the size that it then has.

new_page <- function(object, types, title = NULL, notes = NULL) {
  theme <- own_theme() %||% ggplot2::theme_get()
  # Panels have no room for a key at their side.
  if (any(theme$legend.position %in% c("left", "right"))) theme$legend.position <- "bottom"
  before <- ggplot2::theme_set(theme)
  on.exit(ggplot2::theme_set(before))
  panels <- lapply(types, function(type) autoplot(object, type) + theme)
  text <- ggplot2::calc_element("text", theme)
  page <- grid::gTree(
    panels = panels, heading = title, notes = notes, text = text,
    cl = "tail_page"
  )
  ground <- ggplot2::calc_element("plot.background", theme)$fill %||% "white"
  ggplot2::ggplot(new_table(list(panel = types))) +
    ggplot2::annotation_custom(page) +
    ggplot2::theme_void() +
    ggplot2::theme(
      plot.background = ggplot2::element_rect(fill = ground, colour = NA), text = text,
      plot.title = ggplot2::element_text(hjust = 0.5, margin = ggplot2::margin(5))
    )
}

#' @importFrom grid makeContent
#' @export
makeContent.tail_page <- function(x) { # nolint: object_name_linter.
  # Each `+` below would else make its panel the plot that ggsave() saves.
  last <- ggplot2::last_plot()
  on.exit(ggplot2::set_last_plot(last))
  width <- grid::convertWidth(grid::unit(1, "npc"), "inches", TRUE)
  tall <- grid::convertHeight(grid::unit(1, "npc"), "inches", TRUE) > 1.5 * width
  columns <- if (tall) 1 else 2
  rows <- ceiling(length(x$panels) / columns)
  size <- x$text$size * min(0.82, max(0.45, width / columns / 4))
  text <- function(lines, size, face) {
    lines <- unlist(lapply(lines, strwrap, width = max(20, (width - 0.2) * 125 / size)))
    style <- grid::gpar(
      fontsize = size, fontface = face, fontfamily = x$text$family, col = x$text$colour,
      lineheight = 1.05
    )
    list(
      grob = grid::textGrob(
        paste(lines, collapse = "\n"), grid::unit(0.1, "inches"), just = "left", gp = style
      ),
      height = length(lines) * size / 55 + 0.05
    )
  }
  title <- text(x$heading, 1.2 * size, "bold")
  notes <- text(x$notes, size, "plain")
  heights <- grid::unit(
    c(title$height, rep(1, rows), notes$height), c("inches", rep("null", rows), "inches")
  )
  frame <- grid::frameGrob(grid::grid.layout(rows + 2, columns, heights = heights))
  frame <- grid::placeGrob(grid::placeGrob(frame, title$grob, 1), notes$grob, rows + 2)
  for (i in seq_along(x$panels)) {
    panel <- x$panels[[i]] + ggplot2::theme(
      text = ggplot2::element_text(size = size), legend.key.height = grid::unit(size, "pt"),
      plot.caption.position = "plot"
    )
    frame <- grid::placeGrob(
      frame, ggplot2::ggplotGrob(panel), 2 + (i - 1) %/% columns, 1 + (i - 1) %% columns
    )
  }
  grid::setChildren(x, grid::gList(frame))
}

fit_page <- function(fit, types, method) {
  text <- interval_figures(c(fit$gamma, fit$conf_int))
  failed <- fit$diagnostics$message[!fit$diagnostics$ok]
  new_page(
    fit, types,
    sprintf(
      "gamma = %s (%s %s to %s), %s", text[1], interval_name(fit$level), text[2], text[3], method
    ),
    # The first sentence is the finding. The printed fit has the remedy.
    c(lead_sentence(fit), sprintf("Failed: %s", sub("[.] [A-Z].*", ".", failed)))
  )
}
