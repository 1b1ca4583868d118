"""Divisions as a study, and positions from a table."""

from itertools import combinations

import numpy as np
import pytest

import decrema
from decrema import DecrementalGraph
from decrema.generators import town
from decrema.model import nested_cells
from decrema.studies import divide


def test_the_patchwork_of_a_level_is_the_graph_of_the_level_above():
    result = divide(town(400), (16, 100))
    cells = nested_cells(result.network.edges.tolist(), result.division.regions.tolist())
    for level, patchwork in enumerate(result.patchworks()):
        squares = [square for cell in cells[level + 1].values() for square in cell.graph.squares]
        assert patchwork.canonical() == type(patchwork)(frozenset(), tuple(squares)).canonical()


def test_members_agree_with_the_table():
    result = divide(town(400), (16, 100))
    table = result.table()
    for level in table["level"]:
        nodes, regions, on_boundary = result.members(level)
        assert np.bincount(regions).max() == table["r"][level] <= table["size"][level]
        assert np.bincount(regions[on_boundary]).max() == table["s"][level]
        assert len(set(nodes[on_boundary])) / 400 == table["boundary_share"][level]


@pytest.mark.parametrize("nodes", [40, 400, 50_000])
def test_auto_is_the_division_that_a_graph_gets(nodes):
    network = town(nodes)
    result = divide(network, "auto")
    assert result.sizes == (64, 16_384)[: 1 + (nodes == 50_000)]
    assert result.division == decrema.divide(network, result.sizes)
    chosen, given = (DecrementalGraph(network, division=own) for own in ("auto", result.division))
    assert chosen.stats() == given.stats()


def test_auto_may_keep_a_single_cell(tmp_path):
    dense = list(combinations(range(150), 2))
    result = divide(dense, "auto")
    assert result.summary()["levels"] == 0
    assert not any(result.table().values())
    result.division.save(tmp_path / "saved")
    given = DecrementalGraph(dense, division=decrema.Division.load(tmp_path / "saved"))
    assert given.stats() == DecrementalGraph(dense).stats()
