#include "core/checks/sketch.h"

#include <cmath>

#include "core/base/mix.h"

namespace roguetail {
namespace {

// The geometric mean of the bare values between two ranks.
double middle_between(Sample& sample, Index above, Index below) {
  if (below - above < 2 || sample.table() != nullptr) return kNaN;
  const LogView y = sample.logs(below);
  double sum = 0;
  for (Index i = above + 1; i < below; ++i) sum += y(i) - y(below);
  return sample.x(below) * std::exp(sum / real(below - above - 1));
}

}  // namespace

// Hill's estimate is that of bare values, so it is only given for those and their counts.
Record sketch(Sample& sample, Index trim, Index k, Index last_rank, bool with_hill) {
  with_hill = with_hill && !sample.has(~kPlainKinds);
  sample.sort_to(last_rank);
  if (with_hill && sample.table() == nullptr) sample.logs(last_rank);
  std::vector<Index> kept = thinned_ranks(1, trim, 0.05);
  for (const Index rank : thinned_ranks(trim + 1, last_rank)) kept.push_back(rank);
  // Within a summary's cell, only the ends are true order statistics.
  for (Index& rank : kept) {
    if (rank != trim + 1) rank = std::min(sample.next_known(rank), rank > trim ? last_rank : trim);
  }
  kept.erase(std::unique(kept.begin(), kept.end()), kept.end());
  const auto place = std::lower_bound(kept.begin(), kept.end(), k + 1);
  if (place != kept.end() && *place != k + 1) kept.insert(place, k + 1);

  std::vector<double> values(kept.size());
  std::vector<double> estimates(kept.size(), kNaN);
  std::vector<double> between = estimates;
  double sum = 0;
  Index done = trim;
  for (std::size_t i = 0; i < kept.size(); ++i) {
    values[i] = sample.value(kept[i]);
    if (with_hill && kept[i] > trim + 1 && kept[i] <= k + 1)
      between[i] = middle_between(sample, kept[i - 1], kept[i]);
    if (kept[i] <= trim || kept[i] >= last_rank || !with_hill) continue;
    sum += sample.spacings(done, kept[i]);
    done = kept[i];
    estimates[i] = sum / real(done - trim);
  }
  Record out;
  out.set("rank", std::vector<double>(kept.begin(), kept.end()));
  out.set("x", std::move(values));
  out.set("hill", std::move(estimates));
  out.set("between", std::move(between));
  return out;
}

Column largest_used(Sample& sample, Index trim, Index k) {
  // Interpolating the residuals of the rest between those of the sketch errs by about 0.003.
  constexpr Index kMost = 500;
  Column largest(std::min(k - trim, kMost));
  for (Index i = 0; i < length(largest); ++i) largest[i] = sample.value(trim + 1 + i);
  return largest;
}

std::vector<double> body_below(Sample& sample, Index last_rank) {
  constexpr Index kProbes = 1024;
  std::vector<double> body;
  const Index n = sample.size();
  if (last_rank >= n) return body;
  if (sample.table() != nullptr) {
    for (Index i = 0; i < kProbes; ++i) {
      const double along = (real(i) + 0.5) / kProbes;
      body.push_back(sample.value(last_rank + 1 + static_cast<Index>(along * real(n - last_rank))));
    }
    return body;
  }
  // One from each stretch of the vector, at a scrambled place, so that no period can alias.
  const double lowest = sample.value(last_rank);
  const Index stride = (n - 1) / kProbes + 1;
  for (Index first = 0; first < n; first += stride) {
    const Index i = first + static_cast<Index>(mix(first) % stride);
    if (i < n && sample.observations().values[i] <= lowest)
      body.push_back(sample.observations().values[i]);
  }
  return body;
}

}  // namespace roguetail
