// Bindings for regressions. R has checked every argument. `rows` is from regression_rows(), `model`
// is a fit's, and `z` is the normal quantile of the confidence level.
#include "convert.h"
#include "core/regression/answers.h"
#include "core/regression/fit.h"
#include "core/regression/groups.h"
#include "core/regression/residuals.h"
#include "core/sample/tail.h"

namespace rt = roguetail;

namespace {

constexpr rt::Poll kPoll = Rcpp::checkUserInterrupt;

SEXP field(SEXP list, const char* name) {
  const Rcpp::List fields(list);
  return fields.containsElementNamed(name) ? static_cast<SEXP>(fields[name]) : R_NilValue;
}

const double* numbers(SEXP vector) { return Rf_isNull(vector) ? nullptr : REAL(vector); }

rt::MatrixView as_view(SEXP matrix) { return {REAL(matrix), Rf_nrows(matrix), Rf_ncols(matrix)}; }

rt::Rows as_rows(SEXP list) {
  rt::Rows rows;
  rows.family = rt::LawFamily::named(Rcpp::as<std::string>(field(list, "law")));
  rows.covariates = as_view(field(list, "covariates"));
  for (std::size_t b = 0; b < rows.designs.size(); ++b) {
    SEXP design = field(field(list, "designs"), rt::kPartNames[b]);
    rows.designs[b] = Rf_isNull(design) ? rt::DesignMatrix{{nullptr, rows.size(), 0}}
                                        : rt::DesignMatrix{as_view(field(design, "columns")),
                                                           numbers(field(design, "offset"))};
  }
  rows.values = numbers(field(list, "values"));
  rows.weights = numbers(field(list, "weights"));
  rows.thresholds = numbers(field(list, "thresholds"));
  if (!Rf_isNull(field(list, "censored"))) rows.flags = LOGICAL(field(list, "censored"));
  const rt::Record reading = as_record(field(list, "reading"));
  rows.limit = reading.get("limit");
  rows.grid = {reading.get("step"), reading.get("origin")};
  rows.ranges = reading.get("ranges") != 0;
  return rows;
}

std::optional<rt::ThresholdCurve> as_curve(SEXP curve) {
  if (Rf_isNull(curve)) return {};
  return rt::ThresholdCurve::of(as_record(curve));
}

// The laws, with the copies that they read.
struct HeldLaws {
  HeldLaws(SEXP list, SEXP fit)
      : rows(as_rows(list)), model(as_record(fit)), laws(model, rows, kPoll) {}
  rt::Rows rows;
  rt::Record model;
  rt::RowLaws laws;
};

}  // namespace

// How a response was recorded: its grid, whether a fit takes its values as ranges, and how many of
// them lie `above` any atom. Only those down to `last_rank` are looked at.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_reading(SEXP handle, double trim, double last_rank, bool automatic) {
  rt::Sample& sample = as_sample(handle);
  const rt::Index first = as_index(trim);
  const rt::Index last = as_index(last_rank);
  const bool tied = sample.has(rt::kResolution) || rt::ties_matter(sample, first, last);
  const rt::Grid grid = tied ? rt::find_grid(sample, first, last) : rt::Grid{};
  const bool ranges = grid.step > 0 && rt::reads_ranges(sample, first, automatic);
  return as_list({{"step", {grid.step}},
                  {"origin", {grid.origin}},
                  {"ranges", {ranges ? 1.0 : 0.0}},
                  {"above", {rt::real(rt::above_atoms(sample, first, last))}}});
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_order(SEXP handle) {
  rt::Record out;
  rt::add_serial(out, as_sample(handle).serial());
  return as_list(out);
}

// [[Rcpp::export(rng = false)]]
std::vector<int> core_independent(SEXP columns) {
  return rt::find_basis(as_view(columns), kPoll).independent;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_fit_curve(SEXP rows, double count, SEXP near) {
  const auto start = as_curve(near);
  return as_list(
      rt::fit_curve(as_rows(rows), as_index(count), start ? &*start : nullptr, kPoll).record());
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_thresholds(SEXP rows, SEXP curve, double floor) {
  return rt::thresholds_on(rt::ThresholdCurve::of(as_record(curve)), as_rows(rows), floor, kPoll);
}

// [[Rcpp::export(rng = false)]]
Rcpp::LogicalVector core_exceeds(SEXP list) {
  const rt::Rows rows = as_rows(list);
  Rcpp::LogicalVector above(rows.size());
  for (rt::Index i = 0; i < rows.size(); ++i) above[i] = rows.exceeds(i) ? 1 : 0;
  return above;
}

// `curve` and `stretches` may be NULL. `factors` are the three numbers of the Allowances.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_regress(SEXP rows, SEXP curve, SEXP stretches, const std::vector<double>& factors) {
  const auto followed = as_curve(curve);
  const rt::Allowances allowances{Rf_isNull(stretches) ? nullptr : INTEGER(stretches), factors[0],
                                  factors[1], factors[2]};
  return as_list(
      rt::fit_regression(as_rows(rows), followed ? &*followed : nullptr, allowances, kPoll));
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_standardised(SEXP rows, SEXP model) {
  return rt::standardised_values(HeldLaws(rows, model).laws);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_row_residuals(SEXP rows, SEXP model, bool spread) {
  return as_list({{"hazards", rt::row_residuals(HeldLaws(rows, model).laws, spread)}}, NA_REAL);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_row_medians(SEXP rows, SEXP model) {
  const HeldLaws held(rows, model);
  rt::Column medians(held.rows.size());
  for (rt::Index i = 0; i < held.rows.size(); ++i) {
    const rt::RowLaw law = held.laws[i];
    medians[i] = law.quantile(law.log_rate - std::log(2.0));
  }
  return medians;
}

// [[Rcpp::export(rng = false)]]
std::vector<int> core_covariate_groups(const Rcpp::NumericVector& values,
                                       const Rcpp::LogicalVector& used, double most) {
  return rt::covariate_groups(values.begin(), used.begin(), values.size(), most);
}

// `groups` is a list of integer vectors.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_test_residuals(SEXP rows, SEXP model, const Rcpp::List& groups, int parameters) {
  const HeldLaws held(rows, model);
  const rt::Column hazards = rt::row_residuals(held.laws, true);
  rt::Record out = {{"series", rt::series_of(held.laws, hazards)}};
  out.set_part("law", rt::test_law(held.laws, hazards, parameters));
  rt::Record by_group;
  for (R_xlen_t i = 0; i < groups.size(); ++i) {
    by_group.set_part(std::to_string(i).c_str(),
                      rt::test_groups(held.laws, hazards, INTEGER(groups[i])));
  }
  out.set_part("groups", std::move(by_group));
  return as_list(out);
}

// Asks each row, or all of them `together`, as core_ask() does. `model` also says how they cluster.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_ask_rows(SEXP rows, SEXP model, bool together, double z,
                         const std::string& question, const std::vector<double>& input,
                         double second) {
  const HeldLaws held(rows, model);
  rt::Record table = rt::Questions::empty_table();
  for (rt::Index row = 0; row < (together ? 1 : held.rows.size()); ++row) {
    kPoll();
    const rt::Questions law(
        together ? rt::tail_of_all(held.laws, z) : rt::tail_of_row(held.laws, row, z), held.model,
        z, kPoll);
    for (const double at : input) law.ask(question, at, second, table);
  }
  return as_list(table, NA_REAL);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_row_parameters(SEXP rows, SEXP model, double z) {
  return as_list(rt::row_parameters(HeldLaws(rows, model).laws, z), NA_REAL);
}

// [[Rcpp::export]]
std::vector<double> core_draw_rows(SEXP rows, SEXP model, double samples) {
  const HeldLaws held(rows, model);
  rt::Matrix drawn{held.rows.size(), as_index(samples)};
  rt::draw_rows(held.laws, kRandom, drawn);
  return drawn.values;
}
