// The paper's oracle: a fully dynamic biconnectivity structure mirrors a level's graph.
//
// In the mirror a link is an edge, and a solid is two adjacent copies that each have all its
// spokes, so that no solid is a cut node. A connected part of a cell is mirrored when it is first
// asked about. Round nodes are known by number, so a rename does not show here.
//
// The mirror lies outside the journal. It notes which links have changed, by a removal, a
// restoration or an undo alike, and catches up before it answers: O(log^5 n) amortised for each.
#pragma once

#include <vector>

#include "oracle/dynamic/biconnectivity.hpp"
#include "oracle/search.hpp"

namespace decrema {

class DynamicOracle final : public Oracle, Observer {
 public:
  DynamicOracle(Journal& journal, Patchwork& graph)
      : journal_(journal), graph_(graph), search_(journal, graph) {}

  void after_removal(Index block, Index u, Index v, Pieces& pieces) override;
  void after_split(Index block, Index first, Index second, Index cut, Pieces& pieces) override;
  std::size_t bytes() const override;

  bool mirrors(Index node) {
    if (links_.empty()) return false;
    catch_up();
    return copies_[node].node != none;
  }
  void mirror_part_of(Index start);

 private:
  // A node is mirrored while one of its links is, and then all of them are.
  struct Copy {
    Index node = none;  // a solid's second copy is the next node
    Index links = 0;
  };
  struct MirroredLink {
    Index end[2] = {none, none};
    Index edge[2] = {none, none};  // to each copy of end 1
    Index next_changed = none;
    bool is_changed = false;
  };

  void changed(Index link) noexcept override;
  void catch_up();
  bool is_current(Index link) const;
  void add_link(Index link);
  void drop_link(Index link);
  void add_copy(Index x);
  void spread();
  void count_work();

  Journal& journal_;
  Patchwork& graph_;
  SearchOracle search_;  // lists the smaller side once the cut nodes are known
  DynamicBiconnectivity mirror_;
  std::uint64_t counted_work_ = 0;
  std::vector<Copy> copies_;
  std::vector<Index> originals_;        // the node behind each copy
  std::vector<Index> spare_copies_[2];  // of round nodes, and of solids
  std::vector<MirroredLink> links_;     // a link beyond these counts as changed
  Index first_changed_ = none;
  std::vector<Index> unspread_, changed_, chain_;
};

}  // namespace decrema
