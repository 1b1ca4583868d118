import pickle
import subprocess
import sys
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx as rx
from scipy import sparse

from decrema import DecremaWarning, DecrementalGraph, InvalidInput, Network, as_network

PAIRS = [(0, 1), (2, 1), (2, 2), (0, 1), (3, 2)]
INTEGER_TYPES = ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", ">i4", ">u8"]


def labelled(data, **options):
    network = as_network(data, **options)
    assert network.edges.dtype == np.int32
    assert network.edges.flags.c_contiguous
    assert not network.edges.flags.writeable
    return [(network.nodes[u], network.nodes[v]) for u, v in network.edges.tolist()]


@pytest.mark.parametrize("num_nodes", [None, 6])
@pytest.mark.parametrize("dtype", [*INTEGER_TYPES, "f2", "f4", "f8", object])
def test_any_type_and_strides(dtype, num_nodes):
    array = np.array(PAIRS, dtype=dtype)
    padded = np.repeat(np.repeat(array, 2, axis=0), 3, axis=1)[::2, ::3]
    for data in array, np.asfortranarray(array), padded, array[::-1].copy()[::-1]:
        assert labelled(data, num_nodes=num_nodes) == PAIRS
        assert as_network(data, num_nodes=num_nodes).nodes == range(num_nodes or 4)


@pytest.mark.parametrize("num_nodes", [None, 4])
@pytest.mark.parametrize(
    "make",
    [
        list,
        tuple,
        iter,
        lambda pairs: map(list, pairs),
        lambda pairs: (iter(pair) for pair in pairs),
        lambda pairs: list(np.array(pairs)),
        lambda pairs: np.array(pairs, dtype=[("u", "i4"), ("v", "i8")]),
        lambda pairs: np.ma.masked_array(pairs),
        pd.Series,
        pd.MultiIndex.from_tuples,
    ],
)
def test_any_iterable_of_pairs(make, num_nodes):
    assert labelled(make(PAIRS), num_nodes=num_nodes) == PAIRS


@pytest.mark.parametrize(
    ("labels", "dtype"),
    [
        ([5, 6, 7], "i8"),
        ([-128, 0, 127], "i1"),
        ([-3, 0, 2], "i8"),
        ([7, 10**12, 10**15], "i8"),
        ([-(2**63), 0, 2**63 - 1], "i8"),
        ([2**63 - 1, 2**63, 2**63 + 1], "u8"),
        ([2**64 - 4, 2**64 - 2, 2**64 - 1], "u8"),
        ([1, 2**64, 2**70], "f8"),
        ([-(10**30), 1, 10**30], object),
    ],
)
def test_integer_labels_ascend_and_stay_exact(labels, dtype):
    a, b, c = labels
    for data in [(c, a), (b, c)], np.array([(c, a), (b, c)], dtype=dtype):
        graph = DecrementalGraph(data)
        assert list(graph.nodes) == list(graph) == labels
        assert {type(v) for v in graph.nodes} == {int}
        assert graph.nearest_articulation_point(a, b) == c
        assert graph.nodes.index(c) == graph.node_index(c) == 2


def test_other_labels_keep_their_identity_and_order():
    pairs = [("7", 7), ((1, 2), "007"), (frozenset("ab"), 2.5), (b"7", 7)]
    assert labelled(pairs) == pairs
    assert as_network(pairs).nodes == ["7", 7, (1, 2), "007", frozenset("ab"), 2.5, b"7"]
    assert labelled(np.array([["b", "a"], ["a", "c"]])) == [("b", "a"), ("a", "c")]


@pytest.mark.parametrize(
    "data",
    [[], (), np.empty((0, 2)), np.array([]), nx.Graph(), igraph.Graph(), rx.PyDiGraph()],
)
def test_empty_graphs(data):
    graph = DecrementalGraph(data)
    assert (len(graph), graph.edges.shape, graph.num_components) == (0, (0, 2), 0)
    assert graph.connected_components() == graph.biconnected_components() == graph.bridges() == []
    assert len(pickle.loads(pickle.dumps(graph))) == graph.largest_component_size == 0


@pytest.mark.parametrize(
    ("data", "num_nodes", "message"),
    [
        (np.array([[0, 1], [1, 2.5]]), 3, "row 1, column 1 is 2.5"),
        (np.array([[0, 1], [np.nan, 2]]), None, "row 1, column 0 is nan"),
        (np.array([[0, np.inf]]), None, "row 0, column 1 is inf"),
        (np.array([[0, 1], [1, 3]]), 3, "row 1, column 1 is 3"),
        (np.array([[0, 1], [-1, 2]]), 3, "row 1, column 0 is -1"),
        (np.array([[0, 2**32 + 1]]), 3, "row 0, column 1 is 4294967297"),
        (np.array([[0, 2**64 - 1]], dtype="u8"), 3, "row 0, column 1"),
        ([(0, 10**30)], 3, "row 0, column 1"),
        ([(0, 1), (1, "a")], 3, "row 1, column 1 is 'a'"),
        ([(0, 1), (1, None)], 3, "row 1, column 1 is None"),
        ([(0, 1), (1, (1, 2))], 3, "position 1"),
        ([("a", "b"), (None, "b")], None, "row 1, column 0 is None"),
        ([("a", float("nan"))], None, "row 0, column 1 is nan"),
        ([("a", "b"), ("a", ["b"])], None, r"row 1, column 1 is \['b'\]"),
        ([(0, 1), (1, 2, 0.5)], None, r"row 1 is \(1, 2, 0.5\)"),
        ([(0, 1), 2], 3, "row 1 is 2"),
        (["ab"], None, "row 0 is 'ab'"),
        ([{"source": 1, "target": 2}], None, "row 0 is {"),
        (np.zeros((4, 3), dtype=int), None, r"not \(4, 3\)"),
        (np.zeros((2, 5), dtype=int), 3, "transpose"),
        (np.arange(4), 4, r"not \(4,\)"),
        (np.array([[True, False]]), 2, "row 0, column 0 is True"),
        (np.array([[1j, 2]]), None, "row 0, column 0"),
        (np.ma.masked_equal([[0, 1], [9, 1]], 9), None, "masked, but row 1, column 0"),
        (pd.DataFrame({"a": [1, 2], "b": [2, None]}), None, "row 1, column 1"),
        (pd.DataFrame({"u": ["x", None], "v": ["y", "z"]}), None, "row 1, column 0"),
        (pd.DataFrame({"a": [1], "b": pd.array([None], dtype="Int64")}), None, "row 0, column 1"),
        (pd.DataFrame({"only": [1]}), None, "two end columns"),
        (sparse.csr_array((2, 3)), None, "square"),
        (None, None, "not None"),
        (7, 8, "not 7"),
        ("roads.csv", None, "decrema.read"),
        (Path("roads.csv"), None, "decrema.read"),
        ([], -1, "num_nodes"),
        ([], 2.5, "num_nodes"),
        ([], True, "num_nodes"),
        (nx.path_graph(3), 4, "its own 3 nodes"),
        ([], 90 * 10**9, "90,000,000,000"),
        (np.broadcast_to(np.zeros(2), (10**11, 2)), None, "100,000,000,000"),
        (np.broadcast_to(np.zeros(2, dtype=int), (10**11, 2)), 1, "100,000,000,000"),
        (sparse.coo_array((10**11, 10**11)), None, "100,000,000,000"),
    ],
)
def test_refusals_name_the_cause(data, num_nodes, message):
    with pytest.raises(InvalidInput, match=message):
        as_network(data, num_nodes=num_nodes)


def test_a_count_loaded_by_numpy_is_a_count():
    assert as_network(PAIRS, num_nodes=np.array(5)).nodes == range(5)


def test_the_callers_data_is_neither_changed_nor_shared():
    array = np.array([[0, 1], [1, 2]], dtype=np.int32)
    network = Network(["a", "b", "c"], array)
    graphs = [DecrementalGraph(array, num_nodes=3), DecrementalGraph(array)]
    graphs.append(DecrementalGraph(network))
    assert array.flags.writeable
    array[:] = 0
    network.nodes.clear()
    for graph in graphs:
        assert graph.edges.tolist() == [[0, 1], [1, 2]]
        assert graph.nearest_articulation_point(graph.nodes[0], graph.nodes[2]) == graph.nodes[1]
        with pytest.raises(ValueError, match="WRITEABLE"):
            graph.edges.flags.writeable = True


@pytest.mark.parametrize(
    ("kind", "kept", "automatic"),
    [(nx.Graph, 3, 3), (nx.MultiGraph, 5, 5), (nx.DiGraph, 4, 3), (nx.MultiDiGraph, 5, 4)],
)
def test_networkx(kind, kept, automatic):
    graph = kind()
    graph.add_node("alone")
    graph.add_edges_from([("a", "b"), ("b", "a"), ("a", "b"), ("b", (0, 1)), ("a", "a")])
    assert as_network(graph).nodes == list(graph)
    assert labelled(graph, opposite="keep") == list(graph.edges())
    assert (len(graph.edges), as_network(graph).num_edges) == (kept, automatic)


def test_two_way_streets_are_one_edge_unless_their_lengths_differ():
    arcs = [(0, 1, 10.0), (1, 0, 10.0001), (1, 2, 5.0), (2, 1, 80.0), (2, 3, None), (3, 2, None)]
    streets = nx.MultiDiGraph([(u, v, {"length": x, "speed": u}) for u, v, x in arcs])
    as_text = nx.MultiDiGraph([(u, v, {"length": str(x)}) for u, v, x in arcs])
    with_igraph = igraph.Graph.TupleList(arcs, directed=True, edge_attrs="length")
    with_rustworkx = rx.PyDiGraph()
    with_rustworkx.extend_from_weighted_edge_list([(u, v, {"length": x}) for u, v, x in arcs])
    table = pd.DataFrame(arcs, columns=["u", "v", "length"]).set_index(["u", "v"])
    for data in streets, as_text, with_igraph, with_rustworkx, table:
        assert DecrementalGraph(data).bridges() == [(0, 1), (2, 3)]
        assert DecrementalGraph(data, opposite="keep").bridges() == []


def test_igraph():
    graph = igraph.Graph(6, [(0, 1), (1, 0), (3, 2)], vertex_attrs={"name": list("abcdef")})
    assert as_network(graph).nodes == range(6)
    assert labelled(graph) == graph.get_edgelist()


def test_rustworkx_with_holes_left_by_removed_nodes():
    graph = rx.generators.cycle_graph(6)
    graph.remove_nodes_from([0, 3])
    graph.add_edges_from_no_data([(2, 1), (5, 1)])
    assert as_network(graph).nodes == [1, 2, 4, 5]
    assert labelled(graph) == list(graph.edge_list())
    assert sorted(DecrementalGraph(graph).articulation_points()) == [1, 5]


@pytest.mark.parametrize("layout", ["coo", "csr", "csc", "lil", "dok", "dia", "bsr"])
@pytest.mark.parametrize("kind", [sparse.coo_array, sparse.coo_matrix])
def test_sparse_matrices_count_as_directed(kind, layout):
    dense = np.array([[0, 2, 0, 0], [7, 0, 1, 0], [0, 0, 3, 0], [0, 0, 0, 0]])
    matrix = kind(dense).tobsr((2, 2)) if layout == "bsr" else kind(dense).asformat(layout)
    assert as_network(matrix).nodes == range(4)
    assert sorted(map(sorted, labelled(matrix))) == [[0, 1], [1, 2], [2, 2]]
    assert len(labelled(matrix, opposite="keep")) == 4


def test_stored_zeros_are_left_out_with_a_warning():
    matrix = sparse.coo_array(([1, 0], ([2, 0], [1, 1])), shape=(3, 3))
    with pytest.warns(DecremaWarning, match="eliminate_zeros"):
        assert labelled(matrix) == [(2, 1)]


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"weight": [0.5], "Target": ["b"], "Source": ["a"]}, ("a", "b")),
        ({"name": ["line"], "from_bus": [4], "to_bus": [9]}, (4, 9)),
        ({"x": ["7"], "y": [7], "z": [1]}, ("7", 7)),
        ({0: [2**60 + 1], 1: [3.0]}, (2**60 + 1, 3)),
        ({0: [2**63 + 1], 1: [-1]}, (2**63 + 1, -1)),
        ({"a": pd.Categorical(["p"]), "b": pd.array([3], dtype="Int64")}, ("p", 3)),
    ],
)
def test_the_end_columns_of_a_dataframe(columns, expected):
    (found,) = labelled(pd.DataFrame(columns))
    assert repr(found) == repr(expected)


def test_a_dataframe_with_two_likely_pairs_of_columns_gets_a_warning():
    frame = pd.DataFrame({"from": [1990], "to": [2020], "source": ["a"], "target": ["b"]})
    with pytest.warns(DecremaWarning, match="'from', 'to'"):
        assert labelled(frame) == [("a", "b")]


def test_a_dataframe_is_merged_only_if_every_row_has_its_reverse():
    assert labelled(pd.DataFrame([(1, 2), (2, 1), (3, 3)])) == [(1, 2), (3, 3)]
    with pytest.warns(DecremaWarning, match="opposite=") as caught:
        assert len(labelled(pd.DataFrame([(1, 2), (2, 1), (2, 3)]))) == 3
    assert [warning.filename for warning in caught] == [__file__]


def test_pairs_and_networks_are_merged_only_on_request():
    both_ways = [(0, 1), (1, 0), (0, 1)]
    network = Network(range(2), both_ways, edge_labels=["p", "q", "r"], sources=[1])
    for data in both_ways, np.array(both_ways), network:
        assert labelled(data) == both_ways
        assert labelled(data, opposite="merge") == [(0, 1), (0, 1)]
    merged = as_network(network, opposite="merge")
    assert (merged.edge_labels, merged.sources) == (["p", "r"], [1])
    with pytest.raises(InvalidInput, match="opposite"):
        as_network(network, opposite="both")


def test_no_other_library_is_imported():
    script = """
import sys
import numpy
before = set(sys.modules)
import decrema
decrema.DecrementalGraph([("a", "b")]).bridges()
print(*{name.partition(".")[0] for name in set(sys.modules) - before} - sys.stdlib_module_names)
"""
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert set(loaded) - {"numpy", "nanobind"} == {"decrema"}


def test_include_inactive_puts_the_flagged_edges_of_a_network_in_service():
    network = Network(range(3), [(0, 1), (1, 2)], inactive=[False, True])
    assert as_network(network, include_inactive=True).inactive is None
    assert as_network(network, include_inactive="removed").inactive.tolist() == [False, True]
