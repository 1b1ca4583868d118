"""GeoJSON lines. Nodes are the ends of lines and the coordinates that lines share, exactly."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import counted, shown
from decrema.io._format import Format
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.json_document import Document, Path, document_of
from decrema.io._text.source import Source
from decrema.io._text.values import clean

_WITHOUT_LINES = ("Point", "MultiPoint", "Polygon", "MultiPolygon")
_TYPES = ("FeatureCollection", "Feature", "GeometryCollection", "LineString", "MultiLineString")
_MEMBERS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}


def _has_geojson_type(source: Source) -> bool:
    root = document_of(source).root
    return isinstance(root, dict) and root.get("type") in _TYPES + _WITHOUT_LINES


def parse(source: Source) -> ParsedNetwork:
    document = document_of(source)
    left_out: Counter[str] = Counter()
    lines, names = [], []
    for coordinates, name, path in _lines(document, left_out):
        lines.append(_points(document, coordinates, path))
        names.append(name)
    if left_out:
        kinds = ", ".join(f"{count:,} {kind}" for kind, count in left_out.items())
        source.notes.append(f"left out what is not a line: {kinds}")
    if not lines:
        raise document.error("this GeoJSON has no LineString or MultiLineString", ())

    points = np.concatenate(lines)
    line_of = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
    moves = np.concatenate([[True], (points[1:] != points[:-1]) | (line_of[1:] != line_of[:-1])])
    points, line_of = points[moves], line_of[moves]
    _, first, place, visits = np.unique(
        points, return_index=True, return_inverse=True, return_counts=True
    )
    is_end = (np.diff(line_of, prepend=-1) != 0) | (np.diff(line_of, append=-1) != 0)
    stops = np.flatnonzero(is_end | (visits[place] > 1))
    node_points, node_of_stop = np.unique(first[place[stops]], return_inverse=True)
    onward = line_of[stops[:-1]] == line_of[stops[1:]]
    edges = np.column_stack([node_of_stop[:-1], node_of_stop[1:]])[onward].astype(np.int32)

    positions = np.column_stack([points[node_points].real, points[node_points].imag])
    result = ParsedNetwork(list(map(tuple, positions.tolist())), edges, positions=positions)
    # A stretch with a bend of its own runs where no other does, so it is no other's reverse.
    result.unpaired = np.diff(stops)[onward] > 1
    if None not in names:
        result.edge_labels = [names[line] for line in line_of[stops[:-1]][onward].tolist()]
    source.notes.append(f"joined {counted(len(lines), 'line')} wherever x and y are equal")
    return result


def _lines(document: Document, left_out: Counter[str]) -> Iterator[tuple[Any, Any, Path]]:
    """The coordinates of each line, its feature's name, and its path."""
    pending: list[tuple[Any, Any, Path]] = [(document.root, None, ())]
    while pending:
        item, name, path = pending.pop()
        kind = item.get("type") if isinstance(item, dict) else None
        if kind in _WITHOUT_LINES:
            left_out[kind] += 1
        elif kind not in _TYPES:
            raise document.error(f"expected a GeoJSON object, not the type {shown(kind)}", path)
        elif kind in _MEMBERS:
            key = _MEMBERS[kind]
            members = list(enumerate(document.list_at(item.get(key), (*path, key))))
            pending += [(member, name, (*path, key, i)) for i, member in reversed(members)]
        elif kind == "Feature":
            if item.get("geometry") is None:
                left_out["without geometry"] += 1
            else:
                pending.append((item["geometry"], _name(item), (*path, "geometry")))
        else:
            path = (*path, "coordinates")
            coordinates = document.list_at(item.get("coordinates"), path)
            if not coordinates:
                left_out["without geometry"] += 1
            elif kind == "LineString":
                yield coordinates, name, path
            else:
                yield from ((part, name, (*path, i)) for i, part in enumerate(coordinates))


def _name(feature: dict[str, Any]) -> str | int | None:
    given = feature.get("properties")
    properties = (
        {key.lower(): value for key, value in given.items()} if isinstance(given, dict) else {}
    )
    names = feature.get("id"), properties.get("id"), properties.get("name")
    for name in names:
        if isinstance(name, float) and name.is_integer():
            return int(name)  # a GIS often keeps ids in a column of reals
        if isinstance(name, str | int):
            return clean(name) if isinstance(name, str) else name
    return None


def _points(document: Document, coordinates: Any, path: Path) -> NDArray[np.complex128]:
    """x + iy for each position: one number, so that NumPy can sort and compare them."""
    try:
        points = np.array([complex(position[0], position[1]) for position in coordinates])
    except (TypeError, LookupError, OverflowError):
        raise document.error("each position of a line must be a list of numbers", path) from None
    if len(points) < 2 or not np.isfinite(points).all():
        raise document.error("a line needs at least two positions, all finite", path)
    return points


FORMAT = Format(
    "geojson", parse, signature=_has_geojson_type, suffixes=(".geojson",), kind_of="json"
)
