"""Any table as rows of text, for lists of failures and the like."""

import os
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import shown
from decrema._support.warn import warn
from decrema.io._tables.dialect import Sample, checked_delimiter, sample_any_table
from decrema.io._tables.from_parquet import is_parquet, parquet_to_csv
from decrema.io._tables.from_xlsx import xlsx_to_csv
from decrema.io._text import scanning
from decrema.io._text.encoding import decode, warn_of_spelling, with_stray_bytes_read
from decrema.io._text.source import Options, Source
from decrema.io._text.unpack import is_workbook, load
from decrema.io._text.values import clean


def read_rows(
    path: str | os.PathLike[str], delimiter: str | None = None, *, encoding: str | None = None
) -> Iterator[tuple[int, list[str]]]:
    """Each row's line number and fields, from text in any encoding or packing, xlsx or Parquet.

    Empty rows, comment lines and empty fields at the end of a row are left out. A header is a row
    like any other. Without a delimiter in it, a line is one field in a .csv or .tsv file, and is
    split at blanks in any other. `values.whole_number` reads fields such as `12.0`.
    """
    source, sample = _open_table(path, delimiter, encoding)
    body = scanning.block(source, sample.dialect, sample.start, None)
    body.words = [clean(word) for word in body.words]
    texts = body.texts(body.codes)
    warn_of_spelling(source, body.words)
    for message in source.warnings:
        warn(message)
    starts = (body.widths.cumsum() - body.widths).tolist()
    for line, start, width in zip(body.lines.tolist(), starts, body.filled.tolist(), strict=True):
        if any(row := texts[start : start + width]):
            yield line, row


def read_number_pairs(
    path: str | os.PathLike[str],
    is_header: Callable[[list[str]], bool],
    *,
    encoding: str | None = None,
) -> NDArray[np.int64] | None:
    """The rows of `read_rows` as one (k, 2) array, if each is two plain numbers; else None.

    `is_header` tells from the fields of the first row whether to leave it out.
    """
    source, sample = _open_table(path, None, encoding)
    if sample.usual_width != 2:
        return None
    start = sample.rows[0].end if is_header(sample.rows[0].fields) else sample.start
    body = scanning.block(source, sample.dialect, start, (0, 1))
    return body.codes if (body.filled == 2).all() and (body.codes >= 0).all() else None


def split_line(line: str, delimiter: str = "") -> list[str]:
    """The fields of one line of a stream, split as in a file; none for a comment or a blank.

    A `delimiter` that the line holds is preferred to any other.
    """
    source, sample = _open_line(line, delimiter if delimiter and delimiter in line else None)
    row = next(scanning.rows(source, sample.dialect), None)
    return [clean(field) for field in row.fields] if row else []


def delimiter_of(line: str) -> str:
    """What `split_line` splits the line at; empty for blanks."""
    return _open_line(line, None)[1].dialect.delimiter


def _open_line(line: str, delimiter: str | None) -> tuple[Source, Sample]:
    text = with_stray_bytes_read(line).lstrip("\ufeff").rstrip("\r\n")
    data = text.encode(errors="replace") + b"\n"
    source = Source(shown(text), data, Options(delimiter=delimiter))
    return source, sample_any_table(source)


def _open_table(
    path: str | os.PathLike[str], delimiter: str | None, encoding: str | None
) -> tuple[Source, Sample]:
    source = load(path, Options(delimiter=checked_delimiter(delimiter), encoding=encoding))
    if was_parquet := is_parquet(source):
        parquet_to_csv(source)
    elif is_workbook(source):
        xlsx_to_csv(source)
    else:
        decode(source)
    sample = sample_any_table(source)
    if was_parquet and sample.rows and all(map(str.isdecimal, sample.rows[0].fields)):
        # pandas names columns 0 and 1 by default, and they would pass for a pair of nodes.
        sample.start = sample.rows.pop(0).end
    return source, sample
