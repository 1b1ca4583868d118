"""Random teardowns with `division="auto"` against fixed divisions."""

from benchmarks.graphs import Teardown, load
from benchmarks.page import Row
from benchmarks.timing import medians

FIXED = (None, (64,), (64, 4096), (64, 16_384), (64, 4096, 250_000))
GRAPHS = (
    "water_Net6",
    "power_13659pegase",
    "power_SyntheticUSA",
    "road_NY",
    "mesh_4elt",
    "grid 300",
    "grid 700",
    "as_20graph",
    "social_brightkite",
    "mesh_copter2",
)


def measure(quick: bool) -> list[Row]:
    return [_row(name) for name in (GRAPHS[:1] if quick else GRAPHS)]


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
