"""The labels of a graph that has gained nodes or edges."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema import _core
from decrema._support.arrays import as_list
from decrema._support.node_labels import NodeLabels, find_label
from decrema.errors import EdgeNotFound, NodeNotFound
from decrema.network import Network


class GrownLabels(NodeLabels):
    """Read from the graph itself. Later additions do not show, but an undo shortens it."""

    def __init__(self, graph: _core.Graph[Any]) -> None:
        self._graph, self._count = graph, graph._num_indices()

    @property
    def _labels(self) -> list[Any]:
        return self._graph._labels_of(np.arange(len(self), dtype=np.int32))

    def _find(self, label: Any) -> int | None:
        try:
            index = self._graph.node_index(label)
        except NodeNotFound:
            return None
        return index if index < self._count else None

    def __len__(self) -> int:
        return min(self._count, self._graph._num_indices())

    def __getitem__(self, position: Any) -> Any:
        chosen = range(len(self))[position]
        labels = self._graph._labels_of(np.array(chosen, dtype=np.int32, ndmin=1))
        return labels if isinstance(chosen, range) else labels[0]


class GrownEdgeLabels(Sequence[Any]):
    """The network's `edge_keys`, and then those of added edges.

    An added edge goes by its id where the others do, and else by a text such as "added 12".
    """

    def __init__(self, network: Network, count: int) -> None:
        self._network, self._count = network, count
        is_bare = network.edge_labels is None and network.row_index is None
        self._are_ids = is_bare and isinstance(network.edge_keys, range)

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, position: Any) -> Any:
        edge = range(self._count)[position]
        if isinstance(edge, range):
            return [self[each] for each in edge]
        if edge < self._network.num_edges:
            return self._network.edge_keys[edge]
        return edge if self._are_ids else f"added {edge}"

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, Sequence) else NotImplemented

    def __repr__(self) -> str:
        return f"<labels of {self._count:,} edges>"

    def ids_of(self, labels: Iterable[Any]) -> NDArray[np.int64]:
        """As `Network.edge_ids`."""
        ids: list[int] = []
        for label in as_list(labels, "labels"):
            added = self._added_edge(label)
            try:
                ids += self._network.edge_ids([label]).tolist()
            except EdgeNotFound:
                if added is None:
                    raise
            ids += [] if added is None else [added]
        return np.array(ids, dtype=np.int64)

    def _added_edge(self, label: Any) -> int | None:
        if not self._are_ids:
            match = isinstance(label, str) and re.fullmatch(r"added (0|[1-9][0-9]{0,9})", label)
            label = int(match[1]) if match else None
        edge = find_label(range(self._count), label)
        return None if edge is None or edge < self._network.num_edges else edge
