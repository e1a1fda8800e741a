#include "core/selectors/ks_candidates.h"

namespace roguetail {

BareCandidates::BareCandidates(const Sample& sample, LogView y)
    : y_(y), sums_(allocate(y.size() + 1)) {
  sums_[1] = 0;
  for (Index t = 2; t <= y.size(); ++t) {
    sample.poll_at(t);
    sums_[t] = sums_[t - 1] + y.spacing(t - 1);
  }
}

void RunCandidates::add(Index count, double log_x, double alpha) {
  counts_.push_back(count);
  logs_.push_back(log_x);
  alphas_.push_back(alpha);
}

// The values are those of Sample::reranked_logs().
CountedCandidates::CountedCandidates(Sample& sample, Index trim) {
  double log_x = 0;
  double sum = 0;
  for (Index done = trim; done < sample.positive();) {
    sample.poll_at(size());
    if (done > trim) {
      const double spacing = sample.spacings(done - 1, done);
      log_x -= spacing / real(done - trim);
      sum += spacing;
    }
    done = sample.run_end(done + 1);
    add(done - trim, log_x, real(done - trim) / sum);
  }
}

double CountedCandidates::distance(Index place, double enough) {
  struct Curves {
    const CountedCandidates& all;
    Index last;

    Index size() const { return last; }
    double most(Index i) const { return real(all.counts_[i]); }
    double fewest(Index i) const { return real(all.counts_[i - 1] + 1); }
    double expected(Index i) const {
      return most(last) * std::exp((all.logs_[last] - all.logs_[i]) * all.alphas_[last]);
    }
  };
  if (!(alpha(place) < kInf)) return kNaN;
  const double total = real(count(place));
  return largest_gap(Curves{*this, place}, witness_, enough * total) / total;
}

ZetaCandidates::ZetaCandidates(Sample& sample, Index trim) : trim_(trim) {
  ZetaLikelihood likelihood(sample, trim);
  while (likelihood.done() < sample.positive()) {
    sample.poll_at(size());
    const double value = likelihood.add_run();
    add(likelihood.done() - trim, value, likelihood.maximise(value).rate);
  }
}

double ZetaCandidates::distance(Index place, double enough) {
  // Point 2i - 1 is just above the value of run i, and point 2i is that value.
  struct Curves {
    const ZetaCandidates& all;
    Index last;
    ZetaTail tail;

    Index size() const { return 2 * last; }
    double most(Index i) const { return real(all.trim_ + all.counts_[i / 2]); }
    double fewest(Index i) const { return most(i); }
    double expected(Index i) const {
      return most(2 * last) * tail(all.logs_[(i + 1) / 2] + real(i % 2));
    }
  };
  if (!(alpha(place) > 0)) return kNaN;
  const Curves curves{*this, place, ZetaTail(alpha(place), logs_[place])};
  const double total = real(trim_ + count(place));
  return largest_gap(curves, witness_, enough * total) / total;
}

}  // namespace roguetail
