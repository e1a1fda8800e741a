#include "core/distribution/against_data.h"

#include "core/numerics/special.h"

namespace roguetail {

Record kept_points(const Distribution& law) {
  const KeptFit& fit = law.fit();
  const Record& rows = fit.on_cells ? fit.cells : fit.sketch;
  const bool any_sign = fit.is_signed();
  Record points{{"rank", {}}, {"x", {}}, {"share", {}}, {"worth", {}}};
  for (std::size_t i = 0; i < rows.column("rank").size(); ++i) {
    const auto at = [&](const char* name) { return rows.column(name).at(i); };
    const double rank = at("rank");
    if (!fit.on_cells && at("x") < kInf) {
      points.add_row({{"rank", rank}, {"x", at("x")}, {"share", rank / fit.n}, {"worth", rank}});
    } else if (fit.on_cells && (at("low") > 0 || any_sign)) {
      // A cell stands at its lower edge, which is where its share is known.
      points.add_row({{"rank", rank - at("count") + 1},
                      {"x", at(rank <= fit.trim && !fit.has("breaks") ? "x" : "low")},
                      {"share", law.lost() + at("share") * (1 - law.lost())},
                      {"worth", 1 / (at("variance") + 1 / fit.n)}});
    }
  }
  return points;
}

Column shares_at_edges(const Distribution& law, const Column& edges) {
  const KeptFit& fit = law.fit();
  Column shares;
  for (const double edge : edges) {
    const double share = std::fmax(law.data().share_above(edge), fit.trim / fit.n);
    shares.push_back(law.lost() + share * (1 - law.lost()));
  }
  shares.at(0) = std::exp(law.tail().log_share);
  return shares;
}

Record qq_envelope(const Distribution& law, const Record& points, double level) {
  // The beta law is slow to invert for larger counts, whose envelope is too narrow to see.
  constexpr double kMostWorth = 1e6;
  constexpr double kMostInTail = 1e13;
  const KeptFit& fit = law.fit();
  const double in_tail = 1 / (square(fit.anchor().se) + 1 / fit.n) / fit.share_inflation(fit.k);
  Record out{{"low", {}}, {"high", {}}};
  for (std::size_t i = 0; i < points.column("rank").size(); ++i) {
    const double worth =
        points.column("worth").at(i) / fit.share_inflation(points.column("rank")[i]);
    const double own = std::min(worth, kMostWorth);
    const double all = std::min(std::max(1.0, in_tail / worth) * own, kMostInTail);
    const auto end = [&](double p) {
      if (!(own > 0)) return kNaN;
      const double ratio = all / own * beta_quantile(own, all - own + 1, p);
      const double share = (points.column("share").at(i) - law.lost()) * ratio + law.lost();
      return law.quantile(least(std::log(share), law.tail().log_share))[0];
    };
    out.add_row({{"low", end((1 + level) / 2)}, {"high", end((1 - level) / 2)}});
  }
  return out;
}

Record known_range(const Distribution& law, Poll poll) {
  // The search goes in quarter decades, from 30 / n down to 1 / (100 n).
  constexpr double kFirstRank = 30;
  constexpr int kQuarters = 14;
  constexpr double kKnownTo = 100;
  const Distribution bare(law.fit(), 0, poll);
  const double start =
      std::min({std::log(kFirstRank / law.fit().n), law.tail().log_share, std::log(0.5)});
  const double top = law.fit().statistics.get("top");
  Record known{{"quantile", {kNaN}}, {"log_p", {kNaN}}};
  for (int i = 0; i <= kQuarters; ++i) {
    const double log_p = start - std::log(10.0) * i / 4;
    const double x = bare.bounded_quantile(log_p)[0];
    if (!std::isfinite(x)) continue;
    const Band logs = law.bounded_log_survival(x);
    const bool narrow = logs[2] - logs[1] < std::log(kKnownTo);
    const bool belied = x < top && log_p < -std::log(law.data().size_at(0));
    if ((narrow && !belied) || std::isnan(known.get("log_p"))) {
      known = {{"quantile", {x}}, {"log_p", {log_p}}};
    }
    if (!narrow) break;
  }
  return known;
}

Record seen_range(const Distribution& law) {
  // So many independent observations give their share to a factor of 2 either way.
  constexpr double kEnough = 10;
  const KeptFit& fit = law.fit();
  const Empirical& data = law.data();
  const double count = kEnough / fit.fields.get("extremal_index");
  const double most = 0.5 * fit.fields.get("n_positive") / fit.n;
  const double unknown = OrderBounds(fit, data, 0).unknown();
  double share =
      std::max(count / std::max(fit.n, data.size_at(0)), unknown + 1 / data.size_at(unknown));
  // With weights or censoring, what the sample is worth changes with the share.
  while (share < most && share * data.size_at(share) < count - 0.5) share *= 1.1;
  share = std::min(share, most);
  const double x = law.digitiser().observed(data.value_below(fit.n * share));
  return {{"quantile", {x}}, {"log_p", {std::log(law.lost() + share * (1 - law.lost()))}}};
}

Record refuted_quantile(const KeptFit& fit, double z, double strict, Poll poll) {
  // The looks start at this many observations expected, past which the bounds hardly change. Nearer
  // looks than this factor tell the same, and a model's quantiles are slow.
  constexpr double kRarest = 0.25;
  constexpr double kApart = 4;
  // Between the ranks that a fit keeps, a value is only interpolated.
  constexpr double kKeptApart = 0.02;
  const Distribution law(fit, z, poll, Outline::kRough);
  const OrderBounds bounds(fit, law.data(), strict);
  // A tied value may stand for any in its step.
  const double step = fit.frame.get("step", 0);
  // A model's tail is all of its law, and its body is another check's to judge.
  const double last = std::min(law.tail().log_share, std::log(0.5));
  for (double log_p = std::log(kRarest / fit.n); log_p <= last; log_p += std::log(kApart)) {
    const Band band = law.quantile(log_p);
    const double low = bounds.quantile(log_p + kKeptApart).low;
    const double high = bounds.quantile(log_p - kKeptApart).high;
    if (band[2] > high + step) return {{"log_p", {log_p}}, {"end", {band[2]}}, {"bound", {high}}};
    if (band[1] < low - step) return {{"log_p", {log_p}}, {"end", {band[1]}}, {"bound", {low}}};
  }
  return {};
}

Column compared_survival(const Distribution& law, const Record& other, const Column& x) {
  const FittedLaw fitted = bare_law(other);
  const Law& compared = fitted.at(theta_of(other));
  const Anchor anchor = law.fit().anchor();
  const double cut = std::exp(compared.log_survival_at(anchor.upper));
  Column shares;
  for (const double value : x) {
    const double above = std::exp(compared.log_survival_at(std::max(value, fitted.frame.origin)));
    const double recorded = anchor.share * greatest(above - cut, 0) / (1 - cut);
    shares.push_back(law.lost() + recorded * (1 - law.lost()));
  }
  return shares;
}

}  // namespace roguetail
