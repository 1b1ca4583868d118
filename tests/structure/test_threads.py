"""Several threads on one graph, and Ctrl-C."""

import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from threading import Event

import numpy as np
import pytest
from support.agreement import counts

from decrema import DecrementalGraph, GraphUnavailable, SupplyNetwork, generators

TOWN = generators.town(3000)
PAIRS = np.random.default_rng(0).integers(3000, size=(20_000, 2))
ORDER = np.random.default_rng(1).permutation(TOWN.num_edges)


@contextmanager
def repeating(call, threads=2):
    """Other threads make this call over and over, for as long as the block runs."""
    started, finished = Event(), Event()

    def repeat():
        started.set()
        while not finished.is_set():
            call()

    with ThreadPoolExecutor(threads) as pool:
        runs = [pool.submit(repeat) for _ in range(threads)]
        try:
            started.wait()
            yield
        finally:
            finished.set()
        for run in runs:
            run.result()


def test_queries_from_several_threads_agree_with_one():
    def survey(graph):
        bridges = graph.nearest_bridge_many(PAIRS).tolist()
        return bridges, counts(graph), graph.component(0), graph.articulation_points()

    graph = DecrementalGraph(TOWN)
    with ThreadPoolExecutor(4) as pool:
        for ids in np.split(ORDER[:900], 3):
            graph.remove_edges_by_id(ids)
            assert list(pool.map(survey, [graph] * 8)) == [survey(graph.copy())] * 8


def test_batches_and_trials_wait_for_array_queries_which_never_see_half_a_batch():
    graph = DecrementalGraph(TOWN)
    whole = graph.biconnected_many(PAIRS).sum()
    with graph.trial():
        graph.remove_edges_by_id(ORDER[:400])
        broken = graph.biconnected_many(PAIRS).sum()

    def query():
        assert graph.biconnected_many(PAIRS).sum() in (whole, broken)

    with repeating(query):
        for _ in range(30):
            with graph.trial():
                graph.remove_edges_by_id(ORDER[:400])
    assert graph.num_edges == TOWN.num_edges
    graph.check()


def test_a_single_removal_during_an_array_query_is_done_or_refused():
    graph, done = DecrementalGraph(TOWN), []
    with repeating(lambda: graph.nearest_articulation_point_many(PAIRS)):
        for edge in ORDER.tolist():
            with suppress(GraphUnavailable):
                graph.remove_edge_by_id(edge)
                done.append(edge)
    assert graph.remaining_edge_ids().tolist() == sorted(set(ORDER.tolist()) - set(done))
    graph.check()


def test_each_loss_of_supply_is_reported_to_exactly_one_thread():
    supply = SupplyNetwork(TOWN, [0, 1500])
    with ThreadPoolExecutor(4) as pool:
        reports = list(pool.map(supply.remove_edges_by_id, np.array_split(ORDER, 200)))
    assert sorted(v for lost in reports for v in lost) == sorted(set(range(3000)) - {0, 1500})


def test_only_one_thread_at_a_time_has_trials_open():
    graph = DecrementalGraph(TOWN)

    def try_one():
        with graph.trial():
            graph.remove_node(0)

    with ThreadPoolExecutor(1) as pool:
        with graph.trial(), pytest.raises(GraphUnavailable, match="another thread"):
            pool.submit(try_one).result()
        pool.submit(try_one).result()
    assert 0 in graph


@contextmanager
def ctrl_c_soon(handler=signal.default_int_handler):
    """KeyboardInterrupt arrives by a signal, once the block has used a little processor time."""
    if sys.platform == "win32":
        pytest.skip("needs interval timers")
    previous = signal.signal(signal.SIGVTALRM, handler)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.02)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)


def test_ctrl_c_leaves_a_prefix_removed_which_a_trial_undoes():
    network = generators.grid(500)
    graph = DecrementalGraph(network)
    order = np.random.default_rng(0).permutation(network.num_edges)
    with pytest.raises(KeyboardInterrupt), graph.trial(), ctrl_c_soon():
        graph.trace_edges(order)
    assert (graph.num_edges, graph.num_components) == (network.num_edges, 1)

    with pytest.raises(KeyboardInterrupt), ctrl_c_soon():
        graph.trace_edges(order)
    done = network.num_edges - graph.num_edges
    assert 0 < done < network.num_edges
    assert np.array_equal(graph.remaining_edge_ids(), np.sort(order[done:]))
    assert counts(graph) == counts(graph.copy())
    graph.remove_edge_by_id(order[done])


def test_an_interrupted_query_does_not_block_later_removals():
    graph = DecrementalGraph(TOWN)
    many = np.tile(PAIRS.astype(np.int32), (500, 1))
    with pytest.raises(KeyboardInterrupt), ctrl_c_soon():
        graph.nearest_bridge_many(many)
    with ThreadPoolExecutor(1) as pool:
        pool.submit(graph.remove_nodes_from, [0]).result()
    graph.remove_node(1)
    assert len(graph) == 2998


def test_array_queries_never_see_half_a_batch_of_restorations_or_additions():
    supply = SupplyNetwork(TOWN, [0])
    whole = supply.connected_many(PAIRS).sum()
    supply.remove_edges_by_id(ORDER[:2000])
    broken = supply.connected_many(PAIRS).sum()

    def query():
        assert supply.connected_many(PAIRS).sum() in (whole, broken)

    with repeating(query):
        for _ in range(8):
            supply.restore_edges_by_id(ORDER[:2000])
            supply.remove_edges_by_id(ORDER[:2000])
            supply.remove_edges_by_id(supply.add_edges_from(TOWN.edges[ORDER[:2000]]))
    supply.check()


def test_threads_that_add_get_different_ids_and_the_same_nodes():
    def add(k):
        return supply.add_edge(f"n{k // 2}", f"n{k // 3}")

    supply = SupplyNetwork([("n0", "n1")], ["n0"])
    with ThreadPoolExecutor(4) as pool:
        ids = list(pool.map(add, range(3000)))
    ends = [[supply.nodes[v] for v in pair] for pair in supply.edges[ids].tolist()]
    assert ends == [[f"n{k // 2}", f"n{k // 3}"] for k in range(3000)]
    assert supply.num_supplied == len(supply.nodes) == 1500


def test_ctrl_c_leaves_a_prefix_restored_or_added():
    network = generators.grid(400)
    graph = DecrementalGraph(network)
    order = np.random.default_rng(0).permutation(network.num_edges)
    graph.remove_edges_by_id(order)
    with pytest.raises(KeyboardInterrupt), ctrl_c_soon():
        graph.restore_edges_by_id(order)
    assert 0 < graph.num_edges < network.num_edges
    assert np.array_equal(graph.remaining_edge_ids(), np.sort(order[: graph.num_edges]))

    chords = tuple(np.random.default_rng(1).integers(network.num_nodes, size=200_000).tolist())
    with graph.trial():
        with pytest.raises(KeyboardInterrupt), ctrl_c_soon():
            graph._add_edges(chords)  # past the Python that would take the interrupt itself
        added = graph.edges[network.num_edges :].ravel().tolist()
        assert 0 < len(added) < len(chords)
        assert tuple(added) == chords[: len(added)]
        assert counts(graph) == counts(graph.copy())


def test_a_signal_handler_that_uses_the_graph_is_refused_rather_than_left_waiting():
    network = generators.grid(400)
    graph = DecrementalGraph(network)
    order = np.random.default_rng(0).permutation(network.num_edges)
    with pytest.raises(GraphUnavailable), ctrl_c_soon(lambda *_: graph.bridges()):
        graph.remove_edges_by_id(order)
