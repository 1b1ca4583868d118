"""Reads a table of sets of simultaneous outages."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import repeat
from typing import Any

from decrema._support.messages import shown
from decrema._support.warn import warn
from decrema.errors import InvalidInput
from decrema.io._tables.lookalikes import LOOK_ALIKE, find_lookalikes
from decrema.io._tables.outages import NODE, Outage, OutageReader, Row, filled_fields

_READ_AS_PAIRS = "read each two cells as the ends of an edge; kind= changes that"


@dataclass(slots=True)
class Contingency:
    """Node indices and edge ids that fail together."""

    name: Any
    nodes: list[int] = field(default_factory=list)
    edges: list[int] = field(default_factory=list)


class ContingencyReader(OutageReader):
    """Reads a set from each row. Rows that begin with the same name make one set."""

    def read_table(self, table: Any, encoding: str | None) -> list[Contingency]:
        """All the sets of a file, an iterable, or a mapping from name to set."""
        if hasattr(table, "keys") and not hasattr(table, "itertuples"):
            rows = self.rows_of(table.values())
            names = list(table)
        else:
            rows, names = self._without_names(self.rows_of(table, encoding))
        with self.in_turn(rows) as numbered:
            entries = [(line, *self._entry(fields)) for line, fields in numbered]
        kind_of_bare = self._kind_of_bare([(line, own) for line, kind, own in entries if not kind])
        afterword = f" ({_READ_AS_PAIRS})" if kind_of_bare == "pairs" else ""
        sets: dict[Any, Contingency] = {}
        with self.in_turn(entries, afterword) as numbered:
            for name, (_, kind, own) in zip(names, numbered, strict=True):
                for outage in self._outages(own, kind or kind_of_bare):
                    self._add(sets.setdefault(name, Contingency(name)), outage)
        if twins := find_lookalikes([name for name in sets if isinstance(name, str)]):
            warn(f"{' and '.join(map(shown, twins))} were read as two sets, though {LOOK_ALIKE}")
        return list(sets.values())

    def _without_names(self, rows: list[Row]) -> tuple[list[Row], list[Any]]:
        """The rows with their names blanked, and each row's name or else its number."""
        column = self.header.name if self.header else None
        if column is None and self._begin_with_names(rows):
            if self.header is None:
                self.note("took the first cell of each row for the name of its set")
                return [(line, fields[1:]) for line, fields in rows], [
                    fields[0] for _, fields in rows
                ]
            column = 0 if 0 in self.header.others else None
        if column is None:
            return rows, list(range(1, len(rows) + 1))
        names: list[Any] = []
        latest: list[Any] = []
        for number, (_, fields) in enumerate(rows, 1):
            # An empty name continues the set above, as merged fields of a spreadsheet do.
            latest = filled_fields(fields, [column]) or latest
            names += latest or [number]
        return [
            (line, [*fields[:column], "", *fields[column + 1 :]]) for line, fields in rows
        ], names

    def _begin_with_names(self, rows: list[Row]) -> bool:
        firsts = [fields[0] if len(fields) > 1 else "" for _, fields in rows]
        if not firsts or not all(isinstance(x, str) and any(map(str.isalpha, x)) for x in firsts):
            return False
        if any(self._kind_word(first) or self._spells_outage(first) for first in firsts):
            return False
        # One row alone may as well begin with a slip.
        labels = (self.names.nodes, self.names.edges)
        return len(rows) > 1 or not any(each.near_match(firsts[0]) for each in labels)

    def _entry(self, fields: Sequence[Any]) -> tuple[str | None, Sequence[Any]]:
        header = self.header
        if header and len(fields) > header.width and header.width - 1 not in header.others:
            raise InvalidInput("the row has more cells than the header")
        if header is None:
            kind, own = self.kind, [field for field in fields if field != ""]
        elif header.nodes and header.edges and not header.ends and header.kind is None:
            kind, own = None, [("node", field) for field in filled_fields(fields, header.nodes)]
            own += [("edge", field) for field in filled_fields(fields, header.edges)]
        else:
            kind, found = self.relevant(fields)
            own = list(found)
            if header.ends and self.kind == "nodes":
                kind = "nodes"
        own = [item for field in own for item in self._split(field, kind)]
        if not own:
            raise InvalidInput("the set is empty")
        # In a file split at spaces, "node 7" is two fields.
        for position in reversed(range(len(own) - 1)):
            if self._kind_word(own[position]):
                own[position : position + 2] = [(own[position], own[position + 1])]
        return kind, own

    def _split(self, field: Any, kind: str | None) -> list[Any]:
        """A field may list several outages: "P1; P2", or "P1 P2"."""
        if not isinstance(field, str) or self.is_label(field):
            return [field]
        items: list[str] = []
        for piece in filter(None, map(str.strip, re.split(r"[;|]", field))):
            words = re.split(r"[\s,]+", piece)
            are_labels = kind in ("nodes", "edges") or not self._spells_outage(piece)
            several = are_labels and not self.is_label(piece) and any(map(self.is_label, words))
            items += words if several and all(map(str.strip, words, repeat("-"))) else [piece]
        return items

    def _kind_of_bare(self, rows: list[Row]) -> str | None:
        labels = [(line, field) for line, fields in rows for field in fields]
        if all(len(fields) % 2 == 0 for _, fields in rows):
            # By chance few would be neighbours, so the others are slips, to be reported.
            nodes = [self.names.nodes.find(field) for _, field in labels]
            pairs = zip(nodes[::2], nodes[1::2], strict=True)
            neighbours = sum(
                min(pair) >= 0 and bool(self.names.edges_between(*pair)) for pair in pairs
            )
            if 4 * neighbours > len(nodes):
                self.note(_READ_AS_PAIRS)
                return "pairs"
        kind = self.kind_of_labels(labels)
        if (
            kind is None
            and labels
            and all(self.names.nodes.find(field) >= 0 for _, field in labels)
        ):
            self.note("read each cell as a node; write an edge between two nodes as 4-5")
        return kind

    def _outages(self, fields: Sequence[Any], kind: str | None) -> list[Outage]:
        if kind == "pairs" and len(fields) % 2 == 0 and any(map(self.is_label, fields)):
            return list(map(self.pair, fields[::2], fields[1::2]))
        return [self.outage(field, kind) for field in fields]

    def _add(self, contingency: Contingency, outage: Outage) -> None:
        index, second = outage
        if second >= 0:
            index = self.free_edge(index, second, contingency.edges)
        members = contingency.nodes if second == NODE else contingency.edges
        if index not in members:
            members.append(index)
        else:
            self.note("an outage that a set lists twice counts once")
