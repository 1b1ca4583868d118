"""Reads a layer of lines through GDAL.

GDAL follows links from a file to other sources. So it gets a copy, alone in a folder, of a file
whose signature we have seen, and whose format has no such links.
"""

import csv
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from decrema._support.messages import option, shown
from decrema.io._maps import geodata
from decrema.io._parsed import ParsedNetwork, are_names
from decrema.io._tables.cells import column_names
from decrema.io._tables.edges.reader import parse_edges
from decrema.io._text.folder import copied_apart
from decrema.io._text.source import Source
from decrema.io.formats._libraries import through_library

OPTIONS = (*geodata.OPTIONS, "layer")


class _Attributes(Source):
    """A layer's columns as a text table."""

    def place(self, line: int | None) -> str:
        return self.name if line is None or line < 2 else f"{self.name}, feature {line - 2}"


def parse_files(source: Source, kind: str, files: Mapping[str, bytes], main: str) -> ParsedNetwork:
    source.require("geopandas")
    pyogrio = source.require("pyogrio")
    with copied_apart(files) as folder, through_library(source, kind):
        layer = None
        if main.endswith(".gpkg"):
            layer = chosen_layer(source, dict(pyogrio.list_layers(folder / main).tolist()))
        frame = pyogrio.read_dataframe(
            folder / main, layer=layer, encoding=None if layer else source.options.encoding
        )
    if not hasattr(frame, "crs"):  # a layer without geometry
        frame = source.require("geopandas").GeoDataFrame(frame, geometry=[None] * len(frame))

    def read_table(table: Any, **given: Any) -> ParsedNetwork:
        text = table.to_csv(index=False, quoting=csv.QUOTE_ALL, lineterminator="\n").encode(
            errors="replace"
        )
        options = replace(source.options, delimiter=",", header=True, **given)
        parsed = parse_edges(_Attributes(source.name, text, options, source.notes, source.warnings))
        if len(parsed.edges) != len(table):
            raise source.error("some features have no ends in their columns")
        return parsed

    parsed = geodata.parse_lines(source, frame, read_table)
    if parsed.edge_labels is None and parsed.rows is not None and (ids := _ids(source, frame)):
        parsed.edge_labels = [ids[row] for row in parsed.rows.tolist()]
    return parsed


def chosen_layer(source: Source, geometry_types: Mapping[str, str | None]) -> str:
    """The one that is asked for, else the only one that may hold lines."""
    names, wanted = list(geometry_types), source.options.layer
    if wanted is None:
        kinds = {name: str(kind) for name, kind in geometry_types.items()}
        fitting = [name for name in names if "Line" in kinds[name] or "Curve" in kinds[name]]
        fitting = fitting or [name for name in names if "Point" not in kinds[name]] or names
    else:
        fitting = [name for name in names if name.casefold() == str(wanted).casefold()]
        fitting = fitting or [name for place, name in enumerate(names) if place == wanted]
    if not names:
        raise source.error("there are no layers")
    if len(fitting) != 1:
        fault = (
            "several layers may hold lines"
            if wanted is None
            else f"there is no layer {shown(wanted)}"
        )
        offered = fitting or names
        listed = ", ".join(map(shown, offered[:20]))
        raise source.error(f"{fault}: pick one of {listed}, as by {option('layer', offered[0])}")
    if len(names) > 1:
        source.notes.append(f"read the layer {shown(fitting[0])}, one of {len(names):,}")
    return fitting[0]


def _ids(source: Source, frame: Any) -> list[Any] | None:
    """The first column that names each feature."""
    by_name = {column_names.simplified(str(name)): name for name in reversed(frame.columns)}
    for name in filter(None, map(by_name.get, column_names.EDGE_ID)):
        values = [
            int(v) if isinstance(v, float) and v.is_integer() else v for v in frame[name].tolist()
        ]
        if set(map(type, values)) <= {int, str} and are_names(values):
            source.notes.append(f"edges are labelled by {shown(name)}")
            return values
    return None
