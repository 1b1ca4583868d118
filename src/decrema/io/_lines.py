"""From lines on a map to edges. Nodes are the ends of lines, and the points that lines share."""

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import counted
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import Source

Points = NDArray[np.complex128]  # x + iy: one number, so that NumPy can sort and compare them
_Numbers = NDArray[np.intp]


def join_lines(
    source: Source, points: Points, line_of: _Numbers, *, may_be_degrees: bool
) -> tuple[ParsedNetwork, _Numbers]:
    """The network, and the line that each of its edges is a stretch of.

    `points` are those of all lines, one line after another; `line_of` is the line of each.
    """
    source.notes.append(
        f"joined {counted(int(line_of[-1]) + 1, 'line')} wherever x and y are equal"
    )
    moves = np.concatenate([[True], (points[1:] != points[:-1]) | (line_of[1:] != line_of[:-1])])
    points, line_of = points[moves], line_of[moves]
    _, first, place, visits = np.unique(
        _on_one_antimeridian(source, points) if may_be_degrees else points,
        return_index=True,
        return_inverse=True,
        return_counts=True,
    )
    is_end = (np.diff(line_of, prepend=-1) != 0) | (np.diff(line_of, append=-1) != 0)
    is_stop = is_end | (visits[place] > 1)
    if source.opposite != "keep":
        is_stop[_two_way_bends(np.flatnonzero(~is_end & (visits[place] == 2)), place, line_of)] = (
            False
        )
    stops = np.flatnonzero(is_stop)
    node_points, node_of_stop = np.unique(first[place[stops]], return_inverse=True)
    onward = line_of[stops[:-1]] == line_of[stops[1:]]
    edges = np.column_stack([node_of_stop[:-1], node_of_stop[1:]])[onward].astype(np.int32)
    starts, ends = stops[:-1][onward], stops[1:][onward]

    positions = np.column_stack([points[node_points].real, points[node_points].imag])
    result = ParsedNetwork(list(map(tuple, positions.tolist())), edges, positions=positions)
    # A stretch is another's reverse only if it takes the same course. One with a bend of its own
    # is no other's; the rest are told apart by a bend, which stands in for a length.
    bends = ends - starts > 1
    result.unpaired = bends & (visits[place[starts + 1]] == 1)
    if (bends & ~result.unpaired).any():
        result.lengths = np.where(bends, np.minimum(place[starts + 1], place[ends - 1]), -1.0)
    return result, line_of[starts]


def _on_one_antimeridian(source: Source, points: Points) -> Points:
    """RFC 7946 has a line that crosses the antimeridian cut in two, at 180 and at -180."""
    x, y = points.real, points.imag
    twins = np.flatnonzero(x == -180)
    twins = twins[np.isin(y[twins], y[x == 180])]
    if not len(twins) or abs(x).max() > 180 or abs(y).max() > 90:
        return points
    source.notes.append("took longitudes 180 and -180 as one meridian")
    joined = points.copy()
    joined[twins] += 360
    return joined


def _two_way_bends(inner: _Numbers, place: _Numbers, line_of: _Numbers) -> _Numbers:
    """Of inner points at places with two visits, those that two lines pass in opposite ways."""
    inner = inner[np.argsort(place[inner], kind="stable")]
    a, b = inner[:-1], inner[1:]
    is_bend = (place[a] == place[b]) & (line_of[a] != line_of[b]) & (place[a - 1] != place[a + 1])
    is_bend &= (place[a - 1] == place[b + 1]) & (place[a + 1] == place[b - 1])
    return np.concatenate([a[is_bend], b[is_bend]])
