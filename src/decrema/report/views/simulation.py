"""How a simulation is shown."""

import numpy as np

from decrema.report.charts import Chart, two_charts
from decrema.report.digest import TITLES, Digest, Figure, Listing, size_headlines, with_interval
from decrema.report.maps import Timeline
from decrema.report.views._view import View
from decrema.studies import Simulation

_STRATEGIES = {
    "random-edges": "Random edge failure",
    "random-nodes": "Random node failure",
    "degree": "Attack on the highest degree",
    "articulation": "Attack on articulation points",
}
_SIMULATION_ROWS = 11


def _digest(result: Simulation, limit: int | None) -> Digest:
    headlines = size_headlines(result.network) | {"Runs": f"{result.runs:,} (seed {result.seed})"}
    headlines["Robustness R"] = with_interval(result.robustness)
    if result.supply_robustness:
        headlines["Robustness of supply"] = with_interval(result.supply_robustness)
    headlines["Critical fraction"] = with_interval(result.critical_fraction)
    if result.weight_robustness:
        headlines["Robustness by weight"] = with_interval(result.weight_robustness)
    if result.stop_fraction:
        title = f"Removed until the largest component is {100 * (result.until_largest or 0):g}%"
        headlines[title] = with_interval(result.stop_fraction)
    last = len(result.steps) - 1
    rows = np.unique(np.linspace(0, last, _SIMULATION_ROWS).round().astype(int))
    columns = {"Removed": [Figure(f"{share:.0%}") for share in result.fractions[rows]]}
    for name, curve in result.curves.items():
        style = ".1%" if name.endswith("share") else ",.1f"
        columns[TITLES[name]] = [Figure(format(mean, style)) for mean in curve.mean[rows]]
    return Digest(_STRATEGIES[result.strategy], headlines, [Listing("Means of the runs", columns)])


def _charts(result: Simulation) -> list[Chart]:
    curves = {
        name: (result.fractions, curve.mean, (curve.low, curve.high) if result.runs > 1 else None)
        for name, curve in result.curves.items()
    }
    removed = f"Share of {'edges' if result.strategy == 'random-edges' else 'nodes'} removed"
    band = ", with 95% confidence bands" * (result.runs > 1)
    return two_charts(curves, f"Share of all nodes{band}", removed, int(result.steps[-1]))


def _timeline(result: Simulation) -> Timeline:
    opening = max(0, round(float(result.critical_fraction.mean * result.num_elements)) - 1)
    opening = min(opening, len(result.first_run))
    return Timeline.of(result.first_run, caption="The map shows the first run.", opening=opening)


VIEW = View(Simulation, _digest, _charts, _timeline)
