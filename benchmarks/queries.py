"""The five array queries against NumPy's comparison of two component labels."""

from functools import partial

import numpy as np

from benchmarks.graphs import load
from benchmarks.page import Row
from benchmarks.timing import medians
from decrema import DecrementalGraph, generators

QUERIES = (
    "connected",
    "two_edge_connected",
    "biconnected",
    "nearest_articulation_point",
    "nearest_bridge",
)


def measure(quick: bool) -> list[Row]:
    roads = load("town 2000" if quick else "road_NE")
    count = 1000 if quick else 1_000_000
    graph = roads.build()
    rows = [_row(roads.name, graph, count)]
    graph.remove_edges_by_id(roads.order[: len(roads.order) // 10])
    rows.append(_row(f"{roads.name}, 10% gone", graph, count))
    rows.append(_row("path of as many nodes", DecrementalGraph(generators.path(len(graph))), count))
    return rows


def _row(name: str, graph: DecrementalGraph, count: int) -> Row:
    pairs = np.random.default_rng(0).integers(len(graph), size=(count, 2))
    u, v = pairs.T.copy()
    label = graph.component_labels()
    # Not in turns: a query would drive NumPy's labels out of the cache, and flatter itself.
    (numpy,) = medians(lambda: label[u] == label[v], rounds=21)
    row: Row = {"graph": name, "NumPy, ns per pair": 1e9 * numpy / count}
    for query in QUERIES:
        row[f"`{query}`"] = medians(partial(getattr(graph, f"{query}_many"), pairs))[0] / numpy
    return row
