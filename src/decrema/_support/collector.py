"""Python's collector of cycles, which would search a reader's many new objects again and again."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def without_collecting() -> Iterator[None]:
    """Objects are still freed when their last reference goes.

    Only a block that finds it on turns it off, and that block turns it on again. So threads cannot
    leave it off between them.
    """
    if not gc.isenabled():
        yield
        return
    try:
        gc.disable()
        yield
    finally:
        gc.enable()
