// Saturation heaps observations up at the limit. Dropping them leaves a tail that just stops.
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

// How much denser in ln x the trimmed values lie than those below, over what chance could give.
double heap(Sample& sample, const Cells* cells, Index trim) {
  const double step = cells != nullptr ? cells->grid.step : 0;
  const auto width = [&](const Cell& span) {
    return sample.log_of(span.high + step) - sample.log_of(span.low);
  };
  const auto from = [&](Index first, Index count) {
    return sample.span(first, sample.run_end(std::min(sample.positive(), first + count - 1)));
  };
  const auto density = [&](const Cell& span) { return span.all().count / width(span); };
  const double below = density(from(trim + 1, trim / 4 + 30));
  // One cell of width w holds about gamma / w times as much if it was clipped as if it was cut.
  const Cell top = from(1, 1);
  if (top.last == trim) return density(top) / below / std::min(8.0, std::sqrt(0.2 / width(top)));

  const auto contrast = [&](const Cell& span, double reference) {
    return density(span) / reference / (2 + 16 / span.all().count);
  };
  double most = contrast(from(1 + trim / 4, 1 + trim / 2), below);
  for (Index count = 4; count < trim; count += count / 2) {
    const Cell span = from(1, count);
    if (span.last >= sample.positive()) break;
    most =
        std::max(most, contrast(span, std::min(below, density(from(span.last + 1, count + 20)))));
  }
  return most;
}

}  // namespace

void add_ending(Record& out, Sample& sample, const Cells* cells, Index trim, Index k) {
  if (sample.has(kUpper | kCensoring) || sample.over_range() > 0) return;
  if (trim > 0) return out.set("heap", heap(sample, cells, trim));
  k = std::min(std::clamp(k, kFewest, kMost), sample.positive() - 1);
  out.set("ending",
          cells != nullptr ? gain_on_cells(sample, *cells, k) : gain_on_values(sample, k));
}

}  // namespace roguetail
