#include "core/estimators/binned.h"

#include <cmath>

namespace roguetail {

BinnedEstimator::BinnedEstimator(const Record& settings, bool linear)
    : bins_(settings.get("bins")), linear_(linear) {}

void BinnedEstimator::fill(const Sample& sample, LogView y, Index trim, Index k,
                           std::vector<Bin>& bins) const {
  // A rounded value often lies exactly on an edge; the slack keeps its bin the same in any unit.
  constexpr double kSlack = 1e-12;
  const double count =
      std::isnan(bins_) ? std::max(2.0, std::round(1 + std::log10(real(k - trim)))) : bins_;
  const double top = y(trim + 1);
  const double low = linear_ ? sample.x(k + 1) / sample.x(trim + 1) : y(k + 1);
  const double width = ((linear_ ? 1 : top) - low) / count;
  const auto log_at = [&](double place) {
    return linear_ ? top + std::log(low + place * width) : low + place * width;
  };

  bins.clear();
  if (!(width > 0)) return;
  const double* first = y.data() + trim;
  const double* const last = y.data() + k;
  for (auto bin = static_cast<Index>(count) - 1; bin >= 0 && first != last; --bin) {
    const double edge = bin == 0 ? -kInf : log_at(real(bin)) - kSlack;
    const double* end = std::partition_point(first, last, [edge](double v) { return v >= edge; });
    if (end != first) {
      bins.push_back({log_at(real(bin) + 0.5) - top, real(end - first) / real(k - trim), 0});
    }
    first = end;
  }
}

void BinnedEstimator::path(Sample& sample, Index trim, Lengths ks, Path& out) const {
  const LogView y = sample.logs(ks.back() + 1);
  std::vector<Bin> bins;
  for (Index row = 0; row < ks.size(); ++row) {
    if (row % 64 == 63) sample.poll();
    out.gamma[row] = out.se[row] = kNaN;
    fill(sample, y, trim, ks[row], bins);
    if (bins.size() < 2) continue;
    const double alpha = decay(bins) - (linear_ ? 1 : 0);
    // Equal shares give a rate of zero, up to rounding.
    if (!(alpha * (bins.front().position - bins.back().position) > 1e-9)) continue;

    // The delta method on multinomial shares.
    double mean = 0;
    double second = 0;
    for (const Bin& bin : bins) {
      mean += bin.share * bin.influence;
      second += bin.share * square(bin.influence);
    }
    out.gamma[row] = 1 / alpha;
    out.se[row] = std::sqrt((second - square(mean)) / real(ks[row] - trim)) / square(alpha);
  }
}

}  // namespace roguetail
