"""Teardowns with each oracle: ordinary graphs, and hostile orders in a single cell."""

from benchmarks.graphs import Case, load, with_both_ids
from benchmarks.page import Row
from benchmarks.timing import medians
from benchmarks.workloads import Teardown
from decrema import generators


def measure(quick: bool) -> list[Row]:
    ordinary = ["grid 20"] if quick else ["power_13659pegase", "grid 100"]
    rows = [_row("auto", load(name)) for name in ordinary]
    rows.append(_row(None, load(ordinary[0])))
    for nodes in (100,) if quick else (500, 8000, 128_000):
        rings = with_both_ids(f"two rings, {nodes:,} nodes", generators.rings(nodes // 2))
        rows.append(_row(None, *rings))
    spokes = 100 if quick else 32_000
    rows.append(_row(None, *with_both_ids(f"wheel, {spokes:,} spokes", generators.wheel(spokes))))
    return rows


def _row(division: str | None, *cases: Case) -> Row:
    row: Row = {"graph": cases[0].name, "division": str(division)}
    for oracle in ("search", "dynamic"):
        teardowns = [Teardown(case, division=division, oracle=oracle) for case in cases]
        seconds = max(medians(*teardowns, enough=0.5))
        row[f"{oracle}, work"] = max(teardown.work for teardown in teardowns)
        row[f"{oracle}, µs"] = cases[0].per_edge(seconds)
    return row | {"dynamic / search, time": row["dynamic, µs"] / row["search, µs"]}
