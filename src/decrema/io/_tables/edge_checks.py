"""Catches tables whose rows are not simply edges, before they are misread as such."""

import re

import numpy as np

from decrema._support.messages import counted, shown
from decrema.io._tables.column_names import find_ends
from decrema.io._tables.dialect import BLANKS
from decrema.io._tables.edge_header import Layout
from decrema.io._text import scanning
from decrema.io._text.scanning import EMPTY, Block
from decrema.io._text.source import Source
from decrema.io._text.values import is_integer, is_number

_ARROWS = {"-", "--", "->", "<-", "<->", "-->", "=>"}
_OPENS = re.compile(r"[(\[][^)\]]*|.*:")
_FRACTION = re.compile(r"-?[0-9]+[.,]0*[1-9][0-9]*")
_TOTAL = re.compile(r"(grand )?(totals?|sum|summe|gesamt):?", re.IGNORECASE)


def check_rows(source: Source, layout: Layout, body: Block) -> None:
    """`body` has at least one row, and its first two columns are the ends."""
    _check_both_ends(source, layout, body)
    _check_last_row(source, body)
    columns = source.options.columns
    if columns and all(isinstance(column, int) for column in columns):
        return
    if not columns:
        _refuse_other_structures(source, layout, body)
    if layout.names:
        _check_widths_against_header(source, layout, body)
    else:
        _check_even_widths(source, layout, body)
        _warn_of_counts_as_first_row(source, body)
    if not columns and layout.ends == (0, 1):
        _warn_of_row_numbers(source, layout, body)


def _check_both_ends(source: Source, layout: Layout, body: Block) -> None:
    missing = body.codes[:, :2] == EMPTY
    if not missing.any():
        return
    row, end = np.argwhere(missing)[0]
    column = layout.ends[end]
    name = shown(layout.names[column]) if column < len(layout.names) else column
    cause = f"this row lacks an end: column {name} is empty"
    if other := body.text(body.codes[row, 1 - end]):
        cause += f" beside {shown(other)}"
    else:
        cause += f" in {shown(source.text_of(int(body.lines[row])))}"
    if missing[:, end].all():
        cause += ", as in every row. Do columns= or delimiter= need setting?"
    raise source.error(cause, int(body.lines[row]))


def _check_last_row(source: Source, body: Block) -> None:
    scanning.warn_of_last_row(source, body)
    for code in body.codes[-1, :2]:
        if _TOTAL.fullmatch(body.text(code)) and (body.codes[:, :2] == code).sum() == 1:
            cause = f"{shown(body.text(code))} was read as a node. Is this a row of totals?"
            source.warn(cause, int(body.lines[-1]))


def _refuse_other_structures(source: Source, layout: Layout, body: Block) -> None:
    if _is_matrix(layout, body):
        kind = "an adjacency matrix"
    elif find_ends(layout.names) or not (kind := _other_kind(layout)):
        return
    raise source.error(
        f"this looks like {kind}. If its rows are edges, name the end columns with columns=",
        int(body.lines[0]),
    )


def _is_matrix(layout: Layout, body: Block) -> bool:
    rows, width = layout.rows, int(body.filled.max())
    if width < 3:
        return False
    if len(body) == len(layout.names) - 1:
        return [row.fields[0] for row in rows] == layout.names[1 : len(rows) + 1]
    return len(body) == width and (
        all(field in ("0", "1") for row in rows for field in row.fields)
        or (width > 3 and all(row.field(i) in ("0", "0.0") for i, row in enumerate(rows)))
    )


def _other_kind(layout: Layout) -> str:
    """What the rows are instead of edges, judged by the first of them; empty if nothing."""
    start = layout.ends[0]
    firsts, seconds, thirds = ({row.field(start + i) for row in layout.rows} for i in range(3))
    if not layout.rows or firsts & seconds:
        return ""
    if firsts - {"c", "v", "t"} in ({"a"}, {"e"}) and all(map(str.isdigit, seconds | thirds)):
        return "DIMACS without its 'p' line" if len(layout.rows) > 3 else ""
    # Weights in the third column can equal numbered nodes by chance, so numbers prove less.
    is_kind = not any(map(is_number, seconds)) and (
        not any(map(is_number, thirds)) or len(seconds) == 1 < len(firsts)
    )
    if all(thirds) and (seconds <= _ARROWS or (is_kind and firsts & thirds)):
        return "a list with the kind of each edge between its ends"
    if all(map(_OPENS.fullmatch, firsts)):
        return "a list of bracketed pairs or of neighbours"
    if all(map(is_integer, firsts)) and all(map(_FRACTION.fullmatch, seconds)):
        return "a table with coordinates or weights in its second column"
    return ""


def _check_widths_against_header(source: Source, layout: Layout, body: Block) -> None:
    width = len(layout.names)
    shifted = body.filled > width
    if layout.dialect.delimiter == BLANKS and max(layout.ends) > 1:
        shifted |= body.filled < width
    if shifted.any():
        row = shifted.argmax()
        raise source.error(
            f"this row has {counted(int(body.filled[row]), 'cell')} and the header {width}, so "
            "its columns may be shifted. Quote cells that hold the delimiter, or give the end "
            "columns by position with columns=",
            int(body.lines[row]),
        )


def _check_even_widths(source: Source, layout: Layout, body: Block) -> None:
    uneven = body.widths != body.widths[0]
    if not uneven.any() or (body.filled == body.filled[0]).all():
        return
    if any(row.field(2).startswith("{") for row in layout.rows):
        return  # networkx writes the attributes of each edge as a dictionary
    if uneven.argmax() == len(body) - 1 and body.widths[-1] < body.widths[0] and source.warnings:
        return  # already reported as cut short
    row = uneven.argmax()
    message = (
        f"this row has {counted(int(body.widths[row]), 'cell')} and the first {body.widths[0]}, "
        "as in adjacency lists or where labels hold the delimiter. If the first two cells of each "
        "row are its ends, pass columns=(0, 1)"
    )
    only_weights = body.filled.max() == 3 and all(is_number(r.field(2) or "0") for r in layout.rows)
    if not only_weights:
        raise source.error(message, int(body.lines[row]))
    source.warn(message, int(body.lines[row]))


def _warn_of_counts_as_first_row(source: Source, body: Block) -> None:
    nodes, edges = body.codes[0, :2]
    counts = edges == len(body) - 1 > 4 and 0 <= nodes - body.codes[1:, :2].max() <= 1
    if counts and source.options.header is None:
        source.warn(
            f"'{nodes} {edges}' was read as an edge, but equals the numbers of nodes and edges. "
            "Pass header=True to leave it out, or header=False to keep it",
            int(body.lines[0]),
        )


def _warn_of_row_numbers(source: Source, layout: Layout, body: Block) -> None:
    if layout.names:
        numbered = len(layout.names) > 2 and layout.names[0].lower() in ("id", "index", "edge")
    else:
        numbered = (
            len(body) >= 20
            and all(row.field(2).isdigit() for row in layout.rows)
            and len({row.field(2) for row in layout.rows}) > len(layout.rows) // 3
            and bool((np.diff(body.codes[:, 0]) == 1).all())
        )
    if numbered:
        source.warn(
            "the first column was read as an end, but seems to number the rows. "
            "Pass columns=(1, 2) if it does, or columns=(0, 1) if not",
            int(body.lines[0]),
        )
