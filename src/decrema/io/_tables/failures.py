"""Reads a table of failures, one to a row, and checks each against the ones before it."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema.errors import EdgeNotFound, InvalidInput, NodeNotFound
from decrema.io._tables.names import Names
from decrema.io._tables.outage_header import Header
from decrema.io._tables.outages import EDGE, NODE, Outage, OutageReader, Row, filled_fields
from decrema.io._tables.rows import read_number_pairs


@dataclass(frozen=True)
class Failures:
    """Failures in order. `index` is a node index where `is_node`, and an edge id elsewhere."""

    is_node: NDArray[np.bool_]
    index: NDArray[np.int64]
    is_repeat: NDArray[np.bool_]  # it had failed before, so nothing changes

    @classmethod
    def of(cls, indices: Any, *, nodes: bool) -> "Failures":
        """Distinct nodes, or distinct edges."""
        index = np.asarray(indices, dtype=np.int64)
        return cls(np.full(len(index), nodes), index, np.zeros(len(index), dtype=bool))

    @classmethod
    def from_rows(cls, rows: list[tuple[bool, int, bool]]) -> "Failures":
        """From the three fields of each failure."""
        is_node, index, is_repeat = np.array(rows, dtype=np.int64).reshape(-1, 3).T
        return cls(is_node.astype(bool), index.copy(), is_repeat.astype(bool))

    def rows(self) -> list[tuple[bool, int, bool]]:
        """The three fields of each failure."""
        columns = self.is_node.tolist(), self.index.tolist(), self.is_repeat.tolist()
        return list(zip(*columns, strict=True))

    def __len__(self) -> int:
        return len(self.index)


class FailureReader(OutageReader):
    """Reads the rows of one table, all at once or as they come."""

    def __init__(self, names: Names, kind: str | None, allow_repeats: bool, origin: str) -> None:
        super().__init__(names, kind, origin)
        self.allow_repeats = allow_repeats
        self._line_of_node: dict[int, int] = {}  # on which it failed
        self._line_of_edge: dict[int, int] = {}

    def read_table(self, table: Any, encoding: str | None) -> Failures:
        """All the failures of a file or an iterable."""
        # A pipe cannot be read twice.
        is_file = isinstance(table, str | os.PathLike) and os.path.isfile(table)
        may_be_pairs = is_file and self.kind in (None, "pairs")
        quick = self._numbered_pairs(table, encoding) if may_be_pairs else None
        return quick or self.read(self.rows_of(table, encoding))

    def read(self, rows: list[Row]) -> Failures:
        """The failures in the next rows."""
        with self.in_turn(rows) as numbered:
            entries = [(line, fields, *self._entry(fields)) for line, fields in numbered]
        bare = [(line, own[0]) for line, _, kind, own in entries if kind is None]
        kind_of_bare = self.kind_of_labels(bare)
        lone = (line for line, field in bare if self.names.nodes.find(field) >= 0)
        if len(entries) > 1 and kind_of_bare is None and (first := next(lone, 0)):
            self.note(f"read each lone cell as a node, from {self.origin} {first} on")
        failures = []
        with self.in_turn(entries) as numbered:
            for line, fields, kind, own in numbered:
                if len(own) == 1:
                    outage = self.outage(own[0], kind or kind_of_bare)
                else:
                    outage = self._among_parallels(self.pair(*own), fields)
                failures.append(self._fail(outage, line))
        return Failures.from_rows(failures)

    def _numbered_pairs(self, path: Any, encoding: str | None) -> Failures | None:
        """The common file, distinct edges between numbered nodes, in a few array calls.

        It is None at any doubt. The file is then read row by row, which also finds the message.
        """
        nodes = self.names.network.nodes
        if not (isinstance(nodes, range) and nodes.step == 1 and 0 <= nodes.start < 2**62):
            return None
        pairs = read_number_pairs(
            path, lambda row: Header.of(row).ends == (0, 1), encoding=encoding
        )
        if (
            pairs is None
            or not len(pairs)
            or pairs.min() < nodes.start
            or pairs.max() >= nodes.stop
        ):
            return None
        pairs = pairs - nodes.start
        edges = self.names.first_edges_between(pairs)
        if edges.min() < 0:
            return None
        # A pair that comes again takes a parallel edge, or is a repeat.
        again = np.flatnonzero(np.bincount(edges)[edges] > 1)
        taken: set[int] = set()
        for row, (u, v) in zip(again.tolist(), pairs[again].tolist(), strict=True):
            edges[row] = edge = self.free_edge(u, v, taken)
            if edge in taken:
                return None
            taken.add(edge)
        return Failures.of(edges, nodes=False)

    def _entry(self, fields: Sequence[Any]) -> tuple[str | None, Sequence[Any]]:
        """The kind of a row's failure, if known, and the one or two fields that name it."""
        kind, own = self.relevant(fields)
        if not own:
            raise InvalidInput("the row names no node and no edge")
        joined = " ".join(map(str, own))  # a name with spaces, in a file that is split at them
        if len(own) > 1 and not joined.replace(" ", "").isdecimal() and self.is_label(joined):
            return self.kind if kind == "pairs" else kind, [joined]
        if kind is None and len(own) > 1 and self._is_edge_with_remark(*own[:2]):
            kind = "edges"
        if kind == "edges" and len(own) > 1 and self._are_neighbours(*own[:2]):
            kind = "pairs"
        width = 1 if kind in ("nodes", "edges") else 2
        if len(own) > width:
            self.note(
                f"ignored the cells after the first {'one' if width == 1 else 'two'} of a row"
            )
        return kind or ("pairs" if len(own) > 1 else None), own[:width]

    def _is_edge_with_remark(self, first: Any, second: Any) -> bool:
        """As in "P7,ice". A number that is no node is more likely a slip in a pair."""
        is_name = isinstance(first, str) and any(map(str.isalpha, first))
        is_edge = is_name and self.is_label(first) and self.names.nodes.find(first) < 0
        return is_edge and not self.is_label(second)

    def _are_neighbours(self, u: Any, v: Any) -> bool:
        ends = self.names.nodes.find(u), self.names.nodes.find(v)
        return min(ends) >= 0 and bool(self.names.edges_between(*ends))

    def _among_parallels(self, pair: Outage, fields: Sequence[Any]) -> Outage:
        """The one edge between the pair that the row also gives by label, or else the pair."""
        for field in filled_fields(fields, self.header.edges) if self.header else ():
            if (edge := self.names.edges.find(field)) in self.names.edges_between(*pair):
                return edge, EDGE
        return pair

    def _fail(self, outage: Outage, line: int) -> tuple[bool, int, bool]:
        """Records a failure: whether it is a node, its index, and whether it is a repeat."""
        index, second = outage
        is_node = second == NODE
        if second >= 0:
            index = self.free_edge(index, second, self._line_of_edge)
        own = self._line_of_node if is_node else self._line_of_edge
        before = own.get(index)
        if before is None and not is_node and self._line_of_node:
            ends = self.names.network.edges[index].tolist()
            before = next(filter(None, map(self._line_of_node.get, ends)), None)
        if before is None:
            own[index] = line
        elif not self.allow_repeats:
            raise (NodeNotFound if is_node else EdgeNotFound)(
                f"{self.names.describe(is_node, index)} failed already, at "
                f"{self.origin.rpartition(' ')[2]} {before}; allow_repeats=True lets that pass"
            )
        return is_node, index, before is not None
