// The invariants that tie a level's graph, block forest and images together.

#include "cell/level.hpp"

namespace decrema {

bool Level::is_present(Index x) const {
  const Patchwork::Node& node = graph_.node(x);
  if (node.kind == Kind::block) return forest_.tree().first_child(x) != none;
  return node.kind == Kind::pinned || node.degree > 0;
}

void Level::check() const {
  graph_.check();
  const Forest& tree = forest_.tree();
  std::vector<bool> in_forest(graph_.num_nodes()), flagged(graph_.num_nodes());
  for (Index x = 0; x < graph_.num_nodes(); ++x) {
    if (!is_present(x) || graph_.is_solid(x)) continue;
    in_forest[x] = true;
    if (graph_.is_round(x)) {
      DECREMA_CHECK(graph_.node(x).block == tree.parent(x));
      const auto arcs = graph_.arcs(x);
      if (graph_.node(x).kind == Kind::loose)
        DECREMA_CHECK(arcs.size() > 2 || (arcs.size() == 2 && (graph_.is_solid(arcs[0].to) ||
                                                               graph_.is_solid(arcs[1].to))));
      if (image(x) != none && above_->link_at(image(x)) == none)
        DECREMA_CHECK(above_->vertex(above_->holder(image(x))) == vertex(x));
      continue;
    }
    DECREMA_CHECK(link_of(x) == sole_link(x));
    flagged[x] = link_of(x) != none && graph_.link(link_of(x)).flagged();
    Index live_neighbours = 0;
    forest_.for_neighbours(x, [&](Index round) { live_neighbours += image(round) != none; });
    if (link_of(x) == none && numbering_.covers(x)) {
      std::vector<Index> rounds;
      forest_.for_neighbours(x, [&](Index round) { rounds.push_back(round); });
      numbering_.check(with_top(x), rounds);
    }
    if (image(x) == none) {
      DECREMA_CHECK(live_neighbours < 2);
    } else if (const Index chain = above_->link_at(image(x)); chain != none) {
      DECREMA_CHECK(live_neighbours == 2 && (!flagged[x] || above_->graph_.link(chain).flagged()));
    } else {
      DECREMA_CHECK(link_of(x) == none);
      DECREMA_CHECK(live_neighbours == above_->graph_.node(above_->holder(image(x))).degree);
    }
  }
  forest_.check(in_forest, flagged);

  Index tickets = 0;
  for (Index x = 0; x < graph_.num_nodes(); ++x)
    tickets += graph_.node(x).kind == Kind::loose || graph_.is_solid(x);
  for (Index link = 0; link < graph_.num_links(); ++link)
    if (graph_.has_link(link)) tickets += graph_.link(link).tickets;
  DECREMA_CHECK(tickets == tickets_.in_use());
}

}  // namespace decrema
