// A 128-bit digest that names a checkpoint. It is part of a stored format, so it must never change.
#pragma once

#include "core/base/common.h"

namespace roguetail {

// 32 hexadecimal digits, the same on every platform. It guards against accidents, not attacks.
std::string fingerprint(const double* values, Index n);

}  // namespace roguetail
