// Murphy, Tawn and Varty (2025): the threshold with the least expected quantile discrepancy.
#include "core/laws/fitted.h"
#include "core/selectors/resampler.h"

namespace roguetail {
namespace {

// Both are the authors' own.
constexpr int kProbabilities = 500;
constexpr Index kFewestExcesses = 11;

// The mean gap between a resample's quantiles and those of its generalised Pareto fit, or NaN if it
// has none. The values descend, and trimmed ones are infinite.
double discrepancy(const double* values, Index k, double threshold) {
  const Index trim = std::count(values, values + k, kInf);
  if (trim > k - 2) return kNaN;
  Sample resample(
      {values, k}, [] {}, true);
  const FittedLaw fit =
      fit_law(Laws::make("gpd"), TailReader(resample, trim, false).read(k, threshold));
  if (!fit.exists()) return kNaN;
  const Law& law = fit.at(fit.theta);
  double sum = 0;
  double count = 0;
  for (int j = 1; j <= kProbabilities; ++j) {
    const double above = 1 - j / (kProbabilities + 1.0);
    const double place = above * real(k - 1);
    const auto i = static_cast<Index>(place);
    if (i < trim) break;
    const double own = values[i] + (place - real(i)) * (values[i + 1] - values[i]);
    sum += std::abs(law.quantile(std::log(above)) - own);
    ++count;
  }
  return sum / count;
}

class Eqd final : public Selector {
 public:
  explicit Eqd(const Record& settings)
      : resamples_(static_cast<Index>(settings.get("resamples"))),
        from_(settings.get("from")),
        by_(settings.get("by")) {}

  bool any_sign() const override { return true; }

  Selection choose(const Problem& problem) const override {
    Sample& sample = problem.sample;
    Column values(sample.ranked(), kInf);
    sample.sort_to(sample.ranked());
    for (Index rank = problem.trim + 1; rank <= sample.ranked(); ++rank) {
      values[rank - 1] = sample.x(rank);
    }
    const std::vector<Index> ks = candidates(values, problem.trim);
    std::vector<double> sums(ks.size(), 0);
    std::vector<double> counts(ks.size(), 0);
    std::vector<double> found(problem.runner.workers());
    problem.runner.run(
        length(ks) * resamples_,
        [&](Index task, int worker) {
          const Index k = ks[task / resamples_];
          Resampler resampler({values.data(), k}, k);
          found[worker] = discrepancy(resampler.draw(problem, task), k, values[k]);
        },
        [&](Index task, int worker) {
          if (!std::isfinite(found[worker])) return;
          sums[task / resamples_] += found[worker];
          ++counts[task / resamples_];
        });

    Selection result;
    double least = kInf;
    for (std::size_t i = 0; i < ks.size(); ++i) {
      const double mean = sums[i] / counts[i];
      result.curve.add_row({{"k", real(ks[i])}, {"discrepancy", mean}});
      if (!(mean < least)) continue;
      least = mean;
      result.usable = real(ks[i] - problem.trim);
    }
    result.details.set("discrepancy", least);
    if (least == kInf) result.fallback = "No threshold has enough distinct values above it";
    return result;
  }

 private:
  // The counts above each of the sample quantiles, ascending.
  std::vector<Index> candidates(const Column& values, Index trim) const {
    constexpr double kRounding = 1e-9;
    const Index last = length(values) - 1;
    std::vector<Index> ks;
    for (auto i = static_cast<int>((1 - from_) / by_ - kRounding); i >= 0; --i) {
      const double threshold =
          values[last - static_cast<Index>((from_ + i * by_) * real(last) + kRounding)];
      const Index k = std::lower_bound(values.begin(), values.end(), threshold, std::greater<>()) -
                      values.begin();
      if (k - trim >= kFewestExcesses && (ks.empty() || k > ks.back())) ks.push_back(k);
    }
    return ks;
  }

  Index resamples_;
  double from_;
  double by_;
};

const Selectors kEqd("eqd", Selectors::factory<Eqd>);

}  // namespace
}  // namespace roguetail
