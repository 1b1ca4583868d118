"""PyPSA's folder of CSV files, or a zip archive of it."""

import io

from decrema._support.quiet import quietly
from decrema.io._format import Format
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.encoding import decode
from decrema.io._text.folder import folder_of
from decrema.io._text.source import Source
from decrema.io._text.unpack import blame
from decrema.io.formats._pypsa import BUS_COLUMN, parse_files

_TABLES = (
    *("network", "snapshots", "investment_periods", "buses"),
    *("loads", "loads-p_set", "generators", "storage_units", "stores"),
)
_MARK = "bus:"


def parse(source: Source) -> ParsedNetwork:
    from decrema._models.pypsa import BRANCHES

    with quietly():
        source.require("pypsa")  # which brings pandas
    folder = folder_of(source)
    files = {"crs.json": folder["crs.json"]} if "crs.json" in folder else {}
    for name in (
        f"{table}.csv" for table in (*_TABLES, *BRANCHES.values()) if f"{table}.csv" in folder
    ):
        part = Source(f"{source.name}/{name}", folder[name], source.options)
        decode(part)
        part.refuse_empty()
        if b";" in (header := part.data.partition(b"\n")[0]) and b"," not in header:
            raise part.error("PyPSA separates its columns by commas, not by semicolons", 1)
        if not part.data.endswith(b"\n") and name != "network.csv":
            part.warn("the last line has no end: the file may be cut short", part.last_line)
        files[name] = part.data if "-" in name else _with_marked_buses(part, name == "buses.csv")
        source.warnings += part.warnings
    return parse_files(source, files, mark=_MARK)


def _with_marked_buses(part: Source, is_of_buses: bool) -> bytes:
    """PyPSA lets pandas guess types, which makes 4.0 of the bus 4, and nothing of the bus NA."""
    with blame(part, "table"):
        table = part.require("pandas").read_csv(
            io.BytesIO(part.data), header=None, dtype=str, na_filter=False
        )
    names = table.iloc[0]
    for column in [0] if is_of_buses else names.index[names.str.fullmatch(BUS_COLUMN)]:
        cells = table.loc[1:, column]
        table.loc[1:, column] = cells.where(cells == "", _MARK + cells)
    return bytes(table.to_csv(header=False, index=False).encode())


def _has_buses(source: Source) -> bool:
    return "buses.csv" in folder_of(source)


FORMAT = Format("pypsa-csv", parse, in_folder=_has_buses, options=("leave_out",), is_binary=True)
