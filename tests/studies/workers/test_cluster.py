"""Studies on a real Dask cluster, which these tests start on the loopback interface."""

import os
import signal

import pytest
from support.scenarios import CountedStudy

from decrema import DecremaError
from decrema.generators import grid
from decrema.studies import screen, simulate
from decrema.studies._workers.launch import open_workers

distributed = pytest.importorskip("distributed", reason="needs Dask: pip install distributed")


@pytest.fixture(scope="module")
def client():
    addresses = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **addresses) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


def test_each_worker_gets_the_study_once_and_forgets_it(client, tmp_path):
    study = CountedStudy(tmp_path / "log")
    with open_workers(study, 60, None, client, None) as workers:
        assert list(workers.map(range(60))) == [task**2 for task in range(60)]
    assert list(study.times("unpacked").values()) == [1, 1]
    assert set(study.times("built").values()) == {1}
    plugins = client.run(lambda dask_worker: list(dask_worker.plugins))
    assert not [name for names in plugins.values() for name in names if "decrema" in name]


def test_screening_by_address_and_by_executor(client):
    alone = screen(grid(4), order=2).outcomes
    assert screen(grid(4), order=2, scheduler=client.scheduler.address).outcomes == alone
    assert screen(grid(4), order=2, executor=client.get_executor()).outcomes == alone


def test_a_worker_that_is_killed_in_mid_run_changes_nothing(client):
    victims = list(client.run(os.getpid).values())[:1]
    killed = []

    def kill_one(done, total):
        if victims:
            assert done < total / 4
            killed.append(victims.pop())
            os.kill(killed[0], signal.SIGKILL)

    options = {"runs": 64, "sources": [0]}
    result = simulate(grid(6), scheduler=client.scheduler.address, progress=kill_one, **options)
    assert result.table() == simulate(grid(6), **options).table()
    client.wait_for_workers(2)
    assert killed[0] not in client.run(os.getpid).values()


def test_a_malformed_address_is_a_clear_error():
    with pytest.raises(DecremaError, match="no Dask scheduler answers at"):
        simulate(grid(3), scheduler="nonsense://127.0.0.1")
