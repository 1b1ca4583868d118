"""A result's nodes and edges with their geometry, as GeoJSON or as a GeoPackage."""

import shutil
import tempfile
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._structure.frames import Columns, ElementTables, frame_of_nodes, typed_columns
from decrema._structure.shapes import edge_lines, line_shapes
from decrema._support.files import PathLike, whole_file
from decrema._support.messages import option_name, shown
from decrema._support.optional import require
from decrema._support.quiet import quietly
from decrema.errors import InvalidInput
from decrema.network import Network

_Points = NDArray[np.float64]
_DEGREES = ("EPSG:4326", "OGC:CRS84")


def check_mappable(network: Network, path: PathLike) -> None:
    """Refuse a network that has nothing to draw."""
    if network.positions is None:
        hint = "--positions" if option_name("positions") == "--positions" else "with_positions()"
        raise InvalidInput(f"{path}: the nodes have no positions; {hint} gives them")


def geojson_text(tables: ElementTables, as_json: Callable[[Any], str]) -> Iterator[str]:
    """One collection with a feature to a line: the edges, and then the nodes."""
    network = tables.network
    assert network.positions is not None
    lines = edge_lines(network)
    points = _in_degrees(network.crs, np.vstack([lines.points, network.positions]))
    starts = lines.starts.tolist()
    courses = (points[a:b].tolist() for a, b in pairwise(starts))
    places = ([] if np.isnan(point).any() else point.tolist() for point in points[starts[-1] :])
    yield '{"type": "FeatureCollection", "features": ['
    comma = ""
    for kind, shape, columns, coordinates in (
        ("edge", "LineString", _edge_columns(tables), courses),
        ("node", "Point", {"node": _plain(network.nodes), **tables.nodes}, places),
    ):
        for own, *values in zip(coordinates, *(c.tolist() for c in columns.values()), strict=True):
            geometry = {"type": shape, "coordinates": own} if own else None
            properties = {"kind": kind, **dict(zip(columns, values, strict=True))}
            feature = {"type": "Feature", "properties": properties, "geometry": geometry}
            yield f"{comma}\n{as_json(feature)}"
            comma = ","
    yield "\n]}\n"


def write_geopackage(tables: ElementTables, path: PathLike) -> None:
    """The layers `edges` and `nodes`, in the network's own coordinate system."""
    geopandas, network = require_geopackage(path), tables.network
    if network.crs is not None:
        _parsed_crs(network.crs)
    nodes = frame_of_nodes(network, {"node": _plain(network.nodes), **tables.nodes}, geometry=True)
    columns = typed_columns(_edge_columns(tables))
    edges = geopandas.GeoDataFrame(columns, geometry=line_shapes(network), crs=network.crs)
    with tempfile.TemporaryDirectory() as folder, quietly():
        draft = Path(folder, "result.gpkg")
        for layer, shape, frame in ("edges", "LineString", edges), ("nodes", "Point", nodes):
            frame.to_file(draft, layer=layer, index=False, engine="pyogrio", geometry_type=shape)
        with draft.open("rb") as written, whole_file(path) as file:
            shutil.copyfileobj(written, file)


def require_geopackage(path: PathLike) -> Any:
    """geopandas, with the library that it writes through."""
    geopandas = require("geopandas", f"{path}: a GeoPackage")
    require("pyogrio", f"{path}: a GeoPackage")
    return geopandas


def _edge_columns(tables: ElementTables) -> Columns:
    network = tables.network
    ends = _plain(network.nodes)[network.edges]
    names = {"edge": _plain(network.edge_keys), "from": ends[:, 0], "to": ends[:, 1]}
    return {**names, "edge_id": np.arange(network.num_edges), **tables.edges}


def _plain(labels: Any) -> NDArray[Any]:
    """Labels as one type, which a GIS needs: integers if all are, else text."""
    if all(type(label) is int and abs(label) < 2**63 for label in labels):
        return np.array(labels, dtype=np.int64)
    texts = [str(label).encode(errors="backslashreplace").decode() for label in labels]
    return np.array(texts, dtype=object)


def _in_degrees(crs: str | None, points: _Points) -> _Points:
    """GeoJSON is in longitude and latitude. Points of an unknown system stay as they are."""
    if crs is None or crs.upper() in _DEGREES:
        return points
    pyproj = require("pyproj", "turning coordinates into the degrees of GeoJSON")
    try:
        transformer = pyproj.Transformer.from_crs(_parsed_crs(crs), "OGC:CRS84", always_xy=True)
        degrees = np.column_stack(transformer.transform(*points.T))
    except pyproj.exceptions.ProjError:
        degrees = np.full_like(points, np.inf)
    is_known = ~np.isnan(points)
    if not np.isfinite(degrees[is_known.all(axis=1)]).all():
        raise InvalidInput(
            f"the points in {shown(crs)} have no longitude and latitude: write .gpkg"
        )
    return np.where(is_known, degrees, np.nan)


def _parsed_crs(crs: str) -> Any:
    pyproj = require("pyproj", "a coordinate system")
    try:
        return pyproj.CRS(crs)
    except pyproj.exceptions.CRSError:
        raise InvalidInput(f"the coordinate system {shown(crs)} is unknown") from None
