// All cells of one level of the division. They share arrays but no nodes: a vertex on a boundary
// has a round node in each of its cells. The top level is the root cell.
//
// A level holds its cells' graphs and block forests. Their patches are the graph of the level
// above, so the patch operations here are those that the level below calls. A node of a block
// forest is live if it lies between boundary nodes, and then it has an image in that patch.
//
// A link is exposed if it lies on no cycle of the whole graph. Only then are the cut nodes and
// bridges of its chain those of the whole graph, and the census counts them at that moment.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "cell/block_forest.hpp"
#include "cell/census.hpp"
#include "cell/gates.hpp"
#include "oracle/oracle.hpp"
#include "oracle/st_numbering.hpp"
#include "patchwork/patchwork.hpp"

namespace decrema {

// How a child refers to a part of its patch: a pinned round node by its number, and anything else
// by a ticket. Tickets follow their part through demotions and merges, so children are not told.
using Image = Index;

// What a level needs from the cells below it.
class Children {
 public:
  // Counts what lies strictly between two round nodes, the ends of a newly exposed link.
  virtual void expose_chain(Index from, Index to) = 0;

 protected:
  ~Children() = default;
};

// A live node of a child's block forest, for drawing the first patch.
struct LiveNode {
  enum Kind : std::uint8_t { boundary, round, solid, link, flagged_link };
  Kind kind;
  Index parent;  // an earlier live_node; none at a root, which is on the boundary
  Index vertex = none, below = none;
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
  Level(Journal& journal, Census& census, Children* children);

  // Building (level_build.cpp): the cells are drafted in turn, and then all are built.
  void reserve(Index nodes, Index links);
  void begin_cell() { cell_begin_.push_back(graph_.num_nodes()); }
  Index pin(Index vertex, VertexPlaces& vertices);
  Index draft_edge(Index from, Index to, Index edge);
  void draft_patch(std::span<LiveNode> live_nodes, VertexPlaces& vertices);
  void draft_weight(Index round, Index weight) { forest_.draft_weight(round, weight); }
  // This is level `height` of the division. `cell_above` gives each cell's parent in `above`.
  void build(VertexPlaces& vertices, int height, Level* above, std::span<const Index> cell_above);
  void set_oracle(std::unique_ptr<Oracle> oracle, StNumbering::Policy policy) {
    oracle_ = std::move(oracle);
    numbering_.follow(policy);
  }
  void after_undo() noexcept {
    oracle_->after_undo();
    numbering_.after_undo();
  }

  // Patch operations (level_patch.cpp).

  // Returns, for each end, whether it has left the patch too.
  std::array<bool, 2> remove(Index link);

  // A live block has split at a round node into a piece and a rest. `ports` are the images of the
  // piece's live neighbours other than that node, of which there is at least one. A side without an
  // image is no longer live.
  struct CutNode {
    Image image;  // none unless it was live
    Index vertex, below;
  };
  struct Split {
    Image piece, rest, cut;
    bool separates;  // whether the node separates the two in the whole graph
  };
  Split split(Image block, std::span<const Image> ports, CutNode cut);

  // A live block now has capacity 1. Returns whether it is exposed.
  bool demote(Image block, bool flagged);

  void move_weight(Index from, Index to, Index weight) { forest_.move_weight(from, to, weight); }
  // Part of the weight held at a round node has become a component of its own.
  void break_off(Index round, Index weight);

  bool is_exposed(Index link) const;
  void expose_chain(Index from, Index to) override;

  // Reading, all O(1).

  const Patchwork& graph() const { return graph_; }
  Patchwork& graph() { return graph_; }
  const BlockForest& forest() const { return forest_; }
  const Oracle& oracle() const { return *oracle_; }
  Index first_size() const { return first_size_; }  // nodes of the graph when it was built
  Index num_cells() const { return static_cast<Index>(cell_begin_.size()); }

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
  void prefetch_forest(Index x) const {
    forest_.prefetch_node(x);
    if (above_) gates_.prefetch_node(x);
  }
  // The three steps of `position`.
  void prefetch_image(Image image) const {
    prefetch(tickets_.data() + (image & ticket_bit ? image ^ ticket_bit : 0));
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
    if (image(gate) != none) return image(gate);
    const Index above = forest_.tree().parent(gate);
    if (above != none && image(above) != none) return image(above);
    return image(forest_.next(gate, forest_.component(forest_.component_of(gate)).anchor));
  }

  // Whether the node is, by now, in the graph or the block forest.
  bool is_present(Index x) const;
  void check() const;

  std::uint64_t patch_changes = 0;  // made to this level's graph so far, renames aside

 private:
  using Kind = Patchwork::Kind;
  static constexpr Index ticket_bit = Index{1} << 31, link_bit = Index{1} << 31;

  // The tickets of a link form a list.
  struct Ticket {
    Index holder, next;
  };

  // level_build.cpp
  Index draft_node(Kind kind, Index content);
  BlockForest::Shape find_blocks(const std::vector<bool>& on_boundary);
  void find_live_nodes(const BlockForest::Shape& shape, const std::vector<bool>& on_boundary,
                       VertexPlaces& vertices, std::span<const Index> cell_above);
  void take_census(const BlockForest::Shape& shape);

  // level_patch.cpp
  Image issue_ticket(Index node);
  void hand_ticket(Index ticket, Index link);
  bool settle_end(Index round);
  bool is_thin(Patchwork::Arc arc) const;
  Index as_link(Patchwork::Arc arc);
  Index demote_solid(Index solid);
  void flag(Index link);
  void merge_if_possible(Index round);
  void merge_around(Index solid);
  void list_smaller_side(Index solid, std::span<const Image> ports, Index cut, bool complement);
  Split rename(Image block, Index round, Patchwork::Arc partner, CutNode cut);
  Split split_solid(Image image, Index solid, CutNode cut);

  // level_blocks.cpp
  Index add_node(Kind kind, Index content, Index block);
  void release(Index x);
  void remove_leaf(Index round);
  Index sole_link(Index block) const;
  void cut_block(Index block, Index link);
  StNumbering::Block with_top(Index block) const { return {block, forest_.tree().parent(block)}; }
  template <class Ask>
  std::uint64_t steps_of(Ask ask) {
    const std::uint64_t before = journal_.work;
    ask();
    return journal_.work - before;
  }
  void offer_to_numbering(Index block, std::uint64_t oracle_steps);
  void break_up(Index block, Index link);
  struct NewBlock {
    Index block;
    bool separates;
  };
  NewBlock split_block(Index block, std::span<const Index> members, Index cut);
  bool lose_capacity(Index block, Index link);
  void merge_blocks(Index round, Index link);
  void hang(Index block, Index gate);
  void expose(Index x);
  void expose_link(Index link);

  Journal& journal_;
  Census& census_;
  Children* children_;
  Level* above_ = nullptr;
  Patchwork graph_;
  BlockForest forest_;
  Gates gates_;
  Store<Ticket> tickets_;
  StNumbering numbering_;
  std::unique_ptr<Oracle> oracle_;
  std::vector<Index> cell_begin_;
  Index first_size_ = 0;

  Pieces pieces_;
  std::vector<Index> side_, moved_;
  std::vector<Image> ports_;
};

}  // namespace decrema
