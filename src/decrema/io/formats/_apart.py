"""Calls a library in a process of its own, where a damaged file is known to crash or hang it."""

import pickle
import signal
import subprocess
import sys
from collections.abc import Callable
from importlib import import_module
from typing import TypeVar

from decrema._support.quiet import quietly
from decrema.io._text.source import Source
from decrema.io.formats._libraries import through_library

_Result = TypeVar("_Result")

_LEAST_SECONDS, _BYTES_PER_SECOND = 5, 1e6  # of CPU time, far beyond what a sound file takes
_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    f"from {__name__} import _serve; _serve()"
)


def call_apart(source: Source, kind: str, module: str, call: Callable[[bytes], _Result]) -> _Result:
    """What a top-level function that uses `module` returns for the file's bytes."""
    with quietly():
        source.require(module)
    request = pickle.dumps(sys.path) + pickle.dumps((module, call, source.data))
    ended = subprocess.run([sys.executable, "-P", "-c", _START], input=request, capture_output=True)
    with through_library(source, kind):
        if ended.returncode:
            raise RuntimeError(f"{module} crashes or hangs on it")
        result: _Result
        result, fault = pickle.loads(ended.stdout)
        if fault is not None:
            raise RuntimeError(fault)
    return result


def _serve() -> None:
    module, call, data = pickle.load(sys.stdin.buffer)
    import_module(module)
    if hasattr(signal, "setitimer"):
        signal.setitimer(signal.ITIMER_PROF, _LEAST_SECONDS + len(data) / _BYTES_PER_SECOND)
    answer: tuple[object, str | None]
    try:
        answer = call(data), None
    except Exception as error:
        answer = None, getattr(error, "strerror", None) or str(error) or type(error).__name__
    pickle.dump(answer, sys.stdout.buffer)
