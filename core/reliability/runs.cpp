#include "reliability/runs.hpp"

#include "bulk/lookahead.hpp"

namespace decrema {

Runs::Runs(Model model)
    : supplied_(std::move(model.graph), model.is_source),
      history_(std::move(model.elements)),
      first_node_row_(supplied_.graph().num_edges() + supplied_.graph().num_nodes()),
      system_row_(first_node_row_ + supplied_.graph().num_nodes()),
      tally_(system_row_ + 2),
      duration_(model.duration) {
  std::vector<double> demand;
  for (const Load& load : model.loads) {
    nodes_.push_back({load});
    demand.push_back(load.weight);
  }
  if (!model.capacities.empty())
    shortfall_.emplace(supplied_.graph(), std::move(demand), model.capacities);
  for (Index id = 0; id < model.is_left_out.size(); ++id)
    if (model.is_left_out[id]) fail(id, 0, none);
  for (Index v = 0; v < nodes_.size(); ++v)
    if (!supplied_.is_supplied(v)) never_supplied_.push_back(v);
}

void Runs::begin(std::uint64_t first_seed, std::uint64_t count) {
  if (is_in_run_) end_run();
  tally_.take();
  seed_ = first_seed;
  runs_left_ = count;
  num_events_ = 0;
}

bool Runs::advance() {
  const std::uint64_t until = work() + 100'000;
  for (int steps = 0; steps < 256 && runs_left_ > 0 && work() < until; ++steps) {
    if (!is_in_run_) begin_run();
    if (!play_some_events()) end_run();
  }
  return runs_left_ > 0;
}

void Runs::begin_run() {
  is_in_run_ = true;
  history_.begin(seed_++);
  history_.for_down([&](Index element) { fail(element, 0, none); });
}

// Returns whether the run has more.
bool Runs::play_some_events() {
  constexpr std::size_t most = 512;
  events_.clear();
  edges_.clear();
  const Index num_edges = supplied_.graph().num_edges();
  while (events_.size() < most) {
    const auto event = history_.next(duration_);
    if (!event) break;
    events_.push_back(*event);
    if (event->element < num_edges) edges_.push_back(event->element);
  }
  Lookahead lookahead(supplied_.graph(), edges_);
  std::optional<Lookahead> of_shortfall;
  if (shortfall_) of_shortfall.emplace(shortfall_->graph(), edges_);
  std::size_t position = 0;
  for (const auto [time, element, is_repair] : events_) {
    if (element < num_edges) {
      if (of_shortfall) of_shortfall->before(position);
      lookahead.before(position++);
    }
    is_repair ? repair(element, time) : fail(element, time, element);
  }
  num_events_ += events_.size();
  return events_.size() == most;
}

// It leaves the network intact.
void Runs::end_run() {
  history_.for_down([&](Index element) { repair(element, duration_); });
  resume(never_supplied_, duration_, none);
  if (shortfall_) tally_.add(system_row_ + 1, {.unserved = shortfall_->take(duration_)});
  tally_.end_run();
  is_in_run_ = false;
  --runs_left_;
}

void Runs::fail(Index element, double time, Index cause) {
  double customers = 0;
  for (const Index v : supplied_.fail(element)) {
    nodes_[v].out_since = time;
    nodes_[v].cause = cause;
    customers += nodes_[v].load.customers;
  }
  if (cause != none && customers > 0) book(cause, {.interruptions = customers});
  if (shortfall_) shortfall_->follow(element, time);
}

void Runs::repair(Index element, double time) {
  resume(supplied_.repair(element), time, element);
  if (shortfall_) shortfall_->follow(element, time);
}

// The cause of an interruption from before the run is unknown. The repair that ends it stands in:
// if only one element is down, that is the same.
void Runs::resume(std::span<const Index> nodes, double time, Index repaired) {
  if (nodes.empty()) return;
  Index cause = nodes_[nodes[0]].cause;
  Loss pending;  // of the latest nodes, which share that cause
  const auto book_pending = [&] {
    book(cause == none ? repaired : cause, std::exchange(pending, {}));
  };
  for (const Index v : nodes) {
    const Node& node = nodes_[v];
    if (node.cause != cause) book_pending();
    cause = node.cause;
    const double out = time - node.out_since, unserved = out * node.load.weight;
    tally_.add(first_node_row_ + v, {cause == none ? 0.0 : 1.0, out, unserved});
    pending += {0, out * node.load.customers, unserved};
  }
  book_pending();
}

void Runs::book(Index cause, const Loss& loss) {
  if (cause != none) tally_.add(cause, loss);
  tally_.add(system_row_, loss);
}

}  // namespace decrema
