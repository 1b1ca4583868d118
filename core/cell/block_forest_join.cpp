// The operations of a block forest that take back those of a removal.

#include "cell/block_forest.hpp"

namespace decrema {

void BlockForest::add_tree(Index round) {
  rounds_.edit(round).pinned = true;
  tree_.renew(round);
  seedlings_.assign(1, {round, none, 1, false});
  const Index label = components_.add_part(round);
  open_tally(label);
  tallies_.edit(label).pinned = 1;
  replant(none, true, label);
}

void BlockForest::pin(Index round) {
  make_room(round, 1);
  tree_.add_weight(round, 1);
  rounds_.edit(round).pinned = true;
  ++tallies_.edit(component_of(round)).pinned;
}

BlockForest::Fused BlockForest::fuse(Index first, Index second, Index joint) {
  // The two lists of children are walked in turns, and the shorter one moves.
  Index kept = first, gone = second;
  Index longer = tree_.first_child(first);
  for (Index shorter = tree_.first_child(second); shorter != none && longer != none;) {
    shorter = tree_.next_sibling(shorter);
    longer = tree_.next_sibling(longer);
  }
  if (longer == none) std::swap(kept, gone);
  moved_.clear();
  for (Index c = tree_.first_child(gone); c != none; c = tree_.next_sibling(c)) moved_.push_back(c);

  if (tree_.parent(gone) == none) {
    components_.set_top(component_of(gone), kept);
    classes_.set_top(classes_.of(gone), kept);
  }
  tree_.fuse_at(kept, gone, joint);
  return {kept, gone, moved_};
}

void BlockForest::unflag(Index block) {
  for (Index child = tree_.first_child(block); child != none; child = tree_.next_sibling(child)) {
    const Index lower = classes_.of(child), upper = classes_.of(block);
    const bool lower_goes = classes_.merge(child);
    lower_goes ? class_tree_.contract(lower) : class_tree_.contract_parent(lower);
    class_tree_.renew(lower_goes ? lower : upper);
  }
}

void BlockForest::divide(Index block, Index round, Index lower) {
  const Index child = tree_.first_child(block);
  if (is_flagged(block)) classes_.set_top(classes_.of(child), round);
  adopt(round, child, false);
  adopt(lower, child, false);
  tree_.split_below(block, round, {&child, 1}, tree_.size(child));
  tree_.split_below(round, lower, {&child, 1}, tree_.size(child));
}

void BlockForest::link(Index upper, Index block, Index lower, bool flagged) {
  const Index label = component_of(upper), former = component_of(lower);
  const Component joining = tallies_[former];
  const Mass joining_mass = mass(former);
  make_room(upper, joining.pinned);
  uproot(lower);

  adopt(block, upper, false);
  tree_.plant(block, upper, joining.pinned, 0);
  replant(block, flagged, label);

  add_mass_to(label, joining_mass);
  add_mass_to(former, -joining_mass);
  tallies_.edit(former) = {};
  components_.release(former);
  Component& tally = tallies_.edit(label);
  tally.pinned += joining.pinned;
  if (joining.anchor == none) return;
  if (tally.anchor == none) return set_anchor(tally, joining.anchor);
  std::swap(rounds_.edit(tally.anchor).next, rounds_.edit(joining.anchor).next);
  for (const Index x : {tally.anchor, joining.anchor}) rounds_.edit(rounds_[x].next).previous = x;
}

// A tree that outgrows its root's rank gets exact sizes, and room at the root to double.
void BlockForest::make_room(Index x, Index more) {
  const auto plan = [&](std::size_t spare) {
    growth_.clear();
    return tree_.plan_room(x, more, spare, growth_);
  };
  // A long way up leaves spare room behind, so that the next ones from near x are short.
  if (!plan(0) || (growth_.size() >= 128 && !plan(growth_.size() / 4))) {
    uproot(growth_.back().node);
    seedlings_[0].size = 2 * (seedlings_[0].size + more);
    replant(none, true, component_of(x));
    plan(0);
  }
  class_growth_.clear();
  for (const auto [node, size] : growth_)
    if (const Index label = classes_.of(node); classes_.top(label) == node)
      class_growth_.push_back({label, std::max(size, class_tree_.size(label))});
  tree_.enlarge(growth_);
  class_tree_.enlarge(class_growth_);
}

// Lists the tree as seen from `root`, parents first and with exact sizes, and takes it apart.
void BlockForest::uproot(Index root) {
  seedlings_.assign(1, {root, none, 0, false});
  for (Index i = 0; i < seedlings_.size(); ++i) {
    const Index x = seedlings_[i].node,
                from = i == 0 ? none : seedlings_[seedlings_[i].parent].node;
    seedlings_[i].flagged = is_flagged(x);
    for_neighbours(x, [&](Index y) {
      if (y != from) seedlings_.push_back({y, i, 0, false});
    });
  }
  journal_.work += seedlings_.size();
  for (auto at = seedlings_.rbegin(); at != seedlings_.rend(); ++at) {
    at->size += rounds_[at->node].pinned;
    if (at->parent != none) seedlings_[at->parent].size += at->size;
    if (const Index label = classes_.of(at->node); classes_.top(label) == at->node)
      release_class(label);
    tree_.renew(at->node);
  }
}

// Plants the seedlings, as component `label`, below a block, or with none and `flagged` as a tree
// of their own.
void BlockForest::replant(Index block, bool flagged, Index label) {
  for (const Seedling& seedling : seedlings_) {
    const bool is_first = seedling.parent == none;
    plant(seedling.node, is_first ? block : seedlings_[seedling.parent].node, seedling.size, label,
          is_first ? flagged : seedlings_[seedling.parent].flagged);
  }
}

}  // namespace decrema
