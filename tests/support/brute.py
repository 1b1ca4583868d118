"""Every answer straight from its definition: take a node or an edge away and see what falls apart.

Slow, and shares nothing with the code under test. Nodes are indices.
"""

from functools import cached_property


class Brute:
    def __init__(self, num_nodes, edges, removed_edges=(), removed_nodes=()):
        self.all_nodes = range(num_nodes)
        self.nodes = [v for v in self.all_nodes if v not in removed_nodes]
        self.edges = {
            edge: (int(u), int(v))
            for edge, (u, v) in enumerate(edges)
            if edge not in removed_edges and u not in removed_nodes and v not in removed_nodes
        }
        self.component = self.parts()
        self.without_node = {v: self.parts(lost_nodes={v}) for v in self.nodes}
        self.without_edge = {edge: self.parts(lost_edges={edge}) for edge in self.edges}

    def parts(self, lost_nodes=(), lost_edges=()):
        """For each node, the least node that it is connected to; -1 if it is gone."""
        part = [v if v in self.nodes and v not in lost_nodes else -1 for v in self.all_nodes]
        for edge, (u, v) in self.edges.items():
            kept, dropped = sorted((part[u], part[v]))
            if edge not in lost_edges and 0 <= kept < dropped:
                part = [kept if p == dropped else p for p in part]
        return part

    def separators(self, u, v):
        """Of connected nodes: the nearest separating node, edge and near end of it, or -1."""
        cuts = [w for w, p in self.without_node.items() if w not in (u, v) and p[u] != p[v]]
        bridges = [edge for edge, p in self.without_edge.items() if p[u] != p[v]]
        # The nearest one leaves the fewest nodes on u's side.
        cut = min(cuts, key=lambda w: _size(self.without_node[w], u), default=-1)
        bridge = min(bridges, key=lambda edge: _size(self.without_edge[edge], u), default=-1)
        if bridge < 0:
            return cut, -1, -1
        part = self.without_edge[bridge]
        return cut, bridge, next(end for end in self.edges[bridge] if part[end] == part[u])

    @cached_property
    def articulation_points(self):
        whole = _count(self.component)
        return [v for v, part in self.without_node.items() if _count(part) > whole]

    @cached_property
    def bridges(self):
        whole = _count(self.component)
        return [edge for edge, part in self.without_edge.items() if _count(part) > whole]

    @cached_property
    def two_edge_component(self):
        return self.parts(lost_edges=self.bridges)

    @cached_property
    def blocks(self):
        """Two edges share a block if no node's loss puts them in different parts."""
        blocks = {}
        for u, v in self.edges.values():
            if u != v:
                sides = tuple(max(part[u], part[v]) for part in self.without_node.values())
                blocks.setdefault((self.component[u], sides), set()).update((u, v))
        return list(blocks.values())


def _size(parts, v):
    return parts.count(parts[v])


def _count(parts):
    return len(set(parts) - {-1})
