"""Weak points against trying each node and each edge in turn."""

import tracemalloc

import pytest
from support.scenarios import Aftermath, random_network

from decrema import InvalidInput, NodeNotFound
from decrema.network import Network
from decrema.studies import inspect


@pytest.mark.parametrize("sources", [False, True])
def test_every_weak_point_is_found_with_its_count(sources):
    for seed in range(150):
        network = random_network(seed, sources=sources, max_nodes=22)
        intact = Aftermath(network)
        expected = [
            (True, v, Aftermath(network, nodes=[v]).num_cut_off(intact))
            for v in range(network.num_nodes)
        ] + [
            (False, e, Aftermath(network, edges=[e]).num_cut_off(intact))
            for e in range(network.num_edges)
        ]
        found = inspect(network)
        ranked = sorted((point for point in expected if point[2]), key=lambda point: -point[2])
        assert list(zip(found.is_node, found.index, found.cut_off, strict=True)) == ranked
        assert found.counts == intact.counts()


@pytest.mark.parametrize("edges", [[], [(0, 0)]])
@pytest.mark.parametrize("sources", [None, ["a"]])
def test_a_network_with_no_proper_edge_has_no_weak_point(edges, sources):
    assert inspect(Network(["a", "b"], edges, sources=sources)).table()["rank"] == []


def test_the_empty_network():
    assert inspect(Network([], [])).summary()["num_components"] == 0


def test_sources_replace_the_networks_own_and_may_be_text():
    path = Network(range(1, 5), [(0, 1), (1, 2), (2, 3)], sources=[1])
    assert inspect(path, sources=["4"]).table(1)["node"] == [4]
    assert inspect(path, sources=[]).network.sources is None


def test_bad_sources_are_refused():
    with pytest.raises(NodeNotFound, match="source: there is no node 'wel'; did you mean 'well'"):
        inspect([("well", "pump")], sources=["wel"])
    with pytest.raises(InvalidInput, match="a list of nodes"):
        inspect([("well", "pump")], sources="well")


def test_an_isolated_node_takes_little_memory():
    tracemalloc.start()
    try:
        found = inspect(Network(range(200_000), [(0, 1), (1, 2)]))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert found.cut_off.tolist() == [1, 1, 1]
    assert peak < 100 * 200_000
