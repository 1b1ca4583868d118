"""Finds the header of a table of amounts, its column of labels, and its numbers."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import isnan
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import shown
from decrema.errors import InvalidInput
from decrema.io._tables.amounts.quantities import QUANTITIES, Quantity, X, column_of, columns_of
from decrema.io._tables.cells.column_names import kind_identified, words_in
from decrema.io._tables.cells.flags import is_blank
from decrema.io._tables.cells.thousands import column_numbers, shown_number
from decrema.io._tables.layout import statuses
from decrema.io._tables.layout.sample import Line, Sample
from decrema.io._tables.layout.table import Table
from decrema.io._tables.names import CLOSELY, Names
from decrema.io._tables.opening import is_table, name_of
from decrema.io._tables.outage_rows import OutageReader
from decrema.io._tables.outage_table import quoted_row
from decrema.io._text.scanning import Row
from decrema.io._text.values import text_of


@dataclass(frozen=True)
class Amounts:
    """A column for each quantity, with NaN where the table gives none."""

    nodes: NDArray[np.float64]  # by node index
    edges: NDArray[np.float64]  # by edge id; no rows for a table of nodes
    notes: list[str]
    strangers: list[Line]  # the rows that name no node, each with that name alone


class AmountReader(OutageReader):
    USES_ANY_INDEX = True

    def __init__(self, names: Names, quantities: Sequence[Quantity], kind: str | None) -> None:
        super().__init__(names, kind, "row")
        self.quantities = quantities
        self.wanted = " and ".join(quantity.name for quantity in quantities)
        self._under_header: list[Row] = []

    def is_header(self, fields: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
        if _count_numbers(fields):
            # As in "node,2020"; but "node 7 2.5" is a row.
            is_named = bool(below) and kind_identified(fields[0]) is not None and bool(fields[0])
            is_row = self.names.is_label(fields[0]) or any(row[0] == fields[0] for row in below)
            return is_named and not is_row and not any(map(self.names.is_label, fields[1:2]))
        if self._is_blank_row(fields):
            return False
        is_named = any(column_of(each, fields, ()) is not None for each in self.quantities)
        is_like_rows = bool(below) and len(fields) == len(below[0]) > 1
        return (
            is_named
            or super().is_header(fields, below)
            or (is_like_rows and not self.is_row(fields))
        )

    def find_top(self, sample: Sample) -> tuple[int, bool]:
        """A row of units or types looks like a header too. The one above it names the amounts."""
        last, is_header = super().find_top(sample)
        rows = [row.fields for row in sample.rows[: last + 1]]

        def num_named(at: int) -> int:
            is_whole = sum(map(bool, rows[at])) >= sum(map(bool, rows[last]))
            columns = columns_of(self.quantities, rows[at], ())
            return sum(column not in (None, 0) for column in columns) * is_whole  # 0 may be a title

        top = max(range(last, max(last - 3, -1), -1), key=num_named) if is_header else last
        self._under_header = sample.rows[top + 1 : last + 1]
        return top, is_header

    def open(self, data: Any, encoding: str | None) -> Table | None:
        table = super().open(data, encoding)
        for row in self._under_header:
            if table and table.start.line <= row.line:
                self.note(f"took {quoted_row(row.fields)} for units or types")
                table.start, table.rows = row.end, table.rows[1:]
        return table

    def is_title(self, fields: Sequence[str]) -> bool:
        is_short = _count_numbers(fields) < len(self.quantities)
        return is_short and not (
            self._is_key(fields[0]) or self.names.near_match(fields[0], CLOSELY)
        )

    def read(self, data: Any, encoding: str | None) -> Amounts:
        if not is_table(data):
            raise InvalidInput(f"expected a path or a DataFrame, not {type(data).__name__}")
        table = self.open(data, encoding)
        if table is None or not (rows := self._rows(table)):
            raise InvalidInput(f"{name_of(data)}: there are no rows to read")
        amounts = self._read_rows(table, rows)
        self.pass_on(table)
        return amounts

    @abstractmethod
    def _read_rows(self, table: Table, rows: list[Line]) -> Amounts: ...

    @abstractmethod
    def _is_key(self, field: Any) -> bool:
        """Whether the field names something that can have an amount."""

    def _rows(self, table: Table) -> list[Line]:
        return self.lines_of(table)

    def _is_blank_row(self, fields: Sequence[str]) -> bool:
        return self.names.is_label(fields[0]) and all(map(is_blank, fields[1:]))

    def _key_column(self, table: Table, rows: list[Line], besides: int | None = None) -> int:
        """The column of labels: one that is named so, else the one that has the most of them."""
        named = {column_of(quantity, table.names, ()) for quantity in QUANTITIES}
        columns = [i for i in range(min(table.width, 100)) if i not in {*named, besides}] or [0]
        firsts = {i: cells(rows[:200], i) for i in columns}
        hits = {i: len({text_of(f) for f in firsts[i] if self._is_key(f)}) for i in columns}
        columns = [i for i in columns if 2 * hits[i] >= max(hits.values())]

        def rank(column: int) -> tuple[bool, bool, int, bool, int]:
            kind = kind_identified(table.name(column))
            is_id = kind is not None or not any(table.names[:column])
            return kind == "nodes", is_id, hits[column], bool(table.name(column)), -column

        best, *others = sorted(columns, key=rank, reverse=True)
        for other in others:
            is_as_good = rank(other)[:3] == rank(best)[:3] or hits[other] > hits[best]
            is_rival = is_as_good and rank(other)[0] == rank(best)[0]
            if hits[best] and is_rival and firsts[other] != firsts[best]:
                table.source.warn(
                    f"took the column {table.describe(best)} for the labels, though "
                    f"{table.describe(other)} could hold them. Name the right one 'node' or 'edge'"
                )
                break
        return best

    def _value_columns(self, table: Table, rows: list[Line], keys: Sequence[int]) -> list[int]:
        """By their names; else the columns of numbers that nothing else claims."""
        named = columns_of(self.quantities, table.names, keys)
        columns = [column for column in named if column is not None]
        if len(set(columns)) < len(named):
            others = {column_of(quantity, table.names, keys) for quantity in QUANTITIES} - {*named}
            numeric = [
                column
                for column in range(len(table.names))
                if column not in keys and _count_numbers(map(text_of, cells(rows[:200], column)))
            ]
            columns = [
                column
                for column in numeric
                if column not in others
                and kind_identified(table.names[column]) is None
                and not statuses.is_status_name(table.names[column])
            ]
            doubt = f"no column among {shown(table.names)} is named for the {self.wanted}"
            if len(columns) != len(named):
                # Positions only draw a network, so the first that may be right will do.
                columns = columns if len(columns) > len(named) else numeric
                if X not in self.quantities or len(columns) < len(named):
                    example = " and ".join(repr(q.name.replace(" ", "_")) for q in self.quantities)
                    raise table.source.error(f"{doubt}: use {example}", table.top.line)
                taken = ", ".join(map(table.describe, columns[: len(named)]))
                table.source.warn(f"{doubt}, so {taken} were taken", table.top.line)
            if len(set(named)) > 1:  # one that is named keeps its meaning, wherever it stands
                rest = (column for column in columns if column not in named)
                columns = [next(rest) if column is None else column for column in named]
        columns = columns[: len(named)]
        units = [row for row in table.sample.rows if table.top.line < row.line < table.start.line]
        for quantity, column in zip(self.quantities, columns, strict=True):
            heading = " ".join([table.name(column), *(row.field(column) for row in units)])
            words = {word.removesuffix("s") for word in words_in(heading)}
            if words.intersection(quantity.other_units):
                raise table.source.error(
                    f"the {quantity.name} must be in {quantity.unit}, and by its heading the "
                    f"column {table.describe(column)} is not: convert it, and rename it",
                    table.top.line,
                )
        self.note(f"read the {self.wanted} from {table.describe(*columns)}")
        return columns

    def _numbers(
        self,
        table: Table,
        rows: list[Line],
        columns: list[int],
        is_needed: NDArray[np.bool_] | None = None,
    ) -> NDArray[np.float64]:
        """NaN for a blank, and for any other text in a row that is not needed."""
        values = np.empty((len(rows), len(columns)))
        for place, column in enumerate(columns):
            texts = list(map(text_of, cells(rows, column)))
            values[:, place], doubtful = column_numbers(texts, self.quantities[place].is_count)
            for row in np.flatnonzero(np.isnan(values[:, place])).tolist():
                if not is_blank(texts[row]) and (is_needed is None or is_needed[row]):
                    line, fields = rows[row]
                    what = "a node" if self.kind == "nodes" else "a node or an edge"
                    raise table.source.error(
                        f"expected {what}{', ' if len(columns) > 1 else ' and its '}{self.wanted}, "
                        f"not {quoted_row(fields)}",
                        line,
                    )
            if doubtful is not None and X not in self.quantities:
                table.source.warn(
                    f"{texts[doubtful]!r} was read as {values[doubtful, place]:g}. If its comma "
                    "marks thousands, save the numbers without it",
                    rows[doubtful][0],
                )
        return values


def cells(rows: Sequence[Line], column: int) -> list[Any]:
    """Empty where a row is too short. A negative column counts from each row's end."""
    return [own[column] if -len(own) <= column < len(own) else "" for _, own in rows]


def _count_numbers(fields: Iterable[str]) -> int:
    return sum(not isnan(shown_number(field)) for field in fields)
