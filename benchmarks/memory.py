"""Peak memory during a teardown."""

import tempfile
from pathlib import Path

import numpy as np

from benchmarks.graphs import load
from benchmarks.page import Row
from benchmarks.resident import peak_bytes

_SETUP = """
import numpy as np
from decrema import DecrementalGraph
edges, order = map(np.load, arguments)
"""


def measure(quick: bool) -> list[Row]:
    case = load("town 2000" if quick else "road_NE")
    teardown = f"DecrementalGraph(edges, num_nodes={case.num_nodes}).remove_edges_by_id(order)"
    with tempfile.TemporaryDirectory() as folder:
        edges, order = Path(folder, "edges.npy"), Path(folder, "order.npy")
        np.save(edges, case.edges)
        np.save(order, case.order)
        peak = peak_bytes(_SETUP, teardown, edges, order)
    if peak is None:
        return [{"graph": case.name, "peak, MB": "skipped: needs Linux"}]
    return [{"graph": case.name, "peak, MB": peak / 1e6, "bytes per edge": peak / len(case.edges)}]
