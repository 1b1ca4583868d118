"""OpenStreetMap's ways, through pyosmium. Nodes are their ends and the nodes that they share."""

from array import array
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import counted, option
from decrema._support.polylines import Polylines
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import Source
from decrema.io.formats._libraries import through_library

_Ids = NDArray[np.int64]


def parse_ways(source: Source, content: bytes, suffix: str) -> ParsedNetwork:
    osmium = source.require("osmium")
    tag = source.options.tag or "highway"
    with through_library(source, "OpenStreetMap file"):
        file = osmium.io.FileBuffer(content, suffix)
        way_ids, sizes, refs = _ways(osmium, file, tag)
        ids, places = np.unique(refs, return_inverse=True)
        points = _locations(osmium, file, ids)
        if np.isnan(points).all():
            _add_locations_on_ways(osmium, file, ids, points)
    source.notes.append(f"read {counted(len(way_ids), 'way')} tagged {tag}")
    if not len(way_ids):
        raise source.error(f"there is no way tagged {tag}; {option('tag', 'railway')} picks others")

    way_of = np.repeat(np.arange(len(way_ids)), sizes)
    moves = (np.diff(places, prepend=-1) != 0) | (np.diff(way_of, prepend=-1) != 0)
    places, way_of = places[moves], way_of[moves]
    # A step leads from one node of a way to the next, where the file has both.
    is_known = ~np.isnan(points[places, 0])
    steps = (way_of[1:] == way_of[:-1]) & is_known[1:] & is_known[:-1]
    leaves, arrives = np.append(steps, False), np.append(False, steps)
    if missing := int(np.isnan(points[:, 0]).sum()):
        source.notes.append(f"cut ways at {counted(missing, 'node')} that the file lacks")
    if not steps.any():
        raise source.error("the file has none of the nodes of its ways: export them too")
    visits = np.bincount(places[leaves | arrives], minlength=len(ids))
    is_stop = (leaves != arrives) | (visits[places] > 1)
    starts, ends = np.flatnonzero(is_stop & leaves), np.flatnonzero(is_stop & arrives)
    nodes, edges = np.unique(np.append(places[starts], places[ends]), return_inverse=True)
    return ParsedNetwork(
        ids[nodes].tolist(),
        edges.reshape(2, -1).T.astype(np.int32),
        identifies_edges=True,
        edge_labels=way_ids[way_of[starts]].tolist(),
        positions=points[nodes],
        crs="EPSG:4326",
        geometry=Polylines.stretches(points[places], starts, ends),
    )


def _ways(osmium: Any, file: Any, tag: str) -> tuple[_Ids, _Ids, _Ids]:
    """The id and the number of nodes of each way with the tag, and all their nodes in turn."""
    key, _, values = tag.partition("=")
    wanted = set(values.split(",")) if values else None
    # Extracts that were joined may repeat a way, and a history lists every version.
    ways: dict[int, array[int]] = {}
    for way in osmium.FileProcessor(file, osmium.osm.WAY):
        value = way.tags.get(key)
        if way.visible and value is not None and (wanted is None or value in wanted):
            ways[way.id] = array("q", [node.ref for node in way.nodes])
        else:
            ways.pop(way.id, None)
    refs = np.frombuffer(b"".join(ways.values()), dtype=np.int64)
    sizes = np.array(list(map(len, ways.values())), dtype=np.int64)
    return np.array(list(ways), dtype=np.int64), sizes, refs


def _add_locations_on_ways(osmium: Any, file: Any, ids: _Ids, points: NDArray[np.float64]) -> None:
    """Overpass's `out geom` writes no nodes, and gives each way their places."""
    place_of = dict(zip(ids.tolist(), range(len(ids)), strict=True))
    for way in osmium.FileProcessor(file, osmium.osm.WAY):
        for node in way.nodes:
            if node.ref in place_of and node.location.valid():
                points[place_of[node.ref]] = node.lon, node.lat


def _locations(osmium: Any, file: Any, ids: _Ids) -> NDArray[np.float64]:
    """In a pass of their own, since the nodes may come after the ways."""
    nodes = osmium.FileProcessor(file, osmium.osm.NODE)
    place_of = dict(zip(ids.tolist(), range(len(ids)), strict=True))
    points = np.full((len(ids), 2), np.nan)
    for node in nodes:
        if (place := place_of.get(node.id)) is not None:
            at = node.location
            points[place] = (at.lon, at.lat) if node.visible and at.valid() else np.nan
    return points
