// The default's law: the course of ln(level) against depth, which is -ln(share above the level). It
// follows the readings where they say more than the model does. ?tail_extrapolation has the method.
#pragma once

#include "core/base/common.h"

namespace roguetail {

// `fit` has `gamma`, its `relative_error` and `lean`; and for each modelled block from the top
// down, its `depth`, `local`, `relative_se` and `fitted`. `seen` has the readings from the
// threshold up: `depth`, its error `se`, and `log_level`. The `constants` are in
// distribution/curve_tail.cpp.
//
// The result has the columns `depth`, `log_level`, and its interval at `z`, `low` and `high`, which
// all ascend; and the `slope` at which they start.
Record quantile_curve(const Record& fit, const Record& seen, const Record& constants, double z);

}  // namespace roguetail
