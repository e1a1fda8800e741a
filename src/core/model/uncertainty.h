// The uncertainty of a fitted model: profile intervals where it has them, and else the delta
// method.
#pragma once

#include "core/model/likelihood.h"
#include "core/model/scg.h"

namespace roguetail {

// A model, with the same model after a small step in each of its free parameters.
struct Linearised {
  ScgModel model;
  double z;  // the normal quantile that is left for those parameters
  std::vector<ScgModel> stepped{};
  Column steps{};
  Column pulls{};       // how far a move of the depletion takes each of them along
  Column covariance{};  // of the stepped parameters, by column

  // The ends of the delta method's interval, less f(model).
  Bounds errors(const std::function<double(const ScgModel&)>& f) const;
};

// `z` is the normal quantile of the confidence level.
class ModelEstimate {
 public:
  // From an scg_fit, which must outlive this.
  explicit ModelEstimate(const Record& fit);

  Bounds gamma_interval(double z) const;
  // These two are for the parameters that the fit reports, in its order.
  void add_intervals(double z, Record& out) const;  // all but that of gamma
  Column covariance() const;

  // Far quantiles are not smooth in a free depletion, so the delta method is used only with that
  // held: at its estimate, which comes first, and at points out to both ends of its interval. The
  // detector's limit is left out.
  std::vector<Linearised> linearised(double z) const;

 private:
  using Matrix = std::array<Point, kParameters>;

  // The working scale is that of the covariance. The likelihood is smooth on it, up to its bounds.
  double to_working(int i, double value) const;
  Bounds working_bounds(int i) const;
  double moved(int i, double value, double move) const;
  // The moves on that scale to the two ends of a parameter's interval.
  Bounds working_interval(int i, double z) const;
  Linearised linearise(const Point& at, const Point& pulls, const Matrix& covariance,
                       double z) const;

  const Record& fit_;
  std::vector<int> reported_;
  Point values_{};
  Matrix covariance_{};
  double unit_;
};

// The least p-value of three deviances of a fit's groups: see ?tail_diagnostics.
double groups_p_value(const Record& fit);

}  // namespace roguetail
