"""The calls that restore: what they take back, and what they refuse."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from decrema import (
    DecrementalGraph,
    EdgeNotFound,
    InvalidInput,
    Network,
    NodeNotFound,
    SupplyNetwork,
)

EDGES = [tuple(edge) for edge in ["ab", "bc", "ca", "cd", "de", "ed"]]


@pytest.fixture(params=[DecrementalGraph, lambda edges: SupplyNetwork(edges, ["a"])])
def graph(request):
    """Edges 0 and 4 are removed in their own right. Edge 5 has gone with node e."""
    graph = request.param(EDGES)
    graph.remove_edges_by_id([0, 4])
    graph.remove_node("e")
    return graph


@pytest.mark.parametrize(
    ("call", "error", "culprit"),
    [
        (lambda g: g.restore_edge("b", "c"), InvalidInput, "'b' and 'c'"),
        (lambda g: g.restore_edge("a", "z"), NodeNotFound, "'z'"),
        (lambda g: g.restore_edge_by_id(1), InvalidInput, "1 is not removed$"),
        (lambda g: g.restore_edge_by_id(5), InvalidInput, "own right"),
        (lambda g: g.restore_edge_by_id(6), EdgeNotFound, "6"),
        (lambda g: g.restore_edge_by_id(True), InvalidInput, "bool"),
        (lambda g: g.restore_node("a"), InvalidInput, "'a'"),
        (lambda g: g.restore_edges_from([("a", "b"), ("b", "a")]), InvalidInput, "position 1"),
        (lambda g: g.restore_edges_by_id([0, 0]), InvalidInput, "twice"),
        (lambda g: g.restore_edges_by_id([0, 5]), InvalidInput, "5 at position 1 .* end 'e'"),
        (lambda g: g.restore_edges_by_id([0, 6]), EdgeNotFound, "6"),
        (lambda g: g.restore_nodes_from(["e", "a"]), InvalidInput, "'a'"),
        (lambda g: g.remove_edge_by_id(5), EdgeNotFound, "5 .* with its end 'e'"),
        (lambda g: g.remove_edges_by_label([1, 1, 5]), EdgeNotFound, "5 is out"),
        (lambda g: g.restore_edges_by_label([0, 0, 5]), InvalidInput, "5 is not removed"),
        (lambda g: g.restore_edges_by_label([0, "P9"]), EdgeNotFound, "'P9'"),
        (lambda g: g.remove_edges_by_id([1, 4], allow_removed_ends=True), EdgeNotFound, "4"),
        (lambda g: g.trace_edges([1, 5]), EdgeNotFound, "5 .*allow_removed_ends"),
        (lambda g: g.trace_edges([4, 4], restore=[True, False]), EdgeNotFound, "position 1"),
        (lambda g: g.trace_edges([1, 1, 1], restore=[0, 1, 1]), InvalidInput, "position 2"),
        (lambda g: g.trace_edges([0, 1], restore=[True]), InvalidInput, "2 rows"),
        (lambda g: g.trace_edges([0, 1], restore=[1, 2]), InvalidInput, "position 1"),
        (lambda g: g.trace_edges([0], restore=["repair"]), InvalidInput, "repair"),
        (lambda g: g.trace_edges([0, 1], restore=[True, pd.NA]), InvalidInput, "position 1"),
        (lambda g: g.trace_edges([0], restore="no"), InvalidInput, "no"),
        (lambda g: g.trace_edges([1], fields=["size"]), InvalidInput, "num_bridges.*'size'"),
        (lambda g: g.trace_edges([1], fields=[]), InvalidInput, "one or more"),
        (lambda g: g.trace_nodes([0, 4], restore=True), InvalidInput, "'a'"),
        (lambda g: g.restore_edge("a"), TypeError, "'v'"),
        (lambda g: g.restore_edge("a", u="b"), TypeError, "'u'"),
        (lambda g: g.restore_node(node="e"), TypeError, "'node'"),
        (lambda g: g.restore_node("e", "a"), TypeError, "2 were given"),
    ],
)
def test_errors_name_the_culprit_and_change_nothing(graph, call, error, culprit):
    with pytest.raises(error, match=culprit):
        call(graph)
    assert (graph.removed_edge_ids().tolist(), list(graph)) == ([0, 4], list("abcd"))
    graph.check()


def test_a_node_brings_back_only_the_edges_that_went_with_it(graph):
    graph.remove_node("d")
    graph.restore_node("e")
    assert graph.remaining_edge_ids().tolist() == [1, 2]
    graph.restore_node("d")
    assert graph.remaining_edge_ids().tolist() == [1, 2, 3, 5]


def test_an_edge_can_be_removed_and_restored_while_an_end_is_out(graph):
    graph.restore_edge("d", "e")
    graph.remove_edges_by_id([5], allow_removed_ends=True)
    assert [graph.is_edge_removed(i) for i in (4, 5)] == [False, True]
    assert not graph.has_edge("d", "e")
    twin = graph.copy()
    twin.restore_node("e")
    assert twin.remaining_edge_ids().tolist() == [1, 2, 3, 4]


def test_both_arcs_of_a_street_may_be_named():
    arcs = nx.MultiDiGraph(nx.path_graph("abc"))
    supply, street = SupplyNetwork(arcs, ["a"]), [("b", "c", 0), ("c", "b", 0)]
    assert supply.remove_edges_by_label(street) == ["c"]
    with pytest.raises(EdgeNotFound, match=r"\('b', 'c', 0\)"):
        supply.remove_edges_by_label(iter(street))
    assert supply.restore_edges_by_label(street) == ["c"]


def test_the_rows_of_a_table_are_pairs(graph):
    graph.restore_edges_from(pd.DataFrame({("c", "d"): ["a"], ("b", "c"): ["b"]}))
    assert graph.removed_edge_ids().tolist() == [4]


def test_a_trace_has_the_fields_that_are_asked_for(graph):
    rows = graph.trace_edges([0], restore=np.True_, fields=["shortfall", "num_bridges"])
    assert rows.dtype == [("shortfall", np.float64), ("num_bridges", np.int64)]
    assert rows.tolist() == [(4.0, 1)]
    assert graph.trace_nodes([], restore=[], fields="num_nodes").dtype.names == ("num_nodes",)


def test_only_a_supply_network_traces_supply():
    with pytest.raises(InvalidInput, match="num_supplied"):
        DecrementalGraph(EDGES).trace_edges([0], fields=["num_supplied"])


def test_inactive_edges_start_removed_and_can_be_closed():
    feeder = Network(range(3), [(0, 1), (1, 2), (2, 0)], sources=[0], inactive=[0, 0, 1])
    assert DecrementalGraph(feeder).num_bridges == 2
    supply = SupplyNetwork(feeder)
    assert supply.remove_edge(0, 1) == supply.restore_edge(2, 0) == [1, 2]


def test_what_changed_is_known_only_after_the_block(graph):
    with graph.changes() as changes:
        graph.restore_edge("a", "b")
        with pytest.raises(InvalidInput, match="after leaving"):
            changes.new_bridges  # noqa: B018
        with pytest.raises(InvalidInput, match="already open"), changes:
            pass
    assert (changes.former_bridges, changes.new_articulation_points) == ([1, 2], [])
    assert repr(changes) == "<Changes: bridges +0 -2, articulation points +0 -0>"


def test_a_graph_that_was_never_built_raises():
    hollow = SupplyNetwork.__new__(SupplyNetwork)
    calls = [len, lambda g: g.supplied(0), lambda g: g.bridges(), lambda g: g.trial().__enter__()]
    for call in calls:
        with pytest.raises(TypeError, match="not been initialised"):
            call(hollow)
