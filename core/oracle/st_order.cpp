// Numbering a block, or a part of one, afresh: a depth-first search from the sink that splits off
// what hangs from a single node, and then Tarjan's rule for an st-order from the low points.
//
// Visit 0 is the source, which for a part stands for all its neighbours but the exit, and visit 1
// is the sink. A node's mark is its visit.

#include <utility>

#include "oracle/st_numbering.hpp"

namespace decrema {
namespace {

constexpr Index source_visit = 0, sink_visit = 1;
// What else a neighbour can be to the search.
constexpr Index unvisited = none, ignored = none - 1;

}  // namespace

// The neighbour with the most arcs in the block. It is the block's parent only if there is no
// other.
Index StNumbering::busiest_beside(Index round) {
  Index best = block_.top, most = 0;
  const auto offer = [&](Index x) {
    ++steps_;
    if (x == round || x == block_.top || graph_.node(x).inner <= most) return;
    most = graph_.node(best = x).inner;
  };
  for (const Patchwork::Arc& arc : arcs_to_try(round)) {
    if (!graph_.is_solid(arc.to))
      offer(arc.to);
    else
      for (const Patchwork::Arc& spoke : graph_.arcs(arc.to)) offer(spoke.to);
  }
  return best;
}

// A mend ends at any neighbour of a pole, so it looks for hubs to be the poles.
void StNumbering::number_block(Index sink) {
  constexpr int hops = 8;
  Index source = busiest_beside(sink);
  for (int i = 0; i < hops && source != block_.top; ++i)
    sink = std::exchange(source, busiest_beside(source));
  const auto place_of = [&](Index x) {
    if (x == source) return source_visit;
    if (x == sink) return sink_visit;
    return graph_.node(x).mark > 0 ? graph_.node(x).mark : unvisited;
  };
  start_search(sink);
  Pieces no_pieces;
  for (const Patchwork::Arc& arc : arcs_to_try(sink))
    if (place_of(arc.to) == unvisited) search_from(arc.to, place_of, no_pieces);
  set_label(source, 0);
  set_label(sink, highest);
  if (hand_out(0, policy_.room, up))
    graph_.edit_node(block_.id).numbered = static_cast<Index>(visits_.size());
}

bool StNumbering::number_part(Neighbour exit, Label floor, Direction direction, Pieces& pieces) {
  const auto place_of = [&](Index x) {
    if (x == exit.round) return sink_visit;
    if (label(x) != to_be_numbered) return label(x) == split_off ? ignored : source_visit;
    return graph_.node(x).mark > 0 ? graph_.node(x).mark : unvisited;
  };
  start_search(exit.round);
  search_from(exit.via, place_of, pieces);
  return hand_out(floor, exit.height, direction);
}

void StNumbering::start_search(Index sink) {
  visits_.clear();
  visits_.push_back({.node = none, .parent = none, .low = 0, .next_arc = 0, .after = sink_visit});
  visits_.push_back({.node = sink, .parent = 0, .low = 0, .next_arc = 0, .before = source_visit});
}

// `start` is beside the sink.
template <class Place>
void StNumbering::search_from(Index start, Place place_of, Pieces& pieces) {
  const auto descend = [&](Index x, Index parent) {
    Index at = graph_.mark(x) = static_cast<Index>(visits_.size());
    visits_.push_back({x, parent, at, 0});
    if (graph_.is_solid(x)) {
      visits_.push_back({x, at, at, 0});
      ++at;
    }
    return at;
  };
  for (Index at = descend(start, sink_visit); at != sink_visit;) {
    Visit& visit = visits_[at];
    const auto arcs = arcs_to_try(visit.node);
    Index next = none;
    while (next == none && visit.next_arc < arcs.size()) {
      const Index to = arcs[visit.next_arc++].to;
      const Index place = stays_in_block(visit.node, to) ? place_of(to) : ignored;
      visit.low = std::min(visit.low, place);
      if (place == unvisited) next = to;
    }
    if (next != none) {
      at = descend(next, at);
      continue;
    }

    steps_ += arcs.size() + 1;
    const Index first = graph_.node(visit.node).mark, low = visits_[first].low = visit.low;
    at = visits_[first].parent;
    visits_[at].low = std::min(visits_[at].low, low);
    if (low < at) continue;
    for (const Visit& member : std::span(visits_).subspan(first)) {
      if (std::exchange(graph_.mark(member.node), 0) == 0) continue;
      set_label(member.node, split_off);
      pieces.add_member(member.node);
    }
    pieces.close(visits_[at].node);
    visits_.resize(first);
  }
}

// Numbers the visited nodes strictly between two heights. False if there is no room.
bool StNumbering::hand_out(Label floor, Label ceiling, Direction direction) {
  // Each goes next to its parent, on the side of its low point.
  for (Index at = sink_visit + 1; at < visits_.size(); ++at) {
    Visit &visit = visits_[at], &parent = visits_[visit.parent];
    parent.follows_child = !visits_[visit.low].follows_child;
    visit.before = parent.follows_child ? parent.before : visit.parent;
    visit.after = parent.follows_child ? visit.parent : parent.after;
    visits_[visit.before].after = visits_[visit.after].before = at;
  }
  const Label gap = (ceiling - floor) / (visits_.size() - 1);
  Label height = floor;
  for (Index at = visits_[source_visit].after; at != sink_visit; at = visits_[at].after) {
    const Index x = visits_[at].node;
    graph_.mark(x) = 0;
    height += gap;
    // Evenly spaced numbers would often coincide, and leave no room between them.
    const Label jitter = (gap >> 18) * (x * 0x9E3779B1u >> 16);
    set_label(x, graph_.is_solid(x) ? solid : (height - jitter) ^ direction);
  }
  return gap > 0 || visits_.size() == 2;
}

}  // namespace decrema
