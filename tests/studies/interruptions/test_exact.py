"""The estimates and their intervals against exact values, and the work that an event takes."""

import numpy as np
import pytest
from support.enumerated import HOURS, Enumerated

from decrema import Network, _reliability
from decrema.division import nest
from decrema.generators import grid
from decrema.studies import Estimate, reliability

FEEDER = [(0, 1), (1, 2), (2, 3), (3, 1), (3, 4)]


def assert_near(estimate, exact, slack=0.0):
    """Within five standard errors. `slack` is for what is too rare to have a variance yet."""
    mean, low, high = map(np.asarray, estimate)
    error = np.maximum(high - mean, mean - low) / 1.96
    assert (np.abs(mean - exact) <= 5 * error + slack + 1e-9 * np.abs(exact)).all(), (mean, exact)


def random_case(seed):
    """With loops, parallel and inactive edges, failing nodes, and elements that are mostly down."""
    random = np.random.default_rng(seed)
    n, m = 5, 7
    edges = [(v, int(random.integers(v))) for v in range(1, n)]
    edges += [tuple(pair) for pair in random.integers(n, size=(m - len(edges), 2)).tolist()]
    sources = random.choice(n, random.integers(1, 3), replace=False).tolist()
    network = Network(
        range(n),
        edges,
        sources=sources,
        weights=random.integers(-2, 9, n),
        capacities=random.integers(3, 20, n) * np.isin(range(n), sources),
        inactive=np.arange(m) == random.integers(m),
    )
    rates = random.uniform(1, 8, m + n) * (random.permutation(m + n) < 9)
    return network, rates, random.choice([100, 600, 4000], m + n), random.integers(1, 9, n)


@pytest.mark.filterwarnings("ignore:.*never had supply")
@pytest.mark.parametrize("seed", range(24))
def test_every_index_of_a_random_network(seed):
    network, rates, times, customers = random_case(seed)
    m, standby = network.num_edges, seed % 2 == 0
    left_out = [] if standby else np.flatnonzero(network.inactive).tolist()
    exact = Enumerated(5, network.edges.tolist(), network.sources, rates, times, left_out)
    found = reliability(
        network,
        failure_rate=rates[:m],
        repair_time=times[:m],
        node_failure_rate=rates[m:],
        node_repair_time=times[m:],
        customers=customers,
        weights=True,
        standby=standby,
        division=[None, (3,), (3, 5)][seed % 3],
        years=100,
        runs=50,
        seed=seed,
    )
    share, counts, hours = customers / customers.sum(), exact.interruptions(), exact.hours()
    assert_near(found.nodes["saifi"], counts.sum(axis=0), 0.002)
    assert_near(found.nodes["saidi"], hours, 0.2)
    assert_near(found.nodes["unserved"], hours * network.weights, 2)
    assert_near(found.saifi, counts.sum(axis=0) @ share)
    assert_near(found.saidi, hours @ share)
    assert_near(found.caidi, hours @ share / (counts.sum(axis=0) @ share))
    assert_near(found.asai, 1 - hours @ share / HOURS)
    assert_near(found.unserved, hours @ network.weights)
    assert_near(found.shortfall, exact.shortfall(network.weights, network.capacities))
    assert_near(found.elements["saifi"], counts @ share, 0.002)
    assert_near(found.elements["saidi"], exact.caused_hours() @ share, 1)
    assert_near(found.elements["unserved"], exact.caused_hours() @ network.weights, 10)
    assert found.saidi.high - found.saidi.low < 0.1 * found.saidi.mean


@pytest.mark.parametrize("repair_time", [1000, 20_000])
def test_a_short_run_starts_from_the_steady_state(repair_time):
    exact = Enumerated(5, FEEDER, [0], [2] * 5 + [0] * 5, [repair_time] * 10)
    options = {"failure_rate": 2, "repair_time": repair_time, "years": 0.01, "runs": 100_000}
    found = reliability(FEEDER, sources=[0], **options)
    assert_near(found.nodes["saidi"], exact.hours())
    assert_near(found.nodes["saifi"], exact.interruptions().sum(axis=0))
    for name in "saifi", "saidi", "unserved":
        assert found.elements[name].mean.sum() == pytest.approx(getattr(found, name).mean)


def test_the_intervals_cover_the_truth_95_times_in_100():
    exact = Enumerated(5, FEEDER, [0], [1] * 5 + [0] * 5, [500] * 10)
    saifi, saidi = exact.interruptions().sum() / 4, exact.hours().sum() / 4
    truths = {"saifi": saifi, "saidi": saidi, "caidi": saidi / saifi, "unserved": 4 * saidi}
    truths["asai"] = 1 - saidi / HOURS
    network, hits = Network(range(5), FEEDER, sources=[0]), dict.fromkeys(truths, 0)
    for seed in range(600):
        found = reliability(network, failure_rate=1, repair_time=500, years=20, runs=15, seed=seed)
        for name, truth in truths.items():
            hits[name] += getattr(found, name).low <= truth <= getattr(found, name).high
    assert all(550 <= count <= 586 for count in hits.values()), hits


def test_a_large_tree_against_its_closed_form():
    """It is large enough for several levels of regions, and for fetching ahead."""
    random = np.random.default_rng(0)
    n, rate, time = 60_000, 0.5, 100
    parents = (random.random(n - 1) * np.arange(1, n)).astype(int)
    depth = [0]
    for parent in parents.tolist():
        depth.append(depth[parent] + 1)
    depths = np.array(depth[1:])
    up = (HOURS / (HOURS + rate * time)) ** depths
    network = Network(range(n), np.column_stack([np.arange(1, n), parents]), sources=[0])
    found = reliability(network, failure_rate=rate, repair_time=time, years=1, runs=20)
    assert_near(found.saifi, (up * depths * rate).mean())
    assert_near(found.saidi, HOURS * (1 - up).mean())


@pytest.mark.parametrize("division", ["auto", (8, 40), (200,)])
def test_the_division_changes_no_bit(division):
    options = {"failure_rate": 3, "repair_time": 900, "node_failure_rate": 0.5, "years": 1}
    one, other = (
        reliability(grid(20), sources=[0, 210], runs=4, division=each, **options)
        for each in (None, division)
    )
    assert (one.summary(), one.table()) == (other.summary(), other.table())


def test_an_instant_repair_interrupts_for_no_time():
    found = reliability(FEEDER, sources=[0], failure_rate=1, repair_time=0, runs=400)
    assert_near(found.nodes["saifi"], [0, 1, 1, 1, 2])
    assert found.saidi == found.caidi == Estimate(0, 0, 0)


def work_per_event(side, capacities=False, repair_time=0.001):
    network = grid(side)
    n, m, nothing = network.num_nodes, network.num_edges, np.empty(0, dtype=np.int32)
    elements = np.repeat([[1, repair_time], [0, 0]], [m, n], axis=0)
    shape = n, network.edges, nest(n, network.edges, "auto"), np.zeros(1, np.int32), nothing
    runs = _reliability.Runs(*shape, elements, np.ones((n, 2)), np.ones(n * capacities), 500 / m)
    *_, events, work = runs.play(0, 20)
    return work / events


def test_the_work_of_an_event_does_not_grow_with_the_network():
    assert work_per_event(160) < 2 * work_per_event(40)


def test_the_shortfall_costs_little_while_the_islands_stay():
    assert work_per_event(40, capacities=True) < 1.1 * work_per_event(40)
