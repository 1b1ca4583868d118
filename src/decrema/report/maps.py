"""What a map shows: where the nodes lie, what fails at each step, and the layers to draw."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema.graph import DecrementalGraph
from decrema.io._tables.failures import Failures
from decrema.network import Network
from decrema.report.styles import REGION_COLORS
from decrema.studies import DividedNetwork, Replay, Screening, Simulation
from decrema.studies._shared.cut_off import IntactNetwork
from decrema.studies._shared.networks import IndexedNetwork, source_indices
from decrema.studies._shared.watch import Watch

# For each name in STYLES, the indices of some points: (k,) for markers and (k, 2) for lines.
Layers = dict[str, NDArray[np.integer[Any]]]

_GEOGRAPHIC_FORMATS = ("geojson", "graphml", "gml")
_MOST_SETS_ON_A_MAP = 500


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

    @property
    def steps(self) -> int:
        """The number of the last step."""
        return len(self.outages) if self.bounds is None else len(self.bounds) - 1

    @property
    def opening_step(self) -> int:
        """The step that tells most: the worst set, or the last before a watched pair is cut."""
        if self.bounds is not None:
            return min(1, self.steps)
        cuts = [watch.cut_at - 1 for watch in self.watches if watch.cut_at]
        return min(cuts, default=self.steps)

    def at(self, step: int) -> NDArray[np.int64]:
        """What is out at a step."""
        if self.bounds is None or step == 0:
            return self.outages[:step]
        return self.outages[self.bounds[step - 1] : self.bounds[step]]


def timeline_of(result: Any) -> Timeline:
    """The steps of a study's result. One without any has only step 0."""
    if isinstance(result, Replay):
        return Timeline(_codes(result.failures), watches=result.watches)
    if isinstance(result, Simulation):
        return Timeline(_codes(result.first_run), caption="The map shows the first run.")
    if isinstance(result, Screening):
        sets = [
            [2 * node + 1 for node in outcome.nodes] + [2 * edge for edge in outcome.edges]
            for outcome in result.outcomes[:_MOST_SETS_ON_A_MAP]
        ]
        outages = np.array([code for each in sets for code in each], dtype=np.int64)
        return Timeline(outages, np.cumsum([0, *map(len, sets)]))
    return Timeline(np.empty(0, dtype=np.int64))


def opening_step(result: Any) -> int:
    """The step at which a result's map opens."""
    if isinstance(result, Simulation):
        return max(0, round(float(result.critical_fraction.mean * result.steps[-1])) - 1)
    return timeline_of(result).opening_step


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


def division_frames(
    result: DividedNetwork, positions: NDArray[np.float64]
) -> tuple[NDArray[np.float64], dict[str, Layers]]:
    """The regions and the patchwork of each level by title, and the points that they refer to."""
    edges = result.network.edges
    sources = np.array(source_indices(result.network), dtype=int)
    points, num_points = [positions], len(positions)
    frames = {}
    for level, patchwork in enumerate(result.patchworks()):
        nodes, regions, on_boundary = result.members(level)
        marks = {"boundary": np.unique(nodes[on_boundary]), "source": sources}
        color = _region_colors(nodes, regions)[result.division.regions[level]]
        colored = {f"region_{i}": edges[color == i] for i in range(len(REGION_COLORS))}
        frames[f"Regions of level {level}"] = colored | marks

        # A square that joins two round nodes is drawn as a line, and a larger one as a star.
        lines: dict[str, list[Any]] = defaultdict(list)
        first_block = num_points
        for square in patchwork.squares:
            rounds: list[Any] = list(square.rounds)
            if len(rounds) > 2:
                lines[square.kind] += [(num_points, node) for node in rounds]
                points.append(positions[rounds].mean(axis=0, keepdims=True))
                num_points += 1
            elif len(rounds) == 2:
                lines[square.kind].append(rounds)
        patches = {f"patch_{kind}": np.array(own) for kind, own in lines.items()}
        blocks = np.arange(first_block, num_points)
        frames[f"Patchwork of level {level}"] = (
            {"backdrop": edges, "block": blocks} | patches | marks
        )
    return np.vstack(points), frames


def _codes(failures: Failures) -> NDArray[np.int64]:
    return 2 * failures.index + failures.is_node


def _region_colors(nodes: NDArray[np.int64], regions: NDArray[np.int64]) -> NDArray[np.int64]:
    """A colour for each region, chosen greedily to differ from those of its neighbours."""
    earlier: list[set[int]] = [set() for _ in range(int(regions.max(initial=-1)) + 1)]
    shared = np.flatnonzero(nodes[1:] == nodes[:-1])
    for first, second in zip(regions[shared].tolist(), regions[shared + 1].tolist(), strict=True):
        earlier[second].add(first)
    colors: list[int] = []
    for region, neighbours in enumerate(earlier):
        taken = {colors[other] for other in neighbours}
        choices = [(region + turn) % len(REGION_COLORS) for turn in range(len(REGION_COLORS))]
        colors.append(next((color for color in choices if color not in taken), choices[0]))
    return np.array(colors, dtype=np.int64)
