"""What every reader hands over, and the steps from there to a Network that all share."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import KEEPS_SUCH_EDGES, counted, option, shown
from decrema._support.opposite import opposite_pairs
from decrema._support.polylines import Polylines
from decrema.errors import InvalidInput
from decrema.network import Network

IncludeInactive: TypeAlias = bool | Literal["removed"]

_PASSED_ON = (
    *("sources", "source_kinds", "weights", "capacities", "weight_unit", "weights_caveat"),
    *("crs", "row_index", "row_index_names"),
)


@dataclass
class ParsedNetwork:
    """Every edge of an input, before inactive ones are left out and opposite arcs are paired.

    A field that `Network` has too means the same here.
    """

    nodes: Sequence[Any]
    edges: NDArray[np.int32]
    directed: bool = False
    identifies_edges: bool = False
    edge_labels: Sequence[Any] | None = None
    sources: list[Any] | None = None
    positions: NDArray[np.float64] | None = None
    lengths: NDArray[np.float64] | None = None  # arcs pair only where these agree
    inactive: NDArray[np.bool_] | None = None
    unpaired: NDArray[np.bool_] | None = None  # edges that cannot be one direction of another
    listed_twice: bool = False  # the format itself lists each edge at both of its ends
    _: KW_ONLY
    weights: NDArray[np.float64] | None = None
    capacities: NDArray[np.float64] | None = None
    weight_unit: str | None = None
    weights_caveat: str | None = None
    source_kinds: Mapping[str, list[Any]] | None = None
    crs: str | None = None
    geometry: Polylines | None = None
    rows: NDArray[np.integer[Any]] | None = None  # of each edge, where edge i is not row i
    row_index: Sequence[Any] | None = None
    row_index_names: Sequence[Any] | None = None
    pairs: NDArray[np.intp] | None = None  # by its own rule: an arc, and a later one of its edge
    dead_nodes: NDArray[np.bool_] | None = None  # out of service, and their edges are inactive
    centres: NDArray[np.bool_] | None = None  # nodes that only stand for their edges' element
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # for the caller of `assemble` to give

    def set_directions(self, is_arc: NDArray[np.bool_]) -> None:
        """For formats in which each row says whether it is directed."""
        self.directed = bool(is_arc.any())
        if self.directed and not is_arc.all():
            self.unpaired = ~is_arc


def checked_include_inactive(given: object) -> IncludeInactive:
    if isinstance(given, str) and given != "removed":
        raise InvalidInput(f'include_inactive must be True, False or "removed", not {shown(given)}')
    return "removed" if isinstance(given, str) else bool(given)


def assemble(
    parsed: ParsedNetwork,
    opposite: str,
    include_inactive: IncludeInactive,
    format: str | None = None,
    *,
    is_checked: bool = False,
) -> Network:
    """The Network. If its nodes and edges are checked and new, they are not copied again."""
    _drop_absent_nodes(parsed, include_inactive)
    inactive = _settle_inactive(parsed, include_inactive)
    keeps_inactive = include_inactive == "removed"
    pairs = _paired(parsed, opposite, inactive, keeps_inactive)
    edges, labels, geometry = parsed.edges, parsed.edge_labels, parsed.geometry
    rest = {name: getattr(parsed, name) for name in _PASSED_ON}
    if len(pairs) or parsed.rows is not None or (inactive is not None and not keeps_inactive):
        stays = np.ones(len(edges), dtype=bool) if inactive is None else ~inactive | keeps_inactive
        stays[pairs[:, 1]] = False
        kept = np.flatnonzero(stays)
        rows = np.arange(len(edges)) if parsed.rows is None else parsed.rows
        rest["edge_rows"] = _with_partners(rows, pairs)[kept]
        if labels is not None:
            rest["row_labels"] = labels if parsed.rows is None else _by_row(labels, rows)
            labels = [labels[edge] for edge in kept.tolist()]
        edges = edges[kept]
        geometry = None if geometry is None else geometry.take(kept)
        inactive = None if inactive is None else inactive[kept]
    if keeps_inactive and parsed.inactive is not None:
        rest["inactive"] = np.zeros(len(edges), dtype=bool) if inactive is None else inactive
    if parsed.positions is not None and not np.isnan(parsed.positions).all():
        rest["positions"] = parsed.positions
    notes = (*parsed.notes, *parsed.warnings)
    rest |= {"edge_labels": labels, "geometry": geometry, "notes": notes, "format": format}
    return (Network._adopt if is_checked else Network)(parsed.nodes, edges, **rest)


def _drop_absent_nodes(parsed: ParsedNetwork, include: IncludeInactive) -> None:
    """A node that is out of service cannot be flagged as removed, so it goes, with its edges."""
    if include is True or parsed.dead_nodes is None or parsed.inactive is None:
        return
    absent = parsed.dead_nodes.copy()
    if dead := int(absent.sum()):
        parsed.notes.append(
            f"left out {counted(dead, 'out-of-service node')} and the edges there; "
            f"{option('include_inactive', True)} {KEEPS_SUCH_EDGES} and nodes"
        )
    if parsed.centres is not None:
        stays = ~absent[parsed.edges].any(axis=1) if include else ~parsed.inactive
        absent |= parsed.centres & (
            np.bincount(parsed.edges[stays].ravel(), minlength=len(absent)) == 0
        )
    if not absent.any():
        return
    nodes, edges = np.flatnonzero(~absent), np.flatnonzero(~absent[parsed.edges].any(axis=1))
    parsed.nodes = [parsed.nodes[node] for node in nodes.tolist()]
    parsed.edges = (np.cumsum(~absent, dtype=np.int32) - 1)[parsed.edges[edges]]
    parsed.rows, parsed.inactive = edges, parsed.inactive[edges]
    if (labels := parsed.edge_labels) is not None:
        parsed.edge_labels = [labels[edge] for edge in edges.tolist()]
    if parsed.geometry is not None:
        parsed.geometry = parsed.geometry.take(edges)
    for name in "positions", "weights", "capacities":
        if (by_node := getattr(parsed, name)) is not None:
            setattr(parsed, name, by_node[nodes])


def _with_partners(rows: NDArray[np.integer[Any]], pairs: NDArray[np.intp]) -> NDArray[np.int64]:
    """For each edge, its row and then those that are merged into it, filled up with -1."""
    firsts, others = pairs.T
    places: Any = 1
    if len(pairs) and np.bincount(firsts).max() > 1:
        firsts, others = pairs[np.argsort(firsts, kind="stable")].T
        places = 1 + np.arange(len(pairs)) - np.searchsorted(firsts, firsts)
    table = np.full((len(rows), np.max(places) + 1), -1, dtype=np.int64)
    table[:, 0], table[firsts, places] = rows, rows[others]
    return table


def _settle_inactive(parsed: ParsedNetwork, include: IncludeInactive) -> NDArray[np.bool_] | None:
    """The flags of the edges that do not count at the start, if there are any."""
    if parsed.inactive is None or not parsed.inactive.any():
        return None
    count = counted(int(parsed.inactive.sum()), "closed or out-of-service edge")
    if include == "removed":
        parsed.notes.append(f"kept {count} as removed at the start")
    elif include:
        parsed.notes.append(f"included {count}")
        return None
    else:
        parsed.notes.append(
            f"left out {count}; {option('include_inactive', True)} {KEEPS_SUCH_EDGES}"
        )
    return parsed.inactive


def _paired(
    parsed: ParsedNetwork, opposite: str, inactive: NDArray[np.bool_] | None, keeps_inactive: bool
) -> NDArray[np.intp]:
    """The pairs of arcs that are one edge. The first of each stands for both."""
    ends = parsed.edges
    if parsed.unpaired is not None:
        # Such an edge leads to a node of its own, so that it has no reverse.
        ends = ends.copy()
        ends[parsed.unpaired, 1] = len(parsed.nodes) + np.arange(parsed.unpaired.sum())

    def among(chosen: NDArray[np.intp] | None, rule: str) -> NDArray[np.intp]:
        if parsed.pairs is not None and rule != "keep":
            own = parsed.pairs
            return own if chosen is None else own[np.isin(own, chosen).all(axis=1)]
        part = slice(None) if chosen is None else chosen
        found = opposite_pairs(
            ends[part],
            "merge" if parsed.listed_twice else rule,
            directed=parsed.directed,
            identifies_edges=parsed.identifies_edges,
            lengths=None if parsed.lengths is None else parsed.lengths[part],
        )
        return found if chosen is None else chosen[found]

    active = None if inactive is None else np.flatnonzero(~inactive)
    pairs = among(active, opposite)
    if parsed.listed_twice:
        counting = ends if active is None else ends[active]
        if lone := int((counting[:, 0] != counting[:, 1]).sum()) - 2 * len(pairs):
            parsed.warnings.append(
                f"found {counted(lone, 'edge')} listed at one end only, though this format lists "
                "each at both: the file may be damaged"
            )
    merges = len(pairs) or opposite == "merge" or (opposite == "auto" and parsed.directed)
    if inactive is not None and keeps_inactive and merges:
        # Active arcs come first, so they pair as they did, and stand for an inactive opposite.
        pairs = among(np.argsort(inactive, kind="stable"), "merge")
        pairs = np.where(
            (inactive[pairs[:, 0]] > inactive[pairs[:, 1]])[:, None], pairs[:, ::-1], pairs
        )
    if len(pairs) and not parsed.listed_twice:
        count, keep = counted(len(pairs), "pair"), option("opposite", "keep")
        parsed.notes.append(f"merged {count} of opposite arcs; {keep} keeps both")
    return pairs


def _by_row(labels: Sequence[Any], rows: NDArray[np.integer[Any]]) -> list[Any]:
    """A row that gave no edge has None."""
    by_row = [None] * (int(rows.max(initial=-1)) + 1)
    for row, label in zip(rows.tolist(), labels, strict=True):
        by_row[row] = label
    return by_row
