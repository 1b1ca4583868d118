"""One run of `simulate` with random failures, in passes."""

from functools import partial

from benchmarks import networks
from benchmarks.graphs import load
from benchmarks.page import Row
from benchmarks.timing import medians
from decrema.studies import simulate


def measure(quick: bool) -> list[Row]:
    case = load("grid 20" if quick else "grid 700")
    rows = []
    for strategy in ("random-edges", "random-nodes"):
        (seconds,) = medians(partial(simulate, networks.read(case.name), strategy, runs=1, jobs=1))
        passes = seconds / case.one_pass
        rows.append(
            {"graph": case.name, "strategy": strategy, "seconds": seconds, "passes": passes}
        )
    return rows
