"""Removals, trials, copies and pickles in any order, against igraph."""

import pickle
import random

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule
from support.agreement import all_pairs, assert_queries_agree, assert_state_agrees, expected_counts
from support.recomputed import Recomputed
from support.samples import random_multigraph, random_regions

from decrema import DecrementalGraph, Division, Network

PICKS = st.lists(st.integers(0, 200), min_size=1, max_size=3)


def picked(items, picks):
    items = sorted(items)
    return list(dict.fromkeys(items[pick % len(items)] for pick in picks))


class Outages(RuleBasedStateMachine):
    @initialize(
        seed=st.integers(0, 10**6),
        division=st.sampled_from([None, "auto", (2,), (4, 9), (3, 6, 12), 1, 2, 3]),
        oracle=st.sampled_from(["search", "dynamic"]),
        named=st.booleans(),
    )
    def build(self, seed, division, oracle, named):
        rng = random.Random(seed)
        self.size, self.edges = random_multigraph(rng, rng.choice([12, 30, 90]))
        if isinstance(division, int):
            division = Division(random_regions(rng, len(self.edges), depth=division))
        self.name = [f"n{v}" for v in range(self.size)] if named else range(self.size)
        network = Network(self.name, self.edges)
        self.graph = DecrementalGraph(network, division=division, oracle=oracle)
        self.pairs = all_pairs(self.size)[rng.choices(range(self.size**2), k=60)]
        self.nodes, self.ids = frozenset(range(self.size)), frozenset(range(len(self.edges)))
        self.trials = []

    def expected(self):
        lost_edges = set(range(len(self.edges))) - self.ids
        return Recomputed(self.size, self.edges, lost_edges, set(range(self.size)) - self.nodes)

    @precondition(lambda self: self.ids)
    @rule(picks=PICKS, how=st.sampled_from(["singly", "together", "traced"]))
    def remove_edges_by_id(self, picks, how):
        ids = picked(self.ids, picks)
        self.ids -= set(ids)
        if how == "singly":
            for edge in ids:
                self.graph.remove_edge_by_id(edge)
        elif how == "together":
            self.graph.remove_edges_by_id(ids)
        else:
            assert self.graph.trace_edges(ids)[-1].item() == expected_counts(self.expected())

    @precondition(lambda self: self.ids)
    @rule(picks=PICKS)
    def remove_edges_by_their_ends(self, picks):
        pairs = [sorted(self.edges[edge]) for edge in picked(self.ids, picks)]
        first, *others = ([self.name[u], self.name[v]] for u, v in pairs)
        self.graph.remove_edge(*first)
        self.graph.remove_edges_from(others)
        # Which of several parallel edges goes is the graph's choice.
        gone = self.ids - set(self.graph.remaining_edge_ids().tolist())
        assert sorted(sorted(self.edges[edge]) for edge in gone) == sorted(pairs)
        self.ids -= gone

    @precondition(lambda self: self.nodes)
    @rule(picks=PICKS)
    def remove_nodes(self, picks):
        first, *others = picked(self.nodes, picks)
        self.graph.remove_node(self.name[first])
        self.graph.remove_nodes_from(self.name[v] for v in others)
        self.nodes -= {first, *others}
        self.ids = frozenset(edge for edge in self.ids if self.nodes >= set(self.edges[edge]))

    @rule()
    def begin_trial(self):
        self.trials.append((self.graph.trial().__enter__(), self.nodes, self.ids))

    @precondition(lambda self: self.trials)
    @rule(keep=st.sampled_from([False, False, True]))
    def end_trial(self, keep):
        trial, *before = self.trials.pop()
        if keep:
            trial.commit()
        else:
            self.nodes, self.ids = before
        trial.__exit__(None, None, None)

    @rule(pickled=st.booleans())
    def duplicate(self, pickled):
        twin = pickle.loads(pickle.dumps(self.graph)) if pickled else self.graph.copy()
        if not self.trials:
            self.graph, twin = twin, self.graph
        assert_state_agrees(twin, self.expected(), self.ids)
        twin.remove_nodes_from(twin)

    @invariant()
    def agrees_with_igraph(self):
        expected = self.expected()
        assert_queries_agree(self.graph, expected, self.pairs)
        assert_state_agrees(self.graph, expected, self.ids)
        self.graph.check()


TestOutages = Outages.TestCase
TestOutages.settings = settings(
    max_examples=80, stateful_step_count=30, deadline=None, derandomize=True, database=None
)
