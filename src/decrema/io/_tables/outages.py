"""The outage that a field names: "P7", "node 7", "3-4"."""

import re
from collections.abc import Container, Sequence
from typing import Any, NamedTuple

from decrema.errors import EdgeNotFound, InvalidInput
from decrema.io._tables.cells.column_names import kind_named
from decrema.io._tables.names import Names, quoted

KINDS = ("pairs", "edges", "nodes")

_BETWEEN_ENDS = re.compile(r"\s*(?:<->|->|--|[-\u2013:,;|/])\s*|\s+")
_AFTER_KIND = re.compile(r"\s*:\s*|\s+")


class Outage(NamedTuple):
    """A node, or one edge. Parallel edges that a row does not tell apart are all `choices`."""

    is_node: bool
    choices: Sequence[int]  # node indices or edge ids, ascending; one at least
    takes_all: bool = False  # they are the parts of one element, such as a transformer's windings

    def parts(self) -> list["Outage"]:
        """The outages of one node or edge each that it stands for."""
        return [Outage(False, [edge]) for edge in self.choices] if self.takes_all else [self]

    def first_not_in(self, taken: Container[int]) -> int:
        """The last choice, if all are taken."""
        return next((index for index in self.choices if index not in taken), self.choices[-1])


class OutageFinder:
    """Finds outages by the names in one network."""

    def __init__(self, names: Names) -> None:
        self.names = names

    def outage(self, field: Any, kind: str | None, group: str | None = None) -> Outage:
        """`kind` tells what a bare label is. `group` is the user's word for it, such as "line"."""
        names = self.names
        if kind == "nodes" and (found := names.nodes.find(field)) >= 0:
            return Outage(True, [found])
        if kind == "edges" and (edges := names.edges.find_all(field, group)):
            if names.are_parallel(edges):
                return Outage(False, edges)
            if names.edges.are_one_element(edges):
                return Outage(False, edges, takes_all=True)
            raise EdgeNotFound(f"several edges are labelled {quoted(field)}; name one by its ends")
        if kind is None and names.is_label(field):
            return self.outage(field, "nodes" if names.nodes.find(field) >= 0 else "edges")
        if isinstance(field, tuple | list) and len(field) == 2:
            said = self.kind_word(field[0])
            return self.outage(field[1], said, field[0]) if said else self.pair(*field)
        word, *rest = _AFTER_KIND.split(str(field), maxsplit=1)
        if rest and group is None and (said := self._kind_of(word)):
            return self.outage(rest[0], said, word)
        if kind != "nodes" and (ends := self._two_ends(str(field))):
            return self.pair(*ends)
        if kind == "edges" or (kind is None and self._is_nearly_an_edge(field)):
            text = f"{group} {field}" if group and names.edges.groups else field
            raise names.no_edge(f"{quoted(text)}{names.edges.hint(text, 'edge')}")
        if kind == "pairs":
            raise InvalidInput(f"expected two nodes, not only {quoted(field)}")
        return Outage(True, [names.node(field)])

    def pair(self, u: Any, v: Any) -> Outage:
        """The outage of an edge between two nodes."""
        names = self.names
        ends = names.node(u), names.node(v)
        if not (between := names.edges_between(*ends)):
            first, second = (quoted(names.nodes.labels[end]) for end in ends)
            raise names.no_edge(f"between {first} and {second}")
        return Outage(False, between)

    def edges_joining(self, u: Any, v: Any) -> list[int]:
        """The edges between two labels; none if either is no node."""
        ends = self.names.nodes.find(u), self.names.nodes.find(v)
        return self.names.edges_between(*ends) if min(ends) >= 0 else []

    def kind_word(self, field: Any) -> str | None:
        """The kind, "nodes" or "edges", if the field is a word for one and no label."""
        said = self._kind_of(field)
        return None if said is None or self.names.is_label(field) else said

    def has_kind_before(self, field: Any) -> bool:
        word, *rest = _AFTER_KIND.split(str(field), maxsplit=1)
        return bool(rest and self._kind_of(word))

    def spells_outage(self, field: Any) -> bool:
        """Whether the text of a field is a label or a pair, perhaps after its kind."""
        text = str(field)
        texts = [text, *_AFTER_KIND.split(text, maxsplit=1)[1:] * self.has_kind_before(text)]
        return any(self.names.is_label(text) or self._cuts(text)[2] for text in texts)

    def _kind_of(self, word: Any) -> str | None:
        return kind_named(word) or ("edges" if self.names.edges.is_group(word) else None)

    def _is_nearly_an_edge(self, field: Any) -> bool:
        names = self.names
        return names.has_edge_labels and bool(
            names.edges.near_match(field) and not names.nodes.near_match(field)
        )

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
