"""Tables as CSV and as JSON."""

import json
import re
from collections.abc import Iterable, Iterator
from math import isfinite
from pathlib import Path
from typing import Any

from decrema._support.files import PathLike, whole_file
from decrema.errors import InvalidInput
from decrema.studies._shared.networks import Table

_ROWS_PER_PIECE = 20_000
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")
_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")
# Some spreadsheets also split at semicolons or tabs, which would bare a formula after one.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


def write_table(result: Any, path: PathLike) -> None:
    """Writes a study's result in the format that `path` ends in, whole or not at all.

    CSV has the rows of `result.table()`. Text that a spreadsheet would take for a formula gets an
    apostrophe before it. JSON has the fields of `result.summary()`, and the rows as `rows`.
    `.geojson` and `.gpkg` have every node and edge, with its geometry and the columns of
    `node_frame` and `edge_frame`. Takes time close to linear in what is written.
    """
    format = table_format(path)
    if format == "csv":
        pieces = csv_text(result.table())
    elif format == "json":
        pieces = json_text(result.summary(), result.table())
    else:
        from decrema.report import gis

        gis.check_mappable(result.network, path)
        if format == "gpkg":
            return gis.write_geopackage(result._element_tables(), path)
        pieces = gis.geojson_text(result._element_tables(), as_json)
    with whole_file(path) as file:
        file.writelines(piece.encode(errors="backslashreplace") for piece in pieces)


def table_format(path: PathLike) -> str:
    """The file's extension, if it can be written."""
    extension = Path(path).suffix.lower()
    if extension not in (".csv", ".json", ".geojson", ".gpkg"):
        raise InvalidInput(
            f"{path}: the name of a table must end in .csv or .json, or in .geojson or .gpkg"
        )
    if extension == ".gpkg":
        from decrema.report.gis import require_geopackage

        require_geopackage(path)
    return extension[1:]


def csv_text(table: Table) -> Iterator[str]:
    """The table as CSV, in pieces."""
    yield csv_line(table) + "\n"
    for piece in _pieces(table):
        # One format for the whole row is several times quicker than the csv module.
        formats, columns = zip(*map(_csv_column, piece), strict=True)
        row_format = ",".join(formats) + "\n"
        rows = zip(*filter(None, columns), strict=True)
        yield "".join(map(row_format.__mod__, rows))


def csv_line(cells: Iterable[Any]) -> str:
    """One row of CSV, without its line end."""
    return ",".join(map(_csv_cell, cells))


def json_text(summary: dict[str, Any], table: Table) -> Iterator[str]:
    """The summary and the rows as one JSON object, in pieces, with a row to a line."""
    fields = "".join(f" {as_json(name)}: {as_json(value)},\n" for name, value in summary.items())
    yield f'{{\n{fields} "rows": ['
    for number, piece in enumerate(_pieces(table)):
        rows = (as_json(dict(zip(table, row, strict=True))) for row in zip(*piece, strict=True))
        yield ("," if number else "") + "\n  " + ",\n  ".join(rows)
    yield "\n ]\n}\n"


def as_json(value: Any) -> str:
    """One line of JSON. A label that JSON has no form for goes as its text."""
    try:
        return _ENCODER.encode(value)
    except ValueError:
        return _ENCODER.encode(_finite(value))


_ENCODER = json.JSONEncoder(ensure_ascii=False, allow_nan=False, default=str)


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _finite(each) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_finite, value))
    return str(value) if isinstance(value, float) and not isfinite(value) else value


def _pieces(table: Table) -> Iterator[list[list[Any]]]:
    for first in range(0, len(next(iter(table.values()))), _ROWS_PER_PIECE):
        yield [column[first : first + _ROWS_PER_PIECE] for column in table.values()]


def _csv_column(column: list[Any]) -> tuple[str, list[Any] | None]:
    """A column's format, and its values unless the format holds the only one."""
    kinds = set(map(type, column))
    if kinds <= {int, float}:
        return "%r", column
    if kinds <= {str, type(None)} or kinds <= {bool, type(None)} or kinds <= {int, type(None)}:
        texts = {value: _csv_cell(value) for value in set(column)}
        if len(texts) == 1 and len(column) > 1:
            return texts.popitem()[1].replace("%", "%%"), None
        return "%s", list(map(texts.__getitem__, column))
    return "%s", list(map(_csv_cell, column))


def _csv_cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    text = str(value)
    if isinstance(value, int):
        return text
    if _FORMULA.match(text) and not _NUMBER.fullmatch(text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
