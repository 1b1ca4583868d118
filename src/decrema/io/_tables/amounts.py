"""Reads a table that gives numbers to nodes or edges: weights, positions, rates and times."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from math import isnan, nan
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import counted, shown
from decrema.errors import InvalidInput
from decrema.io._tables import statuses
from decrema.io._tables.column_names import AXES, kind_identified, simplified, words_in
from decrema.io._tables.flags import is_blank
from decrema.io._tables.from_pandas import text_of
from decrema.io._tables.names import Names, quoted
from decrema.io._tables.opening import is_table
from decrema.io._tables.outage_header import Header
from decrema.io._tables.outage_rows import OutageReader, quoted_row
from decrema.io._tables.outages import Outage
from decrema.io._tables.sample import Line
from decrema.io._tables.table import Table
from decrema.io._tables.thousands import column_numbers, shown_number
from decrema.network import Network


class Quantity(NamedTuple):
    name: str
    words: Sequence[str]  # for its column, best first
    adds_up: bool = False  # over the rows of one node, as loads do
    is_count: bool = False
    unit: str = ""
    other_units: Sequence[str] = ()  # words in a column's name that tell of another


X, Y = Quantity("x", AXES[0]), Quantity("y", AXES[1])
WEIGHT = Quantity(
    "weight",
    ("weight", "demand", "load", "pd", "pmw", "pset", "mw", "kw", "population", "customers"),
    adds_up=True,
)
CUSTOMERS = Quantity(
    "customers", ("customers", "consumers", "population"), adds_up=True, is_count=True
)
_LONG_OR_SHORT = ("second", "sec", "minute", "min", "day", "d", "week", "month")
FAILURE_RATE = Quantity(
    "failure rate",
    ("failurerate", "lambda", "failures", "frequency", "rate"),
    unit="failures of the whole element in a year",
    other_units=(*_LONG_OR_SHORT, "hour", "hr", "h", "km", "mile", "mi", "ft", "mtbf", "mttf"),
)
REPAIR_TIME = Quantity(
    "repair time",
    ("repairtime", "mttr", "repair", "duration", "hours"),
    unit="hours",
    other_units=(*_LONG_OR_SHORT, "year", "yr", "rate"),
)
_QUANTITIES = (X, Y, WEIGHT, FAILURE_RATE, REPAIR_TIME)


@dataclass(frozen=True)
class Amounts:
    """A column for each quantity, with NaN where the table gives none."""

    nodes: NDArray[np.float64]  # by node index
    edges: NDArray[np.float64]  # by edge id; no rows for a table of nodes
    notes: list[str]
    strangers: list[Line]  # the rows that name no node, each with that name alone


def read_weights(
    network: Network, data: Any, quantity: Quantity = WEIGHT, *, encoding: str | None = None
) -> tuple[NDArray[np.float64], list[str]]:
    """The weight at each node index, 0 where the table gives none, and notes on how it was read."""
    reader = _NodeReader(Names(network), [quantity])
    amounts = reader.read(data, encoding)
    if amounts.strangers:
        line, [label] = amounts.strangers[0]
        reader.warn(
            line,
            f"left out {counted(len(amounts.strangers), 'row')} for want of a node, from "
            f"{quoted(label)}{reader.names.nodes.hint(label, 'node')}",
        )
    weights = amounts.nodes[:, 0]
    given = f"{quantity.name} for {np.isfinite(weights).sum():,} of {len(weights):,} nodes"
    return np.nan_to_num(weights), [*amounts.notes, given]


def read_node_amounts(
    network: Network, data: Any, quantities: Sequence[Quantity], *, encoding: str | None = None
) -> Amounts:
    """From a table of nodes, which may have more than the network."""
    reader = _NodeReader(Names(network), quantities)
    amounts = reader.read(data, encoding)
    for line, [label] in amounts.strangers[:20]:
        match = reader.names.nodes.near_match(label, 0.8)
        if match and np.isnan(amounts.nodes[reader.names.nodes.find(match)]).all():
            reader.warn(line, f"left out {quoted(label)}, which is no node; is it {match!r}?")
            break
    return amounts


def read_amounts(
    network: Network,
    data: Any,
    quantities: Sequence[Quantity],
    *,
    kind: str | None = None,
    encoding: str | None = None,
) -> Amounts:
    """From a table whose rows name edges or nodes as failures do. An unknown name is an error.

    Two ends stand for all the parallel edges between them, unless each has a row of its own.
    """
    return _AmountReader(Names(network), quantities, kind).read(data, encoding)


class _AmountReader(OutageReader):
    SHEET_TITLE = re.compile(r"rate|reliab|fail|repair")
    USES_ANY_INDEX = True

    def __init__(self, names: Names, quantities: Sequence[Quantity], kind: str | None) -> None:
        super().__init__(names, kind, "row")
        self.quantities = quantities
        self.wanted = " and ".join(quantity.name for quantity in quantities)

    def is_header(self, fields: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
        if _count_numbers(fields):
            # As in "node,2020"; but "node 7 2.5" is a row.
            is_named = bool(below) and kind_identified(fields[0]) is not None and bool(fields[0])
            is_row = self.names.is_label(fields[0]) or any(row[0] == fields[0] for row in below)
            return is_named and not is_row and not any(map(self.names.is_label, fields[1:2]))
        if self._is_blank_row(fields):
            return False
        is_named = any(_column_of(each, fields, ()) is not None for each in self.quantities)
        is_like_rows = bool(below) and len(fields) == len(below[0]) > 1
        return (
            is_named
            or super().is_header(fields, below)
            or (is_like_rows and not self.is_row(fields))
        )

    def is_title(self, fields: Sequence[str]) -> bool:
        is_short = _count_numbers(fields) < len(self.quantities)
        return is_short and not (
            self._is_key(fields[0]) or self.names.near_match(fields[0], closely=True)
        )

    def read(self, data: Any, encoding: str | None) -> Amounts:
        if not is_table(data):
            raise InvalidInput(f"expected a path or a DataFrame, not {type(data).__name__}")
        table = self.open(data, encoding)
        if table is None or not (rows := self._rows(table)):
            raise InvalidInput(f"{table.source.name if table else data}: there are no rows to read")
        self.origin = table.source.place(0).removesuffix(" 0")
        amounts = self._read_rows(table, _in_service(table, rows) if self._adds_up else rows)
        self.pass_on(table)
        return amounts

    @property
    def _adds_up(self) -> bool:
        return self.quantities[0].adds_up

    def _rows(self, table: Table) -> list[Line]:
        return self.lines_of(table)

    def _read_rows(self, table: Table, rows: list[Line]) -> Amounts:
        count = len(self.quantities)
        if table.names:
            header = Header.of(table.names)
            keys = sorted(header.named_columns) or [self._label_column(table, rows, header.kind)]
            columns = self._value_columns(table, rows, keys)
            is_key = {*keys, header.kind}.__contains__
            names = [name if is_key(i) else "note" for i, name in enumerate(table.names)]
            self.header = Header.of(names)
        else:
            columns = list(range(-count, 0))
        values = self._numbers(table, rows, columns)
        with self.in_turn(rows) as numbered:
            entries = [(line, self._naming(own, table)) for line, own in numbered]
        bare = [(line, naming.fields[0]) for line, naming in entries if naming.kind is None]
        kind_of_bare = self.kind_of_labels(bare)
        with self.in_turn(entries) as numbered:
            outages = [self.one_outage(naming, kind_of_bare) for _, naming in numbered]
        network = self.names.network
        arrays = [np.full((size, count), nan) for size in (network.num_edges, network.num_nodes)]
        taken: tuple[set[int], set[int]] = set(), set()
        for row, outage, numbers in zip(rows, outages, values, strict=True):
            narrowed = [outage]
            self.check_rest(row, narrowed)
            self._give(row[0], narrowed[0], numbers, arrays[outage.is_node], taken[outage.is_node])
        return Amounts(arrays[1], arrays[0], self.notes, [])

    def _naming(self, fields: Sequence[Any], table: Table) -> Any:
        own = fields if table.names else fields[: -len(self.quantities)]
        naming, rest = self.naming_of_one(own)
        if rest and not table.names:
            raise InvalidInput(
                f"expected a node or an edge and its {self.wanted}, not {quoted_row(fields)}. "
                "A header can name the columns"
            )
        return naming

    def _give(
        self,
        line: int,
        outage: Outage,
        numbers: NDArray[np.float64],
        to: NDArray[np.float64],
        taken: set[int],
    ) -> None:
        if free := [index for index in outage.choices if index not in taken]:
            to[free] = numbers
            taken.update(free if outage.takes_all else free[:1])
        elif not np.array_equal(to[outage.choices[-1]], numbers, equal_nan=True):
            which = self.names.describe(outage.is_node, outage.choices[-1])
            raise InvalidInput(f"{self.at(line)}: {which} has another {self.wanted} further up")

    def _is_blank_row(self, fields: Sequence[str]) -> bool:
        return self.names.is_label(fields[0]) and all(map(is_blank, fields[1:]))

    def _is_key(self, field: Any) -> bool:
        return (
            self.spells_outage(field)
            or self.names.is_label(field)
            or bool(self.names.edges.find_all(field))
        )

    def _label_column(self, table: Table, rows: list[Line], kind: int | None) -> int:
        """A column such as "element" may hold the labels themselves, and not their kinds."""
        if kind is not None:
            fields = [_field(own, kind) for _, own in rows[:200]]
            if any(map(self._is_key, fields)) and not any(map(self._kind_of, fields)):
                return kind
        return self._key_column(table, rows, kind)

    def _key_column(self, table: Table, rows: list[Line], besides: int | None = None) -> int:
        """The column of labels: one that is named so, else the one that has the most of them."""
        named = {_column_of(quantity, table.names, ()) for quantity in _QUANTITIES}
        columns = [i for i in range(min(table.width, 100)) if i not in {*named, besides}] or [0]
        firsts = {i: [_field(own, i) for _, own in rows[:200]] for i in columns}
        hits = {i: len({text_of(f) for f in firsts[i] if self._is_key(f)}) for i in columns}
        columns = [i for i in columns if 2 * hits[i] >= max(hits.values())]

        def rank(column: int) -> tuple[bool, bool, int, bool, int]:
            kind = kind_identified(table.name(column))
            is_id = kind is not None or not any(table.names[:column])
            return kind == "nodes", is_id, hits[column], bool(table.name(column)), -column

        best, *others = sorted(columns, key=rank, reverse=True)
        for other in others:
            is_as_good = rank(other)[:3] == rank(best)[:3] or hits[other] > hits[best]
            is_rival = is_as_good and rank(other)[0] == rank(best)[0]
            if hits[best] and is_rival and firsts[other] != firsts[best]:
                table.source.warn(
                    f"took the column {table.describe(best)} for the labels, though "
                    f"{table.describe(other)} could hold them. Name the right one 'node' or 'edge'"
                )
                break
        return best

    def _value_columns(self, table: Table, rows: list[Line], keys: Sequence[int]) -> list[int]:
        """By their names; else the columns of numbers that nothing else claims."""
        named = [_column_of(quantity, table.names, keys) for quantity in self.quantities]
        columns = [column for column in named if column is not None]
        if len(set(columns)) < len(named):
            others = {_column_of(quantity, table.names, keys) for quantity in _QUANTITIES} - {
                *named
            }
            columns = [
                column
                for column, name in enumerate(table.names)
                if column not in {*keys, *others}
                and kind_identified(name) is None
                and not statuses.is_status_name(name)
                and any(
                    not isnan(shown_number(text_of(_field(own, column)))) for _, own in rows[:200]
                )
            ]
            listed = ", ".join(map(table.describe, columns[: len(named)]))
            doubt = f"no column among {shown(table.names)} is named for the {self.wanted}"
            if len(columns) < len(named) or (
                len(columns) > len(named) and X not in self.quantities
            ):
                example = " and ".join(repr(q.name.replace(" ", "_")) for q in self.quantities)
                raise table.source.error(f"{doubt}: use {example}", table.top.line)
            if len(columns) > len(named):
                table.source.warn(f"{doubt}, so {listed} were taken", table.top.line)
        columns = columns[: len(named)]
        for quantity, column in zip(self.quantities, columns, strict=True):
            words = {word.removesuffix("s") for word in words_in(table.name(column))}
            if words.intersection(quantity.other_units):
                raise table.source.error(
                    f"the {quantity.name} must be in {quantity.unit}, and by its name the column "
                    f"{table.describe(column)} is not: convert it, and rename it",
                    table.top.line,
                )
        self.note(f"read the {self.wanted} from {' and '.join(map(table.describe, columns))}")
        return columns

    def _numbers(self, table: Table, rows: list[Line], columns: list[int]) -> NDArray[np.float64]:
        values = np.empty((len(rows), len(columns)))
        for place, column in enumerate(columns):
            texts = [text_of(_field(fields, column)) for _, fields in rows]
            values[:, place], doubtful = column_numbers(texts, self.quantities[place].is_count)
            for row in np.flatnonzero(np.isnan(values[:, place])).tolist():
                if not is_blank(texts[row]):
                    line, fields = rows[row]
                    what = "a node" if self.kind == "nodes" else "a node or an edge"
                    raise table.source.error(
                        f"expected {what}{', ' if len(columns) > 1 else ' and its '}{self.wanted}, "
                        f"not {quoted_row(fields)}",
                        line,
                    )
            if doubtful is not None and X not in self.quantities:
                table.source.warn(
                    f"{texts[doubtful]!r} was read as {values[doubtful, place]:g}. If its comma "
                    "marks thousands, save the numbers without it",
                    rows[doubtful][0],
                )
        return values


class _NodeReader(_AmountReader):
    SHEET_TITLE = re.compile(r"node|bus|junction")

    def __init__(self, names: Names, quantities: Sequence[Quantity]) -> None:
        super().__init__(names, quantities, "nodes")

    def find_top(self, sample: Any) -> tuple[int, bool]:
        return (0, False) if self._is_dimacs(sample.rows) else super().find_top(sample)

    def _is_dimacs(self, rows: Sequence[Any]) -> bool:
        """Its lines are c for a comment, p for the problem, and v for a node."""
        marks = {row.fields[0] for row in rows}
        has_nodes = any(row.fields[0] == "v" and len(row.fields) == 4 for row in rows)
        is_marked = marks <= {"c", "p", "v"} and X in self.quantities
        return is_marked and (has_nodes or len(marks) < len(rows))

    def _rows(self, table: Table) -> list[Line]:
        rows = self.lines_of(table)
        if self._is_dimacs(table.rows):
            return [(line, fields[1:]) for line, fields in rows if fields[0] == "v"]
        return rows

    def _is_key(self, field: Any) -> bool:
        return self.names.nodes.find_single(field) >= 0

    def _read_rows(self, table: Table, rows: list[Line]) -> Amounts:
        count = len(self.quantities)
        if len(table.names) > count or (table.names and table.sample.has_names):
            key = self._key_column(table, rows)
            columns = self._value_columns(table, rows, [key])
        else:
            key = min(
                next(i for i, field in enumerate(own) if field != "") for _, own in rows[:200]
            )
            columns = list(range(key + 1, key + 1 + count))
            if longer := next((row for row in rows if len(row[1]) > key + count + 1), None):
                table.source.warn(
                    f"took the {self.wanted} from just after the node in {quoted_row(longer[1])}. "
                    "A header can name the columns",
                    longer[0],
                )
        values = self._numbers(table, rows, columns)
        labels = [_field(fields, key) for _, fields in rows]
        nodes = np.array(list(map(self.names.nodes.find_single, labels)), dtype=np.int64)
        strangers: list[Line] = [
            (rows[i][0], [labels[i]]) for i in np.flatnonzero(nodes < 0).tolist()
        ]
        is_given = ~np.isnan(values)
        if len(partial := np.flatnonzero(is_given.any(axis=1) & ~is_given.all(axis=1))):
            line, fields = rows[partial[0]]
            raise table.source.error(
                f"expected a node, {self.wanted}, not {quoted_row(fields)}", line
            )
        used = np.flatnonzero((nodes >= 0) & is_given[:, 0])
        if not len(used):
            raise table.source.error(f"no row gives a node of the network and its {self.wanted}")
        nodes, values = nodes[used], values[used]
        amounts = np.full((self.names.network.num_nodes, count), nan)
        amounts[nodes] = 0 if self._adds_up else values
        if self._adds_up:
            np.add.at(amounts, nodes, values)
            if again := len(nodes) - len(np.unique(nodes)):
                self.note(f"added {counted(again, 'row')} to an earlier one of the same node")
        elif len(differ := np.flatnonzero((amounts[nodes] != values).any(axis=1))):
            row = used[differ[0]]
            cause = f"{quoted(labels[row])} has another {self.wanted} further down, which counts"
            table.source.warn(cause, rows[row][0])
        return Amounts(amounts, np.empty((0, count)), self.notes, strangers)


def _in_service(table: Table, rows: list[Line]) -> list[Line]:
    """A load that is out of service weighs nothing."""

    def distinct(column: int) -> statuses.Distinct:
        texts: dict[str, int] = {}
        places = [texts.setdefault(text_of(_field(own, column)), len(texts)) for _, own in rows]
        return list(texts), np.array(places)

    columns = [i for i, name in enumerate(table.names) if statuses.is_status_name(name)]
    is_out = np.zeros(len(rows), dtype=bool)
    for column, own in statuses.inactive_rows(table, columns, distinct, has_option=False).items():
        is_out |= own
        if own.any():
            count = counted(int(own.sum()), "row")
            table.source.notes.append(f"left out {count} by the status in {table.describe(column)}")
    return [row for row, out in zip(rows, is_out.tolist(), strict=True) if not out]


def _column_of(quantity: Quantity, names: Sequence[str], besides: Sequence[int]) -> int | None:
    """The column with one of its words for a name, or else in its name."""
    columns = [(i, name) for i, name in enumerate(names[:1000]) if i not in besides]
    for word in quantity.words:
        for i, name in columns:
            if simplified(name) == word:
                return i
    parts = [(i, words_in(name)) for i, name in columns if kind_identified(name) is None]
    for word in quantity.words:
        for i, words in parts:
            if word in words or "".join(words[:2]) == word:
                return i
    return None


def _count_numbers(fields: Sequence[str]) -> int:
    return sum(not isnan(shown_number(field)) for field in fields)


def _field(fields: Sequence[Any], column: int) -> Any:
    return fields[column] if -len(fields) <= column < len(fields) else ""
