"""One edge of a long thin graph, removed and restored again and again."""

from functools import partial

import numpy as np

from benchmarks.graphs import Case, with_both_ids
from benchmarks.page import Row
from benchmarks.timing import medians
from decrema import DecrementalGraph, Network, generators

EDGES_TRIED, FLIPS = 9, 20


def measure(quick: bool) -> list[Row]:
    n = 500 if quick else 1_000_000
    path = generators.path(n)
    ring = Network(range(n), np.vstack([path.edges, [n - 1, 0]]))
    shapes = {"ring": ring, "path": path, "ladder": generators.grid(2, n // 2)}
    rows = ([_row(case) for case in with_both_ids(*shape)] for shape in shapes.items())
    return [max(both, key=lambda row: row["passes"]) for both in rows]


def _row(case: Case) -> Row:
    graph = case.build()
    spread = np.linspace(0, len(case.edges) - 1, EDGES_TRIED).astype(int)
    flips = (partial(_flip, graph, edge) for edge in case.order[spread].tolist())
    seconds = max(medians(*flips, enough=0.1)) / FLIPS
    return {"graph": case.name, "µs": 1e6 * seconds, "passes": seconds / case.one_pass}


def _flip(graph: DecrementalGraph, edge: int) -> None:
    for _ in range(FLIPS):
        graph.remove_edge_by_id(edge)
        graph.restore_edge_by_id(edge)
