"""The first rows of a table, before it is known which of them is the header."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema.errors import InvalidInput
from decrema.io._text import scanning
from decrema.io._text.encoding import warn_of_spelling
from decrema.io._text.scanning import Block, Dialect, Place, Row
from decrema.io._text.source import Source
from decrema.io._text.values import clean

SAMPLE_ROWS = 200
_BYTES_TO_COMPARE = 1 << 19

Line = tuple[int, Sequence[Any]]  # a row's number and its fields


@dataclass
class Sample:
    """A text, as one dialect splits it. `FrameSample` is the same for a DataFrame."""

    source: Source
    dialect: Dialect
    start: Place
    rows: list[Row]
    fault: InvalidInput | None = None  # what ended the sample early
    has_names: bool = False  # the first row is no data, as in Parquet

    @property
    def usual_width(self) -> int:
        widths = Counter(len(row.fields) for row in reversed(self.rows))
        return widths.most_common(1)[0][0] if widths else 0

    @property
    def has_only_numbers_for_names(self) -> bool:
        """As pandas gives them to columns that have none."""
        names = self.rows[0].fields
        return self.has_names and names == list(map(str, range(len(names))))

    def block(self, start: Place, columns: Sequence[int]) -> Block:
        """These columns of all the rows from `start` on."""
        return scanning.block(self.source, self.dialect, start, columns)

    def codes(self, start: Place, columns: Sequence[int]) -> NDArray[np.int64]:
        """Numbers that are equal where fields are, for tens of thousands of rows at most."""
        data = self.source.data
        stop = data.find(b"\n", start.offset + _BYTES_TO_COMPARE) + 1 or len(data)
        if data.count(b'"', start.offset, stop) % 2:
            stop = len(data)  # that line end may be inside a field
        beginning = replace(self.source, data=data[:stop], warnings=[])
        body = scanning.block(beginning, self.dialect, start, columns)
        numbers = body.whole_numbers(body.codes)
        return np.where(numbers >= 0, numbers, body.codes)

    def number_pairs(self, start: Place) -> NDArray[np.int64] | None:
        """The rows from `start` on as a (k, 2) array, if each is two plain numbers."""
        body = scanning.block(replace(self.source, warnings=[]), self.dialect, start, (0, 1))
        return body.codes if (body.filled == 2).all() and (body.codes >= 0).all() else None

    def lines(self, start: Place) -> list[Line]:
        """The rows from `start` on that are not empty, without empty fields at their ends."""
        body = scanning.block(self.source, self.dialect, start, None)
        body.words = [clean(word) for word in body.words]
        warn_of_spelling(self.source, body.words)
        texts = body.texts(body.codes)
        firsts = (body.widths.cumsum() - body.widths).tolist()
        spans = zip(body.lines.tolist(), firsts, body.filled.tolist(), strict=True)
        return [(line, row) for line, at, width in spans if any(row := texts[at : at + width])]
