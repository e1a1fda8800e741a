#include "core/regression/residuals.h"

#include "core/base/mix.h"
#include "core/laws/gpd_form.h"
#include "core/model/likelihood.h"

namespace roguetail {
namespace {

// Multiples of this, less their whole part, fill the unit interval as evenly as any sequence.
constexpr double kGoldenShare = 0.6180339887498949;
constexpr double kFewestExpected = 4;  // in a cell, for its deviance to be near chi-squared
constexpr Index kNeighbours = 10;      // on each side, from which a value of the body is drawn

// The weight of residuals that ended in a range of hazards, and that which should have.
struct Tally {
  double events = 0;
  double expected = 0;
  double rows = 0;  // the same as `expected`, without the weights
};

void add_residual(const Rows& rows, Index i, double hazard, const Column& edges, Tally* tallies) {
  for (std::size_t c = 0; c + 1 < edges.size() && hazard >= edges[c]; ++c) {
    const double exposure = std::min(hazard, edges[c + 1]) - edges[c];
    tallies[c].expected += rows.weight(i) * exposure;
    tallies[c].rows += exposure;
    if (hazard < edges[c + 1] && !rows.censored(i)) tallies[c].events += rows.weight(i);
  }
}

Record test_record(double deviance, double df, double weight) {
  return {{"deviance", {deviance}}, {"df", {df}}, {"weight", {weight}}};
}

Record test_rates(const RowLaws& laws, const int* groups, Index count) {
  const Rows& rows = laws.rows();
  std::vector<Tally> tallies(count);
  Column variances(count, 0.0);
  for (Index i = 0; i < laws.size(); ++i) {
    // Its chance was imputed, and so tests nothing.
    if (rows.undecided(i)) return test_record(0, 0, 0);
    const double rate = laws.rate(i);
    Tally& tally = tallies[groups[i] - 1];
    tally.events += rows.exceeds(i) ? rows.weight(i) : 0;
    tally.expected += rows.weight(i) * rate;
    tally.rows += rate * (1 - rate);
    variances[groups[i] - 1] += rows.weight(i) * rate * (1 - rate);
  }
  double statistic = 0;
  double cells = 0;
  double weight = 0;
  for (Index g = 0; g < count; ++g) {
    if (tallies[g].rows < kFewestExpected) continue;
    statistic += square(tallies[g].events - tallies[g].expected) / variances[g];
    cells += 1;
    weight += tallies[g].events;
  }
  return test_record(statistic, std::max(0.0, cells - 1), weight);
}

// Above the threshold itself, and negative below it.
Column row_hazards(const RowLaws& laws, bool spread) {
  const Rows& rows = laws.rows();
  const bool as_ranges = spread ? rows.grid.step > 0 : rows.ranges;
  Column hazards(laws.size());
  std::vector<std::pair<double, Index>> ranked;
  for (Index i = 0; i < laws.size(); ++i) {
    poll_in_loop(laws.poller(), i);
    hazards[i] = laws[i].hazard(rows.cell(i, as_ranges).low);
    if (as_ranges && !rows.censored(i) && std::isfinite(hazards[i]))
      ranked.emplace_back(-hazards[i], i);
  }
  // Places go by rank, so that they do not depend on the rows' order.
  if (spread) std::sort(ranked.begin(), ranked.end());
  for (Index rank = 0; rank < length(ranked); ++rank) {
    const Index i = ranked[rank].second;
    const double place = spread ? std::fmod(0.5 + real(rank) * kGoldenShare, 1) : 0.5;
    hazards[i] -=
        std::log1p(place * std::expm1(hazards[i] - laws[i].hazard(rows.cell(i, true).high)));
  }
  return hazards;
}

}  // namespace

Column row_residuals(const RowLaws& laws, bool spread) {
  Column hazards = row_hazards(laws, spread);
  const Rows& rows = laws.rows();
  for (Index i = 0; i < laws.size(); ++i) {
    if (rows.ranges && !rows.family.maxima) hazards[i] -= laws[i].hazard(rows.edge(i));
    if (!rows.exceeds(i)) hazards[i] = kNaN;
  }
  return hazards;
}

Column standardised_values(const RowLaws& laws) {
  const Rows& rows = laws.rows();
  double mean = 0;
  for (Index i = 0; i < laws.size(); ++i) {
    mean += (rows.family.logged ? laws[i].scale : laws[i].shape) / real(laws.size());
  }
  Column values = row_hazards(laws, true);
  for (Index i = 0; i < laws.size(); ++i) {
    const RowLaw law = laws[i];
    if (rows.family.logged) {
      values[i] = std::exp(mean * values[i]);
    } else {
      values[i] =
          values[i] > 0 ? gpd_excess(mean, values[i]) : (rows.values[i] - law.location) / law.scale;
    }
    values[i] = std::min(values[i], std::numeric_limits<double>::max());
  }
  return values;
}

// All that a row below its threshold shows is that, so it takes a place there by its number.
Column series_of(const RowLaws& laws, const Column& hazards) {
  Column series(laws.size());
  for (Index i = 0; i < laws.size(); ++i) {
    const double place = std::ldexp(static_cast<double>(mix((i + 1) * kGoldenStep) >> 11U), -53);
    const double rate = laws.rate(i);
    series[i] =
        laws.rows().exceeds(i) ? hazards[i] - std::log(rate) : -std::log(rate + (1 - rate) * place);
  }
  return series;
}

Record test_law(const RowLaws& laws, const Column& hazards, int parameters) {
  const Column edges{0, 0.1, 0.3, 0.6, 1, 1.5, 2.2, 3, 4, 5, 6.5, 8, 10, kInf};
  std::vector<Tally> tallies(edges.size() - 1);
  for (Index i = 0; i < laws.size(); ++i) {
    if (laws.rows().exceeds(i)) add_residual(laws.rows(), i, hazards[i], edges, tallies.data());
  }
  double deviance = 0;
  double cells = 0;
  double weight = 0;
  Tally merged;
  for (auto tally = tallies.rbegin(); tally != tallies.rend(); ++tally) {
    merged = {merged.events + tally->events, merged.expected + tally->expected,
              merged.rows + tally->rows};
    if (merged.rows < kFewestExpected) continue;
    deviance += square(deviance_residual(merged.events, merged.expected));
    cells += 1;
    weight += std::exchange(merged, {}).events;
  }
  // Estimates from exact values take less than a whole degree each from a test on cells.
  return test_record(deviance, std::max(0.0, cells - parameters + 0.5), weight);
}

// Each range of hazards is compared across the groups, so that a wrong law does not count here.
Record test_groups(const RowLaws& laws, const Column& hazards, const int* groups) {
  const Column edges{0, 0.7, 2, kInf};
  const Index classes = length(edges) - 1;
  const Index count = *std::max_element(groups, groups + laws.size());
  std::vector<Tally> tallies(count * classes);
  for (Index i = 0; i < laws.size(); ++i) {
    if (!laws.rows().exceeds(i)) continue;
    add_residual(laws.rows(), i, hazards[i], edges, &tallies[(groups[i] - 1) * classes]);
  }
  double deviance = 0;
  double df = 0;
  double weight = 0;
  for (Index c = 0; c < classes; ++c) {
    std::vector<Tally> cells;
    Tally all;
    for (Index g = 0; g < count; ++g) {
      const Tally& cell = tallies[g * classes + c];
      if (cell.rows < kFewestExpected) continue;
      cells.push_back(cell);
      all = {all.events + cell.events, all.expected + cell.expected};
    }
    if (!(all.events > 0)) continue;
    for (const Tally& cell : cells) {
      deviance +=
          square(deviance_residual(cell.events, cell.expected * (all.events / all.expected)));
    }
    df += real(length(cells) - 1);
    weight += all.events;
  }
  Record tests;
  tests.set_part("tail", test_record(deviance, df, weight));
  if (!laws.rows().family.maxima) tests.set_part("rate", test_rates(laws, groups, count));
  return tests;
}

// A draw below the threshold is the value of a row that stayed below one much like it.
void draw_rows(const RowLaws& laws, const Random& random, Matrix& samples) {
  const Rows& rows = laws.rows();
  using Key = std::pair<double, double>;
  const auto key = [&](Index i) { return Key(laws[i].threshold(), laws.rate(i)); };
  std::vector<std::pair<Key, double>> body;
  for (Index i = 0; i < laws.size(); ++i) {
    if (!rows.exceeds(i)) body.emplace_back(key(i), rows.reached(i));
  }
  std::sort(body.begin(), body.end());
  for (Index i = 0; i < laws.size(); ++i) {
    const RowLaw law = laws[i];
    const auto place = [&](double value) {
      return std::lower_bound(body.begin(), body.end(), std::pair(key(i), value)) - body.begin();
    };
    // Rows with the same covariates are the best neighbours, and enough if there are many.
    const Index alike = place(kInf) - place(-kInf);
    const Index more = alike > kNeighbours ? 0 : kNeighbours;
    const Index first = std::max<Index>(0, place(-kInf) - more);
    const Index count = std::min(length(body), place(kInf) + more) - first;
    for (Index s = 0; s < samples.columns; ++s) {
      poll_in_loop(laws.poller(), i * samples.columns + s);
      const double log_p = std::log(random.uniform(0, 1));
      if (log_p > law.log_rate && count > 0) {
        const double value = body[first + static_cast<Index>(random.below(real(count)))].second;
        samples(i, s) = std::min(value, law.threshold());
      } else {
        samples(i, s) = law.quantile(std::min(log_p, law.log_rate));
      }
    }
  }
}

}  // namespace roguetail
