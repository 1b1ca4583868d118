"""Checks of the arguments that many calls take: counts, choices and sizes."""

from collections.abc import Collection
from numbers import Integral, Real
from typing import Any

from decrema import _core
from decrema._support.messages import option_name, shown
from decrema.errors import InvalidInput


def checked_count(value: Any, name: str, least: int) -> int:
    """The value as an int, if it is an integer of at least `least`."""
    if getattr(value, "shape", None) == ():
        value = value.item()  # what `np.load` gives for a number
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        name = option_name(name)
        raise InvalidInput(f"{name} must be an integer from {least} up, not {shown(value)}")
    return int(value)


def checked_share(value: Any, name: str) -> float:
    """The value as a float, if it is above 0 and at most 1."""
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) <= 1:
        name = option_name(name)
        raise InvalidInput(f"{name} must be a share above 0 and at most 1, not {shown(value)}")
    return float(value)


def one_of(value: Any, name: str, choices: Collection[str]) -> str:
    """The value, if it is among the choices."""
    if not isinstance(value, str) or value not in choices:
        name = option_name(name)
        raise InvalidInput(f"{name} must be one of {', '.join(choices)}, not {shown(value)}")
    return value


def check_size(num_nodes: int = 0, num_edges: int = 0) -> None:
    """Refuse what is too large for the core, before anything of that size is allocated."""
    if num_nodes > _core.MAX_NODES:
        raise InvalidInput(f"a graph may have {_core.MAX_NODES:,} nodes, not {num_nodes:,}")
    if num_edges > _core.MAX_EDGES:
        raise InvalidInput(f"a graph may have {_core.MAX_EDGES:,} edges, not {num_edges:,}")
