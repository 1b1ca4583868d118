"""An event of `studies.reliability` against one of churn."""

import dataclasses
import warnings

from benchmarks import networks
from benchmarks.graphs import load
from benchmarks.page import Row
from benchmarks.timing import Prepared, medians
from benchmarks.workloads import SHARE_OUT, Churn
from decrema import studies

# At one failure a year, the second leaves as many edges out as churn does.
REPAIR_HOURS = (8.0, 8760 * SHARE_OUT / (1 - SHARE_OUT))


def measure(quick: bool) -> list[Row]:
    names = ["town 2000"] if quick else ["water_BWSN2", "power_13659pegase"]
    events = 10_000 if quick else 300_000
    return [_row(name, hours, events) for name in names for hours in REPAIR_HOURS]


def _row(name: str, hours: float, events: int) -> Row:
    network, churn = networks.read(name), Churn(load(name))
    network = dataclasses.replace(network, sources=network.sources or [network.nodes[0]])
    options = {"failure_rate": 1, "repair_time": hours, "runs": 10}
    options["years"] = events / (2 * network.num_edges * options["runs"])
    calls = [lambda: studies.reliability(network, **options)]
    if network.capacities is not None:
        calls.append(lambda: studies.reliability(network, weights=True, **options))
    with warnings.catch_warnings(action="ignore"):
        found = calls[0]()
        churning, *whole = medians(
            Prepared(lambda: churn.draw(events), churn.run), *calls, rounds=3
        )
    ratios = [seconds / found.num_events / (churning / events) for seconds in whole]
    interruptions = float(found.nodes["saifi"].mean.sum()) * found.years * found.runs
    return {
        "graph": name,
        "edges out, %": 100 * hours / (8760 + hours),
        "nodes cut off by a failure": 2 * interruptions / found.num_events,
        "µs per event": 1e6 * whole[0] / found.num_events,
        "events of churn": ratios[0],
        "with the shortfall": ratios[1] if len(ratios) > 1 else None,
    }
