// For blocks in which searches are long: an st-numbering, mended locally as the block changes, that
// answers in the oracle's place.
//
// Two round nodes are neighbours if they share a link or a solid. In a numbered block the lowest
// and the highest round node, its poles, are neighbours, and each other has a lower and a higher
// neighbour. Then the block has no cut node: without any one node, each other still has a falling
// or a rising path to a pole.
//
// A numbering may be dropped at any time. Making and mending them is paid from a credit that the
// oracle's own steps earn, so they add no more than a constant factor to the oracle's steps. An
// undo gives no steps back, so it leaves the credit alone.
#pragma once

#include <utility>
#include <vector>

#include "oracle/oracle.hpp"
#include "patchwork/patchwork.hpp"

namespace decrema {

class StNumbering {
 public:
  // `top` is the block's parent, or none. It has a number in its own block too, so its number in
  // this one is kept in the block's slot.
  struct Block {
    Index id, top;
    Index slot_of(Index x) const { return x == top ? id : x; }
  };

  StNumbering(Journal& journal, Patchwork& graph)
      : journal_(journal), graph_(graph), labels_(journal) {}

  // A round node's number, up to `highest`, or else a state.
  using Label = std::uint64_t;
  static constexpr Label highest = (Label{1} << 62) - 1;

  // Only the oracle's steps beyond a threshold earn credit.
  struct Policy {
    std::uint64_t first_long_search;  // the threshold doubles whenever mends use up the credit
    std::uint64_t long_search;        // up to this
    std::uint64_t credit_for_a_link;  // what a level must have saved before a block is numbered
    std::uint64_t free_steps;         // what a mend may take without credit
    std::uint64_t room;               // a new numbering spreads its nodes up to this number
  };
  // A typical mend is as slow as a search of some hundred steps. Numbering takes 3 for each link.
  static constexpr Policy usual{512, 512, 8, 256, highest};
  // Among plain edges most removals need no mend at all, unless the graph is a mesh.
  static constexpr Policy among_edges{64, 512, 4, 256, highest};
  static constexpr Policy never{~std::uint64_t{0}, 0, 0, 0, 0};
  // For tests: small graphs get numbered too, and soon run out of steps and of room.
  static constexpr Policy eager_and_cramped{0, 0, 0, 64, 4096};
  void follow(Policy policy) {
    policy_ = policy;
    long_search_ = policy.first_long_search;
  }

  bool covers(Index block) const { return graph_.node(block).numbered > 0; }
  void drop(Index block) {
    if (covers(block)) graph_.edit_node(block).numbered = 0;
  }

  // As the oracle's calls, except that a piece may be the larger side. They return false, with the
  // block no longer numbered, where the oracle has to answer. `first` is the smaller solid.
  bool after_removal(Block block, Index u, Index v, Pieces& pieces);
  bool after_split(Block block, Index first, Index second, Index cut, bool cut_is_new,
                   Pieces& pieces);

  // The oracle has taken that many steps on the block, and the pieces are split off. Numbers the
  // block, of which `member` is a round node, if the credit allows.
  void after_oracle(Block block, Index member, std::uint64_t steps);

  // An undo takes back a numbering, and a run of short trials would never have one. So when a trial
  // ends, this gives the `member` of the latest numbering if that was made in it, and else none.
  // The caller may then have that node's block numbered, once, on the same credit.
  Index member_of_ended_trial() {
    return latest_.trial_depth > journal_.depth() ? std::exchange(latest_, {}).member : none;
  }
  void number_again(Block block, Index member) noexcept;

  // A block that grows keeps its numbering. The first call precedes the fusion of another block
  // into `kept`, whose children are `members`, and costs their arcs. The second follows the link or
  // the solid that joins u to v, and numbers all that has come in.
  void before_fusion(Index kept, std::span<const Index> members, Index joint);
  void after_joining(Block block, Index u, Index v);
  // The block has a new round node or solid, between old ones.
  void after_new_node(Block block, Index x);

  // A round node of a numbered block becomes its parent; one leaves the graph.
  void make_top(Index block, Index round) { labels_.edit(block) = labels_[round]; }
  void lose_round(Block block, Index round);

  void check(Block block, std::span<const Index> rounds) const;

 private:
  // The labels that are no numbers.
  static constexpr Label solid = highest + 1, split_off = highest + 2, to_be_numbered = highest + 3;
  // Above all numbers, so a part takes in every such neighbour before it looks for its exit.
  static constexpr Label newcomer = highest + 4;

  // Looking down is looking up with each number's bits inverted.
  enum Direction : Label { up = 0, down = highest };

  // A neighbour of the part that is to be numbered again, and the node of that part beside it.
  struct Neighbour {
    Label height;
    Index round, via;
    bool operator<(const Neighbour& other) const {
      return height != other.height ? height < other.height : round < other.round;
    }
  };

  // A node of the depth-first search. A solid has two, one below the other, and so closes no block.
  struct Visit {
    Index node, parent, low, next_arc;
    Index before = none, after = none;  // in the order being made
    bool follows_child = false;
  };

  Label label(Index x) const { return labels_[block_.slot_of(x)]; }
  void set_label(Index x, Label value) { labels_.edit(block_.slot_of(x)) = value; }
  static bool is_pole(Label value) { return value == 0 || value == highest; }
  static bool is_above(Label height, Label other) { return height > other && height <= highest; }

  // The block's parent has its arcs to this block among those to its other children.
  std::span<const Patchwork::Arc> arcs_to_try(Index x) const {
    const auto arcs = graph_.arcs(x);
    const Index inner = graph_.node(x).inner;
    return x == block_.top ? arcs.subspan(inner) : arcs.first(inner);
  }
  bool stays_in_block(Index from, Index to) const {
    return from != block_.top || graph_.node(to).block == block_.id;
  }

  // st_numbering.cpp
  std::uint64_t full_credit() const { return policy_.credit_for_a_link * graph_.num_links(); }
  void settle_credit(std::uint64_t earned, std::uint64_t spent);
  void cover_new_nodes();
  void enter(Block block);
  bool leave(bool is_mended);
  bool out_of_steps() const { return steps_ > most_steps_; }
  template <class Test>
  bool any_adjacent(Index x, Test test);
  bool leads_on(Index round, Direction direction);
  Index port_above(Index of_solid, Label height, Direction direction);
  bool mend(Index round, Direction direction, Pieces& pieces);
  void absorb(Index round, Direction direction);

  // st_order.cpp
  Index busiest_beside(Index round);
  void number_block(Index member);
  void start_search(Index sink);
  template <class Place>
  void search_from(Index start, Place place_of, Pieces& pieces);
  bool number_part(Neighbour exit, Label floor, Direction direction, Pieces& pieces);
  bool hand_out(Label floor, Label ceiling, Direction direction);

  Journal& journal_;
  Patchwork& graph_;
  Store<Label> labels_;
  Policy policy_ = never;
  std::uint64_t credit_ = 0, long_search_ = never.first_long_search;

  struct Latest {
    Index member;
    std::size_t trial_depth;
  } latest_ = {};

  Block block_{none, none};
  std::uint64_t steps_ = 0, most_steps_ = 0;
  std::vector<Neighbour> heap_;
  std::vector<Visit> visits_;
};

}  // namespace decrema
