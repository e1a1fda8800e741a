// Clauset, Shalizi and Newman: the threshold whose Pareto fit is nearest in KS distance.
#include <cmath>

#include "core/laws/distance.h"
#include "core/selectors/selector.h"

namespace roguetail {
namespace {

// A candidate is named by t, the number of values at or above its threshold.
class Search {
 public:
  Search(const Sample& sample, LogView y) : y_(y), sums_(allocate(y.size() + 1)) {
    sums_[1] = 0;
    for (Index t = 2; t <= y.size(); ++t) {
      sample.poll_at(t);
      sums_[t] = sums_[t - 1] + y.spacing(t - 1);
    }
  }

  // The first candidate at or after t: the end of t's run of ties.
  Index candidate(Index t) const {
    if (t == y_.size() || y_(t + 1) < y_(t)) return t;
    const double level = y_(t);
    const auto tied = [level](double v) { return v == level; };
    return std::partition_point(y_.data() + t, y_.data() + y_.size(), tied) - y_.data();
  }

  double gamma(Index t) const { return sums_[t] / real(t); }

  // Exact if `whole` or if t is the best so far; otherwise a lower bound that rules t out.
  double measure(Index t, bool whole) {
    if (!(sums_[t] > 0)) return kNaN;
    const ParetoDistance fit(y_, t, y_(t), gamma(t), false);
    const double enough = whole ? kInf : least * real(t) * (1 + 1e-14);
    const double distance = fit.largest_gap(witness_, enough) / real(t);
    if (distance < least || (distance == least && t > best)) {
      least = distance;
      best = t;
    }
    return distance;
  }

  Index best = 0;
  double least = kInf;

 private:
  LogView y_;
  Buffer sums_;
  Index witness_ = 1;
};

class Ks final : public Selector {
 public:
  explicit Ks(const Record& settings) : fewest_(static_cast<Index>(settings.get("min_tail"))) {}

  Selection choose(const Problem& problem) const override {
    const LogView y = problem.logs();
    const Index first = std::min(fewest_, y.size());
    Search search(problem.sample, y);
    Selection result;
    trace(result.curve, problem, "distance", first - 1, y.size() - 1, [&](Index k) {
      problem.sample.poll();
      return search.measure(search.candidate(k + 1), true);
    });
    // From coarse to fine: the better the best so far, the sooner the others are ruled out.
    for (const Index stride : {4096, 256, 16, 1}) {
      Index step = 0;
      for (Index t = first; t <= y.size(); t += stride) {
        if (++step % 1024 == 0) problem.sample.poll();
        t = search.candidate(t);
        search.measure(t, false);
      }
    }
    if (search.best == 0) throw_constant();
    result.usable = real(search.best - 1);
    result.details.set("distance", search.least);
    result.details.set("n_tail", real(problem.trim + search.best));
    result.details.set("clauset_exponent", 1 + 1 / search.gamma(search.best));
    return result;
  }

 private:
  Index fewest_;
};

const Selectors kKs("ks", Selectors::factory<Ks>);

}  // namespace
}  // namespace roguetail
