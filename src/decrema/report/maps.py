"""What a map shows: what fails at each step, and the layers to draw."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from decrema.graph import DecrementalGraph
from decrema.io._tables.failures import Failures
from decrema.network import Network
from decrema.report.drawing import Drawing
from decrema.studies._shared.cut_off import IntactNetwork
from decrema.studies._shared.networks import IndexedNetwork
from decrema.studies._shared.watch import Watch

# For each name in STYLES, the indices of some points: (k,) for markers and (k, 2) for lines.
Layers = dict[str, NDArray[np.integer[Any]]]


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
        time = f", at {self.clock.labels[step]}" if self.clock and self.clock.labels[step] else ""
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


def outage_layers(network: Network, drawing: Drawing, timeline: Timeline, step: int) -> Layers:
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
    watched = [end for watch in timeline.watches for end in (watch.u, watch.v)]
    return {
        "failed_edge": drawing.lines(~remaining),
        "edge": drawing.lines(main & ~is_bridge),
        "bridge": drawing.lines(main & is_bridge),
        "cut_off_edge": drawing.lines(remaining & ~main),
        "failed_node": np.flatnonzero(~remains),
        "cut_off_node": np.flatnonzero(cut_off),
        "articulation_point": points[~cut_off[points]],
        "source": np.array([node for node in indexed.sources if remains[node]], dtype=int),
        "hinge_edge": drawing.lines([event.edge for event in events if event.edge is not None]),
        "hinge_node": np.array([event.node for event in events if event.node is not None], int),
        "watched": np.array([end for end in watched if end is not None], int),
    }


def _weak_points(graph: DecrementalGraph) -> tuple[NDArray[np.integer[Any]], ...]:
    """The remaining edges, the bridges among them, and the articulation points."""
    points = np.array(graph.articulation_points(), dtype=np.int64)
    return graph.remaining_edge_ids(), graph.bridge_ids(), points
