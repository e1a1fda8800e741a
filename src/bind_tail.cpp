// Bindings for estimators, selectors and checks. R has checked every argument.
#include "convert.h"
#include "core/checks/evidence.h"
#include "core/distribution/against_data.h"
#include "core/estimators/parametric.h"
#include "core/selectors/selector.h"
#include "threads.h"

namespace rt = roguetail;
using Rcpp::Named;

namespace {

// A user's estimator. Estimators run on the calling thread alone, so it may call R.
class CustomEstimator final : public rt::Estimator {
 public:
  explicit CustomEstimator(SEXP path) : path_(path) {}
  void path(rt::Sample& /*sample*/, rt::Index trim, rt::Lengths ks, rt::Path& out) const override {
    Rcpp::IntegerVector lengths(ks.size());
    for (rt::Index row = 0; row < ks.size(); ++row) lengths[row] = static_cast<int>(ks[row]);
    const Rcpp::NumericVector values = path_(lengths, static_cast<int>(trim));
    for (rt::Index row = 0; row < ks.size(); ++row) {
      out.gamma[row] = values[2 * row];
      out.se[row] = values[2 * row + 1];
    }
  }

 private:
  Rcpp::Function path_;
};

class CustomSelector final : public rt::Selector {
 public:
  explicit CustomSelector(SEXP choose) : choose_(choose) {}
  rt::Selection choose(const rt::Problem& problem) const override {
    rt::Selection result;
    result.usable =
        Rcpp::as<double>(choose_(static_cast<int>(problem.trim))) - rt::real(problem.trim);
    return result;
  }

 private:
  Rcpp::Function choose_;
};

template <typename Custom, typename Method>
std::unique_ptr<Method> as_method(const Rcpp::List& method,
                                  std::unique_ptr<Method> (*make)(const std::string&,
                                                                  const rt::Record&)) {
  if (method.containsElementNamed("bound")) return std::make_unique<Custom>(method["bound"]);
  return make(method["name"], as_record(method["settings"]));
}

std::string named(const char* role, const Rcpp::List& method) {
  return std::string("The ") + role + " \"" + Rcpp::as<std::string>(method["name"]) + "\"";
}

std::unique_ptr<rt::Estimator> as_estimator(const Rcpp::List& method, const rt::Sample& sample) {
  auto estimator = as_method<CustomEstimator>(method, rt::make_estimator);
  sample.require(estimator->takes(), named("estimator", method), "Use the default, or \"hill\".");
  return estimator;
}

}  // namespace

// What R must know of an estimator before it has a sample. It is not for custom estimators.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_traits(const Rcpp::List& estimator) {
  const auto method = rt::make_estimator(estimator["name"], as_record(estimator["settings"]));
  rt::Record::Texts parameters;
  if (method->parametric() != nullptr) parameters = rt::parameter_names(method->law());
  return Rcpp::List::create(
      Named("law") = method->law(), Named("parametric") = method->parametric() != nullptr,
      Named("maximises") = method->maximises(), Named("any_sign") = method->any_sign(),
      Named("may_end") = method->may_end(), Named("maxima") = method->of_maxima(),
      Named("parameters") = parameters);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_k_range(SEXP handle, const Rcpp::List& estimator, double trim) {
  rt::Sample& sample = as_sample(handle);
  const auto method = as_estimator(estimator, sample);
  return {trim + rt::real(method->fewest()), rt::real(method->last_k(sample, as_index(trim)))};
}

// For a parametric estimator.
// [[Rcpp::export(rng = false)]]
double core_exceedances(SEXP handle, const Rcpp::List& estimator, double trim, double k) {
  rt::Sample& sample = as_sample(handle);
  const auto method = as_estimator(estimator, sample);
  return rt::real(method->parametric()->exceedances(sample, as_index(trim), as_index(k)));
}

// `k` lists ascending tail lengths or, if `run`, gives the ends of a run of them.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_path(SEXP handle, const Rcpp::List& estimator, double trim,
                     const Rcpp::NumericVector& k, bool run) {
  rt::Sample& sample = as_sample(handle);
  const auto method = as_estimator(estimator, sample);
  const std::vector<rt::Index> list(k.begin(), k.end());
  const rt::Lengths ks = run ? rt::Lengths(list.front(), list.back()) : rt::Lengths(list);
  Rcpp::NumericVector threshold = unset_numbers(ks.size());
  Rcpp::NumericVector gamma = unset_numbers(ks.size());
  Rcpp::NumericVector se = unset_numbers(ks.size());
  sample.sort_to(ks.back() + 1);
  rt::Path path{gamma.begin(), se.begin(), {}};
  method->path(sample, as_index(trim), ks, path);
  double* const thresholds = threshold.begin();
  if (sample.table() == nullptr) {
    for (rt::Index row = 0; row < ks.size(); ++row) thresholds[row] = sample.x(ks[row] + 1);
  } else {
    for (rt::Index row = 0; row < ks.size(); ++row) thresholds[row] = sample.threshold(ks[row]);
  }
  return Rcpp::List::create(Named("threshold") = threshold, Named("gamma") = gamma,
                            Named("se") = se, Named("extra") = as_list(path.extra));
}

// `seed` holds two 32-bit words. `progress` is an R function of the share that is done.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_select(SEXP handle, const Rcpp::List& selector, const Rcpp::List& estimator,
                       double trim, const Rcpp::NumericVector& seed, int threads,
                       const Rcpp::Function& progress, bool averaged) {
  rt::ThreadRunner runner(threads, [&progress](double done) {
    Rcpp::checkUserInterrupt();
    progress(done);
  });
  rt::Sample& sample = as_sample(handle);
  const auto method = as_estimator(estimator, sample);
  const auto rule = as_method<CustomSelector>(selector, rt::Selectors::make);
  sample.require(rule->takes(*method), named("rule", selector),
                 "Use k = \"auto\", or give `k` or `threshold` as a number.");
  const rt::Choice choice = rt::select(
      *rule,
      {sample, as_index(trim), *method, runner,
       static_cast<std::uint64_t>(seed[0]) << 32U | static_cast<std::uint64_t>(seed[1]), averaged});
  const Rcpp::RObject k = as_count(sample, choice.k);
  return Rcpp::List::create(Named("k") = k, Named("bound") = choice.bound,
                            Named("fallback") = choice.selection.fallback,
                            Named("details") = as_list(choice.selection.details),
                            Named("curve") = as_list(choice.selection.curve));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_evidence(SEXP handle, const Rcpp::List& estimator, double trim, double k,
                         double last_rank) {
  rt::Sample& sample = as_sample(handle);
  const auto method = as_estimator(estimator, sample);
  return as_list(
      rt::gather_evidence(sample, *method, as_index(trim), as_index(k), as_index(last_rank)));
}

// The fit of a parametric estimator, or NULL if there is none.
// [[Rcpp::export(rng = false)]]
SEXP core_fit_law(SEXP handle, const Rcpp::List& estimator, double trim, double k, double threshold,
                  double variance_factor, bool clusters, double z, double last_rank) {
  rt::Sample& sample = as_sample(handle);
  const auto method = as_estimator(estimator, sample);
  sample.sort_to(as_index(last_rank));
  const rt::ParametricFit own = method->parametric()->fit(
      sample, {as_index(trim), as_index(k), threshold, variance_factor, clusters, z});
  if (!own.law.exists()) return R_NilValue;
  rt::Record out =
      rt::gather_evidence(sample, *method, as_index(trim), as_index(k), as_index(last_rank), &own);
  out.set_part("point", own.point);
  out.set_part("quantities", own.quantities);
  out.set_part("law", rt::law_record(method->law(), own.law, own.tail));
  return as_list(out);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_hazard_statistics(SEXP handle, const Rcpp::List& estimator, SEXP fit) {
  rt::Sample& sample = as_sample(handle);
  return as_list(rt::hazard_scale_statistics(sample, *as_estimator(estimator, sample),
                                             rt::KeptFit(as_record(fit))));
}

// [[Rcpp::export(rng = false)]]
double core_loglik(SEXP handle, const Rcpp::List& estimator, const Rcpp::List& settings,
                   double trim, double k, double gamma) {
  rt::Sample& sample = as_sample(handle);
  return rt::power_log_likelihood(sample, *as_estimator(estimator, sample), as_record(settings),
                                  as_index(trim), as_index(k), gamma);
}

// [[Rcpp::export(rng = false)]]
double core_distance(SEXP handle, const Rcpp::List& estimator, double trim, double k,
                     double last_rank, bool upper) {
  rt::Sample& sample = as_sample(handle);
  return rt::tail_distance(sample, *as_estimator(estimator, sample), as_index(trim), as_index(k),
                           as_index(last_rank), upper);
}
