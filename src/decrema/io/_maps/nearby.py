"""Finds the points that lie within a distance of each other, through a grid of that width."""

import numpy as np
from numpy.typing import NDArray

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
    others = np.repeat(firsts - (np.cumsum(counts) - counts), counts) + np.arange(counts.sum())
    pairs = np.column_stack([np.repeat(np.tile(order, 2), counts), order[others]])
    near: NDArray[np.intp] = pairs[abs(points[pairs[:, 0]] - points[pairs[:, 1]]) <= distance]
    return near


def least_of_group(count: int, pairs: NDArray[np.intp]) -> NDArray[np.intp]:
    """For each number below `count`, the least that a chain of pairs links it to."""
    least = np.arange(count)
    while len(pairs := least[pairs[least[pairs[:, 0]] != least[pairs[:, 1]]]]):
        np.minimum.at(least, pairs.max(axis=1), pairs.min(axis=1))
        while ((shorter := least[least]) != least).any():
            least = shorter
    return least
