"""Pajek, GEXF and TNTP: what igraph and networkx write, and the forms that they do not."""

import random
from collections import Counter

import igraph
import networkx as nx
import pytest
from support.networks import labelled_edges

LINKS = "<NUMBER OF NODES> 4\n<NUMBER OF LINKS> 3\n<END OF METADATA>\n~ init term ;\n"


def random_multigraph(seed):
    rng, graph = random.Random(seed), nx.MultiGraph()
    graph.add_nodes_from(names := ["Le Havre", "b", "Çanak", "d & e", "<f>"])
    graph.add_edges_from(rng.choices(names, k=2) for _ in range(rng.randint(1, 9)))
    return graph


@pytest.mark.parametrize("writer", [nx.write_pajek, nx.write_gexf])
def test_what_networkx_writes(writer, tmp_path, load):
    for seed in range(20):
        writer(graph := random_multigraph(seed), tmp_path / "written")
        network = load((tmp_path / "written").read_bytes())
        assert list(network.nodes) == list(graph)
        found = Counter(frozenset(ends) for _, *ends in labelled_edges(network))
        assert found == Counter(map(frozenset, graph.edges()))


def test_what_igraph_writes(tmp_path, pairs):
    igraph.Graph([(0, 1), (1, 0), (1, 2)], directed=True).write_pajek(str(tmp_path / "arcs.net"))
    assert pairs((tmp_path / "arcs.net").read_bytes()) == [(1, 2), (2, 3)]


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("*Vertices 3\n*Edgeslist\n1 2 3\n2\n", [(1, 2), (1, 3)]),
        ("*Vertices 3\n*Arcs\n1 2\n2 1\n*Edges\n2 1 0.5 c Red\n", [(1, 2), (2, 1)]),
        ("*Vertices 3\n*Matrix\n0 1 0\n1 0 0\n0 2 0\n", [(1, 2), (3, 2)]),
        ("*Vertices 3 1\n*Matrix\n1 1\n", [(1, 2), (1, 3)]),
        (
            "*Network x\n*Vertices 2\n1 a\n2 a\n*Arcs :1 r\n1 2\n*Vector v\n*Vertices 2\n1\n1\n",
            [(1, 2)],
        ),
    ],
)
def test_the_forms_of_pajek(body, expected, pairs):
    assert pairs(body) == expected


def test_pajek_positions_and_faults(load, refused):
    network = load('*Vertices 2\n1 "a" 0.25 0.25 0.5\n2 "b" 1 1\n*Edges\n1 2\n')
    assert network.positions.tolist() == [[0.25, 0.75], [1, 0]]
    refused("*Vertices 2\n*Edges\n1 3\n", 3, "vertex from 1 to 2, not '3'")
    refused("*Vertices 2\n*Edges\n1\n", 3, "lacks an end")
    refused("*Vertices 2\n*Matrix\n0 1 1\n", 3, "2 by 2")
    refused("*Vertices 3\n1 a\n", 2, "cut short")
    refused("*Vertices 99999999999\n*Edges\n", 1, "limit")


def test_gexf_directions_positions_and_faults(load, refused):
    text = """<gexf xmlns:viz="v"><graph defaultedgetype="directed">
    <attributes class="node"><attribute id="0" title="Lon"/><attribute id="1" title="Lat"/>
    </attributes>
    <nodes><node id="1">
    <attvalues><attvalue for="0" value="4"/><attvalue for="1" value="52"/></attvalues>
    <viz:position x="9" y="9"/></node><node id="2"><viz:position x="7" y="8"/></node></nodes>
    <edges><edge id="a" source="1" target="2"/><edge id="b" source="2" target="1"/>
    <edge id="c" source="2" target="1" type="undirected"/></edges></graph></gexf>"""
    network = load(text)
    assert labelled_edges(network) == [("a", 1, 2), ("c", 2, 1)]
    assert network.positions.tolist() == [[4, 52], [7, 8]]
    load(text.replace("<graph", '<graph mode="dynamic"'), warns="dynamic")
    refused(text.replace('target="2"', 'target="3"'), 7, "'3', which is not declared")
    refused('<!DOCTYPE gexf [<!ENTITY a "b">]>' + text, None, "entities")


def test_tntp(load, pairs, refused):
    network = load(LINKS + "1 2 90 5 ;\n2 1 90 6 ;\n\t2\t3;\n")
    assert (network.nodes, network.edges.tolist()) == (range(1, 5), [[0, 1], [1, 2]])
    assert pairs(LINKS + "10 20\n20 10\n20 30\n") == [(10, 20), (20, 30)]
    refused(LINKS + "1 2\n", 2, "promises 3 links, and the file has 1")
    refused(LINKS + "1 2\n3 4\n4 5\n", 7, "outside the 4 nodes")
    refused(LINKS + "1 x\n", 5, "two nodes of a link")
    refused("<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n", 1, "table of trips")


@pytest.mark.parametrize("edges", ["*Links\n# s t\n1 2\n", "*Edges\n1: 1 2\n", "*Edges\nAsh Elm\n"])
def test_dialects_of_pajek(edges, pairs):
    assert pairs(f'# a remark\n*Vertices 2\n1 "Ash"\n2 "Elm"\n{edges}') == [("Ash", "Elm")]


def test_tntp_without_its_marks(pairs):
    links = "<NUMBER OF NODES> 1,000\n<NUMBER OF LINKS> 1\ninit_node term_node ;\n1 999 ;\n"
    assert pairs(links) == [(1, 999)]
    assert pairs("From\tTo\tVolume\n1\t2\t4.5\n", "town_flow.tntp") == [(1, 2)]
