"""The searches of `core/screening`. `decrema.studies.screening.searches` wraps them."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

MAX_MINIMAL_ORDER: int

class Problem:
    def __init__(
        self,
        num_nodes: int,
        edges: NDArray[np.int32],
        nesting: Sequence[NDArray[np.int32]],
        sources: NDArray[np.int32],
        inactive: NDArray[np.int32],
        weights: NDArray[np.float64],
        of_nodes: bool,
    ) -> None: ...

class Outages:
    def __init__(self, problem: Problem) -> None: ...
    def losses_of(
        self, members: NDArray[np.int32], order: int
    ) -> tuple[NDArray[np.int32], NDArray[np.float64]]: ...

class MinimalSets:
    def __init__(self, problem: Problem, order: int, most_from_one: int) -> None: ...
    def starting_from(
        self, first: int, last: int
    ) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.float64], int]: ...
    @property
    def is_flooded(self) -> bool: ...
    @property
    def removals(self) -> int: ...
    @property
    def work(self) -> int: ...

def worst_pairs(
    plain: Problem, supplied: Problem | None, count: int, progress: Callable[[int, int], None]
) -> tuple[NDArray[np.int32], dict[int, int], int, int]: ...
