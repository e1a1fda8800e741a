// The automatic tail length for a parametric fit.
#pragma once

#include "core/selectors/selector.h"

namespace roguetail {

// The detail `doubt` is the factor on the estimate's variance that allows for its bias.
Selection choose_for_law(const Problem& problem);

}  // namespace roguetail
