"""Where a map puts the nodes, and the course of each edge between them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.arrays import runs
from decrema.network import Network
from decrema.report.layout import layout, why_no_layout

_GEOGRAPHIC_FORMATS = ("geojson", "graphml", "gml", "pandapower")
_MOST_BENDS = 300_000  # with more, edges are straight, so that a page stays quick

_Ints = NDArray[np.integer[Any]]


@dataclass(frozen=True)
class Drawing:
    """Points from 0 to at most 1, in true proportion, NaN where unknown: the nodes, then bends.

    Edge i runs from its first end through the points `bends[i]` up to `bends[i + 1]`.
    """

    points: NDArray[np.float64]
    edges: NDArray[np.int32]
    bends: _Ints | None = None
    note: str = ""

    def lines(self, chosen: Any) -> _Ints:
        """The straight pieces of some edges, as a (k, 2) array of points."""
        ends: _Ints = self.edges[chosen]
        if self.bends is None:
            return ends
        first, counts = self.bends[:-1][chosen], np.diff(self.bends)[chosen] + 1
        starts = np.cumsum(counts) - counts
        heads = runs(first, counts)
        pieces = np.column_stack([heads - 1, heads])
        pieces[starts, 0], pieces[starts + counts - 1, 1] = ends.T
        return pieces


def drawing_of(network: Network) -> Drawing | None:
    """By the network's own positions, or else by a layout. `why_no_layout` explains a None."""
    if network.positions is not None and not np.isnan(network.positions).any(axis=1).all():
        return _to_scale(network, network.positions)
    if why_no_layout(network):
        return None
    note = "The nodes have no positions, so this is a layout by igraph, and not to scale."
    return Drawing(_fitted(layout(network), may_be_degrees=False), network.edges, note=note)


def _to_scale(network: Network, positions: NDArray[np.float64]) -> Drawing:
    points, bends = np.where(np.isnan(positions[:, ::-1]), np.nan, positions), None
    if (lines := network.geometry) is not None:
        counts = np.maximum(lines.sizes - 2, 0)
        if 0 < counts.sum() <= _MOST_BENDS:
            bends = np.append(0, np.cumsum(counts))
            points = np.vstack([points, lines.points[_inner_points(network, points, bends)]])
            bends += network.num_nodes
    may_be_degrees = network.crs is not None or network.format in _GEOGRAPHIC_FORMATS
    return Drawing(_fitted(points, may_be_degrees), network.edges, bends)


def _inner_points(network: Network, positions: NDArray[np.float64], bends: _Ints) -> _Ints:
    """Their places in the geometry. A line that was drawn from its second end is turned round."""
    assert network.geometry is not None
    lines, edge = network.geometry, np.repeat(np.arange(len(bends) - 1), np.diff(bends))
    first, last = lines.starts[edge], lines.starts[edge + 1] - 1
    to_first, to_last = (
        np.hypot(*(lines.points[end] / 2 - positions[network.edges[edge, 0]] / 2).T)
        for end in (first, last)
    )
    along = np.arange(len(edge)) - bends[edge] + 1
    return np.where(to_last < to_first, last - along, first + along)


def _fitted(points: NDArray[np.float64], may_be_degrees: bool) -> NDArray[np.float64]:
    low, high = np.nanmin(points, axis=0), np.nanmax(points, axis=0)
    moved: NDArray[np.float64] = points / 2 - low / 2  # halved, so as not to overflow
    if may_be_degrees and (np.abs([low, high]) <= (180, 90)).all():
        moved[:, 0] *= np.cos(np.radians((low[1] + high[1]) / 2))
    return moved / (float(np.nanmax(moved)) or 1.0)
