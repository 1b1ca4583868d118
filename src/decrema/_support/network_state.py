"""The stored form of a Network's fields. Every version of it must open in every later release.

Arrays go as little-endian bytes, so that the form does not depend on NumPy's.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.polylines import Polylines
from decrema._support.versions import corrupt, fields_of
from decrema.errors import InvalidInput

VERSION = 2

_SINCE_1 = ("nodes", "edges", "edge_labels", "sources", "positions", "notes", "format")
_SINCE_2 = (
    *("weights", "capacities", "inactive", "weight_unit", "weights_caveat", "source_kinds"),
    *("crs", "geometry", "edge_rows", "row_labels", "row_index", "row_index_names"),
)
_ARRAYS = {
    "edges": "(2,)<i4",
    "positions": "(2,)<f8",
    "weights": "<f8",
    "capacities": "<f8",
    "inactive": "u1",
    "edge_rows": "<i8",
}


def to_state(network: Any) -> dict[str, Any]:
    """What to pickle."""
    state = {name: getattr(network, name) for name in _SINCE_1 + _SINCE_2}
    for name, dtype in _ARRAYS.items():
        if state[name] is not None:
            state[name] = state[name].astype(np.dtype(dtype).base).tobytes()
    if (lines := state["geometry"]) is not None:
        points, sizes = lines.points.astype("<f8"), lines.sizes.astype("<i8")
        state["geometry"] = points.tobytes(), sizes.tobytes()
    return state | {"version": VERSION}


def from_state(state: Any) -> dict[str, Any]:
    """The arguments of the constructor, which checks them."""
    parts = fields_of("Network", state, VERSION, _SINCE_1)
    if state["version"] >= 2:
        parts |= fields_of("Network", state, VERSION, _SINCE_2)
    try:
        for name, dtype in _ARRAYS.items():
            if parts.get(name) is not None:
                parts[name] = _array(parts[name], dtype, name)
        rows, edges = parts.get("edge_rows"), parts["edges"]
        if rows is not None and edges is not None and len(edges) and not len(rows) % len(edges):
            parts["edge_rows"] = rows.reshape(len(edges), -1)
        if (lines := parts.get("geometry")) is not None:
            points, sizes = lines if isinstance(lines, tuple) and len(lines) == 2 else (None, None)
            parts["geometry"] = Polylines(
                _array(points, "(2,)<f8", "geometry"), _array(sizes, "<i8", "geometry")
            )
    except InvalidInput as error:
        raise corrupt("Network", error) from None
    return parts


def _array(stored: Any, dtype: str, name: str) -> NDArray[Any]:
    if not isinstance(stored, bytes) or len(stored) % np.dtype(dtype).itemsize:
        raise InvalidInput(f"{name} must be the bytes of an array")
    return np.frombuffer(stored, dtype)
