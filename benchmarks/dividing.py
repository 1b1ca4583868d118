"""Boundaries and speed of `decrema.divide` against METIS, and its price in passes."""

import time
from functools import partial

import numpy as np
import pymetis
import scipy.sparse

from benchmarks.graphs import Case, in_random_order, load
from benchmarks.page import Row
from benchmarks.timing import medians
from decrema import generators
from decrema.division import Division, divide

GRAPHS = ("water_BWSN2", "power_SyntheticUSA", "road_NY", "grid 500")
SIZES = (64, 4096)
# METIS counts a part's own nodes. These leave room for the far ends of its cut edges.
METIS_PART_SIZES = (50, 3200)


def measure(quick: bool) -> list[Row]:
    if quick:
        return [_row(load("town 8000"))]
    grid = generators.shuffle_nodes(generators.grid(500))
    shuffled = in_random_order("grid 500, shuffled", grid.num_nodes, grid.edges)
    return [_row(case) for case in (*map(load, GRAPHS), shuffled)]


def _row(case: Case) -> Row:
    dividing = partial(divide, case.edges, SIZES, num_nodes=case.num_nodes)
    (seconds,) = medians(dividing)
    shares, times = zip(*(_metis_level(case, size) for size in METIS_PART_SIZES), strict=True)
    row: Row = {"graph": case.name}
    for size, level, share in zip(SIZES, dividing().stats(), shares, strict=True):
        row[f"boundary % at {size}"] = 100 * level["boundary_share"]
        row[f"times METIS's at {size}"] = level["boundary_share"] / share
    return row | {
        "passes": seconds / case.one_pass,
        "times faster than METIS": sum(times) / seconds,
    }


def _metis_level(case: Case, part_size: int) -> tuple[float, float]:
    """The share of boundary nodes, with each cut edge in its lower part, and METIS's own time."""
    n, edges = case.num_nodes, case.edges
    u, v = edges[edges[:, 0] != edges[:, 1]].T
    matrix = scipy.sparse.csr_array((np.ones(2 * len(u)), (np.r_[u, v], np.r_[v, u])), (n, n))
    adjacency = pymetis.CSRAdjacency(matrix.indptr, matrix.indices)
    started = time.perf_counter()
    _, part = pymetis.part_graph(max(2, round(n / part_size)), adjacency)
    seconds = time.perf_counter() - started
    regions = np.asarray(part)[edges].min(axis=1)
    return Division(regions, edges, num_nodes=n).stats()[0]["boundary_share"], seconds
