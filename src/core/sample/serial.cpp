// ?tail_dependence sets out the methods.
#include "core/sample/serial.h"

#include <array>
#include <cmath>

#include "core/numerics/special.h"
#include "core/sample/sample.h"

namespace roguetail {
namespace {

// So small a chance of a false alarm that independent readings give one result in any order.
constexpr double kChance = 1e-3;
constexpr Index kMostLarge = 10000;

using Places = std::vector<Index>;

// The value of a rank. Over-range readings lie above every level.
double level_at(Sample& sample, Index rank) {
  return std::min(sample.value(std::min(rank, sample.ranked())),
                  std::numeric_limits<double>::max());
}

// The large readings, in order. Their `places` count only readings that have a rank, so that a
// stretch with no signal is neither a drift nor a gap between clusters.
struct Large {
  Places times;
  Places places;
};

Large large_readings(Sample& sample, Index count) {
  const double level = level_at(sample, count + 1);
  const double unranked = sample.ranked() > sample.positive() ? -kInf : 0;
  const double* const values = sample.in_order();
  Large large;
  large.times.reserve(count);
  large.places.reserve(count);
  for (Index i = 0, place = 0, n = sample.size(); i < n; ++i) {
    if (values[i] > level) {
      large.times.push_back(i);
      large.places.push_back(place);
    }
    place += static_cast<Index>(values[i] > unranked);
  }
  return large;
}

Large largest_of(Sample& sample, const Large& large, Index count) {
  const double level = level_at(sample, count + 1);
  Large kept;
  for (std::size_t i = 0; i < large.times.size(); ++i) {
    if (!(sample.in_order()[large.times[i]] > level)) continue;
    kept.times.push_back(large.times[i]);
    kept.places.push_back(large.places[i]);
  }
  return kept;
}

// Whether more pairs lie within `window` of each other than chance allows, and enough to matter.
// Chance spreads them over `room` places.
bool crowd(const Places& places, double room, Index window) {
  double pairs = 0;
  for (std::size_t i = 0, first = 0; i < places.size(); ++i) {
    while (places[i] - places[first] > window) ++first;
    pairs += static_cast<double>(i - first);
  }
  const double count = real(length(places));
  const double expected = count * (count - 1) * real(window) / room;
  return pairs - expected > std::max(0.05 * count, 0.15 * expected) &&
         -std::expm1(GammaTail(pairs).log_tail(expected)) < kChance / 6;
}

bool cluster(Sample& sample, const Large& large, double room) {
  const Large largest = largest_of(sample, large, length(large.times) / 6);
  constexpr std::array<Index, 3> kWindows{1, 4, 16};
  return std::any_of(kWindows.begin(), kWindows.end(), [&](Index window) {
    return crowd(large.places, room, window) || crowd(largest.places, room, 2 * window - 1);
  });
}

// Sorted groups run one way, and turn back only at their smallest values. A series that decays
// after each shock runs one way too, but shocks strike it at any level.
bool sorted_in_groups(Sample& sample) {
  const double middle = level_at(sample, sample.size() / 2);
  const double* const values = sample.in_order();
  std::array<double, 2> steps{};
  std::array<double, 2> high{};
  for (Index i = 1; i < sample.size(); ++i) {
    if (values[i] == values[i - 1]) continue;
    const auto rises = static_cast<std::size_t>(values[i] > values[i - 1]);
    steps[rises] += 1;
    high[rises] += static_cast<double>(std::min(values[i], values[i - 1]) > middle);
  }
  const auto rare = static_cast<std::size_t>(steps[1] < steps[0]);
  const double share = steps[rare] / (steps[0] + steps[1]);
  return share < 0.015 || (share < 0.3 && high[rare] < 0.06 * steps[rare]);
}

constexpr std::size_t kParts = 64;
constexpr std::size_t kSlow = 8;
constexpr std::size_t kWaves = 40;
using Rates = std::array<double, kParts>;

// In each part of the run, over the mean.
Rates rates_of(const Places& places, Index n) {
  constexpr auto kCount = static_cast<Index>(kParts);
  Rates rates{};
  for (const Index place : places) rates[place * kCount / n] += 1;
  const auto start = [n](Index part) { return (part * n + kCount - 1) / kCount; };
  for (Index i = 0; i < kCount; ++i) {
    rates[i] *= real(n) / real(start(i + 1) - start(i)) / real(length(places));
  }
  return rates;
}

// Clusters raise every wave of the rate alike, and a drift only the slow ones.
bool drifts(const Rates& rates, double count) {
  static const std::array<double, 4 * kParts> cosines = [] {
    std::array<double, 4 * kParts> table{};
    for (std::size_t i = 0; i < table.size(); ++i) {
      table[i] = std::cos(kPi * static_cast<double>(i) / (2 * kParts));
    }
    return table;
  }();
  double slow = 0;
  double fast = 0;
  double next = 0;
  for (std::size_t wave = 1; wave <= kWaves; ++wave) {
    double size = 0;
    for (std::size_t i = 0; i < kParts; ++i) {
      size += rates[i] * cosines[wave * (2 * i + 1) % cosines.size()] * 2 / kParts;
    }
    if (wave <= kSlow) slow = std::max(slow, square(size));
    if (wave > kSlow) fast += square(size);
    if (wave > kSlow && wave <= 2 * kSlow) next += square(size);
  }
  // Long clusters raise the next few waves most, and independent readings give each 2 / count.
  fast = std::max(fast, (kWaves - kSlow) * std::max(next / kSlow, 1.5 / count));
  return slow > square(0.1) &&
         beta_probability((kWaves - kSlow) / 2.0, 0.5, fast / (fast + slow)) < kChance / kSlow;
}

// Returns the factor by which a drift raises the chance that two large readings are close. It is
// infinite if nearly all of them lie in one quarter of the run: one burst is no series, and the
// order is then more likely that of size than of time.
double add_drift(const Places& large, Index n, Serial& serial) {
  if (n < 4 * static_cast<Index>(kParts)) return 1;
  const Rates rates = rates_of(large, n);
  const auto mean = [&rates](std::size_t first, std::size_t count) {
    double sum = 0;
    for (std::size_t i = first; i < first + count; ++i) sum += rates[i];
    return sum / static_cast<double>(count);
  };
  serial.slowest = kInf;
  serial.fastest = 0;
  double crowding = 0;
  for (std::size_t i = 0; i < kParts; i += kParts / 8) {
    const double rate = mean(i, kParts / 8);
    serial.slowest = std::min(serial.slowest, rate);
    serial.fastest = std::max(serial.fastest, rate);
    crowding += square(rate) / 8;
  }
  for (std::size_t i = 0; i + kParts / 4 <= kParts && length(large) > 2 * kMinTail; ++i) {
    if (mean(i, kParts / 4) > 0.9 * 4) crowding = kInf;
  }
  serial.drifts = crowding == kInf || drifts(rates, real(length(large)));
  return serial.drifts ? crowding : 1;
}

// From the share of windows that hold no large reading. That is (1 - p)^(1 + (window - 1) theta).
void add_extremal(const Places& places, Index n, Serial& serial) {
  if (length(places) < 2) return;
  const double count = real(length(places));
  const Index window = std::max<Index>(2, n / length(places));
  double empty = 0.5;
  Index before = places.back() - n;
  for (const Index place : places) {
    empty += real(std::max<Index>(0, place - std::exchange(before, place) - window));
  }
  const double independent = std::log(empty / real(n)) / std::log1p(-count / real(n));
  serial.extremal = std::clamp((independent - 1) / real(window - 1), 1 / count, 1.0);
  serial.extremal_se = std::sqrt((1.3 - serial.extremal) / (serial.extremal * count));
}

}  // namespace

Serial read_order(Sample& sample) {
  Serial serial;
  if (sample.has(kCounts | kBins)) return serial;
  const Index n = sample.size();
  serial.order = Order::kIndependent;
  const Large large = large_readings(sample, std::min({n / 10, sample.ranked() / 4, kMostLarge}));
  if (large.times.empty()) return serial;
  const double crowding = add_drift(large.places, sample.ranked(), serial);
  const bool clustered =
      crowding < kInf && cluster(sample, large, real(sample.ranked()) / crowding);
  if ((clustered || serial.drifts) && sorted_in_groups(sample)) return {Order::kSorted};
  if (!clustered) return serial;
  serial.order = Order::kClustered;
  const auto count = static_cast<Index>(2 * std::sqrt(real(n)));
  add_extremal(largest_of(sample, large, count).times, n, serial);
  return serial;
}

// A reading's score is the number of levels that it exceeds, which stands for its logarithm and is
// free of outliers. Each factor is the variance of sums over stretches of the run, over that of
// independent readings. Neighbouring stretches are compared, so that a drift does not count.
Inflation::Inflation(Sample& sample) {
  if (sample.serial().order != Order::kClustered) return;
  constexpr Index kFewest = 60;
  const Index n = sample.size();
  lowest_ = real(sample.ranked());
  std::vector<double> levels;
  for (Index rank = sample.ranked(); rank > 1; rank /= 2) levels.push_back(level_at(sample, rank));

  const auto stretches = static_cast<Index>(std::sqrt(real(n)));
  const Index size = n / stretches;
  std::vector<std::vector<double>> counts(stretches, std::vector<double>(levels.size(), 0));
  std::vector<double> totals(levels.size(), 0);
  const double* value = sample.in_order();
  for (std::vector<double>& row : counts) {
    sample.poll();
    for (const double* const end = value + size; value != end; ++value) {
      if (!(*value >= levels[0])) continue;
      std::size_t score = 0;
      while (score + 1 < levels.size() && *value > levels[score + 1]) ++score;
      ++row[score];
      ++totals[score];
    }
  }

  // For the sum of `influence` over the scores from `first` up, which is centred here.
  const auto factor = [&](std::size_t first, const auto& influence) {
    double sum = 0;
    double squares = 0;
    for (std::size_t s = first; s < totals.size(); ++s) {
      sum += totals[s] * influence(s);
      squares += totals[s] * square(influence(s));
    }
    double jumps = 0;
    for (Index i = 1; i < stretches; ++i) {
      double jump = 0;
      for (std::size_t s = first; s < totals.size(); ++s) {
        jump += (counts[i][s] - counts[i - 1][s]) * influence(s);
      }
      jumps += square(jump) / 2;
    }
    const double independent = squares - square(sum) / real(size * stretches);
    return independent > 0.5 ? jumps * real(stretches) / real(stretches - 1) / independent : kNaN;
  };
  for (std::size_t first = 0; first < 2 || (sample.ranked() >> first) >= kFewest; ++first) {
    double count = 0;
    double scores = 0;
    for (std::size_t s = first; s < totals.size(); ++s) {
      count += totals[s];
      scores += totals[s] * static_cast<double>(s);
    }
    estimate_.push_back(
        factor(first, [&](std::size_t s) { return static_cast<double>(s) - scores / count; }));
    share_.push_back(factor(first, [](std::size_t /*s*/) { return 1.0; }));
  }
}

// One level's factor is noisy, so its neighbours have a say.
double Inflation::at(const std::vector<double>& factors, Index rank) const {
  const double place = std::min(std::log2(lowest_ / real(rank)), real(length(factors) - 1));
  double sum = 0;
  double total = 0;
  for (Index i = 0; i < length(factors); ++i) {
    if (std::isnan(factors[i])) continue;
    const double weight = std::exp(-square(real(i) - place) / 3);
    sum += weight * factors[i];
    total += weight;
  }
  return total > 0 ? std::max(1.0, sum / total) : 1;
}

}  // namespace roguetail
