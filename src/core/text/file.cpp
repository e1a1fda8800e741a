#include "core/text/file.h"

#include <fstream>
#ifdef _WIN32
#include <filesystem>
#endif

namespace roguetail {

bool read_file(const std::string& path, char* bytes, Index size, Poll poll) {
  constexpr Index kPiece = Index{1} << 24;
#ifdef _WIN32
  std::ifstream file(std::filesystem::u8path(path), std::ios::binary);
#else
  std::ifstream file(path, std::ios::binary);
#endif
  for (Index done = 0; file && done < size; done += kPiece) {
    poll();
    file.read(bytes + done, std::min(kPiece, size - done));
  }
  return static_cast<bool>(file);
}

}  // namespace roguetail
