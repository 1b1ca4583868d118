// A fuzzer's input, read as a series of small choices.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "support/base.hpp"

namespace decrema::testing {

class Input {
 public:
  Input(const std::uint8_t* data, std::size_t size) : rest_(data, size) {}

  bool empty() const { return rest_.empty(); }
  std::string_view rest() const {
    return {reinterpret_cast<const char*>(rest_.data()), rest_.size()};
  }

  // Takes as many bytes as the bound needs. They are 0 past the end.
  Index below(std::size_t bound) {
    std::size_t value = byte();
    for (std::size_t range = 256; range < bound; range *= 256) value += range * byte();
    return static_cast<Index>(value % bound);
  }

 private:
  std::uint8_t byte() {
    if (empty()) return 0;
    const std::uint8_t first = rest_[0];
    rest_ = rest_.subspan(1);
    return first;
  }

  std::span<const std::uint8_t> rest_;
};

}  // namespace decrema::testing
