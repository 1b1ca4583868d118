"""What a format's reader hands over, and the steps from there to a Network that all share."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import counted, shown
from decrema._support.opposite import rows_to_keep
from decrema.io._text.encoding import warn_of_spelling
from decrema.io._text.source import Source
from decrema.io._text.values import number
from decrema.network import Network

POSITION_NAMES = (("x", "y"), ("lon", "lat"), ("longitude", "latitude"), ("lng", "lat"))


@dataclass
class ParsedNetwork:
    """Every row of a file, before inactive ones are left out and opposite arcs are paired."""

    nodes: Sequence[Any]
    edges: NDArray[np.int32]
    directed: bool = False
    identifies_edges: bool = False
    edge_labels: Sequence[Any] | None = None
    sources: list[Any] | None = None
    positions: NDArray[np.float64] | None = None
    lengths: NDArray[np.float64] | None = None
    inactive: NDArray[np.bool_] | None = None
    unpaired: NDArray[np.bool_] | None = None  # rows that cannot be one direction of another
    listed_twice: bool = False  # the format itself lists each edge at both of its ends

    def set_directions(self, is_arc: NDArray[np.bool_]) -> None:
        """For formats in which each row says whether it is directed."""
        self.directed = bool(is_arc.any())
        if self.directed and not is_arc.all():
            self.unpaired = ~is_arc

    def keep(self, rows: NDArray[np.intp]) -> None:
        self.edges = self.edges[rows]
        if self.edge_labels is not None:
            self.edge_labels = [self.edge_labels[row] for row in rows.tolist()]
        for name in "lengths", "inactive", "unpaired":
            if (values := getattr(self, name)) is not None:
                setattr(self, name, values[rows])


def to_network(
    source: Source, parsed: ParsedNetwork, format: str, opposite: str, include_inactive: bool
) -> Network:
    if parsed.inactive is not None and parsed.inactive.any():
        count = counted(int(parsed.inactive.sum()), "closed or out-of-service edge")
        if include_inactive:
            source.notes.append(f"included {count}")
        else:
            source.notes.append(f"left out {count}; include_inactive=True keeps such edges")
            parsed.keep(np.flatnonzero(~parsed.inactive))
    _pair_opposite_arcs(source, parsed, opposite)
    warn_of_spelling(source, parsed.nodes)
    positions = parsed.positions
    return Network(
        parsed.nodes,
        parsed.edges,
        parsed.edge_labels,
        parsed.sources,
        None if positions is None or np.isnan(positions).all() else positions,
        (*source.notes, *source.warnings),
        format,
    )


def _pair_opposite_arcs(source: Source, parsed: ParsedNetwork, opposite: str) -> None:
    ends = parsed.edges
    if parsed.unpaired is not None:
        # Such a row leads to a node of its own, so that it has no reverse.
        ends = ends.copy()
        ends[parsed.unpaired, 1] = len(parsed.nodes) + np.arange(parsed.unpaired.sum())
    kept = rows_to_keep(
        ends,
        "merge" if parsed.listed_twice else opposite,
        directed=parsed.directed,
        identifies_edges=parsed.identifies_edges,
        lengths=parsed.lengths,
    )
    pairs = 0 if kept is None else len(ends) - len(kept)
    if parsed.listed_twice:
        if lone := int((ends[:, 0] != ends[:, 1]).sum()) - 2 * pairs:
            source.warn(
                f"found {counted(lone, 'edge')} listed at one end only, though this format lists "
                "each at both: the file may be damaged"
            )
    elif pairs:
        source.notes.append(
            f'merged {counted(pairs, "pair")} of opposite arcs; opposite="keep" keeps both'
        )
    if kept is not None:
        parsed.keep(kept)


def index_nodes(
    source: Source, ids: Sequence[Hashable], line_of: Callable[[int], int]
) -> dict[Any, int]:
    """The position of each declared node. `line_of` takes a position in `ids`."""
    index: dict[Any, int] = {}
    for position, node in enumerate(ids):
        if index.setdefault(node, position) != position:
            raise source.error(f"node {shown(node)} is declared twice", line_of(position))
    return index


def resolve_ends(
    source: Source, index: Mapping[Any, int], ends: Sequence[Any], line_of: Callable[[int], int]
) -> NDArray[np.int32]:
    """Edges from `ends`, two ids for each. `line_of` takes the number of an edge."""
    try:
        return np.array([index[end] for end in ends], dtype=np.int32).reshape(-1, 2)
    except KeyError as error:
        [end] = error.args
        cause = f"this edge ends at {shown(end)}, which is not declared as a node"
        raise source.error(
            "this edge lacks an end" if end is None else cause, line_of(ends.index(end) // 2)
        ) from None


def position(attributes: Mapping[str, object]) -> tuple[float, float]:
    """x and y from a node's attributes, whose names are in lower case."""
    for x, y in POSITION_NAMES:
        if x in attributes and y in attributes:
            point = number(attributes[x]), number(attributes[y])
            if not math.isnan(point[0] + point[1]):
                return point
    return math.nan, math.nan


def lengths(values: Sequence[object]) -> NDArray[np.float64] | None:
    """Each edge's `length` attribute as a number; None if none has one."""
    return None if all(v is None for v in values) else np.array([number(v) for v in values])


def are_names(names: Sequence[object]) -> bool:
    """Whether each item has a name, and no two the same."""
    distinct = set(names)
    return 0 < len(distinct) == len(names) and None not in distinct and "" not in distinct
