// Bindings for fits, and for their estimators and selectors alone. R has checked every argument.
// `methods` is a plan from bound_plan(), and `resources` is from fit_resources().
#include "convert.h"
#include "core/checks/evidence.h"
#include "core/fit/many.h"
#include "threads.h"

namespace rt = roguetail;
using Rcpp::Named;

namespace {

// A user's function, whose first argument is the sample's positive values from the largest. R
// gives its plan one sample at a time, so it runs on the calling thread.
class Callback {
 public:
  explicit Callback(SEXP function) : function_(function) {}
  template <typename... Arguments>
  SEXP operator()(rt::Sample& sample, const Arguments&... arguments) const {
    if (values_.size() == 0) {
      sample.sort_to(sample.positive());
      values_ = unset_numbers(sample.positive());
      for (rt::Index i = 0; i < sample.positive(); ++i) values_[i] = sample.value(i + 1);
    }
    return function_(values_, arguments...);
  }

 private:
  Rcpp::Function function_;
  mutable Rcpp::NumericVector values_;
};

class CustomEstimator final : public rt::Estimator {
 public:
  explicit CustomEstimator(SEXP path) : path_(path) {}
  void path(rt::Sample& sample, rt::Index trim, rt::Lengths ks, rt::Path& out) const override {
    Rcpp::IntegerVector lengths(ks.size());
    for (rt::Index row = 0; row < ks.size(); ++row) lengths[row] = static_cast<int>(ks[row]);
    const Rcpp::NumericVector values = path_(sample, lengths, static_cast<int>(trim));
    for (rt::Index row = 0; row < ks.size(); ++row) {
      out.gamma[row] = values[2 * row];
      out.se[row] = values[2 * row + 1];
    }
  }

 private:
  Callback path_;
};

class CustomSelector final : public rt::Selector {
 public:
  explicit CustomSelector(SEXP choose) : choose_(choose) {}
  rt::Selection choose(const rt::Problem& problem) const override {
    rt::Selection result;
    result.usable = Rcpp::as<double>(choose_(problem.sample, static_cast<int>(problem.trim))) -
                    rt::real(problem.trim);
    return result;
  }

 private:
  Callback choose_;
};

template <typename Custom>
std::unique_ptr<Custom> own_method(const Rcpp::List& methods, const char* name) {
  return methods.containsElementNamed(name) ? std::make_unique<Custom>(methods[name]) : nullptr;
}

rt::Plan as_plan(const Rcpp::List& methods) {
  return rt::Plan(as_record(methods), own_method<CustomEstimator>(methods, "own_estimator"),
                  own_method<CustomSelector>(methods, "own_selector"));
}

// The plan of a sample that is open already.
rt::Plan plan_for(const rt::Sample& sample, const Rcpp::List& methods) {
  rt::Plan plan = as_plan(methods);
  plan.require(sample);
  return plan;
}

rt::Settings as_settings(const Rcpp::List& methods, SEXP if_signed, SEXP options) {
  rt::Settings settings{as_plan(methods), {}, as_record(options)};
  if (!Rf_isNull(if_signed)) settings.if_signed = as_plan(if_signed);
  return settings;
}

// The threads and the seed that R provides.
class Provided {
 public:
  explicit Provided(const Rcpp::List& resources)
      : runner_(resources["threads"],
                [progress = Rcpp::Function(resources["progress"])](double done) {
                  Rcpp::checkUserInterrupt();
                  progress(done);
                }),
        words_(resources["seed"]) {}
  rt::Resources operator*() {
    return {runner_,
            static_cast<std::uint64_t>(words_[0]) << 32U | static_cast<std::uint64_t>(words_[1])};
  }

 private:
  rt::ThreadRunner runner_;
  Rcpp::NumericVector words_;
};

rt::Record both(rt::TailFit fitted) {
  rt::Record out;
  out.set_part("fit", std::move(fitted.fit));
  out.set_part("findings", std::move(fitted.findings));
  return out;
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
Rcpp::List core_fit(SEXP series, const Rcpp::List& methods, SEXP if_signed, SEXP options,
                    const Rcpp::List& resources) {
  return as_list(
      both(rt::fit_tail(as_observations(series), as_settings(methods, if_signed, options),
                        *Provided(resources), Rcpp::checkUserInterrupt)));
}

// The same for a list of series: see src/core/fit/many.h.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_fit_many(SEXP series, const Rcpp::List& methods, SEXP if_signed, SEXP options,
                         const Rcpp::List& resources) {
  std::vector<rt::Observations> samples(Rf_xlength(series));
  for (rt::Index i = 0; i < rt::length(samples); ++i) {
    samples[i] = as_observations(VECTOR_ELT(series, i));
  }
  rt::Batch batch = rt::fit_many(samples, as_settings(methods, if_signed, options),
                                 *Provided(resources), Rcpp::checkUserInterrupt);
  rt::Record stacks;
  for (rt::Stack& stack : batch.stacks) {
    rt::Record one = both(std::move(stack.columns));
    one.set("places", std::move(stack.places));
    stacks.set_part("", std::move(one));
  }
  Rcpp::List packed(batch.packed.size());
  for (R_xlen_t i = 0; i < packed.size(); ++i) {
    const std::string& bytes = batch.packed[i];
    SET_VECTOR_ELT(packed, i, Rf_allocVector(RAWSXP, rt::length(bytes)));
    std::copy(bytes.begin(), bytes.end(), reinterpret_cast<char*>(RAW(VECTOR_ELT(packed, i))));
  }
  return Rcpp::List::create(Named("stacks") = as_list(stacks), Named("packed") = packed,
                            Named("failure_types") = batch.failure_types,
                            Named("failures") = batch.failures);
}

// A fit's `k`, `gamma`, `se`, `conf_int` and `selection`, with none of its checks.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_estimate(SEXP handle, const Rcpp::List& methods, double trim, double z,
                         const Rcpp::List& resources) {
  rt::Sample& sample = as_sample(handle);
  rt::TailEstimate found =
      rt::estimate_tail(sample, as_plan(methods), as_index(trim), z, *Provided(resources));
  rt::Record out{{"gamma", {found.gamma}},
                 {"se", {found.se}},
                 {"conf_int", {found.ends.low, found.ends.high}}};
  out.set_count("k", rt::real(found.length.k), rt::real(sample.size()));
  out.set_part("selection", std::move(found.length.selection));
  return as_list(out, NA_REAL);
}

// The first and the last usable k. It throws if one that is `asked` for cannot be had.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_k_range(SEXP handle, const Rcpp::List& methods, double trim,
                                 const std::vector<double>& asked) {
  rt::Sample& sample = as_sample(handle);
  const rt::Plan plan = plan_for(sample, methods);
  const auto [first, last] = rt::usable_lengths(sample, plan, as_index(trim), asked);
  return {rt::real(first), rt::real(last)};
}

// `k` lists ascending tail lengths or, if `run`, gives the ends of a run of them. If they are `all`
// that there are, one of them must have an estimate.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_path(SEXP handle, const Rcpp::List& methods, double trim,
                     const Rcpp::NumericVector& k, bool run, bool all) {
  rt::Sample& sample = as_sample(handle);
  const rt::Plan plan = plan_for(sample, methods);
  const std::vector<rt::Index> list(k.begin(), k.end());
  const rt::Lengths ks = run ? rt::Lengths(list.front(), list.back()) : rt::Lengths(list);
  Rcpp::NumericVector threshold = unset_numbers(ks.size());
  Rcpp::NumericVector gamma = unset_numbers(ks.size());
  Rcpp::NumericVector se = unset_numbers(ks.size());
  const rt::Record extra =
      rt::estimate_path(sample, *plan.estimator, as_index(trim), ks, gamma.begin(), se.begin());
  if (all && std::all_of(gamma.begin(), gamma.end(), [](double x) { return std::isnan(x); })) {
    rt::throw_no_estimate(plan, "any k");
  }
  double* const thresholds = threshold.begin();
  if (sample.table() == nullptr) {
    for (rt::Index row = 0; row < ks.size(); ++row) thresholds[row] = sample.x(ks[row] + 1);
  } else {
    for (rt::Index row = 0; row < ks.size(); ++row) {
      sample.poll_at(row);
      thresholds[row] = sample.threshold(ks[row]);
    }
  }
  return Rcpp::List::create(Named("threshold") = threshold, Named("gamma") = gamma,
                            Named("se") = se, Named("extra") = as_list(extra));
}

// The fields that an scg_fit shares with a tail_fit of these `methods`.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_evidence(SEXP handle, const Rcpp::List& methods, double trim, double k) {
  rt::Sample& sample = as_sample(handle);
  const rt::Plan plan = plan_for(sample, methods);
  return as_list(rt::sample_fields(sample, plan, *plan.estimator, as_index(trim), as_index(k),
                                   sample.positive(), nullptr));
}

// A fit's statistic `distance` alone, or its `upper_distance`.
// [[Rcpp::export(rng = false)]]
double core_distance(SEXP handle, const Rcpp::List& methods, double trim, bool upper,
                     const Rcpp::List& resources) {
  rt::Sample& sample = as_sample(handle);
  const rt::Plan plan = as_plan(methods);
  Provided provided(resources);
  // A rule's tail counts only if it has an estimate.
  const rt::Index k = plan.selector
                          ? rt::estimate_tail(sample, plan, as_index(trim), 0, *provided).length.k
                          : rt::choose_length(sample, plan, as_index(trim), *provided).k;
  return rt::tail_distance(sample, *plan.estimator, as_index(trim), k,
                           rt::kept_rank(sample, plan, k), upper);
}

// [[Rcpp::export(rng = false)]]
void core_check_maxima(double count, const std::string& remedy) {
  rt::check_enough_maxima(count, remedy);
}
