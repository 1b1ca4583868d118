"""Keeps other libraries' logs and warnings from mixing with our one line about a file."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar

_is_quiet = ContextVar("is_quiet", default=False)


class _MatchesIfQuiet(type):
    def __subclasscheck__(cls, subclass: type) -> bool:
        return _is_quiet.get()


class _OfQuietThread(Warning, metaclass=_MatchesIfQuiet):
    """Filters serve the whole process. One of this category leaves other threads their warnings."""


class _Silence:
    """Blocks of several threads end in any order, so the first begins it and the last ends it."""

    def __init__(self) -> None:
        self._lock, self._blocks, self._undo = threading.Lock(), 0, ExitStack()

    def __enter__(self) -> None:
        import logging

        with self._lock:
            if not self._blocks:
                self._undo.callback(logging.disable, logging.root.manager.disable)
                logging.disable()
                self._undo.enter_context(warnings.catch_warnings())
            warnings.simplefilter("ignore", _OfQuietThread)
            self._blocks += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._blocks -= 1
            if not self._blocks:
                self._undo.close()


_SILENCE = _Silence()


@contextmanager
def quietly() -> Iterator[None]:
    """Within the block, this thread warns of nothing, and no thread logs."""
    token = _is_quiet.set(True)
    try:
        with _SILENCE:
            yield
    finally:
        _is_quiet.reset(token)
