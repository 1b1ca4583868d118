"""The curves and the indices of a simulation."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._stored.results import StoredResult
from decrema._structure.frames import ElementTables, HasFrames
from decrema.io._tables.failures import Failures
from decrema.network import Network
from decrema.studies._shared import by_element
from decrema.studies._shared.networks import Table, basis_of, sizes_of
from decrema.studies._shared.statistics import Estimate, estimate_columns
from decrema.studies._shared.summarized import Summarized

INDICES = (
    *("robustness", "supply_robustness", "critical_fraction"),
    *("weight_robustness", "stop_fraction"),
)


@dataclass(frozen=True, eq=False, repr=False)
class Simulation(StoredResult, Summarized, HasFrames):
    """What `simulate` measured. Shares are of all the nodes, failed ones too.

    Attributes:
        network: the network, with the sources that were used.
        strategy, runs, seed: as they were given.
        steps: the numbers of removals after which the curves are sampled, from none to the last.
        curves: an `Estimate` of arrays for `largest_component_share`, `supplied_share` where
            there are sources, `num_components`, `num_bridges`, `num_articulation_points` and
            `second_largest_component_share`. Weights add `supplied_weight`, or without sources
            `heaviest_component_weight`, and capacities add `shortfall`.
        robustness: the index R: the largest component's share, averaged over every removal.
        supply_robustness: the same average of the supplied share, or None without sources.
        critical_fraction: the share removed when the largest component takes its largest drop.
        first_run: the failures of run 0, which `replay` accepts.
        weight_robustness: as `robustness`, for the curve of weight as a share of the total weight.
            None without weights, or if their total is not positive.
        until_largest, until_removed: as they were given.
        stop_fraction: the share removed when a run stops, or None without `until_largest`.
    """

    network: Network
    strategy: str
    runs: int
    seed: int
    steps: NDArray[np.int64]
    curves: dict[str, Estimate]
    robustness: Estimate
    supply_robustness: Estimate | None
    critical_fraction: Estimate
    first_run: Failures
    weight_robustness: Estimate | None = None
    until_largest: float | None = None
    until_removed: float | None = None
    stop_fraction: Estimate | None = None

    @property
    def num_elements(self) -> int:
        """How many edges or nodes there were to remove. Linear time."""
        return count_elements(self.network, self.strategy)

    @property
    def fractions(self) -> NDArray[np.float64]:
        """`steps` as shares of the edges or nodes. Linear time."""
        return self.steps / float(self.num_elements)

    def _element_tables(self) -> ElementTables:
        return by_element.of_failures(self.network, self.first_run)

    def summary(self) -> dict[str, Any]:
        """The settings, and each index with the ends of its interval."""
        summary = sizes_of(self.network) | {
            "strategy": self.strategy,
            "runs": self.runs,
            "seed": self.seed,
        }
        for name in INDICES:
            if estimate := getattr(self, name):
                summary |= estimate_columns(name, estimate)
        stops = {"until_largest": self.until_largest, "until_removed": self.until_removed}
        summary |= {name: share for name, share in stops.items() if share is not None}
        return summary | basis_of(self.network)

    def table(self) -> Table:
        """The curves as columns: each mean, and the ends of its band."""
        table = {"step": self.steps.tolist(), "fraction_removed": self.fractions.tolist()}
        for name, curve in self.curves.items():
            table |= estimate_columns(name, curve)
        return table


def count_elements(network: Network, strategy: str) -> int:
    """The edges or the nodes that a strategy can remove."""
    if strategy != "random-edges":
        return network.num_nodes
    return network.num_edges - (0 if network.inactive is None else int(network.inactive.sum()))
