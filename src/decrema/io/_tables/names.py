"""Finds the nodes and edges that a person's text names, and names them in turn."""

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import shown
from decrema.errors import EdgeNotFound, NodeNotFound
from decrema.io._tables.thousands import is_grouped
from decrema.io._text.values import clean, whole_number
from decrema.network import Network

UNKNOWN = -1
_SHARED = -2  # by several edges
_MOST_LABELS_TO_COMPARE = 20_000


class Labels:
    """The labels of the nodes or of the edges. A label is found by its value or by its text."""

    def __init__(self, labels: Sequence[Any]) -> None:
        self.labels = labels

    def find(self, field: Any) -> int:
        """The position of the label, or a negative number."""
        labels = self.labels
        if isinstance(labels, range):
            number = self._number_in(field)
            return labels.index(number) if number is not None and number in labels else UNKNOWN
        try:
            return self._by_value[field]
        except (KeyError, TypeError):
            found = self._by_text.get(_plain_text(field), UNKNOWN)
        if found == UNKNOWN and (number := self._number_in(field)) is not None:
            return self._by_text.get(str(number), UNKNOWN)
        return found

    def find_single(self, field: Any) -> int:
        """As `find`, for a field that cannot be a pair: there 1,200 and 12,0 are numbers."""
        if (found := self.find(field)) != UNKNOWN or not isinstance(field, str):
            return found
        if "." in field:
            return UNKNOWN  # `find` has read it as a number already
        has_thousands = is_grouped(clean(field))
        number = int(re.sub(r"\D", "", field)[:100]) if has_thousands else whole_number(field)
        return UNKNOWN if number is None else self.find(number)

    def take(self, positions: NDArray[np.integer[Any]]) -> list[Any]:
        """The label at each position, and None for a negative one."""
        labels = self.labels
        if isinstance(labels, range) and max(abs(labels.start), abs(labels.stop)) < 2**62:
            taken = (labels.start + labels.step * positions.astype(np.int64)).astype(object)
            taken[positions < 0] = None
            listed: list[Any] = taken.tolist()
            return listed
        return [None if position < 0 else labels[position] for position in positions.tolist()]

    def near_match(self, field: Any) -> str | None:
        """The text of the label that is most like the field, if one is much like it."""
        from difflib import get_close_matches

        if isinstance(self.labels, range):
            # 1O for 10, or a stray sign
            digits = re.sub(r"\D", "", str(field).translate(str.maketrans("OoIl", "0011")))
            alike = len(digits) >= max(1, len(str(field)) - 1) and self.find(digits) >= 0
            return digits if alike and re.search(r"\d", str(field)) else None
        wanted = _plain_text(field).casefold()
        folded = {text.casefold(): text for text in self._by_text}
        candidates = list(folded)
        if len(candidates) > _MOST_LABELS_TO_COMPARE:
            # One slip leaves one half of the text intact.
            head, tail = wanted[: len(wanted) // 2], wanted[-(len(wanted) // 2) :]
            candidates = [text for text in folded if text.startswith(head) or text.endswith(tail)]
        close = get_close_matches(wanted, candidates[:_MOST_LABELS_TO_COMPARE], n=1)
        return folded[close[0]] if close else None

    def hint(self, field: Any, noun: str) -> str:
        """The end of a message about an unknown label."""
        if self._may_be_thousands(field):
            return f": that may be {field[:-4]} or {field[:-4]}000, so save ids as plain numbers"
        if match := self.near_match(field):
            return f"; did you mean {match!r}?"
        if not self.labels:
            return f": the network has no {noun}s"
        if isinstance(self.labels, range):
            return f"; the {noun}s are numbered {self.labels[0]} to {self.labels[-1]}"
        return f"; the first {noun}s are {', '.join(repr(str(x)) for x in self.labels[:3])}"

    def _number_in(self, field: Any) -> int | None:
        return None if self._may_be_thousands(field) else _as_whole_number(field)

    def _may_be_thousands(self, field: Any) -> bool:
        """Whether the field is like 12.000, and 12000 is a label."""
        has_point = isinstance(field, str) and field.endswith(".000") and is_grouped(field)
        return has_point and self.find(field.replace(".", "")) != UNKNOWN

    @cached_property
    def _by_value(self) -> dict[Any, int]:
        return _positions(self.labels)

    @cached_property
    def _by_text(self) -> dict[str, int]:
        return _positions([_plain_text(label) for label in self.labels])


class Names:
    """The names in one network. Edges without labels go by their positions, from 0."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.has_edge_labels = network.edge_labels is not None
        self.nodes = Labels(network.nodes)
        self.edges = Labels(network.edge_labels or range(network.num_edges))

    def node(self, field: Any) -> int:
        """The index of the node that the field names."""
        if (found := self.nodes.find_single(field)) < 0:
            raise NodeNotFound(f"there is no node {quoted(field)}{self.nodes.hint(field, 'node')}")
        return found

    def edge(self, field: Any) -> int:
        """The id of the edge that the field names."""
        if (found := self.edges.find_single(field)) == _SHARED:
            raise EdgeNotFound(f"several edges are labelled {quoted(field)}; name one by its ends")
        if found < 0:
            raise self.no_edge(f"{quoted(field)}{self.edges.hint(field, 'edge')}")
        return found

    def no_edge(self, which: str) -> EdgeNotFound:
        """The error for an unknown edge. It may be in the file, and left out as closed."""
        left_out = (f" ({note})" for note in self.network.notes if "keeps such edges" in note)
        return EdgeNotFound(f"there is no edge {which}{next(left_out, '')}")

    def edges_between(self, u: int, v: int) -> list[int]:
        """The ids of the edges between two node indices, in ascending order."""
        keys, ids = self._sorted_edges
        key = u << 32 | v if u < v else v << 32 | u
        first = last = bisect_left(keys, key)
        while last < len(keys) and keys[last] == key:
            last += 1
        return ids[first:last].tolist()

    def first_edges_between(self, pairs: NDArray[np.integer[Any]]) -> NDArray[np.int64]:
        """For each pair of node indices, the first edge between them, or `UNKNOWN`."""
        keys, ids = map(np.asarray, self._sorted_edges)
        if not len(keys):
            return np.full(len(pairs), UNKNOWN)
        wanted = _pair_keys(pairs)
        order = np.argsort(wanted)  # searches in ascending order stay in the cache
        places = np.empty_like(order)
        places[order] = np.minimum(np.searchsorted(keys, wanted[order]), len(keys) - 1)
        return np.where(keys[places] == wanted, ids[places], UNKNOWN)

    def describe_edge(self, edge: int) -> str:
        """Its ends, after its label if it has one."""
        u, v = self.network.edges[edge].tolist()
        ends = f"{self.nodes.labels[u]} -- {self.nodes.labels[v]}"
        return f"{self.edges.labels[edge]} ({ends})" if self.has_edge_labels else ends

    def describe(self, is_node: bool, index: int) -> str:
        """A node or an edge, in words."""
        return (
            f"node {self.nodes.labels[index]}" if is_node else f"edge {self.describe_edge(index)}"
        )

    def columns(self, is_node: NDArray[np.bool_], index: NDArray[np.int64]) -> dict[str, list[Any]]:
        """The columns that identify nodes and edges in a table, which `replay` can read again."""
        ends = np.full((len(index), 2), UNKNOWN)
        ends[~is_node] = self.network.edges[index[~is_node]]
        return {
            "kind": np.array(["edge", "node"], dtype=object)[is_node.astype(np.intp)].tolist(),
            "node": self.nodes.take(np.where(is_node, index, UNKNOWN)),
            "from": self.nodes.take(ends[:, 0]),
            "to": self.nodes.take(ends[:, 1]),
            "edge": self.edges.take(np.where(is_node, UNKNOWN, index)),
        }

    def __reduce__(self) -> tuple[Any, ...]:
        return Names, (self.network,)

    @cached_property
    def _sorted_edges(self) -> tuple[memoryview, memoryview]:
        keys = _pair_keys(self.network.edges)
        ids = np.argsort(keys, kind="stable")
        return keys[ids].data, ids.data


def quoted(field: Any) -> str:
    """A field as a message shows it: as text, though it may be a number."""
    return shown(str(field))


def _pair_keys(pairs: NDArray[np.integer[Any]]) -> NDArray[np.int64]:
    u, v = pairs.astype(np.int64).T
    keys: NDArray[np.int64] = np.minimum(u, v) << 32 | np.maximum(u, v)
    return keys


def _positions(labels: Sequence[Any]) -> dict[Any, int]:
    positions = {label: position for position, label in enumerate(labels)}
    if len(positions) < len(labels):
        shared = [label for position, label in enumerate(labels) if positions[label] != position]
        positions.update(dict.fromkeys(shared, _SHARED))
    return positions


def _plain_text(label: Any) -> str:
    text = unicodedata.normalize("NFC", str(label)).strip()
    # The apostrophe keeps a spreadsheet from reading a formula; our own tables carry it.
    return text[1:] if text.startswith(("'=", "'+", "'-", "'@")) else text


def _as_whole_number(field: Any) -> int | None:
    """The integer that the field spells, also as 012 or 12.0."""
    text = str(field).strip()
    if text.isdecimal() and len(text) <= 100:
        return int(text)
    return None if "," in text else whole_number(text)
