"""Rows and fields of a text, one row at a time or all at once as arrays."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from decrema import _scan
from decrema._support.messages import shown
from decrema.errors import InvalidInput
from decrema.io._text.source import Source
from decrema.io._text.values import is_integer, number, whole_number

EMPTY = -1  # the code of an empty or missing field


class Dialect(NamedTuple):
    delimiter: str  # empty for runs of blanks
    comments: str  # each character that opens a comment line


class Place(NamedTuple):
    offset: int = 0
    line: int = 1


class Row(NamedTuple):
    fields: list[str]  # without empty ones at the end
    start: Place
    end: Place  # the start of the next line

    @property
    def line(self) -> int:
        return self.start.line

    def field(self, position: int) -> str:
        return self.fields[position] if position < len(self.fields) else ""


@dataclass
class Block:
    """Rows as arrays. A field's code is its value if it is a plain number, and ~i for words[i]."""

    codes: NDArray[np.int64]
    words: list[str]
    lines: NDArray[np.uint32]
    widths: NDArray[np.uint32]  # fields in each row
    filled: NDArray[np.uint32]  # the same without empty fields at the end

    def __len__(self) -> int:
        return len(self.lines)

    def take(self, rows: slice | NDArray[np.bool_]) -> "Block":
        return Block(
            self.codes[rows], self.words, self.lines[rows], self.widths[rows], self.filled[rows]
        )

    def text(self, code: int | np.int64) -> str:
        return str(code) if code >= 0 else self.words[~code]

    def texts(self, codes: NDArray[np.int64]) -> list[str]:
        """The text of each of a flat array of codes."""
        words = self.words
        return [str(code) if code >= 0 else words[~code] for code in codes.tolist()]

    def equals(self, codes: NDArray[np.int64], text: str) -> NDArray[np.bool_]:
        """Which fields hold exactly this text."""
        if text in self.words:
            return np.equal(codes, ~self.words.index(text))
        is_plain = is_integer(text) and text[0] != "-" and len(text) <= 18
        return np.equal(codes, int(text)) if is_plain else np.zeros(codes.shape, dtype=bool)

    def is_among(self, codes: NDArray[np.int64], texts: Sequence[str]) -> NDArray[np.bool_]:
        """Which fields equal one of these lower-case texts, in any letter case."""
        distinct, places = np.unique(codes, return_inverse=True)
        matches = [self.text(code).lower() in texts for code in distinct.tolist()]
        return np.array(matches, dtype=bool)[places]

    def numbers(self, codes: NDArray[np.int64]) -> NDArray[np.float64]:
        """The fields' values, NaN for what is not a number."""
        values = np.array([number(word) for word in self.words])
        return np.where(codes >= 0, codes, values[np.maximum(~codes, 0)])

    def whole_numbers(self, codes: NDArray[np.int64]) -> NDArray[np.int64]:
        """The fields' values, however written; negative for what is no count or node number."""
        is_word = codes < 0
        if not is_word.any():
            return codes
        words, places = np.unique(codes[is_word], return_inverse=True)
        values = [count_in(self.text(code)) for code in words.tolist()]
        numbers = codes.copy()
        numbers[is_word] = np.array([-1 if value is None else value for value in values])[places]
        return numbers


def count_in(text: str) -> int | None:
    """The value of a field that must be a count or a node number, where `007` is 7."""
    value = whole_number(text.lstrip("+0") or "0" if text.lstrip("+").isdigit() else text)
    return None if value is None or value < 0 else min(value, 1 << 62)


def rows(source: Source, dialect: Dialect, start: Place | None = None) -> Iterator[Row]:
    """Each row that is not empty and not a comment."""
    place = start or Place()
    while True:
        try:
            found = _scan.row(source.data, *dialect, *place)
        except InvalidInput as error:
            raise InvalidInput(f"{source.name}, {error}") from None
        if found is None:
            return
        place = Place(*found[3:])
        yield Row(found[0], Place(*found[1:3]), place)


def block(source: Source, dialect: Dialect, start: Place, columns: Sequence[int] | None) -> Block:
    """These columns of each row that is not empty; for None, all fields of all rows, flat."""
    try:
        codes, words, lines, widths, filled, folded = _scan.block(
            source.data, *dialect, *start, columns
        )
    except InvalidInput as error:
        raise InvalidInput(f"{source.name}, {error}") from None
    if folded:
        source.warn("a quoted cell runs over what look like rows: is a quote stray?", folded)
    shaped = codes if columns is None else codes.reshape(-1, len(columns))
    return Block(shaped, words, lines, widths, filled)


def header_counts(source: Source, fields: Sequence[str], line: int) -> list[int]:
    """The numbers of a header, of which the first is that of the nodes."""
    counts = []
    for field in fields:
        if (count := count_in(field)) is None:
            raise source.error(f"the header has {shown(field)} where a count belongs", line)
        counts.append(count)
    source.check_declared_nodes(counts[0], line)
    return counts


def node_indices(
    source: Source, body: Block, codes: NDArray[np.int64], lines: NDArray[np.uint32], num_nodes: int
) -> NDArray[np.int32]:
    """Node numbers from 1 as indices from 0. `codes` has one row for each of `lines`."""
    numbers = body.whole_numbers(codes)
    if numbers.size and (numbers.min() < 1 or numbers.max() > num_nodes):
        row, column = np.argwhere((numbers < 1) | (numbers > num_nodes))[0]
        field = body.text(codes[row, column])
        cause = f"{shown(field)} is not a node: the header declares the numbers 1 to {num_nodes}"
        raise source.error(cause if field else "this edge lacks an end", int(lines[row]))
    return np.subtract(numbers, 1, dtype=np.int32, casting="unsafe")


def warn_of_last_row(source: Source, body: Block) -> None:
    """Warn if the file stops, without a line end, in a row shorter than all the others."""
    if (
        len(body) > 1
        and not source.data.endswith(b"\n")
        and body.widths[-1] < body.widths[:-1].min()
    ):
        source.warn("the last row is incomplete: the file may be cut short", int(body.lines[-1]))
