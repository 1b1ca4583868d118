// For each round node, its gate: the first round node with a representative on its way to the
// boundary. Nodes with one gate only ever gain company, so this is union-find with flat labels:
// O(1) to find, O(n log n) for all unions. It says nothing of a tree that has no boundary.
#pragma once

#include <utility>

#include "support/store.hpp"

namespace decrema {

class Gates {
 public:
  explicit Gates(Journal& journal) : journal_(journal), members_(journal) {}

  void reserve(Index capacity) { members_.reserve(capacity); }

  // The next node, as its own gate.
  void add_node() {
    const Index x = members_.size();
    members_.push({.leader = x, .next = none, .gate = x, .size = 1});
  }

  Index of(Index round) const { return members_[members_[round].leader].gate; }

  bool is_alone(Index x) const { return members_[x].leader == x && members_[x].size == 1; }
  void prefetch_node(Index x) const { prefetch(&members_[x]); }

  // Everything that has the gate of `round` gets the gate of `target`.
  void redirect(Index round, Index target) {
    Index small = members_[round].leader, large = members_[target].leader;
    if (small == large) return;
    const Index gate = members_[large].gate;
    if (members_[small].size > members_[large].size) std::swap(small, large);
    Index last = small;
    for (Index x = small; x != none; last = x, x = members_[x].next)
      members_.edit(x).leader = large;
    Member& leader = members_.edit(large);
    members_.edit(last).next = leader.next;
    leader.next = small;
    leader.gate = gate;
    leader.size += members_[small].size;
    journal_.work += members_[small].size;
  }

 private:
  struct Member {
    Index leader, next;
    Index gate, size;  // of the set, at its leader
  };

  Journal& journal_;
  Store<Member> members_;
};

}  // namespace decrema
