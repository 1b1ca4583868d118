"""EPANET input files."""

import numpy as np
import pytest

NODES = '[Junctions]\n1 0\n"a b" 0\n[TANKS]\n2 0 0 0 0 0\n[RESERVOIRS]\nR 0\n'
LINKS = """[PIPES]
1 R 1 9 9 9 0 CV
2 1 2 9 9 9 0 Closed ; Open
3 2 1 9 9 9 closed
[PUMPS]
P 2 "a b" HEAD 1
[VALVES]
V 1 "a b" 9 PRV 0 0
"""


def test_nodes_sources_and_coordinates(load):
    network = load(NODES + LINKS + "[COORDINATES]\nR 1.5 2\ngone 0 0\n[END]\n" + NODES)
    assert (network.nodes, network.sources) == (["1", "a b", "2", "R"], ["2", "R"])
    assert network.edges.tolist() == [[3, 0], [2, 1], [0, 1]]
    assert network.positions[3].tolist() == [1.5, 2]
    assert np.isnan(network.positions[:3]).all()


@pytest.mark.parametrize(
    ("status", "labels"),
    [
        ("", "1PV"),
        ("2 OPEN\n3 Open", "123PV"),
        ("2 3 Open", "123PV"),
        ("P Closed\nV closed", "1"),
        ("P 0\nV 0\n2 1", "1V"),
        ("P Closed\nP 1.5\nV Closed\nV Active", "1PV"),
    ],
)
def test_status(load, status, labels):
    text = f"[STATUS]\n{status}\n{LINKS}{NODES}[END]"
    assert load(text).edge_labels == list(labels)
    assert load(text, include_inactive=True).edge_labels == list("123PV")


def test_doubts(load):
    assert load(NODES + LINKS).num_edges == 3
    assert load(NODES + LINKS[:24], warns="cut short").num_edges == 1
    assert load(NODES + LINKS.replace("VALVES", "VLAVES"), warns="VLAVES").num_edges == 2


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (NODES + "[PIPES]\n1 R r 9 9 9", 9, "'r', which is not declared"),
        (NODES + "[PIPES]\n1 R", 9, "lacks an end"),
        (NODES + "[PIPES]\n1 R 1 9 9 9 0 Clo", 9, "'CLO'"),
        (NODES + "[PIPES]\n1 R 1\n[PUMPS]\n1 1 2", 11, "link '1' is declared twice"),
        (NODES + "1 0", 8, "node '1' is declared twice"),
        (NODES + LINKS + "[STATUS]\nQ Closed", 17, "declared link"),
        (NODES + LINKS + "[STATUS]\nP Shut", 17, "'Shut'"),
        (NODES + "[CONDUITS]", 8, "SWMM"),
        ("[TITLE]\nNothing", 2, "JUNCTIONS"),
    ],
)
def test_refuses(refused, text, line, cause):
    refused(text, line, cause)
