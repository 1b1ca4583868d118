"""How an inspection is shown."""

import numpy as np

from decrema.io._tables.names import Names
from decrema.report.charts import Chart, at_least, tail_charts
from decrema.report.digest import TITLES, Digest, Listing, shown, size_headlines
from decrema.report.views._view import View
from decrema.studies import Inspection


def _digest(result: Inspection, limit: int | None) -> Digest:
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
    return Digest("Weak points", size_headlines(network) | counts, [weak])


def _charts(result: Inspection) -> list[Chart]:
    curves = [
        at_least("Nodes", *np.unique(result.cut_off[result.is_node], return_counts=True)),
        at_least("Edges", *np.unique(result.cut_off[~result.is_node], return_counts=True), True),
    ]
    return tail_charts(
        "Weak points that would cut off at least so many nodes", "Nodes cut off", curves
    )


VIEW = View(Inspection, _digest, _charts)
