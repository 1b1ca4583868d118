"""Turn-taking between threads for the calls that release the GIL.

The core is safe by itself: it refuses a call that would collide with another thread's. Here such
calls wait instead, which matters most for the end of a trial, since that must not fail.
"""

import time
from collections.abc import Callable
from threading import RLock, get_ident
from typing import Any, TypeVar

_Result = TypeVar("_Result")


class ReadWriteLock:
    """Many readers or one writer. A waiting writer holds new readers back, so it cannot starve."""

    __slots__ = ("_readers", "_turn")

    def __init__(self) -> None:
        self._turn = RLock()
        self._readers: set[int] = set()

    def read(self, call: Callable[..., _Result], *arguments: Any) -> _Result:
        """Make a call that changes nothing, alongside any others of its kind."""
        thread = get_ident()
        try:
            with self._turn:
                self._readers.add(thread)
            return call(*arguments)
        finally:
            self._readers.discard(thread)

    def write(self, call: Callable[..., _Result], *arguments: Any) -> _Result:
        """Make a call while no other thread reads or writes. It may itself read and write."""
        with self._turn:
            # Polling leaves no state that Ctrl-C could catch half changed.
            while self._readers and self._readers - {get_ident()}:
                time.sleep(0.0002)
            return call(*arguments)
