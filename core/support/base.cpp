#include "support/base.hpp"

#include <string>

namespace decrema {

void fail_invariant(const char* condition, const char* file, int line) {
  const std::string path = file;
  throw BrokenInvariant("invariant `" + std::string(condition) + "` does not hold (" +
                        path.substr(path.find_last_of("/\\") + 1) + ":" + std::to_string(line) +
                        ")");
}

}  // namespace decrema
