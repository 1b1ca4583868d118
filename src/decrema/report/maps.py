"""What a map shows: where the nodes lie, what fails at each step, and the layers to draw."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from decrema.graph import DecrementalGraph
from decrema.io._tables.failures import Failures
from decrema.network import Network
from decrema.report.layout import layout, why_no_layout
from decrema.studies._shared.cut_off import IntactNetwork
from decrema.studies._shared.networks import IndexedNetwork
from decrema.studies._shared.watch import Watch

# For each name in STYLES, the indices of some points: (k,) for markers and (k, 2) for lines.
Layers = dict[str, NDArray[np.integer[Any]]]

_GEOGRAPHIC_FORMATS = ("geojson", "graphml", "gml")


class Clock(NamedTuple):
    """For each step from 0: how far along the whole time it lies, from 0 to 1, and its time."""

    places: NDArray[np.float64]
    labels: list[str]


@dataclass(frozen=True)
class Timeline:
    """Outages by step, each as 2 * edge id or 2 * node index + 1. Step 0 is the intact network.

    If `bounds` is None, step s follows the first s outages, of which those flagged in `is_repair`
    take an earlier one back. Else it has those from `bounds[s - 1]` up to `bounds[s]` only.
    """

    outages: NDArray[np.int64]
    bounds: NDArray[np.int64] | None = None
    watches: list[Watch] = field(default_factory=list)
    caption: str = ""
    opening: int | None = None  # the step at which to open, if the study knows a better one
    is_repair: NDArray[np.bool_] | None = None
    clock: Clock | None = None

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

    def place_of(self, step: int) -> float:
        """How far along the charts a step lies, from 0 to 1."""
        return float(self.clock.places[step]) if self.clock else step / (self.steps or 1)

    def name_of(self, step: int) -> str:
        """A step as a map's title."""
        if not step:
            return "Intact network"
        time = f", at {self.clock.labels[step]}" if self.clock else ""
        return f"Step {step:,} of {self.steps:,}{time}" if self.bounds is None else f"Rank {step}"

    def at(self, step: int, inactive: NDArray[np.bool_] | None) -> list[int]:
        """What is out at a step, each once, where those edges are out at the start."""
        out = dict.fromkeys([] if inactive is None else (2 * np.flatnonzero(inactive)).tolist())
        first, last = (0, step) if self.bounds is None or not step else self.bounds[step - 1 :][:2]
        for at, code in enumerate(self.outages[first:last].tolist()):
            if self.is_repair is not None and self.is_repair[at]:
                out.pop(code, None)
            else:
                out[code] = None
        return list(out)


def placed(network: Network) -> tuple[NDArray[np.float64] | None, str]:
    """The network's own positions, or else a layout and a note that says so, or None and why."""
    if (positions := map_positions(network)) is not None:
        return positions, ""
    if reason := why_no_layout(network):
        return None, f"There is no map: {reason}."
    positions = layout(network)
    positions -= positions.min(axis=0)
    note = "The nodes have no positions, so the map is a layout by igraph, and not to scale."
    return positions / (positions.max() or 1), note


def map_positions(network: Network) -> NDArray[np.float64] | None:
    """The positions from 0 to at most 1, in true proportion, or None if none is known."""
    if network.positions is None:
        return None
    positions = np.where(np.isnan(network.positions[:, ::-1]), np.nan, network.positions)
    if np.isnan(positions).all():
        return None
    low, high = np.nanmin(positions, axis=0), np.nanmax(positions, axis=0)
    moved: NDArray[np.float64] = positions / 2 - low / 2  # halved, so as not to overflow
    if network.format in _GEOGRAPHIC_FORMATS and (np.abs([low, high]) <= (180, 90)).all():
        moved[:, 0] *= np.cos(np.radians((low[1] + high[1]) / 2))
    return moved / (float(np.nanmax(moved)) or 1.0)


def outage_layers(network: Network, timeline: Timeline, step: int) -> Layers:
    """The network at one step. The HTML page works the same layers out for itself."""
    indexed, edges = replace(IndexedNetwork.of(network), inactive=None).divided(), network.edges
    codes = timeline.at(step, network.inactive)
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
