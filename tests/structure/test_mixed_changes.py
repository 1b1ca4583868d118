"""Every answer after every kind of change, against brute force."""

import random

import pytest
from support.ledger import (
    CHANGES,
    Ledger,
    assert_contents_agree,
    assert_network_agrees,
    assert_weak_points_agree,
    random_weight,
)
from support.samples import random_multigraph, random_regions

from decrema import DecrementalGraph, Division, Network, SupplyNetwork


def play(graph, ledger, rng, steps, depth=0):
    """Returns the ledger of the state that it leaves."""
    for _ in range(steps):
        if depth < 3 and rng.random() < 0.12:
            with graph.trial() as trial:
                inside = play(graph, ledger.copy(), rng, 3, depth + 1)
                if rng.random() < 0.3:
                    trial.commit()
                    ledger = inside
        else:
            rng.choice(CHANGES)(graph, ledger, rng)
        assert_contents_agree(graph, ledger)
        if rng.random() < 0.25:
            assert_network_agrees(graph, ledger, rng)
        if ledger.sources is not None and rng.random() < 0.25:
            assert_weak_points_agree(graph, ledger)
        graph.check()
    return ledger


@pytest.mark.parametrize("has_supply", [False, True])
@pytest.mark.parametrize("division", [None, "auto", (3, 6), "random"], ids=str)
def test_every_answer_after_every_change(division, has_supply):
    for seed in range(20):
        rng = random.Random(f"{division} {has_supply} {seed}")
        size, edges = random_multigraph(rng, 12)
        names = rng.choice([range(size), range(1, size + 1), [f"n{v}" for v in range(size)]])
        weights = rng.choice([None, [random_weight(rng) for _ in names]])
        option = Division(random_regions(rng, len(edges), 2)) if division == "random" else division
        options = {"division": option, "oracle": "dynamic" if seed % 4 == 0 else "search"}
        sources = rng.sample(range(size), rng.randint(0, 2)) if has_supply else None
        ledger, network = Ledger(names, edges, weights, sources), Network(names, edges)
        if has_supply:
            graph = SupplyNetwork(network, ledger.labels(sources), weights=weights, **options)
        else:
            graph = DecrementalGraph(network, weights=weights, **options)
        play(graph, ledger, rng, 20)
