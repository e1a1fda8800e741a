#include "core/fit/estimate.h"

#include "core/distribution/parameters.h"
#include "core/sample/inflation.h"

namespace roguetail {
namespace {

// A larger error, as a multiple of gamma, would overflow the automatic method's interval.
constexpr double kMostRelativeError = 50;

void fit_law(Sample& sample, const Plan& plan, const Estimator& estimator, Index trim, double z,
             TailEstimate& out) {
  const Index k = out.length.k;
  sample.sort_to(kept_rank(sample, plan, k));
  const ParametricFit& own = out.law.emplace(estimator.parametric()->fit(
      sample, {trim, k, plan.estimator->any_sign() ? plan.threshold : kNaN,
               plan.bias_aware ? out.length.selection.part("details").get("doubt") : kNaN,
               allows_for_clusters(plan.methods), z}));
  if (!own.law.exists()) throw_no_estimate(plan, k);
  out.gamma = own.quantities.get("gamma");
  out.se = own.quantities.get("se");
  out.ends = {own.point.column("conf_int")[0], own.point.column("conf_int")[1]};
  out.threshold = own.point.get("threshold");
  out.details = own.quantities;
  out.details.drop({"gamma", "se"});
  if (estimator.maximises()) {
    out.details.set_flag("boundary", own.law.bound != nullptr);
    out.details.set_flag("converged", own.law.converged);
  }
}

// The automatic method's error has its clusters already.
void allow_for_bias(const Plan& plan, TailEstimate& out) {
  const Record& average = out.length.selection.part("details");
  if (plan.averaged) out.gamma = average.get("gamma");
  out.se = out.gamma * std::sqrt(square(average.get("relative_error")) +
                                 square(std::log(out.gamma / average.get("gamma"))));
  out.skew = plan.averaged ? average.get("lean") : 0;
  if (!(out.se < kMostRelativeError * out.gamma)) throw_no_estimate(plan, out.length.k);
}

}  // namespace

TailEstimate estimate_tail(Sample& sample, const Plan& plan, Index trim, double z,
                           const Resources& resources) {
  TailEstimate out{choose_length(sample, plan, trim, resources)};
  const Index k = out.length.k;
  if (plan.estimator->parametric() != nullptr) {
    fit_law(sample, plan, *plan.estimator, trim, z, out);
    return out;
  }
  if (!plan.averaged) {
    out.details = estimate_path(sample, *plan.estimator, trim, {k, k}, &out.gamma, &out.se);
  }
  out.threshold = sample.threshold(k);
  const bool any_sign = plan.custom && !plan.bias_aware;
  if (!plan.averaged && !(std::isfinite(out.gamma) && (out.gamma > 0 || any_sign))) {
    throw_no_estimate(plan, k);
  }
  if (plan.bias_aware) allow_for_bias(plan, out);
  if (out.gamma <= 0) {
    out.stand_in = Estimators::make("given", {{"gamma", {out.gamma}}, {"se", {out.se}}});
    fit_law(sample, plan, *out.stand_in, trim, z, out);
    return out;
  }
  if (plan.methods.flag("clusters")) out.se *= std::sqrt(Inflation(sample, k).of_estimate(k));
  out.ends = power_interval(out.gamma, out.se, out.skew, z);
  return out;
}

Record estimate_path(Sample& sample, const Estimator& estimator, Index trim, Lengths ks,
                     double* gamma, double* se) {
  sample.sort_to(ks.back() + 1);
  Path path{gamma, se, {}};
  estimator.path(sample, trim, ks, path);
  return std::move(path.extra);
}

void throw_no_estimate(const Plan& plan, const std::string& where) {
  throw Error("estimate", plan.quoted("estimator") + " has no estimate at " + where +
                              ": the values there are tied or all censored, or do not fall off as "
                              "a tail does. Use a larger `k` or another estimator, and `trim` if "
                              "the ties are saturated readings.");
}

void throw_no_estimate(const Plan& plan, Index k) {
  throw_no_estimate(plan, "k = " + count_text(real(k)));
}

}  // namespace roguetail
