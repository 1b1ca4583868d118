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
        ("1 3 Closed", "1PV"),
        ("O Q Closed", "1V"),
        ("2 opened\nV Closed!", "12P"),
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


def test_a_header_may_have_a_remark(load):
    text = "[TITLE] of it\n[draft] two\nlines\n" + NODES + "[CURVES] for P\n1 2 3\n" + LINKS
    network = load(text.replace("[PIPES]", "[PIPES] all") + "[END] here\n[PIPES]\n9 1 2")
    assert (network.num_nodes, network.edge_labels) == (4, list("1PV"))
    assert load(NODES + LINKS + "[9] 1 2\n[END]", warns=r"'\[9\] 1 2' is unknown").num_edges == 3


def test_a_range_that_holds_no_link(load):
    assert load(NODES + LINKS + "[STATUS]\nX Y Closed\n[END]", warns="no link").num_edges == 3


def test_wide_spaces_separate_only_if_the_file_makes_no_sense_otherwise(load):
    text = NODES + LINKS + "[END]"
    assert load(text.replace('"a b"', "a\u3000b")).nodes[1] == "a\u3000b"
    assert load(text.replace(" ", "\xa0"), warns="wide spaces").edge_labels == list("1PV")


def test_demands(load):
    nodes = "[JUNCTIONS]\nA 0 1\nB 0 2\nC 0\n[RESERVOIRS]\nR 7\n[DEMANDS]\nA 3\nA -0.5\nR 9\n"
    network = load(nodes + "[OPTIONS]\nUnits cmh\nDemand Multiplier 2\nDemand Model PDA\n[END]")
    assert network.weights.tolist() == [5, 4, 0, 0]
    assert (network.weight_unit, network.weights_caveat) == ("CMH", None)
    assert load(nodes + "MULTIPLY 4\n[END]").weights.tolist() == [10, 8, 0, 0]
    damaged = load(nodes + "Z 1\nB many\n[END]")
    assert damaged.weights.tolist() == [2.5, 0, 0, 0]
    assert "line 11: the demands leave out 2 rows" in damaged.weights_caveat
    assert load(nodes + "B 1e308\nB 1e308\n[END]").weights is None


def test_closed_links_can_be_kept_as_removed(load):
    network = load(NODES + LINKS + "[END]", include_inactive="removed")
    assert network.edge_labels == list("123PV")
    assert network.inactive.tolist() == [False, True, True, False, False]


@pytest.mark.parametrize("more", ["", 'gone 1 1\n"P"\n'])
def test_links_run_through_their_vertices(more, load):
    drawing = (
        f"[VERTICES]\n1 5 0\nV 7 7\n1 5 5 ; a bend\n{more}[COORDINATES]\nR 0 0\n1 9 5\n[END]\n"
    )
    lines = [line.tolist() for line in load(NODES + LINKS + drawing).geometry]
    assert lines == [[[0, 0], [5, 0], [5, 5], [9, 5]], [], []]
