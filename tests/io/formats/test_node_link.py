"""Node-link and adjacency JSON."""

import json

import pytest


@pytest.mark.parametrize(
    ("nodes", "link", "expected"),
    [
        ([{"name": "a"}, {"name": "b"}], {"source": 1, "target": 0}, ("b", "a")),
        ([{"name": "a"}, {"name": "b"}], {"source": "b", "target": "a"}, ("b", "a")),
        ([{"id": "a"}, {"id": "b"}], {"source": 1, "target": 0}, ("b", "a")),
        ([{"id": 1}, {"id": 0}], {"source": 1.0, "target": 0}, (1, 0)),
        ([{"id": 1}, {"id": 0}], {"from": "1", "to": "0"}, (1, 0)),
        ([{"id": 1}, {"id": "1"}], {"source": "1", "target": {"id": 1}}, ("1", 1)),
        ([{"id": [0, 1]}, {"id": [0, 2]}], [[0, 1], [0, 2]], ((0, 1), (0, 2))),
        ([{}, {}], {"source": 0, "target": 1}, (0, 1)),
    ],
)
def test_how_links_refer_to_nodes(pairs, nodes, link, expected):
    assert pairs(json.dumps({"nodes": nodes, "links": [link]})) == [expected]


def test_the_network_may_be_under_the_key_graph(pairs, refused):
    assert pairs('{"graph": {"nodes": [1, 2], "edges": [[2, 1]]}}') == [(2, 1)]
    refused('{"graph": {"nodes": [1, 2], "edges": [[2, 1],\n7]}}', 2, "lacks an end")


def test_brackets_in_strings_are_not_nesting(load):
    assert load(json.dumps({"nodes": ['\\"' + "[" * 999 + "\\"], "links": []})).num_nodes == 1


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ('{"nodes": [1, 2],\n"links": [[1, 2],\n[0, 1]]}', 3, "0, which is not declared"),
        ('{"nodes": [1, 2],\n"links": [\n{"source": 1}]}', 3, "lacks an end"),
        ('{"nodes": [1,\n1], "links": []}', 2, "declared twice"),
        ('{"nodes": [{"id": 1},\n{}], "links": []}', 2, "no usable id"),
        ('{"nodes": [1],\n"links": 5}', 2, "expected a list"),
        ('{"nodes": [1, 2],\n"adjacency": [[]]}', 2, "1 adjacency lists for 2"),
        ('{"nodes": [1],\n"links": [[1, ', 2, "cut short"),
        ('{"nodes": [1], "links": [[1, 1]], "links": []}', None, "twice"),
        ('{"nodes": [1], "links": [[1, 1]], "edges": [[1, 1]]}', 1, "both"),
        ('{"nodes": [' + "9" * 5000 + "]}", None, "too many digits"),
        ('{"a": 1}', 1, "not a network"),
    ],
    ids=range(11),
)
def test_refuses(refused, text, line, cause):
    refused(text, line, cause)


def test_numbers_as_names_are_positions_only_if_they_can_be(pairs):
    def text(names, link):
        return json.dumps({"nodes": [{"name": name} for name in names], "links": [link]})

    assert pairs(text([1, 2, 3], [2, 3])) == [(2, 3)]
    assert pairs(text([5, 6, 7], [0, 2])) == [(5, 7)]
    assert pairs(text([1, 2, 0], [0, 1]), warns="as positions") == [(1, 2)]


def test_padding_is_dropped_unless_it_tells_nodes_apart(pairs):
    assert pairs(json.dumps({"nodes": ["a ", "b"], "links": [["a", " b"]]})) == [("a", "b")]
    text = json.dumps({"nodes": ["a", "a "], "links": [["a ", "a"]]})
    assert pairs(text, warns="kept apart") == [("a ", "a")]


def test_a_damaged_name_does_not_turn_names_into_positions_in_silence(load):
    nodes, links = [{"name": name} for name in (None, 2, 3, 0)], [[1, 2], [2, 3], [3, 0]]
    load(json.dumps({"multigraph": False, "nodes": nodes, "links": links}), warns="as positions")
