"""The labels of a graph that has gained nodes or edges, and a Network that has them too."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema import _core
from decrema._support.arrays import as_list
from decrema._support.node_labels import NodeLabels
from decrema._support.polylines import Polylines
from decrema.errors import NodeNotFound
from decrema.network import Network


class GrownLabels(NodeLabels):
    """The graph's present labels, read from the graph itself."""

    def __init__(self, graph: _core.Graph[Any]) -> None:
        self._graph = graph

    @property
    def _labels(self) -> list[Any]:
        return self._graph._labels_of(np.arange(len(self), dtype=np.int32))

    def _find(self, label: Any) -> int | None:
        try:
            return self._graph.node_index(label)
        except NodeNotFound:
            return None

    def __len__(self) -> int:
        return self._graph._num_indices()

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
            edge = self._number_in(label)
            is_added = self._network.num_edges <= edge < self._count
            ids += [edge] if is_added else self._network.edge_ids([label]).tolist()
        return np.array(ids, dtype=np.int64)

    def _number_in(self, label: Any) -> int:
        if self._are_ids:
            return int(label) if isinstance(label, Integral) else -1
        match = isinstance(label, str) and re.fullmatch(r"added (0|[1-9][0-9]{0,9})", label)
        return int(match[1]) if match else -1


def grown_network(network: Network, nodes: Sequence[Any], edges: NDArray[np.int32]) -> Network:
    """With these nodes and edges, which begin with its own. For frames: it keeps no amounts."""
    more_nodes, more = len(nodes) - network.num_nodes, len(edges) - network.num_edges
    if not more_nodes and not more:
        return network
    keys = GrownEdgeLabels(network, len(edges))[network.num_edges :]
    own: dict[str, Any] = dict.fromkeys(("weights", "capacities", "inactive"))
    if network.positions is not None:
        own["positions"] = np.vstack([network.positions, np.full((more_nodes, 2), np.nan)])
    if (lines := network.geometry) is not None:
        own["geometry"] = Polylines(lines.points, np.append(lines.sizes, np.zeros(more)))
    if network.edge_labels is not None:
        own["edge_labels"] = [*network.edge_labels, *keys]
    rows = network.edge_rows
    if rows is None:
        rows = np.column_stack([np.arange(network.num_edges), np.full(network.num_edges, -1)])
    # The added edges get rows after the last that any edge has.
    first = int(rows.max(initial=-1)) + 1
    added = np.full((more, rows.shape[1]), -1)
    added[:, 0] = np.arange(first, first + more)
    own["edge_rows"] = np.vstack([rows, added])
    for name in "row_labels", "row_index":
        if (by_row := getattr(network, name)) is not None:
            own[name] = [*by_row[:first], *keys]
    if not any(name in own for name in ("edge_labels", "row_labels", "row_index")):
        own["row_labels"] = [*range(first), *keys]
    return dataclasses.replace(network, nodes=nodes, edges=edges, **own)
