"""A Parquet table, with one edge in each row."""

from decrema._models.parsed import ParsedNetwork
from decrema.io._format import TABLE_OPTIONS, Format
from decrema.io._tables.edges import circuits
from decrema.io._tables.edges.reader import read_edges
from decrema.io._tables.edges.text import TextBody
from decrema.io._tables.layout.from_parquet import is_parquet, sample_parquet
from decrema.io._text.source import Source


def parse(source: Source) -> ParsedNetwork:
    return circuits.as_edges(*read_edges(sample_parquet(source), TextBody))


FORMAT = Format("parquet", parse, signature=is_parquet, options=TABLE_OPTIONS, is_binary=True)
