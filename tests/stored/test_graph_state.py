import pickle
from pathlib import Path

import pytest

from decrema import DecrementalGraph, Division, InvalidInput, SupplyNetwork, as_network

FIXTURES = Path(__file__).parents[1] / "fixtures"
EDGES = [("a", "b"), ("b", 3), (3, "a"), (3, (4, 5)), ((4, 5), "e"), ("e", (4, 5)), ("e", "f")]


def fixture(name):
    return pickle.loads((FIXTURES / f"{name}.pickle").read_bytes())


def damaged(network):
    network.remove_node("f")
    network.remove_edge_by_id(0)
    return network


def assert_is_the_damaged_graph(graph):
    assert graph.nodes == ["a", "b", 3, (4, 5), "e", "f"]
    assert graph.remaining_edge_ids().tolist() == [1, 2, 3, 4, 5]
    assert list(graph) == ["a", "b", 3, (4, 5), "e"]
    if isinstance(graph, SupplyNetwork):
        assert graph.sources == ["f", "a"]
        assert graph.remove_node(3) == ["b", (4, 5), "e"]
    else:
        assert graph.bridges() == [("b", 3), (3, "a"), (3, (4, 5))]
        graph.check()


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
@pytest.mark.parametrize("division", ["auto", None, [3, 5], "given"], ids=str)
def test_a_pickle_holds_the_present_state_and_the_options(division, protocol):
    if division == "given":
        division = Division([[0, 0, 0, 1, 1, 2, 2]])
    graph = damaged(DecrementalGraph(EDGES, division=division, oracle="dynamic"))
    opened = pickle.loads(pickle.dumps(graph, protocol))
    assert_is_the_damaged_graph(opened)
    assert opened.stats()["levels"] == graph.stats()["levels"]
    supply = damaged(SupplyNetwork(EDGES, ["f", "a"], division=division))
    assert_is_the_damaged_graph(pickle.loads(pickle.dumps(supply, protocol)))


@pytest.mark.parametrize(
    "name",
    [
        "graph_v1",
        "supply_v1",
        "graph_v1_protocol_0",
        "supply_v1_protocol_0",
        "supply_v1_protocol_1",
    ],
)
def test_version_1_opens_with_the_edges_of_a_removed_node_gone_with_it(name):
    assert_is_the_damaged_graph(fixture(name))
    graph = fixture(name)
    assert graph.removed_edge_ids().tolist() == [0]
    graph.restore_node("f")
    assert graph.has_edge("e", "f")


def grown(graph):
    graph.add_node("g", weight=-0.1)
    graph.add_edges_from([("g", "a"), ("g", "f"), ("f", "h")])
    graph.remove_edge("g", "f")
    if isinstance(graph, SupplyNetwork):
        graph.add_source("h")
        graph.remove_source("a")
    return damaged(graph)


@pytest.mark.parametrize("name", ["graph_v2", "supply_v2"])
def test_version_2_has_additions_weights_sources_and_each_removal(name):
    weights = {"a": 2.5, 3: 4}
    made = SupplyNetwork(EDGES, ["f", "a"], weights=weights) if name == "supply_v2" else None
    made = grown(made or DecrementalGraph(EDGES, weights=weights))
    for graph in fixture(name), pickle.loads(pickle.dumps(made)):
        assert graph.nodes == ["a", "b", 3, (4, 5), "e", "f", "g", "h"]
        assert graph.edges[7:].tolist() == [[6, 0], [6, 5], [5, 7]]
        assert graph.node_weights().tolist() == [2.5, 0, 4, 0, 0, 0, -0.1, 1]
        graph.restore_node("f")
        assert graph.remaining_edge_ids().tolist() == [1, 2, 3, 4, 5, 6, 7, 9]
        assert name == "graph_v2" or graph.sources == ["f", "h"]


def test_a_pickle_is_little_more_than_the_edges():
    graph = DecrementalGraph([(v, v + 1) for v in range(10_000)])
    assert len(pickle.dumps(graph)) < 8.5 * 10_000


@pytest.mark.parametrize("original", [DecrementalGraph, lambda e: SupplyNetwork(e, ["a"])])
@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda state: state | {"version": 3}, "version 3.*upgrade"),
        (lambda state: [state], "no version"),
        (lambda state: {"version": 1}, "missing"),
        (lambda state: state | {"network": EDGES}, "no network"),
        (lambda state: state | {"removed_edges": b""}, "removed_edges"),
        (lambda state: state | {"removed_nodes": None}, "removed_nodes"),
        (lambda state: state | {"version": 1, "removed_nodes": b"\x80"}, "still has an edge"),
        (lambda state: state | {"added_nodes": ["a"]}, "added_nodes"),
        (lambda state: state | {"added_nodes": [[]]}, "added_nodes"),
        (lambda state: state | {"added_edges": b"\0\0\0\0\7\0\0\0"}, "added_edges"),
        (lambda state: state | {"weights": b"\0"}, "weights"),
        (lambda state: state | {"weights": b"\xff" * 48}, "finite"),
        (lambda state: state | {"sources": b"\xff" * 4}, "sources"),
        (lambda state: state | {"sources": b"\0" * 8}, "source"),
        (lambda state: state | {"oracle": 7}, "oracle"),
        (lambda state: state | {"division": (None, 10**5000)}, "division must be"),
        (lambda state: state | {"division": (0,)}, "0"),
    ],
)
def test_a_corrupt_or_future_state_is_refused(original, spoil, message):
    make, arguments, state = original(EDGES).__reduce_ex__(2)[:3]
    with pytest.raises(InvalidInput, match=message):
        make(*arguments).__setstate__(spoil(state))


def test_a_network_made_from_pairs_is_stored_with_plain_labels():
    stored = pickle.dumps(as_network(EDGES))
    assert b"NodeLabels" not in stored
    assert pickle.loads(stored).nodes == ["a", "b", 3, (4, 5), "e", "f"]


def test_sizes_from_an_iterator_are_stored():
    graph = DecrementalGraph(EDGES, division=iter([3, 5]))
    assert pickle.loads(pickle.dumps(graph)).stats()["levels"] == graph.stats()["levels"] == 2
