// Multilevel partitioning: merge neighbours round by round, then refine on the way back down.
// It is part of the linear time of `divide`.
#pragma once

#include "division/cluster_graph.hpp"

namespace decrema::division {

// Parts with a load of at most `capacity` (a heavier node stays alone), with few edges between
// them, numbered so that neighbours are near one another. The graph must have a node.
Partition partition(const ClusterGraph& graph, Load capacity);

}  // namespace decrema::division
