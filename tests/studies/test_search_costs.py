"""Screening of hubs, rings, paths and equal components: its answers, and its counted work."""

from collections import Counter
from itertools import combinations
from math import comb
from types import SimpleNamespace

import numpy as np
import pytest
from support.outages import Definitions, elements

from decrema import InvalidInput, Network, _screening
from decrema.generators import town
from decrema.studies import screen
from decrema.studies.screening import outcomes, searches, sweep

both_ways = pytest.mark.parametrize("sources", [False, True])
both_kinds = pytest.mark.parametrize("kind", ["edges", "nodes"])


def star(n):
    return [(0, v) for v in range(1, n)]


def path(n, first=0):
    return [(v - 1, v) for v in range(first + 1, n)]


def ring(n, first=0):
    return [*path(n, first), (first, n - 1)]


def band(n):
    return path(n) + [(v - 2, v) for v in range(2, n)] + [(v - 3, v) for v in range(3, n)]


SHAPES = {
    "star": star,
    "fan": lambda n: star(n) + path(n, 1),
    "star on a wheel": lambda n: star(n) + ring(n // 2, 1),
    "spider": lambda n: [(max(0, v - n // 2), v) for v in range(1, n)],
    "two hubs": lambda n: [(hub, v) for v in range(2, n) for hub in (0, 1)],
    "path": path,
    "ring": ring,
    "three alike": lambda n: [(3 * u + k, 3 * v + k) for u, v in ring(n // 3) for k in range(3)],
}


def shuffled(edges, seed, sources):
    random = np.random.default_rng(seed)
    n = np.max(edges) + 1
    edges = random.permutation(n)[random.permutation(edges)]
    chosen = [int(edges[0, 0])] if sources else None
    return Network(range(n), edges, sources=chosen, weights=random.integers(-2, 9, n))


@pytest.fixture
def effort(monkeypatch):
    """A function that tells the `removals` and the `work` of the latest search."""
    made, worst_pairs, minimal_sets = [], _screening.worst_pairs, _screening.MinimalSets

    def counted_pairs(*given):
        found = worst_pairs(*given)
        made.append(SimpleNamespace(removals=found[2], work=found[3]))
        return found

    def counted_sets(*given):
        made.append(minimal_sets(*given))
        return made[-1]

    monkeypatch.setattr(_screening, "worst_pairs", counted_pairs)
    monkeypatch.setattr(_screening, "MinimalSets", counted_sets)
    return lambda: made[-1]


@pytest.fixture
def walked(monkeypatch):
    """The sets whose cut-off nodes have been listed."""
    sets, outcome = [], outcomes.Trier.outcome
    monkeypatch.setattr(
        outcomes.Trier, "outcome", lambda self, each: sets.append(each) or outcome(self, each)
    )
    return sets


@both_ways
@both_kinds
@pytest.mark.parametrize("shape", SHAPES)
def test_the_searches_agree_with_trying_every_set(shape, kind, sources):
    for seed, n in enumerate([9, 10, 12, 13, 16, 45]):
        extra = np.random.default_rng(seed).integers(n // 3 * 3, size=(seed % 3, 2)).tolist()
        network = shuffled(SHAPES[shape](n) + extra, seed, sources)
        options = {"kind": kind, "weights": True}
        for order in (1, 2, 3) if n < 12 else (1, 2):
            everything = screen(network, order=order, **options)
            for top in 1, 30:
                few = screen(network, order=order, top=top, **options)
                assert few.table() == everything.table(top), (seed, order)
                assert few.sets_by_cut_off == everything.sets_by_cut_off
            if n > 20:
                continue
            sets = combinations(elements(network, kind), order)
            minimal = set(filter(Definitions(network, kind).is_minimal, sets))
            expected = [own for own in everything.outcomes if (*own.nodes, *own.edges) in minimal]
            assert screen(network, order=order, minimal=True, **options).outcomes == expected
            few = screen(network, order=order, minimal=True, top=2, **options)
            assert few.outcomes == expected[:2]
            assert few.sets_by_cut_off == Counter(own.cut_off for own in expected)


@both_ways
@both_kinds
def test_few_pairs_are_tried(kind, sources, effort):
    network = town(3000)
    chosen = list(range(0, 3000, 100)) if sources else None
    result = screen(network, order=2, kind=kind, top=100, sources=chosen)
    size = len(elements(network, kind))
    assert result.summary()["num_sets"] == comb(size, 2)
    assert effort().removals < 50 * size


@both_ways
@pytest.mark.parametrize("minimal", [False, True])
@pytest.mark.parametrize("shape", ["star", "fan", "star on a wheel", "spider", "two hubs"])
def test_a_hub_is_not_paid_for_by_each_partner(shape, minimal, sources, effort):
    network = shuffled(SHAPES[shape](1500), 0, sources)
    screen(network, order=2, kind="nodes", top=3, minimal=minimal)
    assert effort().work < 300 * 1500


@both_ways
@both_kinds
@pytest.mark.parametrize(("shape", "minimal"), [("path", False), ("ring", False), ("ring", True)])
def test_the_pairs_of_a_chain_are_counted_without_removing_each(
    shape, minimal, kind, sources, effort
):
    screen(shuffled(SHAPES[shape](600), 0, sources), order=2, kind=kind, top=3, minimal=minimal)
    assert effort().removals < 50 * 600


@pytest.mark.parametrize("count", [2, 3])
def test_pairs_that_leave_an_equal_component_whole_are_not_all_tried(count, effort):
    edges = [(count * u + k, count * v + k) for u, v in band(300) for k in range(count)]
    screen(shuffled(edges, 0, sources=False), order=2, kind="nodes", top=3)
    assert effort().removals < 50 * 300 * count


@both_ways
@pytest.mark.parametrize("options", [{"order": 1}, {"order": 3, "sample": 2000}])
def test_only_sets_that_may_rank_are_walked(options, sources, walked):
    result = screen(shuffled(path(2001), 0, sources), top=3, **options)
    assert result.summary()["num_sets"] == 2000
    assert 3 <= len(walked) < 50


def test_sets_that_tie_are_not_all_walked(walked):
    legs = [(max(0, v - 3), v) for v in range(1, 901)]
    result = screen(legs, order=2, kind="nodes", minimal=True, top=2)
    assert result.sets_by_cut_off[599] >= 299
    assert len(walked) < 100


def test_the_search_for_pairs_reports_progress_and_can_be_stopped():
    calls = []

    def stop_at_the_third(done, total):
        calls.append((done, total))
        if len(calls) == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        screen(ring(2000), order=2, top=1, progress=stop_at_the_third)
    assert calls[0] < calls[1] < calls[2] < (2000, 4000)


def test_too_many_minimal_sets_are_refused_before_any_is_described(monkeypatch):
    monkeypatch.setattr(sweep, "MOST_SETS_TO_KEEP", 100_000)
    monkeypatch.delattr(outcomes.Trier, "outcome")
    with pytest.raises(InvalidInput, match="too many to keep; give top"):
        screen(ring(1000), order=2, minimal=True)


def test_a_task_hands_over_many_minimal_sets_in_parts():
    result = screen(ring(1400), order=2, minimal=True, top=1, sources=[0])
    assert result.sets_by_cut_off == {size: 1400 - size for size in range(1, 1400)}


def test_a_flood_of_minimal_sets_from_one_outage_is_refused(monkeypatch):
    three_routes = [(u, v) for k in (2, 22, 42) for u, v in [(0, k), *path(k + 20, k), (k + 19, 1)]]
    options = {"order": 3, "minimal": True, "top": 1, "sources": [0]}
    monkeypatch.setattr(searches, "_MOST_SETS_FROM_ONE_ELEMENT", 21 * 21)
    assert screen(three_routes, **options).summary()["num_sets"] == 21**3
    monkeypatch.setattr(searches, "_MOST_SETS_FROM_ONE_ELEMENT", 21 * 21 - 1)
    with pytest.raises(InvalidInput, match="one outage alone is in over 440 minimal sets"):
        screen(three_routes, **options)


@pytest.mark.parametrize(("members", "order"), [([0, 1, 2], 2), ([1, 1], 2), ([4], 1), ([0], 0)])
def test_the_core_refuses_sets_that_are_none(members, order):
    none = np.zeros(0, np.int32)
    problem = _screening.Problem(4, np.int32(ring(4)), [], none, none, np.zeros(0), False)
    with pytest.raises(InvalidInput, match="set"):
        _screening.Outages(problem).losses_of(np.int32(members), order)
