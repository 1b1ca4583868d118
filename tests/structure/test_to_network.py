"""The present state of a graph, as a Network and as the input of a study."""

import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from support.ledger import CHANGES, Ledger, random_weight
from support.samples import random_multigraph

from decrema import DecrementalGraph, Network, SupplyNetwork, as_network, studies


def forms(size, edges):
    """The same multigraph, with each way of labelling edges."""
    yield Network(range(size), edges)
    yield Network(range(size), edges, [f"p{i}" for i in range(len(edges))])
    yield as_network([*edges, *(edge[::-1] for edge in edges)], opposite="merge")
    yield as_network(nx.MultiGraph(edges))
    table = pd.DataFrame(edges, columns=["u", "v"]).rename(lambda row: 3 * row + 1)
    yield as_network(table, opposite="keep")


@pytest.mark.parametrize("seed", range(20))
def test_it_has_what_the_graph_has(seed):
    rng = random.Random(seed)
    size, edges = random_multigraph(rng, 10)
    for given in forms(size, [(0, 1), *map(tuple, edges)]):
        weights = [random_weight(rng) for _ in given.nodes]
        ledger = Ledger(given.nodes, given.edges.tolist(), weights, [0])
        supply = SupplyNetwork(given, given.nodes[:1], weights=weights)
        for change in rng.choices(CHANGES, k=12):
            change(supply, ledger, rng)

        network = supply.to_network()
        ids = [i for i, ends in enumerate(ledger.edges) if ledger.removed_nodes.isdisjoint(ends)]
        assert list(network.nodes) == ledger.labels(ledger.nodes)
        assert list(network.edge_keys) == [supply.edge_labels[i] for i in ids]
        assert network.edge_ids(network.edge_keys).tolist() == list(range(len(ids)))
        twin = SupplyNetwork(network, network.sources, weights=True)
        assert [[ledger.nodes[v] for v in ends] for ends in twin.edges.tolist()] == [
            list(ledger.edges[i]) for i in ids
        ]
        assert [ids[i] for i in twin.remaining_edge_ids()] == ledger.ids
        assert {name: getattr(twin, name) for name in ledger.sums()} == ledger.sums()
        twin.add_edge("x", "y")
        assert twin.edge_frame().edge_id.nunique() == len(ids) + 1


def test_places_and_amounts_follow_their_nodes_and_edges():
    given = Network(
        list("abc"),
        [(0, 1), (1, 2)],
        sources=["a", "c"],
        positions=[(0, 0), (1, 0), (2, 0)],
        geometry=[[(0, 0), (1, 0)], [(1, 0), (1.5, 1), (2, 0)]],
        source_kinds={"tanks": ["a", "c"]},
        weights=[1, 2, 3],
        capacities=[9, 0, 4],
        weight_unit="MW",
    )
    for weights, added in (None, 0), (True, 1):
        graph = DecrementalGraph(given, weights=weights)
        graph.remove_node("a")
        graph.add_edge("c", "d")
        network = graph.to_network()
        assert (network.sources, dict(network.source_kinds)) == (["c"], {"tanks": ["c"]})
        assert np.array_equal(network.positions[:, 0], [1, 2, np.nan], equal_nan=True)
        assert [len(line) for line in network.geometry] == [3, 0]
        assert (network.weights.tolist(), network.capacities.tolist()) == ([2, 3, added], [0, 4, 0])
        assert network.weight_unit == "MW"
    net = DecrementalGraph(given, weights=given.weights - given.capacities).to_network()
    assert (net.weights.tolist(), net.capacities, net.weight_unit) == ([-8, 2, -1], None, None)


def test_a_graph_is_taken_in_its_present_state_and_its_nodes_do_not_pass_for_pairs():
    graph = DecrementalGraph(nx.grid_2d_graph(2, 2))
    graph.remove_edge((0, 0), (0, 1))
    graph.add_edge((0, 1), "spur")
    assert DecrementalGraph(graph).bridges() == graph.bridges()
    assert studies.inspect(graph).summary()["num_bridges"] == 4
