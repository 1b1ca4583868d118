"""Many seeded runs of random failure or of attack, each until nothing is left or a share is met."""

from collections.abc import Iterable
from functools import partial
from math import ceil, floor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.arguments import checked_count, checked_share, one_of
from decrema.errors import InvalidInput
from decrema.io._tables.failures import Failures
from decrema.studies._shared.networks import IndexedNetwork, network_of
from decrema.studies._shared.statistics import Estimate, RunningMean
from decrema.studies._workers.launch import open_workers
from decrema.studies._workers.tasks import Progress, checked_progress
from decrema.studies.simulation.result import INDICES, Simulation, count_elements
from decrema.studies.simulation.runs import SHARES, Simulator

STRATEGIES = ("random-edges", "random-nodes", "degree", "articulation")

_REMOVALS_PER_TASK = 200_000
_MOST_RUNS_PER_TASK = 100
_SIGNED = ("supplied_weight", "heaviest_component_weight", "weight_robustness")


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
    progress = checked_progress(progress)
    network = network_of(data, sources, weights, encoding)
    strategy = one_of(strategy, "strategy", STRATEGIES)
    runs, seed = checked_count(runs, "runs", 1), checked_count(seed, "seed", 0)
    of_nodes = strategy != "random-edges"
    if not (total := count_elements(network, strategy)):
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
    study = partial(Simulator, indexed, strategy, seed, steps, total, small_enough)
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
            progress(done, runs)

    points = max(2, int(np.searchsorted(steps, latest_stop)) + 1)
    steps = steps[:points]
    steps[-1] = max(1, latest_stop)
    has_negative = network.weights is not None and bool((network.weights < 0).any())
    estimates = {name: _bounded(name, mean, has_negative) for name, mean in means.items()}
    indices: dict[str, Any] = dict.fromkeys(INDICES)
    for name in estimates.keys() & INDICES:
        indices[name] = Estimate(*estimates.pop(name)[:, 0].tolist())
    curves = {name: Estimate(*own[:, :points]) for name, own in estimates.items()}
    return Simulation(
        *(network, strategy, runs, seed, steps, curves),
        first_run=first_run,
        until_largest=until_largest,
        until_removed=until_removed,
        **indices,
    )


def _bounded(name: str, mean: RunningMean, has_negative_weights: bool) -> NDArray[np.float64]:
    """The mean and the ends of its interval, kept to the values that can occur."""
    estimate = np.array(mean.estimate())
    if has_negative_weights and name in _SIGNED:
        return estimate
    return estimate.clip(0, 1 if name in INDICES or name in SHARES.values() else None)
