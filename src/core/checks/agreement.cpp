#include "core/checks/agreement.h"

#include <map>
#include <numeric>
#include <tuple>

#include "core/numerics/special.h"

namespace roguetail {
namespace {

constexpr double kProbeRatio = 4;   // of the counts above one probe and the next,
constexpr double kFewestAbove = 5;  // down to the least count that says anything
// The chance of a false alarm, over all comparisons. A large pool must seldom raise one.
constexpr double kFalseAlarm = 1e-3;
// In a large sample, rates that are closer than this differ significantly but harmlessly.
constexpr double kLeastRatio = 1.1;
constexpr double kFewestForNormal = 20;  // a smaller count's logarithm is not near normal

struct Probe {
  std::size_t sample;
  double step;
  double value;
  double share;   // of the pool's observations that are the sample's
  double own;     // the sample's count above the threshold, and the rest's, as the independent
  double others;  // observations that they are worth
  double p_value = 1;
  bool differs = false;

  double ratio() const { return own / share / (others / (1 - share)); }
  double rate() const { return own / share / (own + others); }
  // Given their sum, the sample's own count is binomial. Its last observation was chosen as the
  // threshold.
  double chance(double p) const {
    return std::isnan(p) ? p
                         : 2 * std::min(beta_probability(others, own + 1, 1 - p),
                                        beta_probability(std::max(0.0, own - 1), others + 1, p));
  }
  // The probe that speaks for a sample comes first.
  auto gravity() const {
    const double size = std::abs(std::log(ratio()));
    return std::tuple(!differs, step == 0, p_value, std::isnan(size) ? kInf : -size);
  }
};

std::vector<Probe> pooled_probes(const Record& rows, const Record& samples, const Record& given) {
  const Column& x = rows.column("x");
  const Column& counts = rows.column("counts");
  Column above(counts.size() + 1);
  std::partial_sum(counts.begin(), counts.end(), above.begin() + 1);
  const Column& n = samples.column("n");
  const Column& inflation = samples.column("inflation");
  const double total = std::accumulate(n.begin(), n.end(), 0.0);
  const double mean_inflation =
      std::inner_product(n.begin(), n.end(), inflation.begin(), 0.0) / total;
  std::vector<Probe> probes;
  for (std::size_t i = 0; i < given.column("step").size(); ++i) {
    const auto sample = static_cast<std::size_t>(given.column("sample").at(i)) - 1;
    const double step = given.column("step")[i];
    const double value = given.column("level").at(i);
    const auto counts_whole = [&](double low) { return step == 0 ? low > value : low >= value; };
    const auto row = std::partition_point(x.begin(), x.end(), counts_whole) - x.begin();
    const double highest = row < length(x) ? rows.column("highest").at(row) : -kInf;
    const double part = highest > value ? counts[row] * (highest - value) / (highest - x[row]) : 0;
    // A small sample may not have shown its own clusters.
    const double worth = 1 / std::max(inflation.at(sample), mean_inflation);
    const double own = given.column("count").at(i) * worth;
    probes.push_back({sample, step, value, n[sample] / total, own,
                      std::max(0.0, (above[row] + part) * worth - own)});
  }
  return probes;
}

double median_rate(const std::vector<Probe*>& probes) {
  Column rates;
  for (const Probe* probe : probes) {
    if (!std::isnan(probe->rate())) rates.push_back(probe->rate());
  }
  std::sort(rates.begin(), rates.end());
  return rates.empty() ? kNaN : (rates[(rates.size() - 1) / 2] + rates[rates.size() / 2]) / 2;
}

// How far values with these variances lie from their weighted mean.
struct Cochran {
  double weight = 0;
  double mean = 0;
  double statistic = 0;
  double df = -1;

  void add(double value, double variance) {
    weight += 1 / variance;
    const double gap = value - mean;
    mean += gap / variance / weight;
    statistic += gap * (value - mean) / variance;
    ++df;
  }
  double p_value() const { return chi_square_tail(std::max(0.0, statistic), df); }
};

}  // namespace

Record sample_probes(const Record& rows) {
  const Column& counts = rows.column("counts");
  Column ranks(counts.size());
  std::partial_sum(counts.begin(), counts.end(), ranks.begin());
  Record probes{{"sample", {}}, {"step", {}}, {"level", {}}, {"count", {}}};
  if (ranks.empty()) return probes;
  probes.add_row(
      {{"sample", 1}, {"step", 0}, {"level", rows.column("highest").at(0)}, {"count", 0}});
  for (int step = 1; ranks.back() / std::pow(kProbeRatio, step) >= kFewestAbove; ++step) {
    const double wanted = ranks.back() / std::pow(kProbeRatio, step);
    const auto row = std::lower_bound(ranks.begin(), ranks.end(), wanted) - ranks.begin();
    if (ranks[row] == probes.column("count").back()) continue;
    probes.add_row({{"sample", 1},
                    {"step", step},
                    {"level", rows.column("x").at(row)},
                    {"count", ranks[row]}});
  }
  return probes;
}

Record compare_samples(const Record& rows, const Record& samples, const Record& given, Poll poll) {
  std::vector<Probe> probes = pooled_probes(rows, samples, given);
  std::map<double, std::vector<Probe*>> steps;
  for (Probe& probe : probes) steps[probe.step].push_back(&probe);
  const std::size_t count = samples.column("n").size();
  const auto apart = [](double ratio) { return std::abs(std::log(ratio)) > std::log(kLeastRatio); };
  bool rates_differ = false;
  std::map<double, Cochran> scatters;
  for (const auto& [step, at_step] : steps) {
    // One odd sample moves the rest's rate for all the others, but not the median sample's.
    const double typical = median_rate(at_step);
    const bool alone = step == 0 || count < 3;
    for (Probe* probe : at_step) {
      poll();
      if (std::isnan(probe->ratio()) || probe->share == 1) continue;
      const double chance =
          std::fmax(probe->chance(probe->share), alone ? 0 : probe->chance(probe->share * typical));
      probe->p_value = std::min(1.0, real(length(probes)) * chance);
      probe->differs = probe->p_value < kFalseAlarm && apart(probe->ratio()) &&
                       (alone || apart(probe->rate() / typical));
      rates_differ = rates_differ || (probe->differs && step > 0);
      if (std::min(probe->own, probe->others) < kFewestForNormal) continue;
      scatters[step].add(std::log(probe->ratio()), 1 / probe->own + 1 / probe->others);
    }
  }
  std::vector<const Probe*> worst(count);
  for (Probe& probe : probes) {
    // A heavier sample makes the others seem to end early.
    if (rates_differ && probe.step == 0) probe.differs = false;
    const Probe*& own = worst[probe.sample];
    if (own == nullptr || probe.gravity() < own->gravity()) own = &probe;
  }
  Record out;
  const Probe none{0, 0, kNaN, kNaN, kNaN, kNaN, kNaN};
  for (const Probe* probe : worst) {
    const Probe& own = probe != nullptr ? *probe : none;
    out.add_row({{"differs", own.differs ? 1 : 0},
                 {"level", own.value},
                 {"ratio", own.ratio()},
                 {"p_value", own.p_value}});
  }
  double scatter = 0;
  for (const auto& [step, test] : scatters) {
    if (test.df < 2 || !(test.p_value() < kFalseAlarm / scatters.rbegin()->first)) continue;
    scatter = std::max(scatter, std::sqrt((test.statistic - test.df) / test.weight));
  }
  out.set("scatter", scatter);
  return out;
}

Record homogeneity(const Column& gamma, const Column& se, const Column& low) {
  const bool logs = std::all_of(low.begin(), low.end(), [](double end) { return end > 0; });
  Cochran test;
  for (std::size_t i = 0; i < gamma.size(); ++i) {
    test.add(logs ? std::log(gamma[i]) : gamma[i], square(logs ? se[i] / gamma[i] : se[i]));
  }
  return {{"statistic", {test.statistic}},
          {"p_value", {test.p_value()}},
          {"common", {logs ? std::exp(test.mean) : test.mean}}};
}

}  // namespace roguetail
