"""Work on processes and executors: its order, its results, and how often a study travels."""

import multiprocessing
import signal
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path
from unittest.mock import Mock

import pytest
from support.scenarios import CountedStudy, fatal_study, interrupted_study

from decrema import DecremaError, _division
from decrema.generators import grid
from decrema.studies import screen, simulate
from decrema.studies._workers.launch import open_workers


class DistantExecutor(ThreadPoolExecutor):
    """Its workers see none of the caller's files."""

    def submit(self, function, *arguments):
        moved = [each / "elsewhere" if isinstance(each, Path) else each for each in arguments]
        return super().submit(function, *moved)


def spawning(count):
    return ProcessPoolExecutor(count, multiprocessing.get_context("spawn"))


@pytest.mark.parametrize("make", [ThreadPoolExecutor, spawning, DistantExecutor])
def test_each_worker_builds_the_study_once(make, tmp_path):
    study = CountedStudy(tmp_path / "log")
    with make(2) as executor:
        with open_workers(study, 100, None, executor, None) as workers:
            assert list(workers.map(range(100))) == [task**2 for task in range(100)]
        assert executor.submit(abs, -1).result() == 1  # it is left running
    assert set(study.times("unpacked").values()) == set(study.times("built").values()) == {1}


def test_tasks_are_made_only_as_they_are_needed(tmp_path):
    tasks = iter(range(10**9))
    with open_workers(CountedStudy(tmp_path / "log"), 10**9, 2, None, None) as workers:
        next(workers.map(tasks))
    assert next(tasks) < 20


@pytest.mark.parametrize("strategy", ["random-edges", "articulation"])
def test_a_seed_gives_the_same_bits_on_any_workers(strategy):
    def simulated(**options):
        result = simulate(grid(4), strategy, runs=40, sources=[0], **options)
        return result.summary(), result.table(), result.first_run.index.tolist()

    alone = simulated()
    with ThreadPoolExecutor(3) as threads, spawning(2) as processes:
        for options in {"jobs": 2}, {"jobs": 5}, {"executor": threads}, {"executor": processes}:
            assert simulated(**options) == alone
    assert simulated(seed=1)[1] != alone[1]


@pytest.mark.parametrize(
    ("study", "options", "count"),
    [
        (simulate, {"strategy": "random-edges", "runs": 4}, 0),
        (simulate, {"strategy": "articulation", "runs": 4}, 1),
        (screen, {"order": 2, "minimal": True}, 1),
        (screen, {"order": 2, "top": 5}, 1),
    ],
)
def test_the_network_is_divided_once_or_not_at_all(study, options, count, monkeypatch):
    monkeypatch.setattr(_division, "divide", divide := Mock(wraps=_division.divide))
    with ThreadPoolExecutor(2) as threads:
        study(grid(9), sources=[0], executor=threads, **options)
    assert divide.call_count == count


def test_a_lost_process_is_a_clear_error():
    with (
        pytest.raises(DecremaError, match="a worker ended early"),
        open_workers(fatal_study, 4, 2, None, None) as workers,
    ):
        list(workers.map(range(4)))


def test_workers_ignore_ctrl_c_if_their_parent_does():
    before = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        with open_workers(interrupted_study, 4, 2, None, None) as workers:
            assert list(workers.map(range(4))) == [0, 1, 2, 3]
    finally:
        signal.signal(signal.SIGINT, before)
