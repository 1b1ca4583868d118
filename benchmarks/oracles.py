"""Teardowns with each oracle: ordinary graphs, and hostile orders in a single cell."""

from benchmarks.graphs import Case, Teardown, in_given_order, load
from benchmarks.page import Row
from benchmarks.timing import medians
from decrema import generators


def measure(quick: bool) -> list[Row]:
    ordinary = ["grid 20"] if quick else ["power_13659pegase", "road_NY", "grid 100"]
    rows = [_row(load(name), "auto") for name in ordinary]
    rows.append(_row(load(ordinary[0]), None))
    for nodes in (100,) if quick else (500, 8000, 128_000):
        rings = in_given_order(f"two rings, {nodes:,} nodes", generators.rings(nodes // 2))
        rows.append(_row(rings, None))
    rows.append(_row(in_given_order(f"wheel, {nodes:,} spokes", generators.wheel(nodes)), None))
    return rows


def _row(case: Case, division: str | None) -> Row:
    search = Teardown(case, division=division, oracle="search")
    dynamic = Teardown(case, division=division, oracle="dynamic")
    searching, maintaining = medians(search, dynamic, enough=1)
    return {
        "graph": case.name,
        "division": str(division),
        "search, work": search.work,
        "dynamic, work": dynamic.work,
        "search, µs": case.per_edge(searching),
        "dynamic, µs": case.per_edge(maintaining),
        "dynamic / search, time": maintaining / searching,
    }
