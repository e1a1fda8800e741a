// The order statistics or the cells that a fit keeps, as a piece of its distribution.
#pragma once

#include "core/distribution/piece.h"

namespace roguetail {

inline constexpr double kRounding = 1e-6;  // of a count that was worked out from a share

class Empirical final : public Piece {
 public:
  Empirical(const KeptFit& fit, double z, const Band& unrecorded);

  Band log_survival(double x) const override;
  Band quantile(double log_p) const override;

  // The recorded observations above x, and the value that has so many above it. Both are NaN where
  // the fit keeps nothing.
  double count_above(double x) const;
  double value_below(double count) const;
  // Their share. Between two exact values, it is that above the lower.
  double share_above(double x) const;
  // The number of exact, unweighted observations that would estimate this recorded share as well.
  double size_at(double share) const;

 private:
  // Between a share of the law and that of the recorded observations, for one end of a band.
  double recorded(double log_p, int end) const {
    return greatest(std::exp(log_p) * (1 + unrecorded_[end]) - unrecorded_[end], 0);
  }
  double log_of_law(double share, int end) const {
    return std::log((share + unrecorded_[end]) / (1 + unrecorded_[end]));
  }
  double scaled(double x) const { return signed_ ? x : std::log(greatest(x, 0)); }
  void add(double x, double above);
  void add_sketch();
  void add_cells();
  Band wilson(double p) const;

  const KeptFit& fit_;
  double z_;
  Band unrecorded_;
  bool signed_;
  Column values_;      // ascending,
  Column places_;      // the same when scaled,
  Column log_counts_;  // and ln(1 + the count above each)
  Column rising_;      // such logarithms, ascending,
  Column falling_;     // and their scaled values
  double most_ = 0;
  Column shares_;  // at each of these,
  Column sizes_;   // size_at()
};

}  // namespace roguetail
