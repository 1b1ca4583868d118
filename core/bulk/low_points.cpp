#include "bulk/low_points.hpp"

#include <numeric>

namespace decrema {

LowPoints::LowPoints(const Graph& graph)
    : cut_off_by_node(graph.num_nodes()),
      cut_off_by_edge(graph.num_edges()),
      weight_by_node(graph.weights().exist() ? graph.num_nodes() : 0),
      weight_by_edge(graph.weights().exist() ? graph.num_edges() : 0),
      blocks_at(graph.num_nodes()),
      graph_(graph),
      begin_(graph.num_nodes() + 2),
      number_(graph.num_nodes(), none) {
  const auto for_ends = [&](auto visit) {
    for (Index id = 0; id < graph.num_edges(); ++id)
      if (graph.has_edge(id))
        for (const Index v : {graph.edge(id).u, graph.edge(id).v}) visit(id, v);
  };
  for_ends([&](Index, Index v) { ++begin_[v + 2]; });
  std::partial_sum(begin_.begin(), begin_.end(), begin_.begin());
  incident_.resize(begin_.back());
  for_ends([&](Index id, Index v) { incident_[begin_[v + 1]++] = id; });
}

Index LowPoints::search_from(Index root) {
  if (number_[root] != none) return 0;
  struct Frame {
    Index node, entered_by, next, low;
    Amount below = {};  // the weight of its descendants so far
  };
  std::vector<Frame> frames{{root, none, begin_[root], number_[root] = count_++}};
  while (true) {
    Frame& frame = frames.back();
    if (frame.next < begin_[frame.node + 1]) {
      const Index id = incident_[frame.next++];
      const Index to = graph_.edge(id).u ^ graph_.edge(id).v ^ frame.node;
      if (number_[to] == none)
        frames.push_back({to, id, begin_[to], number_[to] = count_++});
      else if (id != frame.entered_by)
        frame.low = std::min(frame.low, number_[to]);
      continue;
    }
    const Frame done = frame;
    const Index descendants = count_ - number_[done.node];
    frames.pop_back();
    if (frames.empty()) return descendants;
    Frame& before = frames.back();
    before.low = std::min(before.low, done.low);
    const Amount weight = done.below + graph_.weights().mass(done.node).weight;
    before.below += weight;
    ++blocks_at[done.node];
    if (done.low < number_[before.node]) continue;
    ++blocks_at[before.node];
    cut_off_by_node[before.node] += descendants;
    const bool is_bridge = done.low > number_[before.node];
    if (is_bridge) cut_off_by_edge[done.entered_by] = descendants;
    if (!graph_.weights().exist()) continue;
    weight_by_node[before.node] += weight;
    if (is_bridge) weight_by_edge[done.entered_by] = weight;
  }
}

}  // namespace decrema
