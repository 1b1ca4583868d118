"""GeoJSON lines: one object as in RFC 7946, or a sequence as in RFC 8142 or with one to a line."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import shown
from decrema._support.polylines import Polylines
from decrema.io._format import Format
from decrema.io._maps.attributes import inactive_features
from decrema.io._maps.courses import add_courses
from decrema.io._maps.lines import join_lines, note_other_shapes
from decrema.io._maps.nearby import Points
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.json_document import Document, Path, Series, document_of
from decrema.io._text.source import Source
from decrema.io._text.values import clean, typed

_WITHOUT_LINES = ("Point", "MultiPoint", "Polygon", "MultiPolygon")
_TYPES = ("FeatureCollection", "Feature", "GeometryCollection", "LineString", "MultiLineString")
_MEMBERS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}


def _has_geojson_type(source: Source) -> bool:
    root = document_of(source).root
    first = root[0] if isinstance(root, Series) else root
    return isinstance(first, dict) and first.get("type") in _TYPES + _WITHOUT_LINES


def parse(source: Source) -> ParsedNetwork:
    document = document_of(source)
    left_out: Counter[str] = Counter()
    lines = list(_lines(document, left_out))
    if source.options.columns:
        del left_out["without geometry"]
    note_other_shapes(source, left_out)
    if not lines:
        raise document.error("this GeoJSON has no LineString or MultiLineString", ())

    coordinates, names, paths = zip(*lines, strict=True)
    if (points := _points(coordinates)) is None:
        path = next(path for line, _, path in lines if _points([line]) is None)
        raise document.error("a line needs at least two positions, each of finite numbers", path)
    line_of = np.repeat(np.arange(len(lines)), list(map(len, coordinates)))
    depth = 0 if isinstance(document.root, Series) else 1
    is_list = not depth or document.root["type"] in _MEMBERS
    feature_of = np.array([path[depth] if is_list else 0 for path in paths])
    root = document.root
    features = root if isinstance(root, Series) else root.get(_MEMBERS.get(root["type"]), [root])
    if source.options.columns:
        result = _by_properties(document, features, points, feature_of[line_of])
    else:
        result, line_of_edge = join_lines(
            source, points, line_of, may_be_degrees=_may_be_degrees(root), notes_wide_gaps=True
        )
        result.rows = feature_of[line_of_edge]
        if None not in names:
            result.edge_labels = [names[line] for line in line_of_edge.tolist()]
    if result.rows is not None:
        result.inactive = _inactive(source, [features[row] for row in result.rows.tolist()])
    result.crs = _crs(document.root, points)
    return result


def _properties(feature: dict[str, Any]) -> dict[str, Any]:
    given = feature.get("properties")
    return given if isinstance(given, dict) else {}


def _inactive(source: Source, features: list[Any]) -> NDArray[np.bool_] | None:
    rows = list(map(_properties, features))
    names = list(dict.fromkeys(chain.from_iterable(rows)))[:1000]
    return inactive_features(
        source, names, lambda column, count: [row.get(names[column]) for row in rows[:count]]
    )


def _by_properties(
    document: Document, features: Sequence[Any], points: Points, feature_of: NDArray[Any]
) -> ParsedNetwork:
    """One edge for each feature that is a line, or that has no geometry but has the ends."""
    source, root = document.source, document.root
    base: Path = () if isinstance(root, Series) else ("features",)
    sizes = np.bincount(feature_of, minlength=len(features))
    rows, ends = [], []
    for row, feature in enumerate(features):
        properties = _properties(feature)
        pair = [_property(properties, column) for column in source.options.columns or ()]
        if None not in pair and (sizes[row] or feature.get("geometry") is None):
            rows.append(row)
            ends += pair
        elif sizes[row]:
            column = shown((source.options.columns or ())[pair.index(None)])
            cause = f"this line has no {column} among {shown(list(properties))}"
            raise document.error(cause, (*base, row) if features[0] is not root else ())
    labels = typed(list(map(str, ends)))
    nodes = sorted(set(labels)) if isinstance(labels[0], int) else list(dict.fromkeys(labels))
    index = {node: place for place, node in enumerate(nodes)}
    edges = np.array([index[end] for end in labels], dtype=np.int32).reshape(-1, 2)
    result = ParsedNetwork(nodes, edges, rows=np.array(rows))
    if None not in (names := [_name(features[row]) for row in rows]):
        result.edge_labels = names
    add_courses(source, result, Polylines(np.column_stack([points.real, points.imag]), sizes[rows]))
    return result


def _property(properties: dict[str, Any], column: str | int) -> str | None:
    """As text, so that 7, 7.0 and "7" are one node."""
    if isinstance(column, int):
        value = next(islice(properties.values(), column, None), None)
    elif (value := properties.get(column)) is None:
        value = next((v for k, v in properties.items() if k.lower() == column.lower()), None)
    if isinstance(value, float) and math.isfinite(value):
        value = int(value) if value.is_integer() else str(value)
    return clean(str(value)) or None if type(value) in (int, str) else None


def _crs(root: Any, points: Points) -> str | None:
    """Older files may name a system. Others are in degrees, if they keep to RFC 7946."""
    if isinstance(root, dict) and root.get("crs") is not None:
        code = re.search(r"EPSG[:/]+(?:[0-9.]*[:/])?([0-9]{4,6})\b|CRS:?84", str(root["crs"]))
        return code and f"EPSG:{code[1] or 4326}"
    return "EPSG:4326" if abs(points.real).max() <= 180 and abs(points.imag).max() <= 90 else None


def _may_be_degrees(root: Any) -> bool:
    """RFC 7946 knows only degrees. Older files may name another system."""
    crs = root.get("crs") if isinstance(root, dict) else None
    return crs is None or re.search(r"CRS:?84|:4[0-9]{3}\b", str(crs)) is not None


def _lines(document: Document, left_out: Counter[str]) -> Iterator[tuple[Any, Any, Path]]:
    """The coordinates of each line, its feature's name, and its path."""
    pending: list[tuple[Any, Any, Path]] = [(document.root, None, ())]
    if isinstance(document.root, Series):
        pending = [(item, None, (i,)) for i, item in enumerate(document.root)]
        pending.reverse()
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
                for i, part in enumerate(coordinates):
                    if part == []:
                        left_out["without geometry"] += 1
                    else:
                        yield part, name, (*path, i)


def _name(feature: dict[str, Any]) -> str | int | None:
    properties = {key.lower(): value for key, value in _properties(feature).items()}
    names = feature.get("id"), properties.get("id"), properties.get("name")
    for name in names:
        if isinstance(name, float) and name.is_integer():
            return int(name)  # a GIS often keeps ids in a column of reals
        if isinstance(name, str | int):
            return clean(name) if isinstance(name, str) else name
    return None


def _points(lines: Sequence[Any]) -> Points | None:
    """All the positions of these lines; None if any line is malformed."""
    try:
        points = np.array([complex(p[0], p[1]) for p in chain.from_iterable(lines)], np.complex128)
    except (TypeError, LookupError, OverflowError):
        return None
    return points if min(map(len, lines)) > 1 and np.isfinite(points).all() else None


FORMAT = Format(
    "geojson",
    parse,
    signature=_has_geojson_type,
    suffixes=(".geojson",),
    options=("columns", "status", "snap", "join"),
    kind_of="json",
)
