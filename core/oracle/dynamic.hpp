// The paper's oracle: a fully dynamic biconnectivity structure mirrors each cell's graph.
//
// In the mirror a link is an edge, and a solid is two adjacent copies that each have all its
// spokes, so that no solid is a cut node. A connected part of a cell gets its mirror when it is
// first asked about. Round nodes are known by number, so a rename does not show here.
#pragma once

#include <array>
#include <vector>

#include "oracle/dynamic/biconnectivity.hpp"
#include "oracle/search.hpp"

namespace decrema {

class DynamicOracle final : public Oracle, Patchwork::Observer {
 public:
  DynamicOracle(Journal& journal, Patchwork& graph)
      : journal_(journal), graph_(graph), search_(journal, graph) {}

  void after_removal(Index block, Index u, Index v, Pieces& pieces) override;
  void after_split(Index block, Index first, Index second, Index cut, Pieces& pieces) override;
  void after_undo() noexcept override;
  std::size_t bytes() const override;

  bool has_mirror(Index node) const { return copy_of(node).mirror != none; }
  void mirror_part_of(Index start);

 private:
  struct Copy {
    Index mirror = none, node = none;  // a solid's second copy is the next node
  };

  void added(Index link) override;
  void removing(Index link) override;
  void released(Index node) override;

  Copy copy_of(Index x) const { return x < copies_.size() ? copies_[x] : Copy{}; }
  template <class Use>
  auto with_mirror(Index mirror, Use use);
  void add_copy(Index x, Index mirror);

  Journal& journal_;
  Patchwork& graph_;
  SearchOracle search_;  // lists the smaller side once the cut nodes are known
  std::vector<DynamicBiconnectivity> mirrors_;
  std::vector<std::vector<Index>> originals_;  // for each mirror, the node behind each copy
  std::vector<Copy> copies_;
  std::vector<std::array<Index, 2>> edges_;  // of each link, to each copy of its end 1
  std::vector<Index> chain_;
};

}  // namespace decrema
