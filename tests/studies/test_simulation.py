"""Simulations against known thresholds, recomputation and SciPy's statistics."""

import dataclasses
import tracemalloc
from math import fsum

import numpy as np
import pytest
from scipy import stats
from support.scenarios import Aftermath, random_network

from decrema import DecrementalGraph, InvalidInput, _percolation
from decrema.generators import grid, town
from decrema.network import Network
from decrema.studies import simulate
from decrema.studies._shared.statistics import RunningMean
from decrema.studies.simulation import STRATEGIES
from decrema.studies.simulation.attacks import articulation_points_first


@pytest.mark.parametrize(("strategy", "kept"), [("random-edges", 0.5), ("random-nodes", 0.5927)])
def test_percolation_thresholds_of_the_square_grid(strategy, kept):
    result = simulate(grid(128), strategy, runs=30)
    assert 1 - result.critical_fraction.mean == pytest.approx(kept, abs=0.01)
    largest = result.curves["largest_component_share"].mean
    assert np.interp(1 - kept - 0.08, result.fractions, largest) > 0.6
    assert np.interp(1 - kept + 0.08, result.fractions, largest) < 0.06


def second_largest(aftermath):
    return sorted([0, 0, *map(len, aftermath.parts)])[-2]


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_a_run_matches_recomputation(strategy):
    for seed in range(40):
        network = random_network(seed, sources=True)
        result = simulate(network, strategy, runs=1, seed=seed)
        order, n = result.first_run.index.tolist(), network.num_nodes
        what = "edges" if strategy == "random-edges" else "nodes"
        assert sorted(order) == list(range(getattr(network, f"num_{what}")))
        aftermaths = [Aftermath(network, **{what: order[:k]}) for k in range(len(order) + 1)]
        states = [each.counts() for each in aftermaths]
        series = {name: np.array([state[name] for state in states]) for name in states[0]}
        largest, supplied = series.pop("largest_component_size") / n, series.pop("num_supplied") / n
        series |= {"largest_component_share": largest, "supplied_share": supplied}
        series["second_largest_component_share"] = (
            np.array([second_largest(each) for each in aftermaths]) / n
        )
        assert series.keys() == result.curves.keys()
        for name, curve in result.curves.items():
            assert curve.mean == pytest.approx(series[name])
        assert result.robustness.mean == pytest.approx(largest[1:].mean())
        assert result.supply_robustness.mean == pytest.approx(supplied[1:].mean())
        assert result.summary()["robustness_low"] is None


@pytest.mark.parametrize("strategy", ["random-edges", "random-nodes", "degree"])
def test_counting_backwards_agrees_with_the_structure_at_every_step(strategy):
    for network in town(3000), grid(40), random_network(1, max_nodes=3000):
        result = simulate(network, strategy, runs=1, points=10**6)
        graph = DecrementalGraph(network)
        remove = graph.trace_edges if strategy == "random-edges" else graph.trace_nodes
        trace = remove(result.first_run.index)
        for name in "num_components", "num_bridges", "num_articulation_points":
            assert result.curves[name].mean[1:].tolist() == trace[name].tolist()


@pytest.mark.parametrize("sources", [False, True])
@pytest.mark.parametrize("strategy", ["random-edges", "random-nodes"])
def test_signed_weights_are_summed_exactly(strategy, sources):
    for seed in range(30):
        network = random_network(seed, sources=sources)
        weights, capacities = np.random.default_rng(seed).normal(0.5, 1, (2, network.num_nodes))
        network = dataclasses.replace(network, weights=weights, capacities=abs(capacities))
        result = simulate(network, strategy, runs=1, weights=True)
        order, what = result.first_run.index.tolist(), strategy.removeprefix("random-")
        states = [Aftermath(network, **{what: order[:k]}) for k in range(len(order) + 1)]
        if sources:
            name, levels = "supplied_weight", [fsum(weights[[*s.supplied]]) for s in states]
        else:
            name = "heaviest_component_weight"
            levels = [max((fsum(weights[[*p]]) for p in s.parts), default=0) for s in states]
        balance = weights - network.capacities
        short = [
            fsum(balance[v] for p in s.parts if fsum(balance[[*p]]) > 0 for v in p) for s in states
        ]
        assert result.curves[name].mean.tolist() == levels
        assert result.curves["shortfall"].mean.tolist() == short
        if weights.sum() > 0:
            share = np.mean(levels[1:]) / weights.sum()
            assert result.weight_robustness.mean == pytest.approx(share)
        assert (result.weight_robustness is None) == (weights.sum() <= 0)


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_a_run_stops_at_the_share_that_is_asked_for(strategy):
    network = grid(10)
    whole = simulate(network, strategy, runs=1)
    largest, total = whole.curves["largest_component_share"].mean, whole.num_elements
    for options, stop in [
        ({"until_largest": 0.29}, int(np.argmax(largest < 0.295))),
        ({"until_removed": 0.55}, total * 55 // 100),
        ({"until_largest": 0.01, "until_removed": 0.05}, total // 20),
    ]:
        result = simulate(network, strategy, runs=1, **options)
        assert result.first_run.index.tolist() == whole.first_run.index[:stop].tolist()
        assert result.table() == {name: own[: stop + 1] for name, own in whole.table().items()}
        assert result.robustness.mean == pytest.approx(largest[1 : stop + 1].sum() / total)
        if "until_largest" in options:
            assert result.summary()["stop_fraction"] == stop / total


def test_a_run_that_has_stopped_keeps_its_last_values():
    result = simulate(grid(20), runs=30, points=11, until_largest=0.5)
    assert 0.3 < result.curves["largest_component_share"].mean[-1] <= 0.5
    assert result.stop_fraction.high < result.fractions[-1] < 0.7
    assert simulate(grid(3), runs=2, until_largest=1).stop_fraction.mean == 0


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_inactive_edges_count_as_absent(strategy):
    network = town(200)
    inactive = np.arange(network.num_edges) % 7 == 0
    flagged = simulate(Network(network.nodes, network.edges, inactive=inactive), strategy, runs=3)
    plain = simulate(Network(network.nodes, network.edges[~inactive]), strategy, runs=3)
    assert flagged.table() == plain.table()
    if strategy == "random-edges":
        assert sorted(flagged.first_run.index) == np.flatnonzero(~inactive).tolist()


@pytest.mark.parametrize(
    ("sources", "order", "weights"),
    [
        ([], [0, 0], None),
        ([], [0], None),
        ([], [0, -1], None),
        ([2], [0, 1], None),
        ([], [0, 1], np.ones(1)),
        ([], [0, 1], np.array([1, np.inf])),
    ],
)
def test_the_compiled_count_checks_its_arguments(sources, order, weights):
    arrays = (np.array(each, np.int32) for each in ([[0, 1]], sources, order))
    with pytest.raises(InvalidInput):
        _percolation.run_backwards(2, *arrays, True, weights)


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


def test_the_attack_on_a_hub_with_many_legs_takes_linear_work():
    class Counted:
        def __init__(self, graph):
            self.graph, self.calls = graph, 0

        def __getattr__(self, name):
            self.calls += 1
            return getattr(self.graph, name)

    def calls_and_work_for_a_leg(legs):
        edges = [(0 if node % 3 == 1 else node - 1, node) for node in range(1, 3 * legs + 1)]
        graph = DecrementalGraph(edges, num_nodes=3 * legs + 1)
        counted = Counted(graph)
        order = articulation_points_first(counted, graph.edges, np.random.default_rng(0))
        assert sorted(order) == list(range(3 * legs + 1))
        return np.array([counted.calls, graph.stats()["work"]]) / legs

    assert (calls_and_work_for_a_leg(2000) < 1.5 * calls_and_work_for_a_leg(250)).all()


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
        ({"until_largest": 0}, "until_largest must be a share"),
        ({"until_removed": 20}, "until_removed must be a share"),
        ({"until_removed": float("nan")}, "until_removed must be a share"),
        ({"division": "best"}, "division"),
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
