#include "core/estimators/parametric.h"

#include "core/sample/inflation.h"

namespace roguetail {
namespace {

// Shorter tails may have several maxima, and a path must find the one that a single fit does.
constexpr Index kFewestForWarmStart = 30;

class MaximumLikelihood final : public ParametricEstimator {
 public:
  explicit MaximumLikelihood(std::string name) : name_(std::move(name)), law_(Laws::make(name_)) {}

  const char* law() const override { return name_.c_str(); }
  bool maximises() const override { return true; }
  bool any_sign() const override { return law_->any_sign(); }
  bool may_end() const override { return law_->may_end(); }
  bool of_maxima() const override { return law_->of_maxima(); }
  Kinds takes() const override { return kEveryKind; }
  Index last_k(Sample& sample, Index /*trim*/) const override {
    return (any_sign() ? sample.ranked() : sample.positive()) - 1;
  }

  Fitter fitter(Sample& sample, Index trim, bool ranges) const override {
    return [law = law_, reader = TailReader(sample, trim, ranges, of_maxima()), trim,
            last = std::optional<Theta>()](Index k, double origin) mutable {
      const bool warm = last && k - trim > kFewestForWarmStart;
      FittedLaw fit = fit_law(law, reader.read(k, origin), warm ? &*last : nullptr);
      const bool inside = fit.exists() && fit.theta[0] > law->limits()[0].low;
      last = inside ? std::optional(fit.theta) : std::nullopt;
      return fit;
    };
  }

 private:
  std::string name_;
  std::shared_ptr<Law> law_;
};

// gamma and its error, and then the law's other quantities.
Record describe(const FittedLaw& fit) {
  Record out{{"gamma", {fit.gamma()}}, {"se", {fit.se()}}};
  for (const Quantity& each : fit.at(fit.theta).quantities()) {
    if (!out.has(each.name)) out.set(each.name, each.value.value);
  }
  return out;
}

}  // namespace

void ParametricEstimator::path(Sample& sample, Index trim, Lengths ks, Path& out) const {
  Fitter fit_at = fitter(sample, trim, reads_ranges(sample, trim, false));
  std::vector<Record::Field> columns;
  std::vector<double> boundary(ks.size(), 0);
  for (Index row = 0; row < ks.size(); ++row) {
    if (row % 64 == 63) sample.poll();
    out.gamma[row] = out.se[row] = kNaN;
    const Index k = exceedances(sample, trim, ks[row]);
    if (k <= trim) continue;
    const FittedLaw fit = fit_at(k, sample.threshold(k));
    if (!fit.exists()) continue;
    const Record found = describe(fit);
    out.gamma[row] = found.get("gamma");
    out.se[row] = found.get("se");
    boundary[row] = static_cast<double>(fit.bound != nullptr);
    for (std::size_t i = 0; i + 2 < found.fields().size(); ++i) {
      const auto& [name, value] = found.fields()[i + 2];
      if (columns.size() == i) columns.emplace_back(name, std::vector(ks.size(), kNaN));
      columns[i].second[row] = value[0];
    }
  }
  for (auto& [name, values] : columns) out.extra.set(name.c_str(), std::move(values));
  if (maximises()) out.extra.set("boundary", std::move(boundary), Record::Type::kFlags);
}

ParametricFit ParametricEstimator::fit(Sample& sample, const Request& request) const {
  const auto [trim, k, given, variance_factor, clusters, z] = request;
  const double threshold = of_maxima()         ? sample.span(k, k).low
                           : std::isnan(given) ? sample.threshold(k)
                                               : given;
  ParametricFit own;
  own.ranges = maximises() && reads_ranges(sample, trim, !std::isnan(variance_factor));
  FittedLaw& law = own.law = fitter(sample, trim, own.ranges)(k, threshold);
  if (!law.exists()) return own;
  if (!std::isnan(variance_factor)) law.variance_factor = variance_factor;
  if (clusters) law.inflate(Inflation(sample, k).of_estimate(k));

  const Bounds ends = gamma_interval(law, z);
  own.point.set("threshold", threshold);
  own.point.set("conf_int", {ends.low, ends.high});
  TailReader reader(sample, trim, own.ranges, of_maxima());
  own.tail = maximises() ? law.tail : reader.read(k, threshold);
  if (maximises()) {
    own.point.set("loglik", log_likelihood(*law.law, reader.read(k, threshold, true), law.theta));
    own.point.set("converged", static_cast<double>(law.converged));
  }
  own.quantities = describe(law);
  return own;
}

double power_log_likelihood(Sample& sample, const Estimator& estimator, const Record& settings,
                            Index trim, Index k, double gamma) {
  const Theta theta{1 / gamma, 0};
  if (estimator.discrete()) {
    const Tail tail = tail_of(read_cells(sample, {1, 0}, trim, k, k, kFineGrain));
    return log_likelihood(*Laws::make("zeta"), tail, theta);
  }
  TailReader reader(sample, trim, reads_ranges(sample, trim, false));
  return log_likelihood(*Laws::make(estimator.law(), settings),
                        reader.read(k, sample.threshold(k), true), theta);
}

std::unique_ptr<Estimator> make_estimator(const std::string& name, const Record& settings) {
  if (Estimators::find(name) == nullptr && Laws::find(name) != nullptr) {
    return std::make_unique<MaximumLikelihood>(name);
  }
  return Estimators::make(name, settings);
}

}  // namespace roguetail
