"""A table of any kind: its title, its header, a row of units or types, and then its rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

from decrema._support.messages import counted, shown
from decrema.io._tables.cells.column_names import as_written, find_ends, is_axis, position_of
from decrema.io._tables.layout.sample import Sample
from decrema.io._text.scanning import Place, Row
from decrema.io._text.source import Source
from decrema.io._text.values import clean, is_number

TOTAL = re.compile(r"(grand |sub)?(totals?|sum|summe|gesamt|average|mean):?", re.IGNORECASE)
_FOOTER = re.compile(r"```|\([0-9]+ rows?\)")  # as copied from a page, or from psql
_BRACKETED = re.compile(r"[-+=]*|\(.*\)|\[.*\]|<.*>")
_TYPE_OR_UNIT = re.compile(
    r"(u?int|integer|bigint|long|float|double|real|number|numeric|decimal|str|string|text|char"
    r"|varchar|object|bool|boolean|date|datetime)[0-9(), ]*"
    r"|p\.?u\.?|[km]?[mvw]|[km]va?r?|ohms?|ft|miles?|deg|min|hours?|%|#",
    re.IGNORECASE,
)


class Contents(Protocol):
    """What a table is expected to hold. That is the evidence for where its rows begin."""

    def find_top(self, sample: Sample) -> tuple[int, bool]:
        """The position of the header or else of the first row, and whether it is a header."""

    def is_row(self, fields: Sequence[str]) -> bool:
        """Whether the fields are certainly data."""


@dataclass
class Table:
    sample: Sample
    names: list[str]  # empty without a header
    top: Row  # the header, or else the first row
    rows: list[Row]  # the first ones
    start: Place  # of the first row
    comments: list[str]  # the lines above the table

    @property
    def source(self) -> Source:
        return self.sample.source

    @cached_property
    def width(self) -> int:
        return max([len(self.names), *(len(row.fields) for row in self.rows)])

    def name(self, column: int) -> str:
        return self.names[column] if column < len(self.names) else ""

    def describe(self, *columns: int) -> str:
        """Each column's name, or else its position."""
        return " and ".join(shown(self.name(i)) if self.name(i) else str(i) for i in columns)

    def first_values(self, column: int) -> list[str]:
        return [row.field(column) for row in self.rows]

    def position(self, column: str | int) -> int:
        """The column that the caller names."""
        if isinstance(column, int):
            return column
        if (position := position_of(self.names, column)) is None:
            listed = ", ".join(map(shown, (self.names or self.top.fields)[:30]))
            raise self.source.error(f"there is no column {column!r} among {listed}", self.top.line)
        if self.names.count(self.names[position]) > 1:
            raise self.source.error(
                f"two columns are named {column!r}: give a position", self.top.line
            )
        return position


def find_table(sample: Sample, contents: Contents) -> Table:
    """The sample has a row at least."""
    source = sample.source
    first, is_header = contents.find_top(sample)
    if sample.has_names and not first:
        is_header = True
    top, *rows = sample.rows[first:]
    if first > sample.has_only_numbers_for_names:
        title = shown(" ".join(sample.rows[0].fields).strip())
        source.notes.append(f"left out {counted(first, 'row')} above the table, from {title}")
    comments = source.data[: min(top.start.offset, 1 << 16)].decode(errors="ignore").splitlines()
    if not is_header:
        names = _names_in_comment(sample, comments)
        return Table(sample, names, top, [top, *rows], top.start, comments)
    names = [as_written(clean(name)) for name in top.fields]
    if not first and sample.has_only_numbers_for_names:
        names = []
    elif not sample.has_names and _are_numbered_past(source, names, rows):
        names.insert(0, "")
    table = Table(sample, names, top, rows, top.end, comments)
    for row in rows[:2] if names else ():
        if contents.is_row(row.fields) or not _describes_columns(source, row, table.rows[1:]):
            break
        table.start, table.rows = row.end, table.rows[1:]
    return table


def leaves_out_footer(source: Source, first_field: str) -> bool:
    """For a last row that cannot be data: whether it is known to be none. The user is told."""
    is_total = TOTAL.fullmatch(first_field) is not None
    if is_footer := is_total or _FOOTER.fullmatch(first_field) is not None:
        source.notes.append(f"left out a last row{' of totals' * is_total}, {shown(first_field)}")
    return is_footer


def numeric_columns(rows: Sequence[Row]) -> list[int]:
    width = max(len(row.fields) for row in rows)
    columns = ([row.field(i) for row in rows] for i in range(min(width, 100)))
    return [
        i
        for i, texts in enumerate(columns)
        if any(texts) and all(map(is_number, filter(None, texts)))
    ]


def _are_numbered_past(source: Source, names: Sequence[str], rows: Sequence[Row]) -> bool:
    """R writes the number of each row before it, in quotes, and no name for that column."""
    return (
        bool(rows)
        and all(
            len(row.fields) == len(names) + 1
            and source.data.startswith(b'"%d"' % i, row.start.offset)
            for i, row in enumerate(rows, 1)
        )
        and not source.data.startswith(b'"', rows[0].start.offset + 4)
    )


def _describes_columns(source: Source, row: Row, below: Sequence[Row]) -> bool:
    """Whether a row under the header has units or types. If so, the user is told."""
    filled = [field for field in row.fields if field]
    if not below or any(map(is_number, filled)):
        return False
    if _is_about_columns(below[0]):
        below = below[1:] or below  # types, and then units
    if all(map(_BRACKETED.fullmatch, filled)):
        is_known = not any(
            all(map(_BRACKETED.fullmatch, other.fields)) for other in below[:-1] or below
        )
    else:
        later = {field for other in below for field in other.fields}
        is_known = _is_about_columns(row) and later.isdisjoint(filled)
        is_known &= bool(numeric_columns(below)) or min(map(len, filled)) > 2
    text = shown(", ".join(row.fields))
    if is_known:
        source.notes.append(f"left out line {row.line}, a row of units or types: {text}")
        return True
    words = [row.field(column) for column in numeric_columns(below) if row.field(column)]
    is_only_there = len(words) == len(filled) < len(row.fields)
    if len(below) > 1 and (len(words) > 2 or len(set(words)) < len(words) or is_only_there):
        source.warn(f"left out {text}, which has words where all rows below have numbers", row.line)
        return True
    return False


def _is_about_columns(row: Row) -> bool:
    return all(
        _BRACKETED.fullmatch(field) or _TYPE_OR_UNIT.fullmatch(field) for field in row.fields
    )


def _names_in_comment(sample: Sample, comments: Sequence[str]) -> list[str]:
    """A header such as SNAP's `# FromNodeId ToNodeId`, on the last line above the rows."""
    text = next((line for line in reversed(comments) if line.strip()), "").lstrip("#% ")
    for delimiter in sample.dialect.delimiter or None, None:
        names = [name.strip() for name in text.split(delimiter)]
        if len(names) == sample.usual_width and (find_ends(names) or sum(map(is_axis, names)) == 2):
            return names
    return []
