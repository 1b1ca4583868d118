"""How a screening is shown, and its minimal sets."""

from collections import Counter
from typing import Any

import numpy as np

from decrema._support.messages import counted
from decrema.io._tables.names import Names
from decrema.report.charts import Chart, at_least, tail_charts
from decrema.report.digest import (
    ROWS_ON_A_PAGE,
    Abridged,
    Digest,
    Figure,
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
from decrema.report.maps import Timeline
from decrema.report.shading import Shading, severity_unit
from decrema.report.views._view import View
from decrema.studies import Screening

_OUTAGES_IN_A_FINDING = 4


def _digest(result: Screening, limit: int | None) -> Digest:
    network, summary = result.network, result.summary()
    headlines = size_headlines(network)
    if result.minimal:
        headlines["Minimal sets"] = cell_text(summary["num_sets"])
    else:
        headlines["Sets tried"] = cell_text(summary["num_sets"])
        headlines["Sets that cut nodes off"] = cell_text(summary["num_sets_that_cut_off"])
    headlines["Most nodes cut off"] = cell_text(summary["worst_cut_off"])
    if network.weights is not None:
        headlines["Most weight cut off"] = amount(
            summary["worst_cut_off_weight"], network.weight_unit
        )
    listings = [_sets(result, limit)]
    if result.minimal and result.outcomes:
        listings.append(_members(result, limit))
    title = "Minimal sets of outages" if result.minimal else "Contingency screening"
    return Digest(title, headlines, listings, _finding(result) + _shortfall(result))


def _finding(result: Screening) -> str:
    network, summary = result.network, result.summary()
    sets, harmful = summary["num_sets"], summary["num_sets_that_cut_off"]
    if not harmful:
        if result.minimal:
            return "No set cuts off a node that a smaller part of it does not cut off already."
        none = f"No node is cut off from {origin_of(network)} by the {counted(sets, 'set')} tried."
        return none if sets else "There were no sets to try."
    worst = result.outcomes[0]
    codes = _codes(worst)
    parts = [_describe(Names(network), code) for code in codes[:_OUTAGES_IN_A_FINDING]]
    if len(codes) > len(parts):
        parts.append(f"{len(codes) - len(parts):,} more")
    outages = " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))
    named = f", {worst.name}," if isinstance(worst.name, str) else ""
    among = counted(sets, "minimal set" if result.minimal else "set")
    return (
        f"The worst of {among}{named} is the loss of {outages or 'nothing'}: it cuts off "
        f"{loss(network, worst.cut_off, _weight(worst))} from {origin_of(network)}."
    )


def _shortfall(result: Screening) -> str:
    """A sentence, if some set leaves islands that lack more than the worst cuts off."""
    network = result.network
    if network.weights is None or network.capacities is None or not result.outcomes:
        return ""
    short = np.array([getattr(outcome, "shortfall", 0.0) for outcome in result.outcomes])
    if not exceeds(short.max(), max(_weight(result.outcomes[0]) or 0, 0)):
        return ""
    among = f" of the first {len(short):,}" * (len(short) < result.summary()["num_sets"])
    most = weighed(network, short.max())
    return f" The largest shortfall of capacity{among} is {most}, at rank {short.argmax() + 1:,}."


def _sets(result: Screening, limit: int | None) -> Listing:
    network, table = result.network, result.table(limit)
    what = "nodes" if network.weights is None else "weight"
    losses = loss_columns(network, table)
    state = "Each set is taken out of the intact network on its own."
    names = {"Set": list(map(str, table["contingency"]))}
    if result.minimal:
        # The place of a minimal set among all sets says nothing to a reader.
        names = names if any(isinstance(name, str) for name in table["contingency"]) else {}
        state += " It cuts off some node that no smaller part of it does."
    return Listing(
        f"{'Minimal sets' if result.minimal else 'Contingencies'}, "
        f"by the {what} that each cuts off from {origin_of(network)}",
        {
            "Rank": table["rank"],
            **names,
            "Outages": table["outages"],
            "Components": table["num_components"],
            **losses,
            "Who": [_first_few(listed) for listed in table["cut_off_nodes"]],
        },
        result.summary()["num_sets"] - len(table["rank"]),
        "There are no minimal sets." if result.minimal else "There were no sets to try.",
        [("step", rank) for rank in table["rank"]],
        state=state,
        bar=next(iter(losses)),
        subject="Outages",
        foremost=tuple(losses),
    )


def _members(result: Screening, limit: int | None) -> Listing:
    """Those that are in many minimal sets are the ones to protect."""
    network, names, ranks = result.network, Names(result.network), _best_ranks(result)
    times = Counter(code for outcome in result.outcomes for code in _codes(outcome))
    members = [code for code, _ in times.most_common(limit)]
    worst = [result.outcomes[ranks[code] - 1] for code in members]
    columns: dict[str, list[Any]] = {
        "Outage": [_describe(names, code) for code in members],
        "Minimal sets": [times[code] for code in members],
        "Rank of its worst": [ranks[code] for code in members],
    }
    if network.weights is not None:
        weights = [Figure.of(_weight(outcome) or 0) for outcome in worst]
        columns[weight_title(network, "Cut off by that")] = weights
    columns["Nodes cut off by that"] = [outcome.cut_off for outcome in worst]
    kept, every = len(result.outcomes), result.summary()["num_sets"]
    return Listing(
        "Outages, by the minimal sets that they are in",
        columns,
        len(times) - len(members),
        targets=[("step", ranks[code] * (ranks[code] <= ROWS_ON_A_PAGE)) for code in members],
        state=f"Among {'all' if kept == every else f'the worst {kept:,} of the'} minimal sets "
        "of the intact network.",
        bar="Minimal sets",
    )


def _first_few(listed: str | None) -> str | None:
    labels = (listed or "").split("; ")
    return Abridged.of("; ".join([*labels[:3], "..."]), listed) if listed and labels[4:] else listed


def _weight(outcome: Any) -> float | None:
    """Only the outcomes of a weighted study have one."""
    return getattr(outcome, "cut_off_weight", None)


def _codes(outcome: Any) -> list[int]:
    return [2 * node + 1 for node in outcome.nodes] + [2 * edge for edge in outcome.edges]


def _describe(names: Names, code: int) -> str:
    return names.describe(bool(code & 1), code >> 1)


def _best_ranks(result: Screening) -> dict[int, int]:
    ranks: dict[int, int] = {}
    for rank, outcome in enumerate(result.outcomes, 1):
        for code in _codes(outcome):
            ranks.setdefault(code, rank)
    return ranks


def _charts(result: Screening) -> list[Chart]:
    sets, name = result.sets_by_cut_off, "Minimal sets" if result.minimal else "Sets"
    curve = at_least(name, np.array(list(sets)), np.array(list(sets.values())))
    return tail_charts(f"{name} that cut off at least so many nodes", "Nodes cut off", [curve])


def _timeline(result: Screening) -> Timeline:
    sets = list(map(_codes, result.outcomes[:ROWS_ON_A_PAGE]))
    outages = np.array([code for each in sets for code in each], dtype=np.int64)
    # Minimal sets open on the map of them all.
    return Timeline(outages, np.cumsum([0, *map(len, sets)]), opening=0 if result.minimal else None)


def _shading(result: Screening) -> Shading | None:
    """Each member of a minimal set by the worst that it is in."""
    if not (result.minimal and result.outcomes):
        return None
    network = result.network
    by_edge, by_node = severities = np.zeros(network.num_edges), np.zeros(network.num_nodes)
    for code, rank in _best_ranks(result).items():
        worst = result.outcomes[rank - 1]
        weight = _weight(worst)
        severities[code & 1][code >> 1] = worst.cut_off if weight is None else weight
    title, first = "In a minimal set that cuts off", _codes(result.outcomes[0])
    return Shading(title, severity_unit(network), by_node, by_edge, first)


VIEW = View(Screening, _digest, _charts, _timeline, _shading)
