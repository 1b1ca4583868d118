"""How a simulation is shown."""

import numpy as np

from decrema._support.messages import counted
from decrema.report.charts import Chart, series_charts
from decrema.report.digest import (
    TITLES,
    Digest,
    Figure,
    Listing,
    amount,
    percentage,
    size_headlines,
    weighed,
    weight_title,
)
from decrema.report.maps import Timeline
from decrema.report.views._view import View
from decrema.studies import Estimate, Simulation

_STRATEGIES = {
    "random-edges": "Random edge failure",
    "random-nodes": "Random node failure",
    "degree": "Attack on the highest degree",
    "articulation": "Attack on articulation points",
}
_MEASURES = {
    "supplied_weight": "what is supplied",
    "heaviest_component_weight": "the heaviest component",
    "supplied_share": "what is supplied",
    "largest_component_share": "the largest component",
}
_SIMULATION_ROWS = 11


def _digest(result: Simulation, limit: int | None) -> Digest:
    headlines = size_headlines(result.network) | {"Runs": f"{result.runs:,} (seed {result.seed})"}
    headlines["Robustness R"] = _with_interval(result.robustness)
    if result.supply_robustness:
        headlines["Robustness of supply"] = _with_interval(result.supply_robustness)
    headlines["Critical fraction"] = _with_interval(result.critical_fraction)
    if result.weight_robustness:
        headlines["Robustness by weight"] = _with_interval(result.weight_robustness)
    if result.stop_fraction:
        title = f"Removed until the largest component is {100 * (result.until_largest or 0):g}%"
        headlines[title] = _with_interval(result.stop_fraction)
    last = len(result.steps) - 1
    rows = np.unique(np.linspace(0, last, _SIMULATION_ROWS).round().astype(int))
    columns = {"Removed": [Figure.of(share, ".0%") for share in result.fractions[rows]]}
    for name, curve in result.curves.items():
        style = ".1%" if name.endswith("share") else ",.1f"
        columns[_title(result, name)] = [Figure.of(mean, style) for mean in curve.mean[rows]]
    state = f"Each row is the network with that share of its {_removed(result)} removed."
    foremost = _title(result, _measure(result))
    means = Listing("Means of the runs", columns, state=state, foremost=(foremost,))
    return Digest(_STRATEGIES[result.strategy], headlines, [means], _finding(result))


def _with_interval(estimate: Estimate) -> str:
    margin = max(estimate.high - estimate.mean, estimate.mean - estimate.low)
    return f"{estimate.mean:.4f}" + ("" if np.isnan(margin) else f" \u00b1 {margin:.4f}")


def _title(result: Simulation, name: str) -> str:
    is_weight = name.endswith(("weight", "shortfall"))
    return weight_title(result.network, TITLES[name]) if is_weight else TITLES[name]


def _measure(result: Simulation) -> str:
    """The curve that matters most."""
    return next(name for name in _MEASURES if name in result.curves)


def _finding(result: Simulation) -> str:
    """Where the mean of that curve is first at half of its start, or else its end."""
    name = _measure(result)
    mean, what = result.curves[name].mean, _MEASURES[name]
    halved = np.flatnonzero((mean <= mean[0] / 2) & (mean[0] > 0))
    point = halved[0] if len(halved) else len(mean) - 1
    network, (first, then) = result.network, mean[[0, point]]
    if name.endswith("weight"):
        change = f"{weighed(network, first)} to {amount(then, network.weight_unit)}"
    else:
        nodes = network.num_nodes
        change = f"{counted(round(first * nodes), 'node')} to {amount(then * nodes)}"
    return (
        f"{'On average, removing' if result.runs > 1 else 'Removing'} "
        f"{percentage(result.fractions[point], 1)} of the {_removed(result)} "
        f"takes {what} from {change}."
    )


def _removed(result: Simulation) -> str:
    return "edges" if result.strategy == "random-edges" else "nodes"


def _charts(result: Simulation) -> list[Chart]:
    curves = {
        name: (result.fractions, curve.mean, (curve.low, curve.high) if result.runs > 1 else None)
        for name, curve in result.curves.items()
    }
    removed = f"Share of {_removed(result)} removed"
    band = ", with 95% confidence bands" * (result.runs > 1)
    return series_charts(
        result.network, curves, f"Share of all nodes{band}", removed, int(result.steps[-1])
    )


def _timeline(result: Simulation) -> Timeline:
    opening = max(0, round(float(result.critical_fraction.mean * result.num_elements)) - 1)
    opening = min(opening, len(result.first_run))
    caption = "The map shows the first run, and opens at the critical fraction."
    return Timeline.of(result.first_run, caption=caption, opening=opening)


VIEW = View(Simulation, _digest, _charts, _timeline)
