"""GraphML, as osmnx, networkx, igraph, Gephi and yEd write it. Entities are never expanded."""

import re
from collections.abc import Sequence
from typing import Any, NoReturn
from xml.parsers import expat

import numpy as np

from decrema._models.osmnx import same_street
from decrema._support.messages import counted, shown
from decrema._support.polylines import Polylines
from decrema.io import _parsed
from decrema.io._format import Format, opens_with
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import MAX_DEPTH, Source
from decrema.io._text.values import number, typed
from decrema.io.formats._names import names_in
from decrema.io.formats._xml import bad_xml

_WANTED = {"name", "label", "length", "id", "osmid", "geometry"}.union(*_parsed.POSITION_NAMES)
_GENERATED_ID = re.compile(r"n[0-9]+(::n[0-9]+)*+")
_OPENING = rb"\s*+<(\?xml|!--|!DOCTYPE|(\w+:)?graphml\b|gexf\b|osm\b|html\b|[\w:]++\s++xmlns\b)"

Attributes = dict[str, str]


def parse(source: Source) -> ParsedNetwork:
    document = _Document(source)
    ends = [edge.get(end) for edge in document.edges for end in ("source", "target")]
    used = set(ends)
    kept = [
        i
        for i, node in enumerate(document.nodes)
        if "is group" not in node or node["own id"] in used
    ]
    if groups := len(document.nodes) - len(kept):
        source.notes.append(f"left out {counted(groups, 'group')}, but not the nodes inside")
    nodes = [document.nodes[i] for i in kept]
    ids = [node["own id"] for node in nodes]
    index = _parsed.index_nodes(source, ids, lambda i: document.node_lines[kept[i]])
    result = ParsedNetwork(
        _labels(source, ids, nodes),
        _parsed.resolve_ends(source, index, ends, document.edge_lines.__getitem__),
        positions=np.array([_parsed.position(node) for node in nodes]),
        lengths=_parsed.lengths([edge.get("length") for edge in document.edges]),
    )
    if edge_ids := _edge_ids(document.edges, used):
        result.edge_labels = typed(edge_ids)
        result.identifies_edges = True
    result.set_directions(np.array(document.is_arc, dtype=bool))
    if document.edges and all(document.is_arc) and all("osmid" in e for e in document.edges):
        _add_streets(document.edges, result)
    return result


def _add_streets(arcs: Sequence[Attributes], result: ParsedNetwork) -> None:
    """osmnx gives a street's course as WKT, unless it is straight or the file is stripped of it."""
    if result.positions is None or not any("geometry" in arc for arc in arcs):
        return
    courses = []
    for arc, ends in zip(arcs, result.positions[result.edges], strict=True):
        line = re.fullmatch(r"\s*LINESTRING\s*\((.*)\)\s*", arc.get("geometry", ""))
        numbers = np.array(list(map(number, line[1].replace(",", " ").split()))) if line else ends
        is_whole = numbers.size >= 4 and not numbers.size % 2 and not np.isnan(numbers).any()
        courses.append(numbers.reshape(-1, 2) if is_whole else None)
    result.geometry = Polylines.of(courses)
    keys, osmids = ([arc.get(name) for arc in arcs] for name in ("own id", "osmid"))
    result.pairs = same_street(result.edges, keys, osmids, result.geometry)


def _edge_ids(edges: Sequence[Attributes], ends: set[str | None]) -> list[str] | None:
    """The elements' own ids, or else the attribute `id`, if each edge has another."""
    own, attribute = ([edge.get(key, "") for edge in edges] for key in ("own id", "id"))
    either = [first or second for first, second in zip(own, attribute, strict=True)]
    # networkx and osmnx give as an edge's own id its number among those with the same two ends.
    are_keys = len(ends) <= 2 and all(map(str.isdecimal, own))
    choices = (attribute, either) if are_keys else (either, attribute)
    return next(filter(_parsed.are_names, choices), None)


def _labels(source: Source, ids: list[str], nodes: Sequence[Attributes]) -> Sequence[Any]:
    """The ids, unless the writer made them up and every node has a name of its own."""
    if all(map(_GENERATED_ID.fullmatch, ids)):
        for attribute in "name", "label":
            if names := names_in(source, [node.get(attribute, "") for node in nodes]):
                source.notes.append(f"nodes are labelled by their '{attribute}'")
                return names
    return typed(ids)


class _Document:
    """The nodes and edges of the first graph, with the few attributes that matter."""

    def __init__(self, source: Source) -> None:
        self.nodes: list[Attributes] = []
        self.edges: list[Attributes] = []
        self.node_lines: list[int] = []
        self.edge_lines: list[int] = []
        self.is_arc: list[bool] = []
        self._source = source
        self._keys: dict[str, str] = {}  # the attribute that each key stands for
        self._declared: list[Attributes] = []  # the keys of those attributes
        self._open: list[tuple[str, Attributes]] = []  # GraphML's own elements
        self._inside = 0  # depth within an element whose content is not structure
        self._text: list[str] = []
        self._text_for: tuple[str, int] | None = None  # an attribute, and the depth that ends it
        self._graphs = 0

        self._parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.EntityDeclHandler = lambda *_: self._refuse("XML entities are not accepted")
        parser.AttlistDeclHandler = lambda *_: self._refuse("XML declarations are not accepted")
        try:
            blank = len(source.data) - len(stripped := source.data.lstrip())
            self._lines_above = source.line_at(blank) - 1
            parser.Parse(stripped, True)
        except expat.ExpatError as error:
            raise bad_xml(source, error, self._lines_above) from None
        finally:
            del self._parser  # its handlers refer back to this object
        if not self._graphs:
            raise source.error("there is no <graph> element", source.last_line)
        self._settle_attributes("node", self.nodes)
        self._settle_attributes("edge", self.edges)

    def _settle_attributes(self, kind: str, items: list[Attributes]) -> None:
        """Apply defaults. A name in another case stands in only where the usual one is absent."""
        keys = [key for key in self._declared if key.get("for", "all") in (kind, "all")]
        defaults = {key["attr.name"]: key["default"] for key in keys if "default" in key}
        names = {key["attr.name"] for key in keys}
        stand_ins = {name.lower(): name for name in sorted(names) if name.lower() not in names}
        defaults = {
            name: value
            for name, value in defaults.items()
            if name.islower() or stand_ins.get(name.lower()) == name
        }
        for item in items if defaults or stand_ins else ():
            for name, value in defaults.items():
                item.setdefault(name, value)
            for usual, name in stand_ins.items():
                if name in item:
                    item.setdefault(usual, item[name])

    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._lines_above

    def _refuse(self, cause: str) -> NoReturn:
        raise self._source.error(cause, self._line())

    def _start(self, name: str, given: Attributes) -> None:
        if len(self._open) + self._inside >= MAX_DEPTH:
            self._refuse(f"elements are nested more than {MAX_DEPTH} deep")
        tag = name.rpartition(":")[2]
        if self._inside:
            self._inside += 1
            self._start_drawing(tag, given)
        elif not self._open:
            if tag != "graphml":
                kind = "SNDlib's XML" if "sndlib" in given.get("xmlns", "") else "XML"
                self._refuse(f"this is {kind} with the root {shown(tag)}, not GraphML")
            self._open.append((tag, {}))
        elif tag == "data":
            self._inside = 1
            if wanted := self._keys.get(given.get("key", "")):
                self._collect_text(wanted)
        elif tag == "graph":
            self._start_graph(given)
        elif tag in ("node", "edge"):
            self._start_item(tag, given)
        elif tag in ("hyperedge", "locator"):
            self._refuse(f"<{tag}> is not supported")
        elif tag == "key" and given.get("attr.name", "").lower() in _WANTED:
            self._keys[given.get("id", "")] = given["attr.name"]
            self._declared.append(given)
            self._open.append((tag, given))
        else:
            self._inside = 1
            if tag == "default" and self._open[-1][0] == "key":
                self._collect_text("default")

    def _start_graph(self, given: Attributes) -> None:
        parent, attributes = self._open[-1]
        if parent == "graphml":
            self._graphs += 1
            if self._graphs > 1:
                if self._graphs == 2:
                    self._source.warn("only the first graph in the file was read", self._line())
                self._inside = 1
                return
        attributes["is group"] = ""
        self._open.append(("graph", {"edgedefault": given.get("edgedefault", "").lower()}))

    def _start_item(self, tag: str, given: Attributes) -> None:
        parent, graph = self._open[-1]
        if parent != "graph":
            self._refuse(f"<{tag}> belongs in a <graph>")
        item = {"own id": given["id"]} if "id" in given else {}
        if tag == "node":
            if not item:
                self._refuse("this node has no id")
            self.nodes.append(item)
            self.node_lines.append(self._line())
        else:
            item.update((end, given[end]) for end in ("source", "target") if end in given)
            direction = given.get("directed", graph["edgedefault"]).lower()
            self.is_arc.append(direction in ("true", "1", "directed"))
            self.edges.append(item)
            self.edge_lines.append(self._line())
        self._open.append((tag, item))

    def _start_drawing(self, tag: str, given: Attributes) -> None:
        """yEd keeps a node's label and place in its own elements, and y grows downwards."""
        parent, node = self._open[-1]
        if parent != "node":
            return
        if tag == "NodeLabel" and not self._text_for:
            self._collect_text("label")
        elif tag == "Geometry":
            box = _parsed.position(given)
            size = _parsed.position({"x": given.get("width", 0), "y": given.get("height", 0)})
            node.setdefault("x", str(box[0] + size[0] / 2))
            node.setdefault("y", str(-box[1] - size[1] / 2))

    def _collect_text(self, attribute: str) -> None:
        self._text_for = attribute, self._inside
        self._parser.CharacterDataHandler = self._text.append

    def _end(self, _: str) -> None:
        if not self._inside:
            self._open.pop()
            return
        if self._text_for and self._text_for[1] == self._inside:
            self._parser.CharacterDataHandler = None
            self._open[-1][1].setdefault(self._text_for[0], "".join(self._text))
            self._text.clear()
            self._text_for = None
        self._inside -= 1


FORMAT = Format("graphml", parse, signature=opens_with(_OPENING), suffixes=(".graphml",))
