"""Networks in a form that tests can compare."""

import numpy as np


def labelled_edges(network):
    """Each edge as its label and the labels of its ends."""
    ends = ([network.nodes[end] for end in edge] for edge in network.edges.tolist())
    return [(label, *own) for label, own in zip(network.edge_keys, ends, strict=True)]


def assert_same_network(one, other):
    assert list(one.nodes) == list(other.nodes)
    assert labelled_edges(one) == labelled_edges(other)
    for name in "sources", "source_kinds", "weight_unit":
        assert getattr(one, name) == getattr(other, name), name
    for name in "positions", "weights", "capacities", "inactive":
        own, expected = getattr(one, name), getattr(other, name)
        assert (own is None) == (expected is None), name
        if own is not None:
            np.testing.assert_allclose(own, expected, rtol=1e-6, err_msg=name)
