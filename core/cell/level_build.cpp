// Building a level: its graph from the patches below, then its block forest and its own patches.

#include <algorithm>

#include "cell/level.hpp"

namespace decrema {

void Level::reserve(Index nodes, Index links) {
  graph_.reserve(nodes, links);
  if (children_) tickets_.reserve(links / 2);
}

Index Level::draft_node(Kind kind, Index content) {
  const Index x = graph_.add_node(kind, content);
  forest_.draft_node();
  return x;
}

// The vertex's round node in the cell being drafted.
Index Level::draft_pinned(Index vertex_id, VertexPlaces& vertices) {
  Index& round = vertices.round[vertex_id];
  // The entry may be from an earlier cell, or even an earlier level.
  const bool known = round >= cell_begin_.back() && round < graph_.num_nodes() &&
                     graph_.node(round).kind == Kind::pinned && vertex(round) == vertex_id;
  if (!known) round = draft_node(Kind::pinned, vertex_id);
  return round;
}

Index Level::draft_edge(Index from, Index to, Index edge) {
  return graph_.draft_link({.end = {from, to}, .below = {edge, edge}, .cuts = {.bridges = 1}});
}

// Roots are on the boundary, so each chain runs from a node straight down to a descendant.
void Level::draft_patch(std::span<LiveNode> live, VertexPlaces& vertices) {
  for (Index i = 0; i < live.size(); ++i) {
    if (live[i].parent == none) continue;
    ++live[live[i].parent].live_children;
    live[live[i].parent].last_child = i;
  }
  const auto is_absorbed = [&](const LiveNode& x) {
    return x.kind == LiveNode::round && x.live_children == 1 && live[x.parent].live_children == 1 &&
           live[x.last_child].live_children == 1;
  };
  const auto join = [&](const LiveNode& round, const LiveNode& block) {
    const Index link = link_at(block.image), node = holder(round.image);
    if (link == none) {
      graph_.draft_link({.end = {node, holder(block.image)}, .below = {round.below, none}});
      return;
    }
    Patchwork::Link& held = graph_.edit_link(link);
    const int side = held.end[0] != none;
    held.end[side] = node;
    held.below[side] = round.below;
  };

  for (LiveNode& x : live) {
    if (x.kind != LiveNode::block) {
      if (is_absorbed(x)) {
        x.image = live[x.parent].image;
        continue;
      }
      x.image = x.kind == LiveNode::boundary ? draft_pinned(x.vertex, vertices)
                                             : issue_ticket(draft_node(Kind::loose, x.vertex));
      if (x.parent != none) join(x, live[x.parent]);
      continue;
    }
    const LiveNode& top = live[x.parent];
    if (is_absorbed(top)) {
      x.image = top.image;
    } else {
      x.image = x.live_children > 1
                    ? issue_ticket(draft_node(Kind::solid, none))
                    : issue_link_ticket(graph_.draft_link({.end = {none, none}, .below = {}}));
      join(top, x);
    }
    if (x.live_children == 1) graph_.edit_link(link_at(x.image)).cuts += x.cuts;
  }
}

void Level::draft_inner_vertex(Index vertex_id, Image link) {
  graph_.edit_link(link_at(link)).cuts.points += census_.set_chain(vertex_id, {link, index_});
}

void Level::build(VertexPlaces& vertices, int height, Level* above,
                  std::span<const Index> cell_above) {
  above_ = above;
  const Index drafted = first_size_ = graph_.num_nodes();
  std::vector<bool> on_boundary(drafted);
  for (Index x = 0; x < drafted; ++x) {
    if (graph_.node(x).kind != Kind::pinned) continue;
    on_boundary[x] = vertices.height[vertex(x)] > height;
    if (!on_boundary[x]) forest_.draft_size(x, 1);
  }

  // Room for a whole teardown of most graphs. Pages that stay untouched cost nothing.
  const Index capacity = children_ ? drafted + drafted / 2 : 2 * drafted;
  reserve(capacity, graph_.num_links() + (children_ ? drafted / 4 : 0));
  graph_.lay_out();
  BlockForest::Shape shape = find_blocks(on_boundary);
  graph_.sort_arcs(shape.parent);
  shape.flagged.resize(shape.parent.size());
  forest_.build(shape, capacity);

  if (above_) {
    for (Index x = 0; x < graph_.num_nodes(); ++x) gates_.add_node();
    find_live_nodes(shape, on_boundary, vertices, cell_above);
  }
  take_census(shape);
}

// Hopcroft and Tarjan's search, except that a solid closes no block.
BlockForest::Shape Level::find_blocks(const std::vector<bool>& on_boundary) {
  const Index drafted = graph_.num_nodes();
  BlockForest::Shape shape;
  shape.parent.assign(drafted, none);
  shape.flagged.resize(drafted);
  struct Frame {
    Index node, next_arc, low;
  };
  std::vector<Frame> frames;
  std::vector<Index> open, number(drafted, none);
  Index count = 0;

  // Fills the order backwards: each block after its children, and before its parent.
  const auto close_block = [&](Index first, Index top) {
    const Index block = draft_node(Kind::block, none);
    const bool alone = open.back() == first;
    for (Index x = none; x != first; open.pop_back()) {
      x = open.back();
      graph_.edit_node(x).block = block;
      if (graph_.is_solid(x)) continue;
      shape.parent[x] = block;
      shape.order.push_back(x);
    }
    shape.parent.push_back(top);
    shape.order.push_back(block);
    Index link = none, links = 0;
    if (alone)
      for (const Patchwork::Arc& arc : graph_.arcs(first))
        if (arc.to == top) link = arc.link, ++links;
    if (links == 1) graph_.edit_node(block).content = link;
    shape.flagged.push_back(links == 1 && graph_.link(link).flagged());
  };

  const auto search_from = [&](Index root) {
    frames.push_back({root, 0, number[root] = count++});
    while (true) {
      Frame& frame = frames.back();
      const auto arcs = graph_.arcs(frame.node);
      while (frame.next_arc < arcs.size() && number[arcs[frame.next_arc].to] != none)
        frame.low = std::min(frame.low, number[arcs[frame.next_arc++].to]);
      if (frame.next_arc < arcs.size()) {
        const Index to = arcs[frame.next_arc++].to;
        open.push_back(to);
        frames.push_back({to, 0, number[to] = count++});
        continue;
      }
      const Frame done = frame;
      frames.pop_back();
      if (frames.empty()) return shape.order.push_back(root);
      Frame& before = frames.back();
      before.low = std::min(before.low, done.low);
      if (done.low >= number[before.node] && !graph_.is_solid(before.node))
        close_block(done.node, before.node);
    }
  };

  // Cell by cell, from the last, so that the reversed order has them from the first.
  for (Index cell = num_cells(), end = drafted; cell-- > 0; end = cell_begin_[cell])
    for (const bool boundary_only : {true, false})
      for (Index x = cell_begin_[cell]; x < end; ++x)
        if (number[x] == none && graph_.node(x).kind == Kind::pinned &&
            (on_boundary[x] || !boundary_only))
          search_from(x);
  std::reverse(shape.order.begin(), shape.order.end());

  shape.pinned.resize(shape.parent.size());
  for (Index x = 0; x < drafted; ++x) shape.pinned[x] = graph_.node(x).kind == Kind::pinned;
  return shape;
}

// Draws each cell's patch on the level above, and sets the images, gates and anchors.
void Level::find_live_nodes(const BlockForest::Shape& shape, const std::vector<bool>& on_boundary,
                            VertexPlaces& vertices, std::span<const Index> cell_above) {
  const auto is_boundary = [&](Index x) { return x < on_boundary.size() && on_boundary[x]; };
  std::vector<bool> live(shape.parent.size());
  for (auto x = shape.order.rbegin(); x != shape.order.rend(); ++x) {
    if (is_boundary(*x)) live[*x] = true;
    if (live[*x] && shape.parent[*x] != none) live[shape.parent[*x]] = true;
  }

  std::vector<LiveNode> tree;
  std::vector<Index> place_of(shape.parent.size());
  Index cell = 0;
  for (auto root = shape.order.begin(), end = root; root != shape.order.end(); root = end) {
    end =
        std::find_if(root + 1, shape.order.end(), [&](Index x) { return shape.parent[x] == none; });
    if (!live[*root]) continue;
    while (cell + 1 < num_cells() && cell_begin_[cell + 1] <= *root) ++cell;
    while (above_->num_cells() <= cell_above[cell]) above_->begin_cell();

    tree.clear();
    for (const Index x : std::span(root, end)) {
      const Index parent = shape.parent[x];
      if (!live[x]) {
        if (graph_.is_round(x) && !live[parent]) gates_.redirect(x, shape.parent[parent]);
        continue;
      }
      LiveNode node{LiveNode::block, parent == none ? none : place_of[parent], none, x};
      if (graph_.is_round(x)) {
        node.kind = is_boundary(x) ? LiveNode::boundary : LiveNode::round;
        node.vertex = vertex(x);
      } else if (link_of(x) != none) {
        node.cuts = graph_.link(link_of(x)).cuts;
      }
      place_of[x] = static_cast<Index>(tree.size());
      tree.push_back(node);
    }
    above_->draft_patch(tree, vertices);
    for (const LiveNode& node : tree) {
      graph_.edit_node(node.below).image = node.image;
      if (node.kind == LiveNode::boundary) forest_.add_boundary(node.below, node.image);
    }
    above_->draft_size(image(*root), forest_.component(forest_.component_of(*root)).size);
  }
}

// Counts what no higher level will see.
void Level::take_census(const BlockForest::Shape& shape) {
  for (Index label = 0; label < forest_.num_components(); ++label)
    if (forest_.component(label).anchor == none) census_.add_component(forest_.mass(label));
  for (const Index x : shape.order) {
    const Index parent = shape.parent[x];
    if (graph_.is_round(x)) {
      if (parent != none && (image(x) == none || is_in_chain(x))) count_block(vertex(x), 1);
    } else if (image(x) == none) {
      count_block(vertex(parent), 1);
      if (link_of(x) != none) count_link(link_of(x), 1);
    }
  }
  if (!above_) return;
  for (const Index x : shape.order)
    if (graph_.is_round(x) && image(x) != none && is_in_chain(x))
      above_->draft_inner_vertex(vertex(x), image(x));
}

}  // namespace decrema
