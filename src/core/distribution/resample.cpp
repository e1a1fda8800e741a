#include "core/distribution/resample.h"

#include <numeric>

#include "core/distribution/digitiser.h"
#include "core/numerics/interpolate.h"

namespace roguetail {
namespace {

// With more observations than this for each distinct value, a range is drawn as counts of its
// values.
constexpr double kDense = 12;
// A summary does not know a range's values. Above this count, it is drawn as this many cells.
constexpr double kDenseInSummary = 100;
constexpr double kSummaryCells = 8;
// A range is drawn code by code, unless its codes are this many times its distinct values.
constexpr double kSparsestCodes = 4;
// Weights are matched among ranks that lie within this ratio, after this many are added to each.
constexpr double kNeighbourRatio = 1.3;
constexpr double kNeighbourRanks = 60;

Record exact_resample(const KeptFit& fit, const Random& random) {
  // At a given k the test's distance is free of gamma and of the body.
  Column x(static_cast<std::size_t>(fit.selects_k() ? fit.fields.get("n_positive") : fit.k + 1));
  const double log_threshold = std::log(fit.fields.get("threshold"));
  const double hill = fit.statistics.get("hill");
  Column ranks{std::log(fit.k)};
  Column logs{log_threshold};
  const Column& kept = fit.sketch.column("rank");
  for (Index i = count_up_to(kept, fit.k); i < length(kept); ++i) {
    ranks.push_back(std::log(kept[i]));
    logs.push_back(std::log(fit.sketch.column("x").at(i)));
  }
  const bool whole = fit.selects_k();
  for (double& value : x) {
    const double rank = random.uniform(0, whole ? real(length(x)) : 1);
    value = whole ? std::exp(interpolate(ranks, logs, std::log(rank), {-hill, 0})) : 1 / rank;
  }
  return {{"x", x}, {"trim", {fit.trim}}};
}

// The total is left free, which the test does not notice, but stays within what can be counted.
Column poisson_counts(Column expected, const Random& random) {
  const double total = std::accumulate(expected.begin(), expected.end(), 0.0);
  for (double& count : expected)
    count = random.poisson(count * std::min(1.0, 0.99 * kMostCount / total));
  return expected;
}

// The share of recorded observations above a true value in the tail, under its likeliest power law.
double null_share(const KeptFit& fit, double x) {
  const auto power = [&](double at) {
    return std::exp((std::log(fit.frame.get("edge")) - std::log(at)) /
                    fit.statistics.get("unrounded"));
  };
  const double cut = power(fit.frame.get("upper"));
  return fit.cells.column("share").at(fit.last_row()) * std::max(power(x) - cut, 0.0) / (1 - cut);
}

Record bin_resample(const KeptFit& fit, const Random& random) {
  const Record& given = fit.frame.part("given");
  const double top = fit.trim > 0 ? fit.cells.column("high").at(fit.first_row()) : kInf;
  Column breaks;
  Column expected;
  for (const double edge : given.column("breaks")) {
    if (edge <= top && edge < fit.frame.get("upper")) breaks.push_back(edge);
  }
  breaks.push_back(kInf);
  for (std::size_t i = 0; i + 1 < breaks.size(); ++i) {
    expected.push_back(breaks[i] < fit.frame.get("edge")
                           ? given.column("counts").at(i)
                           : fit.n * null_share(fit, breaks[i]) -
                                 fit.n * null_share(fit, breaks[i + 1]));
  }
  const Column counts = poisson_counts(expected, random);
  return {{"breaks", breaks}, {"counts", counts}, {"trim", {fit.trim > 0 ? counts.back() : 0}}};
}

// One way in which observations arise: from the law between `low` and `high`, or at one `value`.
struct Source {
  Index row;  // the nearest of the fit's cells
  double low;
  double high;
  double value;
  double total;  // the expected sum of their weights
  bool censored = false;
  bool trimmed = false;
  bool pooled = false;  // as a summary's cell
  double weight = 1;    // of each one
};

// The seen observations of each cell, then the censored ones, and then the trimmed ones.
std::vector<Source> cell_sources(const KeptFit& fit, const Digitiser& digitiser) {
  const auto cell = [&](const char* name, Index row) { return fit.cells.column(name).at(row); };
  const Index first = fit.first_row();
  const Index size = length(fit.cells.column("x"));
  // `spared` is the share that censoring has left at each cell's middle, from the bottom up.
  Column spared(size + 1, 1);
  double all = fit.frame.get("trimmed");
  for (Index i = first; i < size; ++i) {
    all += cell("seen", i) + cell("censored", i);
    spared[i] = std::max(1 - cell("censored", i) / (all - cell("seen", i) / 2), 0.0);
  }
  for (Index i = size - 1; i >= first; --i) spared[i] *= spared[i + 1];
  const double total = std::min(fit.frame.get("total"), all / cell("share", size - 1));

  std::vector<Source> seen;
  std::vector<Source> censored;
  double high = fit.trim > 0 ? cell("high", first) : fit.frame.get("upper");
  double above = null_share(fit, high);
  const Source trimmed{first, kNaN, kNaN, fit.given_upper(), total * spared[first] * above,
                       false, true};
  for (Index i = first; i < size; ++i) {
    const bool in_tail = i <= fit.last_row();
    const double own_low = cell("low", i) > 0 ? cell("low", i) : cell("x", i) / 2;
    const double low = i == fit.last_row() ? fit.frame.get("edge") : own_low;
    const double share = in_tail ? null_share(fit, low) : cell("share", i);
    const double middle = std::sqrt(std::max(cell("low", i), low)) * std::sqrt(cell("high", i));
    const double at_middle = in_tail ? null_share(fit, middle) : (share + above) / 2;
    seen.push_back(
        {i, low, high, kNaN,
         total * (spared[i + 1] * (share - at_middle) + spared[i] * (at_middle - above))});
    censored.push_back({i, low, high, digitiser.observed(middle),
                        total * at_middle * (spared[i + 1] - spared[i]), true});
    high = low;
    above = share;
  }
  seen.insert(seen.end(), censored.begin(), censored.end());
  seen.push_back(trimmed);
  return seen;
}

struct WeightMoments {
  double mean;
  double relative_variance;
};

// For each cell, among a few dozen or more neighbours.
std::vector<WeightMoments> weight_moments(const Record& cells) {
  const Column& rank = cells.column("rank");
  const auto group = [&](std::size_t i) {
    return std::floor(std::log(rank[i] + kNeighbourRanks) / std::log(kNeighbourRatio));
  };
  std::vector<WeightMoments> moments;
  Mass sum;
  for (std::size_t i = 0; i < rank.size(); ++i) {
    const auto at = [&](const char* name) { return cells.column(name).at(i); };
    sum += {at("count"), at("seen") + at("censored"), at("squares")};
    if (i + 1 < rank.size() && group(i + 1) == group(i)) continue;
    const double mean = sum.weight / sum.count;
    moments.resize(i + 1, {mean, std::max(sum.squares / sum.count / square(mean) - 1, 0.0)});
    sum = {};
  }
  return moments;
}

// Splits a dense range among its values, so that no observation has to be drawn alone.
void add_split(const KeptFit& fit, const Digitiser& digitiser, Source source, double count,
               std::vector<Source>& out) {
  const double distinct = fit.cells.column("distinct").at(source.row);
  const bool summarised = fit.frame.has("summarised");
  if (!std::isnan(source.value) ||
      count <= std::min(kDense * distinct, summarised ? kDenseInSummary : kInf)) {
    return out.push_back(source);
  }
  const double width = source.high - source.low;
  const double codes = std::nearbyint(width / digitiser.step());
  const bool on_codes = codes >= 1 && codes <= kSparsestCodes * (distinct + 1);
  source.pooled = summarised && !on_codes && distinct > 1;
  const double sites = on_codes ? codes : source.pooled ? kSummaryCells : distinct;
  if (sites == 1) {
    source.value = fit.cells.column("x").at(source.row);
    return out.push_back(source);
  }
  const auto along = [&](double site) {
    return site == 0 ? source.low : source.low + site / sites * width;
  };
  const auto below = [&](double x) {
    return -std::expm1((std::log(source.low) - std::log(x)) / fit.statistics.get("unrounded"));
  };
  for (Index site = 0; real(site) < sites; ++site) {
    Source& part = out.emplace_back(source);
    part.low = along(real(site));
    part.high = along(real(site + 1));
    part.value = digitiser.observed(along(real(site) + 0.5));
    part.total *= (below(part.high) - below(part.low)) / below(source.high);
  }
}

// With weights, each source becomes a heavy and a light one, which match their mean and variance.
std::vector<Source> weighted_sources(const KeptFit& fit, const Digitiser& digitiser) {
  const std::vector<WeightMoments> moments = weight_moments(fit.cells);
  std::vector<Source> sources;
  for (const Source& source : cell_sources(fit, digitiser)) {
    if (source.total > 0)
      add_split(fit, digitiser, source, source.total / moments[source.row].mean, sources);
  }
  for (std::size_t i = 0, size = fit.has("weights") ? sources.size() : 0; i < size; ++i) {
    const auto [mean, variance] = moments[sources[i].row];
    Source light = sources[i];
    sources[i].weight = mean * (1 + 2 * variance);
    sources[i].total *= (1 + 2 * variance) / (1 + 4 * variance);
    light.weight = mean / 2;
    light.total -= sources[i].total;
    sources.push_back(light);
  }
  return sources;
}

struct Drawn {
  double x;
  double count;
  const Source* source;
};

// A summary's rows descend. The ends of a cell's observations lie one spacing inside its own.
void add_summary(const std::vector<Drawn>& drawn, Record& out) {
  std::vector<std::array<double, 3>> rows;
  for (const auto& [x, count, source] : drawn) {
    const double margin = (source->high - source->low) / (count + 1);
    rows.push_back({source->pooled ? source->low + margin : x,
                    source->pooled ? source->high - margin : x, count});
  }
  std::stable_sort(rows.begin(), rows.end(),
                   [](const auto& a, const auto& b) { return a[0] > b[0]; });
  double ceiling = kInf;
  for (const auto& [x, highest, count] : rows) {
    out.add_row({{"x", x},
                 {"highest", std::max(x, std::min(highest, std::exchange(ceiling, x)))},
                 {"counts", count}});
  }
}

// They were drawn cell by cell, which the automatic rule would take for clustering.
Column shuffled(Column x, const Random& random) {
  Column out;
  for (; !x.empty(); x.pop_back()) {
    out.push_back(std::exchange(x[static_cast<Index>(random.below(real(length(x))))], x.back()));
  }
  return out;
}

Record cell_resample(const KeptFit& fit, const Random& random) {
  const Digitiser digitiser(fit);
  const std::vector<Source> sources = weighted_sources(fit, digitiser);
  Column counts;
  for (const Source& source : sources) counts.push_back(source.total / source.weight);
  counts = poisson_counts(counts, random);
  const double gamma = fit.statistics.get("unrounded");
  const double upper = fit.given_upper();
  std::vector<Drawn> drawn;
  double trim = 0;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const Source& source = sources[i];
    if (source.trimmed) trim += counts[i];
    if (!std::isnan(source.value) && counts[i] > 0) {
      drawn.push_back({std::min(source.value, upper), counts[i], &source});
    }
    const double inside = -std::expm1((std::log(source.low) - std::log(source.high)) / gamma);
    for (Index j = 0; std::isnan(source.value) && real(j) < counts[i]; ++j) {
      const double log_x =
          std::log(source.low) - gamma * std::log1p(-random.uniform(0, 1) * inside);
      drawn.push_back({std::min(digitiser.observed(std::exp(log_x)), upper), 1, &source});
    }
  }
  Record out{{"trim", {trim}}};
  if (fit.frame.has("summarised")) {
    add_summary(drawn, out);
  } else if (fit.frame.texts("kinds").empty()) {
    Column x;
    for (const Drawn& each : drawn) x.insert(x.end(), static_cast<std::size_t>(each.count), each.x);
    out.set("x", fit.fields.text("interval") == "bias_aware" ? shuffled(x, random) : x);
  } else {
    for (const auto& [x, count, source] : drawn) {
      out.add_row({{"x", x},
                   {"counts", count},
                   {"weights", source->weight},
                   {"censored", source->censored ? 1 : 0}});
    }
  }
  return out;
}

}  // namespace

Record resample(const KeptFit& fit, const Random& random) {
  // Ties below the tail matter only to a rule that chooses k.
  if (!fit.cells.has("rank") || (fit.statistics.get("exact") != 0 && !fit.selects_k())) {
    return exact_resample(fit, random);
  }
  return fit.has("breaks") ? bin_resample(fit, random) : cell_resample(fit, random);
}

}  // namespace roguetail
