"""osmnx's street graphs."""

from typing import Any

import numpy as np

from decrema._models.osmnx import same_street
from decrema._models.parsed import ParsedNetwork
from decrema._support.polylines import Polylines
from decrema.inputs.pairs import numbers_or_nan


def made_this(graph: Any) -> bool:
    """Whether a networkx multigraph is one of streets."""
    ways = (osmid for *_, osmid in graph.edges(data="osmid"))
    return "crs" in graph.graph and all(osmid is not None for osmid in ways)


def add_streets(graph: Any, parsed: ParsedNetwork) -> None:
    """Gives the graph's arcs their labels, their courses and osmnx's rule for pairing them."""
    positions = np.column_stack(
        [numbers_or_nan(own for _, own in graph.nodes(data=x)) for x in "xy"]
    )
    positions[~np.isfinite(positions).all(axis=1)] = np.nan
    arcs = list(graph.edges(keys=True, data=True))
    courses = map(_course, (arc[3].get("geometry") for arc in arcs), positions[parsed.edges])
    parsed.geometry = Polylines.of(courses)
    parsed.positions, parsed.edge_labels = positions, parsed.row_index
    parsed.crs = None if graph.graph["crs"] is None else str(graph.graph["crs"])
    if graph.is_directed():
        keys, osmids = [arc[2] for arc in arcs], [arc[3]["osmid"] for arc in arcs]
        parsed.pairs = same_street(parsed.edges, keys, osmids, parsed.geometry)


def _course(shape: Any, ends: Any) -> Any:
    if getattr(shape, "geom_type", None) == "LineString" and not shape.is_empty:
        return np.asarray(shape.coords)[:, :2]
    return None if np.isnan(ends).any() else ends
