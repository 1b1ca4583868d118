"""The workbook of pandapower's `to_excel`: a sheet for each table, with its index first."""

import io
import re
from typing import Any
from zipfile import ZipFile

from decrema._models.elements import Elements
from decrema.io._format import HEAD_BYTES, TABLE_OPTIONS, Format
from decrema.io._parsed import ParsedNetwork
from decrema.io._tables.layout.from_xlsx import Sheet, open_sheets
from decrema.io._text.source import Source
from decrema.io._text.unpack import blame, open_member
from decrema.io._text.values import is_integer
from decrema.io.formats._libraries import errors_naming_file


def parse(source: Source) -> ParsedNetwork:
    from decrema._models.pandapower import parse_net

    with open_sheets(source) as sheets, errors_naming_file(source):
        named = {sheet.title: sheet for sheet in sheets}
        if "bus" not in named:
            raise source.error("this workbook has no sheet bus")
        return parse_net(lambda name: _table(name, named.get(name)), source.options.leave_out)


def _table(name: str, sheet: Sheet | None) -> Elements:
    if not (listed := [fields for _, fields in sheet.rows()] if sheet else []):
        return Elements(name)
    names, *rows = listed
    index, *columns = (
        [_value(row[column] if column < len(row) else "") for row in rows]
        for column in range(len(names))
    )
    table: dict[str, list[Any]] = dict(zip(names[1:], columns, strict=True))
    if name == "line_geodata":  # before version 3: x0, y0, x1, y1, ...
        numbers = ([value for value in row[1:] if value] for row in rows)
        table = {"coords": [list(zip(own[::2], own[1::2], strict=False)) for own in numbers]}
    return Elements(name, index, table)


def _value(text: str) -> int | str | None:
    return int(text) if is_integer(text) else text or None


def _has_its_sheets(source: Source) -> bool:
    """Unless the caller asks for one of them as a table."""
    if any(getattr(source.options, name) is not None for name in (*TABLE_OPTIONS, "sheet")):
        return False
    with (
        blame(source, "workbook"),
        ZipFile(io.BytesIO(source.data)) as archive,
        open_member(source, archive, "xl/workbook.xml") as listing,
    ):
        titles = set(re.findall(rb'\bname="(\w+)"', listing.read(HEAD_BYTES)))
    return b"bus" in titles and bool(titles & {b"dtypes", b"line_std_types"})


FORMAT = Format(
    "pandapower-xlsx",
    parse,
    signature=_has_its_sheets,
    options=("leave_out",),
    is_binary=True,
    kind_of="xlsx",
)
