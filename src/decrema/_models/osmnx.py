"""Which arcs of an osmnx graph are one street, by the rule of its `to_undirected`."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray


def same_street(
    edges: NDArray[np.int32], keys: Sequence[Any], osmids: Sequence[Any], courses: Iterable[Any]
) -> NDArray[np.intp]:
    """Pairs of rows: the first arc of a street, and another. Takes linear time.

    Arcs are one street if they join the same nodes by the same course, in either direction, and
    have the same key or the same OSM ways. So a dual carriageway stays two, whatever its lengths.
    A course is an array of points, which is empty where it is unknown.
    """
    by_key: dict[Any, list[int]] = {}
    for row, ((u, v), key, course) in enumerate(zip(edges.tolist(), keys, courses, strict=True)):
        points = course + 0.0  # -0.0 becomes 0.0
        shape = min(points.tobytes(), points[::-1].tobytes())
        by_key.setdefault((min(u, v), max(u, v), shape, key), []).append(row)
    by_ways: dict[Any, list[int]] = {}
    for (*place, _), rows in by_key.items():
        by_ways.setdefault((*place, _ways(osmids[rows[-1]])), []).extend(rows)
    streets = (sorted(rows) for rows in by_ways.values())
    pairs = [(rows[0], row) for rows in streets for row in rows[1:]]
    return np.array(pairs, dtype=np.intp).reshape(-1, 2)


def _ways(osmid: Any) -> frozenset[str]:
    """An id or a list of ids, also as the text that osmnx writes to a file."""
    text = ",".join(map(str, osmid)) if isinstance(osmid, list | np.ndarray) else str(osmid)
    return frozenset(text.strip("[]").replace(" ", "").split(","))
