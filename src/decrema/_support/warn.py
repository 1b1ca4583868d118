"""Warnings that point at the caller's line, however deep in the package they arise."""

import inspect
import warnings

from decrema.errors import DecremaWarning


def warn(message: str) -> None:
    """Issue a DecremaWarning from the nearest frame outside decrema."""
    level = 1
    frame = inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "decrema":
        frame = frame.f_back
        level += 1
    warnings.warn(message, DecremaWarning, stacklevel=level)
