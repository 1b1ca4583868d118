"""Generated networks: a town, a grid, and families that are hard on decremental algorithms.

Each takes time close to linear, and gives the same network for the same arguments. In the hard
families the edge ids are in the hardest order of removal, so `trace_edges(range(m))` is the test.
"""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from decrema._support.arguments import check_size, checked_count
from decrema.network import Network

_MAIN_STREET_SPACING = 7


def town(num_nodes: int = 2000, *, seed: int = 0) -> Network:
    """A connected street network with irregular blocks, dead ends, and a river with few bridges.

    The river winds from west to east about y = 0, and a block is about one unit wide. Nodes are
    numbered outwards from the central bridge, which joins nodes 0 and 2.

    >>> town(500, seed=1).num_nodes
    500
    """
    _check_count("num_nodes", num_nodes, least=4, edges=2)
    rng = _random_generator(seed)
    # Four quarters of a lattice, each counted from the central bridge: which bank, east or west,
    # how far from the river, how far along it. Every node keeps a street that leads inwards.
    reach = int(0.9 * num_nodes**0.5) + 3
    bank, side, away, along = np.indices((2, 2, reach, reach), sparse=True)
    spacing = np.cumsum(rng.uniform(0.7, 1.3, (2, 2, reach)), axis=-1) - 0.5
    x, y = np.broadcast_arrays(
        (2 * side - 1) * spacing[0][side, along], (2 * bank - 1) * spacing[1][bank, away]
    )

    remoteness = np.hypot(x / 1.35, y) * (1 + 0.22 * _smooth_noise(rng, x, y, reach / 1.5))
    remoteness[:, :, 0, 0] = 0
    for axis in (2, 3):
        remoteness = np.maximum.accumulate(remoteness, axis=axis)
    # A stable sort takes a node's inward neighbours before it, even where they tie.
    built = np.argsort(remoteness, axis=None, kind="stable")[:num_nodes]
    number = np.full(x.shape, -1)
    number.flat[built] = np.arange(num_nodes)

    outskirts = remoteness / max(remoteness.flat[built[-1]], 1)
    density = 0.8 - 0.6 * outskirts + 0.2 * _smooth_noise(rng, x, y, 14)
    both, which = rng.random(x.shape) < density, rng.random(x.shape) < 0.5
    inner = outskirts < 0.85
    avenue = inner & (along % _MAIN_STREET_SPACING == 0) | (along == 0)
    street = inner & (away % _MAIN_STREET_SPACING == 0) | (away == 0)
    to_river = (both | which & ~street | avenue) & (away > 0)
    to_centre = (both | ~which & ~avenue | street) & (along > 0)

    river_length = int((number[:, :, 0] >= 0).all(axis=0).sum(axis=-1).min())
    bridges = np.zeros((2, reach), dtype=bool)
    bridges[[0, 0, 1], [0, int(0.6 * river_length), int(0.45 * river_length)]] = True
    crossing = both[:, 0, :, 0] | street[:, 0, :, 0]
    edges = np.concatenate(
        [
            _pairs(np.roll(number, 1, axis=2)[to_river], number[to_river]),
            _pairs(np.roll(number, 1, axis=3)[to_centre], number[to_centre]),
            _pairs(number[:, 0, :, 0][crossing], number[:, 1, :, 0][crossing]),
            _pairs(number[0, :, 0][bridges], number[1, :, 0][bridges]),
        ]
    )
    positions = _bend_streets(rng, x.flat[built], y.flat[built], reach)
    return Network(range(num_nodes), edges[(edges >= 0).all(axis=1)], positions=positions)


def grid(rows: int, columns: int | None = None) -> Network:
    """A rectangular lattice, square by default. Node `r * columns + c` lies at x = c, y = r.

    >>> grid(3, 4)
    <Network: 12 nodes, 17 edges>
    """
    columns = rows if columns is None else columns
    _check_count("rows", rows, least=1)
    _check_count("columns", columns, least=1, nodes=rows, edges=2 * rows)
    number = np.arange(rows * columns, dtype=np.int32).reshape(rows, columns)
    edges = [_pairs(number[:, :-1], number[:, 1:]), _pairs(number[:-1], number[1:])]
    y, x = np.divmod(number, columns)
    return _network(edges, _pairs(x, y))


def rings(size: int) -> Network:
    """Two cycles of `size` nodes, joined by rungs: first one cycle, then the other, then the rungs.

    While the first cycle goes, the only second route leads all the way round.

    >>> rings(5)
    <Network: 10 nodes, 15 edges>
    """
    _check_count("size", size, least=3, nodes=2, edges=3)
    ring = _cycle(size)
    rungs = _pairs(ring[:, 0], ring[:, 0] + size)
    return _network([ring, ring + size, rungs], np.vstack([_circle(size), 0.8 * _circle(size)]))


def wheel(spokes: int) -> Network:
    """A cycle with a hub, node 0, that is joined to all of it: first the spokes, then the rim.

    >>> wheel(5)
    <Network: 6 nodes, 10 edges>
    """
    _check_count("spokes", spokes, least=3, edges=2)
    rim = _cycle(spokes) + 1
    return _network([_pairs(0, rim[:, 0]), rim], np.vstack([[0, 0], _circle(spokes)]))


def two_hubs(paths: int, length: int = 2) -> Network:
    """Nodes 0 and 1, joined by many paths of `length` edges: first all the edges at node 0.

    >>> two_hubs(4, length=3)
    <Network: 10 nodes, 12 edges>
    """
    _check_count("paths", paths, least=1)
    _check_count("length", length, least=2, nodes=paths, edges=paths)
    between = 2 + np.arange((length - 1) * paths).reshape(length - 1, paths)
    step, lane = np.divmod(between - 2, paths)
    inner = _pairs((step + 1) / length, (lane + 0.5) / paths - 0.5)
    edges = [_pairs(0, between[0]), _pairs(between[:-1], between[1:]), _pairs(between[-1], 1)]
    return _network(edges, np.vstack([[0, 0], [1, 0], inner]))


def path(num_nodes: int) -> Network:
    """Nodes 0, 1, 2, ... in a line. Each edge in turn halves the longest piece that is left.

    >>> path(8).edges[:3].tolist()
    [[3, 4], [1, 2], [5, 6]]
    """
    _check_count("num_nodes", num_nodes, least=1)
    heads = np.arange(1, num_nodes, dtype=np.int32)
    heads = heads[np.argsort(-(heads & -heads), kind="stable")]
    return _network([_pairs(heads - 1, heads)], _pairs(np.arange(num_nodes), 0))


def triangle_strip(num_nodes: int) -> Network:
    """Each node is joined to the next two: first the edges across the strip, then its sides.

    The two edges that close its ends come between those, so at first one face grows and grows.

    >>> triangle_strip(6)
    <Network: 6 nodes, 9 edges>
    """
    _check_count("num_nodes", num_nodes, least=3, edges=2)
    number = np.arange(num_nodes)
    across = np.roll(_pairs(number[:-1], number[1:]), -1, axis=0)
    return _network([across, _pairs(number[:-2], number[2:])], _pairs(number / 2, number % 2))


def shuffle_nodes(network: Network, *, seed: int = 0) -> Network:
    """The same network, with the same edge ids, but its nodes renumbered from 0 at random.

    >>> shuffle_nodes(wheel(5), seed=1)
    <Network: 6 nodes, 10 edges>
    """
    new_number = _random_generator(seed).permutation(network.num_nodes)
    changes: dict[str, Any] = {
        "nodes": range(network.num_nodes),
        "edges": new_number[network.edges],
    }
    for name in "positions", "weights", "capacities":
        if (by_node := getattr(network, name)) is not None:
            changes[name] = by_node[np.argsort(new_number)]
    if network.sources or network.source_kinds:
        number = dict(zip(network.nodes, new_number.tolist(), strict=True)).__getitem__
        changes["sources"] = network.sources and list(map(number, network.sources))
        if kinds := network.source_kinds:
            changes["source_kinds"] = {kind: list(map(number, own)) for kind, own in kinds.items()}
    return dataclasses.replace(network, **changes)


def _integer(value: Any, name: str, least: int) -> int:
    """Here a bool is the 0 or 1 that it equals, as it is for NumPy's seeds."""
    return checked_count(int(value) if isinstance(value, bool) else value, name, least)


def _check_count(name: str, count: Any, least: int, nodes: int = 1, edges: int = 1) -> None:
    """Refuse a bad count, of things that each bring about so many `nodes` and `edges`."""
    count = _integer(count, name, least)
    check_size(count * int(nodes), count * int(edges))


def _random_generator(seed: Any) -> np.random.Generator:
    return np.random.default_rng(_integer(seed, "seed", 0))


def _network(edges: list[NDArray[Any]], positions: NDArray[Any]) -> Network:
    return Network(range(len(positions)), np.concatenate(edges), positions=positions)


def _pairs(first: ArrayLike, second: ArrayLike) -> NDArray[Any]:
    return np.stack(np.broadcast_arrays(first, second), axis=-1).reshape(-1, 2)


def _cycle(size: int) -> NDArray[Any]:
    return _pairs(np.arange(size), np.arange(1, size + 1) % size)


def _circle(size: int) -> NDArray[Any]:
    angles = np.linspace(0, 2 * np.pi, size, endpoint=False)
    return _pairs(np.cos(angles), np.sin(angles))


def _smooth_noise(
    rng: np.random.Generator, x: NDArray[Any], y: NDArray[Any], wavelength: float
) -> NDArray[Any]:
    """A random field between -1 and 1: the mean of a few plane waves."""
    total = np.zeros(x.shape)
    for turn, phase, stretch in rng.random((3, 3)):
        distance = x * np.cos(np.pi * turn) + y * np.sin(np.pi * turn)
        total += np.sin(2 * np.pi * (distance / (wavelength * (0.6 + stretch)) + phase))
    return total / 3


def _bend_streets(
    rng: np.random.Generator, x: NDArray[Any], y: NDArray[Any], reach: int
) -> NDArray[Any]:
    """Positions for lattice points: the banks moved apart, and everything gently bent."""
    x, y = x + rng.uniform(-0.2, 0.2, x.shape), y + rng.uniform(-0.2, 0.2, y.shape)
    y += np.sign(y) * (0.4 + reach / 70)
    # Each step is a shear, so streets do not come to cross.
    for wavelength, sway in (12, 0.45), (reach, reach / 25):
        x += sway * _smooth_noise(rng, np.zeros_like(y), y, wavelength)
        y += sway * _smooth_noise(rng, x, np.zeros_like(x), wavelength)
    meander = reach / 16 * np.sin(2 * np.pi * (x / (0.9 * reach) + rng.random()))
    return _pairs(x, y + meander / (1 + (3 * y / reach) ** 2))
