"""New edges between random nodes of a road network, and that network grown from nothing."""

from functools import partial

import numpy as np

from benchmarks.graphs import load
from benchmarks.page import Row
from benchmarks.timing import Prepared, medians
from decrema import DecrementalGraph


def measure(quick: bool) -> list[Row]:
    case = load("town 500" if quick else "road_NY")
    far = np.random.default_rng(0).integers(case.num_nodes, size=(len(case.edges) // 10, 2))
    empty = partial(DecrementalGraph, [])
    rows = []
    for name, start, pairs in (
        ("a tenth more, between random nodes", case.build, far),
        ("all, from nothing, as listed", empty, case.edges),
        ("all, from nothing, in random order", empty, case.edges[case.order]),
    ):
        (seconds,) = medians(Prepared(start, partial(_add_each, pairs.tolist())))
        rows.append(
            {
                "graph": case.name,
                "edges added": name,
                "µs each": 1e6 * seconds / len(pairs),
                "passes": seconds / case.one_pass,
            }
        )
    return rows


def _add_each(pairs: list[list[int]], graph: DecrementalGraph) -> None:
    for u, v in pairs:
        graph.add_edge(u, v)
        _ = graph.num_bridges
