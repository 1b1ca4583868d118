"""The compiled runs of `studies.reliability`. core/reliability/runs.hpp says what they count."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

class Runs:
    # `elements` has a failure rate and a repair time for each edge and then each node, and `loads`
    # the customers and the weight of each node.
    def __init__(
        self,
        num_nodes: int,
        edges: NDArray[np.int32],
        nesting: Sequence[NDArray[np.int32]],
        sources: NDArray[np.int32],
        left_out: NDArray[np.int32],
        elements: NDArray[np.float64],
        loads: NDArray[np.float64],
        capacities: NDArray[np.float64],  # empty, unless the shortfall is wanted
        duration: float,
    ) -> None: ...

    # The rows that had a loss, their seven moments, the number of events, and the steps of work.
    def play(
        self, first_seed: int, count: int
    ) -> tuple[NDArray[np.int32], NDArray[np.float64], int, int]: ...
