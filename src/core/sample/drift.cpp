#include "core/sample/drift.h"

#include <array>
#include <cmath>

#include "core/numerics/special.h"
#include "core/sample/sample.h"

namespace roguetail {
namespace {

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
  // Long clusters raise the next few waves most, and independent observations give each 2 / count.
  fast = std::max(fast, (kWaves - kSlow) * std::max(next / kSlow, 1.5 / count));
  return slow > square(0.1) &&
         beta_probability((kWaves - kSlow) / 2.0, 0.5, fast / (fast + slow)) < kOrderChance / kSlow;
}

}  // namespace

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

double trend_score(Sample& sample) {
  const Index n = sample.size();
  const double* const values = sample.in_order();
  Column sorted(values, values + n);
  std::sort(sorted.begin(), sorted.end());
  if (std::equal(sorted.begin(), sorted.end(), values) ||
      std::equal(sorted.rbegin(), sorted.rend(), values)) {
    return kNaN;
  }
  const double middle = real(n - 1) / 2;
  double products = 0;
  double squares = 0;
  for (Index i = 0; i < n; ++i) {
    sample.poll_at(i);
    const auto [first, last] = std::equal_range(sorted.begin(), sorted.end(), values[i]);
    const double rank = real(first - sorted.begin()) + real(last - first - 1) / 2 - middle;
    products += rank * (real(i) - middle);
    squares += square(rank);
  }
  return products / std::sqrt(squares * real(n) * real(n + 1) / 12);
}

}  // namespace roguetail
