"""What a reader is told of each result: headline numbers, stories and short tables.

The terminal and the HTML page show the same digest.
"""

from dataclasses import dataclass
from functools import singledispatch
from typing import Any

import numpy as np

from decrema.errors import InvalidInput
from decrema.io._tables.names import Names
from decrema.network import Network
from decrema.studies import DividedNetwork, Estimate, Inspection, Replay, Screening, Simulation

TITLES = {
    "num_components": "Components",
    "largest_component_size": "Largest component",
    "num_bridges": "Bridges",
    "num_articulation_points": "Articulation points",
    "num_supplied": "Supplied nodes",
    "largest_component_share": "Largest component",
    "supplied_share": "Supplied nodes",
}
_STRATEGIES = {
    "random-edges": "Random edge failure",
    "random-nodes": "Random node failure",
    "degree": "Attack on the highest degree",
    "articulation": "Attack on articulation points",
}
_SIMULATION_ROWS = 11


@dataclass(frozen=True)
class Listing:
    """The first rows of a table, as text."""

    title: str
    columns: dict[str, list[Any]]
    left_out: int = 0
    empty: str = ""  # said in place of a table with no rows
    # For each row, what the map should show: a "step", or a "node" or an "edge" by index.
    targets: list[tuple[str, int]] | None = None

    def rows(self) -> list[list[str]]:
        """The cells, row by row."""
        return [list(map(shown, row)) for row in zip(*self.columns.values(), strict=True)]

    def numeric(self) -> list[bool]:
        """For each column, whether it is aligned to the right."""
        columns = self.columns.values()
        return [all(isinstance(cell, int | float | _Figure) for cell in each) for each in columns]


@dataclass(frozen=True)
class Digest:
    """A title, headline numbers by their names, and tables."""

    title: str
    headlines: dict[str, str]
    listings: list[Listing]

    def heading(self, name: str | None) -> str:
        """The title, after the name of the network if it has one."""
        return f"{name}: {self.title.lower()}" if name else self.title


class _Figure(str):
    """A number that is formatted already."""


def shown(value: Any) -> str:
    """A cell as text, with thousands marked. Labels are made text before they get here."""
    if isinstance(value, int) and not isinstance(value, bool):
        return f"{value:,}"
    return "" if value is None else str(value)


@singledispatch
def digest(result: Any, limit: int | None) -> Digest:
    """The digest of a study's result, with at most `limit` rows to a table."""
    raise InvalidInput(f"expected a result of decrema.studies, not {type(result).__name__}")


@digest.register
def _inspection(result: Inspection, limit: int | None) -> Digest:
    network, names = result.network, Names(result.network)
    counts = {TITLES[name]: shown(count) for name, count in result.counts.items()}
    points = list(zip(result.is_node[:limit].tolist(), result.index[:limit].tolist(), strict=True))
    origin = "every source" if network.sources else "the largest remaining part"
    weak = Listing(
        f"Weak points, by the nodes that each would cut off from {origin}",
        {
            "Rank": list(range(1, len(points) + 1)),
            "Weak point": [names.describe(*point) for point in points],
            "Cut off": result.cut_off[:limit].tolist(),
        },
        len(result.index) - len(points),
        f"No single node or edge would cut another node off from {origin}.",
        [("node" if is_node else "edge", index) for is_node, index in points],
    )
    return Digest("Weak points", _sizes(network) | counts, [weak])


@digest.register
def _replay(result: Replay, limit: int | None) -> Digest:
    headlines = _sizes(result.network) | {"Failures": shown(len(result.trace))}
    for name, count in result.end.items():
        headlines[TITLES[name]] = f"{result.start[name]:,} \u2192 {count:,}"
    stories = []
    for watch in result.watches:
        events = watch.highlights(limit)
        steps = [event.step for event in events]
        title = "Watching {} and {}".format(*watch.summary()["pair"])
        title += f", still connected after step {len(result.trace):,}" * (watch.cut_at is None)
        columns: dict[str, list[Any]] = {"Step": steps, "Event": [event.text for event in events]}
        targets = [("step", step) for step in steps]
        stories.append(Listing(title, columns, len(watch.events) - len(events), targets=targets))
    fits = limit is None or len(result.trace) <= limit
    listing = _every_step(result) if fits else _worst_steps(result, limit)
    return Digest("Replay of failures", headlines, [*stories, listing])


def _every_step(result: Replay) -> Listing:
    names, steps = Names(result.network), list(range(1, len(result.trace) + 1))
    failures = [names.describe(is_node, index) for is_node, index, _ in result.failures.rows()]
    counts = {TITLES[name]: result.trace[name].tolist() for name in result.start}
    columns = {"Step": steps, "Failure": failures, **counts}
    targets = [("step", step) for step in steps]
    return Listing("After each step", columns, 0, "There were no failures.", targets)


def _worst_steps(result: Replay, limit: int | None) -> Listing:
    name = "num_supplied" if result.network.sources else "largest_component_size"
    loss = -np.diff(result.trace[name], prepend=result.start[name])
    worst = np.argsort(-loss, kind="stable")[: np.count_nonzero(loss)]
    steps = worst[:limit].tolist()
    names, failures = Names(result.network), result.failures
    what = "supplied nodes" if result.network.sources else "largest component"
    return Listing(
        f"The steps that took most from the {what}",
        {
            "Step": [step + 1 for step in steps],
            "Failure": [names.describe(failures.is_node[at], failures.index[at]) for at in steps],
            "Nodes lost": loss[steps].tolist(),
            "Nodes left": result.trace[name][steps].tolist(),
        },
        len(worst) - len(steps),
        f"No step took a node from the {what}.",
        [("step", step + 1) for step in steps],
    )


@digest.register
def _screening(result: Screening, limit: int | None) -> Digest:
    summary, table = result.summary(), result.table(limit)
    origin = "every source" if result.network.sources else "the largest remaining part"
    headlines = _sizes(result.network) | {
        "Sets tried": shown(summary["num_sets"]),
        "Sets that cut nodes off": shown(summary["num_sets_that_cut_off"]),
        "Most nodes cut off": shown(summary["worst_cut_off"]),
    }
    ranked = Listing(
        f"Contingencies, by the nodes that each cuts off from {origin}",
        {
            "Rank": table["rank"],
            "Set": list(map(str, table["contingency"])),
            "Outages": table["outages"],
            "Components": table["num_components"],
            "Cut off": table["cut_off"],
            "Who": [_first_few(listed) for listed in table["cut_off_nodes"]],
        },
        summary["num_sets"] - len(table["rank"]),
        "There were no sets to try.",
        [("step", rank) for rank in table["rank"]],
    )
    return Digest("Contingency screening", headlines, [ranked])


@digest.register
def _simulation(result: Simulation, limit: int | None) -> Digest:
    headlines = _sizes(result.network) | {"Runs": f"{result.runs:,} (seed {result.seed})"}
    headlines["Robustness R"] = _with_interval(result.robustness)
    if result.supply_robustness:
        headlines["Robustness of supply"] = _with_interval(result.supply_robustness)
    headlines["Critical fraction"] = _with_interval(result.critical_fraction)
    last = len(result.steps) - 1
    rows = np.unique(np.linspace(0, last, _SIMULATION_ROWS).round().astype(int))
    columns = {"Removed": [_Figure(f"{share:.0%}") for share in result.fractions[rows]]}
    for name, curve in result.curves.items():
        style = ".1%" if name.endswith("share") else ",.1f"
        columns[TITLES[name]] = [_Figure(format(mean, style)) for mean in curve.mean[rows]]
    return Digest(_STRATEGIES[result.strategy], headlines, [Listing("Means of the runs", columns)])


@digest.register
def _division(result: DividedNetwork, limit: int | None) -> Digest:
    table = result.table()
    columns = {
        "Level": table["level"],
        "Size limit": table["size"],
        "Regions": table["regions"],
        "Largest (r)": table["r"],
        "Largest boundary (s)": table["s"],
        "Nodes on a boundary": [_Figure(f"{share:.1%}") for share in table["boundary_share"]],
    }
    levels = Listing("Levels, fine to coarse", columns)
    return Digest("Nested division", _sizes(result.network), [levels])


def _sizes(network: Network) -> dict[str, str]:
    sizes = {"Nodes": shown(network.num_nodes), "Edges": shown(network.num_edges)}
    return sizes | {"Sources": shown(len(network.sources))} if network.sources else sizes


def _with_interval(estimate: Estimate) -> str:
    margin = max(estimate.high - estimate.mean, estimate.mean - estimate.low)
    return f"{estimate.mean:.4f}" + ("" if np.isnan(margin) else f" \u00b1 {margin:.4f}")


def _first_few(listed: str | None) -> str | None:
    labels = (listed or "").split("; ")
    return listed if len(labels) <= 4 else "; ".join([*labels[:3], "..."])
