"""The counts of a teardown whose order is known in advance."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# Each series by its name; entry k is the state after k removals. `order` is a permutation of the
# nodes or of the edges. `weights` add `supplied_weight`, or `heaviest_component_weight` where there
# are no sources, and `net_demands` add `shortfall`.
def run_backwards(
    num_nodes: int,
    edges: NDArray[np.int32],
    sources: NDArray[np.int32],
    order: NDArray[np.int32],
    of_nodes: bool,
    weights: NDArray[np.float64] | None = None,
    net_demands: NDArray[np.float64] | None = None,
) -> dict[str, NDArray[Any]]: ...
