"""The price of one removal with other tools, and with reversed union-find as the floor."""

import ctypes
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import igraph
import networkit
import networkx
import numpy as np
import rustworkx
from numpy.typing import NDArray

from benchmarks.graphs import Case, in_random_order, load
from benchmarks.page import Row
from benchmarks.timing import medians
from benchmarks.workloads import Loop, Teardown

# The shares of the edges that are gone where the slow peers are sampled.
STAGES = (0.1, 0.3, 0.5, 0.7, 0.9)
NETWORKIT_REMOVALS = 100


def measure(quick: bool) -> list[Row]:
    # No larger: NetworKit takes minutes to set up on a large graph with most of its edges gone.
    return _rows(_simple(load("town 2000" if quick else "power_SyntheticUSA")))


def _simple(case: Case) -> Case:
    """Without loops and parallel edges, which not every peer takes."""
    edges = np.unique(np.sort(case.edges), axis=0)
    return in_random_order(case.name, case.num_nodes, edges[edges[:, 0] != edges[:, 1]])


def _rows(case: Case) -> list[Row]:
    ours, in_bulk = map(case.per_edge, medians(Loop(case), Teardown(case)))
    counts = case.build().trace_edges(case.order)["num_components"]
    microseconds = {
        "reversed union-find (offline)": _union_find(case, counts),
        "decrema, teardown": in_bulk,
        "decrema, loop": ours,
        "NetworKit (sampled)": _sampled(case, partial(_networkit, counts)),
        "igraph, recomputing (sampled)": _sampled(case, _igraph),
        "rustworkx, recomputing (sampled)": _sampled(case, _rustworkx),
        "networkx, recomputing (sampled)": _sampled(case, _networkx),
    }
    return [
        {
            "method": method if spent else f"{method}: skipped, no C++ compiler",
            "µs per removal": spent,
            "times the loop's": spent and spent / ours,
        }
        for method, spent in microseconds.items()
    ]


def _sampled(case: Case, seconds_at: Callable[[Case, int], float]) -> float:
    return 1e6 * statistics.mean(seconds_at(case, int(gone * len(case.edges))) for gone in STAGES)


def _remaining(case: Case, step: int) -> list[tuple[int, int]]:
    return [(u, v) for u, v in case.edges[np.sort(case.order[step:])].tolist()]


def _recomputing(call: Callable[[], object]) -> float:
    return medians(call, enough=0.2)[0]


def _igraph(case: Case, step: int) -> float:
    return _recomputing(igraph.Graph(case.num_nodes, _remaining(case, step)).articulation_points)


def _rustworkx(case: Case, step: int) -> float:
    graph = rustworkx.PyGraph()
    graph.add_nodes_from(range(case.num_nodes))
    graph.add_edges_from_no_data(_remaining(case, step))
    return _recomputing(lambda: rustworkx.articulation_points(graph))


def _networkx(case: Case, step: int) -> float:
    graph = networkx.empty_graph(case.num_nodes)
    graph.add_edges_from(_remaining(case, step))
    return _recomputing(lambda: list(networkx.articulation_points(graph)))


def _networkit(counts: NDArray[np.int64], case: Case, step: int) -> float:
    graph = networkit.Graph(case.num_nodes)
    for u, v in _remaining(case, step):
        graph.addEdge(u, v)
    graph.indexEdges()
    components = networkit.components.DynConnectedComponents(graph)
    components.run()
    removal = networkit.dynamics.GraphEventType.EDGE_REMOVAL
    pairs = case.edges[case.order[step : step + NETWORKIT_REMOVALS]].tolist()
    started = time.perf_counter()
    for u, v in pairs:
        graph.removeEdge(u, v)
        components.update(networkit.dynamics.GraphEvent(removal, u, v, 1.0))
    seconds = time.perf_counter() - started
    if components.numberOfComponents() != counts[step + len(pairs) - 1]:
        raise RuntimeError(f"NetworKit and decrema disagree on {case.name}")
    return seconds / len(pairs)


def _union_find(case: Case, counts: NDArray[np.int64]) -> float | None:
    if (compiler := shutil.which("c++")) is None:
        return None
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        source, library = Path(__file__).with_name("union_find.cpp"), Path(folder, "union_find.so")
        subprocess.run([compiler, "-O3", "-shared", "-fPIC", source, "-o", library], check=True)
        count_components = ctypes.CDLL(str(library)).count_components
    found = np.empty(len(case.edges), np.int32)
    arrays = np.ascontiguousarray(case.edges, np.int32), case.order.astype(np.int64), found
    pointers = [array.ctypes.data_as(ctypes.c_void_p) for array in arrays]
    (seconds,) = medians(partial(count_components, case.num_nodes, len(found), *pointers))
    if not np.array_equal(found, counts):
        raise RuntimeError(f"union-find and decrema disagree on {case.name}")
    return case.per_edge(seconds)
