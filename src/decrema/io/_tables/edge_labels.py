"""An edge is known by the label or the number of its row, whatever was left out or merged."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import Any

from decrema.io._tables.cells.column_names import group_of
from decrema.io._tables.labels import SHARED, UNKNOWN, Labels, key_of
from decrema.network import Network

_ANY_GROUP = ("edge", "branch", "link")


class EdgeLabels(Labels):
    """A label such as ("line", 2) is in the group "line", and is written "line 2"."""

    def __init__(self, network: Network) -> None:
        # A graph's edges have no rows, and go by their ids in tables.
        is_graph = network.edge_labels is None and network.row_index_names in (
            ["u", "v"],
            ["u", "v", "key"],
        )
        super().__init__(range(network.num_edges) if is_graph else network.edge_keys)
        self._network = network

    def is_label(self, field: Any) -> bool:
        """A row's number is none: without a word for it, it could not be told from a node."""
        return self._network.edge_labels is not None and bool(
            self.find(field) != UNKNOWN or (self._aliases and key_of(field) in self._aliases)
        )

    def find_all(self, field: Any, group: str | None = None) -> list[int]:
        """The edges that a field names, which is known to mean an edge, perhaps of a group."""
        has_group = group is not None and bool(self.groups)
        if has_group:
            key = f"{group_of(str(group))} {key_of(field)}"
            if found := self._aliases.get(key) or self._by_index.get(key):
                return found
        # MATPOWER's switch 1 is not its branch 1.
        if group and self.has_kinds and (edge := self.find(f"{group.casefold()}_{field}")) >= 0:
            return [edge]
        if (edge := self.find_single(field)) >= 0:
            return [edge]
        key = key_of(field)
        if edge == SHARED:
            return self._by_key.get(key, [])
        # Line 2 must not stand in for a transformer 2 that does not exist.
        if has_group and (self.is_group(group) or group_of(str(group)) not in _ANY_GROUP):
            return []
        return self._aliases.get(key) or self._by_index.get(key, [])

    def text(self, edge: int) -> str:
        """As a table of outages has it."""
        label = self.labels[edge]
        return f"{label[0]} {label[1]}" if self.groups and _is_in_group(label) else str(label)

    def is_group(self, word: Any) -> bool:
        return bool(self.groups) and isinstance(word, str) and group_of(word) in self.groups

    def are_one_element(self, edges: Sequence[int]) -> bool:
        """Whether they have one label in a group, as the windings of a transformer do."""
        first = self.labels[edges[0]]
        return _is_in_group(first) and all(self.labels[edge] == first for edge in edges)

    @cached_property
    def groups(self) -> set[str]:
        network = self._network
        if list(network.row_index_names or ())[:2] == ["u", "v"]:
            return set()
        grouped = (k for k in (network.edge_labels, network.row_index) if k and _is_in_group(k[0]))
        return set(map(group_of, {key[0] for key in chain(*grouped) if _is_in_group(key)}))

    @cached_property
    def has_kinds(self) -> bool:
        """Whether the word before a number can tell which edge it is."""
        labels = self._network.edge_labels or [0]
        return bool(self.groups) or (isinstance(labels[0], int) and isinstance(labels[-1], str))

    @cached_property
    def _by_key(self) -> dict[str, list[int]]:
        return self._edges_by(enumerate(self.labels))

    @cached_property
    def _aliases(self) -> dict[str, list[int]]:
        """The labels of merged arcs, and the texts of labels in groups."""
        own = enumerate(self._network.edge_labels or () if self.groups else ())
        return self._edges_by(chain(own, self._of_rows(self._network.row_labels, 1)))

    @cached_property
    def _by_index(self) -> dict[str, list[int]]:
        """Beside labels, only an index that the input has counts, and none if they are numbers."""
        labels, index = self._network.edge_labels, self._network.row_index
        if labels is None:
            own = enumerate(self.labels if self.groups else ())
            return self._edges_by(chain(own, self._of_rows(index or range(2**62), 1)))
        if index is None or (not self.groups and any(key_of(x).isdecimal() for x in labels)):
            return {}
        return self._edges_by(chain(self._of_rows(index, 0), self._of_rows(index, 1)))

    def _of_rows(self, by_row: Sequence[Any] | None, side: int) -> Iterable[tuple[int, Any]]:
        """Each edge with what its own row has (side 0), or the row merged into it (side 1)."""
        rows = self._network.edge_rows
        if by_row is None or rows is None:
            return enumerate(by_row[: self._network.num_edges] if by_row and not side else ())
        return ((e, by_row[row]) for e, row in enumerate(rows[:, side].tolist()) if row >= 0)

    def _edges_by(self, labels: Iterable[tuple[int, Any]]) -> dict[str, list[int]]:
        edges: dict[str, list[int]] = {}
        for edge, label in labels:
            keys = [key_of(label)]
            if self.groups and _is_in_group(label):
                keys += [key_of(label[1]), f"{group_of(label[0])} {key_of(label[1])}"]
            for key in keys:
                edges.setdefault(key, []).append(edge)
        return edges


def _is_in_group(label: Any) -> bool:
    return isinstance(label, tuple) and len(label) == 2 and isinstance(label[0], str)
