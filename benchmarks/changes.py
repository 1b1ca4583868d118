"""The headline: loop, churn and teardown, in passes."""

from benchmarks import networks
from benchmarks.graphs import load
from benchmarks.page import Row
from benchmarks.timing import medians
from benchmarks.workloads import Churn, Loop, Teardown, restoring

GRAPHS = (
    "water_BWSN2",
    "power_13659pegase",
    "power_SyntheticUSA",
    "road_NY",
    "road_COL",
    "road_NE",
    "grid 1000",
    "social_brightkite",
)


def measure(quick: bool) -> list[Row]:
    names = ["water_Net3", "town 2000"] if quick else networks.available(*GRAPHS)
    return [_row(name) for name in names]


def _row(name: str) -> Row:
    case = load(name)
    calls = case.timed_pass(), Loop(case), Churn(case).timed(), Teardown(case), restoring(case)
    one_pass, loop, churn, teardown, back = medians(*calls, rounds=9, enough=8)
    return {
        "graph": case.name,
        "edges": len(case.edges),
        "loop": loop / one_pass,
        "churn": churn / one_pass,
        "teardown": teardown / one_pass,
        "restoring / teardown": back / teardown,
        "loop, µs per edge": case.per_edge(loop),
    }
