"""Positions for a network that has none, from igraph's layouts."""

import random
from math import sqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.optional import require
from decrema.errors import MissingPackage
from decrema.network import Network

MOST_EDGES = 150_000
_MOST_FOR_SPRINGS = 300  # Kamada and Kawai's layout is the clearest, but cubic
_MOST_FOR_ALL_PAIRS = 2000  # above it, only near nodes repel each other
_NODE_ROUNDS = 1_000_000  # nodes times rounds of forces
_PIVOTS = 40

_Points = NDArray[np.float64]


def why_no_layout(network: Network) -> str | None:
    """What keeps `layout` from this network, if anything does."""
    if not network.num_nodes:
        return "there are no nodes"
    if max(network.num_edges, network.num_nodes) > MOST_EDGES:
        return f"the nodes have no positions, and a layout is for up to {MOST_EDGES:,} edges"
    try:
        require("igraph", "a layout")
    except MissingPackage as error:
        return f"the nodes have no positions, and {error}"
    return None


def layout(network: Network) -> _Points:
    """A place for each node, the same on every call. Components lie side by side."""
    igraph = require("igraph", "a layout")
    graph = igraph.Graph(network.num_nodes, network.edges.tolist()).simplify()
    components = graph.connected_components()
    # igraph draws from Python's generator, which the caller may have seeded.
    callers_state = random.getstate()
    random.seed(0)
    try:
        drawn = [_drawn(graph, members) for members in components]
    finally:
        random.setstate(callers_state)
    positions = np.empty((network.num_nodes, 2))
    for members, points in zip(components, _side_by_side(drawn), strict=True):
        positions[members] = points
    return positions


def _drawn(graph: Any, members: list[int]) -> _Points:
    """One component from the origin on, wider than high, with edges of about unit length."""
    count = len(members)
    if count <= 2:
        return np.array([(0.0, 0.0), (1.0, 0.0)])[:count]
    part = graph.induced_subgraph(members)
    if count <= _MOST_FOR_SPRINGS:
        placed = part.layout_kamada_kawai()
    else:
        placed = part.layout_fruchterman_reingold(
            seed=_rough_start(part).tolist(),
            niter=min(150, max(10, _NODE_ROUNDS // graph.vcount())),
            start_temp=1,
            grid=count > _MOST_FOR_ALL_PAIRS,
        )
    points = np.array(placed.coords)
    points -= points.mean(axis=0)
    points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]
    ends = points[np.array(part.get_edgelist())]
    points /= np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1).mean() or 1
    shifted: _Points = points - points.min(axis=0)
    return shifted


def _rough_start(part: Any) -> _Points:
    """Scales the distances to a few pivots. From a random start, a large grid stays in a tangle."""
    count = part.vcount()
    pivots = np.linspace(0, count - 1, _PIVOTS).astype(int).tolist()
    squares = np.array(part.distances(pivots), dtype=float).T ** 2
    squares += squares.mean() - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True)
    directions, sizes, _ = np.linalg.svd(squares, full_matrices=False)
    points = directions[:, :2] * np.sqrt(sizes[:2])
    points *= 0.6 * sqrt(count) / points.std()
    start: _Points = points + 0.3 * np.random.default_rng(0).random(points.shape)
    return start


def _side_by_side(drawn: list[_Points]) -> list[_Points]:
    """The drawings moved into rows, highest first."""
    boxes = np.array([points.max(axis=0) + 1.5 for points in drawn])
    width = max(1.3 * sqrt(boxes.prod(axis=1).sum()), boxes[:, 0].max())
    moved = list(drawn)
    left = top = row_height = 0.0
    for which in np.argsort(-boxes[:, 1], kind="stable"):
        if left + boxes[which, 0] > width:
            left, top, row_height = 0.0, top + row_height, 0.0
        moved[which] = (drawn[which] + (left, top)) * (1, -1)
        left, row_height = left + boxes[which, 0], max(row_height, boxes[which, 1])
    return moved
