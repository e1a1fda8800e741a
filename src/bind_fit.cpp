// Bindings for all that follows from a fit. R has checked every argument, and each `fit` has been
// through current_fit(). `z` is the normal quantile of the confidence level.
#include "convert.h"
#include "core/checks/agreement.h"
#include "core/distribution/against_data.h"
#include "core/distribution/parameters.h"
#include "core/distribution/resample.h"
#include "core/distribution/shapes.h"
#include "core/fit/fit.h"
#include "core/fit/usage.h"
#include "core/laws/compare.h"
#include "core/model/uncertainty.h"

namespace rt = roguetail;

namespace {

// A distribution, with the copy of the fit that it reads.
struct Held {
  Held(SEXP list, double z)
      : record(as_record(list)), fit(record), law(fit, z, Rcpp::checkUserInterrupt) {}
  rt::Record record;
  rt::KeptFit fit;
  rt::Distribution law;
};

const rt::Distribution& as_distribution(SEXP handle) { return Rcpp::XPtr<Held>(handle)->law; }

rt::Tail kept_tail(SEXP fit, double k, bool sharp = false) {
  const rt::Record record = as_record(fit);
  return rt::KeptFit(record).tail(k, sharp);
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List core_distribution(SEXP fit, double z) {
  const Rcpp::XPtr<Held> handle(new Held(fit, z));
  const rt::FittedTail& tail = handle->law.tail();
  Rcpp::List about = as_list({{"threshold", {tail.threshold}},
                              {"log_share", {tail.log_share}},
                              {"lost", {handle->law.lost()}},
                              {"index", {tail.index[0]}},
                              {"log_end", {tail.log_end}},
                              {"extremal_index", {handle->law.extremal_index()}}});
  about.push_back(handle, "handle");
  return about;
}

// [[Rcpp::export(rng = false)]]
void core_release(SEXP handle) { Rcpp::XPtr<Held>(handle).release(); }

// The fields that settle() adds or changes.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_settle(SEXP fit) {
  rt::Record record = as_record(fit);
  rt::settle(record);
  record.keep({"kind", "usage", "shapes", "statistics"});
  return as_list(record);
}

// [[Rcpp::export(rng = false)]]
double core_censored_share(SEXP fit) { return rt::censored_share(as_record(fit)); }

// For bench/tune-shapes.R.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_shapes(SEXP fit) {
  return as_list(rt::describe_shapes(rt::KeptFit(as_record(fit))), NA_REAL);
}

// For that script too, and for vignette("method").
// [[Rcpp::export(rng = false)]]
Rcpp::List core_prior() { return as_list(rt::fitted_constants()); }

// [[Rcpp::export(rng = false)]]
Rcpp::List core_shape_quantiles(SEXP fit, const std::vector<double>& hazards) {
  return as_list(rt::shape_quantiles(rt::KeptFit(as_record(fit)), hazards), NA_REAL);
}

// Asks one of a Distribution's functions, by name, at each of `input`, with any `second` argument.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_ask(SEXP handle, const std::string& question, const std::vector<double>& input,
                    double second) {
  const rt::Distribution& law = as_distribution(handle);
  rt::Record out = rt::Questions::empty_table();
  for (const double at : input) law.ask(question, at, second, out);
  return as_list(out, NA_REAL);
}

// [[Rcpp::export]]
Rcpp::NumericVector core_draw(SEXP handle) {
  const rt::Distribution& law = as_distribution(handle);
  Rcpp::NumericVector out = unset_numbers(as_index(law.fit().n));
  law.draw(kRandom, out.begin());
  return out;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_points(SEXP handle) { return as_list(rt::kept_points(as_distribution(handle))); }

// [[Rcpp::export(rng = false)]]
std::vector<double> core_shares(SEXP handle, const std::vector<double>& edges) {
  return rt::shares_at_edges(as_distribution(handle), edges);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_envelope(SEXP handle, SEXP points, double level) {
  return as_list(rt::qq_envelope(as_distribution(handle), as_record(points), level));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_known_range(SEXP handle, bool trusted) {
  const rt::Distribution& law = as_distribution(handle);
  return as_list(trusted ? rt::known_range(law, Rcpp::checkUserInterrupt) : rt::seen_range(law));
}

// `strict` is the normal quantile of the bounds' confidence level.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_refuted(SEXP fit, double strict) {
  return as_list(rt::find_refuted(rt::KeptFit(as_record(fit)), strict, Rcpp::checkUserInterrupt));
}

// `law` is from core_refit().
// [[Rcpp::export(rng = false)]]
std::vector<double> core_compared_survival(SEXP handle, SEXP law, const std::vector<double>& x) {
  return rt::compared_survival(as_distribution(handle), as_record(law), x);
}

// `x` is NULL for the values that the fit keeps.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_residuals(SEXP handle, SEXP x) {
  const rt::Distribution& law = as_distribution(handle);
  return as_list(
      Rf_isNull(x) ? rt::kept_residuals(law) : rt::residuals_of(law, Rcpp::as<rt::Column>(x)),
      NA_REAL);
}

// The two ends for gamma and, if `all`, for the other parameters.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_intervals(SEXP fit, double z, bool all) {
  return as_list(rt::parameter_intervals(rt::KeptFit(as_record(fit)), z, all), NA_REAL);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_covariance(SEXP fit) {
  return as_list({{"values", rt::parameter_covariance(rt::KeptFit(as_record(fit)))}}, NA_REAL);
}

// The lower ends of the classical intervals of a power law's gamma, and then the upper ends.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_power_interval(const std::vector<double>& gamma,
                                        const std::vector<double>& se, double z) {
  std::vector<double> ends(2 * gamma.size());
  for (std::size_t i = 0; i < gamma.size(); ++i) {
    const auto [low, high] = rt::power_interval(gamma[i], se[i], rt::kNaN, z);
    ends[i] = rt::or_missing(low);
    ends[gamma.size() + i] = rt::or_missing(high);
  }
  return ends;
}

// [[Rcpp::export(rng = false)]]
double core_groups_p_value(SEXP fit) { return rt::groups_p_value(as_record(fit)); }

// [[Rcpp::export]]
Rcpp::List core_resample(SEXP fit) {
  return as_list(rt::resample(rt::KeptFit(as_record(fit)), kRandom));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_homogeneity(const std::vector<double>& gamma, const std::vector<double>& se,
                            const std::vector<double>& low) {
  return as_list(rt::homogeneity(gamma, se, low));
}

// Of the laws of `maxima`, or of the others: those that suit a fit's tail or, for NULL, all that
// can be compared.
// [[Rcpp::export(rng = false)]]
std::vector<std::string> core_laws(SEXP fit, double k, bool maxima) {
  const rt::Tail tail = Rf_isNull(fit) ? rt::Tail{{}, 1, rt::kInf, 0, 0, 0} : kept_tail(fit, k);
  std::vector<std::string> names;
  for (const char* name : rt::Laws::names()) {
    const auto law = rt::Laws::make(name);
    if (law->of_maxima() == maxima && law->suits(tail)) names.emplace_back(name);
  }
  std::sort(names.begin(), names.end());
  return names;
}

// A law's maximum likelihood on the top k of the values that a fit keeps.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_refit(SEXP kept, double k, const std::string& name, bool sharp) {
  const rt::FittedLaw fit = rt::fit_law(rt::Laws::make(name), kept_tail(kept, k, sharp));
  rt::Record out{
      {"gamma", {fit.has_gamma() ? fit.gamma() : NA_REAL}},
      {"se", {fit.se()}},
      {"df", {rt::real(fit.law->degrees(fit.tail))}},
      {"loglik", {fit.exists() ? rt::log_likelihood(*fit.law, fit.tail, fit.theta) : NA_REAL}},
      {"theta", {fit.theta.begin(), fit.theta.end()}},
      {"frame", {fit.frame.origin, fit.frame.top, fit.frame.shift}}};
  out.set_texts("name", {name});
  return as_list(out, NA_REAL);
}

// The simpler law is the null hypothesis, or `first` if neither holds the other. NULL if one of
// them has no estimate.
// [[Rcpp::export(rng = false)]]
SEXP core_compare(SEXP fit, double k, std::string first, std::string second) {
  if (rt::Laws::make(first)->contains(second) != rt::Nesting::kApart) std::swap(first, second);
  const rt::Tail tail = kept_tail(fit, k);
  const rt::FittedLaw null = rt::fit_law(rt::Laws::make(first), tail);
  const rt::FittedLaw other = rt::fit_law(rt::Laws::make(second), tail);
  if (!null.exists() || !other.exists()) return R_NilValue;
  const rt::Comparison found = rt::compare(first, null, other, Rcpp::checkUserInterrupt);
  rt::Record out{{"two_sided", {found.nesting == rt::Nesting::kInside ? 1.0 : 0.0}},
                 {"nested", {found.nesting != rt::Nesting::kApart ? 1.0 : 0.0}},
                 {"ratio", {found.ratio}},
                 {"statistic", {found.statistic}},
                 {"p_value", {found.p_value}}};
  out.set_texts("labels", {null.law->label(), other.law->label()});
  return as_list(out);
}
