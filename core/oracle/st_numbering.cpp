// Mending a numbering. A round node that has lost its last higher neighbour starts a part, which
// takes in its highest neighbour until that one leads on upwards by itself. No node outside relies
// on the part for a lower neighbour, so it can be numbered afresh just below that exit.

#include "oracle/st_numbering.hpp"

#include <algorithm>
#include <new>

namespace decrema {

bool StNumbering::after_removal(Block block, Index u, Index v, Pieces& pieces) {
  if (!covers(block.id)) return false;
  enter(block);
  pieces.clear();
  if (label(u) > label(v)) std::swap(u, v);
  if (is_pole(label(u)) && is_pole(label(v))) return leave(false);
  return leave(mend(u, up, pieces) && mend(v, down, pieces));
}

// In each direction, only the last port of each solid can have lost its way on. If two share
// that place, the numbering is given up.
bool StNumbering::after_split(Block block, Index first, Index second, Index cut, bool cut_is_new,
                              Pieces& pieces) {
  if (!covers(block.id)) return false;
  enter(block);
  pieces.clear();
  set_label(first, solid);
  Index low = none, high = none;
  bool is_tied = false;
  for (const Patchwork::Arc& arc : graph_.arcs(first)) {
    if (arc.to == cut) continue;
    is_tied |= low != none && (label(arc.to) == label(low) || label(arc.to) == label(high));
    if (low == none || label(arc.to) < label(low)) low = arc.to;
    if (high == none || label(arc.to) > label(high)) high = arc.to;
  }
  if (is_tied || is_pole(label(low)) || is_pole(label(high))) return leave(false);

  if (cut_is_new) set_label(cut, split_off);
  const Index above = port_above(second, label(high), up);
  const Index below = port_above(second, label(low) ^ down, down);
  if (out_of_steps() || above == none || below == none) return leave(false);
  if (cut_is_new) {
    const bool goes_above = label(above) > label(high) && !leads_on(high, up);
    set_label(cut, goes_above ? (label(high) + label(above)) / 2 : (label(low) + label(below)) / 2);
    if (is_pole(label(cut))) return leave(false);
  }
  const bool mends_above = label(above) <= label(high), mends_below = label(below) >= label(low);
  return leave(mend(high, up, pieces) && mend(low, down, pieces) && mend(cut, up, pieces) &&
               mend(cut, down, pieces) && (!mends_above || mend(above, up, pieces)) &&
               (!mends_below || mend(below, down, pieces)));
}

void StNumbering::after_oracle(Block block, Index member, std::uint64_t steps) {
  settle_credit(steps, long_search_);
  if (steps < long_search_ || credit_ < full_credit()) return;
  enter(block);
  number_block(member);
  settle_credit(0, steps_);
  journal_.work += steps_;
  latest_ = {member, journal_.depth()};
}

void StNumbering::number_again(Block block, Index member) noexcept {
  try {
    enter(block);
    number_block(member);
    journal_.work += steps_;
  } catch (const std::bad_alloc&) {
    // The block stays without a numbering, so its labels do not matter.
    for (Index x = 0; x < graph_.num_nodes(); ++x) graph_.mark(x) = 0;
  }
}

void StNumbering::before_fusion(Index kept, std::span<const Index> members, Index joint) {
  if (!covers(kept)) return;
  cover_new_nodes();
  for (const Index x : members) {
    labels_.edit(x) = newcomer;
    // The joint brings its number along if it ceases to be the parent, and the new one has none.
    if (x == joint) std::swap(labels_.edit(x), labels_.edit(kept));
    for (const Patchwork::Arc& arc : graph_.arcs(x).first(graph_.node(x).inner))
      if (graph_.is_solid(arc.to)) labels_.edit(arc.to) = solid;
  }
}

// The newcomers hang together, so one mend numbers them all, and finds nothing to split off.
void StNumbering::after_joining(Block block, Index u, Index v) {
  if (!covers(block.id)) return;
  enter(block);
  const Index start = label(u) == newcomer ? u : v;
  if (label(start) != newcomer) return;
  Pieces no_pieces;
  leave(mend(start, up, no_pieces));
}

void StNumbering::after_new_node(Block block, Index x) {
  if (!covers(block.id)) return;
  enter(block);
  if (graph_.is_solid(x)) return set_label(x, solid);
  const auto arcs = graph_.arcs(x);
  if (arcs.size() == 2 && is_pole(label(arcs[0].to)) && is_pole(label(arcs[1].to)))
    return drop(block.id);
  set_label(x, newcomer);
  after_joining(block, x, x);
}

void StNumbering::settle_credit(std::uint64_t earned, std::uint64_t spent) {
  credit_ = std::min(std::max(credit_ + earned, spent) - spent, full_credit());
}

// Any other that leaves lay between two neighbours that are, or become, each other's.
void StNumbering::lose_round(Block block, Index round) {
  block_ = block;
  if (is_pole(label(round))) drop(block.id);
}

void StNumbering::cover_new_nodes() {
  if (labels_.size() < graph_.num_nodes()) labels_.append(graph_.num_nodes() - labels_.size(), 0);
}

void StNumbering::enter(Block block) {
  block_ = block;
  steps_ = 0;
  // Once a part is a good share of its block, to number all of it later costs no more.
  most_steps_ =
      policy_.free_steps + std::min(credit_, 4 * std::uint64_t{graph_.node(block.id).numbered});
  cover_new_nodes();
}

bool StNumbering::leave(bool is_mended) {
  settle_credit(long_search_ / 4, steps_);  // a step of a mend is as slow as four of a search
  journal_.work += steps_;
  if (is_mended && !out_of_steps()) return true;
  if (credit_ == 0) long_search_ = std::min(2 * long_search_, policy_.long_search);
  drop(block_.id);
  return false;
}

// Gives up, with false, when the steps run out.
template <class Test>
bool StNumbering::any_adjacent(Index x, Test test) {
  for (const Patchwork::Arc& arc : arcs_to_try(x)) {
    if (++steps_ > most_steps_) break;
    if (stays_in_block(x, arc.to) && test(arc.to)) return true;
  }
  return false;
}

// Whether the node has a neighbour further in that direction, or needs none.
bool StNumbering::leads_on(Index round, Direction direction) {
  if (is_pole(label(round))) return true;
  const Label height = label(round) ^ direction;
  const auto is_further = [&](Index x) { return is_above(label(x) ^ direction, height); };
  return any_adjacent(round, [&](Index x) {
    return label(x) == solid ? any_adjacent(x, is_further) : is_further(x);
  });
}

// A port above that height, or else the highest, or none if two are that.
Index StNumbering::port_above(Index of_solid, Label height, Direction direction) {
  Index best = none;
  Label best_height = 0;
  bool is_tied = false;
  any_adjacent(of_solid, [&](Index port) {
    const Label port_height = label(port) ^ direction;
    if (port_height > highest || port_height < best_height) return false;
    is_tied = best != none && port_height == best_height;
    best = port;
    best_height = port_height;
    return port_height > height;
  });
  return is_tied ? none : best;
}

bool StNumbering::mend(Index round, Direction direction, Pieces& pieces) {
  if (label(round) == split_off || leads_on(round, direction)) return true;
  heap_.clear();
  Neighbour exit{0, round, none};
  do {
    absorb(exit.round, direction);
    if (out_of_steps()) return false;
    exit = heap_.front();
    for (; !heap_.empty() && heap_.front().round == exit.round; heap_.pop_back())
      std::pop_heap(heap_.begin(), heap_.end());
  } while (!leads_on(exit.round, direction));
  return number_part(exit, heap_.empty() ? 0 : heap_.front().height, direction, pieces);
}

void StNumbering::absorb(Index round, Direction direction) {
  const auto offer = [&](Index x, Index via) {
    if (label(x) > highest && label(x) != newcomer) return false;
    heap_.push_back({label(x) ^ direction, x, via});
    std::push_heap(heap_.begin(), heap_.end());
    return false;
  };
  set_label(round, to_be_numbered);
  any_adjacent(round, [&](Index x) {
    if (label(x) != solid) return offer(x, round);
    set_label(x, to_be_numbered);
    return any_adjacent(x, [&](Index port) { return offer(port, x); });
  });
}

void StNumbering::check(Block block, std::span<const Index> rounds) const {
  const auto label_of = [&](Index x) { return labels_[block.slot_of(x)]; };
  Index poles = 0;
  for (const Index round : rounds) {
    const Label own = label_of(round);
    Label least = own, most = own;
    const auto meet = [&](Index x) {
      least = std::min(least, label_of(x));
      most = std::max(most, label_of(x));
    };
    for (const Patchwork::Arc& arc : graph_.arcs(round)) {
      if (graph_.block_of_link(arc.link) != block.id) continue;
      DECREMA_CHECK(graph_.is_solid(arc.to) == (label_of(arc.to) == solid));
      if (!graph_.is_solid(arc.to))
        meet(arc.to);
      else
        for (const Patchwork::Arc& spoke : graph_.arcs(arc.to)) meet(spoke.to);
    }
    poles += is_pole(own);
    DECREMA_CHECK(is_pole(own) ? least == 0 && most == highest
                               : least < own && own < most && most <= highest);
  }
  DECREMA_CHECK(poles == 2);
}

}  // namespace decrema
