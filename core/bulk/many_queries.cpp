// A query is a chain of cache misses. Here a batch of vertices climbs together, one link of the
// chain at a time, each pass asking for what the next will read.

#include "bulk/many_queries.hpp"

namespace decrema {
namespace {

constexpr std::size_t batch = 128;  // vertices: two for each pair

// The vertices of a batch that are still climbing.
class Active {
 public:
  explicit Active(std::size_t count) : size_(count) {
    for (std::size_t i = 0; i < count; ++i) items_[i] = static_cast<std::uint8_t>(i);
  }

  bool empty() const { return size_ == 0; }

  template <class Visit>
  void each(Visit visit) const {
    for (std::size_t i = 0; i < size_; ++i) visit(items_[i]);
  }

  // Keeps those for which `visit` is true, without a branch.
  template <class Visit>
  void keep(Visit visit) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      const std::uint8_t item = items_[kept] = items_[i];
      kept += visit(item);
    }
    size_ = kept;
  }

 private:
  std::size_t size_;
  std::uint8_t items_[batch];
};

class Climb {
 public:
  Climb(const Graph& graph, std::span<const Edge> pairs)
      : hierarchy_(graph.hierarchy()),
        vertices_(reinterpret_cast<const Index*>(pairs.data()), 2 * pairs.size()) {}

  // As Queries::component. With `then_anchors`, it also fetches what the next call starts with.
  void find_components(bool then_anchors);
  // As Queries::anchor, for the pairs of different vertices in one component above the leaves.
  void find_anchors();

  bool is_connected(std::size_t i) const { return components[i & ~1u] == components[i | 1]; }

  Index homes[batch];
  ComponentId components[batch];
  Queries::Anchor anchors[batch] = {};

 private:
  const Leaf& leaf_of(std::size_t i) const {
    return (*hierarchy_.leaves())[homes[i] / Leaf::capacity];
  }

  const Hierarchy& hierarchy_;
  std::span<const Index> vertices_;
};

void Climb::find_components(bool then_anchors) {
  Active active(vertices_.size());
  Index rounds[batch];
  for (const Index vertex : vertices_) prefetch(&hierarchy_.home(vertex));
  active.keep([&](std::size_t i) {
    components[i] = {-2, vertices_[i]};
    return (rounds[i] = homes[i] = hierarchy_.home(vertices_[i])) != none;
  });
  if (hierarchy_.leaves()) {
    active.each([&](std::size_t i) {
      prefetch(&leaf_of(i).boundary);
      prefetch(&leaf_of(i).root);
      if (!then_anchors) return;
      prefetch(&leaf_of(i).gate);
      prefetch(&leaf_of(i).block);
    });
    active.keep([&](std::size_t i) {
      const unsigned x = homes[i] % Leaf::capacity, root = rounds[i] = leaf_of(i).root[x];
      components[i] = {-1, homes[i] - x + root};
      prefetch(&leaf_of(i).image[root]);
      return has(leaf_of(i).boundary, root);
    });
    active.each([&](std::size_t i) { rounds[i] = leaf_of(i).image[rounds[i]]; });
  }
  for (int level = 0; !active.empty(); ++level) {
    const BlockForest& forest = hierarchy_.level(level).forest();
    active.each([&](std::size_t i) { components[i] = {level, forest.component_of(rounds[i])}; });
    active.keep([&](std::size_t i) {
      return (rounds[i] = forest.component(components[i].label).above) != none;
    });
  }
}

void Climb::find_anchors() {
  Active active(vertices_.size());
  active.keep([&](std::size_t i) { return is_connected(i) & (components[i].level >= 0); });
  Image images[batch];
  const auto enter = [&](const Level& cells) {
    active.each([&](std::size_t i) { cells.prefetch_image(images[i]); });
    active.each([&](std::size_t i) { cells.prefetch_holder(images[i]); });
    active.each([&](std::size_t i) { cells.prefetch_link_ends(images[i]); });
    active.each([&](std::size_t i) {
      anchors[i].at = cells.position(images[i]);
      prefetch(&cells.graph().node(anchors[i].at.node));
    });
  };

  if (hierarchy_.leaves()) {
    const Image* held[batch];
    active.each([&](std::size_t i) {
      const Leaf& leaf = leaf_of(i);
      const unsigned x = homes[i] % Leaf::capacity, gate = leaf.gate[x];
      anchors[i] = {{-1, homes[i] - x + gate}, gate != x, {}};
      prefetch(held[i] = &leaf.representative(gate));
    });
    active.each([&](std::size_t i) { images[i] = *held[i]; });
    enter(hierarchy_.level(0));
  } else {
    active.each([&](std::size_t i) { anchors[i] = {{0, homes[i]}, false, {homes[i], false}}; });
  }
  for (int level = 0;; ++level) {
    active.keep([&](std::size_t i) { return components[i].level > level; });
    if (active.empty()) return;
    const Level& cells = hierarchy_.level(level);
    Active dead = active;
    dead.keep([&](std::size_t i) { return (images[i] = cells.image(anchors[i].at.node)) == none; });
    dead.each([&](std::size_t i) { cells.forest().tree().prefetch_node(anchors[i].at.node); });
    Index gates[batch];
    dead.each([&](std::size_t i) {
      gates[i] = cells.gate(anchors[i].at);
      prefetch(&cells.graph().node(gates[i]));
      cells.forest().tree().prefetch_node(gates[i]);
    });
    dead.each([&](std::size_t i) {
      if (gates[i] != anchors[i].at.node) anchors[i] = {{level, gates[i]}, true, {}};
      images[i] = cells.representative(gates[i]);
    });
    enter(hierarchy_.level(level + 1));
  }
}

// Calls each stage in turn on all pairs of a batch that are different and connected.
template <class... Stage>
void for_connected_pairs(const Graph& graph, std::span<const Edge> pairs, Stage... stages) {
  const int lowest = graph.hierarchy().lowest_level();
  for (std::size_t begin = 0; begin < pairs.size(); begin += batch / 2) {
    const auto some = pairs.subspan(begin, std::min(batch / 2, pairs.size() - begin));
    Climb climb(graph, some);
    climb.find_components(true);
    climb.find_anchors();
    Active open(some.size());
    open.keep([&](std::size_t i) { return climb.is_connected(2 * i) & (some[i].u != some[i].v); });
    Queries::Ends ends[batch / 2];
    open.each([&](std::size_t i) {
      ends[i] = {climb.components[2 * i].level,
                 {lowest, climb.homes[2 * i]},
                 {lowest, climb.homes[2 * i + 1]},
                 climb.anchors[2 * i],
                 climb.anchors[2 * i + 1]};
    });
    (open.each([&](std::size_t i) { stages(begin + i, ends[i]); }), ...);
  }
}

// The stages that fetch what a question reads once it has the anchors.
class Fetch {
 public:
  explicit Fetch(const Graph& graph) : hierarchy_(graph.hierarchy()) {}

  void for_bridge(const Queries::Ends& ends, bool to_name_it) const {
    if (ends.level < 0) return;
    for (const auto& [end, anchor] : {std::pair(ends.u, &ends.from), {ends.v, &ends.to}}) {
      if (end.level >= 0 || !descends(ends.level, *anchor)) continue;
      const Leaf& leaf = leaf_of(end);
      prefetch(&leaf.two_edge_top);
      if (!to_name_it) continue;
      prefetch(&leaf.parent);
      prefetch(&leaf.subtree[end.round % Leaf::capacity]);
      prefetch(&leaf.subtree[leaf.gate[end.round % Leaf::capacity]]);
    }
  }

  void for_descent(const Queries::Ends& ends) const {
    if (ends.u.level < 0 && ends.from.hangs) prefetch(&leaf_of(ends.u).parent);
  }

  void for_step(Queries::Exit exit) const {
    if (exit.towards == none) return;
    prefetch(&leaf_of(exit.at).parent);
    prefetch(&leaf_of(exit.at).subtree[exit.at.round % Leaf::capacity]);
  }

  void for_vertex(Queries::Handle at) const {
    if (at.level < 0) prefetch(&leaf_of(at).vertex[at.round % Leaf::capacity]);
  }

 private:
  const Leaf& leaf_of(Queries::Handle handle) const {
    return (*hierarchy_.leaves())[handle.round / Leaf::capacity];
  }
  bool descends(int level, const Queries::Anchor& anchor) const {
    return anchor.hangs |
           (anchor.at.is_block & (hierarchy_.level(level).link_of(anchor.at.node) != none));
  }

  const Hierarchy& hierarchy_;
};

void answer_equal_pairs(const Graph& graph, std::span<const Edge> pairs, std::uint8_t* answers) {
  for (const auto [u, v] : pairs) *answers++ = u == v && graph.has_node(u);
}

using Row = std::size_t;
using Ends = Queries::Ends;

// What one stage leaves for the next.
template <class T>
struct ForEachRow {
  T& operator[](Row row) { return of_batch[row % std::size(of_batch)]; }
  T of_batch[batch / 2];
};

}  // namespace

void connected_many(const Graph& graph, std::span<const Edge> pairs, std::uint8_t* answers) {
  for (std::size_t begin = 0; begin < pairs.size(); begin += batch / 2) {
    const auto some = pairs.subspan(begin, std::min(batch / 2, pairs.size() - begin));
    Climb climb(graph, some);
    climb.find_components(false);
    for (std::size_t i = 0; i < some.size(); ++i)
      *answers++ = some[i].u == some[i].v ? graph.has_node(some[i].u) : climb.is_connected(2 * i);
  }
}

void two_edge_connected_many(const Graph& graph, std::span<const Edge> pairs,
                             std::uint8_t* answers) {
  answer_equal_pairs(graph, pairs, answers);
  for_connected_pairs(
      graph, pairs, [&](Row, const Ends& ends) { Fetch(graph).for_bridge(ends, false); },
      [&](Row row, const Ends& ends) { answers[row] = !graph.queries().has_bridge(ends); });
}

void biconnected_many(const Graph& graph, std::span<const Edge> pairs, std::uint8_t* answers) {
  answer_equal_pairs(graph, pairs, answers);
  for_connected_pairs(graph, pairs, [&](Row row, const Ends& ends) {
    answers[row] = graph.queries().biconnected(ends, pairs[row].v);
  });
}

void nearest_articulation_point_many(const Graph& graph, std::span<const Edge> pairs,
                                     Index* answers) {
  std::fill_n(answers, pairs.size(), none);
  const Queries& queries = graph.queries();
  const Fetch fetch(graph);
  ForEachRow<Queries::Exit> exits;
  for_connected_pairs(
      graph, pairs, [&](Row, const Ends& ends) { fetch.for_descent(ends); },
      [&](Row row, const Ends& ends) { fetch.for_step(exits[row] = queries.descend(ends)); },
      [&](Row row, const Ends&) {
        exits[row] = queries.step_in_leaf(exits[row]);
        fetch.for_vertex(exits[row].at);
      },
      [&](Row row, const Ends&) { answers[row] = queries.cut_at(exits[row], pairs[row].v); });
}

void nearest_bridge_many(const Graph& graph, std::span<const Edge> pairs, Index* answers) {
  std::fill_n(answers, pairs.size(), none);
  const Leaves* leaves = graph.hierarchy().leaves();
  ForEachRow<Queries::Crossing> crossings;
  for_connected_pairs(
      graph, pairs, [&](Row, const Ends& ends) { Fetch(graph).for_bridge(ends, true); },
      [&](Row row, const Ends& ends) {
        const auto at = crossings[row] = graph.queries().first_bridge(ends);
        if (at && leaves) leaves->prefetch_edge_index(at.near, at.beyond);
      },
      [&](Row row, const Ends&) {
        if (const auto at = crossings[row]; at && leaves) leaves->prefetch_edge(at.near, at.beyond);
      },
      [&](Row row, const Ends&) {
        if (crossings[row]) answers[row] = graph.queries().edge_of(crossings[row]);
      });
}

}  // namespace decrema
