// What kind of fit a fit is, and how it used its sample. R/fit-format.R describes the fields.
#pragma once

#include "core/base/record.h"

namespace roguetail {

// Adds its `kind` and `usage`; and if it has them, its `shapes` and their two statistics.
void settle(Record& fit);

// Of the weight in the tail of a fit that has cells.
double censored_share(const Record& fit);

}  // namespace roguetail
