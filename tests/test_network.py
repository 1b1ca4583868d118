"""Network: what its constructor accepts, and its stored form."""

import copy
import dataclasses
import pickle
from pathlib import Path

import numpy as np
import pytest

from decrema import EdgeNotFound, InvalidInput
from decrema.generators import shuffle_nodes
from decrema.network import Network

FIXTURES = Path(__file__).parent / "fixtures"


def test_copies_and_freezes_its_arguments():
    nodes, edges, positions = ["a", "b"], np.array([[0, 1]], dtype=np.int32), np.zeros((2, 2))
    network = Network(nodes, edges, positions=positions)
    nodes[0], edges[0, 0], positions[0, 0] = "z", 1, 9
    assert network.nodes == ["a", "b"]
    assert network.edges.tolist() == [[0, 1]]
    assert network.positions[0, 0] == 0
    assert not network.edges.flags.writeable
    assert not network.positions.flags.writeable
    with pytest.raises(dataclasses.FrozenInstanceError):
        network.nodes = []


def test_labels_are_plain_and_consecutive_integers_a_range():
    assert Network(np.arange(3, 6), []).nodes == range(3, 6)
    assert Network([1, 3, 2, 4], []).nodes == [1, 3, 2, 4]
    network = Network([np.int64(5), np.str_("a")], [(0, 1)], np.array([9]), [np.int64(5), 5])
    labels = [*network.nodes, *network.edge_labels, *network.sources]
    assert [type(label) for label in labels] == [int, str, int, int]


def test_empty():
    network = Network([], [], positions=[])
    assert (network.edges.shape, network.edges.dtype) == ((0, 2), np.int32)
    assert repr(pickle.loads(pickle.dumps(network))) == "<Network: 0 nodes, 0 edges>"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"nodes": ["a", "b", "a"]}, "'a' is listed twice"),
        ({"nodes": [[], "b"]}, "hashable"),
        ({"nodes": "ab"}, "sequence"),
        ({"nodes": 2}, "sequence"),
        ({"nodes": {"a", "b"}}, "order"),
        ({"nodes": range(10**30)}, "at most"),
        ({"nodes": [10**5000] * 2}, "listed twice"),
        ({"edges": np.broadcast_to([0, 1], (2**40, 2))}, "may have"),
        ({"edge_labels": range(10**30)}, "at most"),
        ({"sources": range(10**30)}, "at most"),
        ({"notes": range(10**30)}, "at most"),
        ({"edges": [(0, 1), (0, 2)]}, r"edge 1 is \(0, 2\)"),
        ({"edges": [(-1, 1)]}, "edge 0"),
        ({"edges": [(2**32, 1)]}, "edge 0"),
        ({"edges": [("a", "b")]}, "positions of their ends"),
        ({"edges": [(0.5, 1)]}, "integers"),
        ({"edges": [(0, 1), (0,)]}, r"\(m, 2\)"),
        ({"edges": None}, r"\(m, 2\)"),
        ({"edge_labels": [1, 2]}, "2 edge_labels for 1 edges"),
        ({"sources": ["c"]}, "'c' is not a node"),
        ({"sources": [[]]}, "not a node"),
        ({"nodes": range(2), "sources": ["0"]}, "not a node"),
        ({"positions": [(0, 0)]}, r"\(2, 2\)"),
        ({"positions": "xy"}, "numbers"),
        ({"positions": [(0, 0), (np.inf, 0)]}, "finite"),
    ],
)
def test_refuses(change, message):
    with pytest.raises(InvalidInput, match=message):
        Network(**{"nodes": ["a", "b"], "edges": [(0, 1)]} | change)


def test_stored_version_1_opens():
    stored = pickle.loads((FIXTURES / "network_v1.pickle").read_bytes())
    for network in stored, pickle.loads(pickle.dumps(stored)), copy.deepcopy(stored):
        assert network.nodes == ["well", 7, ("a", 1)]
        assert network.edges.tolist() == [[0, 1], [1, 2], [1, 2]]
        assert not network.edges.flags.writeable
        assert network.edge_labels == ["p1", "p2", "p3"]
        assert network.sources == ["well"]
        np.testing.assert_array_equal(network.positions, [(0, 1.5), (2, 3), (np.nan, np.nan)])
        assert (network.notes, network.format) == (("a note",), "epanet")


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda state: state | {"version": 99}, "version 99.*upgrade"),
        (lambda state: state | {"version": 10**5000}, "upgrade"),
        (lambda state: state | {"version": "1"}, "no version"),
        (lambda state: None, "no version"),
        (lambda state: {"version": 1}, "nodes is missing"),
        (lambda state: state | {"edges": bytes(12)}, "corrupt: edges"),
        (lambda state: state | {"edges": None}, "corrupt: edges"),
        (lambda state: state | {"positions": [(0, 0)] * 2}, "corrupt: positions"),
        (lambda state: state | {"nodes": ["a"]}, r"corrupt: edge 0 is \(0, 1\)"),
    ],
)
def test_a_corrupt_or_future_state_is_refused(spoil, message):
    state = Network(["a", "b"], [(0, 1)]).__getstate__()
    with pytest.raises(InvalidInput, match=message):
        Network.__new__(Network).__setstate__(spoil(state))


def test_none_is_a_label_that_survives_a_pickle():
    network = pickle.loads(pickle.dumps(Network(["a", None], [(0, 1)])))
    assert list(network.nodes) == ["a", None]


def full_network():
    return Network(
        ["lake", "tower", 7],
        [(0, 2), (1, 2), (1, 2)],
        ["p1", "p3", "p4"],
        ["lake", "tower"],
        [(0, 0), (2, 0), (1, 1)],
        weights=[0, -1.5, 4],
        capacities=[9, 2, 0],
        inactive=[False, True, False],
        weight_unit="L/s",
        weights_caveat="patterns are not applied",
        source_kinds={"reservoirs": ["lake"], "tanks": ["tower"]},
        crs="EPSG:3857",
        geometry=[[(0, 0), (0, 1), (1, 1)], None, [(2, 0), (1, 1)]],
        edge_rows=[(0, 1), (2, -1), (4, -1)],
        row_labels=["p1", "p2", "p3", "gone", "p4"],
        row_index=[10, 20, 30, 40, 50],
        row_index_names=["fid"],
    )


def test_stored_version_2_opens():
    stored, made = pickle.loads((FIXTURES / "network_v2.pickle").read_bytes()), full_network()
    for network in stored, pickle.loads(pickle.dumps(made)), dataclasses.replace(made):
        for field in dataclasses.fields(Network):
            own, expected = getattr(network, field.name), getattr(made, field.name)
            if field.name == "geometry":
                assert [line.tolist() for line in own] == [
                    [[0, 0], [0, 1], [1, 1]],
                    [],
                    [[2, 0], [1, 1]],
                ]
            elif isinstance(expected, np.ndarray):
                np.testing.assert_array_equal(own, expected, strict=True)
                assert not own.flags.writeable
            else:
                assert own == expected


def test_version_1_has_none_of_the_later_fields():
    stored = pickle.loads((FIXTURES / "network_v1.pickle").read_bytes())
    assert all(getattr(stored, f.name) is None for f in dataclasses.fields(Network) if f.kw_only)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"weights": [1, 2]}, "weights must be 3 numbers"),
        ({"weights": ["1", "2", "3"]}, "weights must be 3 numbers"),
        ({"capacities": [1, np.nan, 3]}, "finite, but that of node index 1"),
        ({"inactive": [0, 1, 2]}, "3 flags"),
        ({"inactive": [True]}, "3 flags"),
        ({"weight_unit": 1}, "text"),
        ({"source_kinds": ["lake"]}, "must map"),
        ({"source_kinds": {"wells": ["well"]}}, "'well' is not a node"),
        ({"geometry": [None]}, "geometry for 1 edges"),
        ({"geometry": [[(0, 0)]] * 3}, "two or more points"),
        ({"geometry": [[(0, 0), (np.nan, 1)]] * 3}, "finite"),
        ({"geometry": [[1, 2]] * 3}, "x and y"),
        ({"edge_rows": [(0, 1), (2, -1), (5, -1)]}, "edge_rows"),
        ({"edge_rows": [(-1, 1), (2, -1), (4, -1)]}, "edge_rows"),
        ({"edge_rows": None, "row_index": [1]}, "for 1 of 3 edges"),
    ],
)
def test_refuses_later_fields_that_do_not_fit(change, message):
    with pytest.raises(InvalidInput, match=message):
        dataclasses.replace(full_network(), **change)


@pytest.mark.parametrize("name", ["weights", "inactive", "geometry", "edge_rows", "source_kinds"])
@pytest.mark.parametrize("value", [b"123", 5, (b"", b"\xff" * 8)])
def test_a_corrupt_later_field_is_refused(name, value):
    with pytest.raises(InvalidInput, match="corrupt"):
        Network.__new__(Network).__setstate__(full_network().__getstate__() | {name: value})


def test_sources_are_picked_by_kind():
    network = full_network()
    assert network.used_source_kinds == ["reservoirs", "tanks"]
    picked = network.with_source_kinds("Tank")
    assert (picked.sources, picked.used_source_kinds) == (["tower"], ["tanks"])
    assert picked.with_source_kinds("reservoirs", "tanks").sources == ["lake", "tower"]
    with pytest.raises(InvalidInput, match="'slack': the kinds are reservoirs, tanks"):
        network.with_source_kinds("slack")
    with pytest.raises(InvalidInput, match="no source of the kind tanks"):
        dataclasses.replace(network, source_kinds={"tanks": []}).with_source_kinds("tanks")


def test_an_edge_answers_to_the_label_of_either_arc():
    network = full_network()
    assert network.edge_ids(["p4", "p2", "p1"]).tolist() == [2, 0, 0]
    assert network.edge_ids([20]).tolist() == [0]
    with pytest.raises(EdgeNotFound):
        dataclasses.replace(network, edge_labels=[1, 2, 3], row_labels=None).edge_ids([20])
    assert network.rows_of([2, 0]).tolist() == [0, 1, 4]
    for unknown in "gone", 40, 0, []:
        with pytest.raises(EdgeNotFound, match="no edge labelled"):
            network.edge_ids([unknown])
    with pytest.raises(EdgeNotFound, match="id -1"):
        network.rows_of([-1])
    by_index = dataclasses.replace(network, edge_labels=None, row_labels=None)
    assert (by_index.edge_keys, by_index.edge_ids([20, 50]).tolist()) == ([10, 30, 50], [0, 2])
    by_row = dataclasses.replace(by_index, row_index=None)
    assert (by_row.edge_keys, by_row.edge_ids([1, 4]).tolist()) == ([0, 2, 4], [0, 2])


def test_shuffled_nodes_keep_what_they_carry():
    shuffled = shuffle_nodes(full_network(), seed=0)
    [tower] = shuffled.source_kinds["tanks"]
    assert tower != 1
    assert (shuffled.weights[tower], shuffled.capacities[tower]) == (-1.5, 2)
