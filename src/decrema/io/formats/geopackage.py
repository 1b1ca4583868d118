"""A layer of a GeoPackage."""

import re
from contextlib import closing

from decrema._support.messages import shown
from decrema.io._format import Format
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import Source
from decrema.io.formats import _gis
from decrema.io.formats._libraries import through_library

# A virtual table may stand for another file or a server, and so may a function in a view.
_SPATIAL_INDEX = (
    r"""(?i)CREATE VIRTUAL TABLE ("[^"]*"|'[^']*'|\[[^]]*]|\w+) USING rtree ?\([\w, ]*\)"""
)
_REACHES_OUT = r"(?i)\b(ogr_\w+|gdal_\w+|load_extension)\W*\("


def parse(source: Source) -> ParsedNetwork:
    sqlite = source.require("sqlite3")
    # A database in memory cannot be in write-ahead mode, which bytes 18 and 19 tell.
    content = source.data[:18] + b"\1\1" + source.data[20:]
    with through_library(source, "GeoPackage"), closing(sqlite.connect(":memory:")) as database:
        database.deserialize(content)
        schema = database.execute("SELECT type, name, rootpage, sql FROM sqlite_master").fetchall()
    for kind, name, page, sql in schema:
        is_virtual = kind == "table" and not page
        is_index = is_virtual and re.fullmatch(_SPATIAL_INDEX, str(sql))
        if (is_virtual and not is_index) or (kind == "view" and re.search(_REACHES_OUT, str(sql))):
            raise source.error(
                f"its {kind} {shown(name)} draws on other sources, which are not opened"
            )
    return _gis.parse_files(source, "GeoPackage", {"lines.gpkg": content}, "lines.gpkg")


def _has_its_id(source: Source) -> bool:
    if not source.data.startswith(b"SQLite format 3\0"):
        return False
    return source.data[68:70] == b"GP" or source.suffix == ".gpkg"


FORMAT = Format(
    "geopackage",
    parse,
    signature=_has_its_id,
    aliases=("gpkg",),
    options=_gis.OPTIONS,
    is_binary=True,
)
