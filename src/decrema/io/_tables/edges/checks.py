"""Catches tables whose rows are not simply edges, before they are misread as such."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from decrema._models.parsed import ParsedNetwork
from decrema._support.messages import option, shown
from decrema.io._tables.cells.column_names import (
    find_ends,
    is_axis,
    kind_identified,
    kind_named,
    words_in,
)
from decrema.io._tables.edges.end_columns import Pair, is_fraction, is_star
from decrema.io._tables.edges.header import first_two, shape_of
from decrema.io._tables.layout.table import TOTAL, Table
from decrema.io._text.values import is_integer, is_number, number

_ARROWS = {"-", "--", "->", "<-", "<->", "-->", "=>"}
_OPENS = re.compile(r"[(\[][^)\]]*|.*:")
_LINE = re.compile(r"(MULTI)?LINESTRING\b")
_RELATIVES = {"parent", "next", "neighbor", "neighbour", "upstream", "downstream", "to", "other"}
_ONE_MORE_END = {"mv", "third", "tertiary", "tert", "via", "mid", "middle", "id", "name"}


def refuse_other_structures(table: Table, ends: Pair, num_rows: int) -> None:
    if table.source.options.columns:
        return
    if _is_matrix(table, num_rows):
        kind = "an adjacency matrix"
    elif _has_places_for_ends(table, ends):
        kind = "lines on a map, whose ends have no names: pass them as a GeoDataFrame or a GIS file"
    elif find_ends(table.names) or not (kind := _other_kind(table, ends)):
        return
    raise table.source.error(
        f"this looks like {kind}. If its rows are edges, name the end columns with "
        f"{option('columns')}",
        table.rows[0].line,
    )


def check_structure(table: Table, ends: Pair, parsed: ParsedNetwork) -> None:
    """Warns if neither names nor values say that the rows are edges, as in a table of nodes."""
    if table.source.options.columns or find_ends(table.names):
        return
    if table.width < 3 and not table.names:
        return
    first, second = map(table.name, ends)
    is_tail, is_head = np.zeros((2, len(parsed.nodes)), dtype=bool)
    is_tail[parsed.edges[:, 0]] = is_head[parsed.edges[:, 1]] = True
    count = len(parsed.edges)
    never_repeats = is_tail.sum() == count
    are_apart = count > 2 and not (is_tail & is_head).any()
    of_nodes = [any(kind_named(w) == "nodes" for w in words_in(name)) for name in (first, second)]
    is_key = bool(first and kind_identified(first)) or of_nodes[0]
    is_key &= not all(of_nodes) and _RELATIVES.isdisjoint(words_in(second))
    has_axes = is_axis(first) and is_axis(second) and table.width > 2 and ends != (0, 1)
    if (never_repeats and is_key) or has_axes:
        finding = "are not named as ends, and the rows may be nodes rather than edges"
    elif are_apart and never_repeats:
        finding = "share no value, as in a table of nodes"
    elif are_apart and table.width > 2 and not is_star(table, ends):
        finding = "share no value"
    else:
        return
    table.source.warn(
        f"the columns {table.describe(*ends)} {finding}. They were read as the "
        f"ends of edges: pass {option('columns', ends)} if that is right, or name others",
        table.rows[0].line,
    )


def warn_of_totals(table: Table, parsed: ParsedNetwork, line: int, fields: list[str]) -> None:
    """`fields` are the ends of the last row, and its first field."""
    for place, word in enumerate(fields if len(parsed.edges) > 1 else ()):
        is_end = place < 2
        if not TOTAL.fullmatch(word):
            continue
        if (
            (parsed.edges == parsed.edges[-1, place]).sum() == 1
            if is_end
            else word not in fields[:2]
        ):
            cause = f"the row with {shown(word)} was read as an edge. Is it a row of totals?"
            table.source.warn(cause, line)


def warn_of_unused_nodes(table: Table, ends: Pair, unused: list[int], nodes: Sequence[Any]) -> None:
    """A further column of nodes joins them too, as the third winding of a transformer does."""
    if table.source.options.columns or not unused:
        return
    own = [{row.field(end) for end in ends} for row in table.rows]
    values = {}
    for column in unused[:100]:
        texts = {
            t for t, mine in zip(table.first_values(column), own, strict=True) if t not in mine
        }
        texts.discard("")
        # A number may be a length as well as a node, unless the column's name tells.
        if texts and (_names_a_node(table, ends, column) or not all(map(is_number, texts))):
            values[column] = {int(text) if is_integer(text) else text for text in texts} | texts
    known = {
        str(node) for node in set().union(*values.values()).intersection(nodes if values else ())
    }
    shapes = set() if table.names or not values else set(map(shape_of, set().union(*own)))
    for column, labels in values.items():
        texts = {label for label in labels if isinstance(label, str)}
        found = texts & known
        is_series = len(shapes) == 1 and set(map(shape_of, texts)) == shapes
        is_counted_on = re.search(r"(?i)[2-9]|^mv|third|tert", table.name(column))
        if (
            ((found or is_counted_on) and _names_a_node(table, ends, column))
            or 2 * len(found) >= len(texts)
            or is_series
        ):
            table.source.warn(
                f"the column {table.describe(column)} was not used, but seems to hold nodes too, "
                f"such as {shown(min(found or texts))}, as for a third winding or in adjacency "
                f"lists. Pass {option('columns', ends)} if only those two are ends"
            )
            return


def _names_a_node(table: Table, ends: Pair, column: int) -> bool:
    """Such as bus2, mv_bus, or k beside i and j."""
    words = [word for word in words_in(table.name(column)) if not word.isdigit()]
    if words == ["k"]:
        return table.name(ends[1]).lower() == "j"
    rest = [word for word in words if word not in _ONE_MORE_END and len(word) > 1]
    return len(rest) == 1 and kind_named(rest[0]) == "nodes" and not rest[0].endswith(("es", "ns"))


def _has_places_for_ends(table: Table, ends: Pair) -> bool:
    names = list(map(table.name, ends))
    has_two_points = all(map(is_axis, names[1:])) and sum(map(is_axis, table.names)) > 3
    has_shape = any(_LINE.match(table.rows[-1].field(end)) for end in ends) if table.rows else False
    return not find_ends(table.names) and (has_two_points or has_shape or "geometry" in names)


def _lists(text: str, nodes: set[str]) -> bool:
    items = re.split(r" *[,;|] *", text.strip("[]{}"))
    return len(items) > 1 and nodes.issuperset(item.strip("'") for item in items)


def _is_matrix(table: Table, num_rows: int) -> bool:
    rows, width = table.rows, table.width
    if width < 3:
        return False
    if num_rows == len(table.names) - 1:
        return [row.field(0) for row in rows] == table.names[1 : len(rows) + 1]
    if num_rows == width + 1 and not table.names and len(set(rows[0].fields)) == width:
        rows = rows[1:]  # under the numbers of its columns
    elif num_rows != width or ((named := find_ends(table.names)) and not named.could_be_labels):
        return False
    values = np.array([[number(row.field(i) or "0") for i in range(width)] for row in rows])
    is_hollow = not values.diagonal().any() and not np.isnan(values).any()
    return bool(
        np.isin(values, (0, 1)).all()
        or (is_hollow and (width > 3 or np.array_equal(values, values.T)))
    )


def _other_kind(table: Table, ends: Pair) -> str:
    """What the rows are instead of edges, judged by the first of them; empty if nothing."""
    start = first_two(table.names or table.rows[0].fields)[0]
    firsts, seconds, thirds = (set(table.first_values(start + i)) for i in range(3))
    if len(firsts) == len(table.rows) and any(_lists(text, firsts) for text in seconds - firsts):
        return "a list of neighbours"
    if firsts & seconds:
        return ""
    if firsts - {"c", "v", "t"} in ({"a"}, {"e"}) and all(map(str.isdigit, seconds | thirds)):
        return "DIMACS without its 'p' line" if len(table.rows) > 3 and not table.names else ""
    if ends[0] != start:
        return ""
    # Weights in the third column can equal numbered nodes by chance, so numbers prove less.
    is_kind = not any(map(is_number, seconds)) and (
        not any(map(is_number, thirds)) or len(seconds) == 1 < len(firsts)
    )
    if all(thirds) and (seconds <= _ARROWS or (is_kind and firsts & thirds)):
        return "a list with the kind of each edge between its ends"
    if all(map(_OPENS.fullmatch, firsts)):
        return "a list of bracketed pairs or of neighbours"
    if ends[1] == start + 1 and all(map(is_integer, firsts)) and all(map(is_fraction, seconds)):
        return "a table of nodes, with coordinates or weights in its second column"
    return ""
