"""A GeoDataFrame or GeoSeries of lines. Its index labels the edges."""

from typing import Any

from decrema._models.parsed import ParsedNetwork
from decrema.inputs import pandas
from decrema.io._maps import geodata
from decrema.io._model_options import model_options
from decrema.io._tables.layout.options import table_options
from decrema.io._text.source import Options, Source

OPTIONS = (*geodata.OPTIONS, "num_nodes")


def parse(
    data: Any, num_nodes: int | None = None, snap: Any = None, join: Any = None, **of_tables: Any
) -> ParsedNetwork:
    frame = data if data.ndim == 2 else data.to_frame("geometry").set_geometry("geometry")
    options = Options(
        **table_options(**of_tables),
        **model_options(of_tables.get("columns"), snap=snap, join=join),
    )
    source = Source(type(data).__name__, b"", options)

    def read_table(table: Any, **given: Any) -> ParsedNetwork:
        return pandas.parse(table, num_nodes, **given)

    parsed = geodata.parse_lines(source, frame, read_table)
    assert parsed.rows is not None
    parsed.row_index, parsed.row_index_names = frame.index.tolist(), list(frame.index.names)
    parsed.edge_labels = [parsed.row_index[row] for row in parsed.rows.tolist()]
    parsed.notes += source.notes
    parsed.warnings += source.warnings
    return parsed
