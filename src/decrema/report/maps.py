"""What a map shows: where the nodes lie, what fails at each step, and the layers to draw."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema.graph import DecrementalGraph
from decrema.io._tables.failures import Failures
from decrema.network import Network
from decrema.studies._shared.cut_off import IntactNetwork
from decrema.studies._shared.networks import IndexedNetwork
from decrema.studies._shared.watch import Watch

# For each name in STYLES, the indices of some points: (k,) for markers and (k, 2) for lines.
Layers = dict[str, NDArray[np.integer[Any]]]

_GEOGRAPHIC_FORMATS = ("geojson", "graphml", "gml")


@dataclass(frozen=True)
class Timeline:
    """Outages by step, each as 2 * edge id or 2 * node index + 1. Step 0 is the intact network.

    If `bounds` is None, step s has the first s outages. Else it has those from `bounds[s - 1]` up
    to `bounds[s]` only.
    """

    outages: NDArray[np.int64]
    bounds: NDArray[np.int64] | None = None
    watches: list[Watch] = field(default_factory=list)
    caption: str = ""
    opening: int | None = None  # the step at which to open, if the study knows a better one

    @classmethod
    def of(cls, failures: Failures, **others: Any) -> "Timeline":
        """Of failures that add up, step by step."""
        return cls(2 * failures.index + failures.is_node, **others)

    @property
    def steps(self) -> int:
        """The number of the last step."""
        return len(self.outages) if self.bounds is None else len(self.bounds) - 1

    @property
    def opening_step(self) -> int:
        """The step that tells most: the worst set, or the last before a watched pair is cut."""
        if self.opening is not None:
            return self.opening
        if self.bounds is not None:
            return min(1, self.steps)
        cuts = [watch.cut_at - 1 for watch in self.watches if watch.cut_at]
        return min(cuts, default=self.steps)

    def at(self, step: int) -> NDArray[np.int64]:
        """What is out at a step."""
        if self.bounds is None or step == 0:
            return self.outages[:step]
        return self.outages[self.bounds[step - 1] : self.bounds[step]]


def map_positions(network: Network) -> NDArray[np.float64] | None:
    """The positions from 0 to at most 1, in true proportion, or None if none is known."""
    if network.positions is None:
        return None
    positions = np.where(np.isnan(network.positions[:, ::-1]), np.nan, network.positions)
    if np.isnan(positions).all():
        return None
    low, high = np.nanmin(positions, axis=0), np.nanmax(positions, axis=0)
    placed: NDArray[np.float64] = positions / 2 - low / 2  # halved, so as not to overflow
    if network.format in _GEOGRAPHIC_FORMATS and (np.abs([low, high]) <= (180, 90)).all():
        placed[:, 0] *= np.cos(np.radians((low[1] + high[1]) / 2))
    return placed / (float(np.nanmax(placed)) or 1.0)


def outage_layers(network: Network, timeline: Timeline, step: int) -> Layers:
    """The network at one step. The HTML page works the same layers out for itself."""
    indexed, edges = IndexedNetwork.of(network).divided(), network.edges
    codes = dict.fromkeys(timeline.at(step).tolist())  # a replay may repeat a failure
    failed_edges, failed_nodes = (
        [code >> 1 for code in codes if code & 1 == bit] for bit in (0, 1)
    )
    intact = IntactNetwork(indexed)
    (remaining_ids, bridge_ids, points), lost, _ = intact.after(
        failed_nodes, failed_edges, _weak_points
    )
    remains, cut_off = (
        np.ones(network.num_nodes, dtype=bool),
        np.zeros(network.num_nodes, dtype=bool),
    )
    cut_off[list(lost)] = True
    if intact.supply is not None:
        cut_off[intact.supply.unsupplied()] = True  # these never had a source
    remains[failed_nodes] = cut_off[failed_nodes] = False

    remaining, is_bridge = np.zeros((2, len(edges)), dtype=bool)
    remaining[remaining_ids] = is_bridge[bridge_ids] = True
    main = remaining & ~cut_off[edges[:, 0]]
    events = [[e for e in watch.events if e.step <= step][-1] for watch in timeline.watches]
    return {
        "failed_edge": edges[~remaining],
        "edge": edges[main & ~is_bridge],
        "bridge": edges[main & is_bridge],
        "cut_off_edge": edges[remaining & ~main],
        "failed_node": np.flatnonzero(~remains),
        "cut_off_node": np.flatnonzero(cut_off),
        "articulation_point": points[~cut_off[points]],
        "source": np.array([node for node in indexed.sources if remains[node]], dtype=int),
        "hinge_edge": edges[[event.edge for event in events if event.edge is not None]],
        "hinge_node": np.array([event.node for event in events if event.node is not None], int),
        "watched": np.array([(watch.u, watch.v) for watch in timeline.watches], int).ravel(),
    }


def _weak_points(graph: DecrementalGraph) -> tuple[NDArray[np.integer[Any]], ...]:
    """The remaining edges, the bridges among them, and the articulation points."""
    points = np.array(graph.articulation_points(), dtype=np.int64)
    return graph.remaining_edge_ids(), graph.bridge_ids(), points
