"""Many polylines in two arrays."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from decrema._support.arrays import runs
from decrema.errors import InvalidInput


class Polylines(Sequence[Any]):
    """A read-only sequence of (k, 2) arrays of x and y. An empty one stands for an unknown line.

    Line i is `points[starts[i]:starts[i + 1]]`.
    """

    def __init__(self, points: ArrayLike, sizes: ArrayLike) -> None:
        self.points: NDArray[np.float64] = np.array(points, dtype=np.float64).reshape(-1, 2)
        self.sizes: NDArray[np.int64] = np.array(sizes, dtype=np.int64)
        self.starts: NDArray[np.int64] = np.append(0, np.cumsum(self.sizes))
        misfits = (self.sizes < 0) | (self.sizes == 1) | (self.sizes > len(self.points))
        if self.starts[-1] != len(self.points) or misfits.any():
            raise InvalidInput("each line of geometry must have two or more points, or none")
        if not np.isfinite(self.points).all():
            raise InvalidInput("the points of geometry must be finite")
        for array in self.points, self.sizes, self.starts:
            array.flags.writeable = False

    @classmethod
    def of(cls, lines: Any) -> "Polylines":
        """From a sequence of sequences of points, in which None is an unknown line."""
        if isinstance(lines, Polylines):
            return lines
        try:
            arrays = [np.array(() if line is None else line, dtype=np.float64) for line in lines]
            points = np.concatenate([np.empty((0, 2)), *(line for line in arrays if len(line))])
        except (TypeError, ValueError, OverflowError):
            raise InvalidInput("geometry must be a (k, 2) array of x and y for each edge") from None
        return cls(points, list(map(len, arrays)))

    @classmethod
    def stretches(
        cls, points: NDArray[Any], firsts: NDArray[Any], lasts: NDArray[Any]
    ) -> "Polylines":
        """The lines `points[first : last + 1]`."""
        sizes = lasts + 1 - firsts
        return cls(points[runs(firsts, sizes)], sizes)

    def take(self, lines: NDArray[np.integer[Any]]) -> "Polylines":
        """The lines at those positions."""
        return self.stretches(self.points, self.starts[lines], self.starts[lines + 1] - 1)

    def __len__(self) -> int:
        return len(self.sizes)

    def __getitem__(self, position: Any) -> Any:
        line = range(len(self))[position]
        if isinstance(line, range):
            return self.take(np.array(line, dtype=np.intp))
        return self.points[self.starts[line] : self.starts[line + 1]]

    def __repr__(self) -> str:
        return f"<Polylines: {len(self):,} lines, {len(self.points):,} points>"
