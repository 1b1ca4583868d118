"""Parquet: the table becomes CSV under its column names, so that one set of rules serves both."""

import io
from contextlib import suppress
from dataclasses import replace
from types import ModuleType
from typing import Any

from decrema.io._tables.layout.dialect import sample_text
from decrema.io._tables.layout.sample import Sample
from decrema.io._text.source import Source
from decrema.io._text.unpack import blame, check_expansion


def is_parquet(source: Source) -> bool:
    return source.data.startswith(b"PAR1\x15")


def sample_parquet(source: Source) -> Sample:
    """Makes the source a text table."""
    source.data = _csv_of(source)
    source.options = replace(source.options, delimiter=",", header=None)
    return replace(sample_text(source), has_names=True)


def _csv_of(source: Source) -> bytes:
    arrow = source.require("pyarrow")
    parquet = source.require("pyarrow.parquet")
    csv = source.require("pyarrow.csv")
    text = io.BytesIO()
    with blame(source, "Parquet file"):
        file = parquet.ParquetFile(arrow.BufferReader(source.data))
        check_expansion(source, file.metadata.num_rows)
        names = file.schema_arrow.names
        text.write(",".join('"' + name.replace('"', '""') + '"' for name in names).encode() + b"\n")
        for batch in file.iter_batches(batch_size=1 << 14, use_threads=False):
            columns = [_printable(arrow, column) for column in batch.columns]
            if len(batch) and all(column.type == arrow.null() for column in columns):
                raise source.error("no column holds numbers or text, so none names a node")
            table = arrow.Table.from_arrays(columns, names=names)
            csv.write_csv(table, text, csv.WriteOptions(include_header=False))
            check_expansion(source, text.tell())
    return text.getvalue()


def _printable(arrow: ModuleType, column: Any) -> Any:
    """The column as text. Geometries and lists, which name no node, become empty."""
    if arrow.types.is_floating(column.type):
        column = arrow.array(column.to_numpy(zero_copy_only=False), from_pandas=True)  # NaN: empty
        with suppress(arrow.ArrowException):
            column = column.cast(arrow.int64())  # only if all are whole
    try:
        return column.cast(arrow.string())
    except arrow.ArrowException:
        return arrow.nulls(len(column))
