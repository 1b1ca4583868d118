// Nested partitions of arcs as a plain table: the model of ArcClasses.
#pragma once

#include "oracle/dynamic/arc_classes.hpp"

namespace decrema::dynamic {

class NaiveClasses {
 public:
  void add_edge(Index edge, Edge ends) {
    arcs_.resize(std::max<std::size_t>(arcs_.size(), arc_of(edge + 1, 0)));
    for (int end : {0, 1}) {
      const Index arc = arc_of(edge, end), node = end ? ends.v : ends.u;
      arcs_[arc].node = node;
      arcs_[arc].labels.fill(next_label_++);
      at_node_.resize(std::max<std::size_t>(at_node_.size(), node + 1));
      at_node_[node].push_back(arc);
    }
  }

  void remove(Index arc) { std::erase(at_node_[node_of(arc)], arc); }
  Index node_of(Index arc) const { return arcs_[arc].node; }

  const std::vector<Index>& arcs_at(Index node) const {
    static const std::vector<Index> no_arcs;
    return node < at_node_.size() ? at_node_[node] : no_arcs;
  }

  bool together(Index a, Index b, Level level) const {
    return arcs_[a].labels[level] == arcs_[b].labels[level];
  }

  std::vector<Index> members(Index arc, Level level) const {
    std::vector<Index> found;
    for (const Index other : arcs_at(node_of(arc))) {
      if (together(arc, other, level)) found.push_back(other);
    }
    return found;
  }

  Level shared_level(Index a, Index b) const {
    Level level = uncovered;
    while (together(a, b, level + 1)) ++level;
    return level;
  }

  Level level_of(Index arc) const {
    Level level = uncovered;
    while (members(arc, level + 1).size() > 1) ++level;
    return level;
  }

  void unite(Index a, Index b, Level level) {
    for (; level >= 0; --level) {
      for (const Index arc : members(b, level)) arcs_[arc].labels[level] = arcs_[a].labels[level];
    }
  }

  void separate(Index arc, Level level) {
    for (const Index member : members(arc, level + 1)) arcs_[member].labels[level] = next_label_;
    ++next_label_;
  }

 private:
  struct Arc {
    Index node;
    std::array<Index, max_levels> labels;
  };

  std::vector<Arc> arcs_;
  std::vector<std::vector<Index>> at_node_;
  Index next_label_ = 0;
};

}  // namespace decrema::dynamic
