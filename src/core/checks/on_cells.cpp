// The statistics of any cells.
#include <cmath>

#include "core/checks/statistics.h"
#include "core/laws/pareto.h"
#include "core/sample/hazard.h"

namespace roguetail {
namespace {

// The tail's steps, each with an event: a cell of censored observations joins its neighbour.
std::vector<Step> tail_steps(const Sample& sample, const Cells& cells, double unrecorded) {
  std::vector<Step> all = steps(sample, cells, unrecorded);
  all.resize(std::min(all.size(), cells.end - cells.first));
  std::vector<Step> joined;
  for (const Step& step : all) {
    if (joined.empty() || (joined.back().events > 0 && step.events > 0)) joined.emplace_back();
    joined.back() += step;
  }
  return joined;
}

void compare_parts(const std::vector<Step>& steps, Departures& found) {
  double total = 0;
  for (const Step& step : steps) total += step.effective();
  Step upper;
  Step lower;
  double done = 0;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    // One cell may hold most of the tail, and then it is the rest.
    const bool top = i == 0 || (4 * done < total && i + 1 < steps.size());
    (top ? upper : lower) += steps[i];
    done += steps[i].effective();
  }
  found.upper = upper.gamma();
  found.lower = lower.gamma();
  found.drift_se = std::sqrt(1 / upper.effective() + 1 / lower.effective());
}

// The slope of ln x on -ln(survival function) at the cells' edges, where a power law is on its
// line. It is a weighted mean of the steps' own estimates, which are independent.
Estimate qq_slope(const std::vector<Step>& steps) {
  std::vector<double> falls;
  double fallen = 0;
  double events = 0;
  double centre = 0;
  for (const Step& step : steps) {
    falls.push_back(step.exposure > 0 ? step.drop / step.gamma() : 0);
    centre += step.events * (fallen + falls.back() / 2);
    events += step.events;
    fallen += falls.back();
  }
  centre /= events;
  double lever = 0;
  double drop = 0;
  double fall = 0;
  double variance = 0;
  fallen = 0;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const double added = steps[i].events * (centre - fallen - falls[i] / 2);
    const double weight = lever + added / 2;
    lever += added;
    fallen += falls[i];
    drop += weight * steps[i].drop;
    fall += weight * falls[i];
    variance += square(weight * falls[i]) / steps[i].effective();
  }
  return {drop / fall, drop / fall * std::sqrt(variance) / fall};
}

double distance_from(const Sample& sample, const Cells& cells, double alpha) {
  if (!(alpha > 0)) return kNaN;
  const Survival seen = survival(cells);
  const double origin = sample.log_of(cells.edge());
  const auto law = [&](double x) { return std::exp(alpha * (origin - sample.log_of(x))); };
  const double cut = law(cells.upper);
  const auto gap = [&](double share, double x) {
    return std::abs(share / seen.share[cells.end - 1] - (law(x) - cut) / (1 - cut));
  };
  double largest =
      gap(cells.first > 0 ? seen.share[cells.first - 1] : seen.top, cells.list[cells.first].high);
  for (std::size_t i = cells.first; i < cells.end; ++i) {
    const Stretch& cell = cells.list[i];
    largest = std::max({largest, gap(seen.share[i], cell.low), gap(seen.share[i], cell.floor)});
  }
  const Mass tail = cells.tail();
  return largest * tail.weight / std::sqrt(tail.squares);
}

}  // namespace

Departures departures(const Sample& sample, const Cells& cells) {
  Departures found;
  for (std::size_t i = cells.first; i < cells.end; ++i) {
    found.distinct += real(cells.list[i].distinct);
  }
  const RateFit fit = fit_pareto(sample, cells);
  if (!(fit.rate > 0)) return found;
  found.gamma = 1 / fit.rate;
  const std::vector<Step> steps =
      tail_steps(sample, cells, unrecorded_weight(sample, cells, fit.rate));
  compare_parts(steps, found);
  if (steps.size() >= 2) found.qq = qq_slope(steps);
  // On one or two ranges, any law fits.
  if (found.distinct > 2)
    found.against_exponential = fit.loglik - exponential_loglik(sample, cells);
  found.distance = distance_from(sample, cells, fit.rate);
  return found;
}

double scaled_distance(const Sample& sample, const Cells& cells) {
  return distance_from(sample, cells, fit_pareto(sample, cells).rate);
}

}  // namespace roguetail
