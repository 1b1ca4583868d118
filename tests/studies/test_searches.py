"""Minimal sets and the worst pairs, against trying every set and against independent counts."""

import random
from collections import Counter, defaultdict
from itertools import combinations
from math import comb

import igraph
import numpy as np
import pytest
from support.corpus import corpus_path
from support.outages import Definitions, elements, varied_network

from decrema import InvalidInput, Network, SupplyNetwork, read
from decrema.generators import grid, town
from decrema.studies import screen
from decrema.studies.screening import searches, sweep

both_ways = pytest.mark.parametrize("sources", [False, True])
both_kinds = pytest.mark.parametrize("kind", ["edges", "nodes"])


def members(result):
    return [tuple(each.nodes + each.edges) for each in result.outcomes]


def told(result, limit=None):
    return result.table(limit), result.summary(), result.sets_by_cut_off


@both_ways
@both_kinds
@pytest.mark.parametrize("order", [1, 2, 3, 4])
def test_minimal_sets_are_those_of_the_definition(order, kind, sources):
    found = 0
    for seed in range({3: 24, 4: 12}.get(order, 60)):
        network = varied_network(seed, sources=sources, most_nodes=12 if order < 4 else 9)
        if seed == 0 and kind == "nodes":
            network = Network(range(16), grid(4).edges, sources=[0, 1, 2, 3] if sources else None)
        if order > len(population := elements(network, kind)):
            continue
        by_definition = Definitions(network, kind).is_minimal
        expected = list(filter(by_definition, combinations(population, order)))
        division = (4, 8) if seed % 2 else "auto"
        result = screen(network, order=order, kind=kind, minimal=True, division=division)
        assert sorted(members(result)) == expected, seed
        found += len(expected)
    assert found


@both_ways
@both_kinds
@pytest.mark.parametrize("order", [2, 3])
def test_the_search_gives_the_table_of_trying_each_set(order, kind, sources):
    """With a sample as large as all, each set is tried and then judged."""
    for seed in range(6):
        network = varied_network(seed + 1, sources=sources, most_nodes=40 if order == 2 else 16)
        options = {"order": order, "kind": kind, "weights": np.arange(network.num_nodes) % 4 - 1}
        everything = screen(network, **options)
        minimal = set(members(screen(network, **options, minimal=True, sample=10**6)))
        expected = [
            each
            for each, own in zip(everything.outcomes, members(everything), strict=True)
            if own in minimal
        ]
        result = screen(network, **options, minimal=True)
        assert result.outcomes == expected
        assert result.sets_by_cut_off == Counter(each.cut_off for each in expected)
        assert told(screen(network, **options, minimal=True, top=3)) == told(result, 3)


def test_listed_sets_can_be_kept_to_the_minimal_ones():
    pipes = [("well", "a"), ("a", "b"), ("b", "well"), ("b", "c")]
    sets = {"both": ["edge 0", "node b"], "noise": ["edge 0", "edge 3"], "one": ["edge 3"]}
    result = screen(pipes, sets, sources=["well"], minimal=True)
    assert result.table()["contingency"] == ["both", "one"]
    assert result.summary()["num_sets"] == 2
    assert result.summary()["minimal"] is True


@both_ways
@both_kinds
@pytest.mark.parametrize("weights", [None, True])
def test_the_worst_pairs_are_those_of_trying_all(kind, sources, weights):
    for seed in range(60):
        network = varied_network(seed, sources=sources, most_nodes=12 if seed < 48 else 40)
        options = {"order": 2, "kind": kind, "weights": weights}
        everything = screen(network, **options)
        for top in 1, 4, 25, 10**20:
            few = screen(network, **options, top=top, division=(4, 8) if seed % 2 else "auto")
            assert told(few) == told(everything, top), (seed, top)


def test_weights_that_differ_can_round_to_the_same_sum():
    legs = [(0, 1), (0, 2), (0, 3), (0, 4), (4, 5), (0, 6), (6, 7), (7, 8)]
    options = {"order": 2, "sources": [0], "weights": [0, 1e17, 3, 2, 0, 1, 0, 0, 0.5]}
    assert told(screen(legs, **options, top=1)) == told(screen(legs, **options), 1)


def test_where_nearly_all_pairs_tie_the_first_ones_are_kept():
    result = screen(grid(150), order=2, top=7)
    assert result.sets_by_cut_off == {0: comb(44700, 2) - 4, 1: 4}
    corners = [each.name for each in result.outcomes[:4]]
    others = [name for name in range(1, 6) if name not in corners]
    assert [each.name for each in result.outcomes[4:]] == others[:3]


def cycle_labels(network):
    """A random number for each cycle, summed over those of an edge: a cut's sum to 0 in XOR.

    The sources are merged into one node. Bridges get 0.
    """
    merged = np.arange(network.num_nodes)
    sources = [network.nodes.index(source) for source in network.sources]
    merged[sources] = sources[0]
    ends = merged[network.edges].tolist()
    graph = igraph.Graph(network.num_nodes, ends)
    order, _, parents = graph.bfs(sources[0])
    upward = {v: graph.get_eid(v, parents[v]) for v in order[1:]}
    labels, at_node, bits = {}, defaultdict(int), random.Random(1).getrandbits
    for edge in set(range(len(ends))) - set(upward.values()):
        labels[edge] = bits(128)
        for end in ends[edge]:
            at_node[end] ^= labels[edge]
    for v in reversed(order[1:]):
        labels[upward[v]] = at_node[v]
        at_node[parents[v]] ^= at_node[v]
    return Counter(label for label in labels.values() if label)


@pytest.mark.parametrize(
    ("name", "count"), [("case1888rte.m", 780), ("case13659pegase.m.gz", 6555)]
)
def test_minimal_pairs_of_grids_are_the_cuts_of_their_cycle_space(name, count):
    network = read(corpus_path(f"files/{name}"))
    assert sum(comb(size, 2) for size in cycle_labels(network).values()) == count
    assert screen(network, order=2, minimal=True, top=1).summary()["num_sets"] == count


@pytest.mark.parametrize("name", ["case118.m", "case1888rte.m"])
def test_minimal_triples_of_grids_are_the_cuts_of_their_cycle_space(name):
    network = read(corpus_path(f"files/{name}"))
    sizes = cycle_labels(network)
    thrice = sum(
        sizes[a] * sizes[b] * sizes[a ^ b] for a, b in combinations(sizes, 2) if a ^ b in sizes
    )
    assert 3 * screen(network, order=3, minimal=True, top=1).summary()["num_sets"] == thrice > 0


def test_the_minimal_pairs_of_a_large_town_are_the_cuts_of_its_cycle_space():
    streets = town(20_000)
    network = Network(range(20_000), streets.edges, sources=range(0, 20_000, 999))
    count = sum(comb(size, 2) for size in cycle_labels(network).values())
    assert screen(network, order=2, minimal=True, top=1).summary()["num_sets"] == count > 1000


@both_kinds
@pytest.mark.parametrize("name", ["town", "case1888rte.m"])
def test_the_totals_of_millions_of_pairs_against_single_outages_after_each(name, kind):
    if name == "town":
        weights = np.arange(1500) % 9 - 3
        network = Network(range(1500), town(1500).edges, sources=[0, 700], weights=weights)
    else:
        network = read(corpus_path(f"files/{name}"))
    sources = [network.nodes.index(source) for source in network.sources]
    supply = SupplyNetwork(
        network.edges, sources, num_nodes=network.num_nodes, weights=network.weights
    )
    of_edges, counts, weights = kind == "edges", [], []
    for first in elements(network, kind):
        with supply.trial():
            lost = (supply.remove_edge_by_id if of_edges else supply.remove_node)(first)
            count = supply.cut_off_counts()[of_edges] + len(lost)
            weight = supply.cut_off_weights()[of_edges] + network.weights[lost].sum()
        if not of_edges:  # a node that fails is not among those that are cut off
            count[lost] -= 1
            weight[lost] -= network.weights[lost]
        counts.append(count[:first])
        weights.append(weight[:first])
    result = screen(network, order=2, kind=kind, top=300, weights=True)
    expected = np.bincount(np.concatenate(counts)).tolist()
    assert result.sets_by_cut_off == {size: own for size, own in enumerate(expected) if own}
    heaviest = np.sort(np.concatenate(weights))[:-301:-1]
    assert result.table()["cut_off_weight"] == pytest.approx(heaviest)


def test_the_worst_pair_of_a_large_grid():
    network = read(corpus_path("files/case13659pegase.m.gz"))
    summary = screen(network, order=2, top=100).summary()
    assert (summary["num_sets"], summary["worst_cut_off"]) == (comb(20467, 2), 37)


def test_minimal_sets_do_not_depend_on_the_workers(monkeypatch):
    monkeypatch.setattr(sweep, "_SEARCH_STEPS_WORTH_A_WORKER", 1)
    options = {"order": 3, "minimal": True, "top": 9, "weights": range(25)}
    assert told(screen(grid(5), **options, jobs=2)) == told(screen(grid(5), **options))


def test_orders_beyond_the_search_are_tried_one_by_one():
    order = searches.MAX_MINIMAL_ORDER + 1
    parallel = [(0, 1)] * order + [(1, 2)]
    assert members(screen(parallel, order=order, minimal=True)) == [tuple(range(order))]


def test_what_would_not_end_is_refused(monkeypatch):
    with pytest.raises(InvalidInput, match="lower the order"):
        screen(grid(100), order=4, minimal=True)
    with pytest.raises(InvalidInput, match="may have 16 outages"):
        screen([(0, 1)] * 17, order=17, minimal=True)
    monkeypatch.setattr(sweep, "MOST_SETS_TO_KEEP", 3)
    with pytest.raises(InvalidInput, match="too many to keep; give top"):
        screen(grid(3), order=2, minimal=True)
