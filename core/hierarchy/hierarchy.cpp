#include "hierarchy/hierarchy.hpp"

#include "oracle/dynamic.hpp"
#include "oracle/switching.hpp"

namespace decrema {
namespace {

// A leaf takes over 2 KB however few edges it has.
bool leaves_are_affordable(const Regions& regions, std::size_t num_edges) {
  return regions.depth() > 0 && regions.num_finest() <= std::max<std::size_t>(4096, num_edges / 8);
}

void give_oracle(Level& level, OracleKind kind, Journal& journal) {
  if (kind == OracleKind::dynamic)
    return level.set_oracle(std::make_unique<DynamicOracle>(journal, level.graph()),
                            StNumbering::never);
  level.set_oracle(
      std::make_unique<SwitchingOracle>(journal, level.graph()),
      kind == OracleKind::numbered ? StNumbering::eager_and_cramped : StNumbering::usual);
}

}  // namespace

Hierarchy::Hierarchy(const GraphSpec& spec, std::span<const bool> removed)
    : edges_(spec.edges), census_(journal_, spec.num_nodes), places_(journal_), home_(journal_) {
  const auto num_edges = static_cast<Index>(edges_.size());
  const Regions regions(num_edges, spec.nesting);
  home_.append(spec.num_nodes, none);
  places_.append(num_edges, {});
  for (Index edge = 0; edge < num_edges; ++edge) {
    if (!removed.empty() && removed[edge])
      places_.unlogged(edge).removed = true;
    else
      census_.add_edge(edges_[edge]);
  }

  if (leaves_are_affordable(regions, num_edges)) {
    leaves_ = std::make_unique<Leaves>(journal_, census_);
    if (!leaves_->load(edges_, regions, places_)) leaves_.reset();
  }
  const int lowest_height = leaves_ ? 1 : 0;
  for (int height = lowest_height; height <= regions.depth(); ++height) {
    Children* children = leaves_.get();
    if (!levels_.empty()) children = levels_.back().get();
    Level& level = *levels_.emplace_back(std::make_unique<Level>(journal_, census_, children));
    give_oracle(level, spec.oracle, journal_);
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
    if (home_[vertex] == none) census_.add_component(1);
}

// Without leaves, each edge is a link of the lowest level.
void Hierarchy::draft_edges(const Regions& regions, VertexPlaces& vertices) {
  Level& level = *levels_[0];
  level.reserve(2 * num_nodes(), places_.size());
  std::vector<Index> first_region(num_nodes());
  for (Index region = 0; region < regions.num_finest(); ++region) {
    level.begin_cell();
    const auto pin = [&](Index vertex) {
      const Index round = level.pin(vertex, vertices);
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
      if (!is_removed(edge)) places_.unlogged(edge).holder = level.draft_edge(from, to, edge);
    }
  }
}

void Hierarchy::remove_edge(Index edge) {
  const Place at = places_[edge];
  places_.edit(edge).removed = true;
  ++journal_.work;
  census_.remove_edge(edges_[edge]);
  if (at.holder == none) return;
  if (!leaves_) {
    if (levels_[0]->is_exposed(at.holder)) census_.remove_bridge();
    levels_[0]->remove(at.holder);
  } else if (!leaves_->remove(edge, at)) {
    return;
  }
  // The edge was a block of its own, or has been counted as one on its way out of a larger block.
  census_.leave_block(edges_[edge].u);
  census_.leave_block(edges_[edge].v);
}

void Hierarchy::undo() noexcept {
  journal_.undo();
  for (const auto& level : levels_) level->after_undo();
}

}  // namespace decrema
