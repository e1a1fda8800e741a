// A record as the bytes that R's unserialize() turns into a list. R's own serialize() could not
// run on a worker's thread. The format is version 2 of "R Internals", section 1.8.
#pragma once

#include "core/base/record.h"

namespace roguetail {

std::string serialise(const Record& record);

}  // namespace roguetail
