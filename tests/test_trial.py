import random
import sys
from contextlib import ExitStack
from itertools import count, takewhile

import numpy as np
import pytest
from support.agreement import counts

from decrema import DecrementalGraph, EdgeNotFound, InvalidInput, generators


@pytest.fixture(params=["search", "dynamic"])
def graph(request):
    return DecrementalGraph(generators.rings(4), division=(3, 6), oracle=request.param)


def lost(graph):
    graph.check()
    return sorted(set(range(12)) - set(graph.remaining_edge_ids().tolist()))


def test_an_exception_undoes_the_block_and_passes_on(graph):
    with pytest.raises(EdgeNotFound), graph.trial():  # noqa: PT012
        graph.remove_node(0)
        graph.remove_edge(0, 1)
    assert (lost(graph), len(graph)) == ([], 8)


@pytest.mark.parametrize(
    ("keep_outer", "keep_inner", "expected"),
    [(False, False, []), (False, True, []), (True, False, [0, 2]), (True, True, [0, 1, 2])],
)
def test_trials_nest(graph, keep_outer, keep_inner, expected):
    with graph.trial() as outer:
        graph.remove_edge_by_id(0)
        with graph.trial() as inner:
            graph.remove_edge_by_id(1)
            if keep_inner:
                inner.commit()
            if keep_outer:
                outer.commit()
        assert lost(graph) == [0, 1][: 1 + keep_inner]
        graph.remove_edge_by_id(2)
    assert lost(graph) == expected


def test_a_commit_outlasts_an_exception(graph):
    with pytest.raises(ZeroDivisionError), graph.trial() as trial:  # noqa: PT012
        graph.remove_edge_by_id(3)
        trial.commit()
        raise ZeroDivisionError
    assert lost(graph) == [3]


def test_a_trial_is_open_only_inside_its_block(graph):
    trial = graph.trial()
    with trial:
        trial.commit()
        with pytest.raises(InvalidInput, match="already open"), trial:
            pass
    with pytest.raises(InvalidInput, match="inside"):
        trial.commit()
    with trial:
        graph.remove_edge_by_id(0)
    assert lost(graph) == []


def test_a_trial_left_open_by_a_generator_ends_with_the_one_around_it(graph):
    def outages():
        with graph.trial():
            graph.remove_edge_by_id(1)
            yield

    suspended = outages()
    with graph.trial():
        graph.remove_edge_by_id(0)
        next(suspended)
    assert lost(graph) == []
    with graph.trial():
        graph.remove_edge_by_id(2)
        suspended.close()
        assert lost(graph) == [2]


def test_a_trial_works_in_an_exit_stack(graph):
    with ExitStack() as stack:
        stack.enter_context(graph.trial())
        graph.remove_edge_by_id(1)
    assert lost(graph) == []


def test_ctrl_c_at_any_moment_of_a_trial_still_closes_it(graph):
    def is_interrupted_at(moment):
        # Python looks for signals on entering a function, and after a call of compiled code.
        moments = count()

        def interrupt(frame, event, argument):
            if event in ("call", "c_return") and next(moments) == moment:
                raise KeyboardInterrupt

        try:
            sys.setprofile(interrupt)
            with graph.trial():
                graph.remove_edge_by_id(1)
        except KeyboardInterrupt:
            return True
        finally:
            sys.setprofile(None)
        return False

    with graph.trial():
        graph.remove_edge_by_id(0)
        for moment in takewhile(is_interrupted_at, count()):
            assert lost(graph) == [0], moment
        assert moment >= 1
    assert lost(graph) == []


@pytest.mark.parametrize(("oracle", "trials"), [("search", 50_000), ("dynamic", 2000)])
def test_memory_does_not_grow_over_many_trials(oracle, trials):
    graph = DecrementalGraph(generators.town(1000), division=(16, 128), oracle=oracle)
    before, rng, sizes = counts(graph), random.Random(0), []
    for _ in range(10):
        for _ in range(trials // 10):
            with graph.trial():
                graph.remove_edges_by_id(rng.sample(range(graph.num_edges), 3))
                assert graph.num_components >= 1
        sizes.append(graph.stats()["bytes"])
    assert sizes[-1] <= 1.1 * sizes[1]
    assert counts(graph) == before
    graph.check()


def test_the_work_of_a_trial_does_not_grow_with_the_graph():
    def work_per_trial(side):
        graph = DecrementalGraph(generators.grid(side))
        for ids in np.random.default_rng(0).permutation(graph.num_edges)[:1500].reshape(-1, 3):
            with graph.trial():
                graph.remove_edges_by_id(ids)
        return graph.stats()["work"] / 500

    assert 0 < work_per_trial(400) < 3 * work_per_trial(100)
