"""The checks of a Network's fields. Each returns a copy that is plain, or cannot be changed."""

from collections import Counter
from collections.abc import Container, Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._core import MAX_EDGES, MAX_NODES
from decrema._support.arguments import check_size
from decrema._support.messages import shown
from decrema.errors import InvalidInput


def plain_list(values: Any, name: str) -> list[Any]:
    """The values as a new list of plain Python objects."""
    if isinstance(values, range):
        _checked_range(values, name)
    if hasattr(values, "tolist"):
        values = values.tolist()
    if isinstance(values, str | bytes) or not hasattr(values, "__iter__"):
        raise InvalidInput(f"{name} must be a sequence, not {type(values).__name__}")
    listed = list(values)
    if any(issubclass(kind, np.generic) for kind in set(map(type, listed))):
        return [value.item() if isinstance(value, np.generic) else value for value in listed]
    return listed


def _checked_range(given: range, name: str, limit: int = MAX_NODES) -> range:
    """A range of any length takes no memory, so its length is checked before it is used."""
    if given[limit:]:
        raise InvalidInput(f"a network may have at most {limit:,} {name}")
    return given


def checked_nodes(given: Any) -> tuple[Sequence[Any], range | set[Any]]:
    """The labels, and a container that finds one in constant time."""
    if isinstance(given, range):
        return _checked_range(given, "nodes"), given
    if isinstance(given, set | frozenset):
        raise InvalidInput("nodes must have an order, since edges refer to their positions")
    nodes = plain_list(given, "nodes")
    try:
        known = set(nodes)
    except TypeError as error:
        raise InvalidInput(f"node labels must be hashable: {error}") from None
    if len(known) < len(nodes):
        raise InvalidInput(f"node {shown(Counter(nodes).most_common(1)[0][0])} is listed twice")
    if set(map(type, nodes)) == {int} and nodes[-1] - nodes[0] == len(nodes) - 1:
        consecutive = range(nodes[0], nodes[-1] + 1)
        if nodes == list(consecutive):
            return consecutive, known
    return nodes, known


def checked_edges(given: Any, num_nodes: int) -> NDArray[np.int32]:
    expected = "edges must be an (m, 2) array of integers, the positions of their ends in nodes"
    try:
        edges = np.asarray(given)
    except (TypeError, ValueError):
        raise InvalidInput(expected) from None
    check_size(num_edges=edges.size // 2)
    if edges.shape in ((0,), (0, 2)):
        edges = np.empty((0, 2), dtype=np.int32)
    elif edges.shape[1:] != (2,) or edges.dtype.kind not in "iu":
        raise InvalidInput(f"{expected}, not {edges.dtype} of shape {edges.shape}")
    elif edges.min() < 0 or edges.max() >= num_nodes:
        row = int(((edges < 0) | (edges >= num_nodes)).any(axis=1).argmax())
        raise InvalidInput(
            f"edge {row} is {tuple(edges[row].tolist())}, but its ends must be positions in "
            f"nodes, of which there are {num_nodes}"
        )
    copy = np.array(edges, dtype=np.int32, order="C")
    copy.flags.writeable = False
    return copy


def checked_labels(given: Any, name: str, num_edges: int | None = None) -> Sequence[Any]:
    labels: Sequence[Any]
    if isinstance(given, range):
        labels = _checked_range(given, name, MAX_EDGES)
    else:
        labels = plain_list(given, name)
    if num_edges not in (None, len(labels)):
        raise InvalidInput(f"there are {len(labels)} {name} for {num_edges} edges")
    return labels


def checked_notes(given: Any) -> tuple[str, ...]:
    notes = [given] if isinstance(given, str) else plain_list(given, "notes")
    try:
        return tuple(map(str, notes))
    except ValueError as error:
        raise InvalidInput(f"notes must be text: {error}") from None


def checked_sources(given: Any, known: Container[Any]) -> list[Any]:
    sources = plain_list(given, "sources")
    for source in sources:
        if not _is_among(source, known):
            raise InvalidInput(f"source {shown(source)} is not a node")
    return list(dict.fromkeys(sources))


def _is_among(label: Hashable, known: Container[Any]) -> bool:
    if isinstance(known, range):
        # A range would compare anything but an int with each of its members.
        return isinstance(label, int) and int(label) in known
    try:
        hash(label)
    except TypeError:
        return False
    return label in known


def checked_positions(given: Any, num_nodes: int) -> NDArray[np.float64]:
    expected = f"positions must be a ({num_nodes}, 2) array of numbers, x and y for each node"
    try:
        positions = np.array(given, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        raise InvalidInput(expected) from None
    if positions.shape == (0,):
        positions = positions.reshape(0, 2)
    if positions.shape != (num_nodes, 2):
        raise InvalidInput(f"{expected}, not of shape {positions.shape}")
    if np.isinf(positions).any():
        raise InvalidInput("positions must be finite, or NaN where unknown")
    positions.flags.writeable = False
    return positions


def checked_source_kinds(given: Any, known: Container[Any]) -> dict[str, list[Any]]:
    if not isinstance(given, Mapping) or not all(isinstance(kind, str) for kind in given):
        raise InvalidInput("source_kinds must map the name of each kind to its nodes")
    return {kind: checked_sources(nodes, known) for kind, nodes in given.items()}


def checked_text(given: Any, name: str) -> str:
    if not isinstance(given, str):
        raise InvalidInput(f"{name} must be text, not {shown(given)}")
    return given


def checked_amounts(given: Any, name: str, num_nodes: int) -> NDArray[np.float64]:
    expected = f"{name} must be {num_nodes} numbers, one for each node"
    amounts = _copied(given, (num_nodes,), "biufO", np.float64, expected)
    if np.ma.is_masked(given):
        amounts = np.where(np.ma.getmask(given), np.nan, amounts)
    if not np.isfinite(amounts).all():
        node = int(np.isfinite(amounts).argmin())
        raise InvalidInput(f"{name} must be finite, but that of node index {node} is not")
    return amounts


def checked_inactive(given: Any, num_edges: int) -> NDArray[np.bool_]:
    expected = f"inactive must be {num_edges} flags, True or False for each edge"
    flags = _copied(given, (num_edges,), "biu", np.bool_, expected)
    if (flags != np.asarray(given)).any():  # edge ids would pass for flags
        raise InvalidInput(expected)
    return flags


def checked_edge_rows(given: Any, num_edges: int, num_rows: int) -> NDArray[np.int64]:
    expected = f"edge_rows must be a ({num_edges}, k) array of rows, filled up with -1"
    try:
        width = max(2, len(given[0]))
    except (TypeError, LookupError):
        width = 2
    rows = _copied(given, (num_edges, width), "iu", np.int64, expected)
    if num_edges and (rows[:, 0].min() < 0 or rows.min() < -1 or rows.max() >= num_rows):
        raise InvalidInput(expected)
    return rows


def _copied(given: Any, shape: tuple[int, ...], kinds: str, dtype: Any, error: str) -> NDArray[Any]:
    try:
        array = np.asarray(given)
        if array.shape[:1] == (0,) == shape[:1]:
            array = np.empty(shape, dtype)
        fits = array.shape == shape and array.dtype.kind in kinds
        copy = np.array(array, dtype, order="C") if fits else None
    except (TypeError, ValueError, OverflowError):
        copy = None
    if copy is None:
        raise InvalidInput(error)
    copy.flags.writeable = False
    return copy
