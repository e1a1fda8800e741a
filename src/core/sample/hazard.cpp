#include "core/sample/hazard.h"

#include <cmath>

#include "core/numerics/special.h"

namespace roguetail {
namespace {

// The fall in ln(survival function) across `inside` observations that have `above` over them, which
// is the sum of 1 / (rank - 1/2), and its variance.
struct Fall {
  double mean;
  double variance;
};

Fall fall(double above, double inside) {
  const double all = above + inside;
  if (above > 30) return {std::log1p(inside / above), inside / above / all};
  return {digamma(all + 0.5) - digamma(above + 0.5), trigamma(above + 0.5) - trigamma(all + 0.5)};
}

// The observations that were at risk throughout a cell. Those censored in it count half.
double at_risk(double above, const Cell& cell) { return above + cell.censored.weight / 2; }

}  // namespace

Step& Step::operator+=(const Step& other) {
  events += other.events;
  exposure += other.exposure;
  variance += other.variance;
  drop += other.drop;
  count += other.count;
  return *this;
}

std::vector<Step> steps(const Sample& sample, const Cells& cells, double unrecorded) {
  std::vector<Step> result;
  double above = unrecorded + cells.trimmed().weight;
  for (std::size_t i = cells.first; i < cells.list.size() && cells.list[i].floor > 0; ++i) {
    const Stretch& cell = cells.list[i];
    const double low = sample.log_of(cell.low);
    const double width = sample.log_of(cell.high) - low;
    const double gap = low - sample.log_of(cell.floor);
    Step step{0, at_risk(above, cell) * width, 0, width + gap};
    if (cell.seen.count > 0) {
      const double unit = cell.seen.squares / cell.seen.weight;
      const Fall across = fall(at_risk(above, cell) / unit, cell.seen.weight / unit);
      step.events = unit * square(across.mean) / across.variance;
      step.exposure = step.events * width / across.mean;
      step.variance = unit * step.events;
      step.count = step.events / cell.seen.weight * cell.seen.count;
    }
    above += cell.all().weight;
    step.exposure += above * gap;
    if (i == 0 && unrecorded > 0) {
      step.exposure += unrecorded * (sample.log_of(cells.upper) - low - width);
    }
    result.push_back(step);
  }
  return result;
}

Survival survival(const Cells& cells) {
  const std::size_t size = cells.list.size();
  std::vector<Mass> above(size + 1, cells.over_range);
  for (std::size_t i = 0; i < size; ++i) above[i + 1] = above[i] + cells.list[i].all();
  const Mass total = above[size] + cells.rest;

  Survival result{std::vector<double>(size), std::vector<double>(size), cells.share_above_rest};
  Mass below = cells.rest;
  // Greenwood's sum, and what it would be if no observation were censored.
  double greenwood = below.squares / total.weight / above[size].weight;
  double uncensored = greenwood;
  for (std::size_t i = size; i-- > 0;) {
    const Stretch& cell = cells.list[i];
    const double here = above[i + 1].weight;
    const double by_weights =
        (above[i + 1].squares * square(below.weight / here) + below.squares) / square(total.weight);
    result.share[i] = result.top;
    result.variance[i] = uncensored > 0 ? by_weights * greenwood / uncensored : 0;
    const double left = at_risk(above[i].weight, cell);
    result.top *= left / (left + cell.seen.weight);
    greenwood += cell.seen.squares / (left + cell.seen.weight) / left;
    uncensored += cell.all().squares / here / above[i].weight;
    below += cell.all();
  }
  return result;
}

}  // namespace roguetail
