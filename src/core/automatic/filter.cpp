#include "core/automatic/filter.h"

#include "core/numerics/special.h"

namespace roguetail {
namespace {

// No law is taken as exact beyond this, which also keeps the arithmetic sound in huge samples.
constexpr double kLeastScatter = 1e-6;

using Pair = std::array<double, 2>;

Pair times(const Symmetric& m, const Pair& v) {
  return {m.aa * v[0] + m.ab * v[1], m.ab * v[0] + m.bb * v[1]};
}

double dot(const Pair& u, const Pair& v) { return u[0] * v[0] + u[1] * v[1]; }

// The inverse of I + P Q.
class Shrinkage {
 public:
  Shrinkage(const Symmetric& p, const Symmetric& q) {
    const Pair first = times(p, {q.aa, q.ab});
    const Pair second = times(p, {q.ab, q.bb});
    determinant_ = (1 + first[0]) * (1 + second[1]) - second[0] * first[1];
    const double inverse = 1 / determinant_;
    rows_ = {{{(1 + second[1]) * inverse, -second[0] * inverse},
              {-first[1] * inverse, (1 + first[0]) * inverse}}};
  }

  double determinant() const { return determinant_; }  // of I + P Q itself
  Pair of(const Pair& v) const { return {dot(rows_[0], v), dot(rows_[1], v)}; }
  // The product with P, which is symmetric.
  Symmetric of(const Symmetric& p) const {
    const Pair second = of(Pair{p.ab, p.bb});
    return {dot(rows_[0], {p.aa, p.ab}), second[0], second[1]};
  }
  // The covariance of the product with a vector that has this covariance.
  Symmetric around(const Symmetric& cov) const {
    const Pair second = times(cov, rows_[1]);
    return {dot(rows_[0], times(cov, rows_[0])), dot(rows_[0], second), dot(rows_[1], second)};
  }

 private:
  double determinant_;
  std::array<Pair, 2> rows_{};
};

}  // namespace

void State::advance(double change) {
  a += change * b;
  cov.aa += change * (2 * cov.ab + change * cov.bb);
  cov.ab += change * cov.bb;
  for (Linked* linked : {&hazard, &value}) linked->with_a += change * linked->with_b;
}

void State::add(Linked& sum, double amount, double rate) const {
  sum.mean += amount;
  sum.variance += rate * (2 * sum.with_a + rate * cov.aa);
  sum.with_a += rate * cov.aa;
  sum.with_b += rate * cov.ab;
}

Symmetric wander(const Texture& texture, double span, double change, double slow) {
  const double bb = texture.coefficient * span;
  return {(texture.level + texture.body_level * square(slow)) * span + bb * square(change) / 3,
          bb * change / 2, bb};
}

TrendTable trend_table(const Slopes& slopes) {
  TrendTable table(slopes.blocks.size());
  for (std::size_t b = 0; b < table.size(); ++b) {
    const double t = slopes.blocks[b].hazard - slopes.knots.back().hazard;
    for (int trend = 0; trend < kTrends; ++trend) {
      table[b].at(trend) = trend_at(static_cast<Trend>(trend), t);
    }
  }
  return table;
}

Filter::Filter(const Component& component, const Slopes& slopes, const TrendTable& trends,
               double free_range, double log_whole)
    : component_(component), slopes_(slopes), trends_(trends), rows_(slopes.blocks.size()) {
  centre_ = observed(0);
  Row row;
  double constant = 0;
  // The constant of the normal density is left out of both accounts.
  const double log_free = std::log(2 * kPi) / 2 - std::log(free_range);
  double count = 0;
  double best = -kInf;
  for (std::size_t b = 0; b < rows_.size(); ++b) {
    Symmetric& precision = row.precision;
    double determinant = 1;
    if (b > 0) {
      const Symmetric added = wander_above(b);
      const Shrinkage shrinkage(precision, added);
      const Pair shift = shrinkage.of(row.shift);
      constant += dot(times(added, row.shift), shift) / 2;
      determinant = shrinkage.determinant();
      const auto [aa, ab, bb] = shrinkage.of(precision);
      const double change = change_above(b);
      row = {{aa, ab + change * aa, bb + change * (2 * ab + change * aa)},
             {shift[0], shift[1] + change * shift[0]}};
    }
    const Slope& block = slopes.blocks[b];
    const double variance = block.variance + kLeastScatter + component.texture.scatter;
    const double z = observed(b);
    precision.aa += 1 / variance;
    row.shift[0] += z / variance;
    constant -= (square(z) / variance + std::log(determinant * variance)) / 2 + log_free;

    count += block.count;
    const bool lowest = b + 1 == rows_.size();
    row.weight = -kInf;
    if (count >= real(kMinTail) || lowest) {
      const State start = started(row);
      const double pull = component.mean / component.variance;
      const double spread = start.cov.aa * start.cov.bb - square(start.cov.ab);
      const double fit = dot({start.a, start.b}, row.shift) + (start.b - component.mean) * pull;
      row.weight =
          constant + (fit - std::log(component.variance / spread)) / 2 + (lowest ? log_whole : 0);
    }
    if (std::isnan(row.weight)) row.weight = -kInf;
    best = std::max(best, row.weight);
    rows_[b] = row;
  }
  double total = 0;
  for (Row& each : rows_) total += each.weight = std::exp(each.weight - best);
  for (Row& each : rows_) each.weight /= total;
  if (total > 0) log_likelihood_ = best + std::log(total);
}

double Filter::observed(std::size_t block) const {
  const Slope& slope = slopes_.blocks[block];
  const double dy = component_.scale == Scale::kLinear
                        ? slope.linear
                        : slope.placed + component_.taper * slope.linear;
  return std::log(dy) - component_.fall(slope.hazard) - centre_;
}

double Filter::change_above(std::size_t block) const {
  return trends_[block - 1].at(component_.trend) - trends_[block].at(component_.trend);
}

Symmetric Filter::wander_above(std::size_t block) const {
  const double span = slopes_.blocks[block - 1].hazard - slopes_.blocks[block].hazard;
  return wander(component_.texture, span, change_above(block), trends_[block][kSlow]);
}

// At a threshold the level has a flat prior, and the coefficient its family's.
State Filter::started(const Row& row) const {
  const Symmetric& p = row.precision;
  const double bb = p.bb + 1 / component_.variance;
  const double inverse = 1 / (p.aa * bb - square(p.ab));
  const Symmetric cov{bb * inverse, -p.ab * inverse, p.aa * inverse};
  const auto [a, b] =
      times(cov, {row.shift[0], row.shift[1] + component_.mean / component_.variance});
  return {a, b, cov, {}, {}};
}

// The chain is the same above every threshold, so its mixture over them needs only two moments.
void Filter::start_at(std::size_t block, double share, State& state) const {
  if (!(share > 0)) return;
  const State fresh = started(rows_[block]);
  const Knot& foot = slopes_.foot(block);
  Linked& hazard = state.hazard;
  const double da = fresh.a - state.a;
  const double db = fresh.b - state.b;
  const double dh = foot.hazard - hazard.mean;
  const auto mixed = [share](double old, double added, double product) {
    return (1 - share) * (old + share * product) + share * added;
  };
  state.a += share * da;
  state.b += share * db;
  state.cov = {mixed(state.cov.aa, fresh.cov.aa, da * da),
               mixed(state.cov.ab, fresh.cov.ab, da * db),
               mixed(state.cov.bb, fresh.cov.bb, db * db)};
  hazard = {hazard.mean + share * dh, mixed(hazard.variance, foot.variance, dh * dh),
            mixed(hazard.with_a, 0, dh * da), mixed(hazard.with_b, 0, dh * db)};
}

// The hazard grows by the block's span, times its slope over the true one. The state then moves to
// the next block, given that one's data and those above it.
void Filter::climb(std::size_t block, State& state) const {
  const double growth =
      slopes_.blocks[block].span * std::exp(observed(block) - state.a + state.cov.aa / 2);
  state.add(state.hazard, growth, -growth);

  state.advance(change_above(block));
  const Row& above = rows_[block - 1];
  const Symmetric added = wander_above(block);
  const Shrinkage shrinkage(added, above.precision);
  const Pair pull = times(added, above.shift);
  const auto [a, b] = shrinkage.of(Pair{state.a + pull[0], state.b + pull[1]});
  const auto [with_a, with_b] = shrinkage.of(Pair{state.hazard.with_a, state.hazard.with_b});
  const Symmetric kept = shrinkage.around(state.cov);
  const Symmetric fresh = shrinkage.of(added);
  state = {a,
           b,
           {kept.aa + fresh.aa, kept.ab + fresh.ab, kept.bb + fresh.bb},
           {state.hazard.mean, state.hazard.variance, with_a, with_b},
           {}};
}

}  // namespace roguetail
