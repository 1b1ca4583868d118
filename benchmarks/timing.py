"""Wall-clock medians of calls that take turns, so that a change in load touches them all."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

ROUNDS = 5
ENOUGH_SECONDS = 2.0


@dataclass
class Prepared:
    """A call that uses up its argument, which is made anew each time, off the clock."""

    prepare: Callable[[], Any]
    call: Callable[[Any], object]


def medians(
    *calls: Callable[[], object] | Prepared, rounds: int = ROUNDS, enough: float = ENOUGH_SECONDS
) -> list[float]:
    """Each call's median in seconds. One that has taken `enough` in all sits out further rounds."""
    samples: list[list[float]] = [[] for _ in calls]
    spent = [0.0] * len(calls)
    for _ in range(rounds):
        for i, call in enumerate(calls):
            if spent[i] >= enough:
                continue
            begun = time.perf_counter()
            ready = partial(call.call, call.prepare()) if isinstance(call, Prepared) else call
            started = time.perf_counter()
            ready()
            ended = time.perf_counter()
            del ready
            samples[i].append(ended - started)
            spent[i] += ended - begun
    return [statistics.median(seconds) for seconds in samples]
