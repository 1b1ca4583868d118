"""Excel workbooks: one sheet becomes CSV, each row on the line of its own number."""

import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import islice
from typing import Any
from zipfile import ZipFile

from decrema._support.messages import shown
from decrema.io._tables.column_names import find_ends
from decrema.io._text.source import Source
from decrema.io._text.unpack import blame, check_expansion, open_member

_MAX_ROWS = 1 << 20  # Excel's own limit


def xlsx_to_csv(source: Source) -> None:
    """Make the source a text table."""
    source.data = _csv_of(source)
    source.options = replace(source.options, delimiter=",")


def _csv_of(source: Source) -> bytes:
    openpyxl = source.require("openpyxl")
    with blame(source, "workbook"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
        _check_archive(source)
        file = io.BytesIO(source.data)
        with closing(openpyxl.load_workbook(file, read_only=True, data_only=True)) as workbook:
            sheet = _choose_sheet(source, workbook.worksheets)
            source.notes.append(f"read the sheet {shown(sheet.title)}")
            text = io.BytesIO()
            for row in _rows(source, sheet):
                quoted = ('"' + field.replace('"', '""') + '"' if field else "" for field in row)
                text.write(",".join(quoted).encode() + b"\n")
                check_expansion(source, text.tell())
            return text.getvalue()


def _check_archive(source: Source) -> None:
    with ZipFile(io.BytesIO(source.data)) as archive:
        check_expansion(source, sum(member.file_size for member in archive.infolist()))
        for name in archive.namelist():
            with open_member(source, archive, name) as member:
                head = member.read(1 << 16).replace(b"\0", b"")
            if b"<!ENTITY" in head and not name.endswith(".svg"):
                raise source.error(f"{shown(name)} declares XML entities, which are not accepted")


def _choose_sheet(source: Source, sheets: Sequence[Any]) -> Any:
    wanted = source.options.sheet
    titles = ", ".join(shown(sheet.title) for sheet in sheets)
    if wanted is not None:
        for position, sheet in enumerate(sheets):
            if wanted == position or str(wanted).casefold() == sheet.title.casefold():
                return sheet
        raise source.error(f"there is no sheet {wanted!r} among {titles}")
    tops = [(sheet, list(islice(filter(any, _rows(source, sheet)), 30))) for sheet in sheets]
    names = {c.casefold() for c in source.options.columns or () if isinstance(c, str)}

    def is_header(row: list[str]) -> bool:
        return names <= {field.casefold() for field in row} if names else bool(find_ends(row))

    candidates = [sheet for sheet, top in tops if any(map(is_header, top))]
    candidates = candidates or [sheet for sheet, top in tops if top]
    if not candidates:
        raise source.error("the workbook is empty")
    if len(candidates) > 1:
        first = shown(candidates[0].title)
        source.warn(f"read only the sheet {first} of {titles}. Pass sheet= to choose")
    return candidates[0]


def _rows(source: Source, sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # some writers state a size that would cut the table short
    for count, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        if count > _MAX_ROWS:
            raise source.error(f"a sheet may have at most {_MAX_ROWS:,} rows")
        yield [_text(value) for value in values]


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else " ".join(str(value).splitlines())
