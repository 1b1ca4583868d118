"""Every change, with trials, `changes()`, copies and pickles in any order, against igraph."""

import pickle
import random

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule
from support.ledger import (
    CHANGES,
    Ledger,
    assert_contents_agree,
    assert_network_agrees,
    random_weight,
)
from support.recomputed import Recomputed
from support.samples import random_multigraph, random_regions

from decrema import DecrementalGraph, Division, InvalidInput, Network, SupplyNetwork

SEEDS = st.integers(0, 10**6)


class Outages(RuleBasedStateMachine):
    @initialize(
        seed=SEEDS,
        division=st.sampled_from([None, "auto", (2,), (4, 9), (3, 6, 12), 1, 2, 3]),
        oracle=st.sampled_from(["search", "dynamic"]),
    )
    def build(self, seed, division, oracle):
        self.rng = rng = random.Random(seed)
        size, edges = random_multigraph(rng, rng.choice([12, 30, 90]))
        if isinstance(division, int):
            division = Division(random_regions(rng, len(edges), depth=division))
        names = rng.choice([range(size), [f"n{v}" for v in range(size)]])
        weights = rng.choice([None, [random_weight(rng) for _ in names]])
        sources = rng.choice([None, rng.sample(range(size), 2)])
        self.ledger = Ledger(names, edges, weights, sources)
        options = {"division": division, "oracle": oracle, "weights": weights}
        if sources is None:
            self.graph = DecrementalGraph(Network(names, edges), **options)
        else:
            self.graph = SupplyNetwork(
                Network(names, edges), self.ledger.labels(sources), **options
            )
        self.trials, self.blocks = [], []

    @rule(changes=st.lists(st.sampled_from(CHANGES), min_size=1, max_size=3), seed=SEEDS)
    def change(self, changes, seed):
        for change in changes:
            change(self.graph, self.ledger, random.Random(seed))

    @rule()
    def begin_trial(self):
        self.trials.append((self.graph.trial().__enter__(), self.ledger.copy()))

    @precondition(lambda self: self.trials)
    @rule(keep=st.sampled_from([False, False, True]))
    def end_trial(self, keep):
        trial, before = self.trials.pop()
        if keep:
            trial.commit()
        else:
            self.ledger = before
        trial.__exit__(None, None, None)
        for block in self.blocks:
            if block["depth"] > len(self.trials):
                block.update(depth=len(self.trials), is_lost=block["is_lost"] or not keep)

    @rule()
    def open_changes(self):
        block = {"depth": len(self.trials), "is_lost": False, "before": self.expected()}
        self.blocks.append(block | {"changes": self.graph.changes().__enter__()})

    @precondition(lambda self: self.blocks)
    @rule(seed=SEEDS)
    def close_changes(self, seed):
        block = self.blocks.pop(seed % len(self.blocks))
        changes, before, after = block["changes"], block["before"], self.expected()
        changes.__exit__(None, None, None)
        if block["is_lost"]:
            with pytest.raises(InvalidInput, match="undone"):
                changes.new_bridges  # noqa: B018
            return
        for age, (early, late) in ("new", (before, after)), ("former", (after, before)):
            bridges = set(late.bridges) - set(early.bridges)
            points = set(late.articulation_points) - set(early.articulation_points)
            assert getattr(changes, f"{age}_bridges") == sorted(bridges)
            assert getattr(changes, f"{age}_articulation_points") == self.ledger.labels(points)

    @rule(pickled=st.booleans())
    def duplicate(self, pickled):
        twin = pickle.loads(pickle.dumps(self.graph)) if pickled else self.graph.copy()
        if not self.trials and not self.blocks:
            self.graph, twin = twin, self.graph
        assert_contents_agree(twin, self.ledger)
        assert_network_agrees(twin, self.ledger, self.rng, Recomputed)
        twin.remove_nodes_from(twin)
        twin.add_edge("only", "here")

    def expected(self):
        return self.ledger.reference(Recomputed)

    @invariant()
    def agrees(self):
        assert_contents_agree(self.graph, self.ledger)
        # Only now and then, so that a supply network is first asked at any depth of trials.
        if self.rng.random() < 0.3:
            assert_network_agrees(self.graph, self.ledger, self.rng, Recomputed)
        self.graph.check()


TestOutages = Outages.TestCase
TestOutages.settings = settings(
    max_examples=50, stateful_step_count=30, deadline=None, derandomize=True, database=None
)
