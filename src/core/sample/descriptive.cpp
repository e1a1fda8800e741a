#include "core/sample/descriptive.h"

namespace roguetail {

Runs read_runs(Sample& sample) {
  sample.sort_to(sample.ranked());
  const Table* table = sample.table();
  const std::vector<double> shares =
      table != nullptr ? table->shares_above() : std::vector<double>();
  const auto share_to = [&](Index rank) {
    if (table == nullptr) return real(rank) / real(sample.size());
    return shares[rank > 0 ? table->place(rank) + 1 : 0];
  };
  Runs runs{{}, {}, {}, share_to(sample.over_range())};
  const Index most = table != nullptr ? length(table->rows()) : sample.ranked();
  for (std::vector<double>* column : {&runs.low, &runs.last, &runs.share})
    reserve_large(*column, most);
  for (Index done = sample.over_range(); done < sample.ranked();) {
    sample.poll_at(length(runs.low));
    done = sample.run_end(done + 1);
    runs.low.push_back(sample.span(done, done).low);
    runs.last.push_back(real(done));
    runs.share.push_back(share_to(done));
  }
  return runs;
}

Column run_lengths(Sample& sample, Index first, Index last) {
  sample.sort_to(last);
  Column lengths;
  for (Index k = sample.run_end(first); k < last; k = sample.run_end(k + 1)) {
    sample.poll_at(length(lengths));
    lengths.push_back(real(k));
  }
  lengths.push_back(real(last));
  return lengths;
}

Record mean_excess(const Runs& runs, Poll poll) {
  Column means;
  Column errors;
  reserve_large(means, length(runs.low));
  reserve_large(errors, length(runs.low));
  // The moments are in a unit in which the second cannot overflow.
  const double unit = runs.low.at(0);
  double first = 0;
  double second = 0;
  for (std::size_t i = 0; i + 1 < runs.low.size(); ++i) {
    const double gap = runs.low[i] - runs.low[i + 1];
    const double share = runs.share[i];
    second += gap / unit * (first / unit + (first + gap * share) / unit);
    first += gap * share;
    const double sd =
        unit * std::sqrt(std::max(second / share - square(first / unit / share), 0.0));
    const double finite = share - runs.over_range;
    means.push_back(first / finite);
    errors.push_back(runs.last[i] < 2 ? kNaN : sd * share / finite / std::sqrt(runs.last[i] - 1));
    poll_in_loop(poll, static_cast<Index>(i));
  }
  Record out;
  out.set("threshold", Column(runs.low.begin() + 1, runs.low.end()));
  out.set("k", Column(runs.last.begin(), runs.last.end() - 1));
  out.set("mean_excess", std::move(means));
  out.set("se", std::move(errors));
  return out;
}

Record rogue_statistics(std::vector<Weighted> values, bool counted, Poll poll) {
  double unit = 0;  // fourth powers would else overflow
  double total = 0;
  for (const auto [x, weight] : values) {
    unit = std::max(unit, std::abs(x));
    total += weight;
  }
  if (unit == kInf)
    throw Error("data", "`x` has a value of -Inf, which has no size. Leave it out.");
  for (Weighted& value : values) value.x /= unit;
  const auto mean = [&](const auto& f) {
    poll();
    double sum = 0;
    for (const auto [x, weight] : values) sum += weight * f(x);
    return sum / total;
  };
  // Bisection by selection finds the top third with no sort.
  const double third = counted ? std::floor(total / 3) : total / 3;
  Index steps = 0;
  const auto larger = [&steps, poll](const Weighted& a, const Weighted& b) {
    poll_in_loop(poll, steps++);
    return a.x > b.x;
  };
  double left = third;
  double significant = 0;
  auto first = values.begin();
  for (auto last = values.end(); last - first > 1;) {
    const auto middle = first + (last - first) / 2;
    std::nth_element(first, middle, last, larger);
    Weighted sum{0, 0};
    for (auto at = first; at < middle; ++at)
      sum = {sum.x + at->x * at->weight, sum.weight + at->weight};
    if (sum.weight > left) {
      last = middle;
      continue;
    }
    significant += sum.x;
    left -= sum.weight;
    first = middle;
  }
  significant = (significant + left * first->x) / third;
  const double centre = mean([](double x) { return x; });
  const double variance = mean([=](double x) { return square(x - centre); });
  const double largest = std::min_element(values.begin(), values.end(), larger)->x;
  return {
      {"significant", {significant * unit}},
      {"abnormality", {significant > 0 ? largest / significant : kNaN}},
      {"rogue_share",
       {significant > 0 ? mean([=](double x) { return x > 2 * significant ? 1 : 0; }) : kNaN}},
      {"kurtosis", {mean([=](double x) { return square(square(x - centre)); }) / square(variance)}},
      {"g2", {centre > 0 ? mean(square) / square(centre) : kNaN}}};
}

}  // namespace roguetail
