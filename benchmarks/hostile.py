"""Hostile orders of removal, of restoration and of trials, beside a random order on a grid."""

from functools import partial

from benchmarks.graphs import Case, load, with_both_ids
from benchmarks.hostile_orders import FAMILIES
from benchmarks.page import Row
from benchmarks.timing import Prepared, medians
from benchmarks.workloads import Teardown
from decrema import DecrementalGraph


def measure(quick: bool) -> list[Row]:
    side = 24 if quick else 400
    rows = [_row(f"grid {side}, at random", load(f"grid {side}"))]
    rows += [_row(name, *with_both_ids(name, make(side * side))) for name, make in FAMILIES.items()]
    return rows


def _row(name: str, *cases: Case) -> Row:
    work, teardown, restoring, tried = map(max, zip(*map(_figures, cases), strict=True))
    return {
        "graph and order": name,
        "edges": len(cases[0].edges),
        "work per edge": work,
        "teardown": teardown,
        "restoring": restoring,
        "tried first": tried,
    }


def _figures(case: Case) -> tuple[float, ...]:
    teardown = Teardown(case)
    restoring = Prepared(teardown, lambda graph: graph.trace_edges(case.order, restore=True))
    tried = Prepared(case.build, partial(_try_and_remove, case.order.tolist()))
    seconds = medians(teardown, restoring, tried, enough=0.4)
    return teardown.work, *map(case.per_edge, seconds)


def _try_and_remove(edges: list[int], graph: DecrementalGraph) -> None:
    for edge in edges:
        with graph.trial():
            graph.remove_edge_by_id(edge)
        graph.remove_edge_by_id(edge)
