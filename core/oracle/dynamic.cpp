#include "oracle/dynamic.hpp"

#include <utility>

namespace decrema {

void DynamicOracle::after_removal(Index block, Index u, Index v, Pieces& pieces) {
  mirror_part_of(u);
  chain_.clear();
  for (Index at = copies_[u].node; at != none; at = mirror_.nearest_cut(at, copies_[v].node))
    chain_.push_back(originals_[at]);
  chain_.push_back(v);
  count_work();
  search_.list_pieces(block, chain_, pieces);
}

void DynamicOracle::after_split(Index block, Index first, Index second, Index cut, Pieces& pieces) {
  mirror_part_of(first);
  if (mirror_.biconnected(copies_[first].node, copies_[second].node))
    pieces.clear();
  else
    search_.after_split(block, first, second, cut, pieces);
  count_work();
}

std::size_t DynamicOracle::bytes() const {
  return search_.bytes() + mirror_.bytes() + copies_.capacity() * sizeof(Copy) +
         links_.capacity() * sizeof(MirroredLink) + originals_.capacity() * sizeof(Index);
}

void DynamicOracle::mirror_part_of(Index start) {
  graph_.observe(this);
  catch_up();
  if (copies_[start].node != none) return;
  add_copy(start);
  spread();
}

void DynamicOracle::changed(Index link) noexcept {
  if (link < links_.size() && !std::exchange(links_[link].is_changed, true))
    links_[link].next_changed = std::exchange(first_changed_, link);
}

// What is gone goes first, so that a node whose number was used again starts afresh.
void DynamicOracle::catch_up() {
  const auto known = static_cast<Index>(links_.size()), count = graph_.num_links();
  links_.resize(std::max(known, count));
  for (Index link = std::min(known, count); link < links_.size(); ++link) changed(link);
  if (copies_.size() < graph_.num_nodes()) copies_.resize(graph_.num_nodes());

  changed_.clear();
  for (; first_changed_ != none; first_changed_ = links_[first_changed_].next_changed) {
    links_[first_changed_].is_changed = false;
    if (is_current(first_changed_)) continue;
    drop_link(first_changed_);
    if (graph_.has_link(first_changed_)) changed_.push_back(first_changed_);
  }
  links_.resize(count);
  for (const Index link : changed_)
    if (const Index* ends = graph_.link(link).end; copies_[ends[0]].links + copies_[ends[1]].links)
      add_link(link);
  spread();
}

bool DynamicOracle::is_current(Index link) const {
  const MirroredLink& held = links_[link];
  return graph_.has_link(link) && std::equal(held.end, held.end + 2, graph_.link(link).end) &&
         graph_.is_solid(held.end[1]) == (held.edge[1] != none);
}

void DynamicOracle::add_link(Index link) {
  MirroredLink& held = links_[link];
  if (held.edge[0] != none) return;
  for (const int side : {0, 1}) {
    const Index x = held.end[side] = graph_.link(link).end[side];
    if (copies_[x].node == none) add_copy(x);
    ++copies_[x].links;
  }
  const Index from = copies_[held.end[0]].node, to = copies_[held.end[1]].node;
  held.edge[0] = mirror_.insert(from, to);
  if (graph_.is_solid(held.end[1])) held.edge[1] = mirror_.insert(from, to + 1);
}

void DynamicOracle::drop_link(Index link) {
  MirroredLink& held = links_[link];
  if (held.edge[0] == none) return;
  const bool is_spoke = held.edge[1] != none;
  for (const int side : {0, 1}) {
    if (held.edge[side] != none) mirror_.erase(std::exchange(held.edge[side], none));
    Copy& copy = copies_[std::exchange(held.end[side], none)];
    if (--copy.links == 0)
      spare_copies_[side == 1 && is_spoke].push_back(std::exchange(copy.node, none));
  }
}

void DynamicOracle::add_copy(Index x) {
  std::vector<Index>& spare = spare_copies_[graph_.is_solid(x)];
  if (spare.empty()) {
    spare.push_back(mirror_.add_node());
    if (graph_.is_solid(x)) mirror_.insert(spare.back(), mirror_.add_node());
    originals_.resize(spare.back() + 2);
  }
  originals_[copies_[x].node = spare.back()] = x;
  spare.pop_back();
  unspread_.push_back(x);
}

// Mirrors all that is connected to the new copies.
void DynamicOracle::spread() {
  for (std::size_t i = 0; i < unspread_.size(); ++i)
    for (const Patchwork::Arc& arc : graph_.arcs(unspread_[i])) add_link(arc.link);
  unspread_.clear();
  count_work();
}

void DynamicOracle::count_work() {
  journal_.work += mirror_.work() - std::exchange(counted_work_, mirror_.work());
}

}  // namespace decrema
