"""Leaving out, keeping and pairing edges loses track of no row."""

from collections import Counter

import numpy as np
import pytest

from decrema import InvalidInput, as_network, read
from decrema._models.parsed import ParsedNetwork, assemble


@pytest.mark.parametrize("opposite", ["auto", "keep"])
def test_edges_kept_as_removed_leave_the_same_active_network(opposite):
    rng = np.random.default_rng(0)
    for _ in range(300):
        arcs = rng.integers(3, size=(rng.integers(10), 2), dtype=np.int32)
        closed, labels = rng.random(len(arcs)) < 0.4, [f"e{row}" for row in range(len(arcs))]
        without, flagged = (
            assemble(
                ParsedNetwork(range(3), arcs, True, edge_labels=labels, inactive=closed),
                opposite,
                include,
            )
            for include in (False, "removed")
        )
        assert without.inactive is None
        assert without.edges.tolist() == flagged.edges[~flagged.inactive].tolist()
        assert (
            without.rows_of(range(without.num_edges)).tolist() == np.flatnonzero(~closed).tolist()
        )
        rows = [flagged.rows_of([edge]).tolist() for edge in range(flagged.num_edges)]
        assert Counter(row for own in rows for row in own) == Counter(range(len(arcs)))
        for edge, own in enumerate(rows):
            assert flagged.inactive[edge] == closed[own].all()
            assert flagged.edge_ids(labels[row] for row in own).tolist() == [edge] * len(own)
            assert all(sorted(arcs[row]) == sorted(flagged.edges[edge]) for row in own)


def test_a_file_keeps_closed_links_as_removed(tmp_path):
    path = tmp_path / "lines.csv"
    path.write_text("id,from,to,in_service\nA,1,2,1\nB,2,3,0\nC,3,4,1\n")
    assert read(path, include_inactive="removed").inactive.tolist() == [False, True, False]
    assert read(path, include_inactive=True).inactive is None
    assert read(path).rows_of([1]).tolist() == [2]
    with pytest.raises(InvalidInput, match='or "removed"'):
        read(path, include_inactive="remove")


def test_merging_a_network_keeps_its_rows(tmp_path):
    path = tmp_path / "arcs.csv"
    path.write_text("id,from,to,in_service\nA,5,6,0\nB,1,2,1\nC,2,3,1\nD,2,1,1\n")
    merged = as_network(read(path, opposite="keep"), opposite="merge")
    assert merged.edge_rows.tolist() == [[1, 3], [2, -1]]
    assert merged.edge_ids(["D", "C"]).tolist() == [0, 1]
