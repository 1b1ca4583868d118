// Verifying a graph against its invariants, a static analysis, and a rebuild: several passes.
#pragma once

#include <compare>
#include <vector>

#include "graph.hpp"

namespace decrema {

// A square or a block, in a form that does not depend on how it came to be.
struct Square {
  bool is_solid;
  Cuts cuts;
  std::vector<Index> vertices;  // its round neighbours, in order
  auto operator<=>(const Square&) const = default;
};

// Over all cells of the level, sorted. The squares are those of the patches of the level below.
std::vector<Square> squares_of(const Level& level);
std::vector<Square> blocks_of(const Level& level);
std::vector<Square> blocks_of(const Leaves& leaves);

// Throws BrokenInvariant at the first fault.
void check(const Graph& graph);

}  // namespace decrema
