#include "core/selectors/bootstrap.h"

#include "core/selectors/resampler.h"

namespace roguetail {
namespace {

// Resamples are summed in fixed batches, so the rounding is the same for any number of threads.
constexpr Index kBatch = 25;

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
          criterion(space.resampler.draw(problem, first_stream + r), space.sums.data());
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
