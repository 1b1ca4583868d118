"""Which rows of a table of edges are out of service."""

import re
from collections.abc import Callable, Collection, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import counted, option, shown
from decrema.io._tables.cells.column_names import position_of, simplified, words_in
from decrema.io._tables.cells.flags import CLOSED, OPEN, is_blank, state, truth
from decrema.io._tables.layout.table import Table
from decrema.io._text.values import is_number, number, text_of

Distinct = tuple[list[str], NDArray[np.integer[Any]]]  # texts, and the place of each row's

_STATUS = re.compile(
    r"(br|branch|line|link|pipe|edge|road|switch|breaker|valve|init|initial|normal|service"
    r"|operating|operational|lifecycle|betriebs)?(status|state|stat|st|zustand|estado|statut|état)"
)
_ANY_NUMBER = ("brstatus", "initialstatus")  # in these, all but 0 are in service
_ALSO_NO_STATUS = ("state", "st", "estado", "état")
# As names of columns these are as likely to count events, or to tell a direction.
_UNCLEAR = ("in", "out", "on", "off", "up", "down", "ok", "cv", "normal", "built", "existing")
_HAPPENED = ("outage", "failed", "tripped", "removed", "planned", "proposed", "underconstruction")
_LIKE_A_STATUS = re.compile(
    r"stat(us|e|o$)|serv(i[cz]|$)|a[ckt]tiv|betrieb|enabled$|outage|failed|removed|deleted|retired"
    r"|repaired|^(up|down|on|off|out|ok|a?live|working|used|existing|built|planned|proposed|tie|no"
    r"|valid|avail|(in|ex)cluded?|ignored?|skip|broken|damaged|blocked|fault(ed|y)?)$"
)
_NO_STATUS = re.compile(r"way|direct|revers|extend|overhead|ground|paved|monitor|conting|visible")
_NO_FLAG = re.compile(
    r"weight|value|cost|length|count|ratio|tap|type|class|sign|key|^[a-z]$|\d|id$"
)
_OPEN_IS_OUT = {"bus", "fbus", "tbus", "kv", "mva", "ohm", "breaker", "switch", "feeder", "ckt"}
_CLOSED_IS_OUT = {"pipe", "valve", "pump", "diameter", "roughness", "road", "street", "lanes"}


def status_columns(table: Table, used: Collection[int | None]) -> list[int]:
    """The columns that hold a status or may, by their names or their first values."""
    wanted = table.source.options.status
    if wanted is not None:
        return [_given(table, wanted)[0]] if isinstance(wanted, str) else []
    columns = []
    for column in (c for c in range(min(table.width, 1000)) if c not in used):
        name = _plain(table.name(column))
        texts = [text for text in set(table.first_values(column)) if not is_blank(text)]
        has_words = bool(texts) and all(map(_is_status_word, texts))
        is_flag = sorted(texts) == ["0", "1"] and bool(name) and not _NO_FLAG.search(name)
        if has_words or is_flag or may_name_a_status(name):
            columns.append(column)
    return columns


def inactive_rows(
    table: Table,
    columns: list[int],
    distinct: Callable[[int], Distinct],
    *,
    has_option: bool = True,
) -> tuple[NDArray[np.bool_] | None, list[int]]:
    """The rows that are out of service, and those of `status_columns` that were obeyed."""
    is_out: NDArray[np.bool_] | None = None
    obeyed: list[int] = []
    named = [c for c in columns if table.source.options.status or is_status_name(table.name(c))]
    for column in sorted(columns, key=lambda column: column not in named):
        status = _Status(table, column, distinct(column), has_option)
        if column not in named:
            status.warn_if_alike(has_status=bool(obeyed))
        elif (own := status.rows_out()) is not None:
            is_out = own if is_out is None else is_out | own
            obeyed.append(column)
    if obeyed:
        table.source.notes.append(f"the status is in {table.describe(*obeyed)}")
    return is_out, obeyed


def distinct_of(values: Iterable[object]) -> Distinct:
    texts: dict[str, int] = {}
    places = [texts.setdefault(text_of(value), len(texts)) for value in values]
    return list(texts), np.array(places, dtype=np.intp)


class _Status:
    def __init__(self, table: Table, column: int, distinct: Distinct, has_option: bool) -> None:
        self.table, self.column, self.has_option = table, column, has_option
        self.name = _plain(table.name(column))
        self.texts, self.places = distinct
        self.filled = [text for text in self.texts if not is_blank(text)]

    def rows_out(self) -> NDArray[np.bool_] | None:
        """None if the column turns out to be no status."""
        wanted = self.table.source.options.status
        if isinstance(wanted, str) and (values := _given(self.table, wanted)[1]):
            return ~self._rows(self._matching(values))
        meanings = {text: self._meaning(text) for text in self.filled}
        unknown = [text for text in self.filled if meanings[text] is None]
        is_certain = bool(wanted) or not _STATUS.fullmatch(self.name) or self.name in _ANY_NUMBER
        if not is_certain:
            has_codes = any(
                is_number(text) and abs(number(text)) not in (0, 1) for text in meanings
            )
            if self.name in _ALSO_NO_STATUS and (unknown or has_codes):
                return None
            if has_codes or len(unknown) == len(meanings):
                if len(meanings) > 1:
                    self._warn(
                        "looks like a status, and was not used, since its values are unknown"
                    )
                return None
        if unknown:
            self._warn(
                f"has {shown(unknown[:3])}, which is no known status and counts as in service"
            )
        elif (
            len(self.filled) < len(self.texts)
            and set(meanings.values()) == {True}
            and state(self.name)
        ):
            self._warn("is empty in some rows, which count as in service")
        opened, closed = (
            self._rows([text for text in meanings if meanings[text] == word])
            for word in (OPEN, CLOSED)
        )
        is_out = self._rows([text for text in meanings if meanings[text] is False])
        is_out |= self._either(opened, closed)
        if is_out.all() and not is_certain:
            self._warn("was not used, since it would take every row out of service")
            return None
        if 2 * is_out.sum() > len(is_out) > 2 and not is_certain:
            self._warn(f"takes {is_out.sum():,} of the {len(is_out):,} rows out of service")
        return is_out

    def warn_if_alike(self, *, has_status: bool) -> None:
        """For a column whose name does not say that it is a status."""
        if len(self.filled) > 8 or _NO_STATUS.search(self.name):
            return
        states = {state(text) for text in self.filled}
        truths = {truth(text) for text in self.filled}
        if None not in states:
            is_alike = len(states) > 1
        elif truths == {True} and len(self.filled) < len(self.texts):  # a mark in some rows
            is_alike = bool(_LIKE_A_STATUS.search(self.name))
        elif truths != {True, False} or any(abs(number(text)) > 1 for text in self.filled):
            is_alike = False
        else:
            is_mostly_true = self._rows(list(filter(truth, self.filled))).mean() > 0.5
            is_alike = bool(_LIKE_A_STATUS.search(self.name) or (is_mostly_true and not has_status))
        if is_alike:
            self._warn(f"has {shown(self.filled[:3])}, like a status, and was not used")

    def _meaning(self, text: str) -> bool | str | None:
        """As `state`. A yes or a no is about what the column's name says."""
        if (answer := truth(text)) is None:
            return state(text)
        asked = state(self.name)
        if isinstance(asked, str):
            return asked if answer else {OPEN: CLOSED, CLOSED: OPEN}[asked]
        return answer != (asked is False)

    def _either(self, opened: NDArray[np.bool_], closed: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """The open rows or the closed ones, as the other columns suggest; else the fewer."""
        words = {word for name in self.table.names for word in words_in(name)}
        is_electric = bool(words & _OPEN_IS_OUT)
        is_piped = bool(words & _CLOSED_IS_OUT) or self.name == "initialstatus"
        if is_electric != is_piped:
            return opened if is_electric else closed
        word, fewer = (OPEN, opened) if opened.sum() < closed.sum() else (CLOSED, closed)
        if fewer.any():
            self._warn(
                "says open and closed, and an open valve carries where an open breaker does not. "
                f"The {counted(int(fewer.sum()), word + ' row')} counted as out of service"
            )
        return fewer

    def _matching(self, values: list[str]) -> list[str]:
        texts = [
            text
            for text in self.texts
            for value in values
            if text.casefold() == value.casefold() or number(text) == number(value)
        ]
        if not texts:
            raise self.table.source.error(
                f"no row has {shown(values)} in the column {self.table.describe(self.column)}, "
                f"which has {shown(self.texts[:5])}"
            )
        return texts

    def _rows(self, texts: Collection[str]) -> NDArray[np.bool_]:
        chosen = set(texts)
        return np.array([text in chosen for text in self.texts], dtype=bool)[self.places]

    def _warn(self, finding: str) -> None:
        example = f"{self.table.name(self.column) or self.column}=VALUE"
        advice = (
            f". Pass {option('status', example)} with the values that mean in service, or "
            f"{option('status', False)}"
        )
        message = f"the column {self.table.describe(self.column)} {finding}"
        self.table.source.warn(message + advice * self.has_option)


def _given(table: Table, wanted: str) -> tuple[int, list[str]]:
    """The caller's "live" or "state=closed,tied", as a column and the values in service."""
    name, _, values = wanted.partition("=")
    if position_of(table.names, wanted) is not None:
        name, values = wanted, ""
    is_position = name.isdecimal() and len(name) < 5 and name not in table.names
    column = table.position(int(name) if is_position else name)
    return column, [value.strip() for value in values.split(",")] if values else []


def _plain(name: str) -> str:
    """Such as "active" for is_active and active_flag."""
    words = [word for word in words_in(name) if word not in ("is", "flag")]
    return simplified("".join(words))


def is_status_name(name: str) -> bool:
    name = _plain(name)
    is_state = state(name) is not None and name not in _UNCLEAR + _HAPPENED
    return is_state or _STATUS.fullmatch(name) is not None


def may_name_a_status(name: str) -> bool:
    return is_status_name(name) or _LIKE_A_STATUS.search(_plain(name)) is not None


def _is_status_word(text: str) -> bool:
    return not is_number(text) and (truth(text) is not None or state(text) is not None)
