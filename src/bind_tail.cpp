// Bindings for samples, estimators and selectors. R has checked every argument.
#include <cstring>

#include "convert.h"
#include "core/base/fingerprint.h"
#include "core/checks/evidence.h"
#include "core/sample/saturation.h"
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

template <typename Method, typename Custom>
std::unique_ptr<Method> as_method(const Rcpp::List& method) {
  if (method.containsElementNamed("bound")) return std::make_unique<Custom>(method["bound"]);
  return rt::Registration<Method>::make(method["name"], as_record(method["settings"]));
}

std::unique_ptr<rt::Estimator> as_estimator(const Rcpp::List& method) {
  return as_method<rt::Estimator, CustomEstimator>(method);
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_decode_integer64(const Rcpp::NumericVector& x) {
  Rcpp::NumericVector out = unset_numbers(x.size());
  for (R_xlen_t i = 0; i < x.size(); ++i) {
    std::int64_t value = 0;
    std::memcpy(&value, x.begin() + i, sizeof value);
    out[i] =
        value == std::numeric_limits<std::int64_t>::min() ? NA_REAL : static_cast<double>(value);
  }
  return out;
}

// [[Rcpp::export(rng = false)]]
std::string core_fingerprint(const Rcpp::NumericVector& x) {
  return rt::fingerprint(x.begin(), x.size());
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_open(const Rcpp::NumericVector& x) {
  const Rcpp::XPtr<rt::Sample> handle(new rt::Sample(x.begin(), x.size(), Rcpp::checkUserInterrupt),
                                      true, R_NilValue, x);
  return Rcpp::List::create(Named("handle") = handle, Named("n") = static_cast<int>(x.size()),
                            Named("positive") = static_cast<int>(handle->positive()),
                            Named("over_range") = static_cast<int>(handle->over_range()),
                            Named("low") = handle->smallest_positive(),
                            Named("high") = handle->largest_finite());
}

// [[Rcpp::export(rng = false)]]
void core_close(SEXP handle) { Rcpp::XPtr<rt::Sample>(handle).release(); }

// [[Rcpp::export(rng = false)]]
int core_count(SEXP handle, double level, bool strictly) {
  return static_cast<int>(
      as_sample(handle).count_at_least(strictly ? std::nextafter(level, rt::kInf) : level));
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_values(SEXP handle, int first, int last) {
  rt::Sample& sample = as_sample(handle);
  sample.sort_to(last);
  Rcpp::NumericVector out = unset_numbers(last - first + 1);
  for (int i = first; i <= last; ++i) out[i - first] = sample.x(i);
  return out;
}

// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector core_saturation(SEXP handle, int trimmed) {
  const rt::Saturation found = rt::detect_saturation(as_sample(handle), trimmed);
  return {static_cast<int>(found.pile), static_cast<int>(found.trim)};
}

// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector core_k_range(SEXP handle, const Rcpp::List& estimator, int trim) {
  const auto method = as_estimator(estimator);
  return {static_cast<int>(trim + method->fewest()),
          static_cast<int>(method->last_k(as_sample(handle), trim))};
}

// `k` lists ascending tail lengths or, if `run`, gives the ends of a run of them.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_path(SEXP handle, const Rcpp::List& estimator, int trim,
                     const Rcpp::IntegerVector& k, bool run) {
  rt::Sample& sample = as_sample(handle);
  const std::vector<rt::Index> list(k.begin(), k.end());
  const rt::Lengths ks = run ? rt::Lengths(list.front(), list.back()) : rt::Lengths(list);
  Rcpp::NumericVector threshold = unset_numbers(ks.size());
  Rcpp::NumericVector gamma = unset_numbers(ks.size());
  Rcpp::NumericVector se = unset_numbers(ks.size());
  sample.sort_to(ks.back() + 1);
  rt::Path path{gamma.begin(), se.begin(), {}};
  as_estimator(estimator)->path(sample, trim, ks, path);
  for (rt::Index row = 0; row < ks.size(); ++row) threshold[row] = sample.x(ks[row] + 1);
  return Rcpp::List::create(Named("threshold") = threshold, Named("gamma") = gamma,
                            Named("se") = se, Named("extra") = as_list(path.extra));
}

// `seed` holds two 32-bit words. `progress` is an R function of the share that is done.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_select(SEXP handle, const Rcpp::List& selector, const Rcpp::List& estimator,
                       int trim, const Rcpp::NumericVector& seed, int threads,
                       const Rcpp::Function& progress) {
  rt::ThreadRunner runner(threads, [&progress](double done) {
    Rcpp::checkUserInterrupt();
    progress(done);
  });
  const auto method = as_estimator(estimator);
  const rt::Choice choice = rt::select(
      *as_method<rt::Selector, CustomSelector>(selector),
      {as_sample(handle), trim, *method, runner,
       static_cast<std::uint64_t>(seed[0]) << 32U | static_cast<std::uint64_t>(seed[1])});
  return Rcpp::List::create(Named("k") = static_cast<int>(choice.k), Named("bound") = choice.bound,
                            Named("fallback") = choice.selection.fallback,
                            Named("details") = as_list(choice.selection.details),
                            Named("curve") = as_list(choice.selection.curve));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_statistics(SEXP handle, int trim, int k) {
  return as_list(rt::check_statistics(as_sample(handle), trim, k));
}

// [[Rcpp::export(rng = false)]]
double core_distance(SEXP handle, int trim, int k) {
  return rt::scaled_distance(as_sample(handle), trim, k);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_sketch(SEXP handle, int trim, int k, int depth) {
  return as_list(rt::sketch(as_sample(handle), trim, k, depth));
}
