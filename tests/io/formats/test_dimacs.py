"""DIMACS and PACE."""

import pytest


def test_arcs_merge_and_isolated_nodes_stay(load, pairs):
    text = "p max 9 4\nn 1 s\nn 3 t\na 1 2 5\nc between\na 2 1 7\na 2 3 1\na 2 3 1\n"
    assert pairs(text) == [(1, 2), (2, 3), (2, 3)]
    assert load(text).nodes == range(1, 10)
    assert load(text, opposite="keep").num_edges == 4


@pytest.mark.parametrize("kind", ["tw", "tdp"])
def test_pace(pairs, load, kind):
    assert pairs(f"p {kind} 3 2\n1 2\n002 3.0\n") == [(1, 2), (2, 3)]
    assert load(f"p {kind} 0 0\n").num_nodes == 0


def test_the_body_outranks_the_count(load):
    body = "e 1 2\ne 2 3\n"
    assert load("p edge 3 4\n" + body).num_edges == load("p edge 3 1\n" + body).num_edges == 2
    assert load(f"p edge 3 {10**20}\n" + body, warns="line 1: .*cut short").num_edges == 2


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("p tw 3 2\n1 2\n2 4\n", 3, "'4' is not a node"),
        ("p tw 3 2\n0 1\n", 2, "'0' is not a node"),
        ("p tw 3 2\n1 2.5\n", 2, "'2.5' is not a node"),
        (f"p tw 3 2\n1 {2**32 + 1}\n", 2, "not a node"),
        ("p tw 3 2\n1 2\n2", 3, "lacks an end"),
        ("p edge 3 2\ne 1 2\np edge 3 2\n", 3, "expected an edge"),
        ("c\np cnf 3 2\n1 2 0\n", 2, "'cnf'"),
        ("p tw -3 2\n", 1, "count"),
        ("p tw 3\n", 1, "NODES EDGES"),
    ],
)
def test_refuses(refused, text, line, cause):
    refused(text, line, cause)
