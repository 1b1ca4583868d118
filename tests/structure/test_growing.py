"""Additions: labels and arrays that grow, and dividing anew."""

import pickle
import weakref

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from support.agreement import counts

from decrema import (
    DecrementalGraph,
    EdgeNotFound,
    InvalidInput,
    Network,
    NodeNotFound,
    SupplyNetwork,
    divide,
    generators,
)
from decrema._structure import plan

TOWN = generators.town(3000)
CHORDS = np.random.default_rng(0).integers(3000, size=(1200, 2)).tolist()


@pytest.fixture(params=["graph", "supply"])
def make(request):
    if request.param == "graph":
        return DecrementalGraph
    return lambda data, **options: SupplyNetwork(data, list(DecrementalGraph(data))[:1], **options)


@pytest.fixture
def divisions(monkeypatch):
    """The number of edges at each call of the divider."""
    sizes, nest = [], plan.nest

    def counted(num_nodes, edges, *arguments, **options):
        sizes.append(len(edges))
        return nest(num_nodes, edges, *arguments, **options)

    monkeypatch.setattr(plan, "nest", counted)
    return sizes


@pytest.mark.parametrize(
    ("call", "error", "culprit"),
    [
        (lambda g: g.add_edge("new", 2), NodeNotFound, "2 has been removed"),
        (lambda g: g.add_edge("new", None), InvalidInput, "None"),
        (lambda g: g.add_edge("new", [1]), InvalidInput, r"\[1\]"),
        (lambda g: g.add_node(np.nan), InvalidInput, "nan"),
        (lambda g: g.add_node(pd.NA), InvalidInput, "NA"),
        (lambda g: g.add_node(2), NodeNotFound, "restore"),
        (lambda g: g.add_node("new", weight=np.inf), InvalidInput, "inf"),
        (lambda g: g.add_node("new", "3"), InvalidInput, "'3'"),
        (lambda g: g.add_nodes_from(["new", None]), InvalidInput, "None"),
        (lambda g: g.add_edges_from([(0, "new"), (1, 2)]), NodeNotFound, "2"),
        (lambda g: g.add_edges_from([(0, "new"), (1, 0, 5)]), InvalidInput, "row 1"),
    ],
)
def test_errors_name_the_culprit_and_add_nothing(make, call, error, culprit):
    graph = make([(0, 1), (1, 2)])
    graph.remove_node(2)
    with pytest.raises(error, match=culprit):
        call(graph)
    assert (list(graph.nodes), len(graph.edges), "new" in graph) == ([0, 1, 2], 2, False)


@pytest.mark.parametrize("given", [(0, 1), (5, 6), (-4, 10**12), ("a", "b"), (2**70, 1)], ids=str)
def test_labels_of_any_kind_follow_those_of_any_other(make, given):
    graph = make([given])
    first = list(graph.nodes)
    more = [2, 7, "c", (1, 2), 2**80, 0.5, *range(100, 200)]
    for _ in range(2):
        with graph.trial():
            assert [graph.add_node(label) for label in more] == list(range(2, 2 + len(more)))
            assert graph.nodes == first + more
            assert (graph.nodes[-1], graph.nodes[2:4], graph.nodes.index("c")) == (199, [2, 7], 4)
            assert graph.node_index(np.int16(7)) == graph.node_index(7.0) == graph.add_node(7) == 3
        assert list(graph.nodes) == first
        assert not any(label in graph or label in graph.nodes for label in more)
    graph.add_edges_from(np.array([[30, 31]]))
    graph.add_edge(np.int64(40), np.int64(40))
    graph.add_edges_from(np.array([[50.0, 30.0]]))
    assert [(v, type(v)) for v in graph.nodes[2:]] == [(v, int) for v in (30, 31, 40, 50)]


def test_nodes_that_were_read_earlier_do_not_grow(make):
    graph = make([(0, 1)])
    for label in "ab":
        before = graph.nodes
        graph.add_node(label)
        assert label not in before
        assert graph.nodes == [*before, label]


def test_a_label_that_an_added_edge_shares_gives_both(make):
    graph = make(Network([0, 1], [(0, 1)], ["added 1"]))
    graph.add_edge(0, 1)
    assert graph.edge_ids(["added 1"]).tolist() == [0, 1]


def test_an_undo_lets_go_of_a_label(make):
    class Place:
        pass

    graph, place = make([(0, 1)]), Place()
    alive = weakref.ref(place)
    with graph.trial():
        graph.add_edge(0, place)
        del place
        assert alive() is not None
    assert alive() is None


def test_a_lookup_that_undoes_an_addition_is_harmless(make):
    graph = make([(0, 1)])
    trial = graph.trial().__enter__()
    graph.add_nodes_from(["a", "b", 7])

    class Meddler:
        def __int__(self):
            trial.__exit__(None, None, None)
            return 0

        def __eq__(self, other):
            return other == 0

        __hash__ = None

    with pytest.raises(NodeNotFound, match="undone"):
        graph.connected("b", Meddler())


def test_arrays_of_edges_never_change(make):
    graph, seen = make([(0, 1), (1, 2)]), []

    def add_and_look(graph, u, v):
        expected = [*graph.edges.tolist(), [u, v]]
        graph.add_edge(u, v)
        seen.append((graph.edges, expected))

    for k in range(200):
        with graph.trial():
            add_and_look(graph, k % 3, 0)
        add_and_look(graph, 1, k % 3)
    del graph
    for edges, expected in seen:
        assert edges.tolist() == expected
        with pytest.raises(ValueError, match="WRITEABLE"):
            edges.flags.writeable = True


def test_reading_edges_after_each_addition_seldom_copies_them(make):
    graph, arrays = make(TOWN), []
    for u, v in CHORDS:
        with graph.trial():
            graph.add_edge(v, v)
            assert graph.edges[-1].tolist() == [v, v]
        graph.add_edge(u, v)
        arrays.append(graph.edges)
    assert len({edges.ctypes.data for edges in arrays}) <= 2


def test_copies_do_not_share_growth(make):
    graph = make([("a", "b")])
    graph.add_edge("b", "c")
    twin = graph.copy()
    assert graph.add_edge("c", "x") == twin.add_edge("y", "a") == 2
    assert (graph.nodes, graph.edges[-1].tolist()) == (list("abcx"), [2, 3])
    assert (twin.nodes, twin.edges[-1].tolist()) == (list("abcy"), [3, 0])


@pytest.mark.parametrize(
    ("data", "label"),
    [
        ([("a", "b"), ("b", "c")], 2),
        (Network(list("abc"), [(0, 1), (1, 2)], ["P1", "P2"], positions=np.eye(3, 2)), "added 2"),
        (nx.MultiGraph([("a", "b"), ("b", "c")]), "added 2"),
        (nx.DiGraph([("a", "b"), ("b", "a"), ("b", "c")]), "added 2"),
        (pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"]}, index=[2, 9]), "added 2"),
    ],
)
def test_labels_and_frames_have_what_was_added(make, data, label):
    graph = make(data)
    before = list(graph.edge_labels)
    graph.add_edge("c", "d")
    for same in graph, pickle.loads(pickle.dumps(graph)):
        assert list(same.edge_labels) == [*before, label]
        assert same.edge_ids([label, before[0]]).tolist() == [2, 0]
        assert same.node_frame()["degree"].to_dict() == {"a": 1, "b": 2, "c": 2, "d": 1}
        assert same.edge_frame()[["edge_id", "is_bridge"]].iloc[-1].tolist() == [2, True]
        assert same.to_networkx().has_edge("c", "d", 2)
        with pytest.raises(EdgeNotFound):
            same.edge_ids(["added 3"])


def test_a_growing_graph_is_divided_anew_at_each_eighth(make, divisions):
    graph, work = make([(0, 0)]), 0
    divisions.clear()
    for u, v in TOWN.edges.tolist():
        graph.add_edge(u, v)
        assert work < (work := graph.stats()["work"]) or u == v
    assert sum(divisions) < 10 * TOWN.num_edges
    assert divisions[-1] > 0.85 * TOWN.num_edges
    assert graph.stats()["levels"] == DecrementalGraph(TOWN).stats()["levels"] > 0
    assert counts(graph) == counts(DecrementalGraph(TOWN))
    graph.check()


def test_a_large_batch_is_one_build(make, divisions):
    graph = make(TOWN)
    graph.remove_nodes_from({*range(3000)} - {*np.ravel(CHORDS)})
    divisions.clear()
    twin = graph.copy()
    graph.add_edges_from(CHORDS)
    assert divisions == [TOWN.num_edges + len(CHORDS)]
    with twin.trial():
        twin.add_edges_from(CHORDS)
        assert counts(graph) == counts(twin)


@pytest.mark.parametrize("block", ["trial", "changes"])
def test_dividing_waits_for_open_blocks(make, divisions, block):
    graph = make(TOWN)
    divisions.clear()
    with getattr(graph, block)() as opened:
        graph.add_edges_from(CHORDS)
        graph.add_edge(0, 1)
        assert not divisions
        if block == "trial":
            opened.commit()
    with graph.trial():
        assert len(divisions) == 1
    graph.check()


@pytest.mark.parametrize("division", [None, divide(TOWN, (64,))], ids=["none", "given"])
def test_a_chosen_division_is_kept(make, divisions, division):
    graph = make(TOWN, division=division)
    divisions.clear()
    graph.add_edges_from([*CHORDS, (0, "new")])
    if isinstance(graph, SupplyNetwork):
        graph.add_source("new")
    assert not divisions
    opened = pickle.loads(pickle.dumps(graph))
    assert counts(opened) == counts(graph)
    assert opened.stats()["levels"] == graph.stats()["levels"] == (division is not None)
    opened.check()


@pytest.mark.parametrize("fault", [MemoryError, KeyboardInterrupt])
def test_a_failure_to_divide_is_harmless(make, monkeypatch, fault):
    def fail(*arguments, **options):
        raise fault

    graph = make(TOWN)
    with monkeypatch.context() as patch:
        patch.setattr(plan, "nest", fail)
        if fault is MemoryError:
            graph.add_edges_from(CHORDS)
        else:
            with pytest.raises(fault):
                graph.add_edges_from(CHORDS)
    assert graph.add_edge(0, 1) == TOWN.num_edges + len(CHORDS) * (fault is MemoryError)
    graph.check()
