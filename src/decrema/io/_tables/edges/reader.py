"""Reads a table with one edge in each row, be it a text, a sheet or a DataFrame."""

import re
from collections.abc import Callable, Collection, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from decrema._models.parsed import ParsedNetwork
from decrema._support.messages import shown
from decrema.io._tables.cells import column_names
from decrema.io._tables.cells.flags import truth
from decrema.io._tables.edges import circuits
from decrema.io._tables.edges.checks import check_structure, warn_of_totals, warn_of_unused_nodes
from decrema.io._tables.edges.end_columns import Pair, find_end_columns, is_fraction
from decrema.io._tables.edges.header import Edges
from decrema.io._tables.edges.model_parts import warn_of_model_part
from decrema.io._tables.edges.text import TextBody
from decrema.io._tables.layout import statuses
from decrema.io._tables.layout.dialect import sample_text
from decrema.io._tables.layout.sample import Sample
from decrema.io._tables.layout.table import Table, find_table
from decrema.io._text.source import Source

_SAYS_DIRECTED = re.compile(r"[#%\s]+(directed\b(?!\W*(false|no|0)\b)|asym\b)", re.IGNORECASE)
_KONECT_BIPARTITE = re.compile(r"%\s*bip\b")
_SNAP_COUNT = re.compile(r"#\s*Nodes:\s*[0-9]+\s+Edges:\s*([0-9]{1,18})\b")
_KONECT_COUNT = re.compile(r"%\s*([0-9]{1,18})\s+[0-9]+\s+[0-9]+\s*$")
_CODE = re.compile(r"[^\W\d]\S*[0-9]")  # such as L-17


class Body(Protocol):
    """Whole columns of a table's rows."""

    def __len__(self) -> int: ...

    def nodes_and_edges(self) -> tuple[Sequence[Any], NDArray[np.int32]]: ...

    def distinct(self, column: int) -> statuses.Distinct: ...

    def numbers(self, column: int) -> NDArray[np.float64]:
        """NaN for what is no number."""

    def labels(self, column: int) -> Sequence[Any] | None:
        """None unless every row has one."""

    def last_row(self) -> tuple[int, list[str]]:
        """Its line, its two ends and its first field."""


# From the table, its end columns, and the others that will be asked for.
BodyOf = Callable[[Table, Pair, list[int]], Body]


def parse_edges(source: Source) -> ParsedNetwork:
    """The network in a text table."""
    return circuits.as_edges(*read_edges(sample_text(source), TextBody))


def read_edges(
    sample: Sample, body_of: BodyOf, *, is_one_of_several: bool = False
) -> tuple[ParsedNetwork, circuits.Counts]:
    """One edge for each row, and the circuits that each stands for if the caller wants them."""
    source = sample.source
    if not sample.rows:
        raise sample.fault or source.error("there are no rows to read", source.last_line)
    table = find_table(sample, Edges())
    ends = find_end_columns(table)
    source.notes.append(f"the ends of the edges are in columns {table.describe(*ends)}")
    length, kind, directed = (
        column_names.find(table.names, names, ends)
        for names in (["length"], ["type"], ["directed", "isdirected"])
    )
    parallel = circuits.find_column(table, ends)
    names, ids = _label_columns(table, ends)
    used = {*ends, *names, *ids, length, directed, parallel}
    may_be_status = statuses.status_columns(table, used)
    wanted = sorted(c for c in {*used, kind, *may_be_status} - set(ends) if c is not None)

    body = body_of(table, ends, wanted)
    parsed = ParsedNetwork(*body.nodes_and_edges())
    if not len(body):
        if source.data:
            source.warn("the table has a header and no rows")
        return parsed, None
    check_structure(table, ends, parsed)
    if not is_one_of_several:
        warn_of_model_part(table, ends)
    warn_of_totals(table, parsed, *body.last_row())
    _apply_comments(table, parsed)
    _apply_labels(body, names, ids, parsed)
    if length is not None:
        parsed.lengths = body.numbers(length)
    if kind is not None and _apply_gephi_types(body.distinct(kind), parsed):
        used.add(kind)
    if directed is not None:
        _apply_directed(body.distinct(directed), parsed)
    parsed.inactive, obeyed = statuses.inactive_rows(table, may_be_status, body.distinct)
    unused = [c for c in range(table.width) if c not in used and c not in obeyed]
    warn_of_unused_nodes(table, ends, unused, parsed.nodes)
    if named := [table.name(column) for column in unused if table.name(column)]:
        source.notes.append(f"columns not used: {', '.join(map(shown, named[:30]))}")
    counts = None if parallel is None else circuits.counts(table, parallel, body.numbers(parallel))
    return parsed, counts


def _label_columns(table: Table, ends: Collection[int]) -> tuple[list[int], list[int]]:
    """The columns that name the rows, best first; and those that do if no value repeats."""
    others = [column for column in range(min(table.width, 1000)) if column not in ends]
    plain = {column_names.simplified(table.name(c)): c for c in reversed(others)}
    names = [plain[name] for name in column_names.EDGE_ID if name in plain]
    ids = []
    for column in others:
        values = table.first_values(column)
        if column in names or not all(values) or len(set(values)) < len(values):
            continue
        is_named = table.name(column) and column_names.kind_identified(table.name(column))
        if is_named in ("edges", "rows") or (column < min(ends) and _look_like_ids(table, column)):
            ids.append(column)
    return names, sorted(ids, key=lambda column: not table.name(column))


def _look_like_ids(table: Table, column: int) -> bool:
    """A saved index; or, in the first column, codes or numbers that count."""
    values = table.first_values(column)
    if table.names and not table.name(column):
        return True
    if column or len(values) < 3:
        return False
    if not (table.source.options.columns or column_names.find_ends(table.names)):
        return not any(map(is_fraction, values))  # the values have shown that it is no end
    if all(value.isdecimal() and len(value) < 19 for value in values):
        return bool((np.diff(list(map(int, values))) == 1).all())
    return all(map(_CODE.fullmatch, values))


def _apply_labels(body: Body, names: list[int], ids: list[int], parsed: ParsedNetwork) -> None:
    """Mere numbers of rows are no labels, so that a bare number in an outage stays a node."""
    if given := next(filter(None, map(body.labels, names)), None):
        parsed.edge_labels = list(given) if isinstance(given, range) else given
    for labels in filter(None, map(body.labels, ids)):
        if not isinstance(labels, range) and len(set(labels)) < len(labels):
            continue
        if isinstance(labels[0], int):
            parsed.row_index = parsed.row_index or labels
        else:
            parsed.edge_labels = parsed.edge_labels or labels


def _apply_gephi_types(column: statuses.Distinct, parsed: ParsedNetwork) -> bool:
    texts, places = column
    is_arc = np.array([text.lower() == "directed" for text in texts])
    if is_arc.any():
        parsed.set_directions(is_arc[places])
    return bool(is_arc.any())


def _apply_directed(column: statuses.Distinct, parsed: ParsedNetwork) -> None:
    """As in GMNS, where a link is an arc unless it is said not to be."""
    texts, places = column
    is_arc = [truth(text) is not False and text.lower() != "undirected" for text in texts]
    parsed.set_directions(np.array(is_arc)[places])
    parsed.identifies_edges = not parsed.directed


def _apply_comments(table: Table, parsed: ParsedNetwork) -> None:
    source = table.source
    for line, comment in enumerate(table.comments, start=1):
        parsed.directed |= _SAYS_DIRECTED.match(comment) is not None
        if declared := _SNAP_COUNT.match(comment) or _KONECT_COUNT.match(comment):
            source.compare_count(int(declared[1]), len(parsed.edges), "edges", line)
    if table.comments and _KONECT_BIPARTITE.match(table.comments[0]):
        source.notes.append("bipartite: each side counts from 1, so labels start with L or R")
        count = len(parsed.nodes)
        sided, places = np.unique(parsed.edges + np.array([0, count]), return_inverse=True)
        parsed.nodes = [f"{'LR'[i // count]}{parsed.nodes[i % count]}" for i in sided.tolist()]
        parsed.edges = places.reshape(-1, 2).astype(np.int32)
