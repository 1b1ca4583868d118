"""Random teardowns with `division="auto"` against fixed divisions."""

from benchmarks import networks
from benchmarks.graphs import load
from benchmarks.page import Row
from benchmarks.timing import medians
from benchmarks.workloads import Teardown

FIXED = (None, (64,), (64, 4096), (64, 16_384))
GRAPHS = ("power_13659pegase", "power_SyntheticUSA", "road_NY", "grid 300", "social_brightkite")


def measure(quick: bool) -> list[Row]:
    return [_row(name) for name in (["town 500"] if quick else networks.available(*GRAPHS))]


def _row(name: str) -> Row:
    case = load(name)
    auto = Teardown(case)
    chosen, *fixed = medians(auto, *(Teardown(case, division=sizes) for sizes in FIXED), enough=1)
    return {
        "graph": case.name,
        **{str(sizes): case.per_edge(spent) for sizes, spent in zip(FIXED, fixed, strict=True)},
        "auto": case.per_edge(chosen),
        "its levels": auto.levels,
        "auto / best": chosen / min(fixed),
    }
