"""Seeded multigraphs and nested partitions that make every rule of the structure run."""

import numpy as np

from decrema import generators


def random_multigraph(rng, max_nodes):
    """A number of nodes and a list of edges. Edges close in the list tend to be neighbours."""
    num_nodes = rng.randint(2, max_nodes)
    edges = rng.choice([_scattered, _chain_of_blocks, _band])(rng, num_nodes) or [(0, 1)]
    for _ in range(rng.randint(0, 3)):
        place = rng.randrange(len(edges))
        u, v = edges[place]
        edges.insert(place, rng.choice([(u, v), (v, u), (u, u)]))
    name = rng.sample(range(num_nodes), num_nodes)
    return num_nodes, [(name[u], name[v]) for u, v in edges]


def _scattered(rng, num_nodes):
    count = rng.randint(1, 2 * num_nodes)
    return sorted((rng.randrange(num_nodes), rng.randrange(num_nodes)) for _ in range(count))


def _chain_of_blocks(rng, num_nodes):
    """Bridges and small cycles, mostly end to end, and a few long edges that close it up."""
    edges, used = [], 1
    while used < num_nodes:
        start = used - 1 if rng.random() < 0.7 else rng.randrange(used)
        walk = [start, *range(used, min(used + rng.randint(1, 3), num_nodes))]
        edges += zip(walk, walk[1:] + walk[: rng.random() < 0.6], strict=False)
        used = walk[-1] + 1
    return edges + [tuple(rng.sample(range(num_nodes), 2)) for _ in range(rng.randint(0, 3))]


def _band(rng, num_nodes):
    """A long, narrow lattice with holes."""
    steps = 1, rng.randint(2, 2 + int(num_nodes**0.5))
    pairs = ((u, u + step) for u in range(num_nodes) for step in steps)
    return [(u, v) for u, v in pairs if v < num_nodes and rng.random() < 0.85]


def random_regions(rng, num_edges, depth):
    """A (depth, num_edges) array of nested regions: runs of edges, with a few or all astray."""
    astray = rng.choice([0, 0, 0.1, 1])
    levels, region, count = [], np.arange(num_edges), num_edges
    for level in range(depth):
        run = rng.randint(1, max(3, num_edges // 3) if level == 0 else 3)
        groups = -(-count // run)
        group = [rng.randrange(groups) if rng.random() < astray else k // run for k in range(count)]
        names, region = np.unique(np.array(group, dtype=int)[region], return_inverse=True)
        levels.append(region)
        count = len(names)
    return np.array(levels, dtype=int).reshape(depth, num_edges)


def rings_beside_a_tangle(size):
    """Searches in the rings are long, and a random component makes a numbering dear to keep."""
    tangle = 2 * size + np.random.default_rng(0).integers(size, size=(3 * size, 2))
    return np.vstack([generators.rings(size).edges, tangle])


def ring_with_chords(size):
    """A ring, and then a random matching. Searches are long unless a numbering is kept."""
    ring, matched = np.arange(size), np.random.default_rng(0).permutation(size)
    return np.r_[np.c_[ring, np.roll(ring, -1)], matched.reshape(-1, 2)]
