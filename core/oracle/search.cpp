#include "oracle/search.hpp"

#include <algorithm>

namespace decrema {
namespace {

constexpr Index resumed_bit = Index{1} << 31;

}  // namespace

void SearchOracle::after_removal(Index block, Index u, Index v, Pieces& pieces) {
  pieces.clear();
  start(block);
  find_path(u, v);
  flood_along_path(block, pieces);
}

void SearchOracle::list_pieces(Index block, std::span<const Index> chain, Pieces& pieces) {
  pieces.clear();
  path_.assign(chain.begin(), chain.end());
  flood_along_path(block, pieces);
}

void SearchOracle::after_split(Index block, Index first, Index second, Index cut, Pieces& pieces) {
  pieces.clear();
  start(block);
  marks_[cut] = barred;
  push(0, first);
  push(1, second);
  while (true) {
    const Index turn = next_side();
    if (take_turn(turn, [](Index, Index) { return true; })) break;
    if (sides_[turn].exhausted()) {
      emit(sides_[turn], cut, pieces);
      break;
    }
  }
  marks_[cut] = unmarked;
  finish();
}

void SearchOracle::start(Index block) {
  if (marks_.size() < graph_.num_nodes()) marks_.resize(graph_.num_nodes() / 4 * 5 + 4);
  block_ = block;
  for (Side& side : sides_) {
    side.resume_at.clear();
    side.scanned = side.head = side.tail = side.resumed = side.piece_begin = side.reach = 0;
  }
}

void SearchOracle::push(Index turn, Index node) {
  Side& side = sides_[turn];
  side.make_room(1);
  side.queue[side.tail++] = {node, none};
  marks_[node] = mark_of(turn);
}

// Scans nodes from the side's queue, the more the longer the search has run. Calls `notice(place in
// the queue, neighbour)` for each neighbour on the path or of the other side, and returns true as
// soon as that does. Whether a neighbour is new cannot be predicted, so no branch depends on it.
template <class Notice>
bool SearchOracle::take_turn(Index turn, Notice notice) {
  Side& side = sides_[turn];
  const std::uint64_t quota = 8 + side.scanned / 4;
  side.make_room(quota + most_arcs_at_once + 2);
  Mark* const marks = marks_.data();
  Entry* const queue = side.queue.data();
  const unsigned mine = mark_of(turn), notable = mark_of(!turn) | on_path;
  const Index block = block_;
  Index head = side.head;
  Entry* tail = queue + side.tail;
  std::uint64_t scanned = 0;
  bool noticed = false;
  for (; !noticed && queue + head < tail && scanned < quota; ++head) {
    const Index entry = queue[head].node;
    const Patchwork::Node& node = graph_.node(entry & ~resumed_bit);
    std::span<const Patchwork::Arc> arcs(graph_.first_arc(node), node.inner);
    if (node.block != block || node.inner > most_arcs_at_once) [[unlikely]] {
      // The block's parent has its arcs to this block among those to its other children.
      const bool is_top = node.block != block;
      const Index first = is_top ? node.inner : 0, last = is_top ? node.degree : node.inner;
      const Index begin = entry & resumed_bit ? side.resume_at[side.resumed++] : first;
      const Index end = std::min(last, begin + most_arcs_at_once);
      std::size_t kept = 0;
      for (const Patchwork::Arc& arc : std::span(arcs.data() + begin, end - begin))
        if (!is_top || graph_.node(arc.to).block == block) some_arcs_[kept++] = arc;
      scanned += end - begin - kept;
      arcs = {some_arcs_, kept};
      if (end < last) {
        side.resume_at.push_back(end);
        *tail++ = {entry | resumed_bit, queue[head].from};
      }
    }
    scanned += arcs.size() + 1;
    for (const Patchwork::Arc& arc : arcs) {
      const Index to = arc.to;
      const unsigned mark = marks[to], is_new = mark == unmarked;
      if (mark & notable && (noticed = notice(head, to))) [[unlikely]]
        break;
      prefetch(&graph_.node(to));
      marks[to] = static_cast<Mark>(mark | (mine & -is_new));
      *tail = {to, head};
      tail += is_new;
    }
  }
  side.head = head;
  side.tail = static_cast<Index>(tail - queue);
  side.scanned += scanned;
  return noticed;
}

void SearchOracle::find_path(Index u, Index v) {
  push(0, u);
  push(1, v);
  Index last[2];
  for (bool met = false; !met;) {
    const Index turn = next_side();
    DECREMA_ASSERT(!sides_[turn].exhausted());
    met = take_turn(turn, [&](Index place, Index to) {
      const Side& other = sides_[!turn];
      last[turn] = place;
      for (last[!turn] = other.tail - 1; other.queue[last[!turn]].node != to;) --last[!turn];
      return true;
    });
  }
  path_.clear();
  for (const Index turn : {0u, 1u}) {
    for (Index place = last[turn]; place != none; place = sides_[turn].queue[place].from)
      path_.push_back(sides_[turn].queue[place].node & ~resumed_bit);
    if (turn == 0) std::reverse(path_.begin(), path_.end());
  }
  finish();
}

// Every new cut node lies on any one path from u to v. Each side floods from the path nodes before
// its reach, and moves its reach to the furthest path node that it touches. A flood that dries up
// has found a cut node at its reach. Once the reaches cross, or the floods meet, none is left.
void SearchOracle::flood_along_path(Index block, Pieces& pieces) {
  const auto length = static_cast<Index>(path_.size() - 1);
  if (length == 1) return;

  start(block);
  for (Index i = 0; i <= length; ++i) {
    marks_[path_[i]] = on_path;
    graph_.mark(path_[i]) = i;
  }
  advance(0, 1);
  advance(1, 1);
  while (sides_[0].reach + sides_[1].reach <= length) {
    const Index turn = next_side();
    Side& side = sides_[turn];
    if (side.exhausted()) {
      emit(side, path_[turn ? length - side.reach : side.reach], pieces);
      advance(turn, side.reach + 1);
      continue;
    }
    Index reach = side.reach;
    const bool met = take_turn(turn, [&](Index, Index to) {
      if (marks_[to] != on_path) return true;
      reach = std::max(reach, turn ? length - graph_.mark(to) : graph_.mark(to));
      return reach + sides_[!turn].reach > length;
    });
    if (met) break;
    if (reach > side.reach) advance(turn, reach);
  }
  for (const Index x : path_) {
    marks_[x] = unmarked;
    graph_.mark(x) = 0;
  }
  finish();
}

// A solid cannot be a cut node, so the reach never rests on one.
void SearchOracle::advance(Index turn, Index reach) {
  Side& side = sides_[turn];
  const auto at = [&](Index i) { return path_[turn ? path_.size() - 1 - i : i]; };
  reach += graph_.is_solid(at(reach));
  for (; side.reach < reach; ++side.reach) push(turn, at(side.reach));
}

void SearchOracle::emit(Side& side, Index cut, Pieces& pieces) {
  for (; side.piece_begin < side.tail; ++side.piece_begin)
    if (const Index entry = side.queue[side.piece_begin].node; !(entry & resumed_bit))
      pieces.add_member(entry);
  pieces.close(cut);
}

void SearchOracle::finish() {
  Mark* const marks = marks_.data();
  for (const Side& side : sides_) {
    for (const Entry& entry : std::span(side.queue.data(), side.tail))
      marks[entry.node & ~resumed_bit] = unmarked;
    journal_.work += side.scanned;
  }
}

}  // namespace decrema
