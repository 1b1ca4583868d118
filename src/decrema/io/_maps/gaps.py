"""Warns of lines that look joined on a map, and are not."""

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import counted, option
from decrema._support.polylines import Polylines
from decrema.io._maps.nearby import Points, least_of_group, near_segments, pairs_within
from decrema.io._text.source import Source

# As shares of the median distance between the ends of an edge: a gap that is told of, and one that
# is too narrow to be meant.
_NEARLY, _ALL_BUT = 0.01, 0.0005


def warn_of_gaps(
    source: Source, nodes: Points, edges: NDArray[np.int32], courses: Polylines, notes_wide: bool
) -> None:
    """With `notes_wide`, only the narrowest gaps between two ends get more than a note."""
    snap = source.options.snap
    with np.errstate(all="ignore"):
        spans = abs(nodes[edges[:, 0]] - nodes[edges[:, 1]])
        if not spans.any() or snap == 0:
            return
        usual = float(np.median(spans[spans > 0]))
        # A loose end has one neighbour, perhaps by a line in each direction.
        others = np.full((2, len(nodes)), [[len(nodes)], [-1]])
        np.minimum.at(others[0], edges.ravel(), edges[:, ::-1].ravel())
        np.maximum.at(others[1], edges.ravel(), edges[:, ::-1].ravel())
        is_loose = (others[0] == others[1]) & (others[0] != np.arange(len(nodes)))
        if snap is None:
            _between_ends(
                source, nodes, edges[spans <= 2 * _NEARLY * usual], is_loose, usual, notes_wide
            )
        if source.options.join != "ends" and is_loose.any():
            reach = snap or _ALL_BUT * usual
            if len(at := _on_middles(nodes, edges, courses, np.flatnonzero(is_loose), reach)):
                (source.notes.append if notes_wide else source.warn)(
                    f"a line ends on the middle of another at {counted(len(at), 'place')}, as at "
                    f"({at[0].real:.10g}, {at[0].imag:.10g}), and was not joined to it. Split the "
                    f"lines there if they meet; {option('snap', 0)} says that they are apart"
                )


def _between_ends(
    source: Source,
    nodes: Points,
    short_edges: NDArray[np.int32],
    is_loose: NDArray[np.bool_],
    usual: float,
    notes_wide: bool,
) -> None:
    """Of a loose end that all but touches a node to which no short edge leads."""
    pairs = pairs_within(nodes, _NEARLY * usual)
    if pairs is None or not len(pairs):
        return
    # Short edges put nodes close together with no gap between them.
    cluster = least_of_group(len(nodes), short_edges.astype(np.intp))
    pairs = pairs[cluster[pairs[:, 0]] != cluster[pairs[:, 1]]]
    gaps = abs(nodes[pairs[:, 0]] - nodes[pairs[:, 1]])
    is_gap = is_loose[pairs].any(axis=1) | (gaps < _ALL_BUT * usual)
    if is_gap.any():
        at, widest = nodes[pairs[is_gap][gaps[is_gap].argmin(), 0]], gaps[is_gap].max()
        enough = float(f"{1.1 * widest:.2g}")
        is_wide = gaps[is_gap].min() >= _ALL_BUT * usual
        (source.notes.append if notes_wide and is_wide else source.warn)(
            f"ends of lines nearly touch at {counted(int(is_gap.sum()), 'place')}, as at "
            f"({at.real:.10g}, {at.imag:.10g}), and were not joined. {option('snap', enough)} "
            f"joins them, and {option('snap', 0)} says that they are apart"
        )


def _on_middles(
    nodes: Points,
    edges: NDArray[np.int32],
    courses: Polylines,
    loose: NDArray[np.intp],
    reach: float,
) -> Points:
    """Where a loose end touches another line away from that line's nodes."""
    points = courses.points[:, 0] + 1j * courses.points[:, 1]
    edge_of = np.repeat(np.arange(len(edges)), courses.sizes)
    steps = np.flatnonzero(edge_of[1:] == edge_of[:-1])
    end, step = near_segments(nodes[loose], points[steps], points[steps + 1], reach).T
    at = nodes[loose[end]]
    is_away = (abs(nodes[edges[edge_of[steps[step]]]] - at[:, np.newaxis]) > 2 * reach).all(axis=1)
    return np.unique(at[is_away])
