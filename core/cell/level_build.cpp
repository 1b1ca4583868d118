// Building a level: its graph from the patches below, then its block forest and its own patches.

#include <algorithm>

#include "cell/level.hpp"

namespace decrema {

void Level::reserve(Index nodes, Index links) {
  graph_.reserve(nodes, links);
  if (children_) tickets_.reserve(links / 2);
}

// The vertex's round node in the cell being drafted.
Index Level::draft_pinned(Index vertex_id, VertexPlaces& vertices) {
  Index& round = vertices.round[vertex_id];
  if (round == none || round < cells_.back().node) round = add_node(Kind::pinned, vertex_id);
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
                                             : issue_ticket(add_node(Kind::loose, x.vertex));
      if (x.parent != none) join(x, live[x.parent]);
      continue;
    }
    const LiveNode& top = live[x.parent];
    if (is_absorbed(top)) {
      x.image = top.image;
    } else {
      x.image = x.live_children > 1
                    ? issue_ticket(add_node(Kind::solid, none))
                    : issue_link_ticket(graph_.draft_link({.end = {none, none}, .below = {}}));
      join(top, x);
    }
    if (x.live_children == 1) graph_.edit_link(link_at(x.image)).cuts += x.cuts;
  }
}

void Level::draft_inner_vertex(Index vertex_id, Image link) {
  graph_.edit_link(link_at(link)).cuts.points += census_.set_chain(vertex_id, {link, index_});
}

// All but `order` have an entry for each node of the level.
struct Level::Draft : BlockForest::Shape {
  std::vector<std::uint8_t> on_boundary, live;
  std::vector<Index> number;  // in the search for blocks; then the place among the live nodes

  void add_nodes(Index count) {
    for (auto* indices : {&parent, &number}) indices->resize(indices->size() + count, none);
    for (auto* flags : {&pinned, &flagged, &on_boundary, &live}) flags->resize(parent.size());
    size.resize(parent.size());
  }
};

// Cell by cell, since one fits the cache for all these passes.
void Level::build(VertexPlaces& vertices, int height, Level* above,
                  std::span<const Index> cell_above) {
  above_ = above;
  const CellStart last{first_size_ = graph_.num_nodes(), graph_.num_links()};
  // Room for a whole teardown of most graphs. Pages that stay untouched cost nothing.
  const Index capacity = children_ ? last.node + last.node / 2 : 2 * last.node;
  reserve(capacity, last.link + (children_ ? last.node / 4 : 0));
  forest_.reserve(capacity / 2);

  if (above_) std::fill(vertices.round.begin(), vertices.round.end(), none);
  Draft draft;
  draft.add_nodes(last.node);
  for (Index cell = 0; cell < num_cells(); ++cell) {
    const CellStart begin = cells_[cell], end = cell + 1 < num_cells() ? cells_[cell + 1] : last;
    for (Index x = begin.node; x < end.node; ++x) {
      if (graph_.node(x).kind != Kind::pinned) continue;
      draft.pinned[x] = 1;
      draft.on_boundary[x] = vertices.height[vertex(x)] > height;
      if (!draft.on_boundary[x]) forest_.draft_size(x, 1);
    }
    graph_.lay_out(begin, end);
    find_blocks(draft, begin.node, end.node);
    for (Index x = begin.node; x < end.node; ++x)
      if (const Index block = graph_.node(x).block; block != none)
        graph_.sort_arcs(x, draft.parent[block]);
    forest_.build(draft);
    if (above_) {
      while (above_->num_cells() <= cell_above[cell]) above_->begin_cell();
      find_live_nodes(draft, vertices);
    }
    take_census(draft);
  }
}

// Hopcroft and Tarjan's search, except that a solid closes no block.
void Level::find_blocks(Draft& draft, Index begin, Index end) {
  struct Frame {
    Index node, next_arc, low;
  };
  std::vector<Frame> frames;
  std::vector<Index> open;
  std::vector<Index>& number = draft.number;
  Index count = 0;

  // Fills the order backwards: each block after its children, and before its parent.
  draft.order.clear();
  const auto close_block = [&](Index first, Index top) {
    const Index block = add_node(Kind::block, none);
    if (block == draft.parent.size()) draft.add_nodes(block / 8 + 1);
    const bool alone = open.back() == first;
    for (Index x = none; x != first; open.pop_back()) {
      x = open.back();
      graph_.edit_node(x).block = block;
      if (graph_.is_solid(x)) continue;
      draft.parent[x] = block;
      draft.order.push_back(x);
    }
    draft.parent[block] = top;
    draft.order.push_back(block);
    Index link = none, links = 0;
    if (alone)
      for (const Patchwork::Arc& arc : graph_.arcs(first))
        if (arc.to == top) link = arc.link, ++links;
    if (links == 1) graph_.edit_node(block).content = link;
    draft.flagged[block] = links == 1 && graph_.link(link).flagged();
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
      if (frames.empty()) return draft.order.push_back(root);
      Frame& before = frames.back();
      before.low = std::min(before.low, done.low);
      if (done.low >= number[before.node] && !graph_.is_solid(before.node))
        close_block(done.node, before.node);
    }
  };

  for (const bool boundary_only : {true, false})
    for (Index x = begin; x < end; ++x)
      if (number[x] == none && draft.pinned[x] && (draft.on_boundary[x] || !boundary_only))
        search_from(x);
  std::reverse(draft.order.begin(), draft.order.end());
}

// Draws the cell's patch on the level above, and sets the images, gates and anchors.
void Level::find_live_nodes(Draft& draft, VertexPlaces& vertices) {
  std::vector<std::uint8_t>& live = draft.live;
  for (auto x = draft.order.rbegin(); x != draft.order.rend(); ++x) {
    if (draft.on_boundary[*x]) live[*x] = true;
    if (live[*x] && draft.parent[*x] != none) live[draft.parent[*x]] = true;
  }

  std::vector<LiveNode> tree;
  for (auto root = draft.order.begin(), end = root; root != draft.order.end(); root = end) {
    end =
        std::find_if(root + 1, draft.order.end(), [&](Index x) { return draft.parent[x] == none; });
    if (!live[*root]) continue;

    tree.clear();
    for (const Index x : std::span(root, end)) {
      const Index parent = draft.parent[x];
      if (!live[x]) {
        if (graph_.is_round(x) && !live[parent]) gates_.redirect(x, draft.parent[parent]);
        continue;
      }
      LiveNode node{LiveNode::block, parent == none ? none : draft.number[parent], none, x};
      if (graph_.is_round(x)) {
        node.kind = draft.on_boundary[x] ? LiveNode::boundary : LiveNode::round;
        node.vertex = vertex(x);
      } else if (link_of(x) != none) {
        node.cuts = graph_.link(link_of(x)).cuts;
      }
      draft.number[x] = static_cast<Index>(tree.size());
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
void Level::take_census(const Draft& draft) {
  for (const Index x : draft.order) {
    const Index parent = draft.parent[x];
    if (parent == none) {
      if (image(x) == none) census_.add_component(forest_.mass(forest_.component_of(x)));
    } else if (graph_.is_round(x)) {
      if (image(x) == none || is_in_chain(x)) count_block(vertex(x), 1);
    } else if (image(x) == none) {
      count_block(vertex(parent), 1);
      if (link_of(x) != none) count_link(link_of(x), 1);
    }
  }
  if (!above_) return;
  for (const Index x : draft.order)
    if (graph_.is_round(x) && image(x) != none && is_in_chain(x))
      above_->draft_inner_vertex(vertex(x), image(x));
}

}  // namespace decrema
