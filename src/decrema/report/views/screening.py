"""How a screening is shown."""

import numpy as np

from decrema.report.charts import Chart, at_least, tail_charts
from decrema.report.digest import Digest, Listing, shown, size_headlines
from decrema.report.maps import Timeline
from decrema.report.views._view import View
from decrema.studies import Screening

_MOST_SETS_ON_A_MAP = 500


def _digest(result: Screening, limit: int | None) -> Digest:
    summary, table = result.summary(), result.table(limit)
    origin = "every source" if result.network.sources else "the largest remaining part"
    headlines = size_headlines(result.network) | {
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
        state="Each set is taken out of the intact network on its own.",
        bar="Cut off",
    )
    return Digest("Contingency screening", headlines, [ranked])


def _first_few(listed: str | None) -> str | None:
    labels = (listed or "").split("; ")
    return listed if len(labels) <= 4 else "; ".join([*labels[:3], "..."])


def _charts(result: Screening) -> list[Chart]:
    sets = result.sets_by_cut_off
    curve = at_least("Sets", np.array(list(sets)), np.array(list(sets.values())))
    return tail_charts("Sets that cut off at least so many nodes", "Nodes cut off", [curve])


def _timeline(result: Screening) -> Timeline:
    sets = [
        [2 * node + 1 for node in outcome.nodes] + [2 * edge for edge in outcome.edges]
        for outcome in result.outcomes[:_MOST_SETS_ON_A_MAP]
    ]
    outages = np.array([code for each in sets for code in each], dtype=np.int64)
    return Timeline(outages, np.cumsum([0, *map(len, sets)]))


VIEW = View(Screening, _digest, _charts, _timeline)
