"""Reads a table with one edge in each row."""

import re

import numpy as np

from decrema._support.messages import counted, shown
from decrema.io._parsed import ParsedNetwork
from decrema.io._tables import column_names
from decrema.io._tables.edge_checks import check_rows
from decrema.io._tables.edge_ends import number_nodes
from decrema.io._tables.edge_header import Layout, find_layout
from decrema.io._text import scanning
from decrema.io._text.scanning import EMPTY, Block
from decrema.io._text.source import Source
from decrema.io._text.values import clean, typed

_ATTRIBUTES = {
    "label": column_names.EDGE_ID,
    "length": ("length",),
    "type": ("type",),
    "in service": column_names.IN_SERVICE,
}
_SAYS_DIRECTED = re.compile(r"[#%\s]+(directed\b(?!\W*(false|no|0)\b)|asym\b)", re.IGNORECASE)
_KONECT_BIPARTITE = re.compile(r"%\s*bip\b")
_SNAP_COUNT = re.compile(r"#\s*Nodes:\s*[0-9]+\s+Edges:\s*([0-9]{1,18})\b")
_KONECT_COUNT = re.compile(r"%\s*([0-9]{1,18})\s+[0-9]+\s+[0-9]+\s*$")


def parse_edges(source: Source) -> ParsedNetwork:
    layout = find_layout(source)
    found = {
        attribute: column
        for attribute, names in _ATTRIBUTES.items()
        if (column := column_names.find(layout.names, names, layout.ends)) is not None
    }
    body = scanning.block(source, layout.dialect, layout.start, [*layout.ends, *found.values()])
    ends = " and ".join(
        shown(layout.names[end]) if end < len(layout.names) else str(end) for end in layout.ends
    )
    source.notes.append(f"the ends of the edges are in columns {ends}")
    body = _without_repeated_headers(source, layout, body)
    if not len(body):
        source.warn("the table has a header and no rows")
        return ParsedNetwork([], np.empty((0, 2), dtype=np.int32))
    check_rows(source, layout, body)
    parsed = ParsedNetwork(*number_nodes(source, body))
    _apply_comments(source, layout, parsed)
    _apply_attributes(source, body, {name: 2 + i for i, name in enumerate(found)}, parsed)
    return parsed


def _without_repeated_headers(source: Source, layout: Layout, body: Block) -> Block:
    """Files that were joined have the header of each."""
    names = [layout.names[end] for end in layout.ends if end < len(layout.names)]
    if len(names) < 2 or not all(name and name in body.words for name in names):
        return body
    repeated = body.equals(body.codes[:, 0], names[0]) & body.equals(body.codes[:, 1], names[1])
    copies = source.data.count(b"\n" + layout.top_line.rstrip(), layout.start.offset - 1)
    elsewhere = np.isin(body.codes[~repeated, :2], body.codes[repeated, :2][:1])
    if not 0 < repeated.sum() <= copies or elsewhere.any():
        return body
    source.notes.append(f"left out {counted(int(repeated.sum()), 'repeat')} of the header")
    return body.take(~repeated)


def _apply_comments(source: Source, layout: Layout, parsed: ParsedNetwork) -> None:
    for line, comment in enumerate(layout.comments, start=1):
        parsed.directed |= _SAYS_DIRECTED.match(comment) is not None
        if declared := _SNAP_COUNT.match(comment) or _KONECT_COUNT.match(comment):
            source.compare_count(int(declared[1]), len(parsed.edges), "edges", line)
    if layout.comments and _KONECT_BIPARTITE.match(layout.comments[0]):
        source.notes.append("bipartite: each side counts from 1, so labels start with L or R")
        count = len(parsed.nodes)
        sided, places = np.unique(parsed.edges + np.array([0, count]), return_inverse=True)
        parsed.nodes = [f"{'LR'[i // count]}{parsed.nodes[i % count]}" for i in sided.tolist()]
        parsed.edges = places.reshape(-1, 2).astype(np.int32)


def _apply_attributes(
    source: Source, body: Block, columns: dict[str, int], parsed: ParsedNetwork
) -> None:
    codes = {attribute: body.codes[:, column] for attribute, column in columns.items()}
    if "label" in codes and (codes["label"] != EMPTY).all():
        labels = codes["label"].tolist()
        is_plain = codes["label"].min() >= 0
        parsed.edge_labels = labels if is_plain else typed([clean(body.text(c)) for c in labels])
    if "length" in codes:
        parsed.lengths = body.numbers(codes["length"])
    if "type" in codes and (is_arc := body.is_among(codes["type"], ["directed"])).any():
        parsed.set_directions(is_arc)
    if "in service" in codes:
        parsed.inactive = body.is_among(codes["in service"], ("0", "0.0", "false", "no"))
