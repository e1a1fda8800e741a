// Bindings for laws that a fit keeps. R has checked every argument.
#include "bind_law.h"

#include "core/laws/compare.h"

namespace rt = roguetail;
using Rcpp::Named;

namespace {

// The first `last` of a fit's cells: see R/cells.R.
rt::Cells as_cells(const rt::Record& rows, const rt::Record& frame) {
  rt::Cells cells;
  const auto last = static_cast<std::size_t>(frame.get("last"));
  for (auto i = static_cast<std::size_t>(frame.get("first")) - 1; i < last; ++i) {
    const auto at = [&](const char* name) { return rows.column(name)[i]; };
    const rt::Mass all{at("count"), at("seen") + at("censored"), at("squares")};
    cells.list.push_back({{at("x"), at("low"), at("high"), as_index(at("rank")),
                           all * (at("seen") / all.weight), all * (at("censored") / all.weight)},
                          frame.get("edge"),
                          as_index(at("distinct"))});
  }
  cells.end = cells.list.size();
  cells.over_range = {frame.get("trim"), frame.get("trimmed"), frame.get("trimmed_squares")};
  cells.upper = frame.get("upper");
  cells.grid = {frame.get("step"), frame.get("origin")};
  cells.rounding = {frame.get("shift"), frame.get("zeta")};
  return cells;
}

rt::Tail as_tail(const Rcpp::List& list) {
  if (list.containsElementNamed("cells")) {
    return rt::tail_of(as_cells(as_record(list["cells"]), as_record(list["frame"])));
  }
  const rt::Record fields = as_record(list);
  rt::Tail tail{{},
                fields.get("origin"),
                fields.get("upper"),
                fields.get("offset"),
                fields.get("trimmed"),
                fields.get("whole")};
  for (std::size_t i = 0; i < fields.column("low").size(); ++i) {
    tail.add(fields.column("low")[i], fields.column("high")[i],
             {0, fields.column("weight")[i], fields.column("squares")[i]});
  }
  return tail;
}

Rcpp::List tail_as_list(const rt::Tail& tail) {
  rt::Record out;
  const auto column = [&](const char* name, double rt::Range::*field) {
    std::vector<double> values;
    values.reserve(tail.ranges.size());
    for (const rt::Range& range : tail.ranges) values.push_back(range.*field);
    out.set(name, std::move(values));
  };
  column("low", &rt::Range::low);
  column("high", &rt::Range::high);
  column("weight", &rt::Range::weight);
  column("squares", &rt::Range::squares);
  out.set("origin", tail.origin);
  out.set("upper", tail.upper);
  out.set("offset", tail.offset);
  out.set("trimmed", tail.trimmed);
  out.set("whole", tail.whole);
  return as_list(out);
}

// Enough to evaluate it.
rt::FittedLaw as_bare_law(const Rcpp::List& list) {
  rt::FittedLaw fit;
  const bool set = list.containsElementNamed("settings");
  fit.law = rt::Laws::make(list["name"], set ? as_record(list["settings"]) : rt::Record());
  const Rcpp::NumericVector frame = list["frame"];
  fit.frame = {frame.at(0), frame.at(1), frame.size() > 2 ? frame[2] : 0};
  return fit;
}

rt::FittedLaw as_law(const Rcpp::List& list) {
  rt::FittedLaw fit = as_bare_law(list);
  const rt::Record fields = as_record(list["estimate"]);
  fit.theta = {fields.column("theta").at(0), fields.column("theta").at(1)};
  const std::vector<double>& c = fields.column("covariance");
  fit.covariance = {c.at(0), c.at(1), c.at(2)};
  fit.inflation = fields.get("inflation");
  fit.doubt = fields.get("doubt");
  if (fields.get("profiled") != 0) fit.tail = as_tail(list["tail"]);
  return fit;
}

}  // namespace

Rcpp::List law_as_list(const char* name, const rt::FittedLaw& fit, const rt::Tail& tail) {
  rt::Record estimate;
  estimate.set("theta", {fit.theta[0], fit.theta[1]});
  estimate.set("covariance", {fit.covariance.aa, fit.covariance.ab, fit.covariance.bb});
  estimate.set("inflation", fit.inflation);
  estimate.set("doubt", fit.doubt);
  estimate.set("df", fit.law->degrees(tail));
  estimate.set("profiled", static_cast<double>(!fit.tail.ranges.empty()));
  return Rcpp::List::create(Named("name") = name, Named("label") = fit.law->label(),
                            Named("frame") = Rcpp::NumericVector{fit.frame.origin, fit.frame.top},
                            Named("estimate") = as_list(estimate),
                            Named("tail") = tail_as_list(tail),
                            Named("bound") = fit.bound != nullptr ? fit.bound : "");
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_law_interval(const Rcpp::List& law, double z) {
  const rt::Bounds ends = rt::gamma_interval(as_law(law), z);
  return {ends.low, ends.high};
}

// A column for the estimate, and one for each point around the confidence region.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix core_law_region(const Rcpp::List& law, double z) {
  const rt::FittedLaw fit = as_law(law);
  std::vector<rt::Theta> points = rt::region(fit, z);
  points.insert(points.begin(), fit.theta);
  Rcpp::NumericMatrix out(2, static_cast<int>(points.size()));
  auto* place = out.begin();
  for (const rt::Theta& point : points) place = std::copy(point.begin(), point.end(), place);
  return out;
}

// Log-tails at levels, or their inverse. `input` has a column for each of `theta`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix core_law_values(const Rcpp::List& law, const Rcpp::NumericMatrix& theta,
                                    const Rcpp::NumericMatrix& input, bool inverse) {
  const rt::FittedLaw fit = as_bare_law(law);
  Rcpp::NumericMatrix out(input.nrow(), theta.ncol());
  for (int column = 0; column < theta.ncol(); ++column) {
    const rt::Law& at = fit.at({theta(0, column), theta(1, column)});
    const auto log_tail = [&at](double x) {
      return x < rt::kInf ? at.log_tail(at.level(x)).value : -rt::kInf;
    };
    for (int row = 0; row < input.nrow(); ++row) {
      if (row % 4096 == 4095) Rcpp::checkUserInterrupt();
      out(row, column) = inverse ? at.quantile(input(row, column)) : log_tail(input(row, column));
    }
  }
  return out;
}

// The law's quantities and its `index`, at each of `theta`.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_law_quantities(const Rcpp::List& law, const Rcpp::NumericMatrix& theta) {
  const rt::FittedLaw fit = as_bare_law(law);
  std::vector<rt::Record::Field> columns;
  for (int column = 0; column < theta.ncol(); ++column) {
    const rt::Law& at = fit.at({theta(0, column), theta(1, column)});
    std::vector<rt::Quantity> found = at.quantities();
    found.push_back({"index", {at.index()}});
    for (std::size_t i = 0; i < found.size(); ++i) {
      if (column == 0) columns.emplace_back(found[i].name, 0);
      columns[i].second.push_back(found[i].value.value);
    }
  }
  rt::Record out;
  for (auto& [name, values] : columns) out.set(name.c_str(), std::move(values));
  return as_list(out);
}

// Of gamma and the logarithm of the next quantity. On a bound, the curvature says nothing of that.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_law_covariance(const Rcpp::List& law) {
  const rt::FittedLaw fit = as_law(law);
  const std::vector<rt::Quantity> found = fit.at(fit.theta).quantities();
  rt::Covariance c = fit.covariance;
  const bool held = c.bb == 0;
  c = {c.aa * fit.doubt, c.ab * fit.doubt, c.bb + (fit.doubt - 1) * c.ab * c.ab / c.aa};
  const rt::Jet& gamma = found.at(0).value;
  const rt::Jet& next = found.at(1).value;
  if (held) return {rt::square(gamma.a) * c.aa, NA_REAL, NA_REAL, NA_REAL};
  return {c.of(gamma, gamma), c.of(gamma, next), c.of(gamma, next), c.of(next, next)};
}

// The laws that suit a tail, or every law that can be compared if there is none.
// [[Rcpp::export(rng = false)]]
std::vector<std::string> core_laws(SEXP tail) {
  const rt::Tail read = Rf_isNull(tail) ? rt::Tail{{}, 1, rt::kInf, 0, 0, 0} : as_tail(tail);
  std::vector<std::string> names;
  for (const char* name : rt::Laws::names()) {
    if (rt::Laws::make(name)->suits(read)) names.emplace_back(name);
  }
  std::sort(names.begin(), names.end());
  return names;
}

// A law's maximum likelihood on a tail that a fit keeps.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_refit(const Rcpp::List& tail, const std::string& name) {
  const rt::FittedLaw fit = rt::fit_law(rt::Laws::make(name), as_tail(tail));
  return Rcpp::List::create(
      Named("gamma") = fit.gamma(), Named("se") = fit.se(),
      Named("df") = fit.law->degrees(fit.tail),
      Named("loglik") = fit.exists() ? rt::log_likelihood(*fit.law, fit.tail, fit.theta) : NA_REAL,
      Named("name") = name, Named("theta") = Rcpp::NumericVector{fit.theta[0], fit.theta[1]},
      Named("frame") = Rcpp::NumericVector{fit.frame.origin, fit.frame.top, fit.frame.shift});
}

// The simpler law is the null hypothesis, or `first` if neither holds the other. NULL if one of
// them has no estimate.
// [[Rcpp::export(rng = false)]]
SEXP core_compare(const Rcpp::List& tail, std::string first, std::string second) {
  if (rt::Laws::make(first)->contains(second) != rt::Nesting::kApart) std::swap(first, second);
  const rt::Tail read = as_tail(tail);
  const rt::FittedLaw null = rt::fit_law(rt::Laws::make(first), read);
  const rt::FittedLaw other = rt::fit_law(rt::Laws::make(second), read);
  if (!null.exists() || !other.exists()) return R_NilValue;
  const rt::Comparison found = rt::compare(first, null, other, Rcpp::checkUserInterrupt);
  return Rcpp::List::create(Named("null") = null.law->label(), Named("other") = other.law->label(),
                            Named("two_sided") = found.nesting == rt::Nesting::kInside,
                            Named("nested") = found.nesting != rt::Nesting::kApart,
                            Named("ratio") = found.ratio, Named("statistic") = found.statistic,
                            Named("p_value") = found.p_value);
}
