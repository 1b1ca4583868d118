"""Text with one edge in each row: CSV, TSV, blank-separated lists, SNAP, KONECT and Gephi."""

from decrema.io._format import TABLE_OPTIONS, Format
from decrema.io._tables.edges.reader import parse_edges

FORMAT = Format(
    "table",
    parse_edges,
    aliases=("csv", "tsv", "edgelist", "snap", "konect"),
    options=TABLE_OPTIONS,
)
