// The generalised Hill estimator: the mean of the untrimmed scaled spacings. That is the power
// law's maximum likelihood, which is how it extends to cells.
#include "core/estimators/hill.h"

#include <cmath>

#include "core/laws/pareto.h"

namespace roguetail {

void hill_path(Sample& sample, Index trim, Lengths ks, Path& out) {
  RunningHill hill(sample.logs(ks.back() + 1), trim);
  for (Index row = 0; row < ks.size(); ++row) {
    sample.poll_at(row);
    out.gamma[row] = hill(ks[row]);
    out.se[row] = out.gamma[row] / std::sqrt(real(ks[row] - trim));
  }
}

namespace {

// Exact values: a k that ends within ties takes its share of them, as it does of bare values.
void path_on_values(Sample& sample, Index trim, Lengths ks, Path& out) {
  RateLikelihood likelihood(sample.log_of(sample.observations().upper), sample.has(kWeights));
  const double top = sample.log_of(sample.value(trim + 1));
  sample.for_runs(1, trim, [&](const Cell& run, double share) {
    likelihood.add(top, kInf, run.all() * share);
  });
  for (Index row = 0; row < ks.size(); ++row) {
    sample.poll_at(row);
    sample.for_runs((row > 0 ? ks[row - 1] : trim) + 1, ks[row],
                    [&](const Cell& run, double share) {
                      const double y = sample.log_of(run.value);
                      add_cell(likelihood, run, y, y, share);
                    });
    out.set(row, likelihood.maximise(sample.log_of(sample.value(ks[row] + 1))));
  }
}

// Ranges: the cell that holds rank k is used whole.
void path_on_ranges(Sample& sample, Index trim, Lengths ks, Path& out) {
  const Grid grid = find_grid(sample, trim, ks.back());
  RateLikelihood likelihood(sample.log_of(upper_edge(sample, grid)), sample.has(kWeights));
  CellReader reader(sample, grid, trim);
  const Index trimmed = reader.done();
  Stretch cell{};
  for (Index row = 0, step = 0; row < ks.size(); ++row) {
    if (row % 256 == 255) sample.poll();
    while (reader.done() < ks[row]) {
      sample.poll_at(step++);
      const bool first = reader.done() == trimmed;
      cell = reader.next();
      const double high = sample.log_of(cell.high);
      if (first && trimmed > 0) likelihood.add(high, kInf, sample.span(1, trimmed).all());
      add_cell(likelihood, cell, sample.log_of(cell.low), high);
    }
    const double edge = cell.last == ks[row] ? cell.floor : cell.low;
    out.set(row, edge > 0 ? likelihood.maximise(sample.log_of(edge)) : RateFit{});
  }
}

class Hill final : public Estimator {
 public:
  explicit Hill(const Record& /*settings*/) {}
  Kinds takes() const override { return kEveryKind; }
  bool maximises() const override { return true; }

  void path(Sample& sample, Index trim, Lengths ks, Path& out) const override {
    if (sample.has(kBins | kResolution)) {
      path_on_ranges(sample, trim, ks, out);
    } else if (sample.is_bare()) {
      hill_path(sample, trim, ks, out);
    } else {
      path_on_values(sample, trim, ks, out);
    }
  }
};

const Estimators kHill("hill", Estimators::factory<Hill>);

}  // namespace
}  // namespace roguetail
