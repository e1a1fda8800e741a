#include "core/selectors/bootstrap.h"

#include "core/base/mix.h"

namespace roguetail {
namespace {

// Resamples are summed in fixed batches, so the rounding is the same for any number of threads.
constexpr Index kBatch = 25;

// Resamples sorted data without a sort, by counting how often each value is drawn.
class Resampler {
 public:
  Resampler(LogView y, Index size)
      : y_(y),
        size_(size),
        counts_(y.size(), 0),
        drawn_(y.size() / 64 + 1, 0),
        values_(size + kCopies) {}

  double* draw(std::uint64_t state, Runner& runner) {
    const auto m = static_cast<std::uint32_t>(y_.size());
    const std::uint32_t unfair = (0U - m) % m;  // Lemire's rejection bound
    for (Index left = size_; left > 0;) {
      runner.check();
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

struct Workspace {
  Resampler resampler;
  std::vector<double> sums;
};

std::vector<double> summed_criterion(const Problem& problem, Index size, Index resamples,
                                     Index first_stream, const Criterion& criterion) {
  const LogView y = problem.logs();
  std::vector<double> total(size, 0);
  std::vector<std::unique_ptr<Workspace>> spaces(problem.runner.workers());
  problem.runner.run(
      (resamples + kBatch - 1) / kBatch,
      [&](Index batch, int worker) {
        if (!spaces[worker]) spaces[worker].reset(new Workspace{Resampler(y, size), {}});
        Workspace& space = *spaces[worker];
        space.sums.assign(size, 0);
        for (Index r = batch * kBatch; r < std::min(resamples, (batch + 1) * kBatch); ++r) {
          const auto stream = static_cast<std::uint64_t>(first_stream + r);
          criterion(space.resampler.draw(mix(problem.seed + stream * kGoldenStep), problem.runner),
                    space.sums.data());
        }
      },
      [&](Index /*batch*/, int worker) {
        for (Index k = 0; k < size; ++k) total[k] += spaces[worker]->sums[k];
      });
  return total;
}

}  // namespace

DoubleBootstrap double_bootstrap(const Problem& problem, Index n1, Index n2, Index resamples,
                                 const std::function<Criterion(Index size)>& criterion_for,
                                 Selection& result) {
  std::vector<double> sizes;
  std::vector<double> ks;
  std::vector<double> errors;
  const auto best_k = [&](Index size, Index first_stream) {
    size = std::max<Index>(size, 3);
    const std::vector<double> sums =
        summed_criterion(problem, size, resamples, first_stream, criterion_for(size));
    for (const Index k : thinned_ranks(2, size - 1)) {
      sizes.push_back(real(size));
      ks.push_back(real(k));
      errors.push_back(sums[k] / real(resamples));
    }
    // Among ties at the very top the statistic is zero, which is no sign of accuracy.
    const auto first =
        std::find_if(sums.begin() + 2, sums.end() - 1, [](double v) { return v > 0; });
    return std::min_element(first, sums.end()) - sums.begin();
  };
  const DoubleBootstrap best{best_k(n1, 0), best_k(n2, resamples)};
  result.details.set("n1", real(n1));
  result.details.set("n2", real(n2));
  result.details.set("k1", real(best.k1));
  result.details.set("k2", real(best.k2));
  result.curve.set("size", std::move(sizes));
  result.curve.set("k", std::move(ks));
  result.curve.set("error", std::move(errors));
  return best;
}

std::vector<double> reciprocals(Index size) {
  std::vector<double> values(size, 0);
  for (Index k = 1; k < size; ++k) values[k] = 1 / real(k);
  return values;
}

}  // namespace roguetail
