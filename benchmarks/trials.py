"""What-if trials of three edges against igraph's recomputation."""

import statistics

import igraph
import numpy as np

from benchmarks.graphs import Case, load
from benchmarks.page import Row
from benchmarks.timing import medians


def measure(quick: bool) -> list[Row]:
    case = load("town 2000" if quick else "power_SyntheticUSA")
    count = 200 if quick else 10_000
    rng = np.random.default_rng(0)
    outages = [rng.choice(len(case.edges), 3, replace=False).tolist() for _ in range(count)]
    graph = case.build()

    def try_each() -> list[int]:
        counts = []
        for outage in outages:
            with graph.trial():
                for edge in outage:
                    graph.remove_edge_by_id(edge)
                counts.append(graph.num_components)
        return counts

    ours = medians(try_each)[0] / count
    theirs = _recomputing(case, outages[::100], try_each()[::100])
    return [
        {
            "graph": case.name,
            "trials": count,
            "µs per trial": 1e6 * ours,
            "igraph (sampled), µs": 1e6 * theirs,
            "times faster": theirs / ours,
        }
    ]


def _recomputing(case: Case, outages: list[list[int]], counts: list[int]) -> float:
    """Seconds to find the components. Copying the graph and deleting the edges are left out."""
    intact = igraph.Graph(case.num_nodes, case.edges)
    seconds = []
    for outage, count in zip(outages, counts, strict=True):
        damaged = intact.copy()
        damaged.delete_edges(outage)
        seconds += medians(damaged.connected_components, rounds=1)
        if len(damaged.connected_components()) != count:
            raise RuntimeError(f"igraph and decrema disagree without edges {outage}")
    return statistics.median(seconds)
