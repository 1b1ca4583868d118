"""Columns about each node and each edge, as DataFrames that are indexed as the user's own are."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._structure.shapes import known_positions, line_shapes
from decrema._support.optional import require
from decrema.network import Network

Columns = dict[str, NDArray[Any]]  # a masked entry is a blank


@dataclass(frozen=True)
class ElementTables:
    """Columns by node index, and columns by edge id."""

    network: Network
    nodes: Columns
    edges: Columns


class HasFrames:
    """Gives `node_frame` and `edge_frame` to a class that has `_element_tables`."""

    def _element_tables(self) -> ElementTables:
        raise NotImplementedError

    def node_frame(self, *, geometry: bool = False) -> Any:
        """A pandas DataFrame with a row for each node, indexed by its label. Near-linear time.

        With `geometry`, it is a GeoDataFrame of points. The page on results lists the columns.
        """
        require("pandas", "node_frame()")
        tables = self._element_tables()
        return frame_of_nodes(tables.network, tables.nodes, geometry=geometry)

    def edge_frame(self, *, geometry: bool = False) -> Any:
        """A pandas DataFrame of the edges, indexed as their input is. Near-linear time.

        An edge that was merged from opposite arcs has a row for each, so that the frame joins to
        the user's own. With `geometry`, it is a GeoDataFrame of lines.
        """
        require("pandas", "edge_frame()")
        tables = self._element_tables()
        network = tables.network
        ids, rows = _edge_of_each_row(network)
        labels = _row_keys(network, ids, rows)
        columns: Columns = {"edge_id": ids}
        if network.row_index is None:  # else the user's own table has the ends
            ends = _objects(network.nodes)[network.edges[ids]]
            columns |= {"from": ends[:, 0], "to": ends[:, 1]}
        columns |= {name: column[ids] for name, column in tables.edges.items()}
        frame = _frame(columns, labels, network.row_index_names or ["edge"])
        return _with_lines(frame, network, ids) if geometry else frame


def frame_of_nodes(network: Network, by_node: Columns, *, geometry: bool) -> Any:
    frame = _frame(by_node, network.nodes, ["node"])
    if not geometry:
        return frame
    geopandas = require("geopandas", "a table with geometry")
    positions = known_positions(network)
    points = geopandas.points_from_xy(*positions.T)
    points[np.isnan(positions).any(axis=1)] = None
    return geopandas.GeoDataFrame(frame, geometry=points, crs=network.crs)


def state_tables(network: Network, graph: Any, supply: Any) -> ElementTables:
    """The present state of a graph of the network, or of its supply, or of both."""
    some = supply if graph is None else graph
    nodes: Columns = {"remains": _flags(network.num_nodes, some._indices_of(list(some)))}
    edges: Columns = {"remains": _flags(network.num_edges, some.remaining_edge_ids())}
    if graph is not None:
        component = graph.component_labels()
        nodes["degree"] = graph.degrees()
        nodes["component"] = np.ma.masked_less(component, 0)
        nodes["component_size"] = np.bincount(component + 1)[component + 1] * (component >= 0)
        cut_nodes = graph.node_indices(graph.articulation_points())
        nodes["is_articulation_point"] = _flags(network.num_nodes, cut_nodes)
        edges["block"] = np.ma.masked_less(graph.block_labels(), 0)
        edges["is_bridge"] = _flags(network.num_edges, graph.bridge_ids())
    if supply is not None:
        nodes["is_source"] = _flags(network.num_nodes, supply.node_indices(supply.sources))
        unsupplied = _flags(network.num_nodes, supply.node_indices(supply.unsupplied()))
        nodes["supplied"] = nodes["remains"] & ~unsupplied
        edges["supplied"] = edges["remains"] & nodes["supplied"][network.edges[:, 0]]
    return ElementTables(network, nodes, edges)


def _flags(count: int, chosen: Any) -> NDArray[np.bool_]:
    flags = np.zeros(count, dtype=bool)
    flags[chosen] = True
    return flags


def _edge_of_each_row(network: Network) -> tuple[NDArray[np.intp], NDArray[Any]]:
    """Edge ids and their rows, in the order of the input."""
    if network.edge_rows is None:
        return np.arange(network.num_edges), np.arange(network.num_edges)
    ids, _ = np.nonzero(network.edge_rows >= 0)
    rows = network.edge_rows[network.edge_rows >= 0]
    order = np.argsort(rows, kind="stable")
    return ids[order], rows[order]


def _row_keys(network: Network, ids: NDArray[np.intp], rows: NDArray[Any]) -> list[Any]:
    for by_row in network.row_index, network.row_labels:
        if by_row is not None:
            return [by_row[row] for row in rows.tolist()]
    labels = network.edge_labels
    keys: list[Any] = rows.tolist() if labels is None else [labels[edge] for edge in ids.tolist()]
    return keys


def _objects(labels: Sequence[Any]) -> NDArray[np.object_]:
    return np.fromiter(labels, dtype=object, count=len(labels))


def _frame(columns: Columns, labels: Sequence[Any], names: Sequence[Any]) -> Any:
    pandas = require("pandas", "a DataFrame")
    if len(names) == 1:
        index = pandas.Index(list(labels), name=names[0], tupleize_cols=False)
    else:
        # An edge that was added later has no entry of that form.
        levels = (own if isinstance(own, tuple) else (None,) * len(names) for own in labels)
        index = pandas.MultiIndex.from_tuples(list(levels), names=names)
    return pandas.DataFrame(typed_columns(columns)).infer_objects().set_axis(index)


def typed_columns(columns: Columns) -> dict[str, Any]:
    """Integers with blanks stay integers."""
    pandas = require("pandas", "a DataFrame")
    return {
        name: pandas.arrays.IntegerArray(own.data.astype(np.int64), np.ma.getmaskarray(own))
        if isinstance(own, np.ma.MaskedArray)
        else own
        for name, own in columns.items()
    }


def _with_lines(frame: Any, network: Network, ids: NDArray[np.intp]) -> Any:
    geopandas = require("geopandas", "a table with geometry")
    return geopandas.GeoDataFrame(frame, geometry=line_shapes(network)[ids], crs=network.crs)
