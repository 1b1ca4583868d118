"""What tables of failures and of contingencies share: rows, headers and single outages."""

import os
import re
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import contextmanager
from operator import length_hint
from typing import Any

from decrema._support.arguments import one_of
from decrema.errors import EdgeNotFound, InvalidInput, NodeNotFound
from decrema.io._tables.column_names import lone_end
from decrema.io._tables.names import UNKNOWN, Names, quoted
from decrema.io._tables.outage_header import Header, kind_named
from decrema.io._tables.rows import read_rows

KINDS = ("pairs", "edges", "nodes")

Row = tuple[int, Sequence[Any]]  # a line number and its fields
# (node index, NODE), (edge id, EDGE), or the two node indices of any edge between them.
Outage = tuple[int, int]
NODE, EDGE = -1, -2

_MOST_ROWS_ABOVE_HEADER = 5
_BETWEEN_ENDS = re.compile(r"\s*(?:<->|->|--|[-\u2013:,;|/])\s*|\s+")
_NUMBERED = re.compile(r"([a-z]+[ :]+(?![12]$))?[-\d.][-\d\s.,:]*", re.IGNORECASE)
_AFTER_KIND = re.compile(r"\s*:\s*|\s+")


class OutageReader:
    """Turns the fields of one table into outages. `notes` collects what it had to decide."""

    def __init__(self, names: Names, kind: str | None, origin: str) -> None:
        self.names = names
        self.kind = None if kind is None else one_of(kind, "kind", KINDS)
        self.origin = origin  # what precedes a line number in a message
        self.header: Header | None = None
        self.notes: list[str] = []

    def rows_of(self, table: Any, encoding: str | None = None) -> list[Row]:
        """The rows below the header of a file, or the items of an iterable."""
        if isinstance(table, str | os.PathLike):
            self.origin = f"{os.fspath(table)}, line"
            rows = self.below_header(list(read_rows(table, encoding=encoding)))
            if not rows:
                self.note(f"{os.fspath(table)} lists nothing")
            return rows
        if hasattr(table, "itertuples"):
            self.header = Header.of(list(table.columns))
            table = table.astype(object).where(table.notna(), "").itertuples(index=False, name=None)
        elif hasattr(table, "tolist"):
            table = table.tolist()
        if not isinstance(table, Iterable):
            raise InvalidInput(f"expected a path or an iterable, not {type(table).__name__}")
        return [(number, self._fields_of(item)) for number, item in enumerate(table, 1)]

    def below_header(self, rows: list[Row]) -> list[Row]:
        """Takes the header, and any title above it, from the first rows of a table."""
        above = 0
        for position, (_, fields) in enumerate(rows[: _MOST_ROWS_ABOVE_HEADER + 1]):
            if self._names_something(fields):
                break
            if (header := Header.of(fields)).is_recognised:
                self.header, above = header, position + 1
        while not self.header and above < len(rows[:_MOST_ROWS_ABOVE_HEADER]):
            line, fields = rows[above]
            if not self._is_heading(fields):
                break
            self.note(f"{self.origin} {line}: took {_quoted_row(fields)} for a header")
            above += 1
        known = self.header
        if above and not (known and (known.ends or known.nodes or known.edges)):
            line, fields = rows[above - 1]
            end = lone_end(fields)
            # "source" or "target", with no other known name, may head a list of nodes.
            if end and (known or end.casefold() not in ("source", "target")):
                raise InvalidInput(f"{self.origin} {line}: column {quoted(end)} has no other end")
        return rows[above:]

    def relevant(self, fields: Sequence[Any]) -> tuple[str | None, Sequence[Any]]:
        """The fields that name a row's outage, and its kind if the row or the header tells it."""
        header = self.header
        if header is None:
            filled = [field for field in fields if field != ""] if "" in fields else fields
            if len(filled) > 1 and (said := self._kind_word(filled[0])):
                return self._with_kind(said, filled[1:])
            if "" in fields[: min(len(filled), 2)]:
                raise InvalidInput(f"a cell is empty in {_quoted_row(fields)}")
            return self.kind, filled

        def onward(columns: list[int]) -> list[int]:
            """Fields past the end of the header continue its last column."""
            return columns + [*range(header.width, len(fields))] * (header.width - 1 in columns)

        choices = {
            "pairs": header.ends or (),
            "nodes": onward(header.nodes),
            "edges": onward(header.edges),
        }
        kind_fields = [] if header.kind is None else filled_fields(fields, [header.kind])
        said = kind_named(kind_fields[0]) if kind_fields else None
        if said == "nodes" and not filled_fields(fields, header.nodes):
            return said, filled_fields(fields, header.ends or header.others)[:1]
        for kind in ("nodes",) if said == "nodes" else (self.kind or "pairs", *KINDS):
            if chosen := filled_fields(fields, choices[kind]):
                return kind, chosen
        others = [] if any(choices.values()) else filled_fields(fields, onward(header.others))
        return self._with_kind(said, others) if said else (self.kind, others)

    def outage(self, field: Any, kind: str | None) -> Outage:
        """The outage in one field: "P7", "node 7", "3-4". `kind` tells what a bare label is."""
        names = self.names
        if kind == "nodes" and (found := names.nodes.find(field)) >= 0:
            return found, NODE
        if kind == "edges" and names.edges.find(field) != UNKNOWN:
            return names.edge(field), EDGE
        if kind is None and self.is_label(field):
            return self.outage(field, "nodes" if names.nodes.find(field) >= 0 else "edges")
        if isinstance(field, tuple | list) and len(field) == 2:
            said = self._kind_word(field[0])
            return self.outage(field[1], said) if said else self.pair(*field)
        word, *rest = _AFTER_KIND.split(str(field), maxsplit=1)
        if rest and (said := kind_named(word)):
            return self.outage(rest[0], said)
        if kind != "nodes" and (ends := self._two_ends(str(field))):
            return self.pair(*ends)
        if kind == "edges" or (kind is None and self._is_nearly_an_edge(field)):
            return names.edge(field), EDGE
        if kind == "pairs":
            raise InvalidInput(f"expected two nodes, not only {quoted(field)}")
        return names.node(field), NODE

    def pair(self, u: Any, v: Any) -> Outage:
        """The outage of an edge between two nodes."""
        return self.names.node(u), self.names.node(v)

    def is_label(self, field: Any) -> bool:
        """Whether the field is the label of a node or of an edge."""
        return self.names.nodes.find(field) >= 0 or self._is_edge_label(field)

    def kind_of_labels(self, labels: list[tuple[int, Any]]) -> str | None:
        """Whether bare labels, each with its line, are "nodes" or "edges"; None if mixed."""
        if not self.names.has_edge_labels:
            return None
        as_node = [self.names.nodes.find(field) >= 0 for _, field in labels]
        as_edge = [self._is_edge_label(field) for _, field in labels]
        both = [row for row, n, e in zip(labels, as_node, as_edge, strict=True) if n and e]
        if not both:
            return None
        nodes, edges = sum(as_node), sum(as_edge)
        if nodes == edges or min(nodes, edges) > len(both):
            line, field = both[0]
            raise InvalidInput(
                f"{self.origin} {line}: {quoted(field)} names both a node and an edge; give "
                f"kind=\"nodes\" or kind=\"edges\", or write 'node {field}' or 'edge {field}'"
            )
        kind, other = ("nodes", "edges") if nodes > edges else ("edges", "nodes")
        self.note(f"read the labels as {kind}, since not all of them are {other}")
        return kind

    def free_edge(self, u: int, v: int, taken: Container[int]) -> int:
        """The first edge between two nodes that is not taken; the last one if all are."""
        between = self.names.edges_between(u, v)
        if not between:
            labels = self.names.nodes.labels
            raise self.names.no_edge(f"between {quoted(labels[u])} and {quoted(labels[v])}")
        return next((edge for edge in between if edge not in taken), between[-1])

    @contextmanager
    def in_turn(self, rows: Sequence[Any], afterword: str = "") -> Iterator[Iterator[Any]]:
        """The rows, each of which begins with its line. An error gets the line of the latest."""
        waiting = iter(rows)
        try:
            yield waiting
        except (NodeNotFound, EdgeNotFound, InvalidInput) as error:
            line = rows[-1 - length_hint(waiting)][0]
            raise type(error)(f"{self.origin} {line}: {error}{afterword}") from None

    def note(self, text: str) -> None:
        """Records a decision, once."""
        if text not in self.notes:
            self.notes.append(text)

    def _fields_of(self, item: Any) -> Sequence[Any]:
        several = isinstance(item, Iterable) and not isinstance(item, str | bytes)
        return list(item) if several and not self.is_label(item) else [item]

    def _is_edge_label(self, field: Any) -> bool:
        return self.names.has_edge_labels and self.names.edges.find(field) != UNKNOWN

    def _is_nearly_an_edge(self, field: Any) -> bool:
        names = self.names
        return names.has_edge_labels and bool(
            names.edges.near_match(field) and not names.nodes.near_match(field)
        )

    def _kind_word(self, field: Any) -> str | None:
        said = kind_named(field)
        return None if said is None or self.is_label(field) else said

    @staticmethod
    def _with_kind(said: str, fields: Sequence[Any]) -> tuple[str, Sequence[Any]]:
        return "pairs" if said == "edges" and len(fields) > 1 else said, fields

    def _cuts(self, text: str) -> list[list[tuple[str, str]]]:
        """The ways to split "3-4", as labels may hold hyphens: those that give 0, 1 and 2 nodes."""
        text = text.removeprefix("(").removesuffix(")")
        cuts: list[list[tuple[str, str]]] = [[], [], []]
        for at in _BETWEEN_ENDS.finditer(text[:500]):
            if all(cut := (text[: at.start()], text[at.end() :])):
                cuts[sum(self.names.nodes.find(end) >= 0 for end in cut)].append(cut)
        return cuts

    def _two_ends(self, text: str) -> tuple[str, str] | None:
        """The ends that the text gives, even if one of them is a slip."""
        _, partly, wholly = self._cuts(text)
        if len(wholly) > 1:
            raise InvalidInput(f"{quoted(text)} can be split into two nodes in several ways")
        if wholly or (partly and not self.names.nodes.near_match(text)):
            return (wholly or partly)[0]
        return None

    def _spells_outage(self, field: Any) -> bool:
        """Whether the text of a field is a label or a pair, perhaps after its kind."""
        word, *rest = _AFTER_KIND.split(str(field), maxsplit=1)
        texts = [str(field), *rest] if kind_named(word) else [str(field)]
        return any(self.is_label(text) or self._cuts(text)[2] for text in texts)

    def _names_something(self, fields: Sequence[Any]) -> bool:
        """Whether a row is meant as an outage. "u,v" and "name,bus 1" are not."""
        header = Header.of(fields)
        if header.ends and not all(self.is_label(fields[end]) for end in header.ends):
            return False
        if any(map(self.is_label, fields)):
            return True
        if header.name is not None and fields[header.name]:
            return False
        return any(_NUMBERED.fullmatch(field) or self._spells_outage(field) for field in fields[:2])

    def _is_heading(self, fields: Sequence[Any]) -> bool:
        """Whether a row is words only, so that it cannot be an outage with a slip in it."""
        labels = (self.names.nodes, self.names.edges)
        return not self._names_something(fields) and not any(
            re.search(r"\d", field) or any(each.near_match(field) for each in labels)
            for field in fields
        )


def filled_fields(fields: Sequence[Any], columns: Iterable[int]) -> list[Any]:
    """The fields in those columns that are not empty."""
    return [fields[column] for column in columns if column < len(fields) and fields[column] != ""]


def _quoted_row(fields: Sequence[Any]) -> str:
    return quoted(", ".join(map(str, fields)))
