// The state of a graph as flags and lists, with nested trials. It shares no code with the core.
#pragma once

#include "helpers/recomputed.hpp"

namespace decrema::testing {

// Weights are whole eighths, so that their sums are exact in an integer.
using Eighths = std::int64_t;

class PlainGraph {
 public:
  PlainGraph(Index num_nodes, std::span<const Edge> edges)
      : adjacency_(num_nodes, edges),
        has_node_(num_nodes, true),
        is_removed_(edges.size()),
        weights_(num_nodes, 8) {}

  Index num_nodes() const { return static_cast<Index>(has_node_.size()); }
  Index num_edges() const { return static_cast<Index>(is_removed_.size()); }
  Edge edge(Index id) const { return adjacency_.edges()[id]; }
  std::span<const Adjacency::Arc> arcs(Index v) const { return adjacency_[v]; }
  Eighths weight(Index v) const { return weights_[v]; }
  bool has_node(Index v) const { return has_node_[v]; }
  bool is_removed(Index id) const { return is_removed_[id]; }
  bool has_edge(Index id) const {
    return !is_removed(id) && has_node(edge(id).u) && has_node(edge(id).v);
  }

  Recomputed recompute() const {
    std::vector<bool> remains(num_edges());
    for (Index id = 0; id < num_edges(); ++id) remains[id] = has_edge(id);
    return {adjacency_, has_node_, remains};
  }

  void flip_edge(Index id) {
    note({Change::of_edge, id});
    is_removed_[id].flip();
  }
  void flip_node(Index v) {
    note({Change::of_node, v});
    has_node_[v].flip();
  }
  void set_weight(Index v, Eighths weight) {
    note({Change::of_weight, v, weights_[v]});
    weights_[v] = weight;
  }
  void add_edge(Edge edge) {
    adjacency_.add_edge(edge);
    is_removed_.push_back(false);
  }
  void add_node(Eighths weight) {
    adjacency_.add_node();
    has_node_.push_back(true);
    weights_.push_back(weight);
  }

  void begin_trial() { trials_.push_back({num_nodes(), num_edges(), changes_.size()}); }
  void keep_trial() {
    trials_.pop_back();
    if (trials_.empty()) changes_.clear();
  }
  void undo_trial() {
    const Trial trial = trials_.back();
    for (; changes_.size() > trial.num_changes; changes_.pop_back()) {
      const auto [kind, index, former_weight] = changes_.back();
      if (kind == Change::of_weight)
        weights_[index] = former_weight;
      else
        (kind == Change::of_edge ? is_removed_ : has_node_)[index].flip();
    }
    adjacency_.keep_first(trial.num_nodes, trial.num_edges);
    has_node_.resize(trial.num_nodes);
    weights_.resize(trial.num_nodes);
    is_removed_.resize(trial.num_edges);
    trials_.pop_back();
  }

 private:
  struct Change {
    enum Kind { of_edge, of_node, of_weight } kind;
    Index index;
    Eighths former_weight = 0;
  };
  struct Trial {
    Index num_nodes, num_edges;
    std::size_t num_changes;
  };

  void note(Change change) {
    if (!trials_.empty()) changes_.push_back(change);
  }

  Adjacency adjacency_;
  std::vector<bool> has_node_, is_removed_;
  std::vector<Eighths> weights_;
  std::vector<Change> changes_;
  std::vector<Trial> trials_;
};

}  // namespace decrema::testing
