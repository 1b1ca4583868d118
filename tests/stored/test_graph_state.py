import pickle
from pathlib import Path

import pytest

from decrema import DecrementalGraph, Division, InvalidInput, SupplyNetwork, as_network

FIXTURES = Path(__file__).parents[1] / "fixtures"
EDGES = [("a", "b"), ("b", 3), (3, "a"), (3, (4, 5)), ((4, 5), "e"), ("e", (4, 5)), ("e", "f")]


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


@pytest.mark.parametrize("name", ["graph_v1", "supply_v1"])
def test_every_stored_version_opens(name):
    assert_is_the_damaged_graph(pickle.loads((FIXTURES / f"{name}.pickle").read_bytes()))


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
