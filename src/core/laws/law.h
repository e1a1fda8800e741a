// What a law above a threshold must provide. Each law's file registers it, and the one likelihood
// then fits, profiles and tests it.
#pragma once

#include <array>

#include "core/base/registry.h"
#include "core/numerics/climb.h"
#include "core/numerics/jet.h"
#include "core/sample/tail.h"

namespace roguetail {

// The search stops at this gamma. An interval that gets there is open.
inline constexpr double kMostGamma = 100;

// A law's working parameters, which have no unit. If it has a gamma, that follows from the first.
// Only a law of maxima has the third: see maxima.cpp. Saved fits hold them, so their meaning must
// never change.
using Theta = std::array<double, 3>;
using Limits = std::array<Bounds, 2>;

struct Position {
  double x;
  double excess;  // over the origin, as a share of the top's
  double z;       // ln(x / origin)
};

// The two values that give a law its unit.
struct Frame {
  double origin = kNaN;
  double top = kNaN;
  double shift = 0;  // of the rounding of whole numbers

  static Frame of(const Tail& tail) { return {tail.origin, tail.top(), tail.whole}; }
  double span() const { return top - origin; }
  double z(double x) const {
    const double ratio = (x - origin) / origin;
    return ratio < kInf ? std::log1p(ratio) : std::log(x) - std::log(origin);
  }
  double x(double z) const {
    return z < 700 ? origin * std::exp(z) : std::exp(std::log(origin) + z);
  }
};

// Where another law lies among this one's parameters, which decides a test's null distribution.
enum class Nesting {
  kApart,
  kInside,
  kEdge,
  kIrregular  // at an edge, where the information may be infinite
};

struct Quantity {
  const char* name;
  Jet value;
  double unit = 1;  // of its derivatives, which might else overflow
  double c = 0;     // its derivative in the third parameter
};

class Law {
 public:
  virtual ~Law() = default;

  // With its article, as in "a log-normal tail".
  virtual const char* label() const = 0;
  // A parameter whose two bounds are equal is not used.
  virtual Limits limits() const = 0;
  virtual Theta start(const Tail& tail) const = 0;
  // Where, on a bound of the first parameter, the likelihood always has a local maximum.
  virtual std::optional<Theta> second_start() const { return {}; }
  // What it means that a fit ends on a bound of this parameter.
  virtual const char* at_bound(int /*parameter*/, bool /*low*/) const {
    return "the likelihood has no maximum, as when many values are tied";
  }
  virtual Nesting contains(const std::string& /*other*/) const { return Nesting::kApart; }

  bool uses_second() const { return limits()[1].low < limits()[1].high; }
  int parameters() const { return 1 + (uses_second() ? 1 : 0) + (of_maxima() ? 1 : 0); }
  // The same, as AIC should count them.
  virtual int degrees(const Tail& /*tail*/) const { return parameters(); }

  // Whether it is a law of the excess, for data of any sign. Otherwise it is a law of z.
  virtual bool any_sign() const { return false; }
  virtual bool may_end() const { return false; }
  // Whether each observation is the largest of a Poisson number of events. log_survival() and
  // log_density() are then those of an event.
  virtual bool of_maxima() const { return false; }
  // Whether tail_laws() has a row for it.
  virtual bool suits(const Tail& tail) const { return any_sign() || tail.origin > 0; }

  // The rest answer for the last frame and parameters that were set.

  void place(const Frame& frame) {
    frame_ = frame;
    top_z_ = any_sign() ? kNaN : frame.z(frame.top);
  }
  void move_to(const Theta& theta) {
    theta_ = theta;
    set({theta[0], 1, 0}, {theta[1], 0, 1});
  }
  Position position(double x) const {
    const double excess = (x - frame_.origin) / frame_.span();
    return {x, std::min(excess, std::numeric_limits<double>::max()),
            std::isnan(top_z_) ? kNaN : frame_.z(x)};
  }
  const Frame& frame() const { return frame_; }

  // ln P(X > x | X > origin), and the log-density of the excess or of z.
  virtual Jet log_survival(const Position& at) const = 0;
  virtual Jet log_density(const Position& at) const = 0;
  // That of an observation.
  virtual double log_survival_at(double x) const {
    return x < kInf ? log_survival(position(x)).value : -kInf;
  }
  // Its inverse. By default it is searched for.
  virtual double quantile(double log_p) const;
  // What users are told of it: its parameters, and then what follows from them. If it has a gamma,
  // that is first.
  virtual std::vector<Quantity> quantities() const = 0;
  // A function of the first parameter that is the same above any threshold where the law applies.
  virtual Jet invariant() const { return {theta_[0], 1}; }
  // The extreme value index of its far end, which says what moments exist.
  virtual double index() const { return 0; }

 protected:
  virtual void set(const Jet& first, const Jet& second) = 0;
  // The top's z.
  double top_z() const { return top_z_; }
  const Theta& theta() const { return theta_; }

 private:
  Theta theta_{};
  Frame frame_;
  double top_z_ = kNaN;
};

using Laws = Registration<Law>;

// A quantity that has the unit of the data: `unit` times exp(log_value).
Quantity with_unit(const char* name, double unit, Jet log_value);

// The names of as many quantities() as the law has parameters.
Record::Texts parameter_names(const std::string& law);

// What it means that a law has ended at the limit where it is a power law.
inline constexpr const char* kAtPowerLaw =
    "the tail is a power law or heavier, so this law's parameters have no estimate";

// The rate of an exponential law in `part` of a value, roughly: a place to start from.
double rough_rate(const Law& law, const Tail& tail, double Position::*part);

}  // namespace roguetail
