// The count above a value is interpolated between those that the fit keeps: on log-log axes, unless
// it has values of either sign. Intervals are Wilson's.
#include "core/distribution/piece.h"
#include "core/numerics/interpolate.h"

namespace roguetail {
namespace {

class Empirical final : public Piece {
 public:
  Empirical(const KeptFit& fit, double z, const Band& unrecorded)
      : fit_(fit), z_(z), unrecorded_(unrecorded), signed_(fit.is_signed()) {
    fit.on_cells ? add_cells() : add_sketch();
    if (places_.empty() || places_.front() == places_.back()) places_ = rising_ = {};
    std::reverse(rising_.begin(), rising_.end());
    std::reverse(falling_.begin(), falling_.end());
  }

  Band log_survival(double x) const override {
    const double count = std::expm1(interpolate(places_, log_counts_, scaled(x)));
    const Band recorded = wilson(least(count / fit_.n, 1));
    return each_end(
        [&](int i) { return std::log((recorded[i] + unrecorded_[i]) / (1 + unrecorded_[i])); });
  }

  Band quantile(double log_p) const override {
    const auto end = [&](int i) {
      const Band shares =
          wilson(greatest(std::exp(log_p) * (1 + unrecorded_[i]) - unrecorded_[i], 0));
      // The lower end may ask for more values than there are, and stops at the smallest.
      const Band counts{fit_.n * shares[0],
                        least(fit_.n * shares[2], greatest(most_, fit_.n * shares[0])),
                        fit_.n * shares[1]};
      const double place = interpolate(rising_, falling_, std::log1p(counts[i]), {0, kNaN});
      return signed_ ? place : std::exp(place);
    };
    const double estimate = end(0);
    return z_ == 0 ? Band{estimate, estimate, estimate} : Band{estimate, end(1), end(2)};
  }

 private:
  double scaled(double x) const { return signed_ ? x : std::log(greatest(x, 0)); }

  // In ascending order of x. Exact ties are one step of the survival function.
  void add(double x, double above) {
    const double place = std::max(scaled(x), falling_.empty() ? -kInf : falling_.back());
    if (fit_.on_cells || places_.empty() || place > places_.back()) {
      places_.push_back(place);
      log_counts_.emplace_back();
    }
    log_counts_.back() = std::log1p(above);
    rising_.push_back(std::log1p(above));
    falling_.push_back(place);
    most_ = std::max(most_, above);
  }

  void add_sketch() {
    const Column& x = fit_.sketch.column("x");
    for (Index i = length(x) - 1; i >= 0 && x[i] < kInf; --i) {
      add(x[i], fit_.sketch.column("rank").at(i) - 1);
    }
  }

  void add_cells() {
    const Column& share = fit_.cells.column("share");
    for (Index i = length(share) - 1; i >= 0; --i) {
      const double above = i > 0 ? share[i - 1] : fit_.frame.get("top_share");
      for (const auto& [edge, p] : {std::pair("low", share[i]), {"high", above}}) {
        const double x = fit_.cells.column(edge).at(i);
        if (x > 0 || signed_) add(x, fit_.n * p);
      }
    }
    for (Index i = 0; i < length(share); ++i) {
      const double size = (1 - share[i]) / (share[i] * fit_.cells.column("variance").at(i));
      if (!(size > 0 && size < kInf)) continue;
      shares_.push_back(share[i]);
      sizes_.push_back(size);
    }
  }

  Band wilson(double p) const {
    if (z_ == 0) return {p, p, p};
    const double size =
        sizes_.empty() ? fit_.n : sizes_[std::max<Index>(1, count_up_to(shares_, p)) - 1];
    const double n = size / fit_.share_inflation(fit_.n * p);
    const double half = z_ * std::sqrt(p * (1 - p) / n + square(z_ / (2 * n)));
    const auto end = [&](double side) {
      return std::clamp((p + square(z_) / (2 * n) + side * half) / (1 + square(z_) / n), 0.0, 1.0);
    };
    return {p, end(-1), end(1)};
  }

  const KeptFit& fit_;
  double z_;
  Band unrecorded_;
  bool signed_;
  Column places_;      // scaled values, ascending,
  Column log_counts_;  // and ln(1 + the count above each)
  Column rising_;      // such logarithms, ascending,
  Column falling_;     // and their scaled values
  double most_ = 0;
  Column shares_;  // at each of these, the number of exact, unweighted observations that would
  Column sizes_;   // estimate it as well
};

}  // namespace

std::unique_ptr<Piece> empirical_piece(const KeptFit& fit, double z, const Band& unrecorded) {
  return std::make_unique<Empirical>(fit, z, unrecorded[0] > 0 ? unrecorded : Band{});
}

}  // namespace roguetail
