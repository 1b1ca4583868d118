"""The calls of DecrementalGraph: what they accept, what they return and what they refuse."""

import copy
import gc
import random
import weakref

import networkx as nx
import numpy as np
import pytest
from support.agreement import COUNTS, QUERIES, counts, expected_counts
from support.brute import Brute
from support.samples import random_multigraph

from decrema import (
    DecremaError,
    DecrementalGraph,
    Division,
    EdgeNotFound,
    InvalidInput,
    NodeNotFound,
    generators,
)

EDGES = [tuple(edge) for edge in ["ab", "bc", "ca", "cd", "de", "ed", "ee", "ef", "fg"]]


@pytest.fixture
def graph():
    """A triangle, a bridge, a doubled edge and a loop. Edge 8 and node g are gone."""
    graph = DecrementalGraph(EDGES, division=(3,))
    graph.remove_node("g")
    return graph


@pytest.mark.parametrize(
    ("call", "arguments", "error", "culprit"),
    [
        ("remove_edge", ["a", "d"], EdgeNotFound, "'a'.*'d'"),
        ("remove_edge", ["f", "g"], EdgeNotFound, "'g'"),
        ("remove_edge", ["a", "z"], NodeNotFound, "'z'"),
        ("remove_edge_by_id", [8], EdgeNotFound, "8"),
        ("remove_edge_by_id", [9], EdgeNotFound, "9"),
        ("remove_edge_by_id", [-1], EdgeNotFound, "-1"),
        ("remove_edge_by_id", [2**32], EdgeNotFound, "4294967296"),
        ("remove_edge_by_id", [2**70], EdgeNotFound, str(2**70)),
        ("remove_edge_by_id", [0.5], InvalidInput, "integer"),
        ("remove_node", ["g"], NodeNotFound, "'g'"),
        ("remove_node", [0], NodeNotFound, "0"),
        ("remove_node", [["a"]], NodeNotFound, "'a'"),
        ("remove_edges_from", [[("a", "b"), ("b", "a")]], EdgeNotFound, "'b'"),
        ("remove_edges_from", [[("d", "e")] * 3], EdgeNotFound, "'d'"),
        ("remove_edges_from", [[("a", "b"), ("a", "z")]], NodeNotFound, "'z'"),
        ("remove_edges_from", [[("a", "b"), ("a",)]], InvalidInput, "row 1"),
        ("remove_edges_from", [("ab", "bc")], InvalidInput, "row 0"),
        ("remove_edges_by_id", [[0, 1, 0]], EdgeNotFound, "0"),
        ("remove_edges_by_id", [[0, 8]], EdgeNotFound, "8"),
        ("remove_edges_by_id", [[0, -1]], EdgeNotFound, "-1"),
        ("remove_edges_by_id", [[0, 2**32 + 1]], EdgeNotFound, "4294967297"),
        ("remove_edges_by_id", [[0, 2**70]], EdgeNotFound, "position 1"),
        ("remove_edges_by_id", [np.array([0, 2**64 - 1], "u8")], EdgeNotFound, "position 1"),
        ("remove_edges_by_id", [[0, 1.5]], InvalidInput, "position 1 is 1.5"),
        ("remove_edges_by_id", [[0, "1"]], InvalidInput, "position 1 is '1'"),
        ("remove_edges_by_id", [[0, [1]]], InvalidInput, "position 1"),
        ("remove_edges_by_id", [np.array([True, False])], InvalidInput, "True"),
        ("remove_edges_by_id", [[[0, 1]]], InvalidInput, r"\(1, 2\)"),
        ("remove_edges_by_id", [3], InvalidInput, "3"),
        ("remove_nodes_from", [["a", "z"]], NodeNotFound, "'z'"),
        ("remove_nodes_from", [["a", "g"]], NodeNotFound, "'g'"),
        ("remove_nodes_from", [["a", "b", "a"]], NodeNotFound, "'a'"),
        ("remove_nodes_from", ["ab"], InvalidInput, "'ab'"),
        ("trace_edges", [[0, 9]], EdgeNotFound, "9"),
        ("trace_nodes", [[0, 7]], NodeNotFound, "7"),
        ("trace_nodes", [["a"]], InvalidInput, "'a'"),
        *((query, ["a", "z"], NodeNotFound, "'z'") for query in QUERIES),
        *((f"{query}_many", [[[0, 1], [7, 0]]], NodeNotFound, "7") for query in QUERIES),
        ("connected_many", [[[0, -1]]], NodeNotFound, "-1"),
        ("connected_many", [[[0, 2**32]]], NodeNotFound, "4294967296"),
        ("connected_many", [[0, 1]], InvalidInput, r"\(2,\)"),
        ("connected_many", [[[0, np.nan]]], InvalidInput, "row 0, column 1"),
        *(
            (call, ["z"], NodeNotFound, "'z'")
            for call in ["component", "component_size", "degree", "is_articulation_point"]
        ),
    ],
)
def test_errors_name_the_culprit_and_change_nothing(graph, call, arguments, error, culprit):
    with pytest.raises(error, match=culprit) as caught:
        getattr(graph, call)(*arguments)
    assert isinstance(caught.value, DecremaError)
    assert isinstance(caught.value, ValueError if error is InvalidInput else KeyError)
    assert (len(graph), graph.num_edges, counts(graph)) == (6, 8, (1, 6, 2, 3))
    graph.check()


@pytest.mark.parametrize(
    "options",
    [
        {"oracle": "fast"},
        {"oracle": None},
        {"division": "none"},
        {"division": (1,)},
        {"division": (8, 4)},
        {"division": (2, 3, 4, 5, 6)},
        {"division": 2.5},
    ],
    ids=str,
)
def test_bad_options_are_refused(options):
    with pytest.raises(InvalidInput):
        DecrementalGraph(EDGES, **options)


def test_a_division_of_another_graph_is_refused():
    with pytest.raises(InvalidInput, match="9"):
        DecrementalGraph(EDGES, division=Division([[0, 1]]))


def test_a_removed_node_stays_known(graph):
    for other in "gf":
        assert [getattr(graph, q)("g", other) for q in QUERIES] == [False] * 3 + [None] * 2
    assert (graph.component_size("g"), graph.component("g"), graph.neighbors("g")) == (0, set(), [])
    assert (graph.nodes, graph.node_index("g"), len(graph.edges)) == (list("abcdefg"), 6, 9)


def test_membership_never_raises(graph):
    assert "a" in graph
    for stranger in "g", "z", None, 0, ["a"]:
        assert stranger not in graph
        assert not graph.has_edge("a", stranger)


@pytest.mark.parametrize("labels", [(0, 1, 2), (5, 6, 7), (-1, 10, 10**12)])
def test_numpy_integers_name_the_same_nodes(labels):
    a, b, c = np.array(labels)
    graph = DecrementalGraph([(a, b), (b, c)])
    assert type(graph.nearest_articulation_point(a, c)) is int
    for stranger in labels[0] - 1, labels[2] + 1, labels[0] + 2**32, 2**70, str(a), 0.5:
        assert stranger not in graph
    graph.remove_edge_by_id(np.uint8(0))
    graph.remove_edges_from(np.array([[c, b]]))
    graph.remove_nodes_from(np.array([a]))
    assert graph.connected_components() == [{b}, {c}]


def test_index_arrays_of_any_type_and_strides(graph):
    pairs = np.array([[0, 1], [0, 5], [3, 4], [6, 6]])
    for given in [
        *(pairs.astype(dtype) for dtype in ["i1", "u2", "i4", "u4", "u8", ">i8", "f4"]),
        np.asfortranarray(pairs),
        np.frombuffer(b"\0" + pairs.tobytes(), pairs.dtype, offset=1).reshape(-1, 2),
        np.frombuffer(pairs.tobytes(), pairs.dtype).reshape(-1, 2),
        pairs.repeat(2, axis=0)[::2],
        pairs.tolist(),
        zip(*pairs.T, strict=True),
    ]:
        assert graph.biconnected_many(given).tolist() == [True, False, True, False]
    assert graph.connected_many(graph.edges).tolist() == [True] * 8 + [False]


def test_empty_batches(graph):
    for call in graph.remove_edges_from, graph.remove_edges_by_id, graph.remove_nodes_from:
        assert call([]) is None
    assert graph.trace_edges([]).shape == graph.trace_nodes(()).shape == (0,)
    assert [getattr(graph, f"{query}_many")([]).shape for query in QUERIES] == [(0,)] * 5
    assert graph.num_edges == 8


def test_batches_may_be_computed_from_the_graph_itself(graph):
    graph.remove_edges_from(pair for pair in EDGES if graph.is_bridge(*pair))
    graph.remove_edges_by_id({0, 1})
    graph.remove_nodes_from(v for v in graph if graph.degree(v) == 0)
    assert graph.connected_components() == [{"a", "c"}, {"d", "e"}]


def test_a_batch_takes_each_parallel_edge_once():
    for gone in range(4):
        graph = DecrementalGraph([(0, 1)] * 4)
        graph.remove_edge_by_id(gone)
        graph.remove_edges_from([(0, 1), (1, 0), (0, 1)])
        assert graph.num_edges == 0


def test_traces_give_the_counts_after_each_removal():
    for seed in range(40):
        rng = random.Random(seed)
        size, edges = random_multigraph(rng, 14)
        graph = DecrementalGraph(edges, num_nodes=size, division=rng.choice([None, (3, 6)]))
        ids, nodes = rng.sample(range(len(edges)), len(edges)), rng.sample(range(size), size)
        by_node, by_edge = graph.copy().trace_nodes(nodes), graph.trace_edges(ids)
        assert by_node.dtype.names == by_edge.dtype.names == COUNTS
        for k, row in enumerate(by_edge.tolist(), start=1):
            assert row == expected_counts(Brute(size, edges, removed_edges=ids[:k]))
        for k, row in enumerate(by_node.tolist(), start=1):
            assert row == expected_counts(Brute(size, edges, removed_nodes=nodes[:k]))


def test_incident_edge_ids(graph):
    graph.remove_node("a")
    remaining = graph.remaining_edge_ids().tolist()
    for index, v in enumerate(graph.nodes):
        expected = [edge for edge in remaining if index in graph.edges[edge]]
        assert graph.incident_edge_ids(v).tolist() == expected


def test_neighbors(graph):
    assert [graph.neighbors(v) for v in "cef"] == [["a", "b", "d"], ["d", "e", "f"], ["e"]]


@pytest.mark.parametrize("duplicate", [DecrementalGraph.copy, copy.copy, copy.deepcopy])
def test_a_copy_is_independent(graph, duplicate):
    with graph.trial():
        graph.remove_edge("c", "d")
        twin = duplicate(graph)
    twin.remove_node("a")
    assert twin.connected_components() == [{"b", "c"}, {"d", "e", "f"}]
    assert graph.connected_components() == [set("abcdef")]
    assert twin.stats()["levels"] == 1


def test_a_subclass_can_be_copied():
    class Roads(DecrementalGraph):
        pass

    assert repr(Roads(EDGES).copy()) == "<Roads: 7 of 7 nodes, 9 of 9 edges, 1 component>"


def test_to_networkx_gives_what_remains(graph):
    graph.remove_edges_by_id([4, 7])
    result = graph.to_networkx()
    assert list(result) == list("abcdef")
    assert {key: {u, v} for u, v, key in result.edges} == {
        k: {*EDGES[k]} for k in (0, 1, 2, 3, 5, 6)
    }
    assert sorted(nx.articulation_points(result)) == graph.articulation_points()


def test_a_graph_is_freed_without_the_cycle_collector():
    graph = DecrementalGraph(EDGES)
    with graph.trial():
        graph.remove_node("a")
    alive = weakref.ref(graph)
    gc.disable()
    try:
        del graph
        assert alive() is None
    finally:
        gc.enable()


def test_stats_count_removals_but_not_queries():
    graph = DecrementalGraph(generators.grid(30), division=(16, 200))
    graph.remove_edges_by_id(range(0, 1700, 3))
    before = graph.stats()
    graph.nearest_bridge_many(graph.edges)
    assert graph.stats()["work"] == before["work"] > 0
    assert before["levels"] == 2
    assert before["bytes"] > graph.num_edges
