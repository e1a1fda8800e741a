// Reads a file's bytes. R's readBin() takes three times as long, and cannot be interrupted.
#pragma once

#include "core/base/common.h"

namespace roguetail {

// Whether the first `size` bytes could be read. On Windows `path` is UTF-8, because a narrow path
// there holds only the characters of one code page. Elsewhere it is the system's own bytes.
bool read_file(const std::string& path, char* bytes, Index size, Poll poll);

}  // namespace roguetail
