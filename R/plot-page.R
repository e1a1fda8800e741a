# Several panels between lines of text, as one ggplot. patchwork lays it out only when it is drawn,
# so that its text and its columns suit the size that it then has.

new_page <- function(object, types, title = NULL, notes = NULL, ...) {
  theme <- own_theme() %||% ggplot2::theme_get()
  # Panels have no room for a key at their side.
  if (any(theme$legend.position %in% c("left", "right"))) theme$legend.position <- "bottom"
  before <- ggplot2::theme_set(theme)
  on.exit(ggplot2::theme_set(before))
  keyed <- !identical(theme$legend.position, "none")
  panels <- lapply(types, function(type) {
    autoplot(object, type, ...) + theme + if (keyed) key_within(empty_corners[[type]])
  })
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

# Where these types of panel never have data, as shares of their width and height.
empty_corners <- list(
  etf = c(0, 0), shapes = c(0, 1), qq = c(0, 1), return_level = c(0, 1), density = c(1, 1),
  histogram = c(1, 1)
)

# A key in an empty corner costs the page no height.
key_within <- function(corner) {
  if (is.null(corner)) {
    return(NULL)
  }
  column <- ggplot2::guide_legend(ncol = 1)
  place <- if (utils::packageVersion("ggplot2") < "3.5.0") {
    ggplot2::theme(legend.position = corner)
  } else {
    ggplot2::theme(legend.position = "inside", legend.position.inside = corner)
  }
  list(
    place, ggplot2::guides(colour = column, shape = column, linetype = column, fill = column),
    ggplot2::theme(
      legend.justification = corner, legend.direction = "vertical",
      legend.margin = ggplot2::margin(2, 4, 4, 4), legend.spacing.y = grid::unit(0, "pt"),
      legend.background = ggplot2::element_blank(), legend.key = ggplot2::element_blank()
    )
  )
}

#' @importFrom grid makeContent
#' @export
makeContent.tail_page <- function(x) { # nolint: object_name_linter.
  # Each `+` below would else make its panel the plot that ggsave() saves.
  last <- ggplot2::last_plot()
  on.exit(ggplot2::set_last_plot(last))
  width <- grid::convertWidth(grid::unit(1, "npc"), "inches", TRUE)
  height <- grid::convertHeight(grid::unit(1, "npc"), "inches", TRUE)
  columns <- if (height > 1.5 * width) 1 else 2
  # A panel needs 4 by 3.4 inches for text of full size.
  room <- min(width / columns / 4, height / ceiling(length(x$panels) / columns) / 3.4)
  size <- x$text$size * min(0.82, max(0.45, room))
  wrapped <- function(lines, size) {
    paste(unlist(lapply(lines, strwrap, max(20, (width - 0.2) * 125 / size))), collapse = "\n")
  }
  small <- ggplot2::theme(
    text = ggplot2::element_text(size = size), legend.key.height = grid::unit(size, "pt"),
    legend.key.width = grid::unit(1.5 * size, "pt"), plot.caption.position = "plot",
    # An upper axis has its name beside the panel's title.
    axis.title.x.top = ggplot2::element_text(
      hjust = 1, margin = ggplot2::margin(-1.5 * size, b = 2)
    )
  )
  page <- patchwork::wrap_plots(lapply(x$panels, `+`, small), ncol = columns) +
    patchwork::plot_annotation(
      wrapped(x$heading, 1.2 * size), caption = wrapped(x$notes, size), theme = ggplot2::theme(
        text = x$text, plot.background = ggplot2::element_blank(),
        plot.title = ggplot2::element_text(size = 1.2 * size, face = "bold"),
        plot.caption = ggplot2::element_text(size = size, hjust = 0, lineheight = 1.05)
      )
    )
  grid::setChildren(x, grid::gList(patchwork::patchworkGrob(page)))
}

fit_page <- function(fit, types, method) {
  title <- if (leads_with_quantiles(fit)) {
    quantile_heading(fit)
  } else {
    first <- coef(fit)[1]
    text <- interval_figures(c(first, confint(fit, 1)))
    sprintf(
      "%s = %s (%s %s to %s), %s", names(first), text[1], interval_name(fit$level), text[2],
      text[3], method
    )
  }
  findings <- failure_notes(fit$diagnostics[!fit$diagnostics$check %in% unprinted_checks(fit), ])
  new_page(fit, types, title, c(lead_sentence(fit), findings))
}

# The first sentence is the finding. The printed fit has the remedy.
failure_notes <- function(checks) {
  sprintf("Failed: %s", sub("[.] [A-Z].*", ".", checks$message[!checks$ok]))
}
