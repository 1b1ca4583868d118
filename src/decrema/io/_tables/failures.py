"""Reads a table of failures, one to a row, and checks each against the ones before it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import option
from decrema.errors import EdgeNotFound, InvalidInput, NodeNotFound
from decrema.io._tables.events import REPAIR, Event, EventReader
from decrema.io._tables.names import Names
from decrema.io._tables.opening import is_table
from decrema.io._tables.outage_header import Header
from decrema.io._tables.outages import Outage
from decrema.io._tables.table import Table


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


class FailureReader(EventReader):
    """Knows what has failed so far, and on which line."""

    def __init__(self, names: Names, kind: str | None, allow_repeats: bool, origin: str) -> None:
        super().__init__(names, kind, origin)
        self.allow_repeats = allow_repeats
        self._line_of_node: dict[int, int] = {}
        self._line_of_edge: dict[int, int] = {}

    def read_table(self, data: Any, encoding: str | None) -> Failures:
        """All the failures of a file, a DataFrame or an iterable."""
        if not is_table(data):
            return self.failures_of(self.read_events(data))
        table = self.open(data, encoding)
        if table and (quick := self._numbered_pairs(table)):
            self.pass_on(table)
            return quick
        return self.failures_of(self.events_in(self.rows_in(table, data)))

    def failures_of(self, events: list[Event]) -> Failures:
        """The failures in the next events."""
        with self.in_turn(events) as numbered:
            return Failures.from_rows([self._fail(event) for event in numbered])

    def _numbered_pairs(self, table: Table) -> Failures | None:
        """The common table, distinct edges between numbered nodes, in a few array calls.

        It is None at any doubt. The table is then read row by row, which also finds the message.
        """
        nodes = self.names.network.nodes
        if not (isinstance(nodes, range) and nodes.step == 1 and 0 <= nodes.start < 2**62):
            return None
        if self.kind not in (None, "pairs") or table.width != 2:
            return None
        if table.names and Header.of(table.names).pairs != [(0, 1)]:
            return None
        pairs = table.sample.number_pairs(table.start)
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
            edges[row] = edge = Outage(False, self.names.edges_between(u, v)).first_not_in(taken)
            if edge in taken:
                return None
            taken.add(edge)
        return Failures.of(edges, nodes=False)

    def _fail(self, event: Event) -> tuple[bool, int, bool]:
        """Records a failure: whether it is a node, its index, and whether it is a repeat."""
        if event.action == REPAIR:
            raise InvalidInput("this row is a repair, and only failures can be replayed")
        is_node = event.outage.is_node
        own = self._line_of_node if is_node else self._line_of_edge
        index = event.outage.first_not_in(own)
        before = own.get(index)
        if before is None and not is_node and self._line_of_node:
            lines = map(self._line_of_node.get, self.names.network.edges[index].tolist())
            before = next((line for line in lines if line is not None), None)
        if before is None:
            own[index] = event.line
        elif not self.allow_repeats:
            raise (NodeNotFound if is_node else EdgeNotFound)(
                f"{self.names.describe(is_node, index)} failed already, at "
                f"{self.origin.rpartition(' ')[2]} {before}; {option('allow_repeats', True)} lets "
                "that pass"
            )
        return is_node, index, before is not None
