// Clauset, Shalizi and Newman: the threshold whose fit is nearest in KS distance.
#include "core/selectors/ks_candidates.h"
#include "core/selectors/selector.h"

namespace roguetail {
namespace {

template <typename Candidates>
Selection search(const Problem& problem, Candidates&& candidates, Index fewest) {
  Index best = 0;
  double least = kInf;
  // Exact if `whole` or if this is the best so far; otherwise a lower bound that rules it out.
  const auto measure = [&](Index place, bool whole) {
    const double distance = candidates.distance(place, whole ? kInf : least * (1 + 1e-14));
    if (distance < least || (distance == least && place > best)) {
      least = distance;
      best = place;
    }
    return distance;
  };

  const Index total = candidates.count(candidates.size());
  fewest = std::min(fewest, total);
  Selection result;
  Index measured = 0;
  double distance = kNaN;
  trace(result.curve, problem, "distance", fewest - 1, total - 1, [&](Index k) {
    problem.sample.poll();
    const Index place = candidates.holding(k + 1);
    if (std::exchange(measured, place) != place) distance = measure(place, true);
    return distance;
  });
  // From coarse to fine: the better the best so far, the sooner the others are ruled out.
  for (const Index stride : {4096, 256, 16, 1}) {
    Index step = 0;
    for (Index place = candidates.holding(fewest); place <= candidates.size(); place += stride) {
      if (++step % 1024 == 0) problem.sample.poll();
      place = candidates.at_or_after(place);
      measure(place, false);
    }
  }
  if (best == 0) throw_constant();
  result.usable = real(candidates.count(best) - 1);
  result.details.set("distance", least);
  result.details.set("n_tail", real(problem.trim + candidates.count(best)));
  result.details.set("clauset_exponent", 1 + candidates.alpha(best));
  return result;
}

class Ks final : public Selector {
 public:
  explicit Ks(const Record& settings) : fewest_(static_cast<Index>(settings.get("min_tail"))) {}

  Kinds takes(const Estimator& estimator) const override {
    return estimator.discrete() ? kCounts | kResolution : kCounts;
  }

  Selection choose(const Problem& problem) const override {
    Sample& sample = problem.sample;
    if (problem.estimator.discrete()) {
      return search(problem, ZetaCandidates(sample, problem.trim), fewest_);
    }
    if (sample.has(kCounts)) {
      return search(problem, CountedCandidates(sample, problem.trim), fewest_);
    }
    return search(problem, BareCandidates(sample, problem.logs()), fewest_);
  }

 private:
  Index fewest_;
};

const Selectors kKs("ks", Selectors::factory<Ks>);

}  // namespace
}  // namespace roguetail
