#include "core/distribution/parameters.h"

#include "core/distribution/piece.h"
#include "core/model/uncertainty.h"

namespace roguetail {

Bounds power_interval(double gamma, double se, double skew, double z) {
  if (std::isnan(skew)) return {greatest(gamma > 0 ? 0 : -kInf, gamma - z * se), gamma + z * se};
  const auto end = [&](double side) { return gamma * std::exp((skew + side) * (z * se) / gamma); };
  return {end(-1), end(1)};
}

Bounds gamma_interval(const KeptFit& fit, double z) {
  if (fit.kind == FitKind::kModel) return ModelEstimate(fit.fields).gamma_interval(z);
  if (fit.kind == FitKind::kParametric) return gamma_interval(fit.law(), z);
  const double skew = fit.fields.text("interval") == "classical" ? kNaN : fit.fields.get("lean");
  return power_interval(fit.gamma, fit.fields.get("se"), skew, z);
}

Record parameter_intervals(const KeptFit& fit, double z, bool all) {
  const Bounds gamma = gamma_interval(fit, z);
  Record ends{{"gamma", {gamma.low, gamma.high}}};
  if (all && fit.kind == FitKind::kModel) ModelEstimate(fit.fields).add_intervals(z, ends);
  if (!all || fit.kind != FitKind::kParametric) return ends;
  const FittedLaw fitted = fit.law();
  std::vector<Theta> points = region(fitted, z);
  points.push_back(fitted.theta);
  Record values;
  for (const Theta& point : points) {
    const std::vector<Quantity> found = fitted.at(point).quantities();
    for (std::size_t i = 1; i < found.size(); ++i)
      values.add_row({{found[i].name, found[i].value.value}});
  }
  for (const auto& [name, each] : values.fields()) {
    ends.set(name.c_str(), {envelope(each)[1], envelope(each)[2]});
  }
  return ends;
}

Column parameter_covariance(const KeptFit& fit) {
  if (fit.kind == FitKind::kModel) return ModelEstimate(fit.fields).covariance();
  if (fit.kind != FitKind::kParametric) return {square(fit.fields.get("se"))};
  const FittedLaw fitted = fit.law();
  const std::vector<Quantity> found = fitted.at(fitted.theta).quantities();
  const Jet& gamma = found.at(0).value;
  const Jet& next = found.at(1).value;
  const auto [aa, ab, bb] = fitted.covariance;
  const double factor = fitted.variance_factor;
  const Covariance c{aa * factor, ab * factor, bb + (factor - 1) * ab * ab / aa};
  if (bb == 0) return {square(gamma.a) * c.aa, kNaN, kNaN, kNaN};
  // The second quantity's derivatives are those of its logarithm.
  const double cross = c.of(gamma, next) * next.value;
  return {c.of(gamma, gamma), cross, cross, c.of(next, next) * square(next.value)};
}

}  // namespace roguetail
