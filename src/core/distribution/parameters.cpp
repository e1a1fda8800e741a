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
    for (const Quantity& each : fitted.at(point).quantities()) {
      if (!ends.has(each.name)) values.add_row({{each.name, each.value.value}});
    }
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
  Covariance c = fitted.covariance;
  // A second parameter on its bound has no error, and all but gamma depend on it.
  const bool bound = fitted.law->uses_second() && c.bb == 0;
  const double factor = fitted.variance_factor;
  c.bb += (factor - 1) * c.ab * c.ab / c.aa;
  c.ab *= factor;
  c.aa *= factor;
  Column entries;
  for (int i = 0; i < fitted.law->parameters(); ++i) {
    for (int j = 0; j < fitted.law->parameters(); ++j) {
      const bool finite =
          std::isfinite(found[i].value.value) && std::isfinite(found[j].value.value);
      entries.push_back(finite && !(bound && i + j > 0) ? c.of(found[i], found[j]) : kNaN);
    }
  }
  return entries;
}

}  // namespace roguetail
