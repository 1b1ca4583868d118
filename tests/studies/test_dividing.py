"""Divisions as a study, and positions from a table."""

import numpy as np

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
