#include "core/distribution/piece.h"
#include "core/model/uncertainty.h"

namespace roguetail {
namespace {

double log_odds(double log_p) { return log_p - log_complement(log_p); }
double log_probability(double log_odds) { return -log_sum(0, -log_odds); }

// Intervals are the delta method's on the log-odds, over each case of ModelEstimate::linearised().
class ModelTail final : public FittedTail {
 public:
  ModelTail(const KeptFit& fit, double z, Poll poll) : poll_(poll) {
    const ModelEstimate estimate(fit.fields);
    cases_ = estimate.linearised(z);
    const ScgModel& model = cases_[0].model;
    threshold = fit.fields.get("threshold");
    log_share = model.log_probability(threshold, false);
    if (fit.has("upper")) {
      unrecorded.fill(std::exp(log_odds(model.log_probability(fit.frame.get("upper"), false))));
    }
    Column depletions;
    double end = -kInf;
    for (const Linearised& each : cases_) {
      depletions.push_back(each.model.parameters().depletion);
      if (depletions.back() < kInf) end = std::max(end, depletions.back());
    }
    // A depleted output is bounded, so it has every moment.
    const Bounds ends = estimate.gamma_interval(z);
    const Band gamma{fit.gamma, ends.low, ends.high};
    index = each_end([&](int i) { return envelope(depletions)[i] < kInf ? 0 : gamma[i]; });
    if (end > -kInf) {
      ScgParameters undepleted = model.parameters();
      undepleted.depletion = kInf;
      log_end = ScgModel(undepleted).log_probability(end + undepleted.offset, false);
    }
  }

  Band log_survival(double x) const override {
    Column values;
    for (const Linearised& each : cases_) {
      const double centre = log_odds(each.model.log_probability(x, false));
      if (values.empty()) values.push_back(log_probability(centre));
      const Bounds errors = errors_at(each, x);
      for (const double error : {errors.low, errors.high}) {
        values.push_back(log_probability(centre + error));
      }
    }
    return envelope(values);
  }

  Band quantile(double log_p) const override {
    Column values;
    for (const Linearised& each : cases_) {
      const double centre = each.model.quantile(log_p, false);
      if (values.empty()) values.push_back(centre);
      const Bounds errors = errors_at(each, centre);
      for (const double error : {errors.low, errors.high}) {
        const double log_moved = log_probability(log_odds(log_p) - error);
        values.push_back(error == 0 ? centre : each.model.quantile(log_moved, false));
      }
    }
    return envelope(values);
  }

 private:
  // Of the log-odds of exceeding x. Past an end of the law they have no slope, and no error.
  Bounds errors_at(const Linearised& each, double x) const {
    poll_();
    const Bounds errors = each.errors(
        [x](const ScgModel& model) { return log_odds(model.log_probability(x, false)); });
    return std::isfinite(errors.high - errors.low) ? errors : Bounds{0, 0};
  }

  Poll poll_;
  std::vector<Linearised> cases_;
};

}  // namespace

std::unique_ptr<FittedTail> model_tail(const KeptFit& fit, double z, Poll poll) {
  return std::make_unique<ModelTail>(fit, z, poll);
}

}  // namespace roguetail
