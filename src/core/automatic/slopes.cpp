#include "core/automatic/slopes.h"

#include "core/numerics/special.h"

namespace roguetail {
namespace {

// The logarithm of a mean of fewer spacings is too skewed to be taken as normal.
constexpr double kFewest = 4;
// A block takes this share of the observations from its foot up, as the blocks of gamma do.
constexpr double kShare = 0.2;

// Kish's effective number of the events between two knots.
double worth(const Knot& upper, const Knot& lower, double inflation) {
  const double events = lower.events - upper.events;
  return events > 0 ? events / (lower.squares - upper.squares) * events / inflation : 0;
}

// The higher spacings between two knots are the longer ones, so their sum is worth fewer of them.
double evenness(const Knot& upper, const Knot& lower) {
  return square(digamma(lower.rank) - digamma(upper.rank)) /
         (trigamma(upper.rank) - trigamma(lower.rank)) / (lower.rank - upper.rank);
}

// The knots at the feet of the blocks, from the top down. They are cut from the bottom up, so that
// the lowest blocks, which have the most say, hold the same shares in a sample of any size.
std::vector<std::size_t> feet_of(const std::vector<Knot>& knots, const Column& inflation) {
  constexpr double kRounding = 1e-9;
  std::vector<std::size_t> feet{knots.size() - 1};
  for (std::size_t i = knots.size() - 1; i-- > 1;) {
    const Knot& foot = knots[feet.back()];
    const auto enough = [&](const Knot& upper, const Knot& lower) {
      return upper.x > lower.x && worth(upper, lower, inflation[i]) > kFewest - kRounding;
    };
    if (foot.rank - knots[i].rank > kShare * foot.rank - kRounding && enough(knots[i], foot) &&
        enough(knots[0], knots[i])) {
      feet.push_back(i);
    }
  }
  return {feet.rbegin(), feet.rend()};
}

}  // namespace

std::vector<Knot> sketch_knots(const Record& rows, double n, double trim) {
  const Column& rank = rows.column("rank");
  const Column& x = rows.column("x");
  const double last_hazard = digamma(n + 1);
  const double last_variance = trigamma(n + 1);
  std::vector<Knot> knots;
  knots.reserve(rank.size());
  for (std::size_t i = 0; i < rank.size(); ++i) {
    const double r = rank[i];
    if (r <= trim) continue;
    knots.push_back({x.at(i), r, last_hazard - digamma(r), trigamma(r) - last_variance, r, r});
  }
  return knots;
}

// A cell's observations are spread evenly over it, and its knot is the lowest of them.
std::vector<Knot> cell_knots(const Record& rows, const Record& frame, double lost) {
  const Column& ranks = rows.column("rank");
  const Column& counts = rows.column("count");
  const Column& lows = rows.column("low");
  const Column& highs = rows.column("high");
  const Column& distinct = rows.column("distinct");
  const Column& seen = rows.column("seen");
  const Column& censored = rows.column("censored");
  const Column& squares = rows.column("squares");
  const Column& shares = rows.column("share");
  const Column& variances = rows.column("variance");
  const double unrecorded = frame.get("total") * lost / (1 - lost);
  const double hidden = ranks.back() / frame.get("total") * unrecorded;
  std::vector<Knot> knots;
  double events = 0;
  double event_squares = 0;
  for (auto i = static_cast<std::size_t>(frame.get("first")) - 1; i < ranks.size(); ++i) {
    const double count = counts.at(i);
    const double gap = (highs.at(i) - lows.at(i)) / (count + 1);
    const double weight = seen.at(i) + censored.at(i);
    const double seen_squares = squares.at(i) * (seen[i] / weight);
    const double rank = ranks[i] + hidden;
    const double recorded = shares.at(i) * (1 - lost);
    const double hazard = std::log(rank / (lost + recorded)) - digamma(rank);
    if (knots.empty() && count > 1 && gap > 0 && gap < kInf) {
      const double first = rank - count + 1;
      knots.push_back(
          {highs[i] - gap, first, hazard + digamma(rank) - digamma(first), trigamma(first), 0, 0});
    }
    events += seen[i];
    event_squares += seen_squares;
    knots.push_back({distinct.at(i) == 1 ? lows[i] + gap : lows[i], rank, hazard,
                     variances.at(i) * rank * trigamma(rank) * square(recorded / (lost + recorded)),
                     events - seen[i] / count, event_squares - seen_squares / count});
  }
  return knots;
}

double Slopes::place(double x) const {
  const double origin = knots[0].x;
  const double scaled = (x - origin) / (origin - zero);
  return std::abs(scaled) < 0.5 ? std::log1p(scaled) : std::log(x - zero) - std::log(origin - zero);
}

double Slopes::value(double place) const {
  const double origin = knots[0].x;
  return std::abs(place) < 0.5 ? origin + (origin - zero) * std::expm1(place)
                               : zero + std::exp(place + std::log(origin - zero));
}

Slopes slopes_of(std::vector<Knot> knots, const Column& inflation, double zero) {
  while (!knots.empty() && !(knots.back().x > zero)) knots.pop_back();
  for (std::size_t i = 0; i < knots.size(); ++i) knots[i].variance *= inflation.at(i);
  Slopes slopes{std::move(knots), {}, {}, zero};
  const std::vector<Knot>& all = slopes.knots;
  if (all.size() < 2 || !(all[0].x > all.back().x && all.back().events > all[0].events)) {
    return slopes;
  }
  slopes.ends.push_back({0, 0});
  for (const std::size_t foot : feet_of(all, inflation)) {
    const Knot& upper = all[slopes.ends.back().knot];
    const Knot& lower = all[foot];
    // No sum of exponential spacings is more skewed than one of them.
    const double count =
        std::max(1.0, worth(upper, lower, inflation[foot]) * evenness(upper, lower));
    const double place = slopes.place(lower.x);
    slopes.blocks.push_back({count, trigamma(count),
                             std::log((upper.hazard - lower.hazard) / count) + digamma(count),
                             (upper.hazard + lower.hazard) / 2 - all.back().hazard,
                             std::log(slopes.ends.back().place - place)});
    slopes.ends.push_back({foot, place});
  }
  return slopes;
}

}  // namespace roguetail
