// Dropping the observations past a limit leaves a tail that just stops.
#include <cmath>

#include "core/checks/statistics.h"
#include "core/laws/pareto.h"

namespace roguetail {
namespace {

// Few enough that a slow trend does not pass for an end.
constexpr Index kFewest = 50;
constexpr Index kMost = 200;

// The log-likelihood gained by ending the power law at the largest value. With no end it is nearly
// exponential with mean 1.
double gain_on_values(Sample& sample, Index k) {
  const LogView y = sample.logs(k + 1);
  double mean = 0;
  for (Index i = 1; i <= k; ++i) mean += y(i) / real(k);
  const auto loglik = [&](double end) {
    RateLikelihood likelihood(end, false);
    likelihood.add(mean, mean, Mass::of(k));
    return likelihood.maximise(y(k + 1)).loglik;
  };
  const double ended = loglik(y(1));
  // Where the values do not thin out at all, the best that it can do is the uniform law.
  return (std::isnan(ended) ? -real(k) * std::log(y(1) - y(k + 1)) : ended) - loglik(kInf);
}

double gain_on_cells(const Sample& sample, Cells cells, Index k) {
  cells.end = 1;
  while (cells.end < cells.list.size() && cells.list[cells.end].floor > 0 &&
         (cells.end < 4 || cells.list[cells.end - 1].last < k)) {
    ++cells.end;
  }
  const double endless = fit_pareto(sample, cells).loglik;
  cells.upper = cells.list[0].high;
  double ended = fit_pareto(sample, cells).loglik;
  const Mass tail = cells.tail();
  if (std::isnan(ended)) {
    ended = -tail.weight * std::log(sample.log_of(cells.upper) - sample.log_of(cells.edge()));
    for (std::size_t i = 0; i < cells.end; ++i) {
      const double width = sample.log_of(cells.list[i].high) - sample.log_of(cells.list[i].low);
      if (width > 0) ended += cells.list[i].seen.weight * std::log(width);
    }
  }
  // In units of the weight that an observation has at the top.
  Mass top;
  for (std::size_t i = 0; i < cells.end && top.count < real(kMinTail); ++i)
    top += cells.list[i].seen;
  return (ended - endless) * top.weight / top.squares;
}

}  // namespace

void add_ending(Record& out, Sample& sample, const Cells* cells, Index trim, Index k) {
  if (sample.has(kUpper | kCensoring) || trim > 0) return;
  k = std::min(std::clamp(k, kFewest, kMost), sample.positive() - 1);
  out.set("ending",
          cells != nullptr ? gain_on_cells(sample, *cells, k) : gain_on_values(sample, k));
}

}  // namespace roguetail
