// The shape model's posterior: how likely each component of the prior is, and what it then says.
#pragma once

#include "core/automatic/regression.h"

namespace roguetail {

// In the order of `fit$shapes`.
enum TailShape : std::size_t { kPowerShape, kTaperedShape, kLightShape, kBoundedShape };
inline constexpr std::array<const char*, 4> kShapeNames{"power", "tapered", "light", "bounded"};
using ShapeShares = std::array<double, kShapeNames.size()>;

// A component of the prior, and what the data make of it.
struct Component {
  Family family;
  Scale scale;
  std::size_t texture;
  double weight;
  double log_odds;   // beforehand, of its family, texture and intercept
  double index;      // of the power law that it holds, or NaN
  Bounds indices{};  // the range of them that it stands for

  // How its weight divides.
  double share_above(double value) const;
  ShapeShares shapes() const;
};

struct Posterior {
  Posterior(Slopes data, const Record& constants, bool named);

  // NaN if the data have no slope.
  ShapeShares shapes() const;
  // The same, given that the tail has this shape.
  Posterior given(std::size_t shape) const;

  Slopes slopes;
  std::vector<Design> designs;   // one for each texture
  std::vector<Component> parts;  // their weights sum to 1
};

}  // namespace roguetail
