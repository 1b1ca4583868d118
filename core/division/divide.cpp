#include "division/divide.hpp"

#include <algorithm>

#include "division/atoms.hpp"
#include "division/cover.hpp"
#include "division/forecast.hpp"
#include "division/partition.hpp"
#include "support/first_throw.hpp"
#include "support/in_parallel.hpp"

namespace decrema::division {
namespace {

constexpr Index min_atoms_for_thread = 8000;

Load capacity_for(Index size) { return std::min(size, max_capacity / node_load) * node_load; }

Partition one_part(Index num_nodes) { return {Buffer<Index>(num_nodes, 0), 1}; }

// For each level above the finest, and for one more that holds everything, the group there of each
// atom (first) or of each group of the level below (then; non-decreasing).
std::vector<Partition> plan_groups(const Atoms& atoms, std::span<const Index> sizes) {
  std::vector<Partition> plan;
  ClusterGraph coarse;
  const ClusterGraph* graph = &atoms.graph;
  for (const Index size : sizes.subspan(1)) {
    if (!plan.empty()) coarse = contract(*graph, plan.back()), graph = &coarse;
    // Loads are estimates, and a group that overflows is cut in two blindly, so leave a margin.
    plan.push_back(size >= atoms.num_touched ? one_part(graph->size())
                                             : partition(*graph, capacity_for(size - size / 50)));
  }
  plan.push_back(one_part(plan.empty() ? graph->size() : plan.back().size));

  // Renumber from the top down, so that groups with the same parent are consecutive.
  for (std::size_t i = plan.size() - 1; i > 0; --i) {
    const Buffer<Index> order = positions_by_key(plan[i].part, plan[i].size).items;
    Buffer<Index> number(order.size()), sorted(order.size());
    for (Index j = 0; j < count(order); ++j)
      number[order[j]] = j, sorted[j] = plan[i].part[order[j]];
    plan[i].part = std::move(sorted);
    for (Index& group : plan[i - 1].part) group = number[group];
  }
  return plan;
}

// An atom too heavy for any cluster is a hub. Many edges to it bring in the same guest, so they
// count for less in their other ends' loads.
void discount_hubs(ClusterGraph& graph, Load capacity) {
  for (Index hub = 0; hub < graph.size(); ++hub) {
    if (graph.load[hub] <= 2 * capacity) continue;
    for (const Arc arc : graph.arcs[hub])
      if (graph.load[arc.head] <= capacity)
        graph.load[arc.head] -= arc.weight * (graph.edge_load * 3 / 4);
  }
}

// Partitions each group of atoms by itself. `group_of_cluster` is filled in.
Partition split_groups(const ClusterGraph& graph, const Partition& groups, Load capacity,
                       Buffer<Index>& group_of_cluster) {
  const Lists<Index> members = positions_by_key(groups.part, groups.size);
  Buffer<Index> rank(graph.size());
  for (Index g = 0; g < groups.size; ++g)
    for (Index i = 0; i < count(members[g]); ++i) rank[members[g][i]] = i;

  // Each group's result depends on that group alone, so not on which thread takes it.
  std::vector<Partition> local(groups.size);
  const auto split = [&](Index g) {
    if (local[g].part.size() != members[g].size())
      local[g] = partition(induce(graph, groups, members[g], rank), capacity);
  };
  if (graph.size() >= min_atoms_for_thread)
    in_parallel(groups.size, 1, 2, [&](Index g, Index) {
      try {
        if (try_to_prepare_to_throw()) split(g);
      } catch (const std::exception&) {
        // The loop below tries again, on the thread that can report it.
      }
    });
  for (Index g = 0; g < groups.size; ++g) split(g);

  Partition clusters{std::move(rank), 0};
  for (Index g = 0; g < groups.size; ++g) {
    for (Index i = 0; i < count(members[g]); ++i)
      clusters.part[members[g][i]] = clusters.size + local[g].part[i];
    clusters.size += local[g].size;
    group_of_cluster.resize(clusters.size, g);
  }
  return clusters;
}

}  // namespace

std::vector<Level> divide(Index num_nodes, std::span<const Edge> edges,
                          std::span<const Index> sizes, std::optional<double> give_up_above) {
  if (sizes.empty() || sizes[0] < 2 || !std::is_sorted(sizes.begin(), sizes.end()))
    throw InvalidInput("region sizes must be at least 2 and must not decrease");
  std::vector<Level> levels(sizes.size());
  if (edges.empty()) return levels;

  Atoms atoms = find_atoms(num_nodes, edges, sizes[0]);
  if (give_up_above && atoms.num_touched > sizes[0] &&
      forecast_incidences(atoms, edges, sizes[0]) > *give_up_above)
    return {};
  const std::vector<Partition> plan = plan_groups(atoms, sizes);
  discount_hubs(atoms.graph, capacity_for(sizes[0]));
  Buffer<Index> group(1, 0);
  Partition clusters = sizes[0] >= atoms.num_touched
                           ? one_part(atoms.graph.size())
                           : split_groups(atoms.graph, plan[0], capacity_for(sizes[0]), group);
  atoms.graph = {};
  for (Index& atom : atoms.of_node) atom = atom == none ? none : clusters.part[atom];
  clusters.part = std::move(atoms.of_node);

  levels[0].region.resize(edges.size());
  Pieces pieces = cover_cut(edges, atoms.degree, clusters, group, sizes[0], levels[0].region);
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    Level& level = levels[i];
    const Partition regions =
        i == 0 ? pack_tightly(pieces, plan[0].size, sizes[0]) : pack_in_order(pieces, sizes[i]);
    pieces = fuse(pieces, regions);
    if (i == 0) {
      for (Index& piece : level.region) piece = regions.part[piece];
    } else {
      level.region.assign(regions.part.begin(), regions.part.end());
      for (Index& above : pieces.group) above = plan[i].part[above];
    }
    level.num_regions = regions.size;
    level.num_incidences = count(pieces.boundary.items);
  }
  return levels;
}

}  // namespace decrema::division
