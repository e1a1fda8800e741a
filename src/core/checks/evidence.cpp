#include "core/checks/evidence.h"

#include <cmath>

#include "core/estimators/hill.h"
#include "core/laws/distance.h"
#include "core/sample/ties.h"

namespace roguetail {
namespace {

// Compares the first quarter of the tail with the rest, and Hill with its form for rounded data.
void add_spacings(Record& out, Sample& sample, Index trim, Index k) {
  CellReader cells(sample.logs(std::max(k + 3, k + k / 2)), trim);
  double sums[2] = {0, 0};
  double weights[2] = {0, 0};
  double unrounded = 0;
  Index distinct = 0;
  Index last = trim;
  for (Cell cell{}; last < k && cells.next(cell); last = cell.last) {
    sample.poll_at(distinct++);
    const int part = 4 * (last - trim) < k - trim ? 0 : 1;
    sums[part] += cell.weight * cell.mean;
    weights[part] += cell.weight;
    unrounded += real(cell.last - last) * cell.mean;
  }
  out.set("upper", sums[0] / weights[0]);
  out.set("lower", sums[1] / weights[1]);
  out.set("drift_se", std::sqrt(1 / weights[0] + 1 / weights[1]));
  out.set("unrounded", unrounded / real(last - trim));
  out.set("distinct", real(distinct));
}

// The log-likelihood of a Pareto tail less that of an exponential one, both censored at the trim.
double against_exponential(Sample& sample, Index trim, Index k, double hill) {
  const LogView y = sample.logs(k + 1);
  const double top = sample.x(trim + 1);
  double excess = 0;
  double logs = 0;
  for (Index i = trim + 1; i <= k; ++i) {
    excess += (sample.x(i) - sample.x(i + 1)) / top * real(i);
    logs += y(i) - y(trim + 1);
  }
  return real(k - trim) * std::log(excess / real(k - trim) / hill) - logs;
}

// Counts neighbours, in the order given, that both exceed a high level.
void add_clustering(Record& out, const Sample& sample, Index k) {
  const double* const first = sample.data();
  const double* const last = first + sample.size();
  const double level = sample.x(1 + std::min(k, sample.size() / 10));
  Index high = 0;
  Index pairs = 0;
  Index before = 0;
  for (const double* value = first; value != last; ++value) {
    const auto now = static_cast<Index>(*value > level || *value == kInf);
    high += now;
    pairs += now & before;
    before = now;
  }
  out.set("high", real(high));
  out.set("pairs", real(pairs));
  out.set("sorted", static_cast<double>(std::is_sorted(first, last) ||
                                        std::is_sorted(first, last, std::greater<>())));
}

}  // namespace

Record check_statistics(Sample& sample, Index trim, Index k) {
  Record out;
  add_spacings(out, sample, trim, k);
  const double hill = RunningHill(sample.logs(k + 1), trim)(k);
  const Estimate qq =
      k - trim < 2 ? Estimate{kNaN, kNaN} : Estimators::make("qq")->at(sample, trim, k);
  out.set("hill", hill);
  out.set("qq", qq.gamma);
  out.set("qq_se", qq.se);
  out.set("against_exponential", against_exponential(sample, trim, k, hill));
  out.set("distance", scaled_distance(sample, trim, k));
  out.set("top", sample.x(trim + 1));
  add_clustering(out, sample, k);
  return out;
}

double scaled_distance(Sample& sample, Index trim, Index k) {
  const LogView y = sample.reranked_logs(trim, k + 1);
  const Index count = k - trim;
  const double hill = RunningHill(y)(count);
  if (!(hill > 0)) return kNaN;
  Index witness = count / 2;
  return ParetoDistance(y, count, y(count + 1), hill, true).largest_gap(witness) /
         std::sqrt(real(count));
}

Record sketch(Sample& sample, Index trim, Index k, Index depth) {
  const LogView y = sample.logs(std::max(depth, k + 1));
  std::vector<Index> kept = thinned_ranks(1, trim, 0.05);
  for (const Index rank : thinned_ranks(trim + 1, y.size())) kept.push_back(rank);
  const auto place = std::lower_bound(kept.begin(), kept.end(), k + 1);
  if (*place != k + 1) kept.insert(place, k + 1);

  std::vector<double> ranks;
  std::vector<double> values;
  std::vector<double> estimates;
  RunningHill hill(y, trim);
  for (const Index rank : kept) {
    ranks.push_back(real(rank));
    values.push_back(sample.x(rank));
    estimates.push_back(rank > trim && rank < y.size() ? hill(rank) : kNaN);
  }
  Record out;
  out.set("rank", std::move(ranks));
  out.set("x", std::move(values));
  out.set("hill", std::move(estimates));
  return out;
}

}  // namespace roguetail
