"""Trials keep the promises about cost, in counted work and in bytes."""

import numpy as np
import pytest
from support.samples import ring_with_chords, rings_beside_a_tangle

from decrema import DecrementalGraph, generators


def work_of(graph, call, *arguments):
    before = graph.stats()["work"]
    call(*arguments)
    return graph.stats()["work"] - before


@pytest.mark.parametrize(
    "network",
    [rings_beside_a_tangle(6000), ring_with_chords(20_000)],
    ids=["the oracle's debt", "the numbering's credit"],
)
def test_a_committed_trial_for_each_removal_costs_what_the_removals_do(network):
    bare, tried = (DecrementalGraph(network, division=None) for _ in range(2))
    for edge in range(len(network) // 3):
        bare.remove_edge_by_id(edge)
        with tried.trial():
            pass
        with tried.trial() as trial:
            tried.remove_edge_by_id(edge)
            trial.commit()
    for cost in "work", "bytes":
        assert tried.stats()[cost] <= 1.25 * bare.stats()[cost]


def test_the_log_of_a_long_trial_is_given_back():
    graph = DecrementalGraph(generators.rings(6000))
    before = graph.stats()["bytes"]
    with graph.trial():
        graph.remove_edges_by_id(range(18_000))
        during = graph.stats()["bytes"]
    assert during - before < 3000 * 18_000  # half of it may be spare room
    assert graph.stats()["bytes"] - before < (during - before) / 2


def test_an_undo_keeps_the_dynamic_mirror():
    graph = DecrementalGraph(generators.rings(5000), division=None, oracle="dynamic")
    mirroring = work_of(graph, graph.remove_edge_by_id, 0)
    graph.remove_edges_by_id(range(1, 20))
    with graph.trial():
        graph.remove_edge_by_id(20)
    assert work_of(graph, graph.remove_edge_by_id, 20) < mirroring / 50


@pytest.mark.parametrize(
    "call",
    [
        lambda graph: graph.component(0),
        lambda graph: graph.neighbors(0),
        lambda graph: graph.has_edge(0, 1),
        lambda graph: graph.remove_node(0),
    ],
    ids=["component", "neighbors", "has_edge", "remove_node"],
)
def test_a_hub_passes_over_its_removed_edges_in_the_first_trial_only(call):
    count = 20_000
    graph = DecrementalGraph(np.tile([0, 1], (count, 1)))
    assert graph.has_edge(0, 1)
    assert graph.neighbors(0) == [1]
    graph.remove_edges_by_id(range(count - 1))

    def in_a_trial():
        with graph.trial():
            call(graph)

    first, *later = (work_of(graph, in_a_trial) for _ in range(4))
    assert first >= count - 1
    assert max(later) < 100
