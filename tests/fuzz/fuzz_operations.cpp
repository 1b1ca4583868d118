// libFuzzer: any graph, regions and oracle, then any changes and trials, against recomputation.

#include <optional>

#include "check/check.hpp"
#include "helpers/families.hpp"
#include "helpers/shadowed_graph.hpp"
#include "input.hpp"

using namespace decrema;
using namespace decrema::testing;

namespace {

// The regions are as the input spells them, so they may be empty, or fail to nest.
GraphSpec spelled_spec(Input& input) {
  const Index n = 1 + input.below(96), m = input.below(200), depth = input.below(5);
  GraphSpec spec{n, {}, Nesting(depth), {}};
  Index count = 1 + input.below(1 + m / 2), largest = 0;
  for (Index id = 0; id < m; ++id) {
    spec.edges.push_back({input.below(n), input.below(n)});
    if (depth > 0) largest = std::max(largest, spec.nesting[0].emplace_back(input.below(count)));
  }
  for (Index level = 1; level < depth; ++level) {
    std::vector<Index>& parents = spec.nesting[level];
    for (parents.push_back(0); parents.size() <= largest;)
      parents.push_back(parents.back() + (input.below(256) + 1) / 128);
    largest = parents.back();
  }
  return spec;
}

GraphSpec drawn_spec(Input& input) {
  Random random(input.below(1 << 16));
  return random_sample(random, 1 + input.below(160)).spec;
}

void verify_from(ShadowedGraph& shadowed, Index u) {
  std::vector<Edge> pairs;
  for (Index v = 0; v < shadowed.graph.num_nodes(); ++v)
    pairs.push_back(v % 2 ? Edge{u, v} : Edge{v, u});
  const Recomputed truth = shadowed.verify(pairs);
  shadowed.verify_listings(truth);
  shadowed.verify_incidence(truth, pairs.back());
}

Eighths spelled_weight(Input& input) {
  const Eighths weight = Eighths{input.below(256)} - 128;
  return weight * (Eighths{1} << input.below(44));
}

void operate(ShadowedGraph& shadowed, Input& input) {
  const Index n = shadowed.graph.num_nodes(), m = shadowed.graph.num_edges();
  switch (input.below(24)) {
    case 0:
      return shadowed.begin_trial();
    case 1:
      return shadowed.trial_depth() > 0 ? shadowed.undo_trial() : shadowed.begin_trial();
    case 2:
      return shadowed.trial_depth() > 0 ? shadowed.keep_trial() : shadowed.begin_trial();
    case 3:
      return shadowed.remove_node(input.below(n));
    case 4:
      return verify_from(shadowed, input.below(n));
    case 5:
      return shadowed.restore_node(input.below(n));
    case 6:
      return shadowed.add_edge({input.below(n), input.below(n)});
    case 7:
      return void(shadowed.add_node(input.below(2) ? 8 : spelled_weight(input)));
    case 8: {
      const Index v = input.below(n);
      return shadowed.set_weight(v, spelled_weight(input));
    }
    case 9:
      if (const std::size_t logs = shadowed.num_logs(), i = input.below(logs + 1); i < logs)
        return shadowed.close_log(i);
      return shadowed.open_log();
    case 10:
      if (shadowed.trial_depth() + shadowed.num_logs() == 0 && input.below(4) == 0)
        shadowed.rebuild();
      return;
    default:
      if (m == 0) return;
      const Index id = input.below(m);
      shadowed.plain().is_removed(id) ? shadowed.restore_edge(id) : shadowed.remove_edge(id);
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  Input input(data, size);
  const auto oracle = static_cast<OracleKind>(input.below(3));
  const bool spelled = input.below(2);
  GraphSpec spec = spelled ? spelled_spec(input) : drawn_spec(input);
  spec.oracle = oracle;
  std::optional<ShadowedGraph> shadowed;
  try {
    shadowed.emplace(spec);
  } catch (const InvalidInput&) {
    DECREMA_CHECK(spelled);
    return 0;
  }
  while (!input.empty()) operate(*shadowed, input);
  while (shadowed->num_logs() > 0) shadowed->close_log(0);
  verify_from(*shadowed, 0);
  check(shadowed->graph);
  return 0;
}
