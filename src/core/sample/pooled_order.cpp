#include "core/sample/pooled_order.h"

#include "core/sample/inflation.h"

namespace roguetail {
namespace {

// Clusters have a variance factor for each halving of the share of observations, up to this many.
constexpr Index kHalvings = 48;
// A sample's last few factors rest on few clusters, and run low. So they go to the pool's own last
// halvings, and an earlier factor stands in for the halvings that the pool has more.
constexpr Index kTopHalvings = 5;
constexpr Index kFactors = kHalvings + kTopHalvings;
// One sample in a thousand clusters or drifts by chance. A pool does if this share of it does.
constexpr double kLeastShare = 0.1;

enum Total {
  kAll,
  kSorted,
  kChecked,
  kClustered,
  kDrifting,
  kExtremal,
  kSlowest,
  kFastest,
  kEstimates,
  kShares = kEstimates + kFactors,
  kSteps = kShares + kFactors,
  kVariance
};

void add_factors(Column found, Column& totals) {
  found.erase(
      std::remove_if(found.begin(), found.end(), [](double f) { return !std::isfinite(f); }),
      found.end());
  if (found.empty()) found = {1};
  const Index size = length(found);
  const Index standing = std::max(size - kTopHalvings, (size + 1) / 2);
  for (Index i = 0; i < kHalvings; ++i) totals.push_back(found[std::min(i, standing - 1)]);
  for (Index i = size - kTopHalvings; i < size; ++i) totals.push_back(found[std::max<Index>(0, i)]);
}

}  // namespace

Record order_totals(Sample* sample, double n) {
  const Serial serial =
      sample != nullptr && sample->positive() > sample->over_range() ? sample->serial() : Serial{};
  const auto is = [&](Order order) { return serial.order == order ? 1.0 : 0.0; };
  const bool clustered = serial.order == Order::kClustered;
  Column totals{1,
                is(Order::kSorted),
                is(Order::kIndependent) + is(Order::kClustered),
                is(Order::kClustered),
                serial.drifts ? 1.0 : 0.0,
                serial.extremal,
                serial.drifts ? serial.slowest : 0,
                serial.drifts ? serial.fastest : 0};
  const auto factors =
      clustered ? std::optional(Inflation(*sample, sample->positive())) : std::nullopt;
  add_factors(factors ? factors->estimates() : Column(), totals);
  add_factors(factors ? factors->shares() : Column(), totals);
  totals.push_back(factors ? real(length(factors->estimates())) - std::log2(n) : 0);
  for (double& total : totals) total *= n;
  totals.push_back(clustered ? square(n * serial.extremal * serial.extremal_se) : 0);
  double inflation = 1;
  for (const double factor : factors ? factors->shares() : Column())
    inflation = std::fmax(inflation, factor);
  return {{"totals", totals}, {"inflation", {inflation}}};
}

Record pooled_order(const Column& totals) {
  const auto mean = [&](Index total) { return totals.at(total) / std::max(1.0, totals[kAll]); };
  const bool clustered = mean(kClustered) > kLeastShare;
  const Order order = clustered              ? Order::kClustered
                      : mean(kChecked) > 0.5 ? Order::kIndependent
                      : mean(kSorted) > 0.5  ? Order::kSorted
                                             : Order::kNone;
  const Index halvings =
      clustered ? std::llrint(mean(kSteps) / mean(kClustered) + std::log2(totals[kAll])) : 1;
  const auto factors = [&](Index first) {
    Column all;
    for (Index i = 0, size = std::clamp<Index>(halvings, 1, kFactors); i < size; ++i) {
      all.push_back(mean(first + (size - i > kTopHalvings ? i : kFactors - (size - i))));
    }
    return all;
  };
  const double drifting = mean(kDrifting) > kLeastShare ? mean(kDrifting) : kNaN;
  return {{"order", {static_cast<double>(order)}},
          {"extremal", {clustered ? mean(kExtremal) : 1}},
          {"extremal_se", {clustered ? std::sqrt(totals.at(kVariance)) / totals[kExtremal] : 0}},
          {"rates", {mean(kSlowest) / drifting, mean(kFastest) / drifting}},
          {"estimate", factors(kEstimates)},
          {"share", factors(kShares)}};
}

}  // namespace roguetail
