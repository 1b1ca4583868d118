#include "hierarchy/hierarchy.hpp"

#include <utility>

#include "oracle/dynamic.hpp"
#include "oracle/switching.hpp"

namespace decrema {
namespace {

// A leaf takes over 2 KB however few edges it has.
bool leaves_are_affordable(const Regions& regions, std::size_t num_edges) {
  return regions.depth() > 0 && regions.num_finest() <= std::max<std::size_t>(4096, num_edges / 8);
}

void give_oracle(Level& level, OracleKind kind, bool links_are_edges, Journal& journal) {
  if (kind == OracleKind::dynamic)
    return level.set_oracle(std::make_unique<DynamicOracle>(journal, level.graph()),
                            StNumbering::never);
  level.set_oracle(std::make_unique<SwitchingOracle>(journal, level.graph()),
                   kind == OracleKind::numbered ? StNumbering::eager_and_cramped
                   : links_are_edges            ? StNumbering::among_edges
                                                : StNumbering::usual);
}

}  // namespace

Hierarchy::Hierarchy(const GraphSpec& spec, std::span<const bool> removed_edges,
                     std::span<const bool> removed_nodes)
    : edges_(journal_),
      census_(journal_, spec.num_nodes),
      places_(journal_),
      home_(journal_),
      rounds_(journal_) {
  const auto place_for = [&](Index edge) {
    const auto [u, v] = spec.edges[edge];
    const bool removed = !removed_edges.empty() && removed_edges[edge];
    return Place{
        .absent = removed || (!removed_nodes.empty() && (removed_nodes[u] || removed_nodes[v])),
        .removed = removed};
  };
  const auto num_edges = static_cast<Index>(
      spec.nesting.empty() ? spec.edges.size()
                           : std::min(spec.nesting[0].size(), spec.edges.size()));
  const Regions regions(num_edges, spec.nesting);
  home_.append(spec.num_nodes, none);
  places_.extend(num_edges);
  edges_.extend(num_edges);
  for (Index edge = 0; edge < num_edges; ++edge) {
    edges_.unlogged(edge) = spec.edges[edge];
    places_.unlogged(edge) = place_for(edge);
  }

  if (leaves_are_affordable(regions, num_edges)) {
    leaves_ = std::make_unique<Leaves>(journal_, census_);
    if (leaves_->load(edges(), regions, places_))
      divided_leaves_ = leaves_->size();
    else
      leaves_.reset();
  }
  for (Index edge = 0; edge < num_edges; ++edge)
    if (!is_absent(edge)) count_edge(edge, 1);
  const int lowest_height = leaves_ ? 1 : 0;
  for (int height = lowest_height; height <= regions.depth(); ++height) {
    Children* children = leaves_.get();
    if (!levels_.empty()) children = levels_.back().get();
    Level& level = *levels_.emplace_back(
        std::make_unique<Level>(journal_, census_, children, height - lowest_height));
    give_oracle(level, spec.oracle, !children, journal_);
  }

  VertexPlaces vertices{std::vector<std::uint8_t>(num_nodes()),
                        std::vector<Index>(num_nodes(), none)};
  if (leaves_)
    leaves_->build(regions, vertices, home_, *levels_[0]);
  else
    draft_edges(regions, vertices);
  for (std::size_t i = 0; i < levels_.size(); ++i) {
    const int height = lowest_height + static_cast<int>(i);
    Level* above = i + 1 < levels_.size() ? levels_[i + 1].get() : nullptr;
    levels_[i]->build(vertices, height, above, regions.parents(height));
  }
  for (Index vertex = 0; vertex < num_nodes(); ++vertex)
    if (home_[vertex] == none) census_.add_component({1});

  for (Index edge = num_edges; edge < spec.edges.size(); ++edge) {
    add_edge(spec.edges[edge]);
    set_removed(edge, place_for(edge).removed);
    if (!place_for(edge).absent) put_in(edge);
  }
}

// Without leaves, each edge is a link of the lowest level.
void Hierarchy::draft_edges(const Regions& regions, VertexPlaces& vertices) {
  Level& level = *levels_[0];
  level.reserve(2 * num_nodes(), places_.size());
  std::vector<Index> first_region(num_nodes());
  if (num_levels() > 1) rounds_.append(places_.size(), {});
  for (Index region = 0; region < regions.num_finest(); ++region) {
    level.begin_cell();
    const auto pin = [&](Index vertex) {
      const Index round = level.draft_pinned(vertex, vertices);
      if (home_[vertex] == none) {
        home_.unlogged(vertex) = round;
        first_region[vertex] = region;
      }
      vertices.height[vertex] = regions.levels_apart(first_region[vertex], region);
      return round;
    };
    for (const Index edge : regions.edges_of(region)) {
      if (edges_[edge].u == edges_[edge].v) continue;
      const Index from = pin(edges_[edge].u), to = pin(edges_[edge].v);
      if (num_levels() > 1) rounds_.unlogged(edge) = {from, to};
      places_.unlogged(edge).holder = is_absent(edge) ? none : level.draft_edge(from, to, edge);
    }
  }
}

void Hierarchy::count_edge(Index edge, Index change) {
  census_.count_edges(change);
  if (is_in_leaf(edge)) return;  // the leaf sees to its ends
  census_.count_ends(edges_[edge].u, change);
  census_.count_ends(edges_[edge].v, change);
}

void Hierarchy::take_out(Index edge) {
  Place& place = places_.edit(edge);
  place.absent = true;
  ++journal_.work;
  count_edge(edge, minus_one);
  if (is_in_leaf(edge)) return leaves_->remove(edge, place);
  if (place.holder == none) return;
  Level& lowest = *levels_[0];
  if (lowest.is_exposed(place.holder)) census_.count_bridge(edge, minus_one);
  lowest.remove(std::exchange(place.holder, none));
  // The edge was a block of its own, or has been counted as one on its way out of a larger block.
  lowest.count_block(edges_[edge].u, minus_one);
  lowest.count_block(edges_[edge].v, minus_one);
}

void Hierarchy::put_in(Index edge) {
  Place& place = places_.edit(edge);
  place.absent = false;
  places_.announce(edge);
  ++journal_.work;
  count_edge(edge, 1);
  if (is_in_leaf(edge)) return leaves_->restore(edge, place);
  const Edge ends = edges_[edge];
  if (ends.u == ends.v) return;
  Level& lowest = *levels_[0];
  lowest.count_block(ends.u, 1);
  lowest.count_block(ends.v, 1);
  census_.count_bridge(edge, 1);
  const Edge rounds = num_levels() > 1 ? rounds_[edge] : Edge{home_[ends.u], home_[ends.v]};
  place.holder = lowest.insert_edge(rounds.u, rounds.v, edge);
}

}  // namespace decrema
