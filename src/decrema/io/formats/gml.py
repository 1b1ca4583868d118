"""GML: nested lists of keys and values. Parallel edges need no flag.

Keys are case-sensitive. One in another case stands in only where the usual key is absent.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from html.entities import html5
from itertools import count
from typing import Any

import numpy as np

from decrema._support.messages import counted, shown
from decrema.io import _parsed
from decrema.io._format import Format, opens_with
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import MAX_DEPTH, Source
from decrema.io._text.values import clean, typed, whole_number
from decrema.io.formats._names import names_in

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
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w{1,30}));")
_IDS = ("id", "source", "target")
_DEFINING = {"node": ("id",), "edge": ("source", "target")}
_WANTED = {*_IDS, "label", "name", "length", "directed", "multigraph"}.union(
    *_parsed.POSITION_NAMES
)
_OPENING = rb'(\s++|#.*+|\w++[ \t]++("[^"]*+"|[\d.]++))*+graph\s*+\['


@dataclass(slots=True)
class _List:
    key: str
    offset: int
    values: dict[str, str] = field(default_factory=dict)
    in_other_case: dict[str, str] | None = None


def parse(source: Source) -> ParsedNetwork:
    graph, nodes, edges = _read_lists(source)
    ids = _ids(source, nodes)
    index = _parsed.index_nodes(source, ids, lambda i: source.line_at(nodes[i].offset))
    ends = [edge.values.get(end) for edge in edges for end in ("source", "target")]
    declared = {node.values.get("id") for node in nodes} - {None}
    if not declared.issuperset(ends):  # a number may be spelled in two ways, as 7 and 07
        index = {name: index[name] for name in declared}
        spellings = {_as_number(name): name for name in ids if name in index}
        ends = [end if end in index else spellings.get(_as_number(end), end) for end in ends]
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


def _ids(source: Source, nodes: Sequence[_List]) -> list[str]:
    """As in igraph, a node without an id is one that no edge reaches. It gets an unused number."""
    given = [node.values.get("id") for node in nodes]
    if missing := given.count(None):
        source.notes.append(f"found {counted(missing, 'node')} without an id, and so without edges")
    taken = set(given) if missing else ()
    unused = (name for name in map(str, count()) if name not in taken)
    return [next(unused) if name is None else name for name in given]


def _as_number(name: str | None) -> int | str | None:
    value = whole_number(re.sub(r"^\+?0*(?=[0-9])", "", name or ""))
    return name if value is None else value


def _is_set(flag: str | None) -> bool:
    return flag is not None and flag.lower() in ("1", "true")


def _names(source: Source, items: Sequence[_List], noun: str) -> Sequence[Any] | None:
    for key in "label", "name":
        texts = [item.values.get(key, "") for item in items]
        if names := names_in(source, texts):
            source.notes.append(f"{noun} are labelled by their '{key}'")
            return names
        if noun == "nodes" and any(map(clean, texts)):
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
            offset, closed = entry.end(), stack.pop()
            if closed.in_other_case:
                closed.values = closed.in_other_case | closed.values
            kind = closed.key.lower()
            if kind == "graphics":
                stack[-1].values |= {k: v for k, v in closed.values.items() if k in ("x", "y")}
            is_item = kind in items and len(stack) == 2 and graphs and stack[1] is graphs[0]
            if is_item and (kind == closed.key or _DEFINING[kind][0] in closed.values):
                items[kind].append(closed)
            continue
        offset = entry.end()
        key = entry["key"].decode()
        if entry.lastgroup == "list":
            stack.append(_List(key, entry.start("key")))
            if len(stack) > MAX_DEPTH:
                cause = f"lists are nested more than {MAX_DEPTH} deep"
                raise source.error(cause, source.line_at(offset))
            if len(stack) == 2 and key.lower() == "graph":
                graphs.append(stack[-1])
            elif len(stack) == 2 and key.lower() in items:
                cause = f"this {key} is outside the graph: is a bracket misplaced?"
                raise source.error(cause, source.line_at(offset))
        elif key in _WANTED:
            value, offset = _value(source, key, entry)
            owner = stack[-1]
            if owner.values.setdefault(key, value) != value:
                if len(stack) == 3 and key in _DEFINING.get(owner.key.lower(), ()):
                    cause = f"this {owner.key} has a second {key}"
                    raise source.error(cause, source.line_at(entry.end()))
                owner.values[key] = ""  # networkx writes a list so, and a list names nothing
        elif (usual := key.lower()) in _WANTED:
            value, offset = _value(source, usual, entry)
            stack[-1].in_other_case = (stack[-1].in_other_case or {}) | {usual: value}
    _check_end(source, offset, stack)
    if not graphs:
        raise source.error("there is no 'graph [ ... ]'", source.last_line)
    if len(graphs) > 1:
        source.warn("only the first graph in the file was read", source.line_at(graphs[1].offset))
    return graphs[0], items["node"], items["edge"]


def _value(source: Source, key: str, entry: re.Match[bytes]) -> tuple[str, int]:
    """The value, and the offset after it."""
    if entry.lastgroup == "quoted":
        text = entry["quoted"].decode()
        return _ENTITY.sub(_character, text) if "&" in text else text, entry.end()
    text = entry["bare"].decode()
    if key in _IDS and text[0].isalpha() and (rest := _REST_OF_ID.match(source.data, entry.end())):
        return text + rest[0].decode().rstrip(), rest.end()
    return text, entry.end()


def _character(entity: re.Match[str]) -> str:
    """Unlike in HTML, a number always stands for that very character."""
    decimal, hexadecimal, name = entity.groups()
    if name:
        return html5.get(f"{name};", entity[0])
    code = int(decimal) if decimal else int(hexadecimal, 16)
    return entity[0] if code > 0x10FFFF or 0xD800 <= code < 0xE000 else chr(code)


def _check_end(source: Source, offset: int, stack: Sequence[_List]) -> None:
    gap = re.compile(_GAP).match(source.data, offset)
    stop = gap.end() if gap else offset
    if stop < len(source.data):
        found = shown(source.data[stop : stop + 40].decode(errors="ignore"))
        cut = " (is the file cut short?)" * (source.line_at(stop) >= source.last_line)
        raise source.error(f"expected a key and its value at {found}{cut}", source.line_at(stop))
    if len(stack) > 1:
        cause = f"the list {shown(stack[-1].key)} is never closed: the file may be cut short"
        raise source.error(cause, source.line_at(stack[-1].offset))


FORMAT = Format("gml", parse, signature=opens_with(_OPENING), suffixes=(".gml",))
