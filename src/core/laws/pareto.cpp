#include "core/laws/pareto.h"

#include <cmath>

#include "core/laws/power.h"

namespace roguetail {
namespace {

class Pareto final : public PowerLaw {
 public:
  explicit Pareto(const Record& /*settings*/) {}

  const char* label() const override { return "a power law"; }
  Jet log_survival(const Position& at) const override { return alpha() * -at.z; }
  Jet log_density(const Position& at) const override { return log_alpha() + log_survival(at); }
  double quantile(double log_p) const override { return frame().x(-log_p / alpha().value); }
};

const Laws kPareto("pareto", Laws::factory<Pareto>);

template <typename Scale>
RateFit fit_on(const Sample& sample, const Cells& cells, const Scale& scale) {
  if (cells.end == cells.first || !(cells.edge() > 0)) return {};
  RateLikelihood likelihood(scale(cells.upper), sample.has(kWeights));
  likelihood.add(scale(cells.list[cells.first].high), kInf, cells.trimmed());
  for (std::size_t i = cells.first; i < cells.end; ++i) {
    const Stretch& cell = cells.list[i];
    add_cell(likelihood, cell, scale(cell.low), scale(cell.high));
  }
  return likelihood.maximise(scale(cells.edge()));
}

}  // namespace

RateFit fit_pareto(const Sample& sample, const Cells& cells) {
  return fit_on(sample, cells, [&sample](double x) { return sample.log_of(x); });
}

double exponential_loglik(const Sample& sample, const Cells& cells) {
  if (cells.end == cells.first) return kNaN;
  const double unit = cells.list[cells.first].high;
  double loglik = fit_on(sample, cells, [unit](double x) { return x / unit; }).loglik;
  for (std::size_t i = cells.first; i < cells.end; ++i) {
    const Stretch& cell = cells.list[i];
    if (cell.low == cell.high) {
      loglik += cell.seen.weight * (sample.log_of(cell.low) - sample.log_of(unit));
    }
  }
  return loglik;
}

double unrecorded_weight(const Sample& sample, const Cells& cells, double alpha) {
  if (cells.upper == kInf || !(alpha > 0)) return 0;
  const double span = sample.log_of(cells.upper) - sample.log_of(cells.edge());
  return cells.tail().weight / std::expm1(alpha * span);
}

std::vector<RoundingChoice> roundings(const Sample& sample, const Cells& cells) {
  std::vector<RoundingChoice> choices{{{}, 0}};
  if (cells.grid.step == 0) return choices;
  choices.push_back({{0.5, 0}, -1});
  choices.push_back({{-0.5, 0}, -2});
  if (!cells.grid.counts_from_zero()) return choices;
  // Counts that grow in proportion to their size (Yule and Simon's law) have later edges still.
  if (cells.grid.origin < 1.5 * cells.grid.step) {
    choices[1].exact = false;
    for (const double shift : {0.75, 1.0}) choices.push_back({{shift, 0}, -2.5, false});
  }
  // The zeta law's edges depend on its alpha, and so the two are found in turn.
  double alpha = 0;
  for (int round = 0; round < 30; ++round) {
    const RateFit fit = fit_pareto(sample, cells.with({0, alpha}));
    if (!(fit.rate > 0.01 && fit.rate < 100)) return choices;
    if (std::abs(std::exchange(alpha, fit.rate) / fit.rate - 1) < fit.relative_se / 3) break;
  }
  choices.push_back({{0, alpha}, -0.5});
  return choices;
}

Cells with_likeliest_rounding(const Sample& sample, const Cells& cells) {
  if (cells.grid.step == 0) return cells;
  const Mass tail = cells.tail();
  const double unit = tail.squares / tail.weight;  // the weight of one effective observation
  Rounding best;
  double most = -kInf;
  for (const RoundingChoice& choice : roundings(sample, cells)) {
    const double loglik = fit_pareto(sample, cells.with(choice.rounding)).loglik;
    const double score = loglik / unit + choice.log_prior;
    if (score > most) {
      most = score;
      best = choice.rounding;
    }
  }
  return cells.with(best);
}

}  // namespace roguetail
