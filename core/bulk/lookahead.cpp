#include "bulk/lookahead.hpp"

namespace decrema {
namespace {

// Removals between a lead's start and its use: two for each link of the longest chain.
constexpr std::size_t lead_time = 10;

void prefetch_lists(const EdgeLists& lists, std::span<const Index> nodes, std::size_t position) {
  lists.prefetch_list(nodes[std::min(position + 16, nodes.size() - 1)]);
  lists.prefetch_edges(nodes[std::min(position + 8, nodes.size() - 1)]);
}

std::vector<Index> edges_of_nodes(Graph& graph, std::span<const Index> nodes,
                                  std::vector<Index>& ends) {
  std::vector<Index> edges;
  if (!Lookahead::outgrows_cache(graph) || nodes.size() < lead_time) return edges;
  graph.incidence().index_nodes();
  const EdgeLists& lists = graph.incidence().node_lists();
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    prefetch_lists(lists, nodes, i);
    for (const Index edge : lists.candidates(nodes[i])) edges.push_back(edge);
    ends.push_back(static_cast<Index>(edges.size()));
  }
  return edges;
}

}  // namespace

void Lookahead::advance(std::size_t position) {
  const auto coming = [&](std::size_t distance) {
    return removals_[std::min(position + distance + lead_time, removals_.size() - 1)];
  };
  prefetch(&hierarchy_.place(coming(14)));
  if (!hierarchy_.leaves()) {
    prefetch(&hierarchy_.edges()[coming(14)]);
    hierarchy_.census().prefetch_vertex(hierarchy_.edges()[coming(6)].u);
    hierarchy_.census().prefetch_vertex(hierarchy_.edges()[coming(6)].v);
  }
  const Place first = hierarchy_.place(coming(8));
  if (hierarchy_.leaves()) {
    prefetch(&hierarchy_.edges()[first.absent ? coming(8) : 0]);
    if (first.holder != none) hierarchy_.leaves()->prefetch_forest(first);
    if (const Place next = hierarchy_.place(coming(4)); next.holder != none)
      hierarchy_.leaves()->prefetch_rest(next);
    if (const Place last = hierarchy_.place(coming(0)); last.holder != none) {
      hierarchy_.leaves()->prefetch_ends(last);
      last.absent ? before_restoring(last) : before_removing(last);
    }
  } else if (const Place last = hierarchy_.place(coming(0)); last.holder != none) {
    ask_for_link(last.holder);
  } else {
    for (const Index v : {hierarchy_.edges()[coming(0)].u, hierarchy_.edges()[coming(0)].v})
      if (hierarchy_.home(v) != none) ask_for_end(hierarchy_.home(v));
  }

  // A lead is followed two removals after it was asked for.
  const std::size_t ripe = ripe_[position % 2];
  for (; head_ < ripe; ++head_) follow(leads_[head_ % room]);
  ripe_[position % 2] = tail_;
}

void Lookahead::before_removing(Place place) {
  const Leaf& leaf = (*hierarchy_.leaves())[place.holder];
  const unsigned lower = leaf.lower_end(place.a, place.b), block = leaf.block[lower];
  const bool is_bridge = has(leaf.bridges, lower);
  if (is_bridge && has(leaf.boundary, leaf.root[lower]))
    ask_for_weight(0, leaf.image[leaf.root[lower]]);
  const Mask children = leaf.children_of_block(block), inside = children | bit(leaf.parent[lower]);
  // A block seldom splits if both ends keep two neighbours in it.
  const auto is_weak = [&](unsigned x) { return count(leaf.neighbours[x] & inside) <= 2; };
  if (children & leaf.live && (is_weak(place.a) || is_weak(place.b)))
    ask_for_image(leaf.block_image[block]);
}

// Where the two ends meet the patch is where it changes, unless that is one place.
void Lookahead::before_restoring(Place place) {
  const Leaf& leaf = (*hierarchy_.leaves())[place.holder];
  const unsigned roots[2] = {leaf.root[place.a], leaf.root[place.b]};
  const bool is_open[2] = {has(leaf.boundary, roots[0]), has(leaf.boundary, roots[1])};
  for (const int side : {0, 1})
    if (is_open[side] && roots[0] != roots[1]) ask_for_weight(0, leaf.image[roots[side]]);
  if (!is_open[0] || !is_open[1]) return;
  const Image first = leaf.representative(leaf.gate[place.a]);
  const Image second = leaf.representative(leaf.gate[place.b]);
  if (first == second) return;
  ask_for_image(first);
  ask_for_image(second);
}

void Lookahead::ask_for_image(Image image) {
  hierarchy_.level(0).prefetch_image(image);
  note({Lead::ticket, 0, image});
}

void Lookahead::ask_for_end(Index round) {
  hierarchy_.level(0).prefetch_row(round);
  note({Lead::end, 0, round});
}

void Lookahead::ask_for_link(Index link) {
  prefetch(&hierarchy_.level(0).graph().link(link));
  note({Lead::link, 0, link});
}

void Lookahead::ask_for_weight(std::uint8_t level, Index round) {
  hierarchy_.level(level).forest().prefetch_node(round);
  note({Lead::weight, level, round});
}

void Lookahead::follow(Lead lead) {
  const Level& cells = hierarchy_.level(lead.level);
  const Patchwork& graph = cells.graph();
  switch (lead.kind) {
    case Lead::ticket:
      if (const Index link = cells.link_at(lead.id); link != none) return ask_for_link(link);
      prefetch(&graph.node(cells.holder(lead.id)));
      return note({Lead::solid, 0, cells.holder(lead.id)});
    case Lead::link:
      for (const Index end : graph.link(lead.id).end) ask_for_end(end);
      // Graphs without leaves tend to have hubs, whose arcs lie elsewhere.
      if (!hierarchy_.leaves()) note({Lead::own_arcs, 0, lead.id});
      return;
    case Lead::own_arcs:
      if (!graph.has_link(lead.id)) return;
      graph.prefetch_own_arcs(lead.id);
      return note({Lead::last_arcs, 0, lead.id});
    case Lead::last_arcs:
      if (!graph.has_link(lead.id)) return;
      for (const Index end : graph.link(lead.id).end) {
        graph.prefetch_last_links(end);
        cells.forest().prefetch_parts(end);
      }
      return;
    case Lead::end:
      if (const Index block = graph.node(lead.id).block; block != none) cells.prefetch_row(block);
      [[fallthrough]];
    case Lead::solid:
      return graph.prefetch_arcs(lead.id);
    case Lead::weight: {
      const Index label = cells.forest().component_of(lead.id);
      prefetch(&cells.forest().component(label));
      return note({Lead::tally, lead.level, label});
    }
    case Lead::tally:
      if (const Index above = cells.forest().component(lead.id).above; above != none)
        ask_for_weight(lead.level + 1, above);
  }
}

void fetch_for_lone_change(const Graph& graph, Index edge) {
  const Leaves* leaves = graph.hierarchy().leaves();
  const Place place = graph.hierarchy().place(edge);
  if (!leaves || place.holder == none) return;
  leaves->prefetch_forest(place);
  leaves->prefetch_rest(place);
  leaves->prefetch_ends(place);
}

void fetch_for_lone_change(const Graph& graph, Edge ends) {
  const Leaves* leaves = graph.hierarchy().leaves();
  if (!leaves) return;
  for (const Index v : {ends.u, ends.v}) {
    const Index home = graph.hierarchy().home(v);
    const auto x = static_cast<std::uint8_t>(home % Leaf::capacity);
    if (home != none) leaves->prefetch_forest({home / Leaf::capacity, x, x});
  }
}

NodeLookahead::NodeLookahead(Graph& graph, std::span<const Index> nodes)
    : lists_(graph.incidence().node_lists()),
      nodes_(nodes),
      edges_(edges_of_nodes(graph, nodes, ends_)),
      lookahead_(graph, edges_) {}

void NodeLookahead::advance(std::size_t position) {
  prefetch_lists(lists_, nodes_, position);
  for (Index i = position == 0 ? 0 : ends_[position - 1]; i < ends_[position]; ++i)
    lookahead_.before(i);
}

}  // namespace decrema
