"""Random teardowns in passes: plain, traced, and without a division."""

from benchmarks.graphs import Teardown, load
from benchmarks.page import Row, at_most
from benchmarks.timing import medians

TARGETS = {
    "water_BWSN2": 5,
    "power_13659pegase": 5,
    "power_SyntheticUSA": 5,
    "road_NY": 6,
    "road_COL": 6,
    "road_NE": 6,
    "mesh_4elt": 15,
    "grid 1000": 15,
    "social_brightkite": 15,
    "mesh_mdual": 15,
}


def measure(quick: bool) -> list[Row]:
    return [
        _row(name, target) for name, target in ({"water_Net6": 5} if quick else TARGETS).items()
    ]


def _row(name: str, target: int) -> Row:
    case = load(name)
    (warm_pass,) = medians(case.one_pass(), rounds=9)
    one_pass, plain, traced, undivided = medians(
        case.one_pass(),
        Teardown(case),
        Teardown(case, traced=True),
        Teardown(case, division=None),
        enough=4,
    )
    return {
        "graph": case.name,
        "edges": len(case.edges),
        "µs per edge": case.per_edge(plain),
        "passes": plain / one_pass,
        "target": at_most(target, plain / one_pass),
        "warm passes": plain / warm_pass,
        "traced, passes": traced / one_pass,
        "traced target": at_most(1.5 * target, traced / one_pass),
        "undivided, passes": undivided / one_pass,
    }
