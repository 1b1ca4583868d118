"""Many seeded runs of random failure or of attack, each until nothing is left or a share is met."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice
from math import ceil, floor, fsum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from decrema import _percolation
from decrema._stored.results import StoredResult
from decrema._structure.frames import ElementTables, HasFrames
from decrema._support.arguments import checked_count, checked_share, one_of
from decrema.errors import InvalidInput
from decrema.graph import DecrementalGraph
from decrema.io._tables.failures import Failures
from decrema.network import Network
from decrema.studies._shared import by_element
from decrema.studies._shared.attacks import articulation_points_first, by_degree
from decrema.studies._shared.networks import IndexedNetwork, Table, basis_of, network_of, sizes_of
from decrema.studies._shared.statistics import Estimate, RunningMean, estimate_columns
from decrema.studies._shared.summarized import Summarized
from decrema.studies._workers.launch import open_workers
from decrema.studies._workers.tasks import Progress

STRATEGIES = ("random-edges", "random-nodes", "degree", "articulation")

_REMOVALS_PER_TASK = 200_000
_MOST_RUNS_PER_TASK = 100
# The series of a run in the order of the table, and the names of those that become shares.
_SERIES = (
    *("largest_component_size", "num_supplied"),
    *("num_components", "num_bridges", "num_articulation_points", "second_largest_component_size"),
    *("supplied_weight", "heaviest_component_weight", "shortfall"),
)
_SHARES = {
    "largest_component_size": "largest_component_share",
    "num_supplied": "supplied_share",
    "second_largest_component_size": "second_largest_component_share",
}
_SIGNED = ("supplied_weight", "heaviest_component_weight", "weight_robustness")
_INDICES = (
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
        return _num_elements(self.network, self.strategy)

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
        for name in _INDICES:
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


def simulate(
    data: Any,
    strategy: str = "random-edges",
    *,
    runs: int = 100,
    seed: int = 0,
    points: int = 201,
    sources: Iterable[Any] | None = None,
    weights: Any = None,
    until_largest: float | None = None,
    until_removed: float | None = None,
    encoding: str | None = None,
    division: Any = "auto",
    jobs: int | None = 1,
    executor: Any = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Simulation:
    """Removes every edge or every node, `runs` times over, and averages the curves.

    `strategy` is "random-edges", "random-nodes", "degree" (a node of the highest present degree)
    or "articulation" (the present articulation point of the highest degree, and where there is
    none, as "degree"). Ties fall at random. The curves are kept at up to `points` steps, and the
    indices use every step. Once its order is chosen, a run is counted backwards with union-find,
    in close to linear time. Memory does not grow with runs.

    A run stops once the largest component has no more than the share `until_largest` of all
    nodes, or once the share `until_removed` is gone. Its curves then keep their last values, and
    later removals add nothing to the indices. `weights` are as for `inspect`.

    The runs go to `jobs` processes (None for every core), to a `concurrent.futures` `executor` or
    a Dask client in its place, or to the Dask `scheduler` at an address. Each worker gets the
    network once. A seed gives the same result, bit for bit, on any workers.

    >>> star = [("hub", leaf) for leaf in "abc"]
    >>> simulate(star, "degree", runs=2).robustness.mean
    0.1875
    """
    network = network_of(data, sources, weights, encoding)
    strategy = one_of(strategy, "strategy", STRATEGIES)
    runs, seed = checked_count(runs, "runs", 1), checked_count(seed, "seed", 0)
    of_nodes = strategy != "random-edges"
    if not (total := _num_elements(network, strategy)):
        raise InvalidInput(f"the network has no {'nodes' if of_nodes else 'edges'} to remove")
    # Rounded first, so that 0.07 of 100 is 7.
    most_removals, small_enough = total, None
    if until_removed is not None:
        until_removed = checked_share(until_removed, "until_removed")
        most_removals = max(1, ceil(round(until_removed * total, 6)))
    if until_largest is not None:
        until_largest = checked_share(until_largest, "until_largest")
        small_enough = floor(round(until_largest * network.num_nodes, 6))
    points = min(checked_count(points, "points", 2), most_removals + 1)
    steps = np.arange(points) * most_removals // (points - 1)

    indexed = IndexedNetwork.of(network, division)
    if strategy == "articulation":
        indexed = indexed.divided()
    elif not (isinstance(division, str) and division == "auto"):
        indexed.graph()  # only the attack needs the division, but a wrong one is refused
    study = partial(_Simulator, indexed, strategy, seed, steps, total, small_enough)
    means: dict[str, RunningMean] = {}
    runs_per_task = min(_MOST_RUNS_PER_TASK, _REMOVALS_PER_TASK // total)
    done = latest_stop = 0
    with open_workers(study, runs, jobs, executor, scheduler) as workers:
        for batch in workers.map(workers.batches(runs, runs_per_task)):
            for run in batch:
                if run.order is not None:
                    first_run = Failures.of(run.order, nodes=of_nodes)
                    means = {name: RunningMean(len(own)) for name, own in run.values.items()}
                for name, values in run.values.items():
                    means[name].add(values)
                latest_stop = max(latest_stop, run.stop)
            done += len(batch)
            if progress:
                progress(done, runs)

    points = max(2, int(np.searchsorted(steps, latest_stop)) + 1)
    steps = steps[:points]
    steps[-1] = max(1, latest_stop)
    has_negative = network.weights is not None and bool((network.weights < 0).any())
    estimates = {name: _bounded(name, mean, has_negative) for name, mean in means.items()}
    indices: dict[str, Any] = dict.fromkeys(_INDICES)
    for name in estimates.keys() & _INDICES:
        indices[name] = Estimate(*estimates.pop(name)[:, 0].tolist())
    curves = {name: Estimate(*own[:, :points]) for name, own in estimates.items()}
    return Simulation(
        *(network, strategy, runs, seed, steps, curves),
        first_run=first_run,
        until_largest=until_largest,
        until_removed=until_removed,
        **indices,
    )


class _Run(NamedTuple):
    values: dict[str, NDArray[np.float64]]  # each curve at the steps, and each index
    stop: int  # the number of removals
    order: NDArray[np.int64] | None  # of run 0 only


@dataclass
class _Simulator:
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
            _SHARES.get(name, name): series[name][sampled] / (n if name in _SHARES else 1)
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


def _num_elements(network: Network, strategy: str) -> int:
    if strategy != "random-edges":
        return network.num_nodes
    return network.num_edges - (0 if network.inactive is None else int(network.inactive.sum()))


def _bounded(name: str, mean: RunningMean, has_negative_weights: bool) -> NDArray[np.float64]:
    """The mean and the ends of its interval, kept to the values that can occur."""
    estimate = np.array(mean.estimate())
    if has_negative_weights and name in _SIGNED:
        return estimate
    return estimate.clip(0, 1 if name in _INDICES or name in _SHARES.values() else None)
