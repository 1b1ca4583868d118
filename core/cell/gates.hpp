// For each round node, its gate: the first round node with a representative on its way to the
// boundary. Under removals, nodes with one gate only ever gain company, so this is union-find with
// flat labels: O(1) to find, O(n log n) for all unions. A restoration takes nodes out singly, in
// O(1) each. It says nothing of a tree that has no boundary.
#pragma once

#include <utility>

#include "support/store.hpp"

namespace decrema {

class Gates {
 public:
  Gates(Journal& journal, RawStore& rows)
      : journal_(journal), members_(journal, &rows), sets_(journal) {}

  // The next node, as its own gate.
  void add_node() { members_.push({}); }

  Index of(Index round) const {
    const Index set = members_[round].set;
    return set == none ? round : sets_[set].gate;
  }

  // Everything that has the gate of `round` gets the gate of `target`.
  void redirect(Index round, Index target) {
    if (round == target) return;
    Index large = set_of(target), small = members_[round].set;
    if (small == large) return;
    if (small == none) {
      members_.edit(round) = {large, round, round};
      ++sets_.edit(large).size;
      return splice(round, target);
    }
    const Set united{sets_[large].gate, sets_[small].size + sets_[large].size};
    if (sets_[small].size > sets_[large].size) {
      std::swap(small, large);
      std::swap(round, target);
    }
    journal_.work += sets_[small].size;
    for (Index x = round; members_[x].set == small; x = members_[x].next)
      members_.edit(x).set = large;
    splice(round, target);
    sets_.edit(large) = united;
    sets_.give_back(small);
  }

  // The node becomes its own gate, and that of no other.
  void separate(Index round) {
    const Member leaving = members_[round];
    if (leaving.set == none) return;
    members_.edit(leaving.next).previous = leaving.previous;
    members_.edit(leaving.previous).next = leaving.next;
    members_.edit(round).set = none;
    if (--sets_.edit(leaving.set).size == 0) sets_.give_back(leaving.set);
  }

 private:
  // The members of a set form a ring. A node in no set is its own gate.
  struct Member {
    Index set = none, next = none, previous = none;
  };
  struct Set {
    Index gate, size;
  };

  Index set_of(Index round) {
    if (members_[round].set == none) members_.edit(round) = {sets_.take({round, 1}), round, round};
    return members_[round].set;
  }

  // Makes one ring of two.
  void splice(Index x, Index y) {
    std::swap(members_.edit(x).next, members_.edit(y).next);
    members_.edit(members_[x].next).previous = x;
    members_.edit(members_[y].next).previous = y;
  }

  Journal& journal_;
  Column<Member> members_;
  Pool<Set> sets_;
};

}  // namespace decrema
