// Resamples sorted data without a sort, by counting how often each value is drawn.
#pragma once

#include "core/base/mix.h"
#include "core/selectors/selector.h"

namespace roguetail {

class Resampler {
 public:
  Resampler(LogView y, Index size)
      : y_(y),
        size_(size),
        counts_(y.size(), 0),
        drawn_(y.size() / 64 + 1, 0),
        values_(size + kCopies) {}

  // Each `stream` of the problem's seed gives one resample, in descending order.
  double* draw(const Problem& problem, Index stream) {
    std::uint64_t state = mix(problem.seed + static_cast<std::uint64_t>(stream) * kGoldenStep);
    const auto m = static_cast<std::uint32_t>(y_.size());
    const std::uint32_t unfair = (0U - m) % m;  // Lemire's rejection bound
    for (Index left = size_; left > 0;) {
      problem.runner.check();
      const Index pause = std::max<Index>(0, left - (Index{1} << 20));
      const auto pick = [&](std::uint64_t word) {
        const std::uint64_t product = word * m;
        if (static_cast<std::uint32_t>(product) < unfair) return;
        const std::uint64_t i = product >> 32U;
        ++counts_[i];
        drawn_[i / 64] |= std::uint64_t{1} << (i % 64);
        --left;
      };
      while (left > pause) {
        const std::uint64_t word = mix(state += kGoldenStep);
        pick(word >> 32U);
        if (left > 0) pick(word & 0xFFFFFFFFU);
      }
    }
    return expand();
  }

 private:
  // Visits the drawn values alone, and clears their marks. Always writing a few copies avoids a
  // branch on each count.
  double* expand() {
    double* next = values_.data();
    for (std::size_t word = 0; word < drawn_.size(); ++word) {
      for (std::uint64_t bits = std::exchange(drawn_[word], 0); bits != 0; bits &= bits - 1) {
        const std::size_t i = 64 * word + __builtin_ctzll(bits);
        const double value = y_.data()[i];
        const Index count = std::exchange(counts_[i], std::uint16_t{0});
        next[0] = next[1] = next[2] = next[3] = value;
        if (count > kCopies) std::fill_n(next, count, value);
        next += count;
      }
    }
    return values_.data();
  }

  static constexpr Index kCopies = 4;
  LogView y_;
  Index size_;
  std::vector<std::uint16_t> counts_;
  std::vector<std::uint64_t> drawn_;  // a bit for each value
  std::vector<double> values_;
};

}  // namespace roguetail
