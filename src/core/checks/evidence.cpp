#include "core/checks/evidence.h"

#include <cmath>

#include "core/checks/sketch.h"
#include "core/checks/statistics.h"
#include "core/laws/misfit.h"
#include "core/laws/pareto.h"
#include "core/sample/hazard.h"
#include "core/sample/inflation.h"

namespace roguetail {
namespace {

bool on_values(Sample& sample, const Estimator& estimator, Index trim, Index depth) {
  return sample.is_bare() && !estimator.discrete() && reads_as_exact(sample, trim, depth);
}

Cells tail_cells(Sample& sample, const Estimator& estimator, Index trim, Index k, Index depth) {
  if (estimator.discrete()) {
    const double alpha = 1 / estimator.at(sample, trim, k).gamma;
    return read_cells(sample, {1, 0}, trim, k, depth).with({0, alpha > 0 ? alpha : 0});
  }
  return with_likeliest_rounding(
      sample, read_cells(sample, find_grid(sample, trim, depth), trim, k, depth));
}

// A rule's k often reaches a little past the power law, and the top quarter of its tail seldom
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

void describe_cells(const Sample& sample, const Cells& cells, double alpha, Evidence& out) {
  const auto column = [&](const char* name, const auto& field) {
    std::vector<double> values;
    values.reserve(cells.list.size());
    for (const Stretch& cell : cells.list) values.push_back(static_cast<double>(field(cell)));
    out.cells.set(name, std::move(values));
  };
  column("rank", [](const Stretch& cell) { return cell.last; });
  column("x", [](const Stretch& cell) { return cell.value; });
  column("low", [](const Stretch& cell) { return cell.low; });
  column("high", [](const Stretch& cell) { return cell.high; });
  column("distinct", [](const Stretch& cell) { return cell.distinct; });
  column("count", [](const Stretch& cell) { return cell.all().count; });
  column("seen", [](const Stretch& cell) { return cell.seen.weight; });
  column("censored", [](const Stretch& cell) { return cell.censored.weight; });
  column("squares", [](const Stretch& cell) { return cell.all().squares; });
  const Survival seen = survival(cells);
  out.cells.set("share", seen.share);
  out.cells.set("variance", seen.variance);

  std::vector<double> hill(cells.list.size(), kNaN);
  std::vector<double> se = hill;
  Step sum;
  std::size_t i = cells.first;
  for (const Step& step : steps(sample, cells, unrecorded_weight(sample, cells, alpha))) {
    sum += step;
    hill[i] = sum.gamma();
    se[i++] = sum.gamma() / std::sqrt(sum.effective());
  }
  out.cells.set("hill", std::move(hill));
  out.cells.set("se", std::move(se));

  Mass total = cells.over_range + cells.rest;
  for (const Stretch& cell : cells.list) total += cell.all();
  out.frame.set("first", static_cast<double>(cells.first + 1));
  out.frame.set("last", static_cast<double>(cells.end));
  out.frame.set("edge", cells.end > cells.first ? cells.edge() : kNaN);
  out.frame.set("upper", cells.upper);
  out.frame.set("top_share", seen.top);
  out.frame.set("total", total.weight);
  out.frame.set("trimmed", cells.trimmed().weight);
  out.frame.set("trimmed_squares", cells.trimmed().squares);
  out.frame.set("step", cells.grid.step);
  out.frame.set("origin", cells.grid.origin);
  out.frame.set("shift", cells.rounding.shift);
  out.frame.set("zeta", cells.rounding.zeta);
}

void judge_own_law(Sample& sample, const Estimator& estimator, Index trim, Index k, Index depth,
                   const FittedLaw& own, Evidence& out) {
  const bool bare = on_values(sample, estimator, trim, depth);
  const Grid grid = bare ? Grid{} : find_grid(sample, trim, depth);
  const Misfit found = misfit(sample, grid, trim, k, own);
  out.statistics.set("unrounded", found.gamma);
  out.statistics.set("deviance", found.deviance);
  out.statistics.set("df", found.df);
  out.statistics.set("p_value", found.p_value);
  Index distinct = 0;
  for (Index done = trim; done < k; done = sample.run_end(done + 1)) ++distinct;
  out.statistics.set("distinct", real(distinct));
  out.statistics.set("exact", static_cast<double>(bare || on_values(sample, estimator, trim, k)));
  if (!bare) describe_cells(sample, read_cells(sample, grid, trim, k, depth), kNaN, out);
}

void judge_power_law(Sample& sample, const Estimator& estimator, Index trim, Index k, Index depth,
                     Evidence& out) {
  std::optional<Cells> cells;
  if (!on_values(sample, estimator, trim, depth)) {
    cells = tail_cells(sample, estimator, trim, k, depth);
  }
  const bool exact = !cells || on_values(sample, estimator, trim, k);
  const Departures found = exact ? departures(sample, trim, k) : departures(sample, *cells);
  Record& statistics = out.statistics;
  add_departures(statistics, found);
  statistics.set("upper_distance", exact ? scaled_distance(sample, trim, upper_part(trim, k))
                                         : upper_distance(sample, *cells, trim, k));
  statistics.set("upper_k", real(upper_part(trim, k)));
  statistics.set("exact", static_cast<double>(exact));
  statistics.set("hill", exact ? found.gamma : Estimators::make("hill")->at(sample, trim, k).gamma);
  add_ending(statistics, sample, exact ? nullptr : &*cells, trim, k);
  add_excesses(statistics, sample, cells ? &*cells : nullptr, found.gamma, trim, k, depth);
  if (cells) describe_cells(sample, *cells, 1 / found.gamma, out);
}

}  // namespace

Evidence gather_evidence(Sample& sample, const Estimator& estimator, Index trim, Index k,
                         Index depth, const FittedLaw* own) {
  depth = std::min(sample.ranked(), std::max(depth, k + 1));
  Evidence out;
  out.sketch = sketch(sample, trim, k, depth, own == nullptr);
  if (own != nullptr) {
    judge_own_law(sample, estimator, trim, k, depth, *own, out);
  } else {
    judge_power_law(sample, estimator, trim, k, depth, out);
  }
  out.statistics.set("top", sample.span(trim + 1, trim + 1).high);
  out.statistics.set("smallest", sample.span(k, k).low);
  add_serial(out.statistics, sample.serial());
  out.statistics.set("inflation", Inflation(sample, k).of_estimate(k));
  return out;
}

double tail_distance(Sample& sample, const Estimator& estimator, Index trim, Index k, Index depth,
                     bool upper) {
  if (on_values(sample, estimator, trim, k))
    return scaled_distance(sample, trim, upper ? upper_part(trim, k) : k);
  depth = std::min(sample.positive(), std::max(depth, k + 1));
  const Cells cells = tail_cells(sample, estimator, trim, k, depth);
  return upper ? upper_distance(sample, cells, trim, k) : scaled_distance(sample, cells);
}

}  // namespace roguetail
