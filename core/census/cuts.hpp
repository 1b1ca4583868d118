// What a chain of blocks adds to the census while it lies on no cycle.
#pragma once

#include <compare>

#include "support/base.hpp"

namespace decrema {

struct Cuts {
  Index bridges = 0;
  Index points = 0;  // the vertices inside the chain that are in no other block

  Cuts operator-() const { return {0 - bridges, 0 - points}; }
  Cuts& operator+=(Cuts other) { return *this = {bridges + other.bridges, points + other.points}; }
  auto operator<=>(const Cuts&) const = default;
};

}  // namespace decrema
