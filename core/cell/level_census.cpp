// How masses, bridges and articulation points travel up through the levels to the census.

#include "cell/level.hpp"

namespace decrema {

Mass Level::add_mass(Index round, const Mass& change) {
  for (Level* level = this;; level = level->above_) {
    BlockForest& forest = level->forest_;
    const Index label = forest.component_of(round);
    forest.add_mass_at(round, change);
    forest.add_mass_to(label, change);
    round = forest.component(label).above;
    if (round == none) return forest.mass(label);
  }
}

bool Level::is_exposed(Index link) const {
  for (const Level* level = this;; level = level->above_) {
    const Patchwork::Node& block = level->graph_.node(level->graph_.block_of_link(link));
    if (block.content == none) return false;
    if (block.image == none) return true;
    link = level->above_->link_at(block.image);
  }
}

bool Level::recount(Index link, Cuts change) {
  for (Level* level = this;; level = level->above_) {
    Patchwork::Link& held = level->graph_.edit_link(link);
    const bool was_flagged = held.flagged();
    held.cuts += change;
    const Index block = level->graph_.block_of_link(link);
    if (level->link_of(block) == none) return false;
    if (held.flagged() != was_flagged)
      was_flagged ? level->forest_.unflag(block) : level->forest_.flag(block);
    if (level->image(block) == none) return true;
    link = level->above_->link_at(level->image(block));
  }
}

bool Level::recount_chain_of(Index vertex_id, Index points) {
  const Census::Chain chain = census_.vertex(vertex_id).chain;
  Level* owner = this;
  while (owner->index_ != chain.level) owner = owner->above_;
  return owner->recount(owner->link_at(chain.ticket), {.points = points});
}

// A vertex inside a chain has come into a second block, or left it.
void Level::flip_point(Index vertex_id, Index change) {
  if (!recount_chain_of(vertex_id, 0 - change)) census_.count_point(vertex_id, change);
}

// The vertex has come to separate two blocks of the chain.
void Level::enter_chain(Index vertex_id, Census::Chain chain) {
  if (census_.set_chain(vertex_id, chain) && recount_chain_of(vertex_id, 1))
    census_.count_point(vertex_id, 1);
}

void Level::leave_chain(Index vertex_id) {
  if (census_.vertex(vertex_id).blocks == 1 && recount_chain_of(vertex_id, minus_one))
    census_.count_point(vertex_id, minus_one);
  census_.set_chain(vertex_id, {});
}

// The link has become exposed, or ceased to be.
void Level::count_link(Index link, Index change) {
  const Cuts cuts = graph_.link(link).cuts;
  census_.count_cuts(change == 1 ? cuts : -cuts);
  if (census_.changes.is_open()) log_link(link);
}

// The link has become all of the block, or ceased to be.
void Level::count_link_as_block(Index block, Index link, Index change) {
  const Cuts cuts = graph_.link(link).cuts;
  if (cuts == Cuts{}) return;
  if (image(block) == none ||
      above_->recount(above_->link_at(image(block)), change == 1 ? cuts : -cuts))
    count_link(link, change);
}

void Level::log_link(Index link) {
  const Patchwork::Link& held = graph_.link(link);
  if (!children_)
    census_.changes.flip_edge(held.below[0]);
  else if (held.cuts != Cuts{})
    children_->log_chain(held.below[0], held.below[1]);
}

void Level::log_chain(Index from, Index to) {
  for (Index x = forest_.next(from, to); x != to; x = forest_.next(x, to)) {
    ++journal_.work;
    if (!graph_.is_round(x)) {
      if (link_of(x) != none) log_link(link_of(x));
    } else if (census_.vertex(vertex(x)).blocks == 1) {
      census_.changes.flip_node(vertex(x));
    }
  }
}

Cuts Level::claim_chain(Index from, Index to, Image chain) {
  Cuts cuts;
  for (Index x = forest_.next(from, to); x != to; x = forest_.next(x, to)) {
    ++journal_.work;
    graph_.edit_node(x).image = chain;
    if (graph_.is_round(x))
      cuts.points += above_->claim_vertex(vertex(x), chain);
    else if (link_of(x) != none)
      cuts += graph_.link(link_of(x)).cuts;
  }
  return cuts;
}

}  // namespace decrema
