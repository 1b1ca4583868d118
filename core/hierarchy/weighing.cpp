// Giving the vertices weights. A change of weight travels up like the mass of a part that breaks
// off. It may be entered at any node of its vertex, since they are all in one component.

#include "hierarchy/hierarchy.hpp"

namespace decrema {

void Hierarchy::set_weights(std::span<const double> given, const Store<bool>& uncounted) {
  Weights& weights = census_.weights;
  if (!weights.exist()) {
    weights.begin(num_nodes());
    for (const auto& level : levels_) level->begin_weights();
  }
  for (Index v = 0; v < num_nodes(); ++v) weights.give(v, given[v]);
  weights.choose_unit();
  for (Index v = 0; v < num_nodes(); ++v) renew_weight(v, !uncounted[v]);
}

void Hierarchy::set_weight(Index vertex, double weight, const Store<bool>& uncounted) {
  Weights& weights = census_.weights;
  if (!weights.exist()) {
    if (weight == 1) return;
    set_weights(std::vector<double>(num_nodes(), 1), uncounted);
  }
  weights.give(vertex, weight);
  if (!weights.choose_unit()) return renew_weight(vertex, !uncounted[vertex]);
  for (Index v = 0; v < num_nodes(); ++v) renew_weight(v, !uncounted[v]);
}

void Hierarchy::renew_weight(Index vertex, bool is_counted) {
  ++journal_.work;
  const Amount change = census_.weights.renew(vertex);
  if (change == Amount{}) return;
  Index round = home_[vertex];
  Amount after = census_.weights.amount(vertex);
  if (leaves_ && round != none) {
    const Leaf& leaf = (*leaves_)[round / Leaf::capacity];
    const unsigned x = round % Leaf::capacity, holder = has(leaf.boundary, x) ? x : leaf.root[x];
    round = has(leaf.boundary, holder) ? leaf.image[holder] : none;
    if (round == none) after = leaves_->mass(leaf, leaf.tree_of(x)).weight;
  }
  if (round != none) after = levels_[0]->add_mass(round, {0, change}).weight;
  if (is_counted) census_.reweigh_component(after - change, after);
}

}  // namespace decrema
