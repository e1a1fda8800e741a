// The laws of block maxima. A block has a Poisson number of events above the origin, with mean L,
// and each exceeds x with probability S(x). So its maximum stays below x with probability
// exp(-L S(x)). Generalised Pareto events make that the generalised extreme value law, and
// exponential ones Gumbel's.
//
// The first two parameters are those of the events' law, and the third is ln L. The origin is the
// smallest maximum, so every value of them keeps all the maxima within the law's ends.
#include "core/laws/law.h"
#include "core/numerics/special.h"

namespace roguetail {
namespace {

class Maxima : public Law {
 public:
  Limits limits() const override { return events_->limits(); }
  std::optional<Theta> second_start() const override { return events_->second_start(); }
  bool any_sign() const override { return true; }
  bool may_end() const override { return events_->may_end(); }
  bool of_maxima() const override { return true; }

  Jet log_survival(const Position& at) const override { return events_->log_survival(at); }
  Jet log_density(const Position& at) const override { return events_->log_density(at); }

  double log_survival_at(double x) const override {
    const double events = x > -kInf ? events_->log_survival_at(x) : kInf;
    // A heavy law has a lower end too.
    if (events == -kInf && x < frame().origin) return 0;
    return log_any_event(theta()[2] + events);
  }
  double quantile(double log_p) const override {
    return events_->quantile(log_mean_events(log_p) - theta()[2]);
  }
  double index() const override { return events_->index(); }

 protected:
  explicit Maxima(const char* events) : events_(Laws::make(events)) {}

  const Law& events() const { return *events_; }
  // -ln S at the top, for Gumbel's law.
  static double usual_hazard(const Tail& tail) {
    const double count = 2 + tail.mass().count;
    return std::log(count * std::log(count) / (1 + tail.trimmed)) + 0.5;
  }
  // The maxima's location and scale, from the events' gamma and scale.
  std::array<Quantity, 2> location_and_scale(const Jet& gamma, const Quantity& of_events) const {
    const double log_mean = theta()[2];
    Jet log_ratio = of_events.value;
    log_ratio.value = 0;
    Jet location = exp(log_ratio) * expm1_ratio(gamma * log_mean) * log_mean;
    location.value = frame().origin + of_events.unit * location.value;
    Quantity scale = with_unit("scale", of_events.unit, log_ratio + gamma * log_mean);
    scale.c = gamma.value;
    return {{{"location", location, of_events.unit, scale.unit / of_events.unit}, scale}};
  }

 private:
  void set(const Jet& /*first*/, const Jet& /*second*/) override {
    events_->place(frame());
    events_->move_to(theta());
  }

  std::unique_ptr<Law> events_;
};

class Gev final : public Maxima {
 public:
  explicit Gev(const Record& /*settings*/) : Maxima("gpd") {}

  const char* label() const override { return "a generalised extreme value law"; }
  Theta start(const Tail& tail) const override { return {0, std::log(usual_hazard(tail))}; }
  const char* at_bound(int parameter, bool low) const override {
    return parameter == 0 && low
               ? "gamma is -1 and the law ends at the largest maximum, as often "
                 "happens in a short record"
               : "the likelihood has no maximum, as when the record is very short "
                 "or its smallest values are tied";
  }
  Nesting contains(const std::string& other) const override {
    return other == "gumbel" ? Nesting::kInside : Nesting::kApart;
  }

  std::vector<Quantity> quantities() const override {
    const std::vector<Quantity> own = events().quantities();
    const auto [location, scale] = location_and_scale(own[0].value, own[1]);
    return {own[0], location, scale, own[2]};
  }
};

class Gumbel final : public Maxima {
 public:
  explicit Gumbel(const Record& /*settings*/) : Maxima("exponential") {}

  const char* label() const override { return "a Gumbel law"; }
  Theta start(const Tail& tail) const override { return {usual_hazard(tail), 0}; }

  std::vector<Quantity> quantities() const override {
    const auto [location, scale] = location_and_scale({}, events().quantities()[0]);
    return {location, scale};
  }
  Jet invariant() const override { return events().invariant(); }
};

const Laws kGev("gev", Laws::factory<Gev>);
const Laws kGumbel("gumbel", Laws::factory<Gumbel>);

}  // namespace
}  // namespace roguetail
