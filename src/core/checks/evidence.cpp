#include "core/checks/evidence.h"

#include <cmath>

#include "core/checks/sketch.h"
#include "core/checks/statistics.h"
#include "core/laws/deviance_test.h"
#include "core/laws/pareto.h"
#include "core/sample/drift.h"
#include "core/sample/hazard.h"
#include "core/sample/inflation.h"

namespace roguetail {
namespace {

bool on_values(Sample& sample, const Estimator& estimator, Index trim, Index last_rank) {
  return sample.is_bare() && !estimator.discrete() && reads_as_exact(sample, trim, last_rank);
}

Cells tail_cells(Sample& sample, const Estimator& estimator, Index trim, Index k, Index last_rank) {
  if (estimator.discrete()) {
    const double alpha = 1 / estimator.at(sample, trim, k).gamma;
    return read_cells(sample, {1, 0}, trim, k, last_rank).with({0, alpha > 0 ? alpha : 0});
  }
  return with_likeliest_rounding(
      sample, read_cells(sample, find_grid(sample, trim, last_rank), trim, k, last_rank));
}

// A rule's k often extends a little past the power law, and the top quarter of its tail seldom
// does.
Index upper_part(Index trim, Index k) {
  return std::min(k, trim + std::max<Index>(3 * kMinTail, (k - trim) / 4));
}

// On fewer ranges than four, any law fits.
double upper_distance(const Sample& sample, Cells cells, Index trim, Index k) {
  const Index last = upper_part(trim, k);
  while (cells.end > cells.first + 4 && cells.list[cells.end - 2].last >= last) --cells.end;
  return scaled_distance(sample, cells);
}

void add_departures(Record& out, const Departures& found) {
  out.set("upper", found.upper);
  out.set("lower", found.lower);
  out.set("drift_se", found.drift_se);
  out.set("unrounded", found.gamma);
  out.set("distinct", found.distinct);
  out.set("qq", found.qq.gamma);
  out.set("qq_se", found.qq.se);
  out.set("against_exponential", found.against_exponential);
  out.set("distance", found.distance);
  out.set("loglik", found.loglik);
}

void describe_cells(const Sample& sample, const Cells& cells, double alpha, Record& out) {
  Record rows;
  rows.set_each("rank", cells.list, [](const Stretch& cell) { return cell.last; });
  rows.set_each("x", cells.list, [](const Stretch& cell) { return cell.value; });
  rows.set_each("low", cells.list, [](const Stretch& cell) { return cell.low; });
  rows.set_each("high", cells.list, [](const Stretch& cell) { return cell.high; });
  rows.set_each("distinct", cells.list, [](const Stretch& cell) { return cell.distinct; });
  rows.set_each("count", cells.list, [](const Stretch& cell) { return cell.all().count; });
  rows.set_each("seen", cells.list, [](const Stretch& cell) { return cell.seen.weight; });
  rows.set_each("censored", cells.list, [](const Stretch& cell) { return cell.censored.weight; });
  rows.set_each("squares", cells.list, [](const Stretch& cell) { return cell.all().squares; });
  const Survival seen = survival(cells);
  rows.set("share", seen.share);
  rows.set("variance", seen.variance);

  Column hill(cells.list.size(), kNaN);
  Column se = hill;
  Step sum;
  std::size_t i = cells.first;
  for (const Step& step : steps(sample, cells, unrecorded_weight(sample, cells, alpha))) {
    sum += step;
    hill[i] = sum.gamma();
    se[i++] = sum.gamma() / std::sqrt(sum.effective());
  }
  rows.set("hill", std::move(hill));
  rows.set("se", std::move(se));
  out.set_part("cells", std::move(rows));
  Mass total = cells.over_range + cells.rest;
  for (const Stretch& cell : cells.list) total += cell.all();
  out.set_part("frame", {{"first", {static_cast<double>(cells.first + 1)}},
                         {"last", {static_cast<double>(cells.end)}},
                         {"edge", {cells.end > cells.first ? cells.edge() : kNaN}},
                         {"upper", {cells.upper}},
                         {"top_share", {seen.top}},
                         {"total", {total.weight}},
                         {"trimmed", {cells.trimmed().weight}},
                         {"trimmed_squares", {cells.trimmed().squares}},
                         {"step", {cells.grid.step}},
                         {"origin", {cells.grid.origin}},
                         {"shift", {cells.rounding.shift}},
                         {"zeta", {cells.rounding.zeta}}});
}

// These two give the statistics, and add any cells to `out`.
Record judge_parametric(Sample& sample, const Estimator& estimator, Index trim, Index k,
                        Index last_rank, const FittedLaw& fit, Record& out) {
  const bool bare = on_values(sample, estimator, trim, last_rank);
  const Grid grid = bare ? Grid{} : find_grid(sample, trim, last_rank);
  const DevianceTest found = deviance_test(sample, grid, trim, k, fit);
  Index distinct = 0;
  for (Index done = trim; done < k; done = sample.run_end(done + 1)) ++distinct;
  if (!bare) describe_cells(sample, read_cells(sample, grid, trim, k, last_rank), kNaN, out);
  return {{"unrounded", {found.gamma}},
          {"shift", {found.shift}},
          {"deviance", {found.deviance}},
          {"df", {found.df}},
          {"p_value", {found.p_value}},
          {"distinct", {real(distinct)}},
          {"exact", {bare || on_values(sample, estimator, trim, k) ? 1.0 : 0.0}},
          {"index", {fit.at(fit.theta).index()}}};
}

Record judge_power_law(Sample& sample, const Estimator& estimator, Index trim, Index k,
                       Index last_rank, Record& out) {
  std::optional<Cells> cells;
  if (!on_values(sample, estimator, trim, last_rank)) {
    cells = tail_cells(sample, estimator, trim, k, last_rank);
  }
  const bool exact = !cells || on_values(sample, estimator, trim, k);
  const Departures found = exact ? departures(sample, trim, k) : departures(sample, *cells);
  Record statistics;
  add_departures(statistics, found);
  statistics.set("upper_distance", exact ? scaled_distance(sample, trim, upper_part(trim, k))
                                         : upper_distance(sample, *cells, trim, k));
  statistics.set("upper_k", real(upper_part(trim, k)));
  statistics.set("exact", static_cast<double>(exact));
  statistics.set("hill", exact ? found.gamma : Estimators::make("hill")->at(sample, trim, k).gamma);
  add_ending(statistics, sample, exact ? nullptr : &*cells, trim, k);
  add_excesses(statistics, sample, cells ? &*cells : nullptr, found.gamma, trim, k, last_rank);
  if (cells) describe_cells(sample, *cells, 1 / found.gamma, out);
  return statistics;
}

}  // namespace

Record gather_evidence(Sample& sample, const Estimator& estimator, Index trim, Index k,
                       Index last_rank, const ParametricFit* parametric) {
  last_rank = std::min(sample.ranked(), std::max(last_rank, k + 1));
  Record out;
  out.set_part("sketch", sketch(sample, trim, k, last_rank, parametric == nullptr));
  Record statistics =
      parametric != nullptr
          ? judge_parametric(sample, estimator, trim, k, last_rank, parametric->law, out)
          : judge_power_law(sample, estimator, trim, k, last_rank, out);
  statistics.set("top", sample.span(trim + 1, trim + 1).high);
  statistics.set("smallest", sample.span(k, k).low);
  add_serial(statistics, sample.serial());
  if (estimator.of_maxima() && !sample.has(kCounts | kBins)) {
    statistics.set("trend", trend_score(sample));
  }
  statistics.set("inflation", Inflation(sample, k).of_estimate(k));
  out.set_part("statistics", std::move(statistics));
  out.set("body", body_below(sample, last_rank));
  return out;
}

double tail_distance(Sample& sample, const Estimator& estimator, Index trim, Index k,
                     Index last_rank, bool upper) {
  if (on_values(sample, estimator, trim, k))
    return scaled_distance(sample, trim, upper ? upper_part(trim, k) : k);
  last_rank = std::min(sample.positive(), std::max(last_rank, k + 1));
  const Cells cells = tail_cells(sample, estimator, trim, k, last_rank);
  return upper ? upper_distance(sample, cells, trim, k) : scaled_distance(sample, cells);
}

}  // namespace roguetail
