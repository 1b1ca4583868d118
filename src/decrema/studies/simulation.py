"""Many seeded runs of random failure or of attack, each until nothing is left."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from math import isnan
from operator import methodcaller
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._structure.frames import ElementTables, HasFrames
from decrema._support.arguments import checked_count, one_of
from decrema.errors import InvalidInput
from decrema.graph import COUNTS
from decrema.io._tables.failures import Failures
from decrema.network import Network
from decrema.studies._shared import by_element
from decrema.studies._shared.attacks import articulation_points_first, by_degree
from decrema.studies._shared.networks import IndexedNetwork, Table, counts_of, network_of, sizes_of
from decrema.studies._shared.statistics import Estimate, RunningMean
from decrema.studies._shared.summarized import Summarized
from decrema.studies._workers.launch import open_workers
from decrema.studies._workers.tasks import Progress

STRATEGIES = ("random-edges", "random-nodes", "degree", "articulation")

_REMOVALS_PER_TASK = 200_000
_MOST_RUNS_PER_TASK = 100
_SHARES = {"largest_component_size": "largest_component_share", "num_supplied": "supplied_share"}
_OTHER_COUNTS = ("num_components", "num_bridges", "num_articulation_points")


@dataclass(frozen=True, eq=False, repr=False)
class Simulation(Summarized, HasFrames):
    """What `simulate` measured. Shares are of all the nodes, failed ones too.

    Attributes:
        network: the network, with the sources that were used.
        strategy, runs, seed: as they were given.
        steps: the numbers of removals after which the curves are sampled, from none to all.
        curves: an `Estimate` of arrays for `largest_component_share`, `supplied_share` where
            there are sources, `num_components`, `num_bridges` and `num_articulation_points`.
        robustness: the index R: the largest component's share, averaged over every removal.
        supply_robustness: the same average of the supplied share, or None without sources.
        critical_fraction: the share removed when the largest component takes its largest drop.
        first_run: the failures of run 0, which `replay` accepts.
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

    @property
    def fractions(self) -> NDArray[np.float64]:
        """`steps` as shares of the edges or nodes. Constant time a point."""
        return self.steps / float(self.steps[-1])

    def _element_tables(self) -> ElementTables:
        return by_element.of_failures(self.network, self.first_run)

    def summary(self) -> dict[str, Any]:
        """The settings, and each index with the ends of its interval."""
        summary = sizes_of(self.network) | {
            "strategy": self.strategy,
            "runs": self.runs,
            "seed": self.seed,
        }
        for name in "robustness", "supply_robustness", "critical_fraction":
            if estimate := getattr(self, name):
                summary |= dict(zip(_column_names(name), _plain(estimate), strict=True))
        return summary

    def table(self) -> Table:
        """The curves as columns: each mean, and the ends of its band."""
        table = {"step": self.steps.tolist(), "fraction_removed": self.fractions.tolist()}
        for name, curve in self.curves.items():
            table |= dict(zip(_column_names(name), map(_plain, curve), strict=True))
        return table


def simulate(
    data: Any,
    strategy: str = "random-edges",
    *,
    runs: int = 100,
    seed: int = 0,
    points: int = 201,
    sources: Iterable[Any] | None = None,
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
    indices use every step. A run costs one removal of everything; memory does not grow with runs.

    The runs go to `jobs` processes (None for every core), to a `concurrent.futures` `executor` or
    a Dask client in its place, or to the Dask `scheduler` at an address. Each worker gets the
    network once. A seed gives the same result, bit for bit, on any workers.

    >>> star = [("hub", leaf) for leaf in "abc"]
    >>> simulate(star, "degree", runs=2).robustness.mean
    0.1875
    """
    network = network_of(data, sources)
    strategy = one_of(strategy, "strategy", STRATEGIES)
    runs, seed = checked_count(runs, "runs", 1), checked_count(seed, "seed", 0)
    of_nodes = strategy != "random-edges"
    total = network.num_nodes if of_nodes else network.num_edges
    if not total:
        raise InvalidInput(f"the network has no {'nodes' if of_nodes else 'edges'} to remove")
    points = min(checked_count(points, "points", 2), total + 1)
    steps = np.arange(points) * total // (points - 1)

    shares = list(_SHARES.values())[: 2 if network.sources else 1]
    names = [*shares, *_OTHER_COUNTS]
    means = RunningMean(len(names) * points + len(shares) + 1)
    study = partial(
        _Simulator, IndexedNetwork.of(network, division).divided(), strategy, seed, steps
    )
    runs_per_task = min(_MOST_RUNS_PER_TASK, _REMOVALS_PER_TASK // total)
    done = 0
    with open_workers(study, runs, jobs, executor, scheduler) as workers:
        for rows, order in workers.map(workers.batches(runs, runs_per_task)):
            if order is not None:
                first_run = Failures.of(order, nodes=of_nodes)
            for row in rows:
                means.add(row)
            done += len(rows)
            if progress:
                progress(done, runs)

    estimates = np.maximum(means.estimate(), 0)
    sampled, scalars = np.split(estimates, [len(names) * points], axis=1)
    sampled[:, : len(shares) * points].clip(max=1, out=sampled[:, : len(shares) * points])
    curves = np.split(sampled, len(names), axis=1)
    *areas, critical = (Estimate(*each) for each in scalars.clip(max=1).T.tolist())
    return Simulation(
        network,
        strategy,
        runs,
        seed,
        steps,
        {name: Estimate(*curve) for name, curve in zip(names, curves, strict=True)},
        robustness=areas[0],
        supply_robustness=areas[1] if network.sources else None,
        critical_fraction=critical,
        first_run=first_run,
    )


class _Simulator:
    """One worker's structures. A task is a range of runs; each run gives one row of numbers."""

    def __init__(
        self, indexed: IndexedNetwork, strategy: str, seed: int, steps: NDArray[np.int64]
    ) -> None:
        self.graph, self.supply = indexed.graph(), indexed.supply()
        self.indexed, self.strategy, self.seed, self.steps = indexed, strategy, seed, steps
        self.start = counts_of(self.graph, self.supply)

    def __call__(self, runs: range) -> tuple[list[NDArray[np.float64]], Any]:
        rows, first_order = [], None
        for run in runs:
            order = self._order(np.random.default_rng([self.seed, run]))
            rows.append(self._measure(order))
            if run == 0:
                first_order = order
        return rows, first_order

    def _order(self, random: "np.random.Generator") -> NDArray[np.int64]:
        indexed = self.indexed
        if self.strategy == "degree":
            return np.array(by_degree(indexed.num_nodes, indexed.edges, random))
        if self.strategy == "articulation":
            return np.array(articulation_points_first(self.graph.copy(), random))
        return random.permutation(int(self.steps[-1]))

    def _measure(self, order: NDArray[np.int64]) -> NDArray[np.float64]:
        """The sampled shares and counts, the area under each share, and the critical fraction."""
        remove = methodcaller(
            "trace_edges" if self.strategy == "random-edges" else "trace_nodes", order
        )
        trace = remove(self.graph.copy())
        after = {name: trace[name] for name in COUNTS}
        if self.supply is not None:
            after["num_supplied"] = remove(self.supply.copy())
        series = {name: np.concatenate([[self.start[name]], own]) for name, own in after.items()}
        n = self.indexed.num_nodes
        sizes = [series[name] for name in _SHARES if name in series]
        collapse = int(np.diff(series["largest_component_size"]).argmin()) + 1
        return np.concatenate(
            [
                *(size[self.steps] / n for size in sizes),
                *(series[name][self.steps] for name in _OTHER_COUNTS),
                [int(size[1:].sum()) / (n * len(order)) for size in sizes],
                [collapse / len(order)],
            ]
        )


def _column_names(name: str) -> tuple[str, str, str]:
    return name, f"{name}_low", f"{name}_high"


def _plain(values: Iterable[float]) -> list[float | None]:
    return [None if isnan(value) else float(value) for value in values]
