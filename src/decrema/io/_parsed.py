"""The steps from a file's nodes and edges to a Network that several formats share."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._models.parsed import IncludeInactive, assemble
from decrema._models.parsed import ParsedNetwork as ParsedNetwork
from decrema._support.messages import shown
from decrema.io._text.encoding import warn_of_spelling
from decrema.io._text.source import Source
from decrema.io._text.values import number
from decrema.network import Network

POSITION_NAMES = (("x", "y"), ("lon", "lat"), ("longitude", "latitude"), ("lng", "lat"))


def network_of_file(
    source: Source,
    parsed: ParsedNetwork,
    format: str,
    opposite: str,
    include_inactive: IncludeInactive,
) -> Network:
    """The Network of a file. What there is to warn of is left in `source.warnings`."""
    parsed.notes[:0] = source.notes
    network = assemble(parsed, opposite, include_inactive, format)
    for message in parsed.warnings:
        source.warn(message)
    source.notes[:] = parsed.notes
    warn_of_spelling(source, chain(parsed.nodes, parsed.edge_labels or ()))
    vars(network)["notes"] = (*source.notes, *source.warnings)
    return network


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
