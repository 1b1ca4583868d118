#include "oracle/dynamic/biconnectivity.hpp"

#include <string>

#include "oracle/dynamic/check_levels.hpp"

namespace decrema {
namespace {

void require_nodes(Index u, Index v, Index num_nodes) {
  if (std::max(u, v) >= num_nodes) {
    throw InvalidInput("there is no node " + std::to_string(std::max(u, v)));
  }
}

void require_room(std::size_t count, Index limit, const char* things) {
  if (count > limit) {
    throw InvalidInput("the dynamic oracle holds at most " + std::to_string(limit) + " " + things);
  }
}

}  // namespace

DynamicBiconnectivity::DynamicBiconnectivity(Index num_nodes) {
  require_room(num_nodes, max_nodes, "nodes");
  graph_.add_nodes(num_nodes);
}

Index DynamicBiconnectivity::add_node() {
  const Index node = graph_.num_nodes();
  require_room(node + 1, max_nodes, "nodes");
  graph_.add_nodes(1);
  return node;
}

Index DynamicBiconnectivity::insert(Index u, Index v) {
  require_nodes(u, v, graph_.num_nodes());
  if (u == v) throw InvalidInput("the edge is a loop at node " + std::to_string(u));
  require_room(graph_.num_edges() + 1, max_edges, "edges");
  return graph_.insert(u, v);
}

void DynamicBiconnectivity::erase(Index edge) {
  if (!graph_.has_edge(edge)) throw InvalidInput("there is no edge " + std::to_string(edge));
  graph_.erase(edge);
}

bool DynamicBiconnectivity::connected(Index u, Index v) {
  require_nodes(u, v, graph_.num_nodes());
  return graph_.connected(u, v);
}

Index DynamicBiconnectivity::nearest_cut(Index u, Index v) {
  require_nodes(u, v, graph_.num_nodes());
  return graph_.nearest_cut(u, v);
}

bool DynamicBiconnectivity::biconnected(Index u, Index v) {
  require_nodes(u, v, graph_.num_nodes());
  return graph_.biconnected(u, v);
}

std::uint64_t DynamicBiconnectivity::work() const { return graph_.forest().work(); }

std::size_t DynamicBiconnectivity::bytes() const { return sizeof(*this) + graph_.heap_bytes(); }

void DynamicBiconnectivity::check() const { dynamic::check_levels(graph_); }

}  // namespace decrema
