// Path stability: the longest flat stretch of the path, among the k that a KS test accepts.
#include <cmath>
#include <optional>

#include "core/estimators/parametric.h"
#include "core/laws/distance.h"
#include "core/selectors/selector.h"

namespace roguetail {
namespace {

// Tests k, k + 1, ... in turn. Each search leaves a reference curve, and later k are accepted
// without one for as long as their own curve provably stays close enough to it.
class SequentialTest {
 public:
  SequentialTest(LogView y, double critical) : y_(y), critical_(critical) {}

  bool accepts(Index k, double gamma) {
    const double allowed = critical_ * std::sqrt(real(k));
    if (!(gamma > 0)) {
      reference_.reset();
      return false;
    }
    if (reference_) {
      largest_ = std::max(largest_, gap_at(*reference_, k, expected_next_));
      expected_next_ = reference_->expected(k + 1);
      // Two exponential tails differ by at most |ln(g / h)| / e, and |ln r| <= |r - 1| / min(r, 1).
      const double drift = std::abs(gamma - gamma_) / std::min(gamma, gamma_) / std::exp(1.0);
      if (largest_ + std::abs(real(k) - expected_next_) + real(k) * drift < allowed) return true;
    }
    reference_.emplace(y_, k, y_(k + 1), gamma, true);
    gamma_ = gamma;
    expected_next_ = real(k);
    largest_ = largest_gap(*reference_, witness_, allowed);
    if (largest_ > allowed) reference_.reset();
    return reference_.has_value();
  }

 private:
  LogView y_;
  double critical_;
  std::optional<ParetoDistance> reference_;
  double gamma_ = 0;
  double largest_ = 0;
  double expected_next_ = 0;
  Index witness_ = 1;
};

// The same test for a parametric law. A fit costs more than the test, so each verdict stands
// for the next half percent of k.
class OwnLawTest {
 public:
  OwnLawTest(const Problem& problem, double critical)
      : sample_(problem.sample),
        trim_(problem.trim),
        critical_(critical),
        fit_at_(problem.estimator.parametric()->fitter(problem.sample, problem.trim, false)) {}

  bool accepts(Index usable, double /*gamma*/) {
    if (usable < next_) return accepted_;
    next_ = usable + 1 + usable / 200;
    usable_ = usable;
    const FittedLaw fit = fit_at_(trim_ + usable, sample_.value(trim_ + usable + 1));
    if (!fit.exists()) return accepted_ = false;
    law_ = &fit.at(fit.theta);
    const double allowed = critical_ * std::sqrt(real(trim_ + usable));
    return accepted_ = largest_gap(*this, witness_, allowed) <= allowed;
  }

  Index size() const { return usable_; }
  double most(Index i) const { return real(trim_ + i); }
  double fewest(Index i) const { return most(i) - 1; }
  double expected(Index i) const {
    return most(usable_) * std::exp(law_->log_survival_at(sample_.value(trim_ + i)));
  }

 private:
  Sample& sample_;
  Index trim_;
  double critical_;
  Fitter fit_at_;
  const Law* law_ = nullptr;
  Index usable_ = 0;
  Index next_ = 0;
  Index witness_ = 1;
  bool accepted_ = false;
};

// The estimator's path from `first` on, computed in growing pieces as far as it is read.
class LazyPath {
 public:
  LazyPath(const Problem& problem, Index first, Index last)
      : problem_(problem), first_(first), last_(last), gamma_(allocate(last - first + 1)) {}

  double operator()(Index k) {
    problem_.sample.poll_at(k);
    if (k >= first_ + known_) extend(std::min(last_, 3 * k));
    return gamma_[k - first_];
  }

 private:
  void extend(Index to) {
    const Index known = std::exchange(known_, to - first_ + 1);
    const Buffer se = allocate(known_ - known);
    Path out{gamma_.get() + known, se.get(), {}};
    const Index trim = problem_.trim;
    problem_.estimator.path(problem_.sample, trim, Lengths(trim + first_ + known, trim + to), out);
  }

  const Problem& problem_;
  Index first_;
  Index last_;
  Buffer gamma_;
  Index known_ = 0;
};

struct Ranks {
  Index first;
  Index last;
};

// The first unbroken run of tail lengths that a test accepts, or zeros.
template <typename Test>
Ranks accepted_run(Test&& test, const Sample& sample, LazyPath& path, Ranks tried) {
  Ranks accepted{0, 0};
  for (Index k = tried.first; k <= tried.last; ++k) {
    if (k % 1024 == 0) sample.poll();
    if (test.accepts(k, path(k)) && !std::isnan(path(k))) {
      accepted = {accepted.first == 0 ? k : accepted.first, k};
    } else if (accepted.first != 0) {
      break;
    }
  }
  return accepted;
}

double rounded(double value, double unit) { return std::nearbyint(value * unit); }

// Longest on the scale of ln k; the first among equals.
Ranks longest_plateau(LazyPath& path, Ranks within, double unit) {
  Ranks best{within.first, within.first};
  for (Index first = within.first, k = first; k <= within.last; ++k) {
    if (rounded(path(k), unit) != rounded(path(first), unit)) first = k;
    if (k * best.first > best.last * first) best = {first, k};
  }
  return best;
}

// The first k with the commonest value at two more decimals; of equally common ones, the earliest.
Index first_at_mode(LazyPath& path, Ranks plateau, double unit) {
  const double origin = rounded(path(plateau.first), 100 * unit);
  const auto slot = [&](Index k) {
    const double offset = rounded(path(k), 100 * unit) - origin;
    return static_cast<std::size_t>(std::clamp(offset, -128.0, 128.0) + 128);
  };
  std::vector<Index> counts(257, 0);
  for (Index k = plateau.first; k <= plateau.last; ++k) ++counts[slot(k)];
  const Index most = *std::max_element(counts.begin(), counts.end());
  Index k = plateau.first;
  while (counts[slot(k)] < most) ++k;
  return k;
}

class Stability final : public Selector {
 public:
  explicit Stability(const Record& settings)
      : critical_(settings.get("critical")),
        start_(settings.get("start")),
        digits_(static_cast<int>(settings.get("digits"))) {}

  bool any_sign() const override { return true; }

  Selection choose(const Problem& problem) const override {
    Sample& sample = problem.sample;
    sample.sort_to(sample.ranked());
    const Index last = problem.estimator.last_k(problem.sample, problem.trim) - problem.trim;
    const double start =
        std::isnan(start_) ? std::sqrt(real(sample.ranked() - problem.trim)) : start_;
    const Index first = std::clamp(static_cast<Index>(start), kMinTail, last);
    LazyPath path(problem, first, last);

    const bool own = problem.estimator.parametric() != nullptr;
    const Ranks accepted =
        own ? accepted_run(OwnLawTest(problem, critical_), sample, path, {first, last})
            : accepted_run(SequentialTest(problem.logs(), critical_), sample, path, {first, last});

    Selection result;
    const Index shown = accepted.last == 0 ? last : std::min(last, 3 * accepted.last);
    trace(result.curve, problem, "gamma", first, shown, std::ref(path));
    if (accepted.first == 0) {
      result.usable = real(first);
      result.fallback = std::string(own ? "The law" : "A Pareto tail") +
                        " is rejected at every k, so k is the first one tried";
      return result;
    }

    int digits = digits_;
    Ranks plateau = longest_plateau(path, accepted, std::pow(10.0, digits));
    while (plateau.first == accepted.first && plateau.last == accepted.last && digits < 12) {
      plateau = longest_plateau(path, accepted, std::pow(10.0, ++digits));
    }
    result.usable = real(first_at_mode(path, plateau, std::pow(10.0, digits)));
    result.details.set("digits", digits);
    result.details.set("accepted_from", real(problem.trim + accepted.first));
    result.details.set("accepted_to", real(problem.trim + accepted.last));
    result.details.set("plateau_from", real(problem.trim + plateau.first));
    result.details.set("plateau_to", real(problem.trim + plateau.last));
    return result;
  }

 private:
  double critical_;
  double start_;  // NaN: sqrt(m)
  int digits_;
};

const Selectors kStability("stability", Selectors::factory<Stability>);

}  // namespace
}  // namespace roguetail
