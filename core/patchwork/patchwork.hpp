// The bicapacitated graph of a level's cells: the union of the patches of their children.
//
// Round nodes and solids are nodes here. A square with two neighbours, whatever chain of blocks it
// stands for, is a link between two round nodes, and a link between a round node and a solid is a
// spoke. Each node lists first its arcs in the block that is its parent in the block forest, so
// that a search in a block does not pay for what hangs from it. A call takes amortised O(1) unless
// it states a cost.
#pragma once

#include <span>

#include "census/cuts.hpp"
#include "support/store.hpp"

namespace decrema {

class Patchwork {
 public:
  enum class Kind : std::uint8_t {
    pinned,  // a round node on a child's boundary: it stays for good
    loose,   // any other round node: it comes and goes with its child's patch
    solid,
    block,  // not in this graph: the block forest draws its numbers from the same range
  };

  struct Arc {
    Index to;
    Index link : 31;
    Index side : 1;  // the end of the link that this arc leaves from
  };

  // One cache line, with the arcs of most nodes in it: a search is a chain of cache misses.
  struct alignas(64) Node {
    static constexpr Index room = 4;

    Index inner = 0, degree = 0;  // the first `inner` arcs are in `block`
    Index block = none;
    Index mark = 0;  // for searches; 0 between them
    Kind kind;
    bool spilled = false;  // its arcs are in the shared array

    // The level's own fields.
    Index content;  // a round node's vertex; the link that is all of a block, if it has capacity 1
    Index image = none, ticket = none;

    union {
      Arc arcs[room] = {};
      struct {
        Index begin, capacity;
      } spill;
      Index numbered;  // a block's size when it got its numbering; 0 if it has none
    };
  };

  // A spoke has its round node at end 0.
  struct Link {
    Index end[2];
    Index below[2];  // each round end as the child knows it; the edge, where there is no child
    Index position[2] = {};  // the first is none once the link is gone
    Index ticket = none, tickets = 0;
    Cuts cuts = {};

    bool flagged() const { return cuts.bridges > 0; }
  };

  explicit Patchwork(Journal& journal)
      : journal_(journal), nodes_(journal), arcs_(journal), links_(journal), spare_runs_(journal) {
    spare_runs_.append(32, none);
  }

  // Each node is followed by a free cache line, for what else its level keeps about it.
  RawStore& rows() { return nodes_; }

  Index num_nodes() const { return nodes_.size(); }
  Index num_links() const { return links_.size(); }
  const Node& node(Index x) const { return nodes_[x]; }
  const Link& link(Index id) const { return links_[id]; }
  const Arc* first_arc(const Node& from) const {
    return from.spilled ? arcs_.data() + from.spill.begin : from.arcs;
  }
  std::span<const Arc> arcs(Index x) const { return {first_arc(node(x)), node(x).degree}; }
  bool has_link(Index id) const { return id < num_links() && link(id).position[0] != none; }
  bool is_solid(Index x) const { return node(x).kind == Kind::solid; }
  bool is_round(Index x) const { return node(x).kind <= Kind::loose; }
  int side_of(Index id, Index x) const { return link(id).end[1] == x; }

  Index block_of_link(Index id) const {
    const Link& held = link(id);
    const Node& first = node(held.end[0]);
    return held.position[0] < first.inner ? first.block : node(held.end[1]).block;
  }

  void prefetch_arc(Arc arc) const {
    prefetch(&node(arc.to));
    prefetch(&link(arc.link));
  }
  // What the node's arcs lead to if they are in its own line, and else the first of them.
  void prefetch_arcs(Index x) const;
  // The two steps to fetch what `erase` writes: the last arcs of its ends take the link's places.
  void prefetch_own_arcs(Index id) const;
  void prefetch_last_links(Index x) const;

  Index& mark(Index x) { return nodes_.unlogged(x).mark; }
  Node& edit_node(Index x) { return nodes_.edit(x); }
  Link& edit_link(Index id) { return links_.edit(id); }
  // The observer is told of each link that comes, goes or changes an end, also by an undo.
  void observe(Observer* observer) { links_.observe(observer); }

  Index add_node(Kind kind, Index content, Index block = none);
  // For a node without arcs.
  void make_block(Index x);
  void release(Index x) {
    make_block(x);
    nodes_.give_back(x);
  }

  // Building: links are drafted without arcs, then laid out for each cell, and sorted once blocks
  // are known.
  void reserve(Index nodes, Index links);
  Index draft_link(Link link) { return links_.push(link); }
  struct CellStart {
    Index node, link;
  };
  void lay_out(CellStart begin, CellStart end);

  // A new link has no arcs until it is attached, which needs the `block` of its ends.
  Index new_link(const Link& link) { return links_.take(link); }
  void attach(Index id, Index block);
  void add_spoke(Index round, Index solid, Index below) {
    attach(new_link({.end = {round, solid}, .below = {below, none}}), node(solid).block);
  }
  void move_end(Index id, Index to, Index block);       // end 1, within the link's block
  Index spoke_between(Index round, Index solid) const;  // O(the smaller degree)
  void erase(Index id);

  // Joins `kept` and `gone`, the two links of `middle`, into `kept`.
  void splice(Index kept, Index middle, Index gone);

  // The inverse: the link ends at the new node `middle`, as does the link that is returned, which
  // takes over its end 1. The flags say which of the two are inner arcs of `middle`.
  Index subdivide(Index id, Index middle, Index below, bool first_is_inner, bool second_is_inner);

  // Gives `piece` the nodes `members` of a block, which the round node `cut` separates from the
  // others. `top` is the block's parent; it keeps its own block. O(the members' arcs).
  void split_block(Index piece, std::span<const Index> members, Index cut, Index top);

  // The inverse: `kept` takes the children `members` of `gone`, and its solids. The two blocks meet
  // at `joint`. O(the members' arcs, and those of `joint` if it is one of them).
  void fuse_blocks(Index kept, Index gone, std::span<const Index> members, Index joint);

  // After the node has got a block, or another one, whose parent is `top`. O(its arcs).
  void sort_arcs(Index round, Index top);

  void check() const;

 private:
  void release_link(Index id);
  Arc& edit_arc(Index x, Index position) {
    const Node& at = node(x);
    return at.spilled ? arcs_.edit(at.spill.begin + position) : nodes_.edit(x).arcs[position];
  }
  void grow_arcs(Node& at);
  void release_run(const Node& at);
  void put(Index x, Index position, Arc arc);
  void swap_arcs(Index x, Index first, Index second);
  void attach_end(Index id, int side, bool inner);
  void detach(Index id, int side);

  Journal& journal_;
  Pool<Node, 2 * sizeof(Node)> nodes_;
  Store<Arc> arcs_;
  Pool<Link> links_;
  Store<Index> spare_runs_;  // of arcs, by log2 of their length; each is chained through `to`
};

}  // namespace decrema
