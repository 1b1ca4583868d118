"""Sets of simultaneous outages: read from a table, enumerated, or drawn at random."""

import hashlib
import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import repeat
from math import comb
from typing import Any

from decrema.errors import InvalidInput
from decrema.io.lookalikes import LOOK_ALIKE, find_lookalikes
from decrema.messages import shown
from decrema.studies.outages import NODE, Outage, OutageReader, Row, filled_cells
from decrema.warn import warn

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
            entries = [(line, *self._entry(cells)) for line, cells in numbered]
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
                return [(line, cells[1:]) for line, cells in rows], [cells[0] for _, cells in rows]
            column = 0 if 0 in self.header.others else None
        if column is None:
            return rows, list(range(1, len(rows) + 1))
        names: list[Any] = []
        latest: list[Any] = []
        for number, (_, cells) in enumerate(rows, 1):
            # An empty name continues the set above, as merged cells of a spreadsheet do.
            latest = filled_cells(cells, [column]) or latest
            names += latest or [number]
        return [(line, [*cells[:column], "", *cells[column + 1 :]]) for line, cells in rows], names

    def _begin_with_names(self, rows: list[Row]) -> bool:
        firsts = [cells[0] if len(cells) > 1 else "" for _, cells in rows]
        if not firsts or not all(isinstance(x, str) and any(map(str.isalpha, x)) for x in firsts):
            return False
        if any(self._kind_word(first) or self._spells_outage(first) for first in firsts):
            return False
        # One row alone may as well begin with a slip.
        labels = (self.names.nodes, self.names.edges)
        return len(rows) > 1 or not any(each.near_match(firsts[0]) for each in labels)

    def _entry(self, cells: Sequence[Any]) -> tuple[str | None, Sequence[Any]]:
        header = self.header
        if header and len(cells) > header.width and header.width - 1 not in header.others:
            raise InvalidInput("the row has more cells than the header")
        if header is None:
            kind, own = self.kind, [cell for cell in cells if cell != ""]
        elif header.nodes and header.edges and not header.ends and header.kind is None:
            kind, own = None, [("node", cell) for cell in filled_cells(cells, header.nodes)]
            own += [("edge", cell) for cell in filled_cells(cells, header.edges)]
        else:
            kind, found = self.relevant(cells)
            own = list(found)
            if header.ends and self.kind == "nodes":
                kind = "nodes"
        own = [item for cell in own for item in self._split(cell, kind)]
        if not own:
            raise InvalidInput("the set is empty")
        # In a file split at spaces, "node 7" is two cells.
        for position in reversed(range(len(own) - 1)):
            if self._kind_word(own[position]):
                own[position : position + 2] = [(own[position], own[position + 1])]
        return kind, own

    def _split(self, cell: Any, kind: str | None) -> list[Any]:
        """A cell may list several outages: "P1; P2", or "P1 P2"."""
        if not isinstance(cell, str) or self.is_label(cell):
            return [cell]
        items: list[str] = []
        for piece in filter(None, map(str.strip, re.split(r"[;|]", cell))):
            words = re.split(r"[\s,]+", piece)
            are_labels = kind in ("nodes", "edges") or not self._spells_outage(piece)
            several = are_labels and not self.is_label(piece) and any(map(self.is_label, words))
            items += words if several and all(map(str.strip, words, repeat("-"))) else [piece]
        return items

    def _kind_of_bare(self, rows: list[Row]) -> str | None:
        labels = [(line, cell) for line, cells in rows for cell in cells]
        if all(len(cells) % 2 == 0 for _, cells in rows):
            # By chance few would be neighbours, so the others are slips, to be reported.
            nodes = [self.names.nodes.find(cell) for _, cell in labels]
            pairs = zip(nodes[::2], nodes[1::2], strict=True)
            neighbours = sum(
                min(pair) >= 0 and bool(self.names.edges_between(*pair)) for pair in pairs
            )
            if 4 * neighbours > len(nodes):
                self.note(_READ_AS_PAIRS)
                return "pairs"
        kind = self.kind_of_labels(labels)
        if kind is None and labels and all(self.names.nodes.find(cell) >= 0 for _, cell in labels):
            self.note("read each cell as a node; write an edge between two nodes as 4-5")
        return kind

    def _outages(self, cells: Sequence[Any], kind: str | None) -> list[Outage]:
        if kind == "pairs" and len(cells) % 2 == 0 and any(map(self.is_label, cells)):
            return list(map(self.pair, cells[::2], cells[1::2]))
        return [self.outage(cell, kind) for cell in cells]

    def _add(self, contingency: Contingency, outage: Outage) -> None:
        index, second = outage
        if second >= 0:
            index = self.free_edge(index, second, contingency.edges)
        members = contingency.nodes if second == NODE else contingency.edges
        if index not in members:
            members.append(index)
        else:
            self.note("an outage that a set lists twice counts once")


@dataclass(frozen=True)
class Combinations:
    """The sets of `order` among `population` nodes or edges, each made when it is asked for.

    With a seed they come in a random order, so the first N are a sample without repeats.
    """

    population: int
    order: int
    of_nodes: bool
    seed: int | None

    @property
    def total(self) -> int:
        """How many sets there are."""
        return comb(self.population, self.order)

    def take(self, positions: range) -> list[Contingency]:
        """The sets at those positions, named by position from 1."""
        total = self.total
        sets = []
        for position in positions:
            members = self._unrank(
                position if self.seed is None else self._shuffle(position, total)
            )
            nodes, edges = (members, []) if self.of_nodes else ([], members)
            sets.append(Contingency(position + 1, nodes, edges))
        return sets

    def _unrank(self, rank: int) -> list[int]:
        """The members c1 < c2 < ... with rank = C(c1, 1) + C(c2, 2) + ..."""
        members = []
        for size in range(self.order, 1, -1):
            members.append(
                bisect_right(range(self.population), rank, key=lambda c: comb(c, size)) - 1
            )
            rank -= comb(members[-1], size)
        return [rank, *reversed(members)]

    def _shuffle(self, rank: int, total: int) -> int:
        """A seeded permutation of range(total): a Feistel network, run until it lands there."""
        bits = (total.bit_length() + 1) // 2
        mask = (1 << bits) - 1
        while True:
            left, right = rank >> bits, rank & mask
            for turn in range(4 if bits > 8 else 12):  # few bits need more turns to mix evenly
                noise = hashlib.shake_128(b"%x %x %x" % (self.seed or 0, turn, right)).digest(
                    bits // 8 + 1
                )
                left, right = right, left ^ (int.from_bytes(noise) & mask)
            rank = left << bits | right
            if rank < total:
                return rank
