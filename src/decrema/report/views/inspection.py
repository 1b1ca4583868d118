"""How an inspection is shown."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import counted
from decrema.io._tables.names import Names
from decrema.report.chains import chain_heads
from decrema.report.charts import Chart, at_least, tail_charts
from decrema.report.digest import (
    TITLES,
    Digest,
    Listing,
    amount,
    cell_text,
    exceeds,
    loss,
    loss_columns,
    origin_of,
    size_headlines,
    weighed,
    weight_title,
)
from decrema.report.shading import Shading, severity_unit
from decrema.report.views._view import View
from decrema.studies import Inspection, inspect


def weak_points_of(result: Any) -> Inspection:
    """Those of any result's intact network, with its sources and its weights."""
    if isinstance(result, Inspection):
        return result
    # The study has warned of the weights already, and a shortfall would cost a removal for each.
    network = replace(result.network, weights_caveat=None, capacities=None)
    return inspect(network, weights=network.weights is not None)


def chained_listing(result: Inspection, limit: int) -> Listing:
    """The worst weak points, with those along one branch folded into the first of them."""
    return replace(_listing(result, limit), heads=chain_heads(result, limit))


def shading(result: Inspection) -> Shading:
    """Each weak point by what it would cut off."""
    network, is_node, severity = result.network, result.is_node, _severity(result)
    by_node, by_edge = np.zeros(network.num_nodes), np.zeros(network.num_edges)
    by_node[result.index[is_node]] = severity[is_node]
    by_edge[result.index[~is_node]] = severity[~is_node]
    worst = (2 * result.index[:1] + is_node[:1]).tolist()
    return Shading("Would cut off", severity_unit(network), by_node, by_edge, worst)


def _severity(result: Inspection) -> NDArray[Any]:
    return result.cut_off if result.cut_off_weight is None else result.cut_off_weight


def _digest(result: Inspection, limit: int | None) -> Digest:
    network = result.network
    headlines = size_headlines(network)
    headlines |= {TITLES[name]: cell_text(count) for name, count in result.counts.items()}
    headlines |= {
        TITLES[name]: amount(own, network.weight_unit) for name, own in result.amounts.items()
    }
    return Digest("Weak points", headlines, [_listing(result, limit)], _finding(result))


def _finding(result: Inspection) -> str:
    network, names = result.network, Names(result.network)

    def named(place: Any) -> str:
        return names.describe(result.is_node[place], result.index[place])

    finding = _nothing_weak(result)
    if result.cut_off.any():
        worst = np.flatnonzero(result.cut_off)[0]
        lost = loss(network, int(result.cut_off[worst]), float(_severity(result)[worst]))
        finding = (
            f"The worst weak point is {named(worst)}: "
            f"its loss would cut off {lost} from {origin_of(network)}."
        )
    if result.shortfall is not None and len(result.shortfall):
        most = result.shortfall.argmax()
        explained = result.amounts["shortfall"] + max(_severity(result)[0], 0)
        if exceeds(result.shortfall[most], explained):
            short = weighed(network, result.shortfall[most])
            finding += f" Without {named(most)}, capacity would fall short by {short}."
    if unsupplied := network.num_nodes - result.counts.get("num_supplied", network.num_nodes):
        finding += f" Before anything fails, no source reaches {counted(unsupplied, 'node')}."
    return finding


def _nothing_weak(result: Inspection) -> str:
    return f"No single node or edge would cut another node off from {origin_of(result.network)}."


def _listing(result: Inspection, limit: int | None) -> Listing:
    network, names = result.network, Names(result.network)
    points = list(zip(result.is_node[:limit].tolist(), result.index[:limit].tolist(), strict=True))
    losses = loss_columns(network, result.table(limit))
    what = "nodes" if network.weights is None else "weight"
    return Listing(
        f"Weak points, by the {what} that each would cut off from {origin_of(network)}",
        {
            "Rank": list(range(1, len(points) + 1)),
            "Weak point": [names.describe(*point) for point in points],
            **losses,
        },
        len(result.index) - len(points),
        _nothing_weak(result),
        [("node" if is_node else "edge", index) for is_node, index in points],
        state="In the intact network, with each one lost on its own.",
        bar=next(iter(losses)),
    )


def _charts(result: Inspection) -> list[Chart]:
    severity, network = _severity(result), result.network
    curves = [
        at_least("Nodes", *np.unique(severity[result.is_node], return_counts=True)),
        at_least("Edges", *np.unique(severity[~result.is_node], return_counts=True), True),
    ]
    axis = "Nodes cut off" if network.weights is None else weight_title(network, "Cut off")
    return tail_charts("Weak points that cut off at least so much", axis, curves)


VIEW = View(Inspection, _digest, _charts)
