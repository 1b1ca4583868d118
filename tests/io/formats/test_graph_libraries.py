"""What networkx and igraph write in GML, GraphML and JSON is read as they read it."""

import json
import random
import warnings
from collections import Counter

import igraph
import networkx as nx
import pytest

from decrema import read

TEXTS = [
    "007",
    "7",
    "NA",
    'a "b" & <c>',
    "Köln",
    "x]",
    "#1",
    "&amp;",
    "Elm",
    "Elm ",
    "a\x96b",
    "東",
]
# Names that the readers look for, in other letter cases and on the wrong kind of element.
NODE_KEYS = ["ID", "Label", "Name", "source", "Target", "node", "directed", "length"]
EDGE_KEYS = ["Source", "TARGET", "ID", "x", "name", "edge", "multigraph"]
KINDS = [nx.Graph, nx.MultiGraph, nx.DiGraph, nx.MultiDiGraph]


def node_link(graph, name="id"):
    return json.dumps(nx.node_link_data(graph, name=name, edges="edges"))


WRITERS = {
    "node-link": node_link,
    "node-link by name": lambda graph: node_link(graph, "name"),
    "node-link by another key": lambda graph: node_link(graph, "bus"),
    "adjacency": lambda graph: json.dumps(nx.adjacency_data(graph)),
    "gml": lambda graph: "\n".join(nx.generate_gml(graph)),
    "graphml": lambda graph: "\n".join(nx.generate_graphml(graph)),
}


def attributes(rng, keys, nested):
    values = [rng.randrange(4), rng.choice(TEXTS), 0.5]
    values += [["a", "b"], [1], {"id": [1, 2], "source": 0}] * nested
    return {key: rng.choice(values) for key in rng.sample(keys, rng.randrange(4))}


def undirected(arcs, directed):
    """The edges, once each arc is paired with an opposite one."""
    counts, edges = Counter(arcs), Counter()
    for (u, v), count in counts.items():
        both = max(count, counts[v, u]) if directed else count + counts[v, u] * (u != v)
        edges[frozenset((u, v))] = both
    return edges


def quietly(path):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.filterwarnings("ignore", ".*(kept apart|as networkx does)")
        network = read(path)
    ends = (frozenset(network.nodes[end] for end in edge) for edge in network.edges)
    return network, Counter(ends)


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("kind", KINDS)
def test_what_networkx_writes(write, writer, kind):
    rng = random.Random(writer)
    nested = writer != "graphml"
    for _ in range(25):
        pools = [TEXTS, range(6), range(1, 7), range(-3, 900)]
        pools += [[(0, 1), (1, 0), (0, "a"), (2, 2), (2, 3), 1.5]] * writer.startswith("node-link")
        labels = rng.sample(pool := rng.choice(pools), len(TEXTS) if pool is TEXTS else 6)
        graph = kind()
        for label in labels:
            graph.add_node(label, **attributes(rng, NODE_KEYS, nested))
        for _ in range(rng.randrange(15)):
            graph.add_edge(*rng.choices(labels, k=2), **attributes(rng, EDGE_KEYS, nested))
        network, edges = quietly(write(WRITERS[writer](graph)))
        assert list(network.nodes) == labels
        assert edges == undirected(list(graph.edges()), graph.is_directed())


@pytest.mark.parametrize("writer", ["node-link", "gml", "graphml"])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("size", [2, 5])
def test_the_ids_that_networkx_gives_edges_are_their_labels(load, writer, kind, size):
    graph = kind()
    for number in range(2 * size):
        graph.add_edge(0, 1 + number % (size - 1), id=f"P{number}")
    assert load(WRITERS[writer](graph)).edge_labels == [id for *_, id in graph.edges(data="id")]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("multigraph", [False, True])
def test_repeated_links_are_what_networkx_makes_of_them(write, directed, multigraph):
    rng = random.Random(0)
    for _ in range(30):
        ends = [rng.choices(range(3), k=2) for _ in range(rng.randrange(12))]
        links = [{"source": u, "target": v, "key": rng.choice("ab")} for u, v in ends]
        data = {"directed": directed, "multigraph": multigraph, "edges": links}
        data["nodes"] = [{"id": node} for node in range(3)]
        graph = nx.node_link_graph(data, edges="edges")
        assert quietly(write(json.dumps(data)))[1] == undirected(list(graph.edges()), directed)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("format", ["gml", "graphml"])
@pytest.mark.parametrize("directed", [False, True])
def test_what_igraph_writes(tmp_path, format, directed):
    rng, path = random.Random(format), tmp_path / "network"
    names = [text for text in TEXTS if text.isprintable()]
    for _ in range(25):
        arcs = [rng.choices(range(len(names)), k=2) for _ in range(rng.randrange(20))]
        graph = igraph.Graph(len(names), arcs, directed=directed)
        for key in rng.sample(["ID", "Name", "source", "Directed"], 2):
            graph.vs[key] = rng.sample(range(99), len(names))
        for key in rng.sample(["Source", "TARGET", "ID", "weight"], 2):
            graph.es[key] = rng.choices(range(3), k=len(arcs))
        graph.vs["name"] = rng.sample(names, len(names))
        graph.vs["x"], graph.vs["y"] = ([rng.randrange(99) / 4 for _ in names] for _ in "xy")
        graph.write(str(path), format)
        again = igraph.Graph.Read(str(path), format)
        network, edges = quietly(path)
        assert network.nodes == again.vs["name"]
        assert network.positions.T.tolist() == [again.vs["x"], again.vs["y"]]
        arcs = [tuple(network.nodes[end] for end in arc) for arc in again.get_edgelist()]
        assert edges == undirected(arcs, directed)
