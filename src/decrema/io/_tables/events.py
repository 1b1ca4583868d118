"""Reads a table of events, one to a row: what it names, what happens to that, and when."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from math import isnan
from typing import Any, NamedTuple

from decrema._support.messages import shown
from decrema.io._tables.cells import flags
from decrema.io._tables.cells.column_names import simplified
from decrema.io._tables.cells.flags import CLOSED, OPEN
from decrema.io._tables.layout.sample import Line
from decrema.io._tables.names import Names, quoted
from decrema.io._tables.outage_rows import Naming, OutageReader
from decrema.io._tables.outage_table import filled_fields, quoted_row
from decrema.io._tables.outages import Outage
from decrema.io._tables.times import (
    Time,
    day_and_month,
    is_time,
    puts_day_first,
    serial_date,
    time_of,
)
from decrema.io._text.values import clean, is_number, number

FAIL, REPAIR = "fail", "repair"

_FAILS = """fail fails failed failure outage trip trips tripped remove removed removal break breaks
    broken burst cut fault damage damaged disconnect disable isolate isolated block blocked flooded
    lose lost loss delete switchoff switchout turnoff deenergize deenergise ausfall"""
_REPAIRS = """repair repairs repaired restore restores restored restoration fix fixed mend mended
    recover recovered recovery reconnect reconnected connect enable return returned reinstate
    reinstated reclose reclosed reopen reopened unblock clear cleared add back switchon switchin
    turnon energize energise reenergize reenergise reparatur"""
_ACTIONS = dict.fromkeys(_FAILS.split(), FAIL) | dict.fromkeys(_REPAIRS.split(), REPAIR)
_PREPOSITIONS = ("in", "on")  # of a remark, if more follows
_NO_ACTIONS = ("ok", "cv", "normal", "existing", "built", "available", "operational")


class Event(NamedTuple):
    line: int
    outage: Outage
    # `FAIL` or `REPAIR`; or `OPEN` or `CLOSED`, whose meaning depends on the kind of network.
    action: str = FAIL
    # Of one kind in a table: numbers, dates, or dates with a time zone. None where a row has none.
    time: Time | None = None


class _Entry(NamedTuple):
    line: int
    fields: Sequence[Any]
    naming: Naming
    action: str
    time: Time | None


class EventReader(OutageReader):
    """Reads the rows of one table, all at once or as they come. It keeps no state of the network.

    `has_actions` and `has_times` tell whether the header or any row so far has given one.
    """

    OBEYS_STATES = True

    def __init__(self, names: Names, kind: str | None, origin: str) -> None:
        super().__init__(names, kind, origin)
        self.has_actions = self.has_times = False
        self._lines_fed = 0
        self._delimiter = ""  # of a stream's header
        self._begins_with_time: bool | None = None  # None before the first row
        self._action_column: int | None = None
        self._states_vary = False
        self._day_first: bool | None = None
        self._first_time: Time | None = None

    def read_events(self, data: Any, encoding: str | None = None) -> list[Event]:
        """All the events of a file, a DataFrame or an iterable."""
        return self.events_in(self.rows_of(data, encoding))

    def feed(self, text: str) -> list[Event]:
        """The events in the next line of a stream; none for a header, a comment or a blank."""
        self._lines_fed += 1
        sample = self.sample_line(text, self._delimiter)
        if not sample.rows:
            return []
        fields = list(map(clean, sample.rows[0].fields))
        if self.header and fields == self.header.names:
            return []
        is_early = self._begins_with_time is None
        is_wider = self.header is None or len(fields) > self.header.width
        if is_early and is_wider and self.find_top(sample)[1]:
            self.take_header(fields, self._lines_fed)
            self._delimiter = sample.dialect.delimiter if self.header else ""
            return []
        return self.events_in([(self._lines_fed, fields)])

    def take_header(self, names: Sequence[str], line: int) -> None:
        super().take_header(names, line)
        if header := self.header:
            self._action_column = header.action
            self.has_actions, self.has_times = header.action is not None, bool(header.times)

    def events_in(self, rows: list[Line]) -> list[Event]:
        """The events in the next rows: one each, or one for each edge of a larger element."""
        if self.header:
            self._look_over_columns(rows)
        elif self._begins_with_time is None and rows:
            self._begins_with_time = self._have_times_first([fields for _, fields in rows])
        if self._day_first is None:
            columns = self.header.times if self.header else [0] * bool(self._begins_with_time)
            self._day_first = puts_day_first(
                field for _, fields in rows if columns for field in filled_fields(fields, columns)
            )
        with self.in_turn(rows) as numbered:
            entries = [self._entry(line, fields) for line, fields in numbered]
        bare = [(each.line, each.naming.fields[0]) for each in entries if each.naming.kind is None]
        kind_of_bare = self.kind_of_labels(bare)
        lone = (line for line, field in bare if self.names.nodes.find(field) >= 0)
        if len(entries) > 1 and kind_of_bare is None and (first := next(lone, None)) is not None:
            self.note(f"read each lone cell as a node, from {self.at(first)} on")
        has_rest = self.header and len(self.header.others) > 1 and self.header.besides_ends
        events = []
        with self.in_turn(entries) as numbered:
            for line, fields, naming, action, time in numbered:
                outages = [self.one_outage(naming, kind_of_bare)]
                for column, other in self.check_rest((line, fields), outages) if has_rest else ():
                    self._warn_of_second(line, fields[column], other.is_node)
                events += [Event(line, part, action, time) for part in outages[0].parts()]
        return events

    def _entry(self, line: int, fields: Sequence[Any]) -> _Entry:
        if self.header:
            header = self.header
            has_more = len(fields) > max(len(header.named_columns), 1) + len(header.times)
            action = (
                self._action_under_header(line, fields) if has_more or self.has_actions else FAIL
            )
            parts: Sequence[Any] = header.times and filled_fields(fields, header.times)
            if parts and "dat" in header.words[header.times[0]]:
                parts = self._without_serials(parts, header.words[header.times[-1]])
            time = self._settled_time(line, parts) if parts else None
            column = self._action_column
            if column is not None and column in header.others:
                fields = [*fields[:column], "", *fields[column + 1 :]]
            naming, rest = self.naming_of_one(fields)
        else:
            time = None
            if self._begins_with_time and len(fields) > 1 and is_time(fields[0]):
                time, fields = self._settled_time(line, fields[:1]), fields[1:]
            action, naming, rest = self._without_header(line, fields)
        if rest:
            count = "one" if len(naming.fields) == 1 else "two"
            self.note(f"ignored the cells after the first {count} of a row")
            if len(rest) > 1 and self.edges_joining(*rest[:2]) and len(naming.fields) > 1:
                self._warn_of_second(line, f"{rest[0]}, {rest[1]}", False)
            elif second := next(filter(self.names.is_word, rest), None):
                self._warn_of_second(line, second, self.names.nodes.find(second) >= 0)
        return _Entry(line, fields, naming, action, time)

    def _warn_of_second(self, line: int, field: Any, is_node: bool) -> None:
        what = "a node" if is_node else "an edge"
        message = f"{quoted(field)} names {what} too, and was not used: a row is one event"
        self.warn(line, message, "second")

    def _look_over_columns(self, rows: list[Line]) -> None:
        """A column of any name holds the action if all its values are actions."""
        assert self.header
        header = self.header
        self._begins_with_time = False
        if header.state is not None and not self._states_vary:
            # A list of lines that was cut from the network's table has one status throughout.
            states = (
                field for _, fields in rows for field in filled_fields(fields, [header.state])
            )
            self._states_vary = any(
                _state_action(field) in (FAIL, OPEN, CLOSED) for field in states
            )
        for column in [*header.others, header.kind] if self._action_column is None else ():
            if column is not None and column not in header.named_columns and column != header.name:
                values = (field for _, fields in rows for field in filled_fields(fields, [column]))
                # Under an unknown name, a column that begins with "repair" may tell what is to do.
                first = self._action_in(next(values, None))
                is_named = column == header.kind or header.words[column] == "event"
                if first and (is_named or first != REPAIR) and all(map(self._action_in, values)):
                    self._action_column, self.has_actions = column, True
                    return

    def _action_under_header(self, line: int, fields: Sequence[Any]) -> str:
        assert self.header
        for field in filled_fields(fields, [self._action_column]):
            if action := action_of(field):
                return action
            self.warn(line, f"{quoted(field)} is no known action, and was read as 'fail'", "action")
            return FAIL
        for field in filled_fields(fields, [self.header.state]):
            action = _state_action(field)
            if action and (self._states_vary or simplified(str(field)) in _ACTIONS):
                self.has_actions = True
                return action
            message = f"the status {quoted(field)} was not used, and the row is a failure"
            self.warn(line, message, "status")
        for field in fields if len(fields) > 1 else ():
            if isinstance(field, str) and _ACTIONS.get(field.casefold()) == REPAIR:
                self._warn_of_remark(line, field)
        return FAIL

    def _without_header(
        self, line: int, fields: Sequence[Any]
    ) -> tuple[str, Naming, Sequence[Any]]:
        """An action stands just before what the row names, or just after it."""
        if len(fields) == 1 and isinstance(fields[0], str) and " " in fields[0]:
            word, _, named = fields[0].partition(" ")
            if self._action_in(word) and not self.names.is_label(fields[0]):
                fields = [word, named]
        for place, field in enumerate(fields[:5] if len(fields) > 1 else ()):
            if action := self._action_in(field):
                naming, rest = self.naming_of_one(fields[:place] if place else fields[1:])
                is_common = field.casefold() in _PREPOSITIONS and 0 < place < len(fields) - 1
                if not (place and rest) and not is_common:
                    self.has_actions = True
                    return action, naming, fields[place + 1 :] if place else rest
                if _ACTIONS.get(field.casefold()) == REPAIR:
                    self._warn_of_remark(line, field)
        return FAIL, *self.naming_of_one(fields)

    def _warn_of_remark(self, line: int, field: str) -> None:
        if not self.names.is_label(field):
            message = f"{shown(field)} was read as a remark, and the row as a failure"
            self.warn(line, f"{message}. Under a header 'action' it is obeyed", "remark")

    def _action_in(self, field: Any) -> str | None:
        action = action_of(field)
        return None if action is None or self.names.is_label(field) else action

    def _have_times_first(self, rows: list[Sequence[Any]]) -> bool:
        """Whether rows without a header begin with a time. A number there may as well be a node."""
        if not all(len(fields) > 1 for fields in rows):
            return False
        firsts = [fields[0] for fields in rows]
        rests = [
            [field for field in fields[1:] if not self._action_in(field)] for fields in rows[:200]
        ]
        if not all(rests) or not all(map(is_time, firsts[:200])):
            return False
        if not any(is_number(str(first)) for first in firsts):
            return not any(map(self.spells_outage, firsts))
        is_single = self.kind in ("nodes", "edges")
        if is_single and all(len(row) == 3 and any(map(self._action_in, row[1:])) for row in rows):
            return True
        if all(self.edges_joining(*fields[:2]) for fields in rows):
            return False
        has_actions = any(len(rest) < len(row) - 1 for rest, row in zip(rests, rows, strict=False))
        are_no_nodes = (has_actions or len(rows) > 1) and all(
            self.names.nodes.find(f) < 0 for f in firsts
        )

        def is_outage(first: Any, second: Any = None, *_: Any) -> bool:
            if self.names.nodes.find(first) < 0:
                return not is_number(str(first)) and bool(
                    self.kind_word(first)
                    or self.has_kind_before(first)
                    or self.spells_outage(first)
                )
            if self.edges_joining(first, second):
                return has_actions or are_no_nodes
            return are_no_nodes and self.names.is_word(first)

        return 2 * sum(is_outage(*rest) for rest in rests) > len(rests)

    def _without_serials(self, parts: Sequence[Any], last_word: str) -> Sequence[Any]:
        """A spreadsheet keeps a date as a count of days, and a time of day as a part of one."""
        if (day := serial_date(parts[0])) is None:
            return parts
        self.note("read the numbers among the dates as a spreadsheet's days since 1900")
        is_share = len(parts) > 1 and last_word == "time" and 0 < number(parts[1]) < 1
        return [day, round(24 * number(parts[1]), 6)] if is_share else [day, *parts[1:]]

    def _settled_time(self, line: int, parts: Sequence[Any]) -> Time | None:
        """From one field; or from a day, as a date or a number, and the hours into it."""
        if (
            len(parts) == 1
            and isinstance(self._first_time, float)
            and not isnan(n := number(parts[0]))
        ):
            return n
        if self._day_first is None and day_and_month(parts[0]):
            message = f"{quoted(parts[0])} was read with the day first. 2021-03-04 would be clear"
            self.warn(line, message, "day first")
        time, *more = (time_of(part, day_first=self._day_first is not False) for part in parts)
        for hours in more:
            if not isinstance(hours, float):
                time = hours
            elif isinstance(time, datetime):
                time = time + timedelta(hours=hours) if 0 <= hours <= 48 else None
            elif time is not None:
                time = 24 * time + hours
        if self._first_time is None:
            self._first_time = time
        if time is None or _sort_of(time) != _sort_of(self._first_time):
            fault = "no number and no date" if time is None else "not of the same kind as the first"
            self.warn(line, f"the time {quoted_row(parts)} is {fault}, and was not used", "time")
            return None
        self.has_times = True
        return time


def action_of(field: object) -> str | None:
    """What a word such as "trip", "restored" or "offline" says happens; None if unknown."""
    if not isinstance(field, str) or not field[:1].isalpha() or field.casefold() in _NO_ACTIONS:
        return None
    state = _ACTIONS.get(simplified(field)) or flags.state(field)
    return state if state is None or isinstance(state, str) else REPAIR if state else FAIL


def _state_action(field: object) -> str | None:
    truth = flags.truth(str(field))
    return action_of(field) if truth is None else REPAIR if truth else FAIL


def _sort_of(time: Time | None) -> bool | None:
    """Times can be compared where this is the same."""
    return time.tzinfo is None if isinstance(time, datetime) else None
