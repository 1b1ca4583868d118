#include "supply.hpp"

#include <algorithm>
#include <utility>

namespace decrema {

Supply::Supply(Contents all, Index num_divided, Nesting nesting, OracleKind oracle)
    : num_divided_(num_divided) {
  std::vector<Edge> spokes;
  for (const Index v : *all.sources) {
    note_spokes(v, num_divided + static_cast<Index>(spokes.size()));
    spokes.insert(spokes.end(), 2, {inner_node(v), hub});
  }
  for (Index id = num_divided; id < all.edges.size(); ++id) {
    inner_of_later_.push_back(id + static_cast<Index>(spokes.size()));
    outer_of_later_.push_back(id);
  }
  for (Edge& ends : all.edges) ends = {inner_node(ends.u), inner_node(ends.v)};
  all.edges.insert(all.edges.begin() + num_divided, spokes.begin(), spokes.end());
  all.removed_edges.insert(all.removed_edges.begin() + num_divided, spokes.size(), 0);
  all.removed_nodes.insert(all.removed_nodes.begin(), 0);
  if (!all.weights.empty()) all.weights.insert(all.weights.begin(), 0);
  graph_ = build_graph(std::move(all), std::move(nesting), oracle);
}

Supply::Supply(const Supply& other)
    : graph_(copy_graph(*other.graph_)),
      num_divided_(other.num_divided_),
      inner_of_later_(other.inner_of_later_),
      outer_of_later_(other.outer_of_later_),
      first_spoke_(other.first_spoke_),
      with_spokes_(other.with_spokes_) {}

// Regions that hold only spokes come last on each level.
Nesting Supply::nesting_without_spokes() const {
  if (num_divided_ == 0) return {};
  Nesting nesting = graph_->nesting();
  Index count = num_divided_;
  for (std::vector<Index>& regions : nesting) {
    regions.resize(count);
    count = *std::max_element(regions.begin(), regions.end()) + 1;
  }
  return nesting;
}

// Without weights the hub counts 1, which is taken off. With them it weighs nothing.
void Supply::weigh_hub(double coming) {
  if (coming != 1 && !has_weights()) graph_->set_weight(hub, 0);
}

Index Supply::add_node(double weight) {
  weigh_hub(weight);
  return outer_node(graph_->add_node(weight));
}

Index Supply::add_edge(Index u, Index v) {
  const Index id = num_edges();
  inner_of_later_.push_back(graph_->add_edge(inner_node(u), inner_node(v)));
  outer_of_later_.push_back(id);
  return id;
}

void Supply::set_weight(Index v, double weight) {
  weigh_hub(weight);
  graph_->set_weight(inner_node(v), weight);
}

void Supply::undo_trial() noexcept {
  graph_->undo_trial();
  const Index kept = graph_->num_edges();
  if (kept - num_divided_ == outer_of_later_.size()) return;
  outer_of_later_.resize(kept - num_divided_);
  while (!inner_of_later_.empty() && inner_of_later_.back() >= kept) inner_of_later_.pop_back();
  while (!with_spokes_.empty() && first_spoke_.at(with_spokes_.back()) >= kept) {
    first_spoke_.erase(with_spokes_.back());
    with_spokes_.pop_back();
  }
}

void Supply::note_spokes(Index v, Index first) {
  first_spoke_[v] = first;
  with_spokes_.push_back(v);
  outer_of_later_.insert(outer_of_later_.end(), 2, none);
}

bool Supply::is_source(Index v) const {
  const auto at = first_spoke_.find(v);
  return at != first_spoke_.end() && !graph_->is_removed(at->second);
}

void Supply::add_source(Index v) {
  if (const auto at = first_spoke_.find(v); at != first_spoke_.end()) {
    for (const Index spoke : {at->second, at->second + 1}) graph_->restore_edge(spoke);
    return;
  }
  note_spokes(v, graph_->add_edge(inner_node(v), hub));
  graph_->add_edge(inner_node(v), hub);
}

void Supply::remove_source(Index v) {
  const Index first = first_spoke_.at(v);
  for (const Index spoke : {first, first + 1}) graph_->remove_edge(spoke);
}

std::vector<Index> Supply::sources() const {
  std::vector<Index> found;
  for (const Index v : with_spokes_)
    if (is_source(v)) found.push_back(v);
  return found;
}

void Supply::begin_watch() {
  watched_.clear();
  supplied_before_ = num_supplied();
}

void Supply::watch_edge(Index id) {
  const Edge ends = graph_->edge(inner_edge(id));
  for (const Index x : {ends.u, ends.v}) watched_.push_back({x, graph_->connected(x, hub)});
}

void Supply::watch_node(Index v, bool is_returning) {
  const Index x = inner_node(v);
  if (is_returning)
    watched_.push_back({x, false});
  else if (!supplied(v))
    return;
  for (const Index id : is_returning ? graph_->incidence().all_at(x) : graph_->incidence().at(x)) {
    const Index other = graph_->edge(id).u ^ graph_->edge(id).v ^ x;
    watched_.push_back({other, !is_returning || graph_->connected(other, hub)});
  }
}

// Each part that has flipped has a watched node, and any edge that leaves it leads to one.
std::span<const Index> Supply::flipped() {
  found_.clear();
  if (num_supplied() == supplied_before_) return {};
  is_seen_.resize(graph_->num_nodes());
  for (const auto [x, was_supplied] : watched_)
    if (!std::exchange(is_seen_[x], 1) && graph_->has_node(x) &&
        graph_->connected(x, hub) != was_supplied)
      found_.push_back(x);
  spread();
  for (const Watched& each : watched_) is_seen_[each.node] = 0;
  return found_;
}

std::span<const Index> Supply::cut_off_by(Index id) {
  const Edge ends = graph_->edge(inner_edge(id));
  const ComponentId fed = graph_->queries().component(hub);
  const bool u_is_fed = graph_->queries().component(ends.u) == fed;
  if (!u_is_fed && graph_->queries().component(ends.v) != fed) return {};
  is_seen_.resize(graph_->num_nodes());
  found_.assign(1, u_is_fed ? ends.v : ends.u);
  is_seen_[found_[0]] = 1;
  return spread();
}

// From the nodes found, which are seen, to all that are not.
std::span<const Index> Supply::spread() {
  is_seen_[hub] = 1;
  for (std::size_t i = 0; i < found_.size(); ++i) {
    const Index x = found_[i];
    if (graph_->degree(x) == 0) continue;
    for (const Index id : graph_->incidence().at(x))
      if (const Index to = graph_->edge(id).u ^ graph_->edge(id).v ^ x;
          !std::exchange(is_seen_[to], 1))
        found_.push_back(to);
  }
  is_seen_[hub] = 0;
  for (Index& x : found_) is_seen_[std::exchange(x, outer_node(x))] = 0;
  std::sort(found_.begin(), found_.end());
  return found_;
}

}  // namespace decrema
