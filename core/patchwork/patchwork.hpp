// The bicapacitated graph of a level's cells: the union of the patches of their children.
//
// Round nodes and solids are nodes here. A square of capacity 1, bridge or pseudoblock, is a link
// between two round nodes, and a link between a round node and a solid is a spoke. Each node lists
// first its arcs in the block that is its parent in the block forest, so that a search in a block
// does not pay for what hangs from it.
#pragma once

#include <span>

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
    Index position[2] = {};
    Index ticket = none;
    Index tickets : 31 = 0;
    Index flagged : 1 = 0;  // stands for a chain that contains a bridge
  };

  // Told of each link after it appears and before it goes, a change of ends being one of each, and
  // of each node whose number may be used again.
  struct Observer {
    virtual void added(Index link) = 0;
    virtual void removing(Index link) = 0;
    virtual void released(Index node) = 0;

   protected:
    ~Observer() = default;
  };

  explicit Patchwork(Journal& journal)
      : nodes_(journal), arcs_(journal), links_(journal), spare_(journal) {
    spare_.push({});
  }

  Index num_nodes() const { return nodes_.size(); }
  Index num_links() const { return links_.size(); }
  const Node& node(Index x) const { return nodes_[x]; }
  const Link& link(Index id) const { return links_[id]; }
  const Arc* first_arc(const Node& from) const {
    return from.spilled ? arcs_.data() + from.spill.begin : from.arcs;
  }
  std::span<const Arc> arcs(Index x) const { return {first_arc(node(x)), node(x).degree}; }
  bool is_solid(Index x) const { return node(x).kind == Kind::solid; }
  bool is_round(Index x) const { return node(x).kind <= Kind::loose; }
  int side_of(Index id, Index x) const { return link(id).end[1] == x; }

  Index block_of_link(Index id) const {
    const Link& held = link(id);
    const Node& first = node(held.end[0]);
    return held.position[0] < first.inner ? first.block : node(held.end[1]).block;
  }

  Index& mark(Index x) { return nodes_.unlogged(x).mark; }
  Node& edit_node(Index x) { return nodes_.edit(x); }
  Link& edit_link(Index id) { return links_.edit(id); }
  void observe(Observer* observer) { observer_ = observer; }

  Index add_node(Kind kind, Index content, Index block = none);
  void release(Index x);  // it has no arcs

  // Building: links are drafted without arcs, then laid out, and sorted once blocks are known.
  void reserve(Index nodes, Index links);
  Index draft_link(Link link) { return links_.push(link); }
  void lay_out();
  void sort_arcs(std::span<const Index> parent);

  void add_spoke(Index round, Index solid, Index below);
  void move_spoke(Index round, Index from, Index to);
  void erase(Index id);

  // Joins `kept` and `gone`, the two links of `middle`, into `kept`.
  void splice(Index kept, Index middle, Index gone);

  // Gives `piece` the nodes `members` of a block, which the round node `cut` separates from the
  // others. `top` is the block's parent; it keeps its own block.
  void split_block(Index piece, std::span<const Index> members, Index cut, Index top);

  void check() const;

 private:
  // Numbers to use again, latest first since that is still in the cache. They are chained through
  // the `ticket` fields.
  struct Spare {
    Index node = none, link = none;
  };

  void release_link(Index id);
  Arc& edit_arc(Index x, Index position) {
    const Node& at = node(x);
    return at.spilled ? arcs_.edit(at.spill.begin + position) : nodes_.edit(x).arcs[position];
  }
  void spill(Node& at, Index capacity);
  void put(Index x, Index position, Arc arc);
  void swap_arcs(Index x, Index first, Index second);
  void attach(Index id, int side, bool inner);
  void detach(Index id, int side);

  Store<Node> nodes_;
  Store<Arc> arcs_;
  Store<Link> links_;
  Store<Spare> spare_;
  Observer* observer_ = nullptr;
};

}  // namespace decrema
