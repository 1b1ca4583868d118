"""Hostile orders of removal against a random order on a grid of like size."""

from benchmarks.graphs import load, with_both_ids
from benchmarks.hostile_orders import FAMILIES
from benchmarks.page import Row
from benchmarks.timing import medians
from benchmarks.workloads import Teardown


def measure(quick: bool) -> list[Row]:
    side = 24 if quick else 400
    grid = Teardown(load(f"grid {side}"))
    rows = [_row(f"grid {side}, at random", grid, enough=2)]
    for name, make in FAMILIES.items():
        rows.append(_row(name, *map(Teardown, with_both_ids(name, make(side * side))), enough=0.4))
    return [row | {"times the grid's": row["µs per edge"] / rows[0]["µs per edge"]} for row in rows]


def _row(name: str, *teardowns: Teardown, enough: float) -> Row:
    case = teardowns[0].case
    seconds = max(medians(*teardowns, enough=enough))
    return {
        "graph and order": name,
        "edges": len(case.edges),
        "work per edge": max(teardown.work for teardown in teardowns),
        "µs per edge": case.per_edge(seconds),
    }
