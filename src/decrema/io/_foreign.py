"""Formats that decrema does not read. They are refused by name, and never tried as tables."""

import re

from decrema._support.messages import option
from decrema.io._format import HEAD_BYTES
from decrema.io._text.source import Source

_HASH_COMMENTS = rb"(?:\s++|#.*+)*+"
_C_COMMENTS = rb"(?:\s++|//.*+|#.*+|/\*(?:[^*]++|\*(?!/))*+\*/)*+"
_DOT_NAME = rb'(?:"(?:[^"\\]++|\\[\s\S])*+"|<[^{]*>|[-.\w\x80-\xff]++)'
_OPENINGS = {
    "DOT": _C_COMMENTS.join([b"", rb"(strict\b", rb")?(di)?graph\b", _DOT_NAME + b"?", rb"\{"]),
    "SteinLib": rb"\s*+(33D32945|SECTION[ \t]++(Graph|Comment)\b)",
    "a GDAL virtual layer": rb"\s*+<OGRVRTDataSource\b",
    "GDF": rb"\s*+nodedef>",
    "LEDA": _HASH_COMMENTS + rb"LEDA\.GRAPH",
    "UCINET DL": rb"\s*+dl[\s,]++n\s*+=",
    "SNDlib": _HASH_COMMENTS + rb"(\?SNDlib\b|(META|NODES)[ \t]*+\([ \t]*+\n)",
    "PowerFactory DGS": rb"(\s++|\*.*+)*+\$\$\w++;",
    "Repetita": _HASH_COMMENTS + rb"(NODES|DEMANDS)([ \t]++\d++)?[ \t]*+\n\s*+label[ \t]",
    "Tulip": rb'(\s++|;.*+)*+\(tlp\s++"',
    "Mermaid": rb"\s*+(```mermaid\s++)?(graph|flowchart)[ \t]++(TB|TD|BT|LR|RL)[ \t;]*+\n",
    "TSPLIB": rb"\s*+NAME[ \t]*+:.*+\n(COMMENT.*+\n)*+TYPE[ \t]*+:",
    "graph6": rb">>(di)?(graph|sparse)6<<",
    "IEEE Common Data Format": rb"\s*+(.*+\n)?BUS DATA FOLLOWS",
    "OpenDSS": rb"(\s++|(!|//|clear\b|set\b).*+)*+new[ \t]++(object=)?\"?(circuit|line)\.",
}
_BY_SUFFIX = {".tgf": "Trivial Graph Format", ".lgl": "LGL", ".g6": "graph6", ".s6": "graph6"}


def refuse_foreign(source: Source) -> None:
    """For a text that has the signature of no format that is read."""
    head = source.data[:HEAD_BYTES]
    names = (name for name, opening in _OPENINGS.items() if re.match(opening, head, re.IGNORECASE))
    if name := next(names, None) or _as_trivial_graph(source) or _BY_SUFFIX.get(source.suffix):
        raise source.error(
            f"this is {name}, which decrema does not read: export it as GraphML or CSV, or pass "
            f"{option('format', 'table')} if it is a list of edges",
            1,
        )


def _as_trivial_graph(source: Source) -> str | None:
    """Nodes, each with an id and perhaps a label; a line with only `#`; and edges between them."""
    data = source.data
    at = data.find(b"\n#") if b"#" in data and not data.lstrip().startswith(b"#") else -1
    if at < 0 or not re.compile(rb"\n#[ \t]*+(\n|\Z)").match(data, at):
        return None
    nodes = [words for line in data[:at].split(b"\n") if (words := line.split(maxsplit=1))]
    edges = [words for line in data[at + 2 :][:HEAD_BYTES].split(b"\n") if (words := line.split())]
    ids = {words[0] for words in nodes}
    whole_rows = edges[:-1] if len(data) - at > HEAD_BYTES else edges
    if len(ids) < len(nodes) or not edges or any(len(row) < 2 for row in whole_rows):
        return None
    if not all(ids.issuperset(row[:2]) for row in whole_rows):
        return None
    if any(row[1].split()[0] in ids and row[1].strip() != row[0] for row in nodes if row[1:]):
        # A label that is another node's id: the rows above the mark may be edges after all.
        source.warn(
            "this may be Trivial Graph Format, with nodes above the '#', but every row was read "
            "as an edge",
            source.line_at(at + 1),
        )
        return None
    return "Trivial Graph Format"
