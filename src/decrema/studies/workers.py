"""Runs the tasks of a study in this process, on an executor or on Dask, and keeps their order.

A study is a picklable function that builds a runner, and a runner answers tasks. Each worker gets
the study once and builds one runner, so a task is only a few numbers.
"""

import hashlib
import os
import pickle
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from decrema.arguments import checked_count
from decrema.errors import DecremaError, InvalidInput

Runner = Callable[[Any], Any]
Study = Callable[[], Runner]
Progress = Callable[[int, int], None]  # called with how many are done, and of how many

_TASKS_IN_FLIGHT_PER_WORKER = 4


@dataclass(frozen=True)
class Workers:
    """`start(task)` begins a task, and returns a function that waits for its answer."""

    count: int
    start: Callable[[Any], Callable[[], Any]]

    def map(self, tasks: Iterable[Any]) -> Iterator[Any]:
        """The answers in the order of the tasks. Only a few are held at any time."""
        waiting = iter(tasks)
        started = deque(map(self.start, islice(waiting, self.count * _TASKS_IN_FLIGHT_PER_WORKER)))
        while started:
            answer = started.popleft()()
            started.extend(map(self.start, islice(waiting, 1)))
            yield answer

    def batches(self, total: int, most: int) -> Iterator[range]:
        """`range(total)` in pieces of up to `most`, small enough to keep every worker busy."""
        size = max(1, min(most, total // (8 * self.count)))
        return (range(first, min(first + size, total)) for first in range(0, total, size))


def available_cores() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def open_workers(
    study: Study, num_tasks: int, jobs: int | None, executor: Any, scheduler: str | None
) -> Iterator[Workers]:
    """Workers for the study. What the caller supplied is left running; the rest is shut down."""
    count = available_cores() if jobs is None else checked_count(jobs, "jobs", 1)
    if executor is not None and scheduler is not None:
        raise InvalidInput("give an executor or a scheduler, not both")
    if scheduler is not None or hasattr(executor, "register_plugin"):
        try:
            from decrema.studies.cluster import dask_workers
        except ImportError as error:
            raise DecremaError(
                f"a scheduler needs Dask: pip install distributed ({error})"
            ) from None
        with dask_workers(study, executor or scheduler) as workers:
            yield workers
    elif executor is not None:
        if not hasattr(executor, "submit"):
            raise InvalidInput(f"executor must be a concurrent.futures executor, not {executor!r}")
        size = getattr(executor, "_max_workers", max(count, available_cores()))
        with _executor_workers(study, executor, size) as workers:
            yield workers
    elif (count := min(count, num_tasks)) <= 1:
        runner = study()
        yield Workers(1, lambda task: lambda: runner(task))
    else:
        from concurrent.futures import ProcessPoolExecutor

        pool = ProcessPoolExecutor(count, initializer=_end_with_parent)
        with _executor_workers(study, pool, count, own=True) as workers:
            yield workers


def _end_with_parent() -> None:
    """Makes a worker process end silently on Ctrl-C, and when its parent is killed."""
    from multiprocessing import parent_process

    def wait() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=wait, daemon=True).start()


@contextmanager
def _executor_workers(
    study: Study, executor: Any, count: int, own: bool = False
) -> Iterator[Workers]:
    # An executor cannot address one worker. So the study waits in a file, which each worker reads
    # once. A worker on another machine says that it cannot, and the task is sent again with it.
    from concurrent.futures import BrokenExecutor
    from tempfile import TemporaryDirectory

    pickled = pickle.dumps(study, pickle.HIGHEST_PROTOCOL)
    digest = hashlib.sha256(pickled).digest()
    unfinished: set[Any] = set()

    def start(task: Any) -> Callable[[], Any]:
        future = executor.submit(_answer_by_file if own else _answer, digest, path, task)
        unfinished.add(future)

        def wait() -> Any:
            reply = future.result()
            unfinished.discard(future)
            answered, answer = _collect(reply) if own else reply
            return (
                answer if answered else executor.submit(_answer, digest, pickled, task).result()[1]
            )

        return wait

    with ExitStack() as stack:
        path = Path(stack.enter_context(TemporaryDirectory(prefix="decrema-")), "study")
        path.write_bytes(pickled)
        try:
            yield Workers(count, start)
        except BrokenExecutor:
            raise DecremaError("a worker ended early; if memory ran out, use fewer jobs") from None
        finally:
            if own:
                executor.shutdown(cancel_futures=True)
            for future in unfinished:
                future.cancel()


# A graph serves one thread at a time, so each thread has its own runner: that of its latest study.
_this_worker = threading.local()


def _answer(digest: bytes, study: Path | bytes, task: Any) -> tuple[bool, Any]:
    """Runs on a worker: whether it has the study, and if so the task's answer."""
    if getattr(_this_worker, "digest", None) != digest:
        pickled = study if isinstance(study, bytes) else b""
        if isinstance(study, Path):
            with suppress(OSError):
                pickled = study.read_bytes()
        if hashlib.sha256(pickled).digest() != digest:
            return False, None
        _this_worker.runner = pickle.loads(pickled)()
        _this_worker.digest = digest
    return True, _this_worker.runner(task)


def _answer_by_file(digest: bytes, study: Path, task: Any) -> Path:
    """A process pool waits for ever if a worker dies halfway through a long reply, as on Ctrl-C.

    The name of a file is short enough to arrive whole or not at all.
    """
    reply = study.with_name(os.urandom(8).hex())
    reply.write_bytes(pickle.dumps(_answer(digest, study, task), pickle.HIGHEST_PROTOCOL))
    return reply


def _collect(reply: Path) -> Any:
    pickled = reply.read_bytes()
    reply.unlink()
    return pickle.loads(pickled)
