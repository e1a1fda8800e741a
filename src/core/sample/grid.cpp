#include "core/sample/grid.h"

#include <cmath>

#include "core/numerics/hurwitz.h"

namespace roguetail {
namespace {

constexpr std::size_t kMostExamined = 2048;
constexpr std::size_t kFewestBelowCells = 32;

// An atom holds one in this many of the values down to it, or it does a fit no harm. It is denser
// than those above it by more than a steep law is from one whole number to the next.
constexpr Index kAtomShare = 5;
constexpr double kAtomContrast = 8;
constexpr double kLeastExpected = 3;  // a sparse top is lumpy, and says little of its density
constexpr int kFewestAboveAtom = 3;   // distinct values: a tail's law has two parameters

// A run of d ties at rank r moves a count by d / 2, which is then a tenth of its standard error.
Index harmless_run(Index rank) { return 2 + static_cast<Index>(0.2 * std::sqrt(real(rank))); }

// The lowest distinct values, ascending. Those within `noise` of each other are one. A summary's
// cell ends the list, and leaves too short a list with no more than its first.
std::vector<double> lowest_values(Sample& sample, Index trim, Index last_rank, double noise) {
  std::vector<double> values;
  for (Index rank = last_rank; rank > trim && values.size() < kMostExamined;) {
    values.push_back(sample.value(sample.next_known(rank)));
    if (sample.is_spread(rank)) {
      if (values.size() < kFewestBelowCells) values.resize(1);
      break;
    }
    const double most = values.back() + std::max(noise, 1e-8 * std::abs(values.back()));
    const auto tied = [&](Index i) { return i > trim && sample.value(i) <= most; };
    Index stride = 1;
    for (; tied(rank - stride); stride *= 2) rank -= stride;
    while ((stride /= 2) > 0) {
      if (tied(rank - stride)) rank -= stride;
    }
    --rank;
  }
  return values;
}

// The mean of the smallest gaps, because exported observations are often printed with few digits.
double smallest_step(const std::vector<double>& values) {
  double least = kInf;
  for (std::size_t i = 1; i < values.size(); ++i)
    least = std::min(least, values[i] - values[i - 1]);
  double sum = 0;
  double count = 0;
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (values[i] - values[i - 1] > 1.45 * least) continue;
    sum += values[i] - values[i - 1];
    ++count;
  }
  return sum / count;
}

// The step, made more precise with each value; or 0 if one of them is off the grid.
double refined_step(const std::vector<double>& values, double step) {
  for (std::size_t i = 1; i < values.size(); ++i) {
    const double steps = (values[i] - values[0]) / step;
    const double known = std::max(1.0, (values[i - 1] - values[0]) / step);
    const double whole = std::round(steps);
    if (!(whole >= 1 && std::abs(steps - whole) <= 0.3 * std::max(1.0, steps / known - 1)))
      return 0;
    step = (values[i] - values[0]) / whole;
  }
  return step;
}

bool has_long_run(Sample& sample, Index trim, Index last_rank) {
  for (Index rank = trim + 1; rank < last_rank;) {
    // A run that matters holds two neighbouring probes.
    const Index harmless = harmless_run(rank - trim);
    const Index stride = harmless / 2;
    for (const Index end = std::min(last_rank, 2 * rank - trim); rank < end; rank += stride) {
      if (rank + stride > sample.ranked()) return false;
      if (sample.is_spread(rank)) {
        rank = std::max(rank, sample.run_end(rank) + 1 - stride);
        continue;
      }
      const double value = sample.value(rank);
      if (sample.value(rank + stride) != value) continue;
      const Index last = sample.run_end(rank);
      const Index before = last - harmless;
      if (before > trim && sample.value(before) == value) return true;
    }
  }
  return false;
}

// Of the run of ties that ends at this rank.
bool is_atom(Sample& sample, Index trim, Index last) {
  const double atom = sample.value(last);
  if (sample.is_spread(last) || sample.value(last - (last - trim) / kAtomShare) != atom)
    return false;
  const Index above = sample.count_above(atom);
  if (above <= trim) return false;
  // The values just above it would put this many in the gap between it and them.
  const double upper = sample.value(std::max(trim + 1, above - kMinTail + 1));
  const double near = real(above - std::max(trim, sample.count_above(upper)));
  const double expected = near * (sample.value(above) - atom) / (upper - atom);
  return real(last - above) > kAtomContrast * std::max(kLeastExpected, expected);
}

std::pair<double, double> step_and_origin(Sample& sample, Index trim, Index last_rank) {
  const double declared = sample.observations().resolution;
  if (declared > 0) {
    const std::vector<double> values = lowest_values(sample, trim, sample.ranked(), declared / 100);
    if (!(std::abs(refined_step(values, declared) / declared - 1) < 0.05)) {
      throw Error(
          "data",
          "The observations are not whole steps of `resolution` apart. Give the digitiser's "
          "step in the unit of the observations, or leave it out: a grid is found by itself.");
    }
    return {declared, values[0]};
  }
  if (sample.has(kBins) || !ties_matter(sample, trim, last_rank)) return {};
  const std::vector<double> values = lowest_values(sample, trim, last_rank, 0);
  if (values.size() < 2) return {};
  return {refined_step(values, smallest_step(values)), values[0]};
}

}  // namespace

bool ties_matter(Sample& sample, Index trim, Index last_rank) {
  std::optional<bool>& known = sample.ties(trim, last_rank).matter;
  return known ? *known : known.emplace(has_long_run(sample, trim, last_rank));
}

bool reads_as_exact(Sample& sample, Index trim, Index last_rank) {
  return !sample.has(~kPlainKinds) && !ties_matter(sample, trim, last_rank);
}

Index without_threshold_ties(Sample& sample, Index trim, Index k) {
  if (k >= sample.ranked() || sample.is_spread(k) || sample.value(k) != sample.value(k + 1))
    return k;
  const Index above = std::max(trim, sample.count_above(sample.value(k)));
  const bool many = k - above > std::max(harmless_run(k - trim), (k - trim) / kAtomShare);
  return many || is_atom(sample, trim, sample.run_end(k)) ? above : k;
}

Index above_atoms(Sample& sample, Index trim, Index last_rank) {
  if (sample.has(kBins)) return last_rank;
  Index rank = trim;
  for (int i = 0; i < kFewestAboveAtom && rank < last_rank; ++i) rank = sample.run_end(rank + 1);
  while (rank < last_rank) {
    rank = sample.run_end(std::min(last_rank, rank + 1 + (rank - trim) / kAtomShare));
    if (is_atom(sample, trim, rank)) return sample.count_above(sample.value(rank));
  }
  return last_rank;
}

bool Grid::counts_from_zero() const {
  return step > 0 && std::abs(std::remainder(origin / step, 1)) < 0.05;
}

Grid find_grid(Sample& sample, Index trim, Index last_rank) {
  auto& known = sample.ties(trim, last_rank).grid;
  if (!known) known = step_and_origin(sample, trim, last_rank);
  return {known->first, known->second};
}

double Rounding::edge(double halfway, double step) const {
  if (zeta == 0) return halfway + shift * step;
  const double q = halfway / step + 0.5;
  if (!(q > 0)) return halfway;
  // Far out, the first term of its expansion is enough.
  if (q > 20 * (2 + zeta)) return halfway + step * (1 + zeta) / (24 * (q - 0.5));
  return step * q * std::pow(zeta * hurwitz(zeta, q).total / q, -1 / zeta);
}

}  // namespace roguetail
