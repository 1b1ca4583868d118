"""The searches of `core/screening`. `decrema.studies._shared.searches` wraps them."""

from collections.abc import Sequence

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

class MinimalSets:
    def __init__(self, problem: Problem, order: int) -> None: ...
    def starting_from(
        self, first: int, last: int
    ) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.float64]]: ...

def worst_pairs(
    plain: Problem, supplied: Problem | None, count: int
) -> tuple[NDArray[np.int32], dict[int, int], int]: ...
