"""Finds the header and the rows of a table that names nodes and edges, and says what it decided."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from operator import length_hint
from typing import Any

from decrema._support.arguments import one_of
from decrema._support.messages import shown
from decrema._support.warn import warn
from decrema.errors import EdgeNotFound, InvalidInput, NodeNotFound
from decrema.io._tables.cells.column_names import lone_end
from decrema.io._tables.cells.flags import truth
from decrema.io._tables.layout.sample import Line
from decrema.io._tables.layout.statuses import may_name_a_status
from decrema.io._tables.layout.table import Table
from decrema.io._tables.names import CLOSELY, Names, quoted
from decrema.io._tables.opening import AboutNetwork, is_table, name_of
from decrema.io._tables.outage_header import Header, is_series
from decrema.io._tables.outages import KINDS, OutageFinder
from decrema.io._text.values import text_of

_NUMBERED = re.compile(r"([a-z]+[ :]+(?![12]$))?[-.]?\d[-\d\s.,:]*", re.IGNORECASE)


class OutageTable(OutageFinder, AboutNetwork):
    """Reads one table. `notes` collects what it had to decide."""

    SHEET_TITLE = re.compile(r"outage|fail|conting|event|fault")
    OBEYS_STATES = False

    def __init__(self, names: Names, kind: str | None, origin: str) -> None:
        super().__init__(names)
        self.kind = None if kind is None else one_of(kind, "kind", KINDS)
        self.origin = origin  # what precedes a row's number in a message
        self.header: Header | None = None
        self.notes: list[str] = []
        self._warned: set[object] = set()

    def is_row(self, fields: Sequence[str]) -> bool:
        names = self.names
        if any(names.is_label(field) or names.is_like_a_label(field) for field in fields[:50]):
            return True
        return any(_NUMBERED.fullmatch(field) or self.spells_outage(field) for field in fields[:2])

    def is_header(self, fields: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
        header, is_label = Header.of(fields), self.names.is_label
        if header.pairs and not all(is_label(fields[end]) for end in header.pairs[0]):
            return True
        if not (header.is_recognised or is_series(fields)) or any(map(is_label, fields)):
            return False
        numbered = [field for field in fields if re.search(r"\d", field)]
        if any(self.names.is_like_a_label(f) or not re.search(r"[^\W\d]", f) for f in numbered):
            return False
        plain = Header.of([field for field in fields if field not in numbered])
        if plain.is_recognised and (plain.name is not None or not self.is_row(fields)):
            return True
        if is_series(numbered):
            # "line 1,line 2" is a row where other rows are written like that, or there are none.
            has_others = any(self.has_kind_before(field) for row in below for field in row)
            return not has_others and (bool(below) or not self.has_kind_before(numbered[0]))
        return "name" in plain.words

    def open(self, data: Any, encoding: str | None) -> Table | None:
        if table := super().open(data, encoding):
            self.origin = table.source.place(0).removesuffix(" 0")
        return table

    def rows_of(self, data: Any, encoding: str | None = None) -> list[Line]:
        """The rows below the header of a table, or the items of an iterable."""
        if is_table(data):
            return self.rows_in(self.open(data, encoding), data)
        if hasattr(data, "tolist"):
            data = data.tolist()
        if not isinstance(data, Iterable):
            raise InvalidInput(f"expected a path or an iterable, not {type(data).__name__}")
        return [(number, self._fields_of(item)) for number, item in enumerate(data, 1)]

    def rows_in(self, table: Table | None, data: Any) -> list[Line]:
        rows = self.lines_of(table) if table else []
        if table:
            self.take_header(table.names, table.top.line)
            self._warn_of_plain_header(table, rows)
            self._warn_of_flags(table, rows)
            self.pass_on(table)
        if not rows:
            self.note(f"{name_of(data)} lists nothing")
        return rows

    def pass_on(self, table: Table) -> None:
        """Tells the user what there was to say of the table itself."""
        self.notes += table.source.notes
        for message in table.source.warnings:
            warn(message)

    def take_header(self, names: Sequence[str], line: int) -> None:
        if not names:
            return
        header = Header.of(names)
        if header.is_recognised:
            self.header = header
        else:
            self.note(f"{self.at(line)}: took {quoted_row(names)} for a header")
        if header.named_columns:
            return
        # "source" or "target", with no other known name, may head a list of nodes.
        end = lone_end(names)
        if end and (header.is_recognised or end.casefold() not in ("source", "target")):
            raise InvalidInput(f"{self.at(line)}: column {quoted(end)} has no other end")
        for name in names:
            match = self.names.near_match(name, CLOSELY)
            if match and not Header.of([name]).is_recognised:
                doubt = f"though {shown(name)} is like {match!r}"
                self.warn(line, f"took {quoted_row(names)} for a header, {doubt}", "top")

    def _warn_of_plain_header(self, table: Table, rows: list[Line]) -> None:
        """Unknown names, in a table of labels that are like them, may be a row with slips."""
        if self.header or not table.names or not rows or len(table.names) != len(rows[0][1]):
            return
        if all(
            self.names.is_word(field) and _letter_cases(name) == _letter_cases(field)
            for name, field in zip(table.names, rows[0][1], strict=True)
        ) or self.names.near_match(table.names[0], cutoff=0.5):
            doubt = "though it is like the rows below, and no known name of a column"
            self.warn(
                table.top.line, f"took {quoted_row(table.names)} for a header, {doubt}", "top"
            )

    def _warn_of_flags(self, table: Table, rows: list[Line]) -> None:
        """A column of yes and no may be meant to pick the rows that count."""
        if header := self.header:
            for column in [*header.others, header.state]:
                if column is None or (column == header.state and self.OBEYS_STATES):
                    continue
                if column not in header.named_columns and may_name_a_status(table.names[column]):
                    texts = {text_of(f) for _, own in rows for f in filled_fields(own, [column])}
                    if len(texts) == 2 and set(map(truth, texts)) == {True, False}:
                        table.source.warn(
                            f"the column {table.describe(column)} has {shown(sorted(texts))}, "
                            "and was not used: every row counts"
                        )

    @contextmanager
    def in_turn(self, rows: Sequence[Any], afterword: str = "") -> Iterator[Iterator[Any]]:
        """The rows, each of which begins with its line. An error gets the line of the latest."""
        waiting = iter(rows)
        try:
            yield waiting
        except (NodeNotFound, EdgeNotFound, InvalidInput) as error:
            line = rows[-1 - length_hint(waiting)][0]
            raise type(error)(f"{self.at(line)}: {error}{afterword}") from None

    def at(self, line: int) -> str:
        """Where a row is. The names of a DataFrame's columns are on none."""
        return f"{self.origin} {line}" if line >= 0 else self.origin.rpartition(",")[0]

    def note(self, text: str) -> None:
        """Records a decision, once."""
        if text not in self.notes:
            self.notes.append(text)

    def warn(self, line: int, message: str, topic: object = None) -> None:
        """Only the first row with a `topic` gets its warning."""
        if topic is None or topic not in self._warned:
            self._warned.add(topic)
            later = ". Later rows like it get no warning" * (topic not in (None, "top"))
            warn(f"{self.at(line)}: {message}{later}")

    def _fields_of(self, item: Any) -> Sequence[Any]:
        several = isinstance(item, Iterable) and not isinstance(item, str | bytes)
        return list(item) if several and not self.names.is_label(item) else [item]


def filled_fields(fields: Sequence[Any], columns: Iterable[int | None]) -> list[Any]:
    """The fields in those columns that are not empty."""
    return [fields[i] for i in columns if i is not None and i < len(fields) and fields[i] != ""]


def _letter_cases(text: str) -> tuple[bool, ...]:
    return text.islower(), text.isupper(), text.istitle(), text.isalpha()


def quoted_row(fields: Sequence[Any]) -> str:
    return quoted(", ".join(map(str, fields)))
