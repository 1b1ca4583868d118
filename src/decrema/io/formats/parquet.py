"""A Parquet table, with one edge in each row."""

from decrema.io._format import TABLE_OPTIONS, Format
from decrema.io._parsed import ParsedNetwork
from decrema.io._tables.edges import parse_edges
from decrema.io._tables.from_parquet import is_parquet, parquet_to_csv
from decrema.io._text.source import Source


def parse(source: Source) -> ParsedNetwork:
    parquet_to_csv(source)
    source.refuse_empty()
    return parse_edges(source)


FORMAT = Format("parquet", parse, signature=is_parquet, options=TABLE_OPTIONS, is_binary=True)
