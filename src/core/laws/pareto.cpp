#include "core/laws/pareto.h"

#include <cmath>

namespace roguetail {
namespace {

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
  const double reach = sample.log_of(cells.upper) - sample.log_of(cells.edge());
  return cells.tail().weight / std::expm1(alpha * reach);
}

Cells with_likeliest_rounding(const Sample& sample, const Cells& cells) {
  if (cells.grid.step == 0) return cells;
  const Mass tail = cells.tail();
  const double unit = tail.squares / tail.weight;  // the weight of one effective reading
  const auto fit_with = [&](const Rounding& rounding) {
    return fit_pareto(sample, cells.with(rounding));
  };
  Rounding best;
  double most = -kInf;
  for (auto [rounding, log_prior] : roundings(cells.grid, fit_pareto(sample, cells).rate)) {
    RateFit fit = fit_with(rounding);
    // The zeta law's edges depend a little on its alpha.
    for (int round = 0; round < 8 && rounding.zeta > 0 && fit.rate > 0; ++round) {
      if (std::abs(fit.rate / rounding.zeta - 1) < fit.relative_se / 10) break;
      rounding.zeta = fit.rate;
      fit = fit_with(rounding);
    }
    if (fit.loglik / unit + log_prior > most) {
      most = fit.loglik / unit + log_prior;
      best = rounding;
    }
  }
  return cells.with(best);
}

}  // namespace roguetail
