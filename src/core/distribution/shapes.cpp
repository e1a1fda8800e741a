#include "core/distribution/shapes.h"

#include "core/automatic/quantile_curve.h"
#include "core/distribution/parameters.h"
#include "core/distribution/piece.h"
#include "core/numerics/interpolate.h"

namespace roguetail {

namespace {

// A zero that moves with the values. A lower one would hide a power law behind a long lower tail,
// and a higher one would leave out too many values.
double first_quartile(const std::vector<Knot>& knots) {
  constexpr double kQuartile = 0.25;
  const auto below = [](const Knot& knot) { return knot.hazard <= -std::log1p(-kQuartile); };
  return knots.empty() ? 0 : std::find_if(knots.begin(), knots.end() - 1, below)->x;
}

// The odds that gamma lies above `high` because of a taper, or of an offset, against the other
// power laws; and the mean gamma with that offset. As in the estimate of gamma, no law is rough,
// and the families start with equal odds.
Record understated(const Posterior& posterior, double gamma, double high) {
  // That estimate favours an exact Pareto law, and its interval is then at its narrowest.
  constexpr double kExactCounts = 8;
  // A taper that hides a gamma over this many times the estimate leaves a light tail, which no
  // short sample can rule out.
  constexpr double kSlight = 2;
  double power = 0;
  double tapered = 0;
  Mixture<1> shifted;
  for (const Component& part : posterior.parts) {
    if (part.texture == kRough) continue;
    const double evidence = part.weight * std::exp(-part.log_odds);
    const bool exact = part.texture == kExact;
    const double above = evidence * part.share_above(high);
    if (part.family == Family::kPareto) power += evidence * (exact ? kExactCounts : 1 / kRates);
    if (part.family == Family::kTapered) {
      const double slight = std::max(0.0, above - evidence * part.share_above(kSlight * gamma));
      tapered += slight * (exact ? kExactCounts : 1);
    }
    if (part.family == Family::kGpd) {
      power += std::max(0.0, evidence * part.shapes()[kPowerShape] - above);
      shifted.add(above, {part.index, 0});
    }
  }
  return {{"shifted", {shifted.weight / power, shifted.moments().mean}},
          {"taper_odds", {tapered / (power + shifted.weight)}}};
}

}  // namespace

Posterior shape_posterior(const KeptFit& fit) {
  // What lies above an upper limit is only known through the fitted law.
  const double unrecorded = fit.has("upper") ? law_tail(fit, 0, Outline::kRough)->unrecorded[0] : 0;
  std::vector<Knot> knots = fit.on_cells
                                ? cell_knots(fit.cells, fit.frame, unrecorded / (1 + unrecorded))
                                : sketch_knots(fit.sketch, fit.n, fit.trim);
  Column inflation;
  for (const Knot& knot : knots) inflation.push_back(fit.share_inflation(knot.rank));
  const Record& tuning = fit.fields.part("tuning");
  // An estimator that ignores an offset gets a posterior that does too.
  const bool any_sign = fit.fields.part("methods").part("traits").get("any_sign", 0) != 0;
  const double zero = any_sign ? first_quartile(knots) : 0;
  return {slopes_of(std::move(knots), inflation, zero),
          tuning.fields().empty() ? fitted_constants() : tuning, fit.names_gpd()};
}

Record describe_shapes(const KeptFit& fit) {
  const Posterior posterior = shape_posterior(fit);
  const ShapeShares shares = posterior.shapes();
  Record shapes;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    shapes.set(kShapeNames.at(i), or_missing(shares.at(i)));
  }
  Record out = understated(posterior, fit.gamma, gamma_interval(fit, kUsualZ).high);
  out.set_part("shapes", std::move(shapes));
  return out;
}

Record shape_quantiles(const KeptFit& fit, const Column& hazards) {
  const Posterior posterior = shape_posterior(fit);
  Record out;
  for (std::size_t shape = 0; shape < kShapeNames.size(); ++shape) {
    const Posterior given = posterior.given(shape);
    if (given.parts.empty()) continue;
    const Curve curve = quantile_curves(given, 0, hazards.back())[0];
    out.set_each(kShapeNames.at(shape), hazards, [&](double t) {
      return given.slopes.value(interpolate(curve.hazard, curve.place, t));
    });
  }
  return out;
}

}  // namespace roguetail
