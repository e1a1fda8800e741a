// The one likelihood: any law, on any tail. A range has the difference of the survival function at
// its edges, and an exact value its density.
#pragma once

#include "core/laws/law.h"
#include "core/laws/maxima_likelihood.h"

namespace roguetail {

// The log-likelihood along one parameter.
struct Slice {
  double value;
  double slope;
  double curvature;
  Jet jet;
};

// The same along the first, with the second at its best.
struct Profile {
  double value = kNaN;
  double slope = kNaN;
  double curvature = kNaN;
  Theta theta{kNaN, kNaN};
  double drift = 0;      // of the second parameter with the first
  double stiffness = 0;  // minus the curvature in the second, or 0 if that is at a bound
};

// Values are in effective observations, and leave out what no parameter changes. A law of maxima
// has its third parameter at its best.
class TailLikelihood {
 public:
  // Places the law on the tail. Both must outlive this.
  TailLikelihood(Law& law, const Tail& tail);

  Jet operator()(const Theta& theta) const;
  MaximaLikelihood of_maxima(const Theta& theta) const;
  Slice along_second(const Theta& theta) const;
  // The search starts from `near`, which it then replaces.
  Profile profile(double first, Profile& near) const;
  Summit<Profile> maximise(const Theta& start) const;

  // A log-likelihood in full, with densities in the unit of the data.
  double complete(double value) const;
  // Each range's log-likelihood for one observation, in a unit that all laws share.
  std::vector<Jet> terms(const Theta& theta) const;

 private:
  enum Kind { kExact, kOpen, kBetween };
  struct Term {
    Kind kind;
    Position low;
    Position high;
    double weight;
  };

  Jet term(const Term& at) const;
  void add_maximum(const Term& at, double weight, MaximaLikelihood& maxima) const;
  double constant(const Term& at) const;
  Jet log_survival(const Position& at) const;
  Jet log_recorded() const;

  Law& law_;
  const Tail& tail_;
  Position upper_{};
  std::vector<Term> terms_;
  double unit_;  // the weight of one effective observation
  double total_ = 0;
};

}  // namespace roguetail
