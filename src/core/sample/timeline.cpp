#include "core/sample/timeline.h"

#include <array>

#include "core/numerics/special.h"

namespace roguetail {
namespace {

constexpr std::size_t kMonths = 12;  // the parts of a cycle
using ByMonth = std::array<double, kMonths>;

// Taking out a season that is not there does little harm, and one that is left passes for a drift.
constexpr double kSeasonChance = 0.01;
// In fewer cycles a season cannot be told from a drift, and with fewer steps in one it cannot be
// seen.
constexpr double kFewestCycles = 1.95;
constexpr double kFewestSteps = 3.5;

// Summer time and the lengths of months move a time by less than this share of a step.
constexpr double kSlack = 0.1;

// Each observation takes one step, even at a repeated time.
double steps_in(double gap, double step) { return std::max(1.0, std::round(gap / step)); }

// Calls use(month, share) for the months that a stretch of time falls in, in units of the cycle.
template <typename Use>
void for_months(double from, double to, const Use& use) {
  constexpr auto kCount = static_cast<double>(kMonths);
  const double first = kCount * (from - std::floor(from));
  const double last = first + kCount * (to - from);
  const auto month = std::min(static_cast<std::size_t>(first), kMonths - 1);
  if (last <= static_cast<double>(month + 1)) return use(month, 1.0);
  const double cycles = std::floor(last / kCount);
  for (std::size_t i = 0; i < kMonths; ++i) {
    const auto part = [i](double at) { return std::clamp(at - static_cast<double>(i), 0.0, 1.0); };
    use(i, (cycles + part(last - kCount * cycles) - part(first)) / (last - first));
  }
}

// The rate of large values in each month, over its mean; or all 1 if they do not clearly differ.
ByMonth season_of(const ByMonth& large, const ByMonth& places) {
  double rate = 0;
  double all = 0;
  for (std::size_t i = 0; i < kMonths; ++i) {
    rate += large[i];
    all += places[i];
  }
  rate /= all;
  ByMonth weights{};
  double statistic = 0;
  for (std::size_t i = 0; i < kMonths; ++i) {
    const double expected = rate * places[i];
    if (expected > 0) statistic += square(large[i] - expected) / expected;
    // A month with none keeps a little room.
    weights[i] = (large[i] + 0.5) / (expected + 0.5);
  }
  if (!(chi_square_tail(statistic, kMonths - 1) < kSeasonChance)) weights.fill(1);
  return weights;
}

}  // namespace

Spread Timeline::spread(const double* values, Index size, const Places& large, double skipped,
                        Counting counting) const {
  const double step = record.get("step");
  const double end = record.get("end");
  const double cycle = record.get("cycle");
  const Column& unobserved = record.column("unobserved");
  // Calls use(from, to, places, is_large) for the time before the first value, and from each on.
  const auto walk = [&](const auto& use) {
    auto missing = unobserved.begin();
    auto next = large.begin();
    for (Index i = -1; i < size; ++i) {
      const double from = i < 0 ? record.get("start") : times[i];
      const double to = i + 1 < size ? times[i + 1] : end;
      const double own = i < 0 || values[i] <= skipped ? 0 : 1;
      double absent = i < 0 ? std::round((to - from) / step) : steps_in(to - from, step) - 1;
      const bool is_large = next != large.end() && *next == i;
      if (is_large) ++next;
      use(from, from + step, own, is_large);
      for (; missing != unobserved.end() && *missing < to; ++missing) --absent;
      if (counting == Counting::kSteps && absent > 0)
        use(i < 0 ? from : from + step, to, absent, false);
    }
  };

  ByMonth weights{};
  weights.fill(1);
  if (end - record.get("start") > kFewestCycles * cycle && cycle > kFewestSteps * step) {
    ByMonth counts{};
    ByMonth places{};
    walk([&](double from, double to, double count, bool is_large) {
      for_months(from / cycle, to / cycle, [&](std::size_t month, double share) {
        places[month] += share * count;
        if (is_large) counts[month] += share;
      });
    });
    weights = season_of(counts, places);
  }
  const bool flat = std::count(weights.begin(), weights.end(), 1.0) == length(weights);

  Spread found{{}, 0, !flat};
  double place = 0;
  walk([&](double from, double to, double count, bool is_large) {
    if (is_large) found.places.push_back(static_cast<Index>(place));
    if (flat) {
      place += count;
      return;
    }
    for_months(from / cycle, to / cycle,
               [&](std::size_t month, double share) { place += share * count * weights[month]; });
  });
  found.room = std::max(static_cast<Index>(std::ceil(place)),
                        found.places.empty() ? 1 : found.places.back() + 1);
  return found;
}

// The step is the lower quartile, because a list of wet days or of trading days has many longer
// gaps.
Record survey_times(const double* times, Index size) {
  Column gaps;
  gaps.reserve(size);
  for (Index i = 1; i < size; ++i) {
    if (times[i] > times[i - 1]) gaps.push_back(times[i] - times[i - 1]);
  }
  if (gaps.empty()) return {{"step", {0}}};
  const auto quartile = gaps.begin() + (length(gaps) - 1) / 4;
  std::nth_element(gaps.begin(), quartile, gaps.end());
  // The record's steps must be few enough to count exactly.
  constexpr double kMostSteps = 1e15;
  const double step = std::max(*quartile, (times[size - 1] - times[0]) / kMostSteps);
  double absent = 0;
  for (const double gap : gaps) absent += steps_in(gap, step) - 1;
  return {{"step", {step}}, {"absent", {absent}}, {"repeated", {real(size - 1 - length(gaps))}}};
}

Places run_starts(const double* values, const double* times, Index size, double threshold,
                  double step, double gap, bool duration) {
  Places starts;
  double last = -kInf;
  double steps = kInf;  // since the last value above the threshold
  for (Index i = 0; i < size; ++i) {
    if (i > 0) steps += steps_in(times[i] - times[i - 1], step);
    if (!(values[i] > threshold)) continue;
    if (duration ? times[i] - last > gap + kSlack * std::min(step, gap) : steps > gap)
      starts.push_back(i);
    last = times[i];
    steps = 0;
  }
  return starts;
}

Places largest_between(const double* values, const Places& starts) {
  Places found;
  for (std::size_t block = 0; block + 1 < starts.size(); ++block) {
    Index best = -1;
    for (Index i = starts[block]; i < starts[block + 1]; ++i) {
      if (best < 0 ? !std::isnan(values[i]) : values[i] > values[best]) best = i;
    }
    found.push_back(best);
  }
  return found;
}

}  // namespace roguetail
