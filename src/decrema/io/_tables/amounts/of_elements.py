"""Amounts in rows that name edges or nodes, as failures do."""

import re
from collections.abc import Sequence
from math import nan
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema.errors import InvalidInput
from decrema.io._tables.amounts.reader import AmountReader, Amounts, cells
from decrema.io._tables.layout.sample import Line
from decrema.io._tables.layout.table import Table
from decrema.io._tables.outage_header import Header
from decrema.io._tables.outage_table import quoted_row
from decrema.io._tables.outages import Outage


class ElementReader(AmountReader):
    SHEET_TITLE = re.compile(r"rate|reliab|fail|repair")

    def _read_rows(self, table: Table, rows: list[Line]) -> Amounts:
        count = len(self.quantities)
        if table.names:
            header = Header.of(table.names)
            keys = sorted(header.named_columns) or [self._label_column(table, rows, header.kind)]
            columns = self._value_columns(table, rows, keys)
            is_key = {*keys, header.kind}.__contains__
            names = [name if is_key(i) else "note" for i, name in enumerate(table.names)]
            self.header = Header.of(names)
        else:
            columns = list(range(-count, 0))
        values = self._numbers(table, rows, columns)
        with self.in_turn(rows) as numbered:
            entries = [(line, self._naming(own, table)) for line, own in numbered]
        bare = [(line, naming.fields[0]) for line, naming in entries if naming.kind is None]
        kind_of_bare = self.kind_of_labels(bare)
        with self.in_turn(entries) as numbered:
            outages = [self.one_outage(naming, kind_of_bare) for _, naming in numbered]
        network = self.names.network
        arrays = [np.full((size, count), nan) for size in (network.num_edges, network.num_nodes)]
        taken: tuple[set[int], set[int]] = set(), set()
        for row, outage, numbers in zip(rows, outages, values, strict=True):
            narrowed = [outage]
            self.check_rest(row, narrowed)
            self._give(row[0], narrowed[0], numbers, arrays[outage.is_node], taken[outage.is_node])
        return Amounts(arrays[1], arrays[0], self.notes, [])

    def _naming(self, fields: Sequence[Any], table: Table) -> Any:
        own = fields if table.names else fields[: -len(self.quantities)]
        naming, rest = self.naming_of_one(own)
        if rest and not table.names:
            raise InvalidInput(
                f"expected a node or an edge and its {self.wanted}, not {quoted_row(fields)}. "
                "A header can name the columns"
            )
        return naming

    def _give(
        self,
        line: int,
        outage: Outage,
        numbers: NDArray[np.float64],
        to: NDArray[np.float64],
        taken: set[int],
    ) -> None:
        if free := [index for index in outage.choices if index not in taken]:
            to[free] = numbers
            taken.update(free if outage.takes_all else free[:1])
        elif not np.array_equal(to[outage.choices[-1]], numbers, equal_nan=True):
            which = self.names.describe(outage.is_node, outage.choices[-1])
            raise InvalidInput(f"{self.at(line)}: {which} has another {self.wanted} further up")

    def _is_key(self, field: Any) -> bool:
        return (
            self.spells_outage(field)
            or self.names.is_label(field)
            or bool(self.names.edges.find_all(field))
        )

    def _label_column(self, table: Table, rows: list[Line], kind: int | None) -> int:
        """A column such as "element" may hold the labels themselves, and not their kinds."""
        if kind is not None:
            fields = cells(rows[:200], kind)
            if any(map(self._is_key, fields)) and not any(map(self._kind_of, fields)):
                return kind
        return self._key_column(table, rows, kind)
