// The thresholds that the KS rule tries, at places 1 ... size() from the top. Each kind has:
//   count(place)             the untrimmed values at or above that threshold,
//   holding(count)           the first candidate with at least that many,
//   at_or_after(place)       the first place from there on that is a candidate,
//   alpha(place)             the fit there, and
//   distance(place, enough)  its KS distance, or a lower bound of that above `enough`.
#pragma once

#include "core/laws/distance.h"
#include "core/laws/zeta.h"

namespace roguetail {

// A place for each value.
class BareCandidates {
 public:
  BareCandidates(const Sample& sample, LogView y);

  Index size() const { return y_.size(); }
  static Index count(Index t) { return t; }
  Index holding(Index t) const { return at_or_after(t); }
  Index at_or_after(Index t) const {
    if (t == y_.size() || y_(t + 1) < y_(t)) return t;
    const auto tied = [log_x = y_(t)](double v) { return v == log_x; };
    return std::partition_point(y_.data() + t, y_.data() + y_.size(), tied) - y_.data();
  }
  double alpha(Index t) const { return real(t) / sums_[t]; }
  double distance(Index t, double enough) {
    if (!(sums_[t] > 0)) return kNaN;
    const ParetoDistance fit(y_, t, y_(t), sums_[t] / real(t), false);
    return largest_gap(fit, witness_, enough * real(t)) / real(t);
  }

 private:
  LogView y_;
  Buffer sums_;
  Index witness_ = 1;
};

// A place for each run of ties.
class RunCandidates {
 public:
  Index size() const { return length(counts_) - 1; }
  Index count(Index place) const { return counts_[place]; }
  Index holding(Index count) const {
    return std::lower_bound(counts_.begin(), counts_.end(), count) - counts_.begin();
  }
  static Index at_or_after(Index place) { return place; }
  double alpha(Index place) const { return alphas_[place]; }

 protected:
  void add(Index count, double log_x, double alpha);

  std::vector<Index> counts_{0};
  std::vector<double> logs_{kNaN};
  std::vector<double> alphas_{kNaN};
  Index witness_ = 1;
};

// The same distances as BareCandidates would give on the expanded counts.
class CountedCandidates : public RunCandidates {
 public:
  CountedCandidates(Sample& sample, Index trim);
  double distance(Index place, double enough);
};

// The largest distance at any whole number, from the zeta law.
class ZetaCandidates : public RunCandidates {
 public:
  ZetaCandidates(Sample& sample, Index trim);
  double distance(Index place, double enough);

 private:
  Index trim_;
};

}  // namespace roguetail
