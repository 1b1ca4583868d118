"""Checks the options by which the caller says how to read a map or another tool's model."""

from numbers import Real
from typing import Any

from decrema._support.messages import option_name, shown
from decrema.errors import InvalidInput


def model_options(
    columns: object = None,
    *,
    layer: object = None,
    snap: object = None,
    join: object = None,
    tag: object = None,
    leave_out: object = None,
) -> dict[str, Any]:
    """The fields of `Options` that concern them."""
    is_distance = (
        isinstance(snap, Real) and not isinstance(snap, bool) and snap < 1e308 and not snap < 0
    )
    for name, given, holds, expected in (
        ("layer", layer, isinstance(layer, str | int), "a name or a position"),
        ("snap", snap, is_distance, "a distance of 0 or more"),
        ("join", join, isinstance(join, str) and join in ("shared", "ends"), '"shared" or "ends"'),
        ("tag", tag, isinstance(tag, str) and tag, 'such as "railway" or "power=line,cable"'),
    ):
        if given is not None and not holds:
            raise InvalidInput(f"{option_name(name)} must be {expected}, not {shown(given)}")
        if given is not None and columns is not None and name in ("snap", "join"):
            raise InvalidInput(
                f"{option_name(name)} goes by the geometry, and {option_name('columns')} does not: "
                "give one of them"
            )
    distance = float(snap) if isinstance(snap, Real) else None
    return {
        "layer": layer,
        "snap": distance,
        "join": join,
        "tag": tag,
        "leave_out": leave_out or None,
    }
