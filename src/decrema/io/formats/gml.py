"""GML: nested lists of keys and values. Parallel edges need no flag."""

import html
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from decrema._support.messages import shown
from decrema.io import _parsed
from decrema.io._format import Format, opens_with
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import MAX_DEPTH, Source
from decrema.io._text.values import clean, typed

_GAP = rb"(?:\s++|\#[^\n]*+)*+"
# The end of a list, or a key and its value. Gephi leaves ids with spaces unquoted (`id node 7`).
_ENTRY = re.compile(
    _GAP
    + rb"""(?: (?P<end>\]) | (?P<key>[^\s\[\]"]++) """
    + _GAP
    + rb"""(?: (?P<list>\[) | "(?P<quoted>[^"]*+)" | (?P<bare>[^\s\[\]"]++) ) )""",
    re.VERBOSE,
)
_REST_OF_ID = re.compile(
    rb'(?:[ \t]++(?!(?:source|target|label|id)\s)[^\s\[\]"#]++){1,20}+[ \t]*+\n'
)
_ENTITY = re.compile(r"&#?\w{1,30};")
_IDS = ("id", "source", "target")
_WANTED = {*_IDS, "label", "name", "length", "directed", "multigraph"}.union(
    *_parsed.POSITION_NAMES
)
_OPENING = rb'(\s++|#.*+|\w++[ \t]++("[^"]*+"|[\d.]++))*+graph\s*+\['


@dataclass(slots=True)
class _List:
    kind: str
    offset: int
    values: dict[str, str] = field(default_factory=dict)


def parse(source: Source) -> ParsedNetwork:
    graph, nodes, edges = _read_lists(source)
    for node in nodes:
        if "id" not in node.values:
            raise source.error("this node has no id", source.line_at(node.offset))
    ids = [node.values["id"] for node in nodes]
    index = _parsed.index_nodes(source, ids, lambda i: source.line_at(nodes[i].offset))
    ends = [edge.values.get(end) for edge in edges for end in ("source", "target")]
    edge_ids = [edge.values.get("id", "") for edge in edges]
    result = ParsedNetwork(
        _names(source, nodes, "nodes") or typed(ids),
        _parsed.resolve_ends(source, index, ends, lambda i: source.line_at(edges[i].offset)),
        identifies_edges=_is_set(graph.values.get("multigraph")) or _parsed.are_names(edge_ids),
        positions=np.array([_parsed.position(node.values) for node in nodes]),
        lengths=_parsed.lengths([edge.values.get("length") for edge in edges]),
    )
    result.edge_labels = _names(source, edges, "edges") or (
        typed(edge_ids) if _parsed.are_names(edge_ids) else None
    )
    default = graph.values.get("directed")
    is_arc = [_is_set(edge.values.get("directed", default)) for edge in edges]
    result.set_directions(np.array(is_arc, dtype=bool))
    return result


def _is_set(flag: str | None) -> bool:
    return flag is not None and flag.lower() in ("1", "true")


def _names(source: Source, items: Sequence[_List], noun: str) -> Sequence[Any] | None:
    for key in "label", "name":
        names = [clean(item.values.get(key, "")) for item in items]
        if _parsed.are_names(names):
            source.notes.append(f"{noun} are labelled by their '{key}'")
            return typed(names)
        if any(names) and noun == "nodes":
            source.notes.append(f"not every node has a '{key}' of its own, so none is used")
    return None


def _read_lists(source: Source) -> tuple[_List, list[_List], list[_List]]:
    """The first graph, its nodes and its edges."""
    data, offset = source.data, 0
    graphs: list[_List] = []
    items: dict[str, list[_List]] = {"node": [], "edge": []}
    stack = [_List("", 0)]
    while entry := _ENTRY.match(data, offset):
        if entry.lastgroup == "end":
            if len(stack) == 1:
                break
            closed = stack.pop()
            if closed.kind == "graphics":
                stack[-1].values |= {k: v for k, v in closed.values.items() if k in ("x", "y")}
            offset = entry.end()
            continue
        offset = entry.end()
        key = entry["key"].decode().lower()
        if entry.lastgroup == "list":
            stack.append(_List(key, entry.start("key")))
            if len(stack) > MAX_DEPTH:
                cause = f"lists are nested more than {MAX_DEPTH} deep"
                raise source.error(cause, source.line_at(offset))
            if len(stack) == 2 and key == "graph":
                graphs.append(stack[-1])
            elif key in items and len(stack) == 3 and graphs and stack[1] is graphs[0]:
                items[key].append(stack[-1])
            elif key in items and len(stack) == 2:
                cause = f"this {key} is outside the graph: is a bracket misplaced?"
                raise source.error(cause, source.line_at(offset))
        elif key in _WANTED:
            offset = _store_value(source, stack[-1], key, entry)
    _check_end(source, offset, stack)
    if not graphs:
        raise source.error("there is no 'graph [ ... ]'", source.last_line)
    if len(graphs) > 1:
        source.warn("only the first graph in the file was read", source.line_at(graphs[1].offset))
    return graphs[0], items["node"], items["edge"]


def _store_value(source: Source, owner: _List, key: str, entry: re.Match[bytes]) -> int:
    """Returns the offset after the value."""
    end = entry.end()
    if entry.lastgroup == "quoted":
        value = _ENTITY.sub(lambda entity: html.unescape(entity[0]), entry["quoted"].decode())
    else:
        value = entry["bare"].decode()
        if key in _IDS and value[0].isalpha() and (rest := _REST_OF_ID.match(source.data, end)):
            value, end = value + rest[0].decode().rstrip(), rest.end()
    if key in _IDS and owner.kind in ("node", "edge") and owner.values.get(key, value) != value:
        raise source.error(f"this {owner.kind} has a second {key}", source.line_at(entry.end()))
    owner.values[key] = value
    return end


def _check_end(source: Source, offset: int, stack: Sequence[_List]) -> None:
    gap = re.compile(_GAP).match(source.data, offset)
    stop = gap.end() if gap else offset
    if stop < len(source.data):
        found = shown(source.data[stop : stop + 40].decode(errors="ignore"))
        cut = " (is the file cut short?)" * (source.line_at(stop) >= source.last_line)
        raise source.error(f"expected a key and its value at {found}{cut}", source.line_at(stop))
    if len(stack) > 1:
        cause = f"the list {shown(stack[-1].kind)} is never closed: the file may be cut short"
        raise source.error(cause, source.line_at(stack[-1].offset))


FORMAT = Format("gml", parse, signature=opens_with(_OPENING), suffixes=(".gml",))
