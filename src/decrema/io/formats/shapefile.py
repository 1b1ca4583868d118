"""A shapefile with its companions: beside it, in a folder, or in a zip archive."""

import os
import struct
from collections.abc import Mapping

from decrema._support.messages import shown
from decrema.io._format import Format
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.folder import directory, folder_of
from decrema.io._text.source import Source
from decrema.io.formats import _gis

_MAGIC = b"\0\0\x27\x0a"
_LINE_TYPES = (3, 13, 23)


def parse(source: Source) -> ParsedNetwork:
    if source.is_folder:
        folder = folder_of(source)
        types = {name[:-4]: _type(folder[name]) for name in folder if name.endswith(".shp")}
        stem = _gis.chosen_layer(source, types)
        source.notes.append(f"read the shapefile {shown(stem)}")
    else:
        place, name = os.path.split(source.name)
        folder, stem = directory(source, place or "."), name.lower().rpartition(".")[0]
        _gis.chosen_layer(source, {stem: None})
    suffixes = ("shp", "shx", "dbf", "prj", "cpg")
    parts = {each: folder[f"{stem}.{each}"] for each in suffixes if f"{stem}.{each}" in folder}
    _check_whole(source, parts)
    files = {f"lines.{suffix}": content for suffix, content in parts.items()}
    return _gis.parse_files(source, "shapefile", files, "lines.shp")


def _type(content: bytes) -> str:
    return "LineString" if content[32:33] and content[32] in _LINE_TYPES else "Point or other"


def _check_whole(source: Source, parts: Mapping[str, bytes]) -> None:
    """GDAL would take the features that are cut off for ones without geometry."""
    for suffix in "shp", "shx":
        if (content := parts.get(suffix)) is None:
            raise source.error(f"a shapefile needs its .{suffix} file beside it, of the same name")
        if not content.startswith(_MAGIC) or len(content) < max(
            100, 2 * int.from_bytes(content[24:28])
        ):
            raise source.error(f"the .{suffix} file of this shapefile is damaged or cut short")
    if (table := parts.get("dbf")) is None:
        source.warn("there is no .dbf file beside it, so its columns are unknown")
        return
    rows, header, width = struct.unpack_from("<IHH", table.ljust(12, b"\xff"), 4)
    if len(table) < header + rows * width or rows != (len(parts["shx"]) - 100) // 8:
        raise source.error("the .dbf file of this shapefile is damaged or cut short")


def _is_part(source: Source) -> bool:
    """Its lines, their index, or the dBASE table of their attributes."""
    return source.data.startswith(b"\3" if source.suffix == ".dbf" else _MAGIC)


FORMAT = Format(
    "shapefile",
    parse,
    signature=_is_part,
    in_folder=lambda source: any(name.endswith(".shp") for name in folder_of(source)),
    aliases=("shp",),
    options=_gis.OPTIONS,
    is_binary=True,
)
