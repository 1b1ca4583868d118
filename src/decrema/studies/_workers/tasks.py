"""What a study and its workers are to each other, and the order of their answers.

A study is a picklable function that builds a runner, and a runner answers tasks. Each worker gets
the study once and builds one runner, so a task is only a few numbers.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from decrema._support.messages import shown
from decrema.errors import InvalidInput

Runner = Callable[[Any], Any]
Study = Callable[[], Runner]
Progress = Callable[[int, int], None]  # called with how many are done, and of how many

_TASKS_IN_FLIGHT_PER_WORKER = 4


def checked_progress(progress: Any) -> Progress:
    """The function, or for None one that does nothing."""
    if callable(progress):
        checked: Progress = progress
        return checked
    if progress is not None and progress is not False:
        raise InvalidInput(
            f"progress must be a function, called with (done, total), not {shown(progress)}"
        )
    return lambda done, total: None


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
