"""What each convenience costs, against the plain call that it replaces."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import networkx
import numpy as np

from benchmarks import networks
from benchmarks.graphs import Case, load
from benchmarks.page import Row
from benchmarks.timing import Prepared, medians
from benchmarks.workloads import Loop, LoopByEnds, Teardown
from decrema import DecrementalGraph, SupplyNetwork

# What is measured and how, what it is compared with and how, and the number of calls in each.
Comparison = tuple[str, Any, str, Any, int]


def measure(quick: bool) -> list[Row]:
    grid, roads = map(
        load, ("power_118", "town 500") if quick else ("power_13659pegase", "road_NY")
    )
    rows = [_row(grid, *comparison) for comparison in _single_calls(grid)]
    return rows + [_row(case, *each) for case in (grid, roads) for each in _whole_runs(case)]


def _row(case: Case, name: str, call: Any, against: str, plain: Any, count: int) -> Row:
    ours, base = medians(call, plain, rounds=21, enough=6)
    return {
        "graph": case.name,
        "call": name,
        "µs each": 1e6 * ours / count,
        "against": against,
        "ratio": ours / base,
    }


def _whole_runs(case: Case) -> Iterator[Comparison]:
    count = len(case.edges)
    yield "`remove_edge(u, v)` in the loop", LoopByEnds(case), "by id", Loop(case), count
    weighted = Teardown(case, weights=np.random.default_rng(0).normal(size=case.num_nodes))
    yield "teardown with weights", weighted, "without", Teardown(case), count


def _single_calls(case: Case) -> Iterator[Comparison]:
    rng = np.random.default_rng(0)
    edges = case.order[: len(case.edges) // 5].tolist()
    nodes = rng.permutation(case.num_nodes)[: case.num_nodes // 5].tolist()
    network = networks.read(case.name)
    graph, supply = partial(DecrementalGraph, network), partial(SupplyNetwork, network)
    labels = [network.nodes[v] for v in nodes]
    for method, arguments in ("remove_edge_by_id", edges), ("remove_node", labels):
        each = partial(_call_each, method, arguments)
        name = f"`SupplyNetwork.{method}`"
        yield name, Prepared(supply, each), "the graph's", Prepared(graph, each), len(arguments)

    tried = Prepared(graph, partial(_try_each, edges))
    bare = Prepared(graph, partial(_call_each, "remove_edge_by_id", edges))
    yield "a removal in its own trial, undone", tried, "a bare removal", bare, len(edges)

    pairs = rng.integers(case.num_nodes, size=(10 * case.num_nodes, 2)).tolist()
    static = networkx.Graph(case.edges.tolist())
    ours, theirs = (
        partial(_ask, ask, pairs) for ask in (case.build().biconnected, static.has_edge)
    )
    yield "`biconnected(u, v)`", ours, "networkx's `has_edge`", theirs, len(pairs)


def _call_each(method: str, arguments: list[Any], structure: Any) -> None:
    call = getattr(structure, method)
    for argument in arguments:
        call(argument)


def _try_each(edges: list[int], graph: DecrementalGraph) -> None:
    remove = graph.remove_edge_by_id
    for edge in edges:
        with graph.trial():
            remove(edge)


def _ask(query: Callable[[int, int], bool], pairs: list[list[int]]) -> None:
    for u, v in pairs:
        query(u, v)
