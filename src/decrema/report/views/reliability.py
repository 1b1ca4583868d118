"""How the reliability indices are shown."""

from collections.abc import Iterable
from math import floor, isfinite, log10

import numpy as np

from decrema.io._tables.names import Names
from decrema.report.charts import Chart, Curve, telling_points
from decrema.report.digest import (
    Digest,
    Figure,
    Listing,
    amount,
    cell_text,
    percentage,
    size_headlines,
    unit_over_time,
)
from decrema.report.shading import Shading
from decrema.report.styles import BLUE, VERMILION
from decrema.report.views._view import View
from decrema.studies import Estimate, Reliability


def _digest(result: Reliability, limit: int | None) -> Digest:
    years = f"{result.years:,g} year{'s' * (result.years != 1)}"
    headlines = size_headlines(result.network) | {
        "Customers": f"{result.customers.sum():,.10g}",
        "Runs": f"{result.runs:,}, each of {years} (seed {result.seed})",
        "Failures and repairs": cell_text(result.num_events),
        "SAIFI, interruptions a year": _with_interval(result.saifi),
        "SAIDI, hours a year": _with_interval(result.saidi),
        "CAIDI, hours": _with_interval(result.caidi),
        "ASAI, %": _with_interval(Estimate(*(100 * part for part in result.asai)), whole=100),
    }
    if result.network.weights is not None:
        headlines[f"Unserved, {_unit(result)}"] = _with_interval(result.unserved)
    if result.shortfall:
        headlines[f"Shortfall, {_unit(result)}"] = _with_interval(result.shortfall)
    listings = [_causes(result, limit), _nodes(result, limit)]
    return Digest("Reliability", headlines, listings, _finding(result))


def _finding(result: Reliability) -> str:
    if not (result.saifi.mean or result.saidi.mean):
        return "No customer lost supply in these runs."
    finding = (
        f"By connection alone, the mean customer loses supply {amount(result.saifi.mean)} times a "
        f"year, for {amount(result.saidi.mean)} hours in all."
    )
    if result.network.weight_unit:
        finding += f" That leaves {amount(result.unserved.mean, _unit(result))} unserved."
    name, title = _measure(result)
    total, num_edges = getattr(result, name).mean, result.network.num_edges
    for worst in result.causes.ranking()[:1].tolist():
        if 0 < (part := result.elements[name].mean[worst]) <= total * (1 + 1e-9):
            is_node = worst >= num_edges
            which = Names(result.network).describe(is_node, worst - is_node * num_edges)
            finding += f" The worst cause is {which}, with "
            finding += f"{percentage(min(part, total), total)} of {title}."
    return finding


def _measure(result: Reliability) -> tuple[str, str]:
    """The index that the rankings go by, and its name in a sentence."""
    is_weighted = result.network.weights is not None
    return ("unserved", "the unserved demand") if is_weighted else ("saidi", "SAIDI")


def _shading(result: Reliability) -> Shading:
    """An edge has the hours of its better end, so that whole districts show."""
    hours = result.nodes["saidi"].mean
    worst = [2 * int(hours.argmax()) + 1] if hours.any() else []
    by_edge = hours[result.network.edges].min(axis=1)
    return Shading("Without supply", "hours a year", hours, by_edge, worst, "Longest without")


def _causes(result: Reliability, limit: int | None) -> Listing:
    ranking, num_edges = result.causes.ranking(), result.network.num_edges
    rows, names = ranking[:limit], Names(result.network)
    targets = [("edge", i) if i < num_edges else ("node", i - num_edges) for i in rows.tolist()]
    headings = {"saifi": "SAIFI", "saidi": "SAIDI"}
    return Listing(
        "Edges and nodes, by the loss that their failures cause",
        {
            "Rank": list(range(1, len(rows) + 1)),
            "Element": [names.describe(kind == "node", index) for kind, index in targets],
            **_means(result, result.elements, headings, rows),
        },
        len(ranking) - len(rows),
        "No failure interrupted a customer.",
        targets,
        state="Each one's part of the system's indices, as a mean over all the runs.",
        bar="SAIDI" if result.network.weights is None else f"Unserved, {_unit(result)}",
    )


def _nodes(result: Reliability, limit: int | None) -> Listing:
    ranking = result._worst_nodes()
    ranking = ranking[(result.nodes["saidi"].mean + result.nodes["saifi"].mean)[ranking] > 0]
    rows = ranking[:limit].tolist()
    headings = {"saifi": "Interruptions a year", "saidi": "Hours a year", "caidi": "Hours each"}
    return Listing(
        "Nodes, by the loss that they suffer",
        {
            "Rank": list(range(1, len(rows) + 1)),
            "Node": [str(result.network.nodes[node]) for node in rows],
            "Customers": [Figure.of(count, ",.10g") for count in result.customers[rows]],
            **_means(result, result.nodes, headings, rows),
        },
        len(ranking) - len(rows),
        "No node lost supply.",
        [("node", node) for node in rows],
        state="Each one's mean over all the runs.",
        bar="Hours a year" if result.network.weights is None else f"Unserved, {_unit(result)}",
    )


def _means(
    result: Reliability, estimates: dict[str, Estimate], headings: dict[str, str], rows: object
) -> dict[str, list[Figure]]:
    if result.network.weights is not None:
        headings = headings | {"unserved": f"Unserved, {_unit(result)}"}
    return {heading: _figures(estimates[name].mean[rows]) for name, heading in headings.items()}


def _unit(result: Reliability) -> str:
    return f"{unit_over_time(result.network.weight_unit or 'weight', 'hours')} a year"


def _figures(values: Iterable[float]) -> list[Figure]:
    """With the decimals that give the largest three digits, so that a column lines up."""
    decimals = _decimals(max((abs(value) for value in values if isfinite(value)), default=0), 3)
    return [Figure.of(x, f",.{decimals}f") if isfinite(x) else Figure() for x in values]


def _with_interval(estimate: Estimate, whole: float = 0) -> str:
    """To two digits of the margin, or else to four of the distance from `whole`."""
    mean, low, high = estimate
    if not isfinite(mean):
        return "none"
    margin = max(high - mean, mean - low)
    if not isfinite(margin) or not margin:
        return f"{mean:,.{_decimals(abs(whole - mean), 4)}f}"
    decimals = _decimals(margin, 2)
    return f"{mean:,.{decimals}f} \u00b1 {margin:,.{decimals}f}"


def _decimals(size: float, digits: int) -> int:
    return min(12, max(0, digits - 1 - floor(log10(size)))) if size else 0


def _charts(result: Reliability) -> list[Chart]:
    hours, ranking = result.nodes["saidi"].mean, result.causes.ranking()
    if not result.saidi.mean:
        return []
    order = np.argsort(-hours, kind="stable")
    order = order[result.customers[order] > 0]
    reach = np.cumsum([0, *result.customers[order]]) / result.customers.sum()
    x, y = reach.repeat(2)[1:-1], hours[order].repeat(2)
    kept = telling_points(y)
    worst = Curve("Hours a year", x[kept], y[kept], VERMILION)
    charts = [Chart("Time without supply", "Share of customers, worst served first", [worst])]

    name, title = _measure(result)
    if len(ranking) and (total := getattr(result, name).mean) > 0:
        share = np.cumsum([0, *result.elements[name].mean[ranking]]) / total
        kept = telling_points(share)
        curve = Curve(f"Share of {title}", kept, share[kept], BLUE)
        charts.append(Chart("Loss that the worst elements cause", "Elements", [curve]))
    return charts


VIEW = View(Reliability, _digest, _charts, shading=_shading)
