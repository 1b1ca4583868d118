"""How an inspection is shown."""

from dataclasses import replace
from typing import Any

import numpy as np

from decrema._support.messages import counted
from decrema.io._tables.names import Names
from decrema.report.chains import chain_heads
from decrema.report.charts import Chart, at_least, tail_charts
from decrema.report.digest import TITLES, Digest, Listing, loss, origin_of, shown, size_headlines
from decrema.report.shading import Shading
from decrema.report.views._view import View
from decrema.studies import Inspection, inspect


def weak_points_of(result: Any) -> Inspection:
    """Those of any result's intact network, with its sources."""
    return result if isinstance(result, Inspection) else inspect(result.network)


def chained_listing(result: Inspection, limit: int) -> Listing:
    """The worst weak points, with those along one branch folded into the first of them."""
    heads = chain_heads(result.network, result.is_node[:limit], result.index[:limit])
    return replace(_listing(result, limit), heads=heads)


def shading(result: Inspection) -> Shading:
    """Each weak point by what it would cut off."""
    network, is_node = result.network, result.is_node
    by_node, by_edge = np.zeros(network.num_nodes), np.zeros(network.num_edges)
    by_node[result.index[is_node]] = result.cut_off[is_node]
    by_edge[result.index[~is_node]] = result.cut_off[~is_node]
    worst = int(2 * result.index[0] + is_node[0]) if len(is_node) else None
    return Shading("Would cut off", "nodes", by_node, by_edge, worst)


def _digest(result: Inspection, limit: int | None) -> Digest:
    counts = {TITLES[name]: shown(count) for name, count in result.counts.items()}
    headlines = size_headlines(result.network) | counts
    return Digest("Weak points", headlines, [_listing(result, limit)], _finding(result))


def _finding(result: Inspection) -> str:
    network = result.network
    finding = _nothing_weak(result)
    if len(result.index):
        worst = Names(network).describe(result.is_node[0], result.index[0])
        finding = (
            f"The worst weak point is {worst}: its loss would cut off "
            f"{loss(network, int(result.cut_off[0]))} from {origin_of(network)}."
        )
    if unsupplied := network.num_nodes - result.counts.get("num_supplied", network.num_nodes):
        finding += f" Before anything fails, no source reaches {counted(unsupplied, 'node')}."
    return finding


def _nothing_weak(result: Inspection) -> str:
    return f"No single node or edge would cut another node off from {origin_of(result.network)}."


def _listing(result: Inspection, limit: int | None) -> Listing:
    network, names = result.network, Names(result.network)
    points = list(zip(result.is_node[:limit].tolist(), result.index[:limit].tolist(), strict=True))
    return Listing(
        f"Weak points, by the nodes that each would cut off from {origin_of(network)}",
        {
            "Rank": list(range(1, len(points) + 1)),
            "Weak point": [names.describe(*point) for point in points],
            "Cut off": result.cut_off[:limit].tolist(),
        },
        len(result.index) - len(points),
        _nothing_weak(result),
        [("node" if is_node else "edge", index) for is_node, index in points],
        state="In the intact network, with each one lost on its own.",
        bar="Cut off",
    )


def _charts(result: Inspection) -> list[Chart]:
    curves = [
        at_least("Nodes", *np.unique(result.cut_off[result.is_node], return_counts=True)),
        at_least("Edges", *np.unique(result.cut_off[~result.is_node], return_counts=True), True),
    ]
    return tail_charts(
        "Weak points that would cut off at least so many nodes", "Nodes cut off", curves
    )


VIEW = View(Inspection, _digest, _charts)
