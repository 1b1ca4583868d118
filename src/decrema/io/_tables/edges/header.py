"""Where a table of edges begins. No network is known yet, so the rows below are the evidence."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from decrema._support.messages import option, shown
from decrema.io._tables.cells.column_names import (
    as_written,
    find_ends,
    kind_identified,
    lone_end,
    position_of,
    simplified,
)
from decrema.io._tables.layout.dialect import BLANKS, named_header
from decrema.io._tables.layout.sample import Sample
from decrema.io._tables.layout.table import numeric_columns
from decrema.io._text import scanning
from decrema.io._text.scanning import Row
from decrema.io._text.values import is_number

_QUOTE = ord('"')


class Edges:
    """The `Contents` of a table with one edge in each row."""

    def find_top(self, sample: Sample) -> tuple[int, bool]:
        options = sample.source.options
        wanted = [column for column in options.columns or () if isinstance(column, str)]
        first = _first_row(sample, wanted)
        if options.header and not first and sample.has_only_numbers_for_names:
            return min(1, len(sample.rows) - 1), True
        if options.header is not None or wanted or sample.has_names:
            return first, options.header is not False
        return first, _is_header(sample, sample.rows[first], sample.rows[first + 1 :])

    def is_row(self, fields: Sequence[str]) -> bool:
        return False


def first_two(row: Sequence[str]) -> tuple[int, int]:
    """Past empty margins, and past the unnamed index that pandas and R write."""
    first = next((position for position, field in enumerate(row) if field), 0)
    return (first, first + 1) if len(row) > first + 1 else (0, 1)


def shape_of(label: str) -> str:
    """The same for labels of one series: J-1 and J-27, or A and B."""
    return "letter" if len(label) == 1 and label.isalpha() else re.sub(r"[0-9]+", "0", label)


def _first_row(sample: Sample, wanted: list[str]) -> int:
    """The position of the header, or of the first edge: what comes before is a title."""
    source, rows = sample.source, sample.rows
    for position, row in enumerate(rows if wanted else ()):
        if all(position_of(row.fields, name) is not None for name in wanted):
            return position
    if sample.has_only_numbers_for_names:
        below = replace(sample, rows=rows[1:])
        named = None if source.options.header is False else named_header(below)
        ends = None if named is None else find_ends(below.rows[named].fields)
        return 0 if named is None or not ends or ends.could_be_labels else named + 1
    if sample.has_names and sum(bool(as_written(name)) for name in rows[0].fields) > 1:
        return 0
    if source.options.header is not False and (named := named_header(sample)) is not None:
        return named
    if sample.has_names:
        return 0
    later = rows[(len(rows) + 1) // 2 :]
    numeric = bool(later) and all(is_number(row.fields[0]) for row in later)
    labels = {field for row in rows if len(row.fields) > 1 for field in row.fields}
    for position, (row, following) in enumerate(pairwise(rows)):
        filled = [field for field in row.fields if field]
        set_off = row.end.line < following.line
        if any(map(is_number, filled[:2])):
            return position
        if len(filled) == 1:
            is_title = filled[0] not in labels and (numeric or set_off or " " in filled[0])
        else:
            is_prose = (
                sample.dialect.delimiter == BLANKS and source.data[row.start.offset] != _QUOTE
            )
            stands_apart = set_off or not is_number(following.fields[0]) or is_prose
            is_title = (
                numeric and stands_apart and (set_off or len(row.fields) != sample.usual_width)
            )
            if is_title and len(row.fields) == sample.usual_width:
                is_title = not _recur(sample, row, first_two(row.fields))
        if not is_title:
            return position
    return len(rows) - 1


def _is_header(sample: Sample, top: Row, below: Sequence[Row]) -> bool:
    """By its names, or by how the row differs from those below."""
    named = find_ends(top.fields)
    given = [column for column in sample.source.options.columns or () if isinstance(column, int)]
    columns = named.columns if named else given or first_two(top.fields)
    ends = [top.field(column) for column in columns]
    if not below:
        return named is not None
    if not all(ends) or all(map(is_number, ends)):
        return False

    numeric = numeric_columns(below[1:] if len(below) > 2 else below)  # one may have types
    texts = [top.field(column) for column in numeric if column not in columns]
    if named and (sorted(columns) != [0, 1] or simplified(ends[0]) in ("source", "from")):
        return True
    if not named and any(is_number(top.field(column)) for column in numeric):
        return False
    if _recur(sample, top, columns):
        if named and any(text and not is_number(text) for text in texts):
            return True
        if named and not named.could_be_labels:
            _warn_of_edge(sample, top, ends, "may name the columns, but also occur below")
        return False
    if set(columns) <= set(numeric) or any(texts) or lone_end(top.fields):
        return True
    if not top.fields[0] and 0 in numeric:  # an index without a name
        return True
    if len(top.fields) > 2 < len(below) and not re.search("[0-9]", "".join(top.fields)):
        firsts = {shape_of(row.field(columns[0])) for row in below}
        if len(firsts) == 1 and "0" in firsts.pop():  # a word above numbers or codes
            return True
    shapes = {shape_of(row.field(column)) for row in below for column in columns}
    alike = all(shape_of(end) in shapes for end in ends)
    if named and (len(ends[0]) == 1 or not alike):
        return True
    if not named and not alike and kind_identified(ends[0]) in ("edges", "rows"):
        return True
    if named or not alike:
        _warn_of_edge(sample, top, ends, "occur in no other row")
    return False


def _warn_of_edge(sample: Sample, top: Row, ends: Sequence[str], reason: str) -> None:
    sample.source.warn(
        f"{shown(ends[0])} and {shown(ends[1])} {reason}, and were read as the ends of an edge. "
        f"Pass {option('header', True)} if they name the columns, or {option('header', False)} "
        "if not",
        top.line,
    )


def _recur(sample: Sample, row: Row, columns: Sequence[int]) -> bool:
    """Whether either of the row's ends is an end further down, other than beside the other."""
    source, ends = sample.source, [row.field(column) for column in columns]
    if all(source.data.find(end.encode(), row.end.offset) < 0 for end in ends):
        return False
    body = scanning.block(replace(source, warnings=[]), sample.dialect, row.end, columns)
    first, second = (body.equals(body.codes, end) for end in ends)
    is_copy = first[:, 0] & second[:, 1]
    return bool((first | second)[~is_copy].any())
