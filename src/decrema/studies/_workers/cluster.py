"""Workers on a Dask cluster. Importing this module needs the package `distributed`."""

import threading
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

import distributed

from decrema.errors import DecremaError
from decrema.studies._workers.tasks import Runner, Study, Workers

_SECONDS_TO_CONNECT = 10
_SECONDS_FOR_A_WORKER = 300


class _StudyPlugin(distributed.WorkerPlugin):
    """Dask gives a plugin to each worker once, also to one that joins or restarts later."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.runners: dict[int, Runner] = {}

    def answer(self, task: Any) -> Any:
        thread = threading.get_ident()  # a graph serves one thread at a time
        if thread not in self.runners:
            self.runners[thread] = self.study()
        return self.runners[thread](task)


def _answer(plugin_name: str, task: Any) -> Any:
    plugin: Any = distributed.get_worker().plugins[plugin_name]
    return plugin.answer(task)


@contextmanager
def dask_workers(study: Study, client_or_address: Any) -> Iterator[Workers]:
    """Workers on the cluster of a client, or of the scheduler at an address."""
    name = f"decrema-{uuid.uuid4().hex}"

    @_failures_explained()
    def start(task: Any) -> Callable[[], Any]:
        wait: Callable[[], Any] = client.submit(_answer, name, task, pure=False).result
        return _failures_explained()(wait)

    def forget_study() -> None:
        with suppress(Exception):  # the cluster may be gone, and that is reported already
            client.unregister_worker_plugin(name)

    with ExitStack() as stack:
        client = client_or_address
        if isinstance(client, str):
            client = stack.enter_context(_connect(client))
        stack.callback(forget_study)
        with _failures_explained():
            client.wait_for_workers(1, timeout=_SECONDS_FOR_A_WORKER)
            client.register_plugin(_StudyPlugin(study), name=name)
            threads = sum(client.nthreads().values())
        yield Workers(max(1, threads), start)


@contextmanager
def _failures_explained() -> Iterator[None]:
    try:
        yield
    except DecremaError:
        raise
    except Exception as error:
        cause = f"{type(error).__name__}: {error}".splitlines()[0]
        raise DecremaError(f"the Dask cluster failed: {cause}") from error


def _connect(address: str) -> Any:
    connect: Any = distributed.Client
    try:
        return connect(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise DecremaError(f"no Dask scheduler answers at {address}: {error}") from None
