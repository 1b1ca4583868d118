"""Reads a table of failures and repairs, one to a row, and checks each against those before it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._stored.results import StoredResult
from decrema._support.arguments import one_of
from decrema._support.messages import option
from decrema.errors import DecremaError, EdgeNotFound, InvalidInput, NodeNotFound
from decrema.io._tables.cells.flags import OPEN
from decrema.io._tables.events import FAIL, REPAIR, Event, EventReader
from decrema.io._tables.layout.table import Table
from decrema.io._tables.names import Names, quoted
from decrema.io._tables.opening import is_table
from decrema.io._tables.outage_header import Header
from decrema.io._tables.outages import Outage
from decrema.io._tables.times import Time, plain_time, time_between
from decrema.network import Network

Row = tuple[bool, int, bool, bool]  # the first four fields of `Failures`

_FROM_THE_START = -1  # in place of a line
_GRIDS = ("matpower", "pandapower", "pypsa", "psse", "ucte", "xiidm", "cgmes")
_PIPES_AND_ROADS = ("epanet", "wntr", "osm", "tntp")
_ENDING = re.compile(r"duration.*|until|(end|repair|restore|restoration)(time|date)|end")


@dataclass(frozen=True)
class Failures(StoredResult):
    """Steps in order. `index` is a node index where `is_node`, and an edge id elsewhere."""

    is_node: NDArray[np.bool_]
    index: NDArray[np.int64]
    is_repeat: NDArray[np.bool_]  # it had happened before, so nothing changes
    is_repair: NDArray[np.bool_] = None  # type: ignore[assignment]  # all False if left out
    times: list[Time | None] | None = None  # None if no step has one

    def __post_init__(self) -> None:
        if self.is_repair is None:
            vars(self)["is_repair"] = np.zeros(len(self), dtype=bool)

    def __setstate__(self, state: Any) -> None:
        super().__setstate__(state)
        self.__post_init__()

    @classmethod
    def of(cls, indices: Any, *, nodes: bool) -> "Failures":
        """The failures of distinct nodes, or of distinct edges."""
        index = np.asarray(indices, dtype=np.int64)
        return cls(np.full(len(index), nodes), index, np.zeros(len(index), dtype=bool))

    @classmethod
    def from_rows(cls, rows: Sequence[Any], times: Sequence[Time | None] = ()) -> "Failures":
        """From the first three or four fields of each step."""
        columns = np.array(rows, np.int64).T if len(rows) else np.empty((3, 0), np.int64)
        is_node, _, is_repeat, *last = (column != 0 for column in columns)
        is_repair = last[0] if last else np.zeros_like(is_node)
        known = list(times) if any(time is not None for time in times) else None
        return cls(is_node, columns[1].copy(), is_repeat, is_repair, known)

    def rows(self) -> list[tuple[bool, int, bool]]:
        """The first three fields of each step."""
        columns = self.is_node.tolist(), self.index.tolist(), self.is_repeat.tolist()
        return list(zip(*columns, strict=True))

    def __len__(self) -> int:
        return len(self.index)


class FailureReader(EventReader):
    """Knows what is out in its own right, and since which line."""

    def __init__(
        self,
        names: Names,
        origin: str,
        *,
        kind: str | None = None,
        allow_repeats: bool = False,
        open_means: str | None = None,
    ) -> None:
        super().__init__(names, kind, origin)
        self.allow_repeats = allow_repeats
        if open_means is None:
            self._open_means = _action_of_open(names.network)
        else:
            self._open_means = one_of(open_means, "open_means", (FAIL, REPAIR))
        self._taken_for_failure: str | None = None  # "open" or "closed", while nothing tells
        inactive = names.network.inactive
        ids = [] if inactive is None else np.flatnonzero(inactive).tolist()
        self._line_of_edge: dict[int, int] = dict.fromkeys(ids, _FROM_THE_START)
        self._line_of_node: dict[int, int] = {}
        self._latest: Time | None = None
        self._is_live = False

    def read_table(self, data: Any, encoding: str | None, sort: bool = False) -> Failures:
        """All the steps of a file, a DataFrame or an iterable; with `sort`, by their times."""
        if is_table(data):
            table = self.open(data, encoding)
            if table and (quick := self._numbered_pairs(table)):
                self.pass_on(table)
                return quick
            events = self.events_in(self.rows_in(table, data))
        else:
            events = self.read_events(data)
        if sort:
            events = _by_time(events)
        return Failures.from_rows(self._rows_of(events), [event.time for event in events])

    def read_line(self, text: str) -> tuple[list[Row], list[Time | None]]:
        """The steps in the next line of a stream, and their times. An error changes nothing."""
        self._is_live = True
        events = self.feed(text)
        touched = [(self._ledger(e.outage), index) for e in events for index in e.outage.choices]
        before = [ledger.get(index) for ledger, index in touched]
        try:
            return self._rows_of(events), [event.time for event in events]
        except DecremaError:
            for (ledger, index), line in zip(touched, before, strict=True):
                ledger.pop(index, None)
                ledger.update({} if line is None else {index: line})
            raise

    def take_header(self, names: Sequence[str], line: int) -> None:
        super().take_header(names, line)
        if header := self.header:
            used = {*header.named_columns, *header.times}
            for column, word in enumerate(header.words):
                if column not in used and _ENDING.fullmatch(word):
                    self.note(
                        f"column {quoted(names[column])} was not used: a repair is a row of its "
                        "own, with 'repair' under a header 'action'"
                    )

    def _rows_of(self, events: list[Event]) -> list[Row]:
        if self.has_times and not self._is_live:
            self._check_times(events)  # first, since the order may be the cause of an error
        with self.in_turn(events) as numbered:
            rows = [
                self._fail(event) if self._action_of(event) == FAIL else self._repair(event)
                for event in numbered
            ]
        if self._is_live:
            self._check_times(events)
        return rows

    def _numbered_pairs(self, table: Table) -> Failures | None:
        """The common table, distinct edges between numbered nodes, in a few array calls.

        It is None at any doubt. The table is then read row by row, which also finds the message.
        """
        nodes = self.names.network.nodes
        if not (isinstance(nodes, range) and nodes.step == 1 and 0 <= nodes.start < 2**62):
            return None
        if self._line_of_edge or self.kind not in (None, "pairs") or table.width != 2:
            return None
        if table.names and Header.of(table.names).pairs != [(0, 1)]:
            return None
        pairs = table.sample.number_pairs(table.start)
        if (
            pairs is None
            or not len(pairs)
            or pairs.min() < nodes.start
            or pairs.max() >= nodes.stop
        ):
            return None
        pairs = pairs - nodes.start
        edges = self.names.first_edges_between(pairs)
        if edges.min() < 0:
            return None
        # A pair that comes again takes a parallel edge, or is a repeat.
        again = np.flatnonzero(np.bincount(edges)[edges] > 1)
        taken: set[int] = set()
        for row, (u, v) in zip(again.tolist(), pairs[again].tolist(), strict=True):
            edges[row] = edge = Outage(False, self.names.edges_between(u, v)).first_not_in(taken)
            if edge in taken:
                return None
            taken.add(edge)
        return Failures.of(edges, nodes=False)

    def _check_times(self, events: list[Event]) -> None:
        for line, _, _, time in events:
            if time is None:
                continue
            if self._latest is None or time_between(self._latest, time) >= 0:
                self._latest = time
                continue
            latest = plain_time(self._latest)
            message = (
                f"the time {plain_time(time)} is out of order, after {latest}. "
                f"The row is applied where it stands, as if at {latest}"
            )
            advice = "" if self._is_live else f"; {option('sort', True)} puts the rows in order"
            self.warn(line, message + advice, "order")

    def _action_of(self, event: Event) -> str:
        word = event.action
        if word in (FAIL, REPAIR):
            return word
        if self._open_means:
            action = FAIL if (word == OPEN) == (self._open_means == FAIL) else REPAIR
            self.note(f"read '{word}' as '{action}'")
            return action
        # A list with just one of the two words, of things that are in service, lists failures.
        advice = (
            f"{option('open_means', FAIL)} is for breakers, and "
            f"{option('open_means', REPAIR)} for valves and roads"
        )
        is_out = any(
            self._ledger(event.outage).get(index) == _FROM_THE_START
            for index in event.outage.choices
        )
        if self._taken_for_failure not in (None, word) or is_out:
            raise InvalidInput(f"'{word}' can be a failure or a repair in this network: {advice}")
        self._taken_for_failure = word
        self.warn(event.line, f"'{word}' was read as a failure; {advice}", "open")
        return FAIL

    def _ledger(self, outage: Outage) -> dict[int, int]:
        return self._line_of_node if outage.is_node else self._line_of_edge

    def _fail(self, event: Event) -> Row:
        is_node, own = event.outage.is_node, self._ledger(event.outage)
        index = event.outage.first_not_in(own)
        before = own.get(index)
        # Where nothing can be repaired, an edge that went with its node has nothing left to lose.
        if before is None and not (is_node or self.has_actions or self._is_live):
            before = self._line_of_an_end(index)
        if before is None:
            own[index] = event.line
        elif not self.allow_repeats:
            state = "is out of service from the start"
            if before != _FROM_THE_START:
                state = f"failed already, at {self._line(before)}"
            raise (NodeNotFound if is_node else EdgeNotFound)(self._refusal(is_node, index, state))
        return is_node, index, before is not None, False

    def _repair(self, event: Event) -> Row:
        """Of parallel edges, one that failed goes before one that was out from the start."""
        is_node, own = event.outage.is_node, self._ledger(event.outage)
        if out := [index for index in event.outage.choices if index in own]:
            index = min(out, key=lambda each: (own[each] == _FROM_THE_START, own[each]))
            del own[index]
            return is_node, index, False, True
        index, state = event.outage.choices[0], "is in service, and cannot be repaired"
        if not self.allow_repeats:
            if not is_node and (line := self._line_of_an_end(index)) is not None:
                state = f"returns with its node, which failed at {self._line(line)}"
            raise InvalidInput(self._refusal(is_node, index, state))
        return is_node, index, True, True

    def _line_of_an_end(self, edge: int) -> int | None:
        ends = self.names.network.edges[edge].tolist() if self._line_of_node else ()
        return next((self._line_of_node[end] for end in ends if end in self._line_of_node), None)

    def _line(self, line: int) -> str:
        return f"{self.origin.rpartition(' ')[2]} {line}"

    def _refusal(self, is_node: bool, index: int, state: str) -> str:
        what = self.names.describe(is_node, index)
        return f"{what} {state}; {option('allow_repeats', True)} lets that pass"


def _action_of_open(network: Network) -> str | None:
    """An open valve carries, and an open breaker does not. None if the network does not tell."""
    family, kinds = (network.format or "").partition("-")[0], network.source_kinds or ()
    if family in _PIPES_AND_ROADS or "reservoirs" in kinds or "tanks" in kinds:
        return REPAIR
    if "slack" in kinds or "generators" in kinds or family in _GRIDS:
        return FAIL
    return None


def _by_time(events: list[Event]) -> list[Event]:
    """Equal times keep their order, and a row without one stays behind the row before it."""
    first = next((event.time for event in events if event.time is not None), None)
    if first is None:
        return events
    keys = [-inf]
    for event in events:
        keys.append(keys[-1] if event.time is None else time_between(first, event.time))
    return [events[row] for row in sorted(range(len(events)), key=keys[1:].__getitem__)]
