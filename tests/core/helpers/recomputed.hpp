// Every answer about a fixed graph, from one depth-first search. It shares no code with the core.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "support/base.hpp"

namespace decrema::testing {

// A rooted forest that tells the next node on a path.
class PathForest {
 public:
  Index add(Index parent) {
    parent_.push_back(parent);
    return static_cast<Index>(parent_.size() - 1);
  }
  Index parent(Index x) const { return parent_[x]; }

  // Call after the last `add`.
  void finish() {
    const auto n = static_cast<Index>(parent_.size());
    size_.assign(n, 1);
    begin_.assign(n + 2, 0);
    for (Index x = n; x-- > 0;)
      if (parent_[x] != none) size_[parent_[x]] += size_[x], ++begin_[parent_[x] + 2];
    std::partial_sum(begin_.begin(), begin_.end(), begin_.begin());
    rank_.resize(n);
    children_.resize(n);
    std::vector<Index> next_rank(n);
    for (Index x = 0, next_root = 0; x < n; ++x) {
      Index& next = parent_[x] == none ? next_root : next_rank[parent_[x]];
      rank_[x] = next;
      next += size_[x];
      next_rank[x] = rank_[x] + 1;
      if (parent_[x] != none) children_[begin_[parent_[x] + 1]++] = x;
    }
  }

  // For two different nodes of one tree.
  Index toward(Index from, Index to) const {
    if (rank_[to] - rank_[from] >= size_[from]) return parent_[from];
    return std::partition_point(children_.begin() + begin_[from],
                                children_.begin() + begin_[from + 1],
                                [&](Index child) { return rank_[child] <= rank_[to]; })[-1];
  }

 private:
  std::vector<Index> parent_, size_, rank_, begin_, children_;
};

// The edges at each node, a loop twice.
class Adjacency {
 public:
  struct Arc {
    Index to, edge;
  };

  Adjacency(Index num_nodes, std::span<const Edge> edges) : arcs_(num_nodes) {
    for (const Edge edge : edges) add_edge(edge);
  }

  std::span<const Arc> operator[](Index v) const { return arcs_[v]; }
  std::span<const Edge> edges() const { return edges_; }

  void add_node() { arcs_.emplace_back(); }
  void add_edge(Edge edge) {
    const auto id = static_cast<Index>(edges_.size());
    edges_.push_back(edge);
    arcs_[edge.u].push_back({edge.v, id});
    arcs_[edge.v].push_back({edge.u, id});
  }
  void keep_first(std::size_t num_nodes, std::size_t num_edges) {
    for (; edges_.size() > num_edges; edges_.pop_back())
      for (const Index v : {edges_.back().u, edges_.back().v}) arcs_[v].pop_back();
    arcs_.resize(num_nodes);
  }

 private:
  std::vector<Edge> edges_;
  std::vector<std::vector<Arc>> arcs_;
};

class Recomputed {
 public:
  struct PairAnswers {
    bool connected = false, two_edge_connected = false, biconnected = false;
    Index cut = none, bridge = none, near_end = none;
    bool operator==(const PairAnswers&) const = default;
  };

  struct Node {
    Index rank = none, low = 0, parent = none, entered_by = none;  // in the search
    Index root = none, size = 0;                                   // a root has its component's
    Index degree = 0, blocks = 0;
    Index in_block_tree = none, two_edge_class = none;
  };

  Recomputed(const Adjacency& adjacency, const std::vector<bool>& has_node,
             const std::vector<bool>& has_edge)
      : nodes_(has_node.size()) {
    for (Index v = 0; v < nodes_.size(); ++v)
      if (has_node[v] && nodes_[v].rank == none) search(v, adjacency, has_edge);
    for (const Index v : order_) add_to_trees(v);
    block_tree_.finish();
    bridge_tree_.finish();
  }

  const Node& operator[](Index v) const { return nodes_[v]; }
  Index component_size(Index v) const {
    return nodes_[v].root == none ? 0 : nodes_[nodes_[v].root].size;
  }

  // For an edge that remains and is no loop.
  Index block_of(Edge edge) const { return block_tree_.parent(lower_end(edge).in_block_tree); }
  bool is_bridge(Edge edge) const {
    return nodes_[edge.u].two_edge_class != nodes_[edge.v].two_edge_class;
  }

  PairAnswers ask(Index u, Index v) const {
    const Node &from = nodes_[u], &to = nodes_[v];
    if (from.root == none || from.root != to.root) return {};
    if (u == v) return {true, true, true};
    PairAnswers answers{true, from.two_edge_class == to.two_edge_class};
    const Index block = block_tree_.toward(from.in_block_tree, to.in_block_tree);
    const Index exit = node_at_[block_tree_.toward(block, to.in_block_tree)];
    if (exit != v) answers.cut = exit;
    answers.biconnected = answers.two_edge_connected && exit == v;
    if (answers.two_edge_connected) return answers;
    const Index next = bridge_tree_.toward(from.two_edge_class, to.two_edge_class);
    const bool climbs = next == bridge_tree_.parent(from.two_edge_class);
    const Index lower = top_of_class_[climbs ? from.two_edge_class : next];
    answers.bridge = nodes_[lower].entered_by;
    answers.near_end = climbs ? lower : nodes_[lower].parent;
    return answers;
  }

 private:
  const Node& lower_end(Edge edge) const {
    return nodes_[nodes_[edge.u].rank > nodes_[edge.v].rank ? edge.u : edge.v];
  }

  void search(Index root, const Adjacency& adjacency, const std::vector<bool>& has_edge) {
    const auto enter = [&](Index v, Index parent, Index edge) {
      const auto rank = static_cast<Index>(order_.size());
      nodes_[v] = {rank, rank, parent, edge, root};
      ++nodes_[root].size;
      order_.push_back(v);
      stack_.push_back({v, 0});
    };
    for (enter(root, none, none); !stack_.empty();) {
      const Index v = stack_.back().first, position = stack_.back().second++;
      Node& node = nodes_[v];
      if (position == adjacency[v].size()) {
        stack_.pop_back();
        if (v != root) nodes_[node.parent].low = std::min(nodes_[node.parent].low, node.low);
        continue;
      }
      const auto [to, edge] = adjacency[v][position];
      if (!has_edge[edge]) continue;
      ++node.degree;
      if (nodes_[to].rank == none)
        enter(to, v, edge);
      else if (edge != node.entered_by)
        node.low = std::min(node.low, nodes_[to].rank);
    }
  }

  void add_to_trees(Index v) {
    Node& node = nodes_[v];
    Index block = none, class_above = none;
    if (node.parent != none) {
      Node& parent = nodes_[node.parent];
      class_above = parent.two_edge_class;
      block = block_tree_.parent(parent.in_block_tree);
      if (node.low >= parent.rank) {
        block = block_tree_.add(parent.in_block_tree);
        node_at_.push_back(none);
        ++parent.blocks;
      }
      ++node.blocks;
    }
    node.in_block_tree = block_tree_.add(block);
    node_at_.push_back(v);
    node.two_edge_class = class_above;
    if (node.low < node.rank) return;
    node.two_edge_class = bridge_tree_.add(class_above);
    top_of_class_.push_back(v);
  }

  std::vector<Node> nodes_;
  std::vector<Index> order_;
  std::vector<std::pair<Index, Index>> stack_;
  PathForest block_tree_, bridge_tree_;  // nodes and blocks in turn; two-edge-connected classes
  std::vector<Index> node_at_, top_of_class_;
};

}  // namespace decrema::testing
