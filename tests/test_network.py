"""Network: what its constructor accepts, and its stored form."""

import copy
import dataclasses
import pickle
from pathlib import Path

import numpy as np
import pytest

from decrema import InvalidInput
from decrema.network import Network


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
    stored = pickle.loads((Path(__file__).parent / "fixtures/network_v1.pickle").read_bytes())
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
