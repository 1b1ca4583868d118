"""Screening against recomputation, on random networks and on power grids."""

import pytest
from support.corpus import corpus_path
from support.scenarios import Aftermath, random_network

from decrema import InvalidInput
from decrema.generators import grid
from decrema.io import read
from decrema.studies import screen


def assert_recomputed(result):
    network = result.network
    intact = Aftermath(network)
    for outcome in result.outcomes:
        after = Aftermath(network, outcome.nodes, outcome.edges)
        assert {name: getattr(outcome, name) for name in after.counts()} == after.counts()
        assert outcome.cut_off == after.num_cut_off(intact)
        assert len(outcome.cut_off_nodes) == min(outcome.cut_off, 20)
        if network.sources:
            lost = intact.supplied - after.supplied - after.nodes
            assert outcome.cut_off_nodes == sorted(lost)[:20]
    ranks = [(-each.cut_off, each.largest_component_size, each.name) for each in result.outcomes]
    assert ranks == sorted(ranks)


@pytest.mark.parametrize("sources", [False, True])
@pytest.mark.parametrize("kind", ["edges", "nodes"])
def test_random_networks(kind, sources):
    for seed in range(25):
        network = random_network(seed, sources=sources)
        assert_recomputed(screen(network, order=1 + seed % 3, sample=30, kind=kind))


@pytest.mark.parametrize("sources", [False, True])
def test_nodes_and_edges_in_one_set(sources):
    for seed in range(25):
        network = random_network(seed, sources=sources)
        sets = [[("edge", e), ("node", v)] for e in range(3) for v in network.nodes]
        assert_recomputed(screen(network, sets))


@pytest.mark.parametrize(
    ("name", "order", "sample"),
    [
        ("case33bw.m", 2, None),
        ("case_RTS_GMLC.m", 2, 2000),
        ("case118.m", 1, None),
        ("case118.m", 3, 2000),
        ("case1888rte.m", 2, 300),
        ("case13659pegase.m.gz", 3, 30),
        ("case_SyntheticUSA.m.gz", 4, 6),
    ],
)
def test_matpower_cases(name, order, sample):
    result = screen(read(corpus_path(f"files/{name}")), order=order, sample=sample)
    assert result.summary()["worst_cut_off"] > 0
    assert_recomputed(result)


def test_top_keeps_the_worst_and_counts_them_all():
    everything, few = screen(grid(3), order=2), screen(grid(3), order=2, top=5)
    assert few.outcomes == everything.outcomes[:5]
    assert few.summary() == everything.summary()
    assert few.sets_by_cut_off == {0: 62, 1: 4}


def test_the_result_depends_on_the_seed_and_not_on_the_workers():
    def tried(**options):
        return screen(grid(4), order=3, sample=200, **options).outcomes

    assert tried(jobs=1) == tried(jobs=2) == tried(jobs=3) != tried(seed=1)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "give a table"),
        ({"sample": 5}, "give a table"),
        ({"contingencies": [], "order": 1}, "not both"),
        ({"order": 0}, "order must be"),
        ({"order": 10**6}, "only 19800 edges"),
        ({"order": 2}, "too many to keep"),
        ({"order": 3, "top": 1}, "draw fewer"),
        ({"order": 1, "kind": "pairs"}, "one of edges, nodes"),
    ],
)
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(InvalidInput, match=message):
        screen(grid(100), **options)
