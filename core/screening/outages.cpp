#include "screening/outages.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_set>

#include "bulk/listings.hpp"

namespace decrema::screening {
namespace {

constexpr std::uint64_t work_per_tick = 1 << 15;
constexpr std::size_t many_ends = 6;

std::uint64_t piece_of(const Graph& graph, Index v) {
  const ComponentId id = graph.queries().component(v);
  return static_cast<std::uint64_t>(id.level) << 32 | id.label;
}

}  // namespace

Outages::Outages(const Problem& problem)
    : of_nodes_(problem.of_nodes),
      hub_(problem.has_hub ? problem.spec.num_nodes - 1 : none),
      on_tick_(problem.on_tick) {
  const std::vector<Edge>& edges = problem.spec.edges;
  const auto is_out = std::make_unique<bool[]>(edges.size());
  for (const Index id : problem.inactive) is_out[id] = true;
  graph_ = std::make_unique<Graph>(problem.spec, std::span(is_out.get(), edges.size()),
                                   std::span<const bool>(), problem.weights);
  const auto is_own = [&](Edge edge) { return edge.u != hub_ && edge.v != hub_; };
  const auto num_own_edges =
      static_cast<Index>(std::ranges::find_if_not(edges, is_own) - edges.begin());
  const Index count = of_nodes_ ? graph_->num_nodes() - problem.has_hub : num_own_edges;
  for (Index element = 0; element < count; ++element)
    if (of_nodes_ || graph_->has_edge(element)) elements_.push_back(element);
  list_ends(num_own_edges);
  find_homes();
  is_found_.resize(graph_->num_nodes());
}

void Outages::list_ends(Index num_own_edges) {
  const auto for_each_end = [&](auto visit) {
    for (Index v = 0; of_nodes_ && v < graph_->num_nodes(); ++v) visit(v, v);
    for (Index id = 0; id < (of_nodes_ ? graph_->num_edges() : num_own_edges); ++id) {
      if (!graph_->has_edge(id)) continue;
      const auto [u, v] = graph_->edge(id);
      visit(of_nodes_ ? v : id, u);
      visit(of_nodes_ ? u : id, v);
    }
  };
  begin_.assign(std::size_t{of_nodes_ ? graph_->num_nodes() : num_own_edges} + 2, 0);
  for_each_end([&](Index element, Index) { ++begin_[element + 2]; });
  std::partial_sum(begin_.begin(), begin_.end(), begin_.begin());
  ends_.resize(begin_.back());
  for_each_end([&](Index element, Index end) { ends_[begin_[element + 1]++] = end; });
}

void Outages::find_homes() {
  home_ = component_labels(*graph_);
  masses_.resize(graph_->census().totals().components);
  by_home_.resize(masses_.size());
  const Index supplied = hub_ == none ? none : home_[hub_];
  for (Index v = 0; v < graph_->num_nodes(); ++v) {
    masses_[home_[v]] = graph_->queries().component_mass(v);
    if (hub_ != none && home_[v] != supplied) home_[v] = none;
  }
  for (const Index element : elements_)
    if (home(element) != none) by_home_[home(element)].push_back(element);
  if (!of_nodes_) return;
  for (std::vector<Index>& own : by_home_)
    std::ranges::sort(own, [&](Index a, Index b) { return precedes(a, b); });
}

std::vector<Index> Outages::largest_homes(std::size_t count) const {
  std::vector<Index> sizes(count);
  for (const Mass& mass : masses_) sizes.push_back(mass.nodes);
  std::ranges::sort(sizes, std::greater());
  sizes.resize(count);
  return sizes;
}

void Outages::push(Index element) {
  if ((work_ += num_ends(element)) >= next_tick_ && on_tick_) {
    next_tick_ = work_ + work_per_tick;
    on_tick_();
  }
  if (hub_ == none && !stack_.empty() && num_ends(stack_.back()) >= many_ends &&
      pieces_.back().empty())
    pieces_.back() = pieces_around(stack_.back());
  removals_ += num_ends(element);
  pieces_.emplace_back();
  stack_.push_back(element);
  graph_->begin_trial();
  of_nodes_ ? graph_->remove_node(element) : graph_->remove_edge(element);
}

void Outages::pop() {
  graph_->undo_trial();
  stack_.pop_back();
  pieces_.pop_back();
}

std::vector<Outages::Piece> Outages::pieces_around(Index failed) const {
  work_ += num_ends(failed);
  std::vector<Piece> pieces;
  std::unordered_set<std::uint64_t> seen;
  for (const Index end : ends(failed))
    if (graph_->has_node(end) && seen.insert(piece_of(*graph_, end)).second)
      pieces.push_back({graph_->component_size(end), end});
  std::ranges::stable_sort(pieces, std::greater(), &Piece::size);
  return pieces;
}

Index Outages::main(Index element) const {
  return hub_ != none ? hub_ : largest_piece(element, true);
}

// Of equal pieces, the one with the earliest end of the lowest outage. Each piece is still whole in
// the list of the latest outage that touches it, so the first two whole ones of each list show the
// largest size, and any tie. The lists settle a tie unless a larger piece of theirs has come apart.
Index Outages::largest_piece(Index element, bool from_lists) const {
  Index best = none, most = 0, best_failed = 0, largest_broken = 0;
  bool is_tied = false;
  const auto look_at = [&](Index failed, Index end) {
    ++work_;
    const Index size = graph_->component_size(end);
    if (size == 0 || size < most) return size;
    is_tied = size == most && (is_tied || (largest_broken > size && !graph_->connected(end, best)));
    if (size > most || failed < best_failed) best = end, most = size, best_failed = failed;
    return size;
  };
  for (std::size_t at = 0; at < stack_.size(); ++at) {
    const Index failed = stack_[at];
    if (home(failed) != home(element)) continue;
    if (!from_lists || pieces_[at].empty()) {
      for (const Index end : ends(failed)) look_at(failed, end);
      continue;
    }
    int whole = 0;
    for (auto piece = pieces_[at].begin(); piece != pieces_[at].end() && whole < 2; ++piece) {
      if (graph_->component_size(piece->end) != piece->size) {
        largest_broken = std::max(largest_broken, piece->size);
      } else {
        look_at(failed, piece->end);
        ++whole;
      }
    }
  }
  return is_tied ? largest_piece(element, false) : best;
}

Mass Outages::cut_off() const {
  Mass lost;
  for (auto at = stack_.begin(); at != stack_.end(); ++at) {
    const Index own = home(*at);
    if (own == none) continue;
    if (of_nodes_) lost = lost + -graph_->weights().mass(*at);
    if (std::any_of(stack_.begin(), at, [&](Index other) { return home(other) == own; })) continue;
    lost = lost + masses_[own];
    if (const Index v = main(*at); v != none) lost = lost + -graph_->queries().component_mass(v);
  }
  return lost;
}

bool Outages::is_aside(Index element, Index kept) const {
  ++work_;
  const Index end = ends(element)[0];
  return !graph_->connected(end, kept) &&
         (of_nodes_ || hub_ != none || graph_->component_size(end) < graph_->component_size(kept));
}

std::vector<Index> Outages::losers() const {
  const Index kept = main(stack_.back());
  std::vector<Index> found;
  for (const Index failed : stack().last(of_nodes_ ? 1 : stack_.size()))
    for (const Index end : ends(failed))
      if (graph_->has_node(end) && !graph_->connected(end, kept)) found.push_back(end);
  const auto piece = [&](Index v) { return piece_of(*graph_, v); };
  std::ranges::sort(found, {}, piece);
  const auto together = [&](Index u, Index v) { return piece(u) == piece(v); };
  found.erase(std::unique(found.begin(), found.end(), together), found.end());
  return found;
}

bool Outages::is_heavy(Index element, Index parts) const {
  if (hub_ != none) return false;
  const Index kept = main(element), size = home_size(element);
  return std::uint64_t{size - (kept == none ? 0 : graph_->component_size(kept))} * parts >= size;
}

void Outages::separators(Index failed, std::vector<Index>& found) {
  found.clear();
  work_ += num_ends(failed);
  const Index kept = main(failed);
  Index first = none;
  // What parts two of the neighbours parts one of them from the first, or is the first.
  for (const Index end : ends(failed)) {
    if (kept == none || !graph_->connected(end, kept) || end == first) continue;
    if (first == none) {
      first = end;
      if (of_nodes_ && first != hub_ && graph_->is_articulation_point(first))
        found.push_back(first);
    } else if (of_nodes_) {
      Index v = end;
      while ((v = graph_->nearest_articulation_point(v, first)) != none && !is_found_[v]) {
        if (v == hub_) continue;
        is_found_[v] = true;
        found.push_back(v);
      }
    } else {
      for (Bridge b = graph_->nearest_bridge(end, first); b.edge != none;) {
        found.push_back(b.edge);
        b = graph_->nearest_bridge(graph_->edge(b.edge).u ^ graph_->edge(b.edge).v ^ b.near, first);
      }
    }
  }
  work_ += found.size();
  if (of_nodes_)
    for (const Index v : found) is_found_[v] = false;
  std::ranges::sort(found);
}

bool Outages::may_share_a_cut(Index element) const {
  if (hub_ == none) return true;
  if (!graph_->connected(ends(element)[0], hub_)) return false;
  return of_nodes_ ? graph_->degree(element) > 1 : !graph_->is_bridge(element);
}

std::vector<Index> Outages::elements_cut_off() {
  std::vector<Index> nodes = reachable(*graph_, losers()), edges;
  work_ += nodes.size();
  if (of_nodes_) return nodes;
  for (const Index v : nodes)
    for (const Index id : graph_->incidence().at(v))
      if (graph_->edge(id).u == v && graph_->edge(id).v != v) edges.push_back(id);
  return edges;
}

}  // namespace decrema::screening
