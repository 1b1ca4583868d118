"""A DataFrame as a table: its column names are the first row. pandas is not imported here."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema.io._tables.cells.column_names import as_written
from decrema.io._tables.layout.sample import SAMPLE_ROWS, Line, Sample
from decrema.io._text.scanning import Dialect, Place, Row
from decrema.io._text.source import Options, Source
from decrema.io._text.values import is_integer, text_of

_ROWS_TO_COMPARE = 50_000


class _FrameSource(Source):
    def place(self, line: int | None) -> str:
        return self.name if line is None or line < 0 else f"{self.name}, row {line}"


@dataclass
class FrameSample(Sample):
    """A row's `line` is its position in the frame, and -1 for the column names."""

    columns: list[Any] = field(default_factory=list)  # Series

    @classmethod
    def of(cls, frame: Any, options: Options, *, any_index: bool = False) -> "FrameSample":
        """Index levels follow the columns, if they have names or with `any_index`."""
        columns = [column for _, column in frame.items()]
        for level, name in enumerate(frame.index.names):
            if name is not None or (any_index and not hasattr(frame.columns, "step")):
                columns.append(frame.index.get_level_values(level).to_series())
        names = ["" if each.name is None else as_written(text_of(each.name)) for each in columns]
        if options.header is False:
            names = list(map(str, range(len(names))))
        heads = [map(text_of, _values(column, slice(SAMPLE_ROWS))) for column in columns]
        rows = [
            Row(_trimmed(fields), Place(line=line), Place(line=line + 1))
            for line, fields in enumerate([names, *zip(*heads, strict=True)], -1)
            if (line < 0 and columns) or any(fields)
        ]
        source = _FrameSource("DataFrame", b"", options)
        return cls(source, Dialect(",", ""), Place(line=-1), rows, has_names=True, columns=columns)

    def codes(self, start: Place, columns: Sequence[int]) -> NDArray[np.int64]:
        words: dict[str, int] = {"": -1}
        coded = []
        for column in columns:
            values = self.columns[column].iloc[start.line : start.line + _ROWS_TO_COMPARE]
            if isinstance(values.dtype, np.dtype) and values.dtype.kind == "i":
                coded.append(values.to_numpy(np.int64))
                continue
            texts, places = distinct_texts(values)
            codes = [
                int(text)
                if is_integer(text) and len(text) < 19
                else words.setdefault(text, ~len(words))
                for text in texts
            ]
            coded.append(np.array(codes, dtype=np.int64)[places])
        return np.column_stack(coded)

    def number_pairs(self, start: Place) -> NDArray[np.int64] | None:
        arrays = [column.to_numpy()[start.line :] for column in self.columns]
        are_numbers = len(arrays) == 2 and all(array.dtype.kind == "i" for array in arrays)
        return np.column_stack(arrays).astype(np.int64) if are_numbers else None

    def lines(self, start: Place) -> list[Line]:
        columns = [_values(column, slice(start.line, None)) for column in self.columns]
        rows = map(_trimmed, zip(*columns, strict=True))
        return [(line, fields) for line, fields in enumerate(rows, start.line) if fields]


def is_frame(data: object) -> bool:
    return hasattr(data, "itertuples")


def distinct_texts(column: Any) -> tuple[list[str], NDArray[np.intp]]:
    """The distinct values of a Series as text, and the place of each row's among them."""
    try:
        places, values = column.factorize()
    except TypeError:  # lists, as osmnx keeps them
        places, values = column.astype(str).factorize()
    texts = list(map(text_of, values.tolist()))
    return [*texts, ""] if (places < 0).any() else texts, places


def _values(column: Any, rows: slice) -> list[Any]:
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf":
        return ["" if value != value else value for value in column.to_numpy()[rows].tolist()]
    part = column.iloc[rows]
    missing = part.isna().tolist()
    return ["" if absent else value for value, absent in zip(part.tolist(), missing, strict=True)]


def _trimmed(fields: Sequence[Any]) -> list[Any]:
    row = list(fields)
    while row and isinstance(row[-1], str) and not row[-1]:
        row.pop()
    return row
