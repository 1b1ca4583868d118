"""The answers of brute.py for graphs of any size, recomputed by igraph."""

from itertools import chain

import igraph
import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import breadth_first_order, connected_components


class Recomputed:
    def __init__(self, num_nodes, edges, removed_edges=(), removed_nodes=()):
        edges = np.asarray(edges, dtype=np.int64).reshape(-1, 2)
        gone = np.zeros(num_nodes, dtype=bool)
        gone[np.fromiter(removed_nodes, dtype=np.int64)] = True
        remains = ~gone[edges].any(axis=1) & (edges[:, 0] != edges[:, 1])
        remains[np.fromiter(removed_edges, dtype=np.int64)] = False
        ids = np.flatnonzero(remains)
        graph = igraph.Graph(num_nodes, zip(*edges[ids].T.tolist(), strict=True))

        # The base class gives a spanning tree of each block, as edges.
        trees, cuts = igraph.GraphBase.biconnected_components(graph, True)
        self.articulation_points = sorted(cuts)
        self.bridges = np.sort(ids[graph.bridges()]).tolist()
        self.component = np.where(gone, -1, igraph.GraphBase.connected_components(graph))
        remains[self.bridges] = False
        parts = connected_components(_matrix(num_nodes, *edges[remains].T), directed=False)[1]
        self.two_edge_component = np.where(gone, -1, parts)

        # The block forest: nodes, then blocks, then a root that is joined to each component.
        tree_edges = ids[np.fromiter(chain.from_iterable(trees), dtype=np.int64)]
        block = num_nodes + np.repeat(np.arange(len(trees)), list(map(len, trees))).astype(int)
        self._root = num_nodes + len(trees)
        self._incidence = edges[tree_edges].reshape(-1), block.repeat(2)
        leaders = np.unique(self.component, return_index=True)[1]
        forest = _matrix(
            self._root + 1,
            np.append(self._incidence[0], leaders),
            np.append(self._incidence[1], np.full(len(leaders), self._root)),
        )
        self._parent = breadth_first_order(forest, self._root, directed=False)[1]
        self._bridge_of = np.full(self._root, -1)
        self._bridge_of[block] = np.where(remains[tree_edges], -1, tree_edges)

    def separators(self, u, v):
        up, down = self._way_up(u), self._way_up(v)
        while len(up) > 1 and len(down) > 1 and up[-2] == down[-2]:
            up.pop()
            down.pop()
        path = up + down[-2::-1]
        cut = path[2] if len(path) > 3 else -1
        for near, block in zip(path[::2], path[1::2], strict=False):
            if self._bridge_of[block] >= 0:
                return cut, int(self._bridge_of[block]), near
        return cut, -1, -1

    def _way_up(self, node):
        way = [node]
        while way[-1] != self._root:
            way.append(self._parent.item(way[-1]))
        return way

    @property
    def blocks(self):
        blocks = {}
        for node, block in np.column_stack(self._incidence).tolist():
            blocks.setdefault(block, set()).add(node)
        return list(blocks.values())


def _matrix(size, rows, columns):
    return coo_array((np.ones(len(rows)), (rows, columns)), shape=(size, size)).tocsr()
