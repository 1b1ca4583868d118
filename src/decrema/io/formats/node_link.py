"""Graphs in JSON: node-link and adjacency data as networkx and D3 write them."""

import math
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import counted, shown
from decrema._support.repeats import find_repeats
from decrema.io import _parsed
from decrema.io._format import Format, opens_with
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.json_document import Document, Path, document_of
from decrema.io._text.source import Source
from decrema.io._text.values import clean, typed
from decrema.io.formats._names import kept_apart

_NAMING = ("name", "label", "key")
_OPENING = rb'\s*+(//.*+\s*+|```.*+\s*+)?(\{\s*+["}]|\{\s*+\Z|\[\s*+([\[{"\]]|\Z))'


def parse(source: Source) -> ParsedNetwork:
    document = document_of(source)
    root, base = document.root, Path()
    if foreign := _foreign_kind(root):
        raise document.error(f"this is {foreign}", ())
    if isinstance(root, dict) and "nodes" not in root and isinstance(root.get("graph"), dict):
        root, base = root["graph"], ("graph",)
    kinds = [
        key for key in ("links", "edges", "adjacency") if isinstance(root, dict) and key in root
    ]
    if not kinds or "nodes" not in root:
        raise document.error(
            "this JSON is not a network: expected 'nodes' with 'links', 'edges' or 'adjacency', "
            "or GeoJSON",
            (),
        )
    if len([kind for kind in kinds if root[kind]]) > 1:
        raise document.error(f"edges are listed in both {kinds[0]!r} and {kinds[1]!r}", base)
    kind = next((kind for kind in kinds if root[kind]), kinds[0])
    nodes = _Nodes(document, root["nodes"], (*base, "nodes"), "multigraph" in root)
    listed = document.list_at(root[kind], (*base, kind))
    read_edges = _read_adjacency if kind == "adjacency" else _read_links
    links, edges = read_edges(nodes, listed, (*base, kind))

    directed = root.get("directed") in (True, "true")
    is_simple = root.get("multigraph") in (False, "false")
    is_multigraph = root.get("multigraph") in (True, "true")
    # Opposite edges of a simple graph, and the two listings in adjacency data, are paired later.
    ends = edges if directed or is_simple or kind == "adjacency" else np.sort(edges, axis=1)
    rows = _distinct(ends, links, is_simple) if is_simple or is_multigraph else None
    if rows is not None:
        reason = '"multigraph" is false' if is_simple else "their keys are the same"
        document.source.warn(
            f"left out {counted(len(links) - len(rows), 'repeat')} of an earlier edge, as networkx "
            f"does, since {reason}"
        )
        links, edges = [links[row] for row in rows.tolist()], edges[rows]
    ids = [_cleaned(_label(link.get("id"))) for link in links] if kind != "adjacency" else []
    has_ids = _parsed.are_names(ids)
    lengths = [link.get("length") for link in links]
    return ParsedNetwork(
        nodes.labels,
        edges,
        directed=directed or is_simple,  # in a simple graph u-v and v-u are one edge
        identifies_edges=is_multigraph or has_ids,
        edge_labels=ids if has_ids else None,
        positions=np.array([_position(node) for node in nodes.objects]),
        lengths=None if is_simple and not directed else _parsed.lengths(lengths),
        listed_twice=kind == "adjacency" and not directed,
        rows=rows,
    )


def _foreign_kind(root: Any) -> str | None:
    """The name of another tool's JSON, and what to do with it."""
    members = root if isinstance(root, dict) else {"elements": root}
    if "nodes" not in members and {"caseDate", "sourceFormat"} <= members.keys():
        return "PowSyBl's JIIDM, which decrema does not read: save it as XIIDM"
    elements = members.get("edges" if "nodes" in members else "elements")
    if isinstance(elements, dict):
        elements = elements.get("edges") or elements.get("nodes")
    first = elements[0] if isinstance(elements, list) and elements else None
    own = first if isinstance(first, dict) else {}
    if isinstance(own.get("data"), dict) and own.keys().isdisjoint(("source", "from")):
        return "Cytoscape JSON, which decrema does not read: export it as GraphML"
    return None


def _distinct(
    edges: NDArray[np.int32], links: list[dict[str, Any]], is_simple: bool
) -> NDArray[np.intp] | None:
    """The first row with each source, target and (in a multigraph) key; None if that is all."""
    found = find_repeats(edges)
    if found and not is_simple:
        numbers: dict[Hashable, int] = {}
        keys = [_label(link.get("key")) for link in links]
        codes = [
            row if key is None else numbers.setdefault(key, row) for row, key in enumerate(keys)
        ]
        found = find_repeats(np.column_stack([found[1], codes]))
    return found[0] if found else None


class _Nodes:
    """The declared nodes. Edges refer to their ids, to another member, or to their positions."""

    def __init__(self, document: Document, listed: object, path: Path, by_networkx: bool) -> None:
        self.document, self.path = document, path
        self.objects: list[dict[str, Any]] = [
            node if isinstance(node, dict) else {"id": node}
            for node in document.list_at(listed, path)
        ]
        self.labels: Sequence[Any] = range(len(self.objects))
        self._has_ids = any("id" in node for node in self.objects)
        # networkx writes the node itself last, under a key of the caller's choice.
        self._last_key = next(reversed(self.objects[0]), None) if by_networkx and listed else None

    def resolve(self, ends: list[Any], path_of: Callable[[int], Path]) -> NDArray[np.int32]:
        """The edges. It also settles the labels, since the ends show what a node is called."""
        source, line_of = self.document.source, self.document.line_of
        key, ends, by_position = self._choose_key(ends)
        names = self._values(key) if key else self.labels
        if None in names:
            raise self.document.error("this node has no usable id", (*self.path, names.index(None)))
        index = _parsed.index_nodes(source, names, lambda i: line_of((*self.path, i)))
        if key:
            self.labels = kept_apart(source, names, list(map(_cleaned, names)))
        if key not in (None, "id"):
            source.notes.append(f"nodes are labelled by their {shown(key)}")
        if by_position:
            index = {position: position for position in range(len(names))}
        elif not index.keys() >= set(ends):
            index = {label: position for position, label in enumerate(self.labels)} | index
            ends = [end if end in index else _cleaned(end) for end in ends]
        return _parsed.resolve_ends(source, index, ends, lambda i: line_of(path_of(i)))

    def _values(self, key: str) -> list[Any]:
        return [_label(node.get(key)) for node in self.objects]

    def _choose_key(self, ends: list[Any]) -> tuple[str | None, list[Any], bool]:
        """The member that labels nodes, the ends in its type, and whether they are positions."""
        named = (key for key in _NAMING if _parsed.are_names(self._values(key)))
        usual = "id" if self._has_ids else next(named, None)
        names, used = self._values(usual) if usual else list(self.labels), set(ends)
        fits = used <= set(names)
        if fits and self._has_ids:
            return usual, ends, False
        if self._last_key not in (None, "id"):
            last = self._values(self._last_key)
            if _parsed.are_names(last) and used <= set(last) and last != list(self.labels):
                return self._last_key, ends, False
            # Names that are nearly all ends, though not in order, are more likely damaged.
            moved = {name for position, name in enumerate(last) if name != position}
            if (
                not self._has_ids
                and self._last_key in _NAMING
                and 2 * len(used & moved) > len(used)
            ):
                self._warn_of_positions(self._last_key)
        has_digits = any(isinstance(name, str) and name.isdigit() for name in names)
        if not fits and not has_digits and all(isinstance(end, str) for end in used):
            numbers = typed([clean(end) for end in ends])  # some writers turn them into text
            if isinstance(numbers[0], int):
                ends, used = list(numbers), set(numbers)
                fits = used <= set(names)
        if not all(type(end) is int for end in used):
            return usual, ends, False
        if self._has_ids:  # old networkx and D3 refer by position in spite of ids
            return usual, ends, not has_digits and not any(isinstance(n, int) for n in names)
        by_position = not fits or all(0 <= end < len(names) for end in used)
        if by_position and fits and any(names[end] != end for end in used):
            self._warn_of_positions(usual)
        return usual, ends, by_position

    def _warn_of_positions(self, key: str | None) -> None:
        self.document.source.warn(
            "took the ends of edges as positions in 'nodes', though they could be each node's "
            f"{shown(key)}. If they are, call that member 'id'"
        )


def _read_links(
    nodes: _Nodes, listed: list[Any], path: Path
) -> tuple[list[dict[str, Any]], NDArray[np.int32]]:
    links, ends = [], []
    for link in listed:
        if isinstance(link, list):
            link = dict(zip(("source", "target"), link, strict=False))
        elif not isinstance(link, dict):
            link = {}
        for name in (
            ("source", "target") if "source" in link or "target" in link else ("from", "to")
        ):
            end = link.get(name)
            # After a layout, D3 has put the node itself in the place of its id.
            ends.append(_label(end.get("id", end.get("index")) if isinstance(end, dict) else end))
        links.append(link)
    return links, nodes.resolve(ends, lambda i: (*path, i))


def _read_adjacency(
    nodes: _Nodes, listed: list[Any], path: Path
) -> tuple[list[dict[str, Any]], NDArray[np.int32]]:
    document = nodes.document
    if len(listed) != len(nodes.objects):
        cause = f"there are {len(listed):,} adjacency lists for {len(nodes.objects):,} nodes"
        raise document.error(cause, path)
    links, tails = [], []
    for tail, neighbours in enumerate(listed):
        for neighbour in document.list_at(neighbours, (*path, tail)):
            links.append(neighbour if isinstance(neighbour, dict) else {"id": neighbour})
            tails.append(tail)
    heads = [_label(link.get("id")) for link in links]
    edges = nodes.resolve([head for head in heads for _ in "uv"], lambda i: (*path, tails[i]))
    edges[:, 0] = tails
    return links, edges


def _label(value: object, nested: int = 0) -> Hashable:
    """A JSON value as a label, or None. networkx writes tuples as lists."""
    if type(value) is int or isinstance(value, str):
        return value
    if isinstance(value, float):
        return None if not math.isfinite(value) else int(value) if value.is_integer() else value
    if isinstance(value, list) and nested < 8:
        parts = tuple(_label(part, nested + 1) for part in value)
        return None if None in parts else parts
    return None


def _cleaned(label: Hashable) -> Hashable:
    if isinstance(label, tuple):
        return tuple(map(_cleaned, label))
    return clean(label) if isinstance(label, str) else label


def _position(node: dict[str, Any]) -> tuple[float, float]:
    pair = node.get("pos")
    if isinstance(pair, list) and len(pair) >= 2:
        return _parsed.position({"x": pair[0], "y": pair[1]})
    return _parsed.position({key.lower(): value for key, value in node.items()})


FORMAT = Format(
    "json", parse, signature=opens_with(_OPENING), suffixes=(".json",), aliases=("node-link",)
)
