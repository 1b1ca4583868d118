"""The layout of a network that has no positions."""

import random
from itertools import combinations

import numpy as np
import pytest

from decrema import Network
from decrema.generators import grid
from decrema.report import layout
from decrema.report.drawing import drawing_of

pytest.importorskip("igraph", reason="needs igraph")


@pytest.mark.parametrize("side", [6, 20, 50])
def test_a_shuffled_grid_is_unfolded(side):
    order = np.random.default_rng(0).permutation(side * side)
    points = layout.layout(Network(range(side * side), order[grid(side).edges]))[order]
    pairs = np.random.default_rng(1).integers(side * side, size=(2, 500))
    drawn, true = (
        np.hypot(*(own[pairs[0]] - own[pairs[1]]).T) for own in (points, grid(side).positions)
    )
    assert np.corrcoef(drawn, true)[0, 1] > 0.9


def test_components_lie_apart():
    parts = [[0, 1, 2, 3], [4, 5, 6], [7, 8], [9], [10]]
    edges = [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (7, 8), (7, 8), (9, 9)]
    points = layout.layout(Network(range(11), edges))
    for one, other in combinations((points[part] for part in parts), 2):
        assert ((one.max(axis=0) < other.min(axis=0)) | (other.max(axis=0) < one.min(axis=0))).any()


def test_a_layout_repeats_and_leaves_the_callers_random_numbers_alone():
    network = Network(range(400), grid(20).edges)
    random.seed(1)
    state, first = random.getstate(), layout.layout(network)
    assert random.getstate() == state
    random.seed(2)
    assert np.array_equal(layout.layout(network), first)


def test_a_network_that_is_too_large_gets_a_reason(monkeypatch):
    monkeypatch.setattr(layout, "MOST_EDGES", 3)
    network = Network(range(9), grid(3).edges)
    assert drawing_of(network) is None
    assert "up to 3 edges" in layout.why_no_layout(network)
