"""GML."""

import pytest

NODES = "node [ id 1 ] node [ id 2 ]\n"
BOTH_WAYS = "edge [ source 1 target 2 ] edge [ source 2 target 1 ]"


@pytest.mark.parametrize(
    ("body", "count"),
    [
        ("edge [ source 1 target 2 ] " * 2, 2),
        ("directed 1 " + BOTH_WAYS, 1),
        ("multigraph 1 " + BOTH_WAYS, 2),
        ('note "] edge [" # edge [ source 1 target 2 ]\n extra [ edge [ source 1 target 2 ] ]', 0),
    ],
)
def test_edges(load, body, count):
    assert load(f"graph [ {NODES} {body} ]").num_edges == count


def test_labels_name_nodes_only_if_distinct(load):
    text = (
        'graph [ node [ id 5 label "K&#246;ln" Longitude 7 Latitude 51 ] node [ id 9 label "B" ] ]'
    )
    assert load(text).nodes == ["Köln", "B"]
    assert load(text).positions[0].tolist() == [7, 51]
    assert load(text.replace('"B"', '"K&ouml;ln"')).nodes == [5, 9]


def test_only_the_first_graph_is_read(load, refused):
    assert load(f"graph [ {NODES} ] graph [ ]", warns="line 2: only the first").num_nodes == 2
    refused('Creator "nobody"', 1, "there is no 'graph", format="gml")


def test_unquoted_ids_with_spaces(pairs):
    text = "graph [\nnode [\nid node 0\n]\nnode [\nid node 1\n]\n"
    assert pairs(text + "edge [\nsource node 0\ntarget node 1\n]\n]") == [("node 0", "node 1")]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (f"graph [ {NODES} edge [ source 1 target 3 ] ]", 2, "not declared"),
        (f"graph [ {NODES} edge [ source 1 ] ]", 2, "lacks an end"),
        (f"graph [ {NODES} edge [ source 1 target 2 target 1 ] ]", 2, "second target"),
        (f"graph [ {NODES} {NODES} ]", 2, "declared twice"),
        (f"graph [ {NODES} node [ ] edge [ source 0 target 1 ] ]", 2, "not declared"),
        (f"graph [ {NODES} node [ id 3 id 4 ] ]", 2, "second id"),
        (f"graph [ {NODES} edge [ source 1 target 2", 2, "cut short"),
        (f'graph [ {NODES} node [ label "a ] ]', 2, "expected a key"),
        (f"graph [ {NODES} ] {BOTH_WAYS}", 2, "outside the graph"),
        (f"graph [ {NODES} ] ]", 2, "expected a key"),
    ],
)
def test_refuses(refused, text, line, cause):
    refused(text, line, cause)


def test_a_key_in_another_case_stands_in_only_for_an_absent_one(pairs):
    nodes = 'node [ ID 7 id 1 label "a" LABEL "x" ] Node [ ID 2 Label "b" ] Node [ colour 3 ]'
    assert pairs(f'graph [ {nodes} edge [ Source "map" source 1 Target 2 ] ]') == [("a", "b")]


def test_a_node_without_an_id_has_no_edges(load):
    assert load("graph [ node [ ] node [ id 0 ] node [ id 7 ] node [ ] ]").nodes == [1, 0, 7, 2]


def test_a_number_may_be_spelled_in_two_ways(pairs):
    assert pairs(f"graph [ {NODES} edge [ source 01 target +2.0 ] ]") == [(1, 2)]
