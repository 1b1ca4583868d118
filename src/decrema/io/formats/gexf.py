"""GEXF, as Gephi and networkx write it. A dynamic graph is read with all its times at once."""

from typing import Any
from xml.parsers import expat

import numpy as np

from decrema._support.messages import counted
from decrema.io import _parsed
from decrema.io._format import Format, has_xml_root
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import MAX_DEPTH, Source
from decrema.io._text.values import typed
from decrema.io.formats._names import names_in
from decrema.io.formats._xml import bad_xml, decoded_xml

_Attributes = dict[str, Any]


def parse(source: Source) -> ParsedNetwork:
    document = _Document(source)
    nodes, edges = document.items["node"], document.items["edge"]
    if unnamed := next((node for node in nodes if "id" not in node), None):
        raise source.error("this node has no id", unnamed["line"])
    ids = [node["id"] for node in nodes]
    index = _parsed.index_nodes(source, ids, lambda i: nodes[i]["line"])
    ends = [edge.get(end) for edge in edges for end in ("source", "target")]
    parsed = ParsedNetwork(
        names_in(source, ids) or typed(ids),
        _parsed.resolve_ends(source, index, ends, lambda i: edges[i]["line"]),
        identifies_edges=True,
        edge_labels=names_in(source, [edge.get("id", "") for edge in edges]),
        positions=np.array(list(map(_position, nodes))).reshape(-1, 2),
        lengths=_parsed.lengths([edge["values"].get("length") for edge in edges]),
    )
    default = document.graph.get("defaultedgetype")
    kinds = [edge.get("type", default) for edge in edges]
    parsed.set_directions(np.array([kind == "directed" for kind in kinds], dtype=bool))
    if document.graph.get("mode") == "dynamic":
        source.warn(f"the graph is dynamic, and its {counted(len(edges), 'edge')} count at once")
    return parsed


def _position(node: _Attributes) -> tuple[float, float]:
    """Where the node is, and else where it was drawn."""
    place = _parsed.position(node["values"])
    return _parsed.position(node.get("drawn", {})) if np.isnan(place[0]) else place


class _Document:
    """The attributes of the graph and of each node and edge."""

    def __init__(self, source: Source) -> None:
        self.graph: _Attributes = {}
        self.items: dict[str, list[_Attributes]] = {"node": [], "edge": []}
        self._source = source
        self._titles: dict[tuple[str | None, str | None], str] = {}
        self._open: list[tuple[str, _Attributes]] = [("", {}), ("", {})]
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.StartElementHandler = self._start
        parser.EndElementHandler = lambda _: self._open.pop()
        try:
            parser.Parse(decoded_xml(source), True)
        except expat.ExpatError as error:
            raise bad_xml(source, error) from None
        finally:
            del self._parser  # its handlers refer back to this object
        if not self.graph:
            raise source.error("there is no <graph> element", source.last_line)

    def _start(self, name: str, given: _Attributes) -> None:
        tag, line = name.rpartition(":")[2], self._parser.CurrentLineNumber
        if len(self._open) > MAX_DEPTH:
            raise self._source.error(f"elements are nested more than {MAX_DEPTH} deep", line)
        (kind, owner), (parent, attributes) = self._open[-2:]
        own = given | {"line": line, "values": {}}
        if tag == "graph":
            self.graph = own
        elif tag in self.items:
            self.items[tag].append(own)
        elif tag == "attribute":
            self._titles[attributes.get("class"), given.get("id")] = given.get("title", "").lower()
        elif tag == "attvalue" and kind in self.items:
            title = self._titles.get((kind, given.get("for", given.get("id"))))
            owner["values"][title] = given.get("value")
        elif tag == "position" and parent == "node":
            attributes["drawn"] = given
        self._open.append((tag, own))


FORMAT = Format("gexf", parse, signature=has_xml_root(rb"gexf\b"), suffixes=(".gexf",), priority=1)
