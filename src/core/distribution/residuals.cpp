// A residual is the cumulative hazard above the threshold, which is standard exponential if the law
// is right. It is worked out at the values that the fit keeps, and interpolated between them.
#include "core/distribution/against_data.h"
#include "core/numerics/interpolate.h"
#include "core/numerics/special.h"

namespace roguetail {
namespace {

// From the probability of exceeding a value, to its hazard among the recorded values of the tail.
double residual_at(const Distribution& law, double log_survival) {
  const double log_share = law.tail().log_share;
  if (law.lost() == 0) return greatest(0, log_share - log_survival);
  const double recorded = greatest(std::exp(log_survival) - law.lost(), 0);
  return greatest(0, std::log((std::exp(log_share) - law.lost()) / recorded));
}

double log_survival_in_tail(const Distribution& law, double x) {
  return law.log_survival(std::max(x, law.tail().threshold))[0];
}

// Known values from the top down. The value of rank r has r - 1/2 observations above it.
struct Knots {
  Column log_above;
  Column x;
  Column fitted;
  Column residual;

  void add(const Distribution& law, double above, double value, double share) {
    if (!log_above.empty() && std::log(above) < log_above.back()) return;
    log_above.push_back(std::log(above));
    x.push_back(value);
    const double log_p = std::log(law.lost() + share * (1 - law.lost()));
    fitted.push_back(law.quantile(std::min(log_p, law.tail().log_share))[0]);
    residual.push_back(residual_at(law, log_survival_in_tail(law, value)));
  }
};

// A range's observations lie between its edges. The very top has no count above it, so the largest
// observation stands there.
void add_range(const Distribution& law, Bounds ranks, Bounds edges, Bounds shares, Knots& knots) {
  if (ranks.low == 0) {
    const double log_p = log_survival_in_tail(law, edges.low) - std::log(2 * ranks.high);
    const double expected = law.quantile(log_p)[0];
    edges.high = std::min(edges.high, std::max(edges.low, expected));
    shares.high = std::max(shares.high, shares.low / (2 * ranks.high));
  }
  knots.add(law, std::max(0.5, ranks.low), edges.high, shares.high);
  if (edges.low > -kInf) knots.add(law, ranks.high, edges.low, shares.low);
}

Knots knots_of(const Distribution& law) {
  const KeptFit& fit = law.fit();
  Knots knots;
  if (fit.kind == FitKind::kModel) {
    const Record& groups = fit.fields.part("groups");
    double above = 0;
    for (Index i = length(groups.column("count")) - 1; i >= 0 && above < fit.k; --i) {
      const Bounds ranks{above, above += groups.column("count")[i]};
      if (ranks.high <= fit.trim) continue;
      add_range(law, ranks, {groups.column("lower").at(i), groups.column("upper").at(i)},
                {ranks.high / fit.n, ranks.low / fit.n}, knots);
    }
  } else if (fit.on_cells) {
    for (Index i = fit.first_row(); i <= fit.last_row(); ++i) {
      const auto at = [&](const char* name) { return fit.cells.column(name).at(i); };
      const double above = i > 0 ? fit.cells.column("share")[i - 1] : fit.frame.get("top_share");
      add_range(law, {at("rank") - at("count"), at("rank")}, {at("low"), at("high")},
                {at("share"), above}, knots);
    }
  } else {
    const auto add = [&](double rank, double x) {
      if (rank > fit.trim && rank <= fit.k + 1) knots.add(law, rank - 0.5, x, (rank - 0.5) / fit.n);
    };
    double rank = fit.trim;
    for (const double x : fit.fields.column("largest")) add(++rank, x);
    const Column& ranks = fit.sketch.column("rank");
    for (std::size_t i = 0; i < ranks.size(); ++i) add(ranks[i], fit.sketch.column("x").at(i));
  }
  return knots;
}

}  // namespace

Record kept_residuals(const Distribution& law) {
  const KeptFit& fit = law.fit();
  const Knots knots = knots_of(law);
  const bool cells = fit.on_cells && fit.kind != FitKind::kModel;
  const auto cell = [&](const char* name, Index row) { return fit.cells.column(name).at(row); };
  Index row = cells ? fit.first_row() : 0;
  const double first = cells ? cell("rank", row) - cell("count", row) : fit.trim;
  Record out;
  for (Index i = 0; real(i) < fit.fields.part("usage").get("values"); ++i) {
    const double rank = first + real(i + 1);
    const auto at = [&](const Column& values) {
      return interpolate(knots.log_above, values, std::log(rank - 0.5), {0, 0});
    };
    law.poll_now_and_then();
    out.add_row({{"x", law.digitiser().observed(at(knots.x))},
                 {"fitted", at(knots.fitted)},
                 {"residual", at(knots.residual)}});
    if (!cells) continue;
    if (rank > cell("rank", row)) ++row;
    const double weight = (cell("seen", row) + cell("censored", row)) / cell("count", row);
    if (fit.has("weights")) out.add_row({{"weights", weight}});
    const bool censored = cell("rank", row) - rank + 0.5 > cell("seen", row) / weight;
    if (fit.has("censored")) out.add_row({{"censored", censored ? 1 : 0}});
  }
  return out;
}

Record residuals_of(const Distribution& law, const Column& x) {
  const KeptFit& fit = law.fit();
  Knots knots = knots_of(law);
  std::reverse(knots.x.begin(), knots.x.end());
  std::reverse(knots.fitted.begin(), knots.fitted.end());
  const Digitiser& digitiser = law.digitiser();
  const double top = fit.trim > 0 ? fit.statistics.get("top") : fit.given_upper();
  Record out{{"fitted", {}}, {"residual", {}}};
  for (const double value : x) {
    // An observation that stands for a range takes the middle of that range's probability.
    const double high = digitiser.true_value(value);
    const double low = digitiser.true_value(std::nextafter(value - digitiser.step(), -kInf));
    const bool used = high > law.tail().threshold && value <= top && value < kInf;
    const double middle =
        used ? log_sum(log_survival_in_tail(law, low), log_survival_in_tail(law, high)) -
                   std::log(2.0)
             : kNaN;
    out.add_row({{"fitted", used ? interpolate(knots.x, knots.fitted, value, {0, 0}) : kNaN},
                 {"residual", residual_at(law, middle)}});
  }
  return out;
}

}  // namespace roguetail
