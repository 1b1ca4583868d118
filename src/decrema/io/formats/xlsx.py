"""A sheet of an Excel workbook, with one edge in each row."""

from decrema.io._format import TABLE_OPTIONS, Format
from decrema.io._parsed import ParsedNetwork
from decrema.io._tables.edges import parse_edges
from decrema.io._tables.from_xlsx import xlsx_to_csv
from decrema.io._text.source import Source
from decrema.io._text.unpack import is_workbook


def parse(source: Source) -> ParsedNetwork:
    xlsx_to_csv(source)
    source.refuse_empty()
    return parse_edges(source)


FORMAT = Format(
    "xlsx", parse, signature=is_workbook, options=(*TABLE_OPTIONS, "sheet"), is_binary=True
)
