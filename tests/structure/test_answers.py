"""Every answer after every removal, against brute force and against igraph."""

import random
from functools import cache
from itertools import combinations, combinations_with_replacement, product

import numpy as np
import pytest
from support.agreement import (
    all_pairs,
    array_answers,
    assert_queries_agree,
    assert_state_agrees,
    counts,
    expected_answers,
    expected_counts,
)
from support.brute import Brute
from support.recomputed import Recomputed
from support.samples import random_multigraph, random_regions

from decrema import DecrementalGraph, Division, generators

pytestmark = pytest.mark.parametrize("oracle", ["search", "dynamic"])


def tear_down(graph, rng, reference, most_pairs=None, stride=1):
    """Remove edges and nodes until no edge is left, comparing after every `stride` removals."""
    num_nodes, edges = len(graph.nodes), graph.edges.tolist()
    remaining, lost_nodes = set(range(len(edges))), set()
    while True:
        expected = reference(num_nodes, edges, set(range(len(edges))) - remaining, lost_nodes)
        pairs = all_pairs(num_nodes)
        if most_pairs and len(pairs) > most_pairs:
            pairs = pairs[rng.sample(range(len(pairs)), most_pairs)]
        assert_queries_agree(graph, expected, pairs)
        assert_state_agrees(graph, expected, remaining)
        graph.check()
        if not remaining:
            return
        for _ in range(stride):
            if not remaining:
                break
            edge = rng.choice(sorted(remaining))
            if rng.random() < 0.1:
                node = rng.choice(edges[edge])
                graph.remove_node(node)
                lost_nodes.add(node)
                remaining = {edge for edge in remaining if node not in edges[edge]}
            else:
                graph.remove_edge_by_id(edge)
                remaining.remove(edge)


@pytest.mark.parametrize("depth", [0, 1, 2, 3])
def test_arbitrary_nested_partitions(depth, oracle):
    for seed in range(60):
        rng = random.Random(f"{depth} {oracle} {seed}")
        num_nodes, edges = random_multigraph(rng, 14)
        division = Division(random_regions(rng, len(edges), depth)) if depth else None
        graph = DecrementalGraph(edges, num_nodes=num_nodes, division=division, oracle=oracle)
        assert graph.stats()["levels"] == depth
        tear_down(graph, rng, Brute)


@pytest.mark.parametrize("sizes", [(2,), (2, 3), (3, 6), (2, 4, 8), (4, 6, 9, 14)], ids=str)
def test_tiny_regions(sizes, oracle):
    for seed in range(10):
        rng = random.Random(f"{sizes} {oracle} {seed}")
        num_nodes, edges = random_multigraph(rng, 24)
        graph = DecrementalGraph(edges, num_nodes=num_nodes, division=sizes, oracle=oracle)
        tear_down(graph, rng, Brute, most_pairs=150)


@pytest.mark.parametrize("division", [None, "auto", (8, 40), (64, 128), (100,), "random"], ids=str)
def test_graphs_larger_than_a_leaf(division, oracle):
    for seed in range(4):
        rng = random.Random(f"{division} {oracle} {seed}")
        num_nodes, edges = random_multigraph(rng, 400)
        option = Division(random_regions(rng, len(edges), 2)) if division == "random" else division
        graph = DecrementalGraph(edges, num_nodes=num_nodes, division=option, oracle=oracle)
        tear_down(graph, rng, Recomputed, most_pairs=200, stride=1 + len(edges) // 15)


@pytest.mark.parametrize("family", ["rings", "wheel", "two_hubs", "path", "triangle_strip", "town"])
def test_hard_families_in_their_hard_order(family, oracle):
    network = generators.shuffle_nodes(getattr(generators, family)(70))
    ids = range(network.num_edges)
    expected = [
        expected_counts(Recomputed(network.num_nodes, network.edges, ids[: k + 1])) for k in ids
    ]
    for division in None, (6, 20), "auto":
        graph = DecrementalGraph(network, division=division, oracle=oracle)
        assert graph.trace_edges(ids).tolist() == expected


@cache
def small_answers(num_nodes, edges, removed):
    brute = Brute(num_nodes, edges, removed)
    pairs = all_pairs(num_nodes).tolist()
    return expected_counts(brute), [expected_answers(brute, u, v)[:5] for u, v in pairs]


def test_every_small_multigraph_in_every_two_regions(oracle):
    """Four nodes and up to four edges: each edge lost first, and then all in turn."""
    pairs = all_pairs(4)
    for size in range(1, 5):
        for edges in combinations_with_replacement(combinations(range(4), 2), size):
            for regions in product([0], *[[0, 1]] * (size - 1)):
                division = Division([regions])
                graph = DecrementalGraph(edges, num_nodes=4, division=division, oracle=oracle)
                for first in range(size):
                    order = (*range(first, size), *range(first))
                    with graph.trial():
                        for step, edge in enumerate(order):
                            expected = small_answers(4, edges, order[:step])
                            found = counts(graph), array_answers(graph, pairs)
                            assert found == expected, (edges, regions, order[:step])
                            graph.remove_edge_by_id(edge)


@pytest.mark.parametrize("depth", [0, 1, 2, 3])
def test_every_simple_graph_on_five_nodes(depth, oracle):
    """They are the subgraphs of the complete graph, and nested trials reach each one."""
    edges, pairs = tuple(combinations(range(5), 2)), all_pairs(5)
    division = Division(random_regions(random.Random(depth), len(edges), depth)) if depth else None
    graph = DecrementalGraph(edges, division=division, oracle=oracle)

    def explore(removed):
        assert (counts(graph), array_answers(graph, pairs)) == small_answers(5, edges, removed)
        for edge in range(max(removed, default=-1) + 1, len(edges)):
            with graph.trial():
                graph.remove_edge_by_id(edge)
                explore((*removed, edge))

    explore(())


# Regions, between bars, on which a rule as printed in the paper gives a wrong answer. Where only
# a boundary was named, a second region makes it one: once loosely, and once by closing a cycle.
COUNTEREXAMPLES = [
    "ab",
    "ua | av",
    "ab ab | ap bq",
    "ab ab | ab",
    "au ub | ap bq",
    "au ub | ab",
    "ua ua ub | ap bq",
    "ua ua ub | ab",
    "ux xb bv | ub",
    "au ux xb bv | ab",
    "ab ax xb | ap bq",
    "ab ax xb | ab",
    "ax bx cx ab bc | ap bq cr",
    "ax bx cx ab bc | ap bp cp",
    "ab bx xa xc | ap bq cr",
    "ab bx xa xc | ap bp cp",
    "ab bu uv uv | ap bq",
    "ab bg gu gv | ap bq",
    "au ux xv vb | ab",
]


@pytest.mark.parametrize("described", COUNTEREXAMPLES)
def test_counterexamples_to_the_printed_rules(described, oracle):
    edges = [tuple(edge) for edge in described.replace("|", "").split()]
    regions = [k for k, region in enumerate(described.split("|")) for _ in region.split()]
    ids = set(range(len(edges)))
    for levels in [regions], [range(len(edges)), regions], [regions, regions]:
        graph = DecrementalGraph(edges, division=Division(np.array(levels)), oracle=oracle)
        for lost in [(), *((edge,) for edge in ids)]:
            twin = graph.copy()
            twin.remove_edges_by_id(lost)
            expected = Brute(len(graph.nodes), graph.edges, lost)
            assert_queries_agree(twin, expected, all_pairs(len(graph.nodes)))
            assert_state_agrees(twin, expected, ids - set(lost))


@pytest.mark.parametrize("division", [None, (2,), (3, 5)], ids=str)
def test_faults_that_static_libraries_have_had(division, oracle):
    def graph_of(edges):
        return DecrementalGraph(edges, division=division, oracle=oracle)

    doubled = graph_of([(0, 1), (1, 0), (1, 2)])
    assert doubled.bridges() == [(1, 2)]
    doubled.remove_edge(0, 1)
    assert doubled.is_bridge(0, 1)

    # Wherever a search starts, the bridge is at its root in one of these numberings.
    for shift in range(4):
        tail, a, b, c = ((v + shift) % 4 for v in range(4))
        assert graph_of([(tail, a), (a, b), (b, c), (c, a)]).bridges() == [(tail, a)]

    holed = graph_of([(v, (v + 1) % 7) for v in range(7)])
    holed.remove_nodes_from([0, 3])
    assert holed.connected_components() == [{1, 2}, {4, 5, 6}]
    assert (holed.articulation_points(), holed.num_components) == ([5], 2)
