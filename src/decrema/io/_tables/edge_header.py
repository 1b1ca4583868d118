"""Finds a table's title, its header and the two columns that hold the ends of its edges."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from decrema._support.messages import counted, shown
from decrema.io._tables.column_names import find_ends, lone_end, simplified
from decrema.io._tables.dialect import BLANKS, Sample, sample_edge_table
from decrema.io._text import scanning
from decrema.io._text.scanning import Dialect, Place, Row
from decrema.io._text.source import Source
from decrema.io._text.values import clean, is_number

_QUOTE = ord('"')
_UNIT = re.compile(r"-*|\(.*\)|\[.*\]")


@dataclass
class Layout:
    dialect: Dialect
    start: Place  # of the first edge
    ends: tuple[int, int]
    names: list[str] = field(default_factory=list)  # empty without a header
    comments: list[str] = field(default_factory=list)  # the lines above the table
    rows: list[Row] = field(default_factory=list)  # the first edges
    top_line: bytes = b""  # the header or the first edge, as written


def find_layout(source: Source) -> Layout:
    sample = sample_edge_table(source)
    if not sample.rows:
        raise sample.fault or source.error("there are no rows to read", source.last_line)
    first = _first_row(source, sample)
    top, *below = sample.rows[first:]
    if first:
        title = shown(" ".join(sample.rows[0].fields))
        source.notes.append(f"left out {counted(first, 'row')} above the table, from {title}")
    comments = source.data[: min(top.start.offset, 1 << 16)].decode(errors="ignore").splitlines()

    if _is_header(source, sample.dialect, top, below):
        names, start, rows = top.fields, top.end, below
        if rows and all(map(_UNIT.fullmatch, rows[0].fields)) and _stands_out(rows[0], rows[1:]):
            source.notes.append(f"left out line {rows[0].line}, a row of units")
            start, rows = rows[0].end, rows[1:]
    else:
        names, start, rows = _names_in_comment(source, sample, comments), top.start, [top, *below]
    ends = _end_columns(source, names, top)
    top_line = source.data[top.start.offset : top.end.offset]
    return Layout(sample.dialect, start, ends, names, comments, rows, top_line)


def _first_row(source: Source, sample: Sample) -> int:
    """The position of the header, or of the first edge: what comes before is a title."""
    if wanted := _wanted_names(source):
        for position, row in enumerate(sample.rows):
            if all(_column_named(row.fields, name) is not None for name in wanted):
                return position
    if source.options.header is not False and (named := sample.named_header()) is not None:
        return named
    rows = sample.rows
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
                is_title = not _recur(source, sample.dialect, row, _first_two(row.fields))
        if not is_title:
            return position
    return len(rows) - 1


def _is_header(source: Source, dialect: Dialect, top: Row, below: Sequence[Row]) -> bool:
    """By the caller's word, by its names, or by how the row differs from those below."""
    if source.options.header is not None or _wanted_names(source):
        return source.options.header is not False
    named = find_ends(top.fields)
    given = [column for column in source.options.columns or () if isinstance(column, int)]
    columns = named.columns if named else given or _first_two(top.fields)
    ends = [top.field(column) for column in columns]
    if not below:
        return named is not None
    if not all(ends) or all(map(is_number, ends)):
        return False

    numeric = _numeric_columns(below)
    texts = [top.field(column) for column in numeric if column not in columns]
    if named and (sorted(columns) != [0, 1] or simplified(ends[0]) in ("source", "from")):
        return True
    if not named and any(is_number(top.field(column)) for column in numeric):
        return False
    if _recur(source, dialect, top, columns):
        if named and any(text and not is_number(text) for text in texts):
            return True
        if named and not named.could_be_labels:
            _warn_of_edge(source, top, ends, "may name the columns, but also occur below")
        return False
    if set(columns) <= set(numeric) or any(texts) or lone_end(top.fields):
        return True
    if not top.fields[0] and 0 in numeric:  # an index without a name
        return True
    shapes = {_shape(row.field(column)) for row in below for column in columns}
    alike = all(_shape(end) in shapes for end in ends)
    if named and (len(ends[0]) == 1 or not alike):
        return True
    if named or not alike:
        _warn_of_edge(source, top, ends, "occur in no other row")
    return False


def _numeric_columns(rows: Sequence[Row]) -> list[int]:
    columns = ([row.field(i) for row in rows] for i in range(min(len(rows[0].fields), 100)))
    return [
        i
        for i, texts in enumerate(columns)
        if any(texts) and all(map(is_number, filter(None, texts)))
    ]


def _warn_of_edge(source: Source, top: Row, ends: Sequence[str], reason: str) -> None:
    source.warn(
        f"{shown(ends[0])} and {shown(ends[1])} {reason}, and were read as the ends of an edge. "
        "Pass header=True if they name the columns, or header=False if not",
        top.line,
    )


def _recur(source: Source, dialect: Dialect, row: Row, columns: Sequence[int]) -> bool:
    """Whether either of the row's ends is an end further down, other than beside the other."""
    ends = [row.field(column) for column in columns]
    if all(source.data.find(end.encode(), row.end.offset) < 0 for end in ends):
        return False
    body = scanning.block(replace(source, warnings=[]), dialect, row.end, columns)
    first, second = (body.equals(body.codes, end) for end in ends)
    is_copy = first[:, 0] & second[:, 1]
    return bool((first | second)[~is_copy].any())


def _shape(label: str) -> str:
    """The same for labels of one series: J-1 and J-27, or A and B."""
    return "letter" if len(label) == 1 and label.isalpha() else re.sub(r"[0-9]+", "0", label)


def _stands_out(row: Row, below: Sequence[Row]) -> bool:
    return bool(below) and not any(all(map(_UNIT.fullmatch, other.fields)) for other in below)


def _names_in_comment(source: Source, sample: Sample, comments: Sequence[str]) -> list[str]:
    """A header such as SNAP's `# FromNodeId ToNodeId`, on the last line above the rows."""
    text = next((line for line in reversed(comments) if line.strip()), "").lstrip("#% ")
    for delimiter in sample.dialect.delimiter or None, None:
        names = [name.strip() for name in text.split(delimiter)]
        if len(names) == sample.usual_width and find_ends(names):
            return names
    return []


def _end_columns(source: Source, names: list[str], top: Row) -> tuple[int, int]:
    if source.options.columns:
        first, second = (_position(source, names, column, top) for column in source.options.columns)
        if first == second:
            raise source.error("columns= names the same column twice", top.line)
        return first, second
    if named := find_ends(names):
        if named.rivals:
            chosen, other = ([names[i] for i in pair] for pair in (named.columns, named.rivals))
            source.warn(
                f"took {shown(chosen)} as the ends, though {shown(other)} could be. "
                "Pass columns= to settle it",
                top.line,
            )
        return named.columns
    if lone := lone_end(names):
        raise source.error(
            f"the column {shown(lone)} holds one end of each edge, but none of {shown(names)} "
            "is known as the other: name both with columns=",
            top.line,
        )
    return _first_two(names or top.fields)


def _first_two(row: Sequence[str]) -> tuple[int, int]:
    """Past empty margins, and past the unnamed index that pandas and R write."""
    first = next(position for position, field in enumerate(row) if field)
    return (first, first + 1) if len(row) > first + 1 else (0, 1)


def _wanted_names(source: Source) -> list[str]:
    return [column for column in source.options.columns or () if isinstance(column, str)]


def _position(source: Source, names: list[str], column: str | int, top: Row) -> int:
    position = column if isinstance(column, int) else _column_named(names, column)
    if position is None:
        listed = ", ".join(map(shown, (names or top.fields)[:30]))
        raise source.error(f"there is no column {column!r} among {listed}", top.line)
    if isinstance(column, str) and names.count(names[position]) > 1:
        raise source.error(f"two columns are named {column!r}: give a position", top.line)
    return position


def _column_named(names: list[str], wanted: str) -> int | None:
    for form in clean, simplified:
        forms = [form(name) for name in names]
        if form(wanted) and form(wanted) in forms:
            return forms.index(form(wanted))
    return None
