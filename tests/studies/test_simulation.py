"""Simulations against known thresholds, recomputation and SciPy's statistics."""

import tracemalloc

import numpy as np
import pytest
from scipy import stats
from support.scenarios import Aftermath, random_network

from decrema import InvalidInput
from decrema.generators import grid, town
from decrema.network import Network
from decrema.studies import simulate
from decrema.studies._shared.statistics import RunningMean


@pytest.mark.parametrize(("strategy", "kept"), [("random-edges", 0.5), ("random-nodes", 0.5927)])
def test_percolation_thresholds_of_the_square_grid(strategy, kept):
    result = simulate(grid(128), strategy, runs=30)
    assert 1 - result.critical_fraction.mean == pytest.approx(kept, abs=0.01)
    largest = result.curves["largest_component_share"].mean
    assert np.interp(1 - kept - 0.08, result.fractions, largest) > 0.6
    assert np.interp(1 - kept + 0.08, result.fractions, largest) < 0.06


@pytest.mark.parametrize("strategy", ["random-edges", "random-nodes", "degree", "articulation"])
def test_a_run_matches_recomputation(strategy):
    for seed in range(12):
        network = random_network(seed, sources=True)
        result = simulate(network, strategy, runs=1, seed=seed)
        order, n = result.first_run.index.tolist(), network.num_nodes
        what = "edges" if strategy == "random-edges" else "nodes"
        assert sorted(order) == list(range(getattr(network, f"num_{what}")))
        states = [Aftermath(network, **{what: order[:k]}).counts() for k in range(len(order) + 1)]
        series = {name: np.array([state[name] for state in states]) for name in states[0]}
        largest, supplied = series.pop("largest_component_size") / n, series.pop("num_supplied") / n
        series |= {"largest_component_share": largest, "supplied_share": supplied}
        for name, curve in result.curves.items():
            assert curve.mean == pytest.approx(series[name])
        assert result.robustness.mean == pytest.approx(largest[1:].mean())
        assert result.supply_robustness.mean == pytest.approx(supplied[1:].mean())
        assert result.summary()["robustness_low"] is None


@pytest.mark.parametrize("strategy", ["degree", "articulation"])
def test_an_attack_takes_the_best_node_of_the_moment(strategy):
    networks = [random_network(seed, max_nodes=30) for seed in range(60)] + [town(150), grid(9)]
    for network in networks:
        order = simulate(network, strategy, runs=1).first_run.index.tolist()
        for step, node in enumerate(order):
            graph = Aftermath(network, order[:step]).graph
            points = graph.articulation_points() if strategy == "articulation" else []
            candidates = points or order[step:]
            assert node in candidates
            assert graph.degree(node, loops=False) == max(graph.degree(candidates, loops=False))


def test_ties_of_an_attack_fall_at_random():
    ring = [(0, 1), (1, 2), (2, 3), (3, 0)]
    for strategy in "degree", "articulation":
        runs = (simulate(ring, strategy, runs=1, seed=seed) for seed in range(30))
        assert {int(run.first_run.index[0]) for run in runs} == {0, 1, 2, 3}


def test_robustness_of_a_complete_graph():
    clique = [(u, v) for u in range(10) for v in range(u)]
    assert simulate(clique, "random-nodes", runs=3).robustness == pytest.approx((0.45,) * 3)


@pytest.mark.parametrize("count", [2, 3, 5, 6, 8, 30, 1000])
def test_intervals_are_students(count):
    values = np.random.default_rng(count).normal(5, 1, (count, 3))
    mean = RunningMean(3)
    for row in values:
        mean.add(row)
    expected = stats.t.interval(0.95, count - 1, values.mean(axis=0), stats.sem(values))
    assert np.allclose(mean.estimate()[1:], expected, atol=1e-3)


def test_memory_does_not_grow_with_the_runs():
    def peak(runs):
        tracemalloc.start()
        simulate(grid(4), runs=runs)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(3200) < 1.3 * peak(800)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"strategy": "random"}, "one of random-edges"),
        ({"runs": 0}, "runs must be"),
        ({"runs": 2.5}, "runs must be"),
        ({"seed": -1}, "seed must be"),
        ({"points": 1}, "points must be"),
        ({"jobs": 0}, "jobs must be"),
        ({"executor": 4}, "executor must be"),
        ({"executor": 4, "scheduler": "both"}, "not both"),
    ],
)
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(InvalidInput, match=message):
        simulate(grid(3), **options)


def test_nothing_to_remove():
    with pytest.raises(InvalidInput, match="no edges to remove"):
        simulate(Network(["a"], []))
