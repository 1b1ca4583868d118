"""One run of a simulation: its order of removals, and its curves and indices."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from math import fsum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from decrema import _percolation
from decrema.graph import DecrementalGraph
from decrema.studies._shared.networks import IndexedNetwork
from decrema.studies.simulation.attacks import articulation_points_first, by_degree

# The series of a run in the order of the table, and the names of those that become shares.
_SERIES = (
    *("largest_component_size", "num_supplied"),
    *("num_components", "num_bridges", "num_articulation_points", "second_largest_component_size"),
    *("supplied_weight", "heaviest_component_weight", "shortfall"),
)
SHARES = {
    "largest_component_size": "largest_component_share",
    "num_supplied": "supplied_share",
    "second_largest_component_size": "second_largest_component_share",
}


class _Run(NamedTuple):
    values: dict[str, NDArray[np.float64]]  # each curve at the steps, and each index
    stop: int  # the number of removals
    order: NDArray[np.int64] | None  # of run 0 only


@dataclass
class Simulator:
    """One worker's view of the study. A task is a range of runs."""

    indexed: IndexedNetwork
    strategy: str
    seed: int
    steps: NDArray[np.int64]
    total: int
    small_enough: int | None  # the size of the largest component at which a run stops

    def __post_init__(self) -> None:
        indexed = self.indexed
        self.edges = indexed.edges if indexed.inactive is None else indexed.edges[indexed.active]
        self.total_weight = 0 if indexed.weights is None else fsum(indexed.weights)

    @cached_property
    def graph(self) -> DecrementalGraph:
        return self.indexed.graph()

    def __call__(self, runs: range) -> list[_Run]:
        return list(map(self._run, runs))

    def _run(self, run: int) -> _Run:
        indexed, of_nodes = self.indexed, self.strategy != "random-edges"
        order = self._order(np.random.default_rng([self.seed, run]))
        series = _percolation.run_backwards(
            indexed.num_nodes,
            self.edges,
            np.array(indexed.sources, dtype=np.int32),
            order.astype(np.int32),
            of_nodes,
            indexed.weights,
            indexed.balance,
        )
        stop = int(self.steps[-1])
        if self.small_enough is not None:
            too_large = series["largest_component_size"] > self.small_enough
            stop = min(stop, int(np.count_nonzero(too_large)))
        values = self._measure({name: own[: stop + 1] for name, own in series.items()}, stop)
        if run:
            return _Run(values, stop, None)
        return _Run(values, stop, order[:stop] if of_nodes else indexed.active[order[:stop]])

    def _order(self, random: "np.random.Generator") -> NDArray[np.int64]:
        """Everything once. An attack is only followed until the run stops."""
        if self.strategy.startswith("random"):
            return random.permutation(self.total)
        is_degree = self.strategy == "degree"
        attack = by_degree(self.total, self.edges, random) if is_degree else self._attack(random)
        order = np.fromiter(islice(attack, int(self.steps[-1])), np.int64)
        return np.append(order, np.delete(np.arange(self.total), order))

    def _attack(self, random: "np.random.Generator") -> Iterator[int]:
        graph = self.graph.copy()
        for node in articulation_points_first(graph, self.edges, random):
            yield node
            if graph.largest_component_size <= (self.small_enough or 0):
                return

    def _measure(self, series: dict[str, NDArray[Any]], stop: int) -> dict[str, Any]:
        n, total, sampled = self.indexed.num_nodes, self.total, self.steps.clip(max=stop)
        values = {
            SHARES.get(name, name): series[name][sampled] / (n if name in SHARES else 1)
            for name in _SERIES
            if name in series
        }
        largest = series["largest_component_size"]
        indices = {
            "robustness": int(largest[1:].sum(dtype=np.int64)) / (n * total),
            "critical_fraction": (int(np.diff(largest).argmin()) + 1) / total if stop else 0.0,
        }
        if (supplied := series.get("num_supplied")) is not None:
            indices["supply_robustness"] = int(supplied[1:].sum(dtype=np.int64)) / (n * total)
        if self.total_weight > 0:
            weight = series["heaviest_component_weight" if supplied is None else "supplied_weight"]
            indices["weight_robustness"] = float((weight[1:] / self.total_weight).sum()) / total
        if self.small_enough is not None:
            indices["stop_fraction"] = stop / total
        return values | {name: np.array([value]) for name, value in indices.items()}
