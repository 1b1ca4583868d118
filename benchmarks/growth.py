"""Work and time per edge on growing grids, with a fixed division."""

from benchmarks.graphs import load
from benchmarks.page import Row
from benchmarks.timing import medians
from benchmarks.workloads import Teardown


def measure(quick: bool) -> list[Row]:
    rows = []
    for side in (20, 40) if quick else (100, 316, 1000):
        teardown = Teardown(load(f"grid {side}"), division=(64, 4096))
        microseconds = teardown.case.per_edge(medians(teardown)[0])
        rows.append({"nodes": side**2, "work per edge": teardown.work, "µs per edge": microseconds})
    return rows
