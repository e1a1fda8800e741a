# Runs both calls of every row in the tables of vignettes/other-packages.Rmd, on real data. It stops
# if a row that names no difference has one, or has numbers that nothing here compares.
source("bench/common.R")
source("bench/populations.R")
grDevices::pdf(NULL)

# The peers' optimisers stop at about a thousandth, and their profiles are read from a grid.
tolerance <- 0.01

page <- readLines("vignettes/other-packages.Rmd")
package <- sub("## ", "", page[startsWith(page, "## ")])[pmax(1, cumsum(startsWith(page, "## ")))]
is_row <- startsWith(page, "| `")
cells <- lapply(strsplit(page[is_row], "|", fixed = TRUE), function(row) trimws(row[2:4]))
rows <- stats::setNames(data.frame(do.call(rbind, cells)), c("theirs", "ours", "difference"))
rows[1:2] <- lapply(rows[1:2], gsub, pattern = "`", replacement = "")
rows$package <- package[is_row]
chunk <- page[-seq_len(match("```{r clauset}", page))]
eval(parse(text = chunk[seq_len(match("```", chunk) - 1)]))

sea <- packaged("fremantle", "ismev")
common <- list(
  x = as.vector(packaged("danish", "evir")), u = 10, k = 100, p = 0.999,
  m = packaged("portpirie", "ismev")$SeaLevel, d = data.frame(y = sea$SeaLevel, t = sea$SOI)
)
claims <- as.double(packaged("secura", "ReIns")$size)
own_data <- list(
  extRemes = list(d = transform(common$d, y = exp(5 * (y - 1.3)))),
  ReIns = list(x = claims, censored = seq_along(claims) %% 5 == 0), tea = list(x = claims),
  poweRlaw = list(x = clauset("flares"), words = clauset("words"))
)

# The numbers to compare, from their result `a` and from ours, `b`. A row is known by how it starts.
gpd <- quote(coef(b)[c("scale", "gamma")])
gev <- quote(coef(b)[c("location", "scale", "gamma")])
estimate <- quote(b$estimate)
on_path <- c(quote(a$gamma[k]), quote(b$gamma[b$k == k]))
chosen_k <- c(quote(a$k0), quote(b$k))
numbers <- list(
  "fpot(x, u)" = c(quote(a$estimate), gpd), "fpot(x, u, npp" = c(quote(a$estimate[1]), estimate),
  "confint(profile" = c(quote(a), quote(b)), "fgev(m)" = c(quote(a$estimate), gev),
  "fgev(m, shape" = c(quote(a$estimate), quote(coef(b))),
  "fgev(m, prob" = c(quote(a$estimate[1]), estimate),
  "fgev(d$y" = c(quote(a$estimate), quote(replace(coef(b), 3, exp(coef(b)[3])))),
  "clusters" = c(quote(a), quote(b$x)), "exi" = c(quote(a), quote(b)),
  "gpd(x" = c(quote(rev(a$par.ests)), gpd), "riskmeasures" = c(quote(a), estimate),
  "gev(x" = c(quote(rev(a$par.ests)), gev), "gumbel" = c(quote(rev(a$par.ests)), quote(coef(b))),
  "rlevel.gev" = c(quote(a[2]), estimate), "fevd(x" = c(quote(a$results$par), gpd),
  "return.level" = c(quote(a), estimate), "ci(" = c(quote(a[2, -2]), quote(b["gamma", ])),
  "lr.test(fevd(x" = c(quote(a$statistic), quote(b$statistic)),
  "lr.test(fevd(y" = c(quote(a$statistic), quote(b$Chisq[2])),
  "fevd(m" = c(quote(a$results$par), gev), "fevd(y" = c(quote(-a$results$value), quote(logLik(b))),
  "decluster" = c(quote(a[a > u]), quote(b$x)), "gpd.fit(" = c(quote(a$mle), gpd),
  "gev.fit(m" = c(quote(a$mle), gev), "gum.fit" = c(quote(a$mle), quote(coef(b))),
  "gev.fit(d" = c(quote(a$mle), quote(replace(coef(b), 3, exp(coef(b)[3])))),
  "fit.gpd" = c(quote(a$estimate), gpd), "confint(gpd.pll" = c(quote(a[2:3]), quote(b)),
  "fit.gev" = c(quote(a$estimate), gev), "shape." = c(quote(a), quote(b$gamma)),
  "thselect" = c(quote(a$thresh0), quote(b$threshold)),
  "Hill(" = on_path, "Moment" = on_path, "GPDmle" = on_path, "trHill" = on_path, "cHill" = on_path,
  "Hill.kopt" = c(quote(a$kopt), quote(b$k)), "Quant" = c(quote(a$Q[k]), estimate),
  "Prob" = c(quote(a$P[k]), estimate), "trTest" = c(quote(a$Pval[k]), quote(b$p.value)),
  "estimate_xmin(conpl" = c(quote(a$pars), quote(b$selection$details$clauset_exponent)),
  "estimate_xmin(displ" = c(quote(a$pars), quote(1 + b$alpha)),
  "bootstrap_p" = c(quote(a$p), quote(b)),
  "compare_distributions" = c(quote(a$p_one_sided), quote(b$p.value)),
  "dAMSE" = chosen_k, "danielsson" = chosen_k, "gomes" = chosen_k, "GH" = chosen_k, "DK" = chosen_k
)

quietly <- function(expr) {
  utils::capture.output(value <- suppressMessages(suppressWarnings(expr)))
  value
}

# poweRlaw's rows name two models.
with_models <- function(scope) {
  evalq(envir = scope, {
    model <- conpl$new(x)
    model$setXmin(fit)
    lognormal <- conlnorm$new(x)
    lognormal$setXmin(fit$xmin)
    lognormal$setPars(estimate_pars(lognormal))
  })
}

compare_row <- function(row, scopes) {
  found <- list(a = quietly(eval(str2lang(row$theirs), scopes$theirs)))
  found["b"] <- list(quietly(eval(str2lang(row$ours), scopes$ours)))
  pair <- numbers[startsWith(row$theirs, names(numbers))]
  if (startsWith(row$ours, "plot(")) pair <- list(c(NA, NA))
  if (length(pair) != 1) stop("Say which numbers to compare for ", row$theirs)
  values <- lapply(pair[[1]], function(number) as.vector(eval(number, found, scopes$ours)))
  stopifnot(length(values[[1]]) == length(values[[2]]), length(values[[1]]) > 0)
  shown <- function(x) if (anyNA(x)) "(a plot)" else toString(signif(utils::head(x, 3), 4))
  table <- data.frame(
    row[c("package", "theirs")], "their numbers" = shown(values[[1]]), ours = shown(values[[2]]),
    "largest relative gap" = max(abs(values[[2]] / values[[1]] - 1)),
    "said to differ" = nzchar(row$difference), check.names = FALSE
  )
  list(table = table, found = found)
}

compare_package <- function(rows) {
  name <- rows$package[1]
  data <- utils::modifyList(common, as.list(own_data[[name]]))
  # Several peers look for the data of a call in the workspace, and for their own functions there.
  list2env(data, globalenv())
  quietly(library(name, character.only = TRUE))
  on.exit(detach(paste0("package:", name), character.only = TRUE))
  scopes <- list(theirs = globalenv(), ours = new.env(parent = asNamespace("roguetail")))
  rows_of(seq_len(nrow(rows)), function(i) {
    set.seed(bench_seed(31))
    compared <- compare_row(rows[i, ], scopes)
    if (i == 1) Map(assign, "fit", compared$found, envir = scopes)
    if (i == 1 && name == "poweRlaw") with_models(scopes$theirs)
    compared$table
  })
}

by_package <- split(rows, factor(rows$package, unique(rows$package)))
table <- rows_of(by_package, compare_package)
report(table, "equivalents", 2)
wrong <- which(table[["largest relative gap"]] > tolerance & !table[["said to differ"]])
if (length(wrong)) stop("These rows differ: ", toString(table$theirs[wrong]))
