#include "core/distribution/distribution.h"

#include "core/distribution/shapes.h"
#include "core/model/scg.h"

namespace roguetail {
namespace {

// A shortfall integrates the quantile over this much cumulative hazard above the threshold, in this
// many steps. What is left has a probability of 1e-7, and is taken as generalised Pareto.
constexpr double kIntegrated = 16;
constexpr int kSteps = 160;
// A law that ends is followed this far past the start of its end, in steps of at most a quarter.
constexpr double kPastEnd = 6;
constexpr double kSlopeStep = 1e-3;  // of the central difference that gives the last slope

std::unique_ptr<FittedTail> tail_of(const KeptFit& fit, double z, Poll poll, Outline outline) {
  if (fit.kind == FitKind::kModel) return model_tail(fit, z, poll);
  // A generalised Pareto law is chosen for any tail, so it needs the interval of any tail.
  const bool general = z > 0 && fit.names_gpd() && fit.fields.text("interval") == "bias_aware";
  // Below an upper limit every share rests on gamma, so the data are no check on the curve.
  if ((fit.is_default() || general) && !fit.has("upper")) {
    const Posterior posterior = shape_posterior(fit);
    if (!posterior.parts.empty()) {
      return (general ? law_within_curves : curve_tail)(fit, posterior, z);
    }
  }
  return law_tail(fit, z, outline);
}

}  // namespace

Distribution::Distribution(const KeptFit& fit, double z, Poll poll, Outline outline)
    : fit_(fit),
      z_(z),
      poll_(poll),
      tail_(tail_of(fit, z, poll, outline)),
      data_(fit, z, tail_->unrecorded),
      bounded_(fit.fields.text("interval") == "bias_aware"),
      for_estimate_(fit, data_),
      bounds_(fit, data_, z),
      digitiser_(fit.on_cells ? Digitiser(fit) : Digitiser()) {
  if (fit.fields.part("usage").get("clusters") == 0) return;
  const double index = fit.fields.get("extremal_index");
  const double half = z * fit.statistics.get("extremal_se");
  extremal_ = {std::min(1.0, index), std::min(1.0, index * std::exp(-half)),
               std::min(1.0, index * std::exp(half))};
}

void Distribution::poll_now_and_then() const {
  if (++calls_ % 64 == 0) poll_();
}

Band Distribution::log_survival(double x) const {
  poll_now_and_then();
  return x >= tail_->threshold ? tail_->log_survival(x) : data_.log_survival(x);
}

Band Distribution::quantile(double log_p) const {
  poll_now_and_then();
  return log_p <= tail_->log_share ? tail_->quantile(log_p) : data_.quantile(log_p);
}

Band Distribution::bounded_log_survival(double x) const {
  const Band band = log_survival(x);
  return bounded_ ? within(band, for_estimate_.log_survival(x), bounds_.log_survival(x)) : band;
}

Band Distribution::bounded_quantile(double log_p, const Digitiser& digitiser) const {
  const Band band = digitiser.observed(quantile(log_p));
  if (!bounded_) return band;
  const auto recorded = [&](const auto& bounds) {
    const auto [low, high] = bounds.quantile(log_p);
    return Bounds{digitiser.observed(low), digitiser.observed(high)};
  };
  return within(band, recorded(for_estimate_), recorded(bounds_));
}

Band Distribution::independent(double count) const {
  return each_end([&](int i) { return extremal_[i] < 1 ? 1 + (count - 1) * extremal_[i] : count; });
}

Distribution::Answer Distribution::exceedance(double x, double count) const {
  const double value = digitiser_.true_value(x);
  const Band logs = bounded_log_survival(value);
  const Band counts = independent(count);
  return {each_end([&](int i) { return -std::expm1(std::log1p(-std::exp(logs[i])) * counts[i]); }),
          value >= tail_->threshold};
}

Distribution::Answer Distribution::observed_quantile(const Band& log_p) const {
  const Band centre = bounded_quantile(log_p[0], digitiser_);
  return {each_end([&](int i) {
            return log_p[i] == log_p[0] ? centre[i] : bounded_quantile(log_p[i], digitiser_)[i];
          }),
          log_p[0] <= tail_->log_share};
}

Distribution::Answer Distribution::quantile_of_largest(double log_p, double count) const {
  const Band counts = independent(count);
  return observed_quantile(
      each_end([&](int i) { return std::log(-std::expm1(log_p / counts[i])); }));
}

Distribution::Answer Distribution::return_level(double count, double count_se) const {
  const auto level = [this](double in) {
    const Band counts = independent(std::max(1.0, in));
    return observed_quantile(each_end([&](int i) { return -std::log(counts[i]); }));
  };
  Answer found = level(count);
  if (count_se > 0) {
    const double factor = std::exp(z_ * count_se);
    const auto estimate = [&](double in) { return std::fmax(level(in).band[0], found.band[1]); };
    found.band = in_quadrature(found.band, {estimate(count / factor), estimate(count * factor)});
  }
  return found;
}

Distribution::Answer Distribution::return_period(double x, double count_se) const {
  const Answer chance = exceedance(x, 1);
  // The period's lower end comes from the probability's upper one.
  const Band logs = each_end([&](int i) {
    const int end = i == 0 ? 0 : 3 - i;
    return std::log1p((1 / chance.band[end] - 1) / extremal_[end]);
  });
  const Band ends = in_quadrature(logs, {logs[0] - z_ * count_se, logs[0] + z_ * count_se});
  return {each_end([&](int i) { return std::exp(ends[i]); }), chance.from_tail};
}

// The integral over t of exp(-t) times the quantile at log_p - t.
Distribution::Answer Distribution::mean_beyond(double log_p) const {
  const bool ends = !std::isnan(tail_->log_end);
  const double start = std::max(0.0, log_p - tail_->log_share);
  const double end =
      ends ? std::max(start, log_p - tail_->log_end) + kPastEnd : start + kIntegrated;
  Band sum{};
  for (const auto [from, to] : {Bounds{0, start}, {start, end}}) {
    if (!(to > from && to < kInf)) continue;
    const int steps = ends ? 2 * static_cast<int>(std::ceil(2 * (to - from))) : kSteps;
    for (const Node& node : simpson_nodes(from, to, steps)) {
      const Band x = bounded_quantile(log_p - node.place);
      sum = each_end([&](int i) { return sum[i] + node.weight * std::exp(-node.place) * x[i]; });
    }
  }
  const Band before = bounded_quantile(log_p - end + kSlopeStep);
  const Band last = bounded_quantile(log_p - end);
  const Band after = bounded_quantile(log_p - end - kSlopeStep);
  return {each_end([&](int i) {
            if (tail_->index[i] >= 1 || after[i] == kInf) return kInf;
            // A generalised Pareto law's mean excess is its slope over 1 - gamma.
            const double excess = (after[i] - before[i]) / (2 * kSlopeStep) / (1 - tail_->index[i]);
            return sum[i] + std::exp(-end) * (last[i] + excess) - digitiser_.mean_loss();
          }),
          log_p <= tail_->log_share};
}

void Distribution::draw(const Random& random, double* out) const {
  const auto n = static_cast<Index>(fit_.n);
  const double upper = fit_.given_upper();
  if (fit_.kind == FitKind::kModel) {
    // The model draws what its detector would record, saturation included.
    const ScgModel model(model_parameters(fit_.fields.part("model")));
    model.draw(random, out, n, poll_);
    const double recorded = std::exp(model.log_probability(upper, true));
    for (Index i = 0; i < n; ++i) {
      poll_now_and_then();
      if (out[i] > upper) out[i] = model.quantile(std::log(random.uniform(0, 1) * recorded), true);
    }
    return;
  }
  for (Index i = 0; i < n; ++i) {
    out[i] = least(digitiser_.observed(quantile(std::log(random.uniform(lost(), 1)))[0]), upper);
  }
  // Below the order statistics that the fit keeps, it has a subsample of the rest.
  Column body = fit_.fields.column("body");
  if (body.empty()) body = {fit_.sketch.column("x").back()};
  for (Index i = 0; i < n; ++i) {
    if (std::isnan(out[i])) out[i] = body[static_cast<Index>(random.below(real(length(body))))];
  }
}

}  // namespace roguetail
