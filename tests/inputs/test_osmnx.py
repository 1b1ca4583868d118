"""osmnx's graphs and edge frames, against its `to_undirected`."""

import random
from collections import Counter

import networkx as nx
import pytest
from support.corpus import corpus_path

from decrema import DecrementalGraph, as_network, read

osmnx = pytest.importorskip("osmnx")
shapely = pytest.importorskip("shapely")
pytestmark = pytest.mark.filterwarnings("error::decrema.DecremaWarning")


def random_streets(seed):
    """Few courses and ways, so that arcs often differ in just one of them. All are as long."""
    rng, graph = random.Random(seed), nx.MultiDiGraph(crs="epsg:4326")
    graph.add_nodes_from((node, {"x": float(node), "y": float(node % 2)}) for node in range(10, 14))
    for _ in range(rng.randint(1, 14)):
        u, v = rng.randrange(10, 14), rng.randrange(10, 14)
        data = {"osmid": rng.choice([1, 2, [3, 4], [4, 3]]), "length": 100.0}
        if u == v or rng.random() < 0.6:
            bend = (0.0, rng.choice([5.0, -5.0]))
            data["geometry"] = shapely.LineString([(u, u % 2), bend, (v, v % 2)])
        graph.add_edge(u, v, **data)
    return graph


def ends(network):
    return Counter(frozenset(network.nodes[end] for end in edge) for edge in network.edges.tolist())


def assert_pairs_as_osmnx_does(graph):
    expected = Counter(map(frozenset, osmnx.convert.to_undirected(graph).edges()))
    frame = osmnx.graph_to_gdfs(graph, nodes=False)
    for data in graph, frame, frame.reset_index():
        network = as_network(data)
        assert ends(network) == expected
        assert network.rows_of(range(network.num_edges)).tolist() == list(range(len(frame)))
    for network in as_network(graph), as_network(frame):
        for arc, edge in zip(graph.edges, network.edge_ids(graph.edges), strict=True):
            assert {network.nodes[end] for end in network.edges[edge]} == set(arc[:2])
    return expected


def test_random_streets():
    for seed in range(80):
        assert_pairs_as_osmnx_does(random_streets(seed))


def test_a_real_district_and_its_files(tmp_path):
    graph = osmnx.graph_from_xml(corpus_path("models/West-Oakland.osm.bz2"))
    expected = assert_pairs_as_osmnx_does(graph)
    nodes, edges = osmnx.graph_to_gdfs(graph)
    for network in (
        as_network(graph),
        as_network(edges),
        as_network(osmnx.convert.to_undirected(graph)),
    ):
        assert (
            network.positions.tolist() == nodes.loc[list(network.nodes), ["x", "y"]].values.tolist()
        )
        assert network.crs.upper() == "EPSG:4326"
    joined = edges.join(DecrementalGraph(edges).edge_frame())
    bridges = set(map(frozenset, nx.bridges(osmnx.convert.to_undirected(graph))))
    assert joined.is_bridge.tolist() == [frozenset(arc[:2]) in bridges for arc in edges.index]
    osmnx.save_graphml(graph, tmp_path / "streets.graphml")
    assert ends(read(tmp_path / "streets.graphml")) == expected
    for directed in True, False:
        osmnx.save_graph_geopackage(graph, tmp_path / f"{directed}.gpkg", directed=directed)
        assert ends(read(tmp_path / f"{directed}.gpkg")) == expected


def test_a_dual_carriageway_of_equal_lengths_stays_two_edges(tmp_path):
    graph = nx.MultiDiGraph(crs="epsg:4326")
    graph.add_nodes_from([(1, {"x": 0.0, "y": 0.0}), (2, {"x": 2.0, "y": 0.0})])
    graph.add_edge(1, 2, osmid=7, length=9.0, geometry=shapely.LineString([(0, 0), (1, 1), (2, 0)]))
    graph.add_edge(
        2, 1, osmid=8, length=9.0, geometry=shapely.LineString([(2, 0), (1, -1), (0, 0)])
    )
    assert DecrementalGraph(graph).edge_labels == [(1, 2, 0), (2, 1, 0)]
    osmnx.save_graphml(graph, tmp_path / "streets.graphml")
    assert read(tmp_path / "streets.graphml").num_edges == 2
