// Putting a vertex on the boundary of its cells, so that an edge in another cell can end at it.

#include "cell/level.hpp"

namespace decrema {

Index Level::pin(Image loose) {
  const Index round = holder(loose);
  revoke_ticket(round);
  graph_.edit_node(round).kind = Kind::pinned;
  forest_.pin(round);
  return round;
}

Index Level::add_isolated(Index vertex_id, const Mass& mass) {
  const Index round = add_node(Kind::pinned, vertex_id, none);
  forest_.add_tree(round);
  forest_.add_mass_at(round, mass);
  forest_.add_mass_to(forest_.component_of(round), mass);
  return round;
}

Index Level::raise_to_root(Index round) {
  if (!above_) return round;
  if (image(round) != none && !(image(round) & ticket_bit))
    return above_->raise_to_root(image(round));

  const Index label = forest_.component_of(round), gate = gates_.of(round);
  Index raised;
  if (forest_.component(label).anchor == none) {
    hang_all(round, none, round);
    raised = above_->add_isolated(vertex(round), forest_.mass(label));
  } else if (bring_into_patch(gate); gate == round) {
    raised = above_->pin(image(round));
  } else {
    list_path(gate, round);
    open_gates_on_path();
    raised = above_->add_isolated(vertex(round), {});
    census_.add_component({});
    above_->insert(port(gate), {raised, vertex(round), round});
  }
  graph_.edit_node(round).image = raised;
  forest_.add_boundary(round, raised);
  return above_->raise_to_root(raised);
}

Index Level::lower_from_root(Index root_node, Index vertex_id) {
  if (!above_) return root_node;
  const Index above = above_->lower_from_root(root_node, vertex_id);
  const Index round = add_isolated(vertex_id, {});
  graph_.edit_node(round).image = above;
  forest_.add_boundary(round, above);
  return round;
}

}  // namespace decrema
