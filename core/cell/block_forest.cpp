#include "cell/block_forest.hpp"

namespace decrema {

void BlockForest::build(Shape& shape) {
  for (auto x = shape.order.rbegin(); x != shape.order.rend(); ++x)
    if (const Index size = shape.size[*x] += shape.pinned[*x]; shape.parent[*x] != none)
      shape.size[shape.parent[*x]] += size;
  for (const Index x : shape.order) {
    const Index parent = shape.parent[x];
    const Index label = parent == none ? components_.add_part(x) : component_of(parent);
    open_tally(label);
    Component& tally = tallies_.unlogged(label);
    tally.size += rounds_[x].size;
    tally.pinned += rounds_.unlogged(x).pinned = shape.pinned[x];
    plant(x, parent, shape.size[x], label, parent == none || shape.flagged[parent]);
  }
}

void BlockForest::plant(Index x, Index parent, Index size, Index label, bool starts_class) {
  tree_.plant(x, parent, size, rounds_[x].pinned);
  components_.set_label(x, label);
  if (!starts_class) return classes_.set_label(x, classes_.of(parent));
  const Index fresh = classes_.add_part(x);
  classes_.set_label(x, fresh);
  open_class(fresh);
  class_tree_.plant(fresh, parent == none ? none : classes_.of(parent), size, 0);
}

void BlockForest::add_boundary(Index round, Index above) {
  rounds_.edit(round).above = above;
  join_ring(tallies_.edit(component_of(round)), round);
}

void BlockForest::begin_weights() {
  tally_weights_.append(tallies_.size(), {});
  round_weights_.append(rounds_.size(), {});
}

void BlockForest::add_node() {
  tree_.add();
  components_.add_node();
  classes_.add_node();
  rounds_.push({});
  if (weights_.exist()) round_weights_.push({});
}

void BlockForest::adopt(Index x, Index block, bool as_leaf) {
  tree_.renew(x);
  if (as_leaf) tree_.plant(x, block, 0, 0);
  components_.set_label(x, component_of(block));
  classes_.set_label(x, classes_.of(block));
}

void BlockForest::open_tally(Index label) {
  if (label < tallies_.size()) return;  // it was emptied when it was given back
  tallies_.push({});
  if (weights_.exist()) tally_weights_.push({});
}

void BlockForest::open_class(Index label) {
  if (label == class_tree_.num_nodes()) class_tree_.add();
}

void BlockForest::release_class(Index label) {
  class_tree_.renew(label);
  classes_.release(label);
}

void BlockForest::remove_leaf(Index round) {
  const Index child = tree_.first_child(round);
  if (child == none) return tree_.cut(round);
  tree_.cut(child);
  components_.set_top(component_of(child), child);
  classes_.set_top(classes_.of(child), child);
}

void BlockForest::flag(Index block) {
  for (Index child = tree_.first_child(block); child != none; child = tree_.next_sibling(child)) {
    const Index whole = classes_.of(child);
    const Parts::Side side = classes_.split(child);
    moved_.clear();
    for (const Index top : side.fringe) moved_.push_back(classes_.of(top));
    open_class(side.part);
    if (side.is_lower)
      class_tree_.split_below(whole, side.part, moved_, tree_.size(child));
    else
      class_tree_.split_above(whole, side.part, moved_, tree_.size(child));
  }
}

std::array<Index, 3> BlockForest::merge(Index round, bool flagged) {
  const Index upper = tree_.parent(round), lower = tree_.first_child(round);
  if (upper == none) {
    const Index second = tree_.next_sibling(lower);
    tree_.contract(lower);
    tree_.contract(second);
    return {round, lower, second};
  }
  if (flagged) {
    class_tree_.contract(classes_.of(round));
    release_class(classes_.of(round));
  }
  tree_.contract(lower);
  tree_.contract(round);
  return {upper, round, lower};
}

std::array<Index, 2> BlockForest::cut(Index block) {
  const Index child = tree_.first_child(block), label = component_of(block);
  const Parts::Side side = components_.split(child);

  const Index anchor = tallies_[label].anchor;
  open_tally(side.part);
  Component &rest = tallies_.edit(label), &part = tallies_.edit(side.part);
  for (const Index x : side.members) {
    part.size += rounds_[x].size;
    part.pinned += rounds_[x].pinned;
    if (rounds_[x].above == none) continue;
    leave_ring(rest, x);
    join_ring(part, x);
  }
  rest.size -= part.size;
  rest.pinned -= part.pinned;
  if (weights_.exist()) {
    Amount weight;
    for (const Index x : side.members) weight += round_weights_[x];
    tally_weights_.edit(side.part) = weight;
    tally_weights_.edit(label) -= weight;
  }

  class_tree_.cut(classes_.of(child));
  tree_.cut(child);
  if (const Index second = tree_.first_child(block); second != none) {
    class_tree_.cut(classes_.of(second));
    tree_.cut(second);
    components_.set_top(component_of(second), second);
    release_class(classes_.of(block));
  }
  tree_.cut(block);

  if (anchor == none || component_of(anchor) == label) return {label, side.part};
  set_anchor(part, anchor);
  return {side.part, label};
}

void BlockForest::set_anchor(Component& tally, Index round) const {
  tally.anchor = round;
  tally.above = round == none ? none : rounds_[round].above;
}

void BlockForest::join_ring(Component& tally, Index round) {
  Round& joining = rounds_.edit(round);
  if (tally.anchor == none) {
    joining.next = joining.previous = round;
    return set_anchor(tally, round);
  }
  joining.previous = tally.anchor;
  joining.next = rounds_[tally.anchor].next;
  rounds_.edit(joining.next).previous = round;
  rounds_.edit(joining.previous).next = round;
}

void BlockForest::leave_ring(Component& tally, Index round) {
  const Round leaving = rounds_[round];
  rounds_.edit(leaving.next).previous = leaving.previous;
  rounds_.edit(leaving.previous).next = leaving.next;
  if (tally.anchor == round) set_anchor(tally, leaving.next == round ? none : leaving.next);
}

void BlockForest::check(const std::vector<bool>& present, const std::vector<bool>& flagged) const {
  // More than the patch rules allow, and few enough for queries to take constant time.
  constexpr int longest_run_of_equal_size = 6;
  const auto check_run = [](const Forest& forest, Index x) {
    int run = 0;
    for (Index y = x; y != none && forest.size(y) == forest.size(x); y = forest.parent(y)) ++run;
    DECREMA_CHECK(run <= longest_run_of_equal_size);
  };

  tree_.check();
  class_tree_.check();
  std::vector<Mass> mass_of(num_components());
  std::vector<Index> boundary(num_components()), pinned(num_components());
  Index trees = 0, classes = 0;
  for (Index x = 0; x < present.size(); ++x) {
    if (!present[x]) continue;
    const Index above = tree_.parent(x), label = component_of(x), group = classes_.of(x);
    mass_of[label] =
        mass_of[label] + Mass{rounds_[x].size, weights_.exist() ? round_weights_[x] : Amount{}};
    boundary[label] += rounds_[x].above != none;
    pinned[label] += rounds_[x].pinned;
    trees += above == none;
    classes += classes_.top(group) == x;
    Index load = rounds_[x].pinned;
    for (Index c = tree_.first_child(x); c != none; c = tree_.next_sibling(c))
      load += tree_.size(c);
    DECREMA_CHECK(load == tree_.load(x) && load <= tree_.size(x));
    check_run(tree_, x);
    check_run(class_tree_, group);
    if (above == none) {
      DECREMA_CHECK(components_.top(label) == x && classes_.top(group) == x);
      DECREMA_CHECK(class_tree_.parent(group) == none && class_tree_.size(group) >= tree_.size(x));
      continue;
    }
    DECREMA_CHECK(present[above] && component_of(above) == label);
    if (flagged[above])
      DECREMA_CHECK(classes_.top(group) == x && class_tree_.parent(group) == classes_.of(above) &&
                    class_tree_.size(group) == tree_.size(x));
    else
      DECREMA_CHECK(group == classes_.of(above));
  }
  DECREMA_CHECK(trees == components_.in_use() && classes == classes_.in_use());
  for (Index label = 0; label < num_components(); ++label) {
    const Component& tally = component(label);
    DECREMA_CHECK(tally.size == mass_of[label].nodes && tally.pinned == pinned[label]);
    DECREMA_CHECK(mass(label).weight == mass_of[label].weight);
    DECREMA_CHECK((tally.anchor == none) == (boundary[label] == 0));
    DECREMA_CHECK(tally.above == (tally.anchor == none ? none : rounds_[tally.anchor].above));
    for (Index x = tally.anchor; boundary[label] > 0;) {
      DECREMA_CHECK(component_of(x) == label && rounds_[rounds_[x].next].previous == x);
      x = rounds_[x].next;
      DECREMA_CHECK((x == tally.anchor) == (--boundary[label] == 0));
    }
  }
}

}  // namespace decrema
