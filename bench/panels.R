# The panels on which far quantiles are judged: populations of every kind of tail, with the rule
# that is run beside ours. The prior was fitted on the "tuning" ones alone.
source("bench/families.R")
source("bench/populations.R")

# Columns of R packages' data, by package and table. Each table is held out whole, or not at all.
ordinary_columns <- list(
  tuning = list(
    ggplot2 = list(
      diamonds = c("carat", "price", "depth", "table", "x"),
      txhousing = c("sales", "median", "inventory")
    ),
    extRemes = list(
      FCwx = c("MxT", "MnT", "Prec"), Denmint = "Min", SantaAna = c("temp", "windspeeds")
    ),
    datasets = list(treering = ""), ismev = list(rain = ""), boot = list(amis = "speed"),
    survival = list(flchain = c("kappa", "creatinine")),
    modeldata = list(
      check_times = c("descr", "r_size", "check_time"),
      lending_club = c("annual_inc", "revol_util", "total_bal_il"),
      Chicago = c("ridership", "temp_max", "wind", "pressure"), mlc_churn = "total_day_minutes"
    ),
    dslabs = list(
      gapminder = c("infant_mortality", "life_expectancy", "fertility"),
      us_contagious_diseases = "count", trump_tweets = "retweet_count"
    ),
    nycflights13 = list(
      flights = c("dep_delay", "arr_delay", "air_time"),
      weather = c("temp", "dewp", "wind_speed", "wind_gust", "pressure")
    ),
    AER = list(CPSSW3 = "earnings", CPS1988 = "wage", STAR = "math3"),
    carData = list(SLID = "wages"), ISLR = list(Default = c("balance", "income")),
    gamlss.data = list(dbbmi = "bmi", db = "head")
  ),
  "held out" = list(
    wooldridge = list(
      airfare = c("fare", "passen"), k401ksubs = "inc", labsup = "faminc",
      school93_98 = c("enrol", "exppp")
    ),
    hflights = list(hflights = c("AirTime", "TaxiOut", "ArrDelay")),
    NHANES = list(NHANESraw = c("Weight", "Height", "BMI", "BPSysAve", "TotChol")),
    cherryblossom = list(run12 = c("time", "age")),
    usdata = list(us_temp = c("tmax", "tmin"), pierce_county_house_sales = "house_square_feet"),
    insuranceData = list(dataCar = "veh_value", AutoClaims = "PAID"),
    Lahman = list(Batting = c("HR", "RBI"), Salaries = "salary", People = "weight")
  )
)

# The usual gap below a value in the top tenth, which is 0 unless most of those are tied. Without
# dithering, ties would wreck the rule and flatter us.
step_of <- function(x) {
  runs <- rle(sort(signif(x[x >= stats::quantile(x, 0.9)], 6)))
  # A few values are recorded more finely than the rest.
  common <- runs$lengths >= stats::median(rep(runs$lengths, runs$lengths)) / 30
  counts <- runs$lengths[common][-1]
  stats::median(rep(diff(runs$values[common]) * (counts > 1), counts))
}

table_populations <- function(table, columns, package, set) {
  data <- packaged(table, package)
  lapply(stats::setNames(columns, trimws(paste(table, columns))), function(column) {
    x <- as.double(stats::na.omit(if (nzchar(column)) data[[column]] else data))
    c(population(x, table, step_of(x)), set = set)
  })
}

ordinary_populations <- function() {
  all <- list()
  for (set in names(ordinary_columns)) {
    for (package in names(ordinary_columns[[set]])) {
      tables <- ordinary_columns[[set]][[package]]
      all <- c(all, unname(Map(table_populations, names(tables), tables, package, set)))
    }
  }
  unlist(all, recursive = FALSE)
}

fibre_populations <- function() {
  shots <- utils::read.csv(shared_file("optics", "simulated_fibre_shots.csv.gz"))
  sets <- c("tuning", "held out", "held out", "tuning")
  Map(function(x, set) c(population(x, "fibre"), set = set), shots, sets)
}

# A simulated law of a known `shape`, from the value that is exceeded with probability p.
shaped <- function(shape, set, level) {
  list(
    shape = shape, set = set, level = level, draw = function(n) level(stats::runif(n)), size = Inf,
    step = 0
  )
}

upper_tail <- function(quantile, ...) function(p) quantile(p, ..., lower.tail = FALSE)

gpd_level <- function(gamma, start = 0) function(p) start + (p^-gamma - 1) / gamma

# A tail on the top `share` of a uniform body that ends at 1.
on_uniform <- function(tail, share) {
  function(p) ifelse(p < share, 1 + tail(pmin(1, p / share)), 1 - (p - share) / (1 - share) / 2)
}

# The survival function is multiplied by exp(-x / c), with c the value that a `share` exceeded.
tapered <- function(level, share) {
  t <- c(seq(1e-4, 1, length.out = 500), seq(1.01, 25, 0.01))
  x <- level(exp(-t))
  function(p) exp(stats::approx(t + (x - x[1]) / level(share), log(x), -log(p), rule = 2)$y)
}

# The law of the values below the one that a `share` exceeded.
cut_off <- function(level, share) function(p) level(share + p * (1 - share))

burr_level <- function(gamma, rho) function(p) (p^rho - 1)^(-gamma / rho)
frechet_level <- function(gamma) function(p) (-log1p(-p))^-gamma

shaped_populations <- function() {
  sets <- list(
    tuning = list(
      power = list(
        "Pareto 0.5 + 6" = function(p) p^-0.5 + 6, "Pareto 1 + 30" = function(p) 1 / p + 30,
        "gen. Pareto 0.15" = gpd_level(0.15), "Student 3 + 20" = function(p) 20 - qt(p, 3),
        "gen. Pareto 0.2, spliced" = on_uniform(gpd_level(0.2), 0.5),
        "gen. Pareto 0.25 + 3" = gpd_level(0.25, 3), "Pareto 0.8" = function(p) p^-0.8,
        "Burr 0.6" = burr_level(0.6, -1.5), "Frechet 1.5" = frechet_level(1.5),
        "Student 2.2" = upper_tail(qt, 2.2), "Fisher 4, 5" = upper_tail(qf, 4, 5)
      ),
      tapered = list(
        "Pareto 1, 1%" = tapered(function(p) 1 / p, 0.01),
        "Pareto 2, 0.2%" = tapered(function(p) p^-2, 0.002),
        "Pareto 0.6, 0.1%" = tapered(function(p) p^-0.6, 0.001),
        "Pareto 2.5, 2%" = tapered(function(p) p^-2.5, 0.02),
        "Frechet 0.7, 0.3%" = tapered(frechet_level(0.7), 0.003),
        "Frechet 1, 2%" = tapered(frechet_level(1), 0.02),
        "Burr 1.5, 3%" = tapered(burr_level(1.5, -1), 0.03),
        "Burr 1, 0.3%" = tapered(burr_level(1, -2), 0.003)
      ),
      light = list(
        exponential = upper_tail(qexp), "normal + 10" = upper_tail(qnorm, 10),
        "log-normal 0.5" = upper_tail(qlnorm, 0, 0.5), "log-normal 1" = upper_tail(qlnorm),
        "log-normal 2" = upper_tail(qlnorm, 0, 2), "Weibull 0.5" = upper_tail(qweibull, 0.5),
        "Weibull 2" = upper_tail(qweibull, 2), "gamma 3" = upper_tail(qgamma, 3),
        "gamma 0.5" = upper_tail(qgamma, 0.5), "Gumbel + 5" = function(p) 5 - log(-log1p(-p)),
        "logistic + 3" = upper_tail(qlogis, 3), "half normal" = function(p) -qnorm(p / 2)
      ),
      bounded = list(
        uniform = function(p) 1 - p, "beta 2, 3" = upper_tail(qbeta, 2, 3),
        "gen. Pareto -0.2" = gpd_level(-0.2), "beta 5, 2" = upper_tail(qbeta, 5, 2),
        "beta 2, 5" = upper_tail(qbeta, 2, 5),
        "gen. extreme -0.3" = function(p) 10 - (-log1p(-p))^0.3,
        "Pareto 1, cut at 1%" = cut_off(function(p) 1 / p, 0.01),
        "exponential, cut at 2%" = cut_off(upper_tail(qexp), 0.02)
      )
    ),
    "held out" = list(
      power = list(
        "Pareto 0.4" = function(p) p^-0.4, "Burr 0.9" = burr_level(0.9, -0.8),
        "Frechet 0.5" = frechet_level(0.5), "Student 1.5" = upper_tail(qt, 1.5),
        "gen. Pareto 0.45" = gpd_level(0.45), "Fisher 8, 3" = upper_tail(qf, 8, 3),
        "Pareto 1.3 + 5" = function(p) p^-1.3 + 5
      ),
      tapered = list(
        "Pareto 0.7, 2%" = tapered(function(p) p^-0.7, 0.02),
        "Pareto 1.8, 1%" = tapered(function(p) p^-1.8, 0.01),
        "Pareto 1.1, 0.3%" = tapered(function(p) p^-1.1, 0.003),
        "Frechet 1.2, 0.5%" = tapered(frechet_level(1.2), 0.005),
        "Burr 0.8, 1%" = tapered(burr_level(0.8, -1.5), 0.01)
      ),
      light = list(
        "Weibull 0.8" = upper_tail(qweibull, 0.8), "Weibull 1.3" = upper_tail(qweibull, 1.3),
        "gamma 2" = upper_tail(qgamma, 2), "chi-squared 20" = upper_tail(qchisq, 20),
        "log-normal 0.8" = upper_tail(qlnorm, 0, 0.8), "normal + 5" = upper_tail(qnorm, 5),
        "exponential + 4" = function(p) 4 - log(p)
      ),
      bounded = list(
        "beta 4, 2.5" = upper_tail(qbeta, 4, 2.5), "beta 1.5, 4" = upper_tail(qbeta, 1.5, 4),
        "gen. Pareto -0.45" = gpd_level(-0.45), "gen. Pareto -0.8" = gpd_level(-0.8),
        "Pareto 0.8, cut at 2%" = cut_off(function(p) p^-0.8, 0.02),
        "log-normal, cut at 1%" = cut_off(upper_tail(qlnorm), 0.01)
      )
    )
  )
  all <- list()
  for (set in names(sets)) {
    for (shape in names(sets[[set]])) all <- c(all, lapply(sets[[set]][[shape]], function(level) {
      shaped(shape, set, level)
    }))
  }
  all
}

# The cases of Murphy, Tawn and Varty (2025), with their published errors at p = 1 / (10 n).
eqd_cases <- function() {
  gpd <- function(gamma) function(p) gpd_level(gamma)(p) / 2
  spliced <- function(below, above, gamma, published) {
    list(
      n = below + above, published = published,
      draw = function(n) sample(c(runif(below, 0.5, 1), 1 + gpd(gamma)(runif(above)))),
      level = function(p) 1 + gpd(gamma)(p * (below + above) / above)
    )
  }
  thinned <- function(n) {
    x <- gpd(0.1)(runif(8 * n))
    x <- x[x > stats::rbeta(8 * n, 1, 2)]
    sample(c(utils::head(x[x <= 1], 721), utils::head(x[x > 1], 279)))
  }
  list(
    "1" = spliced(200, 1000, 0.1, 1.26), "2" = spliced(80, 400, 0.1, 1.49),
    "3" = spliced(400, 2000, -0.05, 0.323),
    "4" = list(
      n = 1000, published = 1.56, draw = thinned,
      level = function(p) 1 + 0.6 * gpd_level(0.1)(p / 0.279)
    ),
    normal = list(n = 2000, published = 0.43, draw = stats::rnorm, level = upper_tail(qnorm))
  )
}

# The quantile of a generalised Pareto law that is fitted to the top 5%, on dithered values. The
# likelihood is profiled in gamma / scale, with gamma kept above -1.
gpd_rule <- function(x, p, step = 0) {
  k <- floor(length(x) / 20)
  top <- sort(x + step * stats::runif(length(x), -0.5, 0.5), decreasing = TRUE)[1:(k + 1)]
  excess <- (top[1:k] - top[k + 1]) / (top[1] - top[k + 1])
  gamma <- function(s) max(-1, mean(log1p(expm1(s) * excess)))
  loss <- function(s) log(gamma(s) / expm1(s)) + gamma(s)
  grid <- seq(-12.01, 25, 0.5)
  s <- stats::optimize(loss, grid[which.min(vapply(grid, loss, 0))] + c(-0.5, 0.5))$minimum
  top[k + 1] + (top[1] - top[k + 1]) * ((k / length(x) / p)^gamma(s) - 1) / expm1(s)
}

# A case for each population and size of sample, with its panel's `rule`. The quantile to be found
# is exceeded with probability `p`, and at least 3 members of the population lie above it.
panel_cases <- function() {
  cases <- function(panel, populations, sizes, rule, beyond = 0.2) {
    unlist(unname(Map(function(name, population) {
      lapply(sizes[population$size * beyond / sizes >= 3], function(n) {
        c(population, panel = panel, name = name, n = n, p = beyond / n, rule = rule)
      })
    }, names(populations), populations)), recursive = FALSE)
  }
  ideal <- ideal_populations(families)
  saturated <- lapply(ideal[c("thermal 2", "thermal 1.5", "Frechet")], clipped)
  c(
    cases("ordinary", ordinary_populations(), c(500, 1000, 2000), gpd_rule, 0.4),
    cases("fibre", fibre_populations(), c(500, 2000), gpd_rule),
    cases("heavy", real_populations(), c(300, 1000, 5000), weissman_quantile),
    cases("ideal", lapply(ideal, c, shape = "power"), c(300, 1000, 5000), weissman_quantile),
    cases("shaped", shaped_populations(), c(500, 2000, 5000), gpd_rule),
    cases("large", shaped_populations(), 1e5, gpd_rule),
    cases("clipped", saturated, 5000, weissman_quantile)
  )
}
