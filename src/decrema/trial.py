"""The `with` blocks that `trial()` and `changes()` return. Both are compiled."""

from decrema._core import Changes, Trial

__all__ = ["Changes", "Trial"]
