"""Finds the points that lie within a distance of each other or of a line, through a grid."""

import numpy as np
from numpy.typing import NDArray

from decrema._support.arrays import runs

Points = NDArray[np.complex128]  # x + iy: one number, so that NumPy can sort and compare them

_CANDIDATES_PER_POINT = 100
_ALWAYS_TRIED = 1 << 22


def pairs_within(points: Points, distance: float) -> NDArray[np.intp] | None:
    """Each such pair once, as a (k, 2) array; None if there are too many to try in linear time."""
    with np.errstate(all="ignore"):
        width = max(distance, np.ptp(points.real) / 2**30, np.ptp(points.imag) / 2**30)
        if not 0 < width < np.inf:
            return np.empty((0, 2), dtype=np.intp)
        column, row = (
            ((own - own.min()) / width).astype(np.int64) for own in (points.real, points.imag)
        )
    order = np.argsort(squares := column << 32 | row + 1)
    squares = squares[order]
    # Each point looks on to the end of the square above its own, and at three in the next column.
    beside = squares + (1 << 32)
    firsts = np.append(np.arange(len(points)) + 1, np.searchsorted(squares, beside - 1))
    counts = np.searchsorted(squares, np.append(squares, beside) + 1, side="right") - firsts
    if counts.sum() > max(_ALWAYS_TRIED, _CANDIDATES_PER_POINT * len(points)):
        return None
    pairs = np.column_stack([np.repeat(np.tile(order, 2), counts), order[runs(firsts, counts)]])
    near: NDArray[np.intp] = pairs[abs(points[pairs[:, 0]] - points[pairs[:, 1]]) <= distance]
    return near


def near_segments(
    points: Points, tails: Points, heads: Points, distance: float
) -> NDArray[np.intp]:
    """Pairs of a point and a segment that passes within the distance; none if there are too many.

    The segments are cut into pieces no longer than the grid is wide, twice as many at most.
    """
    lengths = abs(heads - tails)
    width = max(float(lengths.mean()), 2 * distance)
    everything = np.concatenate([points, tails, heads])
    corner = complex(everything.real.min(), everything.imag.min()) - (1 + 1j) * width
    if not 0 < width < np.inf or not abs(everything - corner).max() < 2**30 * width:
        return np.empty((0, 2), dtype=np.intp)

    def square_of(own: Points) -> NDArray[np.int64]:
        scaled = (own - corner) / width
        return scaled.real.astype(np.int64) << 32 | scaled.imag.astype(np.int64)

    around = np.add.outer(np.array([-1, 0, 1]) << 32, [-1, 0, 1]).ravel()
    order = np.argsort(squares := np.add.outer(square_of(points), around).ravel())
    pieces = (lengths / width).astype(np.intp) + 1
    segment = np.repeat(np.arange(len(tails)), pieces)
    shares = (runs(0, pieces) + 0.5) / pieces[segment]
    middles = square_of(tails[segment] + shares * (heads - tails)[segment])
    firsts, lasts = (np.searchsorted(squares[order], middles, side) for side in ("left", "right"))
    if (lasts - firsts).sum() > max(_ALWAYS_TRIED, _CANDIDATES_PER_POINT * len(points)):
        return np.empty((0, 2), dtype=np.intp)
    point = order[runs(firsts, lasts - firsts)] // len(around)
    segment = np.repeat(segment, lasts - firsts)
    offsets, steps = points[point] - tails[segment], (heads - tails)[segment]
    gaps = abs(offsets - np.clip((offsets / steps).real, 0, 1) * steps)
    near: NDArray[np.intp] = np.column_stack([point, segment])[gaps <= distance]
    return near


def least_of_group(count: int, pairs: NDArray[np.intp]) -> NDArray[np.intp]:
    """For each number below `count`, the least that a chain of pairs links it to."""
    least = np.arange(count)
    while len(pairs := least[pairs[least[pairs[:, 0]] != least[pairs[:, 1]]]]):
        np.minimum.at(least, pairs.max(axis=1), pairs.min(axis=1))
        while ((shorter := least[least]) != least).any():
            least = shorter
    return least
