"""A network as a file describes it: labelled nodes, edges, sources and positions."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._core import MAX_EDGES, MAX_NODES
from decrema._support.arguments import check_size
from decrema._support.messages import counted, shown
from decrema._support.versions import corrupt, fields_of
from decrema.errors import InvalidInput

_STORED_VERSION = 1


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """An undirected multigraph with the labels of its source. `decrema.read` returns one.

    Attributes:
        nodes: distinct hashable labels; a `range` where they are consecutive integers. Avoid None,
            which is also how `nearest_articulation_point` says that there is none.
        edges: a read-only (m, 2) int32 array of positions in `nodes`.
        edge_labels: one label for each edge, or None. They may repeat.
        sources: the labels of the nodes that supply the others, or None.
        positions: a read-only (n, 2) array of x and y, NaN where unknown, or None.
        notes: what was read and how, and what was left out.
        format: the name of the file's format, or None.

    The constructor checks and copies its arguments, in linear time.

    >>> network = Network(["well", "pump", "town"], [(0, 1), (1, 2)], sources=["well"])
    >>> network
    <Network: 3 nodes, 2 edges, 1 source>
    >>> [network.nodes[end] for end in network.edges[1]]
    ['pump', 'town']
    """

    nodes: Sequence[Any]
    edges: NDArray[np.int32]
    edge_labels: Sequence[Any] | None = None
    sources: list[Any] | None = None
    positions: NDArray[np.float64] | None = None
    notes: tuple[str, ...] = ()
    format: str | None = None

    def __post_init__(self) -> None:
        nodes, known = _checked_nodes(self.nodes)
        edges = _checked_edges(self.edges, len(nodes))
        checked: dict[str, Any] = {"nodes": nodes, "edges": edges}
        checked["notes"] = _checked_notes(self.notes)
        if self.edge_labels is not None:
            checked["edge_labels"] = _checked_edge_labels(self.edge_labels, len(edges))
        if self.sources is not None:
            checked["sources"] = _checked_sources(self.sources, known)
        if self.positions is not None:
            checked["positions"] = _checked_positions(self.positions, len(nodes))
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    @property
    def num_nodes(self) -> int:
        """The number of nodes, isolated ones too. Constant time."""
        return len(self.nodes)

    @property
    def num_edges(self) -> int:
        """The number of edges, parallel ones and loops too. Constant time."""
        return len(self.edges)

    def __repr__(self) -> str:
        counts = {"node": self.num_nodes, "edge": self.num_edges}
        if self.sources is not None:
            counts["source"] = len(self.sources)
        return f"<Network: {', '.join(counted(count, noun) for noun, count in counts.items())}>"

    def __getstate__(self) -> dict[str, Any]:
        # Arrays go as little-endian bytes, so that the stored form does not depend on NumPy's.
        state = {field.name: getattr(self, field.name) for field in fields(self)}
        state["edges"] = self.edges.astype("<i4").tobytes()
        if self.positions is not None:
            state["positions"] = self.positions.astype("<f8").tobytes()
        return state | {"version": _STORED_VERSION}

    def __setstate__(self, state: Any) -> None:
        parts = fields_of("Network", state, _STORED_VERSION, [field.name for field in fields(self)])
        try:
            parts["edges"] = _stored_pairs(parts["edges"], "<i4", "edges")
            if parts["positions"] is not None:
                parts["positions"] = _stored_pairs(parts["positions"], "<f8", "positions")
            Network.__init__(self, **parts)
        except InvalidInput as error:
            raise corrupt("Network", error) from None


def _stored_pairs(stored: Any, dtype: str, name: str) -> NDArray[Any]:
    if not isinstance(stored, bytes) or len(stored) % (2 * np.dtype(dtype).itemsize):
        raise InvalidInput(f"{name} must be the bytes of pairs of numbers")
    return np.frombuffer(stored, dtype).reshape(-1, 2)


def _listed(values: Any, name: str) -> list[Any]:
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


def _checked_nodes(given: Any) -> tuple[Sequence[Any], range | set[Any]]:
    """The labels, and a container that finds one in constant time."""
    if isinstance(given, range):
        return _checked_range(given, "nodes"), given
    if isinstance(given, set | frozenset):
        raise InvalidInput("nodes must have an order, since edges refer to their positions")
    nodes = _listed(given, "nodes")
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


def _checked_edges(given: Any, num_nodes: int) -> NDArray[np.int32]:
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


def _checked_edge_labels(given: Any, num_edges: int) -> Sequence[Any]:
    labels: Sequence[Any]
    if isinstance(given, range):
        labels = _checked_range(given, "edge_labels", MAX_EDGES)
    else:
        labels = _listed(given, "edge_labels")
    if len(labels) != num_edges:
        raise InvalidInput(f"there are {len(labels)} edge_labels for {num_edges} edges")
    return labels


def _checked_notes(given: Any) -> tuple[str, ...]:
    notes = [given] if isinstance(given, str) else _listed(given, "notes")
    try:
        return tuple(map(str, notes))
    except ValueError as error:
        raise InvalidInput(f"notes must be text: {error}") from None


def _checked_sources(given: Any, known: range | set[Any]) -> list[Any]:
    sources = _listed(given, "sources")
    for source in sources:
        if not _is_among(source, known):
            raise InvalidInput(f"source {shown(source)} is not a node")
    return list(dict.fromkeys(sources))


def _is_among(label: Hashable, known: range | set[Any]) -> bool:
    if isinstance(known, range):
        # A range would compare anything but an int with each of its members.
        return isinstance(label, int) and int(label) in known
    try:
        hash(label)
    except TypeError:
        return False
    return label in known


def _checked_positions(given: Any, num_nodes: int) -> NDArray[np.float64]:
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
