"""The demonstration: a generated town is flooded, and its hospital is watched."""

import dataclasses
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.arguments import checked_count
from decrema.generators import town
from decrema.graph import DecrementalGraph
from decrema.io._tables.failures import Failures
from decrema.studies.replaying import Replay, replay

# In units of the town's half width and half height, from the middle of its river.
_HOSPITAL_SITE, _DEPOT_SITE = (0.25, 0.5), (-0.45, -0.45)
_LATER_STREETS = 0.1  # that flood after the hospital is cut off, as a share of those before


def demo(num_nodes: int = 2000, *, seed: int = 0) -> Replay:
    """Floods the streets of a generated town, lowest first, until its hospital is cut off.

    The town is supplied from a depot across the river, and the pair that is watched is the
    hospital and the depot. Costs two replays.

    >>> story = demo(200).watches[0].events
    >>> story[0].text, story[-1].text
    ('hospital and depot have two independent routes', 'hospital and depot were cut apart')
    """
    streets = town(checked_count(num_nodes, "num_nodes", 50), seed=seed)
    assert streets.positions is not None
    place = streets.positions / np.abs(streets.positions).max(axis=0)
    main_block: set[int] = max(DecrementalGraph(streets).biconnected_components(), key=len)
    well_connected = np.array(sorted(main_block))
    labels: list[Any] = list(streets.nodes)
    for name, site in ("hospital", _HOSPITAL_SITE), ("depot", _DEPOT_SITE):
        nearest = int(_distance(place[well_connected], site).argmin())
        labels[well_connected[nearest]] = name
        well_connected = np.delete(well_connected, nearest)
    network = dataclasses.replace(streets, nodes=labels, sources=["depot"])

    order = np.argsort(_heights(place[network.edges].mean(axis=1), np.random.default_rng(seed)))
    pair = [("hospital", "depot")]
    cut_at = replay(network, Failures.of(order, nodes=False), watch=pair).watches[0].cut_at or 0
    flooded = order[: int(cut_at * (1 + _LATER_STREETS))]
    return replay(network, Failures.of(flooded, nodes=False), watch=pair)


def _heights(place: NDArray[np.float64], random: "np.random.Generator") -> NDArray[np.float64]:
    """The land falls to the east and to the river, the hospital is on a hill, and streets vary."""
    x, y = place.T
    hill = 0.35 * np.exp(-((_distance(place, _HOSPITAL_SITE) / 0.3) ** 2))
    heights: NDArray[np.float64] = (
        0.7 * np.abs(y) - 0.55 * x + hill + random.normal(0, 0.22, len(x))
    )
    return heights


def _distance(place: NDArray[np.float64], site: tuple[float, float]) -> NDArray[np.float64]:
    distance: NDArray[np.float64] = np.hypot(*(place - site).T)
    return distance
