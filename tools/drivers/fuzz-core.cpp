// Drives the core's fitting on awkward input. With an argument, it runs only the threaded parts.
// The sanitizers do the checking, and any exception but ours is a failure.
#include <cmath>
#include <iostream>
#include <random>

#include "core/automatic/quantile_curve.h"
#include "core/base/fingerprint.h"
#include "core/checks/evidence.h"
#include "core/checks/sketch.h"
#include "core/estimators/parametric.h"
#include "core/fit/many.h"
#include "core/laws/compare.h"
#include "core/model/fit.h"
#include "core/model/scg.h"
#include "core/sample/descriptive.h"
#include "core/sample/saturation.h"
#include "core/selectors/selector.h"
#include "core/trace/extract.h"
#include "settings.h"
#include "threads.h"

namespace {

using namespace roguetail;
using Values = std::vector<double>;

std::mt19937_64 engine(1);
int finished = 0;
int refused = 0;

double uniform() { return (static_cast<double>(engine() >> 11U) + 0.5) / 9007199254740992.0; }

double pick(const Values& values) { return values[engine() % values.size()]; }

void no_poll() {}

void attempt(const std::function<void()>& action) {
  try {
    action();
    ++finished;
  } catch (const Error&) {
    ++refused;
  }
}

std::vector<Function> awkward_laws() {
  return {[](double u) { return 1 / u; },
          [](double u) { return std::pow(u, -0.01); },
          [](double u) { return std::pow(u, -20); },
          [](double u) { return std::floor(1 / u); },
          [](double u) { return u < 0.5 ? 1 : 2; },
          [](double u) { return u < 0.1 ? 1 / u : 0; },
          [](double u) { return u < 0.2   ? kInf
                                : u > 0.9 ? -kInf
                                          : 1 / u; },
          [](double u) { return std::min(1 / u, 20.0) + uniform() - 1.5; },
          [](double u) { return 20 * std::tanh(0.05 / u); },
          [](double u) { return 1 + std::floor(9 * u) * 3e-16; },
          [](double u) { return 5e-324 * std::floor(1 / u); },
          [](double u) { return std::pow(10, 630 * u - 322); }};
}

std::vector<Values> samples() {
  std::vector<Values> all;
  for (const Function& law : awkward_laws()) {
    for (const int n : {2, 3, 11, 12, 13, 22, 30, 150, 2000}) {
      Values& x = all.emplace_back(n);
      for (double& value : x) value = law(uniform());
    }
    // Readings that cluster in time.
    Values& echoes = all.emplace_back(600);
    double shock = 0.5;
    for (double& value : echoes) value = law(shock = uniform() < 0.8 ? shock * 0.999 : uniform());
  }
  return all;
}

Record settings(double shape = 0.5) {
  const std::vector<std::pair<const char*, double>> values{
      {"bins", kNaN},     {"linear", 0},     {"shape", shape}, {"scale", 1},    {"gain", kNaN},
      {"critical", 1.25}, {"start", kNaN},   {"digits", 1},    {"xi", 0.7},     {"min_tail", 10},
      {"resamples", 60},  {"exponent", 0.9}, {"factor", 2.5},  {"lambda", 0.6}, {"gamma", -0.3},
      {"se", 0.1},        {"from", 0.7},     {"by", 0.8}};
  Record record;
  for (const auto& [name, value] : values) record.set(name, value);
  return record;
}

void use_law(Sample& sample, Index trim, const Estimator& estimator, Index k) {
  const ParametricFit found = estimator.parametric()->fit(sample, {trim, k, kNaN, 1, true, 2});
  const FittedLaw& fit = found.law;
  if (!fit.exists()) return;
  if (engine() % 8 == 0) {
    for (const Theta& point : region(fit, 2)) fit.at(point).quantile(-5);
  }
  gather_evidence(sample, estimator, trim, k, k, &found);
}

// The shape model, on the order statistics that a fit keeps, and on its cells.
void weigh_shapes(const Record& evidence, Sample& sample, Index trim) {
  const Record& frame = evidence.part("frame");
  std::vector<Knot> knots =
      frame.has("first") ? cell_knots(evidence.part("cells"), frame, pick({0, 0.1}))
                         : sketch_knots(evidence.part("sketch"), real(sample.size()), real(trim));
  const Values inflation(knots.size(), pick({1, 1, 4}));
  const Posterior posterior(slopes_of(std::move(knots), inflation, pick({0, 0, 1.5})),
                            fitted_constants(), engine() % 2 == 0);
  if (!posterior.parts.empty()) quantile_curves(posterior, 2, 60);
}

void select_and_fit(Sample& sample, Index trim, const Estimator& estimator, const char* selector,
                    int threads) {
  ThreadRunner runner(threads, [](double /*done*/) {});
  const auto rule = Selectors::make(selector, settings());
  sample.require(estimator.takes() & rule->takes(estimator), "", "");
  const Choice choice = select(*rule, {sample, trim, estimator, runner, 1, !estimator.discrete()});
  const Index k = choice.k;
  estimator.at(sample, trim, k);
  if (estimator.parametric() != nullptr) return use_law(sample, trim, estimator, k);
  const Record evidence = gather_evidence(sample, estimator, trim, k, sample.positive());
  if (std::string(selector) == "auto") weigh_shapes(evidence, sample, trim);
  for (const bool upper : {false, true}) tail_distance(sample, estimator, trim, k, k, upper);
}

// Every law on one tail, and the estimators that they make, on readings of any sign.
void fit_laws(const Observations& observations) {
  for (const bool any_sign : {false, true}) {
    Sample sample(observations, no_poll, any_sign);
    if (sample.ranked() - sample.over_range() < 5) continue;
    const Index trim = detect_saturation(sample, sample.over_range(), Expected::kEnd).trim;
    if (trim > sample.ranked() - 4) continue;
    const Index k = trim + 3 + static_cast<Index>(engine() % (sample.ranked() - trim - 3));
    if (any_sign && sample.ranked() == sample.size()) {
      for (const char* name : {"gev", "gumbel"}) {
        attempt([&] { use_law(sample, trim, *make_estimator(name, {}), sample.size()); });
      }
    }
    for (const char* name : {"gpd", "truncated", "cutoff", "exponential", "weibull", "lognormal"}) {
      const auto estimator = make_estimator(name, {});
      if (estimator->any_sign() != any_sign) continue;
      attempt([&] { use_law(sample, trim, *estimator, k); });
      for (const char* rule : {"auto", "stability"}) {
        attempt([&] { select_and_fit(sample, trim, *estimator, rule, 1); });
      }
    }
    if (any_sign || engine() % 16 != 0) continue;
    attempt([&] {
      const Tail tail =
          TailReader(sample, trim, reads_ranges(sample, trim, true)).read(k, sample.threshold(k));
      const FittedLaw power = fit_law(Laws::make("pareto"), tail);
      for (const char* name : Laws::names()) {
        if (!Laws::make(name)->suits(tail) || Laws::make(name)->of_maxima()) continue;
        const FittedLaw other = fit_law(Laws::make(name), tail);
        if (power.exists() && other.exists()) compare("pareto", power, other, no_poll);
      }
    });
  }
}

void fit_every_way(const Observations& observations) {
  fit_laws(observations);
  Sample sample(observations, no_poll);
  // R refuses these before they reach the core.
  if (!(sample.smallest_positive() < sample.largest_finite())) return;
  const Index trim = detect_saturation(sample, sample.over_range()).trim;
  if (trim > sample.positive() - 2) return;
  read_runs(sample);
  // A trim and a k that may fall anywhere, also within one run of ties.
  const Index room = sample.positive() - sample.over_range() - 1;
  for (int i = 0; i < 4; ++i) {
    const Index j = sample.over_range() + static_cast<Index>(engine() % room) * (i % 2);
    const Index k = j + 1 + static_cast<Index>(engine() % (sample.positive() - 1 - j));
    attempt([&] { gather_evidence(sample, *Estimators::make("hill"), j, k, k); });
  }
  for (const char* name : Estimators::names()) {
    const auto estimator = Estimators::make(name, settings(observations.size == 30 ? kNaN : 0.5));
    attempt([&] {
      sample.require(estimator->takes(), "", "");
      const Lengths ks(trim + estimator->fewest(),
                       std::min(trim + 5000, estimator->last_k(sample, trim)));
      if (ks.size() < 1) return;
      Values gamma(ks.size());
      Values se(ks.size());
      Path path{gamma.data(), se.data(), {}};
      estimator->path(sample, trim, ks, path);
    });
    for (const char* selector : Selectors::names()) {
      attempt([&] { select_and_fit(sample, trim, *estimator, selector, 1); });
    }
  }
  for (const double threshold : {-kInf, 1.5}) {
    attempt([&] {
      const Point fixed{kNaN,
                        kNaN,
                        kNaN,
                        kNaN,
                        kNaN,
                        pick({1, 1, 3, kNaN}),
                        pick({0, 0, kNaN}),
                        pick({kInf, kInf, kNaN})};
      fit_scg(sample, {{0.5, fixed}, 1, threshold, trim, kInf, trim > sample.over_range()});
    });
  }
}

void fit_pool(const Summary& rows, double upper) {
  std::array<Values, 3> columns;
  for (const Row& row : rows) {
    columns[0].push_back(row.low);
    columns[1].push_back(real(row.count));
    columns[2].push_back(row.high);
  }
  fit_every_way({columns[0].data(), length(rows), columns[1].data(), nullptr, nullptr, nullptr, 0,
                 upper, columns[2].data()});
}

// Rows that join a few neighbours each, as a pool's may.
Summary coarse_rows(const Values& x) {
  Summary rows;
  for (const Row& row : summarise(x.data(), length(x), no_poll)) {
    if (rows.empty() || !(rows.back().high - row.low < kInf) || engine() % 3 == 0) {
      rows.push_back(row);
    } else {
      rows.back() = {row.low, rows.back().high, rows.back().count + row.count * 1000};
    }
  }
  return rows;
}

// Long enough to need cells. Its halves must merge to its whole.
void summarise_long(const Function& law) {
  Values x(200000);
  for (double& value : x) value = law(uniform());
  Summary halves = summarise(x.data(), 90000, no_poll);
  for (const Row& row : summarise(x.data() + 90000, 110000, no_poll)) halves.push_back(row);
  halves = merge(halves);
  const Summary whole = summarise(x.data(), length(x), no_poll);
  const auto same = [](const Row& a, const Row& b) {
    return a.low == b.low && a.high == b.high && a.count == b.count;
  };
  if (!std::equal(whole.begin(), whole.end(), halves.begin(), halves.end(), same)) {
    throw std::logic_error("Summaries do not merge.");
  }
  Sample sample({x.data(), length(x)}, summarise_in_own_unit(x.data(), length(x), no_poll),
                no_poll);
  if (!(sample.smallest_positive() < sample.largest_finite())) return;
  const Index trim = detect_saturation(sample, sample.over_range()).trim;
  if (trim > sample.positive() - 2) return;
  attempt([&] { select_and_fit(sample, trim, *Estimators::make("hill"), "auto", 1); });
}

void fit_every_kind(const Values& x) {
  const Index n = length(x);
  fingerprint(x.data(), n);
  const auto drawn = [n](const Function& law) {
    Values column(n);
    for (double& value : column) value = law(uniform());
    return column;
  };
  const Values few = drawn([](double u) { return std::floor(4 * u); });
  const Values many = drawn([](double u) { return std::floor(std::pow(1e12, u)); });
  const Values weights = drawn([](double u) { return std::pow(1e40, u); });
  const Values coins = drawn([](double u) { return std::floor(1.5 * u); });
  const std::vector<int> flags(coins.begin(), coins.end());
  Values whole = x;
  for (double& value : whole) value = std::round(value);
  Values breaks = x;
  std::sort(breaks.begin(), breaks.end());
  breaks.erase(std::unique(breaks.begin(), breaks.end()), breaks.end());
  const double top = breaks.back() > 0 ? breaks.back() : kInf;

  fit_pool(coarse_rows(x), kInf);
  fit_pool(coarse_rows(x), top);
  for (const double* counts : {static_cast<const double*>(nullptr), few.data(), many.data()}) {
    fit_every_way({x.data(), n, counts});
    fit_every_way({x.data(), n, counts, nullptr, weights.data(), flags.data()});
    fit_every_way({x.data(), n, counts, nullptr, weights.data(), nullptr, 0, top});
    fit_every_way({whole.data(), n, counts, nullptr, nullptr, nullptr, 1, top + 1});
    if (counts == nullptr) continue;
    fit_every_way({nullptr, length(breaks) - 1, counts, breaks.data()});
    fit_every_way({nullptr, length(breaks) - 1, counts, breaks.data(), nullptr, nullptr, 0, top});
  }
}

void evaluate_models() {
  for (int i = 0; i < 200; ++i) {
    const ScgModel model({pick({1e-8, 0.5, 1, 3, 7.5, 1e4}), pick({0.1, 1, 200}),
                          pick({1e-300, 200, 1e300}), pick({0, 1e-9, 1, 30}), pick({0, 1e3}),
                          pick({2e3, kInf}), pick({0, 1e-300, 1e3}), pick({0, -50}),
                          pick({1001, 1e6, kInf})});
    attempt([&] {
      for (const double x : {-kInf, -1.0, 0.0, 1e3, 1e300}) model.log_density(x);
      model.quantile(pick({-700, -1, -1e-9}), i % 3 == 0);
    });
  }
}

// Trains of every period, width, spread and noise, some of them clipped or digitised.
void extract_traces() {
  for (int i = 0; i < 6000; ++i) {
    const auto size = static_cast<Index>(8 * std::pow(i % 20 == 0 ? 2e4 : 300, uniform()));
    const double period = pick({2, 3, 4.3, 10, 23.7, 400});
    const double width = period * pick({0.01, 0.08, 0.3});
    const double noise = pick({0, 0.01, 1});
    const double gamma = pick({0, 0.5, 2});
    const double wander = pick({0, 0, 0.05, 0.5});
    const double rail = pick({3, 100, kInf});
    const double unit = pick({1, -1, 1e-310, 1e280});
    Values trace(size);
    double due = -period * uniform();
    double height = 0;
    for (Index t = 0; t < size; ++t) {
      for (; real(t) > due + period / 2; due += period * (1 + wander * (uniform() - 0.5))) {
        height = 5 * std::pow(uniform(), -gamma);
      }
      const double level = height * std::exp(-square((real(t) - due) / width)) + noise * uniform();
      trace[t] = unit * std::min(rail, i % 3 == 0 ? std::round(level) : level);
    }
    trace[0] -= unit;
    // The first eight samples stay, and still differ.
    for (Index t = 8; i % 7 == 0 && t < size; ++t) {
      if (uniform() < 0.01 || (i % 2 == 0 && 2 * t > size)) trace[t] = kNaN;
    }
    const Index segment = i % 4 == 0 ? static_cast<Index>(pick({4, 5, 8})) : 0;
    const Extraction asked{segment,
                           pick({kNaN, kNaN, 0, 3, real(size) / 2}),
                           pick({kNaN, kNaN, -1}),
                           pick({kNaN, 0}),
                           pick({kNaN, -kInf, 0}),
                           pick({kNaN, kInf, 0}),
                           pick({kNaN, kNaN, 1e-320}),
                           i % 5 == 0};
    const Index whole = segment > 0 ? size / segment * segment : size;
    attempt([&] { extract_pulses(trace.data(), whole, asked, no_poll); });
  }
}

// A run that would never end must throw what its watcher or a worker threw, and can then run again.
template <typename Failure>
void stop_run(int threads, const Failure& failure, bool by_watcher) {
  bool failing = true;
  ThreadRunner runner(threads, [&](double /*done*/) {
    if (failing && by_watcher) throw failure;
  });
  const Runner::Step work = [&](Index task, int /*worker*/) {
    if (failing && !by_watcher && task == 5) throw failure;
    runner.check();
  };
  std::string caught;
  try {
    runner.run(Index{1} << 60, work, work);
  } catch (const Failure& error) {
    caught = error.what();
  }
  failing = false;
  Index merged = 0;
  runner.run(20, work, [&](Index /*task*/, int /*worker*/) { ++merged; });
  if (caught != failure.what() || merged != 20) throw std::logic_error("A run did not stop well.");
}

// The number of threads must change no byte of any fit.
void fit_batches() {
  const std::vector<Values> all = samples();
  std::vector<Observations> batch;
  for (const Values& x : all) batch.push_back({x.data(), std::min<Index>(length(x), 300)});
  for (const char* estimator : {"auto", "gpd", "gev"}) {
    const auto packed = [&](int threads) {
      ThreadRunner runner(threads, [](double /*done*/) {});
      return fit_many(batch, automatic_settings(estimator), {runner, 0}, no_poll).packed;
    };
    const Record::Texts alone = packed(1);
    if (packed(3) != alone) throw std::logic_error("Threads changed a batch.");
    for (const std::string& bytes : alone) ++(bytes.empty() ? refused : finished);
  }
}

void run_threads() {
  fit_batches();
  Values x(20000);
  for (double& value : x) value = 1 / uniform() - 1;
  Sample sample({x.data(), length(x)}, no_poll);
  for (const int threads : {2, 3, 8}) {
    for (const char* selector : {"danielsson", "gomes", "eqd"}) {
      attempt([&] { select_and_fit(sample, 7, *Estimators::make("hill"), selector, threads); });
    }
    stop_run(threads, Error("test", "interrupt"), true);
    stop_run(threads, Error("test", "failure"), false);
    stop_run(threads, std::bad_alloc(), false);
    stop_run(threads, std::length_error("too long"), false);
    stop_run(threads, std::runtime_error("another"), false);
  }
}

}  // namespace

int main(int arguments, char** /*values*/) {
  run_threads();
  if (arguments == 1) {
    for (const Values& x : samples()) fit_every_kind(x);
    for (const Function& law : awkward_laws()) summarise_long(law);
    summarise_long(
        [](double u) { return std::pow(10, 630 * uniform() - 322) * (u < 0.5 ? -1 : 1); });
    Values large(300000);
    for (double& value : large) value = 1 + std::floor(1e6 * uniform()) * 1e-9;
    large[0] = 1e300;
    Sample({large.data(), length(large)}, no_poll).logs(length(large));
    evaluate_models();
    extract_traces();
  }
  std::cout << finished << " calls finished, and " << refused << " were refused\n";
}
