"""Opens a table about a known network: a file of any kind, a DataFrame, or a line of a stream."""

import os
import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any

from decrema._support.messages import counted, shown
from decrema.io._tables.layout.dialect import sample_text
from decrema.io._tables.layout.from_pandas import FrameSample, is_frame
from decrema.io._tables.layout.from_parquet import is_parquet, sample_parquet
from decrema.io._tables.layout.from_xlsx import open_sheets, sheets_with, titles_of
from decrema.io._tables.layout.sample import Line, Sample
from decrema.io._tables.layout.table import Table, find_table, leaves_out_footer
from decrema.io._tables.names import CLOSELY, Names
from decrema.io._text.encoding import decode, with_stray_bytes_read
from decrema.io._text.source import Options, Source
from decrema.io._text.unpack import is_workbook, load
from decrema.io._text.values import clean

_TITLE_ROWS = 10


class AboutNetwork(ABC):
    """The `Contents` of a table whose rows name nodes or edges. Those names are the evidence."""

    SHEET_TITLE: re.Pattern[str]
    USES_ANY_INDEX = False  # of a DataFrame; else only one with a name

    names: Names

    @abstractmethod
    def is_row(self, fields: Sequence[str]) -> bool:
        """Whether the fields are meant as data, though they may have a slip."""

    @abstractmethod
    def is_header(self, fields: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
        """Whether the fields are known names of columns."""

    def find_top(self, sample: Sample) -> tuple[int, bool]:
        rows = [list(map(clean, row.fields)) for row in sample.rows]
        headers = []
        for position, fields in enumerate(rows[:_TITLE_ROWS]):
            if self.is_header(fields, rows[position + 1 :]):
                headers.append(position)
            elif any(map(self.names.is_label, fields)) or (headers and self.is_row(fields)):
                break
        if headers:
            # A title may be a known word too, but has fewer fields.
            top = max(reversed(headers), key=lambda position: sum(map(bool, rows[position])))
            for row in sample.rows[:top]:
                if match := self.names.near_match(clean(row.fields[0]), CLOSELY):
                    text = shown(", ".join(row.fields))
                    sample.source.warn(
                        f"left out {text} as a title, though it is like {match!r}", row.line
                    )
            return top, True
        words = 0
        while words < len(rows[:_TITLE_ROWS]) and self.is_title(rows[words]):
            words += 1
        return max(words - 1, 0), words > 0

    def open(self, data: Any, encoding: str | None) -> Table | None:
        """A file's or a DataFrame's table, or None if it has no row at all."""
        sample = self.sample(data, encoding)
        if sample.fault and not sample.rows:
            raise sample.fault
        return find_table(sample, self) if sample.rows else None

    def lines_of(self, table: Table) -> list[Line]:
        """All its rows, but for repeats of the header and a last one of totals."""
        source, lines = table.source, table.sample.lines(table.start)
        header = list(map(clean, table.top.fields))
        if table.names and not self.is_row(header):
            count = len(lines)
            lines = [line for line in lines if line[1] != header]
            if count > len(lines):
                source.notes.append(
                    f"left out {counted(count - len(lines), 'repeat')} of the header"
                )
        if len(lines) > 1:
            line, fields = lines[-1]
            first, *rest = (field for field in fields if field != "")
            is_data = self.names.is_label(first) or any(map(self.names.is_word, rest))
            if not is_data and leaves_out_footer(source, str(first)):
                if any(map(self.names.is_label, rest)):
                    source.warn(f"left out {shown(first)} as a row of totals", line)
                lines.pop()
        return lines

    def sample_line(self, line: str, delimiter: str) -> Sample:
        """One line of a stream. A `delimiter` that it holds is preferred to any other."""
        text = with_stray_bytes_read(line).lstrip("\ufeff").rstrip("\r\n")
        options = Options(delimiter=delimiter if delimiter and delimiter in text else None)
        source = Source(shown(text), text.encode(errors="replace") + b"\n", options)
        sample = sample_text(source, self.names.is_label)
        if sample.fault:
            raise sample.fault
        return sample

    def sample(self, data: Any, encoding: str | None) -> Sample:
        if is_frame(data):
            return FrameSample.of(data, Options(), any_index=self.USES_ANY_INDEX)
        source = load(data, Options(encoding=encoding))
        if is_parquet(source):
            return sample_parquet(source)
        if is_workbook(source):
            source = self._sheet_of(source)
        else:
            decode(source)
        return sample_text(source, self.names.is_label)

    def _sheet_of(self, source: Source) -> Source:
        with open_sheets(source) as sheets:
            titled = [s for s in sheets if self.SHEET_TITLE.search(s.title.casefold()) and s.top()]
            found, _ = sheets_with(
                source, titled or sheets, lambda row: self.is_row(row) or self.is_header(row, [])
            )
            source.notes.append(f"read the sheet {shown(found[0].title)}")
            if len(found) > 1:
                source.warn(f"read only the first of the sheets {titles_of(found)}")
            return found[0].as_text()

    def is_title(self, fields: Sequence[str]) -> bool:
        """Whether a row cannot be data with a slip in it."""
        return not self.is_row(fields) and not any(
            re.search(r"\d", field) or self.names.near_match(field) for field in fields
        )


def name_of(table: Any) -> str:
    return "DataFrame" if is_frame(table) else os.fsdecode(table)


def is_table(data: object) -> bool:
    """Whether `AboutNetwork.open` takes it."""
    return isinstance(data, str | os.PathLike) or is_frame(data)
