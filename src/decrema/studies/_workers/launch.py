"""Chooses where the tasks of a study run."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from decrema._support.arguments import checked_count
from decrema._support.optional import require
from decrema.errors import InvalidInput
from decrema.studies._workers.executors import executor_workers, process_workers
from decrema.studies._workers.tasks import Study, Workers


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
        require("distributed", "a scheduler")
        from decrema.studies._workers.cluster import dask_workers

        with dask_workers(study, executor or scheduler) as workers:
            yield workers
    elif executor is not None:
        if not hasattr(executor, "submit"):
            raise InvalidInput(f"executor must be a concurrent.futures executor, not {executor!r}")
        size = getattr(executor, "_max_workers", max(count, available_cores()))
        with executor_workers(study, executor, size) as workers:
            yield workers
    elif (count := min(count, num_tasks)) <= 1:
        runner = study()
        yield Workers(1, lambda task: lambda: runner(task))
    else:
        with process_workers(study, count) as workers:
            yield workers
