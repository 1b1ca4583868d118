#include "oracle/dynamic.hpp"

namespace decrema {

template <class Use>
auto DynamicOracle::with_mirror(Index mirror, Use use) {
  DynamicBiconnectivity& structure = mirrors_[mirror];
  const std::uint64_t before = structure.work();
  const auto result = use(structure);
  journal_.work += structure.work() - before;
  return result;
}

void DynamicOracle::after_removal(Index block, Index u, Index v, Pieces& pieces) {
  mirror_part_of(u);
  const auto [mirror, goal] = copy_of(v);
  chain_.clear();
  for (Index at = copy_of(u).node; at != none;) {
    chain_.push_back(originals_[mirror][at]);
    at = with_mirror(mirror, [&, to = goal](auto& graph) { return graph.nearest_cut(at, to); });
  }
  chain_.push_back(v);
  search_.list_pieces(block, chain_, pieces);
}

void DynamicOracle::after_split(Index block, Index first, Index second, Index cut, Pieces& pieces) {
  mirror_part_of(first);
  const Copy from = copy_of(first), to = copy_of(second);
  if (with_mirror(from.mirror, [&](auto& graph) { return graph.biconnected(from.node, to.node); }))
    pieces.clear();
  else
    search_.after_split(block, first, second, cut, pieces);
}

void DynamicOracle::after_undo() noexcept {
  for (const std::vector<Index>& nodes : originals_)
    for (const Index x : nodes) copies_[x] = {};
  mirrors_.clear();
  originals_.clear();
  graph_.observe(nullptr);
}

std::size_t DynamicOracle::bytes() const {
  std::size_t total =
      search_.bytes() + copies_.capacity() * sizeof(Copy) + edges_.capacity() * sizeof(edges_[0]);
  for (const DynamicBiconnectivity& mirror : mirrors_) total += mirror.bytes();
  for (const std::vector<Index>& nodes : originals_) total += nodes.capacity() * sizeof(Index);
  return total;
}

// A new node joins the mirror of its first neighbour.
void DynamicOracle::added(Index link) {
  const Index* ends = graph_.link(link).end;
  const Index mirror = std::min(copy_of(ends[0]).mirror, copy_of(ends[1]).mirror);
  if (mirror == none) return;
  for (const Index x : {ends[0], ends[1]})
    if (copy_of(x).mirror == none) add_copy(x, mirror);
  if (link >= edges_.size()) edges_.resize(graph_.num_links());
  const Index from = copy_of(ends[0]).node, to = copy_of(ends[1]).node;
  edges_[link] = with_mirror(mirror, [&](auto& graph) {
    return std::array{graph.insert(from, to),
                      graph_.is_solid(ends[1]) ? graph.insert(from, to + 1) : none};
  });
}

void DynamicOracle::removing(Index link) {
  const Index mirror = copy_of(graph_.link(link).end[0]).mirror;
  if (mirror == none) return;
  edges_[link] = with_mirror(mirror, [&](auto& graph) {
    for (const Index edge : edges_[link])
      if (edge != none) graph.erase(edge);
    return std::array{none, none};
  });
}

void DynamicOracle::released(Index node) {
  if (node < copies_.size()) copies_[node] = {};
}

void DynamicOracle::add_copy(Index x, Index mirror) {
  if (x >= copies_.size()) copies_.resize(graph_.num_nodes());
  copies_[x] = {mirror, with_mirror(mirror, [&](auto& graph) {
                  const Index first = graph.add_node();
                  if (graph_.is_solid(x)) graph.insert(first, graph.add_node());
                  return first;
                })};
  originals_[mirror].insert(originals_[mirror].end(), graph_.is_solid(x) ? 2 : 1, x);
}

void DynamicOracle::mirror_part_of(Index start) {
  if (copy_of(start).mirror != none) return;
  graph_.observe(this);
  const auto mirror = static_cast<Index>(mirrors_.size());
  mirrors_.emplace_back();
  originals_.emplace_back();
  add_copy(start, mirror);
  // The list of originals is the queue. Each link is added from the end that comes first in it.
  for (Index at = 0; at < originals_[mirror].size(); ++at) {
    const Index x = originals_[mirror][at];
    if (copy_of(x).node != at) continue;
    for (const Patchwork::Arc& arc : graph_.arcs(x))
      if (copy_of(arc.to).node > at) added(arc.link);
  }
}

}  // namespace decrema
