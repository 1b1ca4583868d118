"""Where a network's nodes and edges lie, for tables and files with geometry."""

import numpy as np
from numpy.typing import NDArray

from decrema._support.optional import require
from decrema._support.polylines import Polylines
from decrema.errors import InvalidInput
from decrema.network import Network


def known_positions(network: Network) -> NDArray[np.float64]:
    if network.positions is None:
        raise InvalidInput("there is no geometry to give, since the nodes have no positions")
    return network.positions


def edge_lines(network: Network) -> Polylines:
    """The course of each edge: its own, else straight between its ends, else none."""
    ends = known_positions(network)[network.edges]
    is_known = ~np.isnan(ends).any(axis=(1, 2))
    straight = Polylines(ends[is_known], 2 * is_known)
    if (own := network.geometry) is None:
        return straight
    both = Polylines(np.vstack([own.points, straight.points]), np.append(own.sizes, straight.sizes))
    return both.take(np.arange(len(own)) + len(own) * (own.sizes == 0))


def line_shapes(network: Network) -> NDArray[np.object_]:
    """A shapely line for each edge, or None."""
    shapely = require("shapely", "a table with geometry")
    lines = edge_lines(network)
    shapes = np.full(len(lines), None)
    if len(lines.points):
        owners = np.repeat(np.arange(len(lines)), lines.sizes)
        shapely.linestrings(lines.points, indices=owners, out=shapes)
    return shapes
