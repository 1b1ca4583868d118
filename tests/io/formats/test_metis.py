"""METIS, and telling it from an edge list."""

import pytest

NEIGHBOURS = [[3], [], [1, 4], [3], []]


@pytest.mark.parametrize("code", ["0", "1", "10", "011", "100", "101", "110", "111"])
@pytest.mark.parametrize("num_weights", [1, 3])
def test_every_format_code(load, code, num_weights):
    has_size, has_weights, has_edge_weights = map(int, code.zfill(3))
    lines = [f"5 2 {code}" + f" {num_weights}" * (has_weights and num_weights > 1)]
    for neighbours in NEIGHBOURS:
        leading = "2 " * (has_size + has_weights * num_weights)
        lines += [
            "% comment",
            leading + " ".join(f"{v}{' 5' * has_edge_weights}" for v in neighbours),
        ]
    network = load("\n".join(lines) + "\n")
    assert (network.format, network.nodes) == ("metis", range(1, 6))
    assert network.edges.tolist() == [[0, 2], [2, 3]]


def test_blank_lines_at_the_end_may_be_missing(load):
    assert load("5 2\n3\n\n1 4\n3", "a.graph").num_nodes == 5


def test_content_decides_between_metis_and_an_edge_list(load):
    assert load("3 3\n2 3\n1 3\n1 2\n", "a.txt").format == "metis"
    assert load("3 1\n2 3\n1 4\n1 2\n", "a.txt").format == "table"
    assert load("3 3\n2 3\n1 3\n1 2\n", "a.edges").format == "table"
    assert load("1 2\n2 3\n3 4\n", "a.graph").format == "table"


def test_an_edge_listed_at_one_end_counts(pairs):
    assert pairs("3 2\n2\n1 3\n\n", "a.graph", warns="one end only") == [(1, 2), (2, 3)]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("4 3\n2\n1 3\n", 3, "cut short"),
        ("9 9\n2 9\n1 3\n", 3, "cut short"),
        ("2 1\n2\n\n1\n", 4, "one more"),
        ("2 1\n2\n3\n", 3, "'3' is not a node"),
        ("2 1 1\n2 5\n1\n", 3, "lacks a weight"),
        ("2 1 7\n2\n1\n", 1, "format code"),
        ("90000000000 1\n2\n1\n", 1, "limit"),
    ],
)
def test_refuses(refused, text, line, cause):
    refused(text, line, cause, "a.graph")
