"""METIS: a `nodes edges [code [weights]]` line, then each node's neighbours on a line."""

import re
from dataclasses import replace
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import counted, shown
from decrema.errors import InvalidInput
from decrema.io._format import Format
from decrema.io._parsed import ParsedNetwork
from decrema.io._text import scanning
from decrema.io._text.source import Source

_DIALECT = scanning.Dialect("", "%")
_SUFFIXES = (".graph", ".metis", ".mgraph", ".chaco")
_TABLE_SUFFIXES = (".csv", ".tsv", ".edges", ".edgelist", ".el")


def _resembles_metis(source: Source) -> bool:
    """Nothing marks the format, and its first line looks like an edge: the body must decide."""
    try:
        head = list(islice(scanning.rows(source, _DIALECT), 50))
    except InvalidInput:
        return source.suffix in _SUFFIXES
    counts = [scanning.count_in(field) for field in head[0].fields[:5]] if head else []
    if not 2 <= len(counts) <= 4 or counts[0] is None or None in counts:
        return False
    named = source.suffix in _SUFFIXES
    is_ragged = len({len(row.fields) for row in head}) > 1
    if named and is_ragged:
        return True
    if source.suffix in _TABLE_SUFFIXES and not is_ragged:
        return False
    if len(head) - 1 > counts[0]:
        return False
    lines = source.data.count(b"\n")
    if not named and not counts[0] <= lines <= 2 * counts[0] + head[0].line + 100:
        return False
    try:
        arcs = parse(replace(source, notes=[], warnings=[])).edges
    except InvalidInput:
        # Rows of one length are an edge list, unless they are as many as a cut file would have.
        return named and lines <= counts[0]
    fits_header = len(arcs) in (counts[1], 2 * (counts[1] or 0))
    if named or not fits_header or is_ragged:
        return named or fits_header
    keys = arcs @ np.array([[1 << 32, 1], [1, 1 << 32]])  # each arc, and its reverse
    return bool((np.sort(keys[:, 0]) == np.sort(keys[:, 1])).all())


def parse(source: Source) -> ParsedNetwork:
    header = next(scanning.rows(source, _DIALECT), None)
    if header is None or not 2 <= len(header.fields) <= 4:
        line = header.line if header else source.last_line
        raise source.error("expected the header 'NODES EDGES [CODE [WEIGHTS]]'", line)
    counts = scanning.header_counts(source, header.fields, header.line)
    num_nodes, num_edges, code, num_weights = [*counts, 0, 0][:4]
    if not re.fullmatch("[01]{1,3}", str(code)):
        raise source.error(f"{shown(header.fields[2])} is not a METIS format code", header.line)
    has_size, has_weights, has_edge_weights = map(int, f"{code:03}")
    leading = has_size + has_weights * min(num_weights or 1, len(source.data))

    body = scanning.block(source, _DIALECT, header.end, None)
    widths = body.widths.astype(np.int64)
    if widths[num_nodes:].any():
        line = int(body.lines[num_nodes + (widths[num_nodes:] > 0).argmax()])
        raise source.error(
            f"the header declares {counted(num_nodes, 'node')}, and this line would be one more "
            "(a blank line is a node without edges)",
            line,
        )
    widths = widths[:num_nodes]
    stride = 1 + has_edge_weights
    degrees = np.maximum(widths - leading, 0) // stride
    malformed = (widths > 0) & (widths != leading + stride * degrees)
    if malformed.any():
        line = int(body.lines[malformed.argmax()])
        raise source.error(f"this line lacks a weight that format code {code:03} calls for", line)

    tails = np.repeat(np.arange(len(widths), dtype=np.int32), degrees)
    neighbours = body.codes[_neighbour_fields(widths, degrees, leading, stride), None]
    heads = scanning.node_indices(source, body, neighbours, body.lines[tails], num_nodes)[:, 0]
    # Editors drop blank lines at the end, so nodes without edges may lack theirs.
    if len(widths) < num_nodes and (len(heads) < num_edges or (heads >= len(widths)).any()):
        raise source.error(
            f"the file is cut short: it lists {len(widths):,} of {num_nodes:,} nodes",
            source.last_line,
        )
    source.compare_count(num_edges, (len(heads) + 1) // 2, "edges", header.line)
    return ParsedNetwork(
        range(1, num_nodes + 1), np.column_stack([tails, heads]), listed_twice=True
    )


def _neighbour_fields(
    widths: NDArray[np.int64], degrees: NDArray[np.int64], leading: int, stride: int
) -> NDArray[np.int64]:
    """Among all fields of all lines, the places of those that name a neighbour."""
    first_fields = np.cumsum(widths) - widths + leading
    first_arcs = np.cumsum(degrees) - degrees
    places: NDArray[np.int64] = np.repeat(first_fields - stride * first_arcs, degrees)
    return places + stride * np.arange(len(places))


FORMAT = Format("metis", parse, resembles=_resembles_metis)
