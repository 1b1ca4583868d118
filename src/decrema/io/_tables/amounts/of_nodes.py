"""Amounts in a table of nodes, which may have more than the network."""

import re
from collections.abc import Sequence
from itertools import compress
from math import nan
from typing import Any

import numpy as np

from decrema._support.messages import counted
from decrema.io._tables.amounts.quantities import Quantity, X
from decrema.io._tables.amounts.reader import AmountReader, Amounts, cells
from decrema.io._tables.layout import statuses
from decrema.io._tables.layout.sample import Line, Sample
from decrema.io._tables.layout.table import Table
from decrema.io._tables.names import Names, quoted
from decrema.io._tables.outage_table import quoted_row
from decrema.io._text.scanning import Row


class NodeReader(AmountReader):
    SHEET_TITLE = re.compile(r"node|bus|junction")

    def __init__(self, names: Names, quantities: Sequence[Quantity]) -> None:
        super().__init__(names, quantities, "nodes")

    def find_top(self, sample: Sample) -> tuple[int, bool]:
        return (0, False) if self._is_dimacs(sample.rows) else super().find_top(sample)

    def _is_dimacs(self, rows: Sequence[Row]) -> bool:
        """Its lines are c for a comment, p for the problem, and v for a node."""
        marks = {row.fields[0] for row in rows}
        has_nodes = any(row.fields[0] == "v" and len(row.fields) == 4 for row in rows)
        is_marked = marks <= {"c", "p", "v"} and X in self.quantities
        return is_marked and (has_nodes or len(marks) < len(rows))

    def _rows(self, table: Table) -> list[Line]:
        rows = self.lines_of(table)
        if self._is_dimacs(table.rows):
            return [(line, fields[1:]) for line, fields in rows if fields[0] == "v"]
        remarks = [mark for mark in "cp" if X in self.quantities and not self._is_key(mark)]
        return [row for row in rows if row[1][0] not in remarks]

    def _is_key(self, field: Any) -> bool:
        return self.names.nodes.find_single(field) >= 0

    def _read_rows(self, table: Table, rows: list[Line]) -> Amounts:
        count, adds_up = len(self.quantities), self.quantities[0].adds_up
        rows = _in_service(table, rows) if adds_up else rows
        if len(table.names) > count or (table.names and table.sample.has_names):
            key = self._key_column(table, rows)
            columns = self._value_columns(table, rows, [key])
        else:
            key = min(
                next(i for i, field in enumerate(own) if field != "") for _, own in rows[:200]
            )
            columns = list(range(key + 1, key + 1 + count))
            if longer := next((row for row in rows if len(row[1]) > key + count + 1), None):
                table.source.warn(
                    f"took the {self.wanted} from just after the node in {quoted_row(longer[1])}. "
                    "A header can name the columns",
                    longer[0],
                )
        labels = cells(rows, key)
        nodes = np.array(list(map(self.names.nodes.find_single, labels)), dtype=np.int64)
        strangers: list[Line] = [
            (rows[i][0], [labels[i]]) for i in np.flatnonzero(nodes < 0).tolist()
        ]
        values = self._numbers(table, rows, columns, nodes >= 0 if X in self.quantities else None)
        is_given = ~np.isnan(values)
        if len(
            partial := np.flatnonzero(is_given.any(axis=1) & ~is_given.all(axis=1) & (nodes >= 0))
        ):
            line, fields = rows[partial[0]]
            raise table.source.error(
                f"expected a node, {self.wanted}, not {quoted_row(fields)}", line
            )
        used = np.flatnonzero((nodes >= 0) & is_given[:, 0])
        if not len(used):
            raise table.source.error(f"no row gives a node of the network and its {self.wanted}")
        if adds_up and len(blank := np.flatnonzero((nodes >= 0) & ~is_given[:, 0])):
            cause = f"the {self.wanted} is blank in {counted(len(blank), 'row')}, and counts as 0"
            table.source.warn(cause, rows[blank[0]][0])
        nodes, values = nodes[used], values[used]
        amounts = np.full((self.names.network.num_nodes, count), nan)
        amounts[nodes] = 0 if adds_up else values
        if adds_up:
            np.add.at(amounts, nodes, values)
            if again := len(nodes) - len(np.unique(nodes)):
                self.note(f"added {counted(again, 'row')} to an earlier one of the same node")
        elif len(differ := np.flatnonzero((amounts[nodes] != values).any(axis=1))):
            row = used[differ[0]]
            cause = f"{quoted(labels[row])} has another {self.wanted} further down, which counts"
            table.source.warn(cause, rows[row][0])
        return Amounts(amounts, np.empty((0, count)), self.notes, strangers)


def _in_service(table: Table, rows: list[Line]) -> list[Line]:
    """A load that is out of service weighs nothing."""
    columns = [i for i, name in enumerate(table.names) if statuses.is_status_name(name)]
    is_out, _ = statuses.inactive_rows(
        table, columns, lambda i: statuses.distinct_of(cells(rows, i)), has_option=False
    )
    if is_out is None or not is_out.any():
        return rows
    table.source.notes.append(f"left out {counted(int(is_out.sum()), 'row')} by the status")
    return list(compress(rows, ~is_out))
