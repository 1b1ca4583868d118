"""Memory and the speed of queries during a long churn, against a fresh build of the same state."""

from functools import partial

import numpy as np

from benchmarks.graphs import load
from benchmarks.page import Row
from benchmarks.queries import QUERIES
from benchmarks.timing import medians
from benchmarks.workloads import Churn


def measure(quick: bool) -> list[Row]:
    if quick:
        return _rows("town 500", (0, 2000), 1000)
    return [
        *_rows("power_13659pegase", (0, 10**6, 10**7, 10**8), 200_000),
        *_rows("road_NY", (0, 10**6, 10**7), 200_000),
    ]


def _rows(name: str, stages: tuple[int, ...], count: int) -> list[Row]:
    case = load(name)
    churn, done, rows = Churn(case), 0, []
    pairs = np.random.default_rng(0).integers(case.num_nodes, size=(count, 2))
    for events in stages:
        churn.go_on(events - done)
        done = events
        fresh = churn.graph.copy()
        times = [
            medians(*(partial(getattr(g, f"{query}_many"), pairs) for g in (churn.graph, fresh)))
            for query in QUERIES
        ]
        rows.append(
            {
                "graph": case.name,
                "events": events,
                "bytes per edge": churn.graph.stats()["bytes"] / len(case.edges),
                "queries / fresh": max(aged / new for aged, new in times),
            }
        )
    return rows
