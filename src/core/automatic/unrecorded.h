// How much was lost above an upper limit. Given that, the values are an ordinary trimmed sample.
#pragma once

#include "core/sample/cells.h"

namespace roguetail {

// The weight at which the trends ask for no more and no less; 0 if there is no limit.
double find_unrecorded(const Sample& sample, const Cells& cells);

}  // namespace roguetail
