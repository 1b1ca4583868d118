"""Node-link and adjacency JSON; and what networkx writes in each of its formats."""

import json
import random
from collections import Counter

import networkx as nx
import pytest

WRITERS = {
    "node-link": lambda graph: json.dumps(nx.node_link_data(graph, edges="edges")),
    "adjacency": lambda graph: json.dumps(nx.adjacency_data(graph)),
    "gml": lambda graph: "\n".join(nx.generate_gml(graph)),
    "graphml": lambda graph: "\n".join(nx.generate_graphml(graph)),
}


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph, nx.DiGraph, nx.MultiDiGraph])
def test_what_networkx_writes(load, writer, kind):
    rng = random.Random(writer)
    labels = ["007", "7", "NA", 'a "b" & <c>', "Köln", "x]"]
    for _ in range(12):
        graph = kind()
        graph.add_nodes_from(labels)
        graph.add_edges_from(rng.choices(labels, k=2) for _ in range(rng.randrange(15)))
        arcs, expected = Counter(list(graph.edges())), Counter()
        for (u, v), count in arcs.items():
            expected[frozenset((u, v))] = max(count, arcs[v, u])
        network = load(WRITERS[writer](graph))
        assert network.nodes == labels
        assert Counter(frozenset(labels[end] for end in edge) for edge in network.edges) == expected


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
