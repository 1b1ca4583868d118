"""Removals that are taken back: the `with` block of `trial()`."""

from __future__ import annotations

from threading import get_ident
from typing import Protocol, Self

from decrema import _core
from decrema._support.lock import ReadWriteLock
from decrema.errors import GraphUnavailable, InvalidInput


class _Undoable(Protocol):
    """What a trial needs of its graph."""

    _lock: ReadWriteLock
    _trials: list[Trial]  # those that are open, outermost first

    def _begin_trial(self) -> int: ...
    def _end_trial(self, depth: int, keep: bool) -> None: ...


class Trial:
    """What `trial()` returns. The removals inside its `with` block are undone on leaving it."""

    __slots__ = ("_depth", "_graph", "_keep", "_thread")

    def __init__(self, graph: _Undoable) -> None:
        self._graph = graph
        self._depth = 0  # while it is open, its place in the graph's stack of trials, from 1

    def commit(self) -> None:
        """Keep all the removals of this block, however it is left. Constant time.

        An enclosing trial still undoes them, unless it is committed too.
        """
        if not self._depth:
            raise InvalidInput("commit() must be called inside the trial's `with` block")
        self._keep = True

    # Ctrl-C can strike after any call below. So a trial is on the graph's stack from before the
    # core begins it until after the core ends it, and closing can be repeated.

    def __enter__(self) -> Self:
        if self._depth:
            raise InvalidInput("this trial is already open: call trial() again for a nested one")
        try:
            self._graph._lock.write(self._open)
        except BaseException:
            self.__exit__()
            raise
        return self

    __exit__ = _core.exit_trial  # calls `_close`, and again if that is interrupted

    def _open(self) -> None:
        stack = self._graph._trials
        self._keep, self._thread = False, get_ident()
        if stack and stack[0]._thread != self._thread:
            raise GraphUnavailable("another thread has a trial open: give each thread a copy()")
        self._depth = len(stack) + 1
        stack.append(self)
        self._graph._begin_trial()

    def _close(self) -> None:
        self._graph._lock.write(self._unwind)

    def _unwind(self) -> None:
        # A suspended generator can hold an inner trial open. That one ends with this one.
        while self._depth:
            innermost = self._graph._trials[-1]
            try:  # noqa: SIM105 - `suppress` would slow every trial
                self._graph._end_trial(innermost._depth, innermost._keep)
            except InvalidInput:
                pass  # the core has no such trial: it never began, or has ended
            innermost._depth = 0
            self._graph._trials.pop()
