// Finds edges by their ends. The hierarchy itself needs only edge ids, so each of the two indexes
// here is built, in linear time, when it is first asked. Both lie outside the journal, so that an
// undo does not take back their tidying.
#pragma once

#include <span>

#include "hierarchy/edge_lists.hpp"

namespace decrema {

class Incidence final : Observer {
 public:
  explicit Incidence(Hierarchy& hierarchy)
      : hierarchy_(hierarchy), at_node_(hierarchy, 2), of_pair_(hierarchy, 1) {}

  // The edges at a node that are present, a loop once, in amortised O(1) each; and all of them.
  // They last until the next call.
  std::span<const Index> at(Index node) {
    index_nodes();
    return at_node_.present(node);
  }
  std::span<const Index> all_at(Index node) {
    index_nodes();
    return at_node_.all(node);
  }
  void index_nodes();
  const EdgeLists& node_lists() const { return at_node_; }

  // An edge between two nodes that is present, in amortised O(1), or none.
  Index between(Index u, Index v);
  // One that is removed in its own right, or none. At worst linear in the edges between them.
  Index removed_between(Index u, Index v);
  // A different one for each pair, of either kind, or none where they run out.
  std::vector<Index> one_for_each(std::span<const Edge> pairs, bool removed = false);

  // Call after the hierarchy has gained an edge, and before an undo leaves it that many.
  void add(Index edge);
  void keep_first(Index num_edges) noexcept;

  std::size_t bytes() const {
    return at_node_.bytes() + of_pair_.bytes() + slots_.capacity() * sizeof(Slot);
  }

 private:
  // A pair of nodes, the lower one first, and its first edge, which names its list.
  struct Slot {
    Edge ends;
    Index edge = none;
  };

  void changed(Index edge) noexcept override;
  Index list_of(Index u, Index v);
  Slot& slot_of(Edge ends);
  Index enter(Index edge);
  std::vector<Index> fill_slots(std::size_t room);
  template <class Visit>
  void for_removed(Index list, Visit visit);

  Hierarchy& hierarchy_;
  EdgeLists at_node_, of_pair_;
  std::vector<Slot> slots_;  // a hash table
};

}  // namespace decrema
