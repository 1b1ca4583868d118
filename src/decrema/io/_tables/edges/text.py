"""The rows of a text table of edges, all at once, and the faults that only a text can have."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import counted, option, shown
from decrema._support.node_labels import number_integers
from decrema.io._tables.edges.checks import refuse_other_structures
from decrema.io._tables.edges.end_columns import Pair
from decrema.io._tables.edges.nodes import number_nodes
from decrema.io._tables.layout.dialect import BLANKS
from decrema.io._tables.layout.statuses import Distinct
from decrema.io._tables.layout.table import Table, leaves_out_footer
from decrema.io._text import scanning
from decrema.io._text.scanning import EMPTY, Block
from decrema.io._text.values import clean, is_integer, is_number, number, typed


class TextBody:
    """The `Body` of a text. It is split once, and only the columns asked for are kept."""

    def __init__(self, table: Table, ends: Pair, others: list[int]) -> None:
        self._table, self._ends, self._columns = table, ends, [*ends, *others]
        self._end = len(table.source.data)  # of the last row
        self._block = _without_repeated_headers(
            table, ends, table.sample.block(table.start, self._columns)
        )
        lacks_an_end = len(self) > 1 and EMPTY in self._block.codes[-1, :2]
        if lacks_an_end and leaves_out_footer(table.source, self.last_row()[1][-1]):
            self._block = self._block.take(slice(-1))
            self._end = table.source.data.rstrip(b"\n,;\t ").rfind(b"\n")

    def __len__(self) -> int:
        return len(self._block)

    def nodes_and_edges(self) -> tuple[Sequence[Any], NDArray[np.int32]]:
        if not len(self):
            return [], np.empty((0, 2), dtype=np.int32)
        _check_rows(self._table, self._ends, self._block)
        return number_nodes(self._table.source, self._block)

    def distinct(self, column: int) -> Distinct:
        shift = len(self._block.words)
        codes, places = number_integers(self._codes(column) + shift)
        return list(map(clean, self._block.texts(np.asarray(codes) - shift))), places

    def numbers(self, column: int) -> NDArray[np.float64]:
        codes = self._codes(column)
        is_word = codes < 0
        values = codes.astype(np.float64)
        words, places = number_integers(~codes[is_word])
        texts = self._block.texts(~np.asarray(words, dtype=np.int64))
        values[is_word] = np.array(list(map(number, texts)))[places]
        return values

    def labels(self, column: int) -> Sequence[Any] | None:
        codes = self._codes(column)
        if codes.min() < 0:
            is_complete = (codes != EMPTY).all()
            if not is_complete:
                return None
            texts = list(map(clean, self._block.texts(codes)))
            is_float = all(text.endswith(".0") and is_integer(text[:-2]) for text in texts)
            return typed([text[:-2] for text in texts] if is_float else texts)
        if (np.diff(codes) == 1).all():
            return range(int(codes[0]), int(codes[-1]) + 1)
        listed: list[int] = codes.tolist()
        return listed

    def last_row(self) -> tuple[int, list[str]]:
        source, line = self._table.source, int(self._block.lines[-1])
        last = (
            source.data[max(self._end - 2000, 0) : self._end]
            .rstrip(b"\n,;\t ")
            .rpartition(b"\n")[2]
        )
        first = re.match(rb'[\s",;|]*([^",;|\t]*)', last)
        ends = self._block.texts(self._block.codes[-1, :2])
        return line, [*ends, first[1].decode(errors="replace").strip() if first else ""]

    def _codes(self, column: int) -> NDArray[np.int64]:
        return self._block.codes[:, self._columns.index(column)]


def _without_repeated_headers(table: Table, ends: Pair, body: Block) -> Block:
    """Files that were joined have the header of each."""
    source, names = table.source, list(map(table.name, ends))
    if not all(name and name in body.words for name in names):
        return body
    repeated = body.equals(body.codes[:, 0], names[0]) & body.equals(body.codes[:, 1], names[1])
    header = source.data[table.top.start.offset : table.top.end.offset].rstrip()
    copies = source.data.count(b"\n" + header, table.start.offset - 1)
    elsewhere = np.isin(body.codes[~repeated, :2], body.codes[repeated, :2][:1])
    if not 0 < repeated.sum() <= copies or elsewhere.any():
        return body
    source.notes.append(f"left out {counted(int(repeated.sum()), 'repeat')} of the header")
    return body.take(~repeated)


def _check_rows(table: Table, ends: Pair, body: Block) -> None:
    _check_both_ends(table, ends, body)
    scanning.warn_of_last_row(table.source, body)
    columns = table.source.options.columns
    if columns and all(isinstance(column, int) for column in columns):
        return
    refuse_other_structures(table, ends, len(body))
    if table.names:
        _check_widths_against_header(table, ends, body)
    else:
        _check_even_widths(table, body)
        _warn_of_counts_as_first_row(table, body)


def _check_both_ends(table: Table, ends: Pair, body: Block) -> None:
    missing = body.codes[:, :2] == EMPTY
    if not missing.any():
        return
    row, end = np.argwhere(missing)[0]
    cause = f"this row lacks an end: column {table.describe(ends[end])} is empty"
    if other := body.text(body.codes[row, 1 - end]):
        cause += f" beside {shown(other)}"
    else:
        cause += f" in {shown(table.source.text_of(int(body.lines[row])))}"
    if missing[:, end].all():
        cause += f", as in every row. Do {option('columns')} or {option('delimiter')} need setting?"
    raise table.source.error(cause, int(body.lines[row]))


def _check_widths_against_header(table: Table, ends: Pair, body: Block) -> None:
    width = len(table.names)
    shifted = body.filled > width
    if table.sample.dialect.delimiter == BLANKS and max(ends) > 1:
        shifted |= body.filled < width
    if shifted.any():
        row = shifted.argmax()
        raise table.source.error(
            f"this row has {counted(int(body.filled[row]), 'cell')} and the header {width}, so "
            "its columns may be shifted. Quote cells that hold the delimiter, or give the end "
            f"columns by position with {option('columns')}",
            int(body.lines[row]),
        )


def _check_even_widths(table: Table, body: Block) -> None:
    source = table.source
    uneven = body.widths != body.widths[0]
    if not uneven.any() or (body.filled == body.filled[0]).all():
        return
    if any(row.field(2).startswith("{") for row in table.rows):
        return  # networkx writes the attributes of each edge as a dictionary
    is_short = uneven.argmax() == len(body) - 1 and body.widths[-1] < body.widths[0]
    if is_short and any("cut short" in message for message in source.warnings):
        return
    row = uneven.argmax()
    message = (
        f"this row has {counted(int(body.widths[row]), 'cell')} and the first {body.widths[0]}, "
        "as in adjacency lists or where labels hold the delimiter. If the first two cells of each "
        f"row are its ends, pass {option('columns', (0, 1))}"
    )
    only_weights = body.filled.max() == 3 and all(is_number(r.field(2) or "0") for r in table.rows)
    if not only_weights:
        raise source.error(message, int(body.lines[row]))
    source.warn(message, int(body.lines[row]))


def _warn_of_counts_as_first_row(table: Table, body: Block) -> None:
    nodes, edges = body.codes[0, :2]
    counts = edges == len(body) - 1 > 4 and 0 <= nodes - body.codes[1:, :2].max() <= 1
    if counts and table.source.options.header is None:
        table.source.warn(
            f"'{nodes} {edges}' was read as an edge, but equals the numbers of nodes and edges. "
            f"Pass {option('header', True)} to leave it out, or {option('header', False)} to "
            "keep it",
            int(body.lines[0]),
        )
