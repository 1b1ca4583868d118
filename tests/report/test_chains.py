"""Chains of weak points, against the sets that each one cuts off."""

from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from decrema import Network, studies
from decrema.report.chains import chain_heads


def sparse_network(seed):
    """A forest with a few more edges, some of them inactive, and up to two sources."""
    random = np.random.default_rng(seed)
    n = int(random.integers(5, 40))
    edges = [(v, int(random.integers(max(0, v - 4), v))) for v in range(1, n) if v % 23]
    edges += random.integers(n, size=(int(random.integers(5)), 2)).tolist()
    sources = random.choice(n, seed % 3, replace=False).tolist()
    inactive = random.random(len(edges)) < 0.1 if seed % 2 else None
    return Network(range(n), edges, sources=sources or None, inactive=inactive)


def weights_for(network, seed):
    return np.random.default_rng(seed).integers(9, size=network.num_nodes) if seed >= 45 else None


def lost_with(network, is_node, index):
    """What is cut off, and the node itself. None where two pieces tie for the largest."""
    graph = nx.MultiGraph()
    graph.add_nodes_from(network.nodes)
    for edge, (u, v) in enumerate(network.edges.tolist()):
        if network.inactive is None or not network.inactive[edge]:
            graph.add_edge(u, v, edge)
    ends = network.edges[0 if is_node else index].tolist()
    whole = nx.node_connected_component(graph, index if is_node else ends[0])
    graph.remove_node(index) if is_node else graph.remove_edge(*ends, index)
    pieces = sorted(nx.connected_components(graph.subgraph(whole)), key=len, reverse=True)
    if network.sources:
        return whole.difference(*(piece for piece in pieces if piece & set(network.sources)))
    return whole - pieces[0] if len(pieces[0]) > len(pieces[1]) else None


@pytest.mark.parametrize("seed", range(90))
def test_a_chain_is_nested_and_goes_on_with_the_worst_behind_it(seed):
    result = studies.inspect(network := sparse_network(seed), weights=weights_for(network, seed))
    points = list(zip(result.is_node.tolist(), result.index.tolist(), strict=True))
    heads = chain_heads(result)
    lost = [lost_with(result.network, *point) for point in points]
    severity = result.cut_off if result.cut_off_weight is None else result.cut_off_weight
    chains = defaultdict(list)
    for place, head in enumerate(heads):
        chains[head].append(place)
    assert all(head == chain[0] for head, chain in chains.items())
    if None in lost:
        return
    for chain in chains.values():
        # An edge and the node behind it lose the same nodes, and the edge comes first.
        outwards = sorted(chain, key=lambda at: (-len(lost[at]), points[at][0]))
        for inner, outer in pairwise([*outwards, None]):
            behind = [
                at
                for at, own in enumerate(lost)
                if own < lost[inner] or (own == lost[inner] and points[at][0] > points[inner][0])
            ]
            if outer is None:
                assert behind == []
            else:
                assert outer in behind
                assert severity[outer] == severity[behind].max()


def test_the_worst_few_are_chained_as_among_all():
    result = studies.inspect(replace(sparse_network(4), sources=[0]))
    every = chain_heads(result)
    assert chain_heads(result, 9) == every[:9]
