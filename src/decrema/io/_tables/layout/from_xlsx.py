"""Excel workbooks: a sheet becomes CSV, each row on the line of its own number."""

import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any
from zipfile import ZipFile

from decrema._support.messages import shown
from decrema._support.quiet import quietly
from decrema.io._text.source import Source
from decrema.io._text.unpack import blame, check_expansion, open_member
from decrema.io._text.values import text_of

_MAX_ROWS = 1 << 20  # Excel's own limit
_TOP_ROWS = 30


@dataclass
class Sheet:
    title: str
    _workbook: Source
    _sheet: Any

    def top(self) -> list[list[str]]:
        """The first rows that are not empty."""
        return [fields for _, fields in islice(self.rows(), _TOP_ROWS)]

    def as_text(self) -> Source:
        """The sheet as a table of its own. It shares the workbook's notes and warnings."""
        text, written = io.BytesIO(), 0
        for line, fields in self.rows():
            quoted = ['"' + field.replace('"', '""') + '"' if field else "" for field in fields]
            text.write(b"\n" * (line - written - 1) + ",".join(quoted).encode() + b"\n")
            check_expansion(self._workbook, text.tell())
            written = line
        options = replace(self._workbook.options, delimiter=",")
        return replace(self._workbook, data=text.getvalue(), options=options)

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """The rows that are not empty, each as far as its last value.

        `iter_rows` pads a row to its last cell, even an empty one in column XFD, and stops at the
        size that the sheet states. So this goes to the parser behind it.
        """
        from openpyxl.worksheet._reader import WorkSheetParser

        book = self._sheet.parent
        with blame(self._workbook, "workbook"), self._sheet._get_source() as xml:
            dates, spans = book._date_formats, book._timedelta_formats
            strings = self._sheet._shared_strings
            for line, cells in WorkSheetParser(
                xml, strings, True, book.epoch, dates, spans
            ).parse():
                if line > _MAX_ROWS:
                    raise self._workbook.error(f"a sheet may have at most {_MAX_ROWS:,} rows")
                texts = {cell["column"]: text for cell in cells if (text := text_of(cell["value"]))}
                if texts:
                    fields = [""] * max(texts)
                    for column, text in texts.items():
                        fields[column - 1] = text
                    yield line, fields


@contextmanager
def open_sheets(source: Source) -> Iterator[list[Sheet]]:
    openpyxl = source.require("openpyxl")
    with quietly():  # openpyxl warns of styles and extensions
        with blame(source, "workbook"):
            _check_archive(source)
            workbook = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True)
        with closing(workbook):
            yield [Sheet(sheet.title, source, sheet) for sheet in workbook.worksheets]


def given_sheets(source: Source, sheets: Sequence[Sheet]) -> list[Sheet]:
    """Those that the caller names, if any."""
    chosen = {}
    for wanted in source.options.sheet or ():
        for position, sheet in enumerate(sheets):
            if wanted == position or str(wanted).casefold() == sheet.title.casefold():
                chosen[position] = sheet
                break
        else:
            raise source.error(f"there is no sheet {wanted!r} among {titles_of(sheets)}")
    return list(chosen.values())


def sheets_with(
    source: Source, sheets: Sequence[Sheet], is_header: Callable[[list[str]], bool]
) -> tuple[list[Sheet], bool]:
    """The sheets with rows under such a header, and True; else all that are not empty."""
    tops = [(sheet, top) for sheet in sheets if (top := sheet.top())]
    if not tops:
        raise source.error("the workbook is empty")
    for with_rows in True, False:
        if found := [s for s, top in tops if any(map(is_header, top[: len(top) - with_rows]))]:
            return found if with_rows else found[:1], True
    return [sheet for sheet, _ in tops], False


def titles_of(sheets: Sequence[Sheet]) -> str:
    return ", ".join(shown(sheet.title) for sheet in sheets)


def _check_archive(source: Source) -> None:
    with ZipFile(io.BytesIO(source.data)) as archive:
        check_expansion(source, sum(member.file_size for member in archive.infolist()))
        for name in archive.namelist():
            with open_member(source, archive, name) as member:
                head = member.read(1 << 16).replace(b"\0", b"")
            if b"<!ENTITY" in head and not name.endswith(".svg"):
                raise source.error(f"{shown(name)} declares XML entities, which are not accepted")
