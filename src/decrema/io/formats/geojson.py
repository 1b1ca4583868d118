"""GeoJSON lines: one object as in RFC 7946, or a sequence as in RFC 8142 or with one to a line."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np

from decrema._support.messages import shown
from decrema.io._format import Format
from decrema.io._lines import Points, join_lines
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.json_document import Document, Path, Series, document_of
from decrema.io._text.source import Source
from decrema.io._text.values import clean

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
    if left_out:
        kinds = ", ".join(f"{count:,} {kind}" for kind, count in left_out.items())
        source.notes.append(f"left out what is not a line: {kinds}")
    if not lines:
        raise document.error("this GeoJSON has no LineString or MultiLineString", ())

    coordinates, names, _ = zip(*lines, strict=True)
    if (points := _points(coordinates)) is None:
        path = next(path for line, _, path in lines if _points([line]) is None)
        raise document.error("a line needs at least two positions, each of finite numbers", path)
    line_of = np.repeat(np.arange(len(lines)), list(map(len, coordinates)))
    result, line_of_edge = join_lines(
        source, points, line_of, may_be_degrees=_may_be_degrees(document.root)
    )
    if None not in names:
        result.edge_labels = [names[line] for line in line_of_edge.tolist()]
    return result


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


def _points(lines: Sequence[Any]) -> Points | None:
    """All the positions of these lines; None if any line is malformed."""
    try:
        points = np.array([complex(p[0], p[1]) for p in chain.from_iterable(lines)], np.complex128)
    except (TypeError, LookupError, OverflowError):
        return None
    return points if min(map(len, lines)) > 1 and np.isfinite(points).all() else None


FORMAT = Format(
    "geojson", parse, signature=_has_geojson_type, suffixes=(".geojson",), kind_of="json"
)
