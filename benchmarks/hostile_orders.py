"""Graphs of about n nodes whose edges are listed in an order that is hard on local search.

Most keep a long face open, so that the second route for each removed edge is far away.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from decrema import Network, generators


def _network(*groups: tuple[ArrayLike, ArrayLike]) -> Network:
    edges = np.concatenate(
        [np.stack(np.broadcast_arrays(*ends), axis=-1).reshape(-1, 2) for ends in groups]
    )
    return Network(range(int(edges.max()) + 1), edges)


def _lattice(rows: int, n: int) -> NDArray[Any]:
    return np.arange(n // rows * rows).reshape(rows, -1)


def ladder_from_the_middle(n: int) -> Network:
    """The rungs go from the middle outwards, then the rails."""
    rails = _lattice(2, n)
    outwards = np.argsort(abs(rails[0] - rails.shape[1] // 2), kind="stable")
    return _network((rails[0, outwards], rails[1, outwards]), (rails[:, :-1], rails[:, 1:]))


def nested_cycles(count: int, n: int) -> Network:
    """Concentric cycles, joined by rungs, go one after another from the innermost."""
    cycles = _lattice(count, n)
    return _network((cycles, np.roll(cycles, -1, axis=1)), (cycles[:-1], cycles[1:]))


def thin_cylinder(girth: int, n: int) -> Network:
    """The short cycles round a long tube go from one end, then its long lines."""
    cycles = _lattice(n // girth, n)
    return _network((cycles, np.roll(cycles, -1, axis=1)), (cycles[:-1].T, cycles[1:].T))


def hubs(count: int, n: int) -> Network:
    """Every other node is joined to each hub. The edges go hub by hub."""
    return _network((np.arange(count)[:, None], np.arange(count, n)))


def hubs_on_a_rim(count: int, n: int) -> Network:
    """A cycle whose nodes are joined to the hubs in turn. The cycle goes first."""
    rim = np.arange(count, n)
    return _network((rim, np.roll(rim, -1)), (rim % count, rim))


def grid_to_a_snake(n: int) -> Network:
    """A grid is slit row by row into one winding cycle, which goes last."""
    side = 2 * (math.isqrt(n) // 2)
    grid = _lattice(side, side * side)
    slit = np.ones((side - 1, side), dtype=bool)
    slit[:, 0] = slit[::2, -1] = slit[1::2, 1] = False
    upper, lower = grid[:-1], grid[1:]
    return _network(
        (upper[slit], lower[slit]),
        (grid[1:-1, 0], grid[1:-1, 1]),
        (grid[:, 1:-1], grid[:, 2:]),
        (grid[[0, -1], 0], grid[[0, -1], 1]),
        (upper[~slit], lower[~slit]),
    )


def torus(n: int) -> Network:
    """A cubic lattice that wraps round. Its edges go axis by axis."""
    side = round(n ** (1 / 3))
    cube = np.arange(side**3).reshape(side, side, side)
    return _network(*((cube, np.roll(cube, 1, axis)) for axis in range(3)))


def ring_with_chords(n: int, *, ring_first: bool) -> Network:
    """A cycle and a random matching, which has no small separators. The cycle goes in order."""
    ring = np.arange(n // 2 * 2)
    matched = np.random.default_rng(0).permutation(ring)
    cycle, chords = (ring, np.roll(ring, -1)), (matched[::2], matched[1::2])
    return _network(cycle, chords) if ring_first else _network(chords, cycle)


FAMILIES: dict[str, Callable[[int], Network]] = {
    "two rings, ring by ring": lambda n: generators.rings(n // 2),
    "wheel, spokes first": generators.wheel,
    "two hubs, hub by hub": generators.two_hubs,
    "two hubs, paths of 8 edges": lambda n: generators.two_hubs(n // 7, 8),
    "triangle strip, crossings first": generators.triangle_strip,
    "path, by halving": generators.path,
    "ladder, from the middle": ladder_from_the_middle,
    "8 nested cycles": lambda n: nested_cycles(8, n),
    "64 nested cycles": lambda n: nested_cycles(64, n),
    "square root of n nested cycles": lambda n: nested_cycles(math.isqrt(n), n),
    "cylinder of girth 8": lambda n: thin_cylinder(8, n),
    "cylinder of girth 40": lambda n: thin_cylinder(40, n),
    "grid, slit into a snake": grid_to_a_snake,
    "5 hubs, hub by hub": lambda n: hubs(5, n),
    "100 hubs on a rim, rim first": lambda n: hubs_on_a_rim(100, n),
    "3-dimensional torus, axis by axis": torus,
    "ring with random chords, ring first": lambda n: ring_with_chords(n, ring_first=True),
    "ring with random chords, chords first": lambda n: ring_with_chords(n, ring_first=False),
}
