"""Reads sets of simultaneous outages from a table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise, repeat
from typing import Any

from decrema._support.messages import option, shown
from decrema._support.warn import warn
from decrema.errors import InvalidInput
from decrema.io._tables.cells.lookalikes import find_lookalikes
from decrema.io._tables.events import REPAIR, action_of
from decrema.io._tables.layout.from_pandas import is_frame
from decrema.io._tables.layout.sample import Line
from decrema.io._tables.names import quoted
from decrema.io._tables.outage_rows import Naming, OutageReader
from decrema.io._tables.outage_table import filled_fields, quoted_row
from decrema.io._tables.outages import Outage


@dataclass(slots=True)
class Contingency:
    """Node indices and edge ids that fail together."""

    name: Any
    nodes: list[int] = field(default_factory=list)
    edges: list[int] = field(default_factory=list)


class ContingencyReader(OutageReader):
    """Reads a set from each row. Rows that begin with the same name make one set."""

    def read_table(self, table: Any, encoding: str | None) -> list[Contingency]:
        """All the sets of a file, a DataFrame, an iterable, or a mapping from name to set."""
        if hasattr(table, "keys") and not is_frame(table):
            rows = self.rows_of(table.values())
            names = list(table)
        else:
            rows, names = self._without_names(self.rows_of(table, encoding))
        with self.in_turn(rows) as numbered:
            entries = [
                (line, fields, *self._entry(line, fields, name))
                for (line, fields), name in zip(numbered, names, strict=True)
            ]
        self._warn_of_further_ends(rows)
        bare = [(line, own) for line, _, kind, own in entries if not kind]
        kind_of_bare = self._kind_of_bare(bare)
        afterword = f" ({_read_as_pairs()})" if kind_of_bare == "pairs" else ""
        sets: dict[Any, Contingency] = {}
        with self.in_turn(entries, afterword) as numbered:
            for name, (line, fields, kind, own) in zip(names, numbered, strict=True):
                outages = self._outages(own, kind or kind_of_bare)
                outages += self._further((line, fields), outages)
                for outage in outages:
                    for part in outage.parts():
                        self._add(sets.setdefault(name, Contingency(name)), part)
        if twin := find_lookalikes([name for name in sets if isinstance(name, str)], "set"):
            warn(twin[1])
        return list(sets.values())

    def _without_names(self, rows: list[Line]) -> tuple[list[Line], list[Any]]:
        """The rows with their names blanked, and each row's name or else its number."""
        column = self.header.name if self.header else None
        if column is None and self._begin_with_names(rows):
            if self.header is None:
                self.note("took the first cell of each row for the name of its set")
                return [(line, own[1:]) for line, own in rows], [own[0] for _, own in rows]
            is_free = 0 in self.header.others and 0 not in self.header.named_columns
            column = 0 if is_free else None
        if column is None:
            return rows, list(range(1, len(rows) + 1))
        names: list[Any] = []
        latest: list[Any] = []
        for number, (_, fields) in enumerate(rows, 1):
            # An empty name continues the set above, as merged cells of a spreadsheet do.
            latest = filled_fields(fields, [column]) or latest
            names += latest or [number]
        return [(line, [*own[:column], "", *own[column + 1 :]]) for line, own in rows], names

    def _begin_with_names(self, rows: list[Line]) -> bool:
        firsts = [fields[0] if len(fields) > 1 else "" for _, fields in rows]
        if not firsts or not all(isinstance(x, str) and any(map(str.isalpha, x)) for x in firsts):
            return False
        if any(self.kind_word(first) or self.spells_outage(first) for first in firsts):
            return False
        # One row alone may as well begin with a slip.
        return len(rows) > 1 or not self.names.near_match(firsts[0])

    def _entry(self, line: int, fields: Sequence[Any], name: Any) -> Naming:
        header = self.header
        if header and len(fields) > header.width and header.width - 1 not in header.others:
            raise InvalidInput("the row has more cells than the header")
        if header is None:
            kind, own = self.kind, [field for field in fields if field != ""]
        elif header.nodes and header.edges and not header.pairs and header.kind is None:
            kind, own = None, [("node", field) for field in filled_fields(fields, header.nodes)]
            for column in header.edges:
                word = header.words[column].removesuffix("name")
                own += [(word, field) for field in filled_fields(fields, [column])]
        else:
            kind, found = self.naming(fields)
            own = list(found)
            if header.pairs and self.kind == "nodes":
                kind = "nodes"
            elif kind == "pairs" and all(map(self._is_only_an_edge, own)):
                kind = "edges"  # N-1 and N-2 name two outages, not two ends
            if header.pairs and (extra := [f for f in fields[header.width :] if f not in own]):
                self.warn(line, f"{quoted_row(extra)} is past the header, and was not used", "past")
        for action in filled_fields(fields, [header.action, header.state] if header else []):
            if action_of(action) == REPAIR:
                self.warn(line, f"the row says {quoted(action)}, and counts as an outage", "action")
        if not (header and header.pairs and len(own) > 1):  # else each field is one end
            own = [item for field in own for item in self._split(field, kind)]
        if not own:
            raise InvalidInput(f"the set is empty: the row of {quoted(name)} names no outage")
        # In a file split at spaces, "node 7" is two fields.
        for position in reversed(range(len(own) - 1)):
            if self.kind_word(own[position]):
                own[position : position + 2] = [(own[position], own[position + 1])]
        return Naming(kind, own)

    def _warn_of_further_ends(self, rows: list[Line]) -> None:
        """Two columns of numbers, of any name, that give an edge in every row."""
        header = self.header
        if header is None or not header.pairs:
            return
        free = [i for i in header.besides_ends if i not in {*header.named_columns, header.name}]
        for columns in pairwise(free):
            pairs = [own for _, row in rows[:200] if len(own := filled_fields(row, columns)) == 2]
            if pairs and all(
                self.edges_joining(*p) and not self.names.is_word(p[0]) for p in pairs
            ):
                names = " and ".join(shown(header.names[column]) for column in columns)
                self.warn(
                    rows[0][0],
                    f"the columns {names} were not used, though they give the ends of an edge. "
                    "If that is an outage too, name them 'from 2' and 'to 2'",
                )

    def _is_only_an_edge(self, field: Any) -> bool:
        return self.names.is_word(field) and self.names.nodes.find(field) < 0

    def _split(self, field: Any, kind: str | None) -> list[Any]:
        """A field may list several outages: "P1; P2", or "P1 P2"."""
        is_label = self.names.is_label
        if not isinstance(field, str) or is_label(field):
            return [field]
        items: list[str] = []
        for piece in filter(None, map(str.strip, re.split(r"[;|]", field))):
            words = re.split(r"[\s,]+", piece)
            are_labels = kind in ("nodes", "edges") or not self.spells_outage(piece)
            several = are_labels and not is_label(piece) and any(map(is_label, words))
            items += words if several and all(map(str.strip, words, repeat("-"))) else [piece]
        return items

    def _kind_of_bare(self, rows: list[Line]) -> str | None:
        labels = [(line, field) for line, fields in rows for field in fields]
        if all(len(fields) % 2 == 0 for _, fields in rows):
            # By chance few would be neighbours, so the others are slips, to be reported.
            nodes = [field for _, field in labels]
            if 4 * sum(map(bool, map(self.edges_joining, nodes[::2], nodes[1::2]))) > len(nodes):
                self.note(_read_as_pairs())
                return "pairs"
        kind = self.kind_of_labels(labels)
        if kind is None and labels and all(self.names.nodes.find(f) >= 0 for _, f in labels):
            self.note("read each cell as a node; write an edge between two nodes as 4-5")
        return kind

    def _outages(self, fields: Sequence[Any], kind: str | None) -> list[Outage]:
        if kind == "pairs" and len(fields) % 2 == 0 and any(map(self.names.is_label, fields)):
            return list(map(self.pair, fields[::2], fields[1::2]))
        return [self.outage(field, kind) for field in fields]

    def _further(self, row: Line, outages: list[Outage]) -> list[Outage]:
        """The outages in a row's other columns. A node there may only say where they are."""
        header, (line, fields) = self.header, row
        if header is None or not header.named_columns:
            return []
        further = []
        for column, outage in self.check_rest(row, outages):
            is_used = column in header.named_columns or not outage.is_node
            further += [outage] * is_used
            if column not in header.named_columns:
                found = f"the column {shown(header.names[column])} has {quoted(fields[column])}"
                verdict = (
                    "an edge, which was taken out too" if is_used else "a node, but was not used"
                )
                self.warn(line, f"{found}, {verdict}", column)
        return further

    def _add(self, contingency: Contingency, outage: Outage) -> None:
        members = contingency.nodes if outage.is_node else contingency.edges
        if (index := outage.first_not_in(members)) not in members:
            members.append(index)
        else:
            self.note("an outage that a set lists twice counts once")


def _read_as_pairs() -> str:
    return f"read each two cells as the ends of an edge; {option('kind')} changes that"
