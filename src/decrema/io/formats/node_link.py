"""Graphs in JSON: node-link and adjacency data as networkx and D3 write them."""

import math
from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema.io import _parsed
from decrema.io._format import Format, opens_with
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.json_document import Document, Path, document_of
from decrema.io._text.source import Source
from decrema.io._text.values import clean, typed

_OPENING = rb'\s*+(//.*+\s*+|```.*+\s*+)?(\{\s*+["}]|\{\s*+\Z|\[\s*+([\[{"\]]|\Z))'


def parse(source: Source) -> ParsedNetwork:
    document = document_of(source)
    root, base = document.root, Path()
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
    nodes = _Nodes(document, root["nodes"], (*base, "nodes"))
    listed = document.list_at(root[kind], (*base, kind))
    read_edges = _read_adjacency if kind == "adjacency" else _read_links
    links, edges = read_edges(nodes, listed, (*base, kind))

    directed = root.get("directed") in (True, "true")
    ids = [_label(link.get("id")) if kind != "adjacency" else None for link in links]
    return ParsedNetwork(
        nodes.labels,
        edges,
        directed=directed,
        identifies_edges=root.get("multigraph") in (True, "true") or _parsed.are_names(ids),
        edge_labels=ids if _parsed.are_names(ids) else None,
        positions=np.array([_position(node) for node in nodes.objects]),
        lengths=_parsed.lengths([link.get("length") for link in links]),
        listed_twice=kind == "adjacency" and not directed,
    )


class _Nodes:
    """The declared nodes. Edges refer to their ids, or without ids to their names or positions."""

    def __init__(self, document: Document, listed: object, path: Path) -> None:
        self.document, self.path = document, path
        self.objects: list[dict[str, Any]] = [
            node if isinstance(node, dict) else {"id": node}
            for node in document.list_at(listed, path)
        ]
        self.has_ids = any("id" in node for node in self.objects)
        self.labels: Sequence[Any] = range(len(self.objects))
        if self.has_ids:
            self.labels = [_label(node.get("id")) for node in self.objects]
            if None in self.labels:
                raise document.error("this node has no usable id", (*path, self.labels.index(None)))
            return
        for key in "name", "label", "key":
            names = [_label(node.get(key)) for node in self.objects]
            if _parsed.are_names(names):
                self.labels = names
                document.source.notes.append(f"nodes are labelled by their '{key}'")
                break

    def resolve(self, ends: list[Any], path_of: Callable[[int], Path]) -> NDArray[np.int32]:
        source, line_of = self.document.source, self.document.line_of
        index = _parsed.index_nodes(source, self.labels, lambda i: line_of((*self.path, i)))
        if not index.keys() >= set(ends) and all(isinstance(end, str) for end in ends):
            # Some writers turn the numbers in edges into text.
            numbers = typed(ends)
            if not any(isinstance(label, str) and label.isdigit() for label in index):
                ends = list(numbers)
        by_position = all(type(end) is int for end in ends)
        if self.has_ids:
            # Old networkx and D3 refer by position in spite of ids.
            by_position &= not any(isinstance(i, int) or str(i).isdigit() for i in index)
        if by_position:
            index = {position: position for position in range(len(self.labels))}
        return _parsed.resolve_ends(source, index, ends, lambda i: line_of(path_of(i)))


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
    if len(listed) != len(nodes.labels):
        cause = f"there are {len(listed):,} adjacency lists for {len(nodes.labels):,} nodes"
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
    if isinstance(value, float):
        return None if not math.isfinite(value) else int(value) if value.is_integer() else value
    if isinstance(value, list) and nested < 8:
        parts = tuple(_label(part, nested + 1) for part in value)
        return None if None in parts else parts
    if isinstance(value, str):
        return clean(value)
    return value if type(value) is int else None


def _position(node: dict[str, Any]) -> tuple[float, float]:
    pair = node.get("pos")
    if isinstance(pair, list) and len(pair) >= 2:
        return _parsed.position({"x": pair[0], "y": pair[1]})
    return _parsed.position({key.lower(): value for key, value in node.items()})


FORMAT = Format(
    "json", parse, signature=opens_with(_OPENING), suffixes=(".json",), aliases=("node-link",)
)
