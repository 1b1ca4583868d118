// All cells of one level of the division. They share arrays but no nodes: a vertex on a boundary
// has a round node in each of its cells. The top level is the root cell.
//
// A level holds its cells' graphs and block forests. Their patches are the graph of the level
// above, so the patch operations here are those that the level below calls. A node of a block
// forest is live if it lies between boundary nodes, and then it has an image in that patch.
//
// A link is exposed if it lies on no cycle of the whole graph. Only then are the cut nodes and
// bridges of its chain those of the whole graph. Each link carries their numbers, which include
// those of the links in its chain, and the census has those of the links that are not live.
//
// A change passes up a constant number of operations for each part of a patch that it changes. On
// one level, the removals take O(n log n) together besides the oracle's steps, for as long as
// nothing is restored. Any one operation takes at most O(log n) for each node and link of its cell.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "cell/block_forest.hpp"
#include "cell/gates.hpp"
#include "census/census.hpp"
#include "oracle/oracle.hpp"
#include "oracle/st_numbering.hpp"
#include "patchwork/patchwork.hpp"

namespace decrema {

// How a child refers to a part of its patch: a pinned round node by its number, and anything else
// by a ticket. Tickets follow their part through demotions and merges, so children are not told.
using Image = Index;

// What a level needs from the cells below it. Both are about the chain that lies strictly between
// two of their round nodes, and take time proportional to it.
class Children {
 public:
  // Gives all of it that image, and returns its cuts.
  virtual Cuts claim_chain(Index from, Index to, Image image) = 0;
  // Tells the change log of its bridges and points.
  virtual void log_chain(Index from, Index to) = 0;

 protected:
  ~Children() = default;
};

// A live node of a child's block forest, for drawing the first patch.
struct LiveNode {
  enum Kind : std::uint8_t { boundary, round, block };
  Kind kind;
  Index parent;  // an earlier live_node; none at a root, which is on the boundary
  Index vertex = none, below = none;
  Cuts cuts = {};  // of a block of capacity 1
  Image image = none;
  Index live_children = 0, last_child = none;
};

// For each vertex, what the levels need while they are built.
struct VertexPlaces {
  std::vector<std::uint8_t> height;  // on how many levels of the division it is on a boundary
  std::vector<Index> round;          // its latest pinned round node on the level being drafted
};

class Level final : public Children {
 public:
  // `children` is null on a level whose links are the graph's edges.
  Level(Journal& journal, Census& census, Children* children, int index);

  // Building (level_build.cpp): the cells are drafted in turn, and then all are built.
  void reserve(Index nodes, Index links);
  void begin_cell() { cells_.push_back({graph_.num_nodes(), graph_.num_links()}); }
  Index draft_pinned(Index vertex, VertexPlaces& vertices);
  Index draft_edge(Index from, Index to, Index edge);
  void draft_patch(std::span<LiveNode> live_nodes, VertexPlaces& vertices);
  void draft_size(Index round, Index size) { forest_.draft_size(round, size); }
  // For a vertex inside a chain, once all its blocks are counted.
  void draft_inner_vertex(Index vertex, Image link);
  // This is level `height` of the division. `cell_above` gives each cell's parent in `above`.
  void build(VertexPlaces& vertices, int height, Level* above, std::span<const Index> cell_above);
  void set_oracle(std::unique_ptr<Oracle> oracle, StNumbering::Policy policy) {
    oracle_ = std::move(oracle);
    numbering_.follow(policy);
  }

  // Patch operations that follow a removal (level_patch.cpp). Each sees to the census of the nodes
  // that it names.

  // Returns, for each end, whether it has left the patch too.
  std::array<bool, 2> remove(Index link);

  // A round node of a child.
  struct Port {
    Image image;  // none unless it is live
    Index vertex, below;
  };

  // A live block has split at `cut` into a piece and a rest. `ports` are the images of the piece's
  // live neighbours other than that node, of which there is at least one. A side without an image
  // is no longer live.
  struct Split {
    Image piece, rest, cut;
  };
  Split split(Image block, std::span<const Image> ports, Port cut);

  // Their inverses, which follow a restoration (level_unpatch.cpp). Between them the patch need not
  // be compressed.

  // Makes a node inside a chain a round node of the patch, and returns its image.
  Image divide(Port inner);
  // Makes a link that stands for one solid block a solid, and returns its image.
  Image promote(Image link);
  // Gives a solid a new neighbour, and returns the image of that.
  Image add_port(Image solid, Port round);
  // Makes one solid of two that meet at `round`.
  struct Fusion {
    Image solid;
    bool round_stays;
  };
  Fusion fuse(Image first, Image second, Image round);
  // A chain between two round nodes of the patch has become live. The census has counted its cuts.
  void insert(Port from, Port to);
  // As that, where there are no children. Returns the link.
  Index insert_edge(Index from, Index to, Index edge);

  // Moving the boundary, for edges that are added (level_boundary.cpp). Each returns a pinned node.

  // For a loose node that has come onto its child's boundary.
  Index pin(Image round);
  // The census has the mass as a component.
  Index add_isolated(Index vertex, const Mass& mass);
  // The node of the root cell for the vertex of that one, which is on every boundary from now on.
  Index raise_to_root(Index round);
  // A new boundary node, in a cell of its own on each level, for a node of the root cell.
  Index lower_from_root(Index root_node, Index vertex);

  // O(1), or O(the cell) if the trial has numbered a block.
  void after_trial() noexcept {
    if (const Index member = numbering_.member_of_ended_trial(); member != none) renumber(member);
  }

  // The census (level_census.cpp). Each takes O(1) on each level.

  // The vertex, which is a node of this level or of a child, is in one more or one fewer block.
  void count_block(Index vertex, Index change) {
    if (census_.count_block(vertex, change)) [[unlikely]]
      flip_point(vertex, change);
  }
  // The link's chain has gained or lost cuts. Returns whether the link is exposed, and then the
  // caller tells the census.
  bool recount(Index link, Cuts change);
  // For `claim_chain`: returns the points that the vertex adds.
  Index claim_vertex(Index vertex, Image link) {
    return census_.join_chain(vertex, {link, index_});
  }
  // The vertex no longer separates two blocks of its chain.
  void leave_chain(Index vertex);
  bool is_exposed(Index link) const;

  void move_mass(Index from, Index to, const Mass& mass) {
    forest_.add_mass_at(from, -mass);
    forest_.add_mass_at(to, mass);
  }
  // Changes the mass held at a round node. Returns that of its component of the graph, afterwards.
  Mass add_mass(Index round, const Mass& change);
  // Part of that mass has become a component of its own; such a component has come to hang there.
  void break_off(Index round, const Mass& part) {
    census_.split_component(add_mass(round, -part), part);
  }
  void join_on(Index round, const Mass& part) {
    census_.join_components(add_mass(round, part) + -part, part);
  }
  void begin_weights() { forest_.begin_weights(); }

  Cuts claim_chain(Index from, Index to, Image image) override;
  void log_chain(Index from, Index to) override;

  // Reading, all O(1).

  const Patchwork& graph() const { return graph_; }
  Patchwork& graph() { return graph_; }
  const BlockForest& forest() const { return forest_; }
  const Oracle& oracle() const { return *oracle_; }
  Index first_size() const { return first_size_; }  // nodes of the graph when it was built
  Index num_cells() const { return static_cast<Index>(cells_.size()); }

  Index vertex(Index round) const { return graph_.node(round).content; }
  Index link_of(Index block) const { return graph_.node(block).content; }  // none if it is solid
  Image image(Index x) const { return graph_.node(x).image; }

  // The node that an image stands for, if it is no link.
  Index holder(Image image) const {
    return image & ticket_bit ? tickets_[image ^ ticket_bit].holder : image;
  }

  // The link that an image stands for, or none.
  Index link_at(Image image) const {
    const Index held = holder(image);
    return held & link_bit ? held ^ link_bit : none;
  }

  // The round node that an image stands for, or else the block of its square.
  struct Position {
    Index node;
    bool is_block;
  };
  Position position(Image image) const {
    if (!(image & ticket_bit)) return {image, false};
    const Index held = holder(image);
    if (held & link_bit) return {graph_.block_of_link(held ^ link_bit), true};
    const Patchwork::Node& node = graph_.node(held);
    return node.kind == Kind::solid ? Position{node.block, true} : Position{held, false};
  }
  void prefetch_ticket(Index ticket) const { prefetch(tickets_.data() + ticket); }
  // The two steps to fetch what a change at a round node reads.
  void prefetch_row(Index x) const {
    prefetch(&graph_.node(x));
    forest_.prefetch_node(x);
  }
  void prefetch_around(Index round) const {
    const Patchwork::Node& node = graph_.node(round);
    for (const Index block : {node.block, forest_.tree().first_child(round)})
      prefetch_row(block == none ? round : block);
    graph_.prefetch_arcs(round);
    forest_.prefetch_parts(round);
    census_.prefetch_vertex(node.content);
    prefetch_ticket(node.kind == Kind::loose ? node.ticket : 0);
  }
  // The three steps of `position`.
  void prefetch_image(Image image) const {
    prefetch(image & ticket_bit ? static_cast<const void*>(&tickets_[image ^ ticket_bit])
                                : &graph_.node(image));
  }
  void prefetch_holder(Image image) const {
    const Index held = holder(image);
    prefetch(held & link_bit ? static_cast<const void*>(&graph_.link(held ^ link_bit))
                             : &graph_.node(held));
  }
  void prefetch_link_ends(Image image) const {
    if (const Index link = link_at(image); link != none)
      for (const Index end : graph_.link(link).end) prefetch(&graph_.node(end));
  }

  // In a tree with a boundary: the gate of a node that is not live, and the gate's representative.
  Index gate(Position at) const {
    if (!at.is_block) return gates_.of(at.node);
    return gates_.of(forest_.tree().first_child(at.node));
  }
  Image representative(Index gate) const {
    return image(image(gate) != none ? gate : live_block_at(gate));
  }

  // Whether the node is, by now, in the graph or the block forest.
  bool is_present(Index x) const;
  void check() const;

  std::uint64_t patch_changes = 0;  // made to this level's graph so far, renames aside

 private:
  using Kind = Patchwork::Kind;
  using CellStart = Patchwork::CellStart;
  static constexpr Index ticket_bit = Index{1} << 31, link_bit = Index{1} << 31;

  // The tickets of a link form a list.
  struct Ticket {
    Index holder, next;
  };

  // level_build.cpp
  struct Draft;
  void find_blocks(Draft& draft, Index begin, Index end);
  void find_live_nodes(Draft& draft, VertexPlaces& vertices);
  void take_census(const Draft& draft);

  // For a gate that is not live.
  Index live_block_at(Index gate) const {
    const Index above = forest_.tree().parent(gate);
    if (above != none && image(above) != none) return above;
    return forest_.next(gate, forest_.component(forest_.component_of(gate)).anchor);
  }
  Port port(Index round) const { return {image(round), vertex(round), round}; }
  bool is_in_chain(Index round) const { return above_->link_at(image(round)) != none; }

  // level.cpp
  Index add_node(Kind kind, Index content, Index block = none);
  Index add_leaf(Index vertex, Index block);
  void release(Index x);
  void remove_leaf(Index round);
  Image issue_ticket(Index node);
  void revoke_ticket(Index node) { tickets_.give_back(graph_.node(node).ticket); }
  Image issue_link_ticket(Index link);
  void hand_ticket(Index ticket, Index link);
  void revoke_link_tickets(Index link);
  Index sole_link(Index block) const;

  // level_census.cpp
  void flip_point(Index vertex, Index change);
  bool recount_chain_of(Index vertex, Index points);
  void enter_chain(Index vertex, Census::Chain chain);
  void count_link(Index link, Index change);
  void log_link(Index link);
  void count_link_as_block(Index block, Index link, Index change);

  // level_patch.cpp
  bool settle_end(Index round);
  void settle_solid(Index solid);
  void merge_if_possible(Index round);
  void list_smaller_side(Index solid, std::span<const Image> ports, Index cut, bool complement);
  Split rename(Image block, Index round, Index link, Port cut);
  Image make_port(Index solid, Port cut);
  Split split_off_link(Image image, Index solid, Port cut);
  Split split_solid(Image image, Index solid, Port cut);

  // level_split.cpp
  void cut_block(Index block, Index link);
  StNumbering::Block with_top(Index block) const { return {block, forest_.tree().parent(block)}; }
  void offer_to_numbering(Index block, std::uint64_t oracle_steps);
  void renumber(Index member) noexcept;
  void break_up(Index block, Index link);
  Index split_block(Index block, std::span<const Index> members, Index cut);
  void lose_capacity(Index block, Index link);
  void merge_blocks(Index round, Index link);
  void hang(Index block, Index gate);

  // level_unpatch.cpp
  void claim(Index link);
  void divide_block(Index block, Index link, Index round, Index below);

  // level_join.cpp
  void connect(Index link);
  void join_trees(Index link);
  void link_trees(Index link, Index upper, Index lower);
  void list_path(Index from, Index to);
  Index fuse_path();
  Index fuse_blocks(Index first, Index round, Index second);
  void gain_capacity(Index block);
  void bring_into_patch(Index gate);
  Image solid_image(Index block);
  void open_gates_on_path();
  void hang_all(Index round, Index from_block, Index gate);

  Journal& journal_;
  Census& census_;
  Children* children_;
  int index_;  // from 0 for the lowest
  Level* above_ = nullptr;
  Patchwork graph_;
  BlockForest forest_;
  Gates gates_;
  Pool<Ticket> tickets_;
  StNumbering numbering_;
  std::unique_ptr<Oracle> oracle_;
  std::vector<CellStart> cells_;
  Index first_size_ = 0;

  Pieces pieces_;
  std::vector<Index> side_, moved_;
  std::vector<Image> ports_;
  std::vector<Index> path_;  // blocks, with the round nodes between them
  std::vector<std::array<Index, 2>> pending_;
};

}  // namespace decrema
