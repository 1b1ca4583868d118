"""Compare a DecrementalGraph with a reference: a Brute or a Recomputed."""

from collections import Counter

import numpy as np

COUNTS = ("num_components", "largest_component_size", "num_bridges", "num_articulation_points")
QUERIES = (
    "connected",
    "two_edge_connected",
    "biconnected",
    "nearest_articulation_point",
    "nearest_bridge",
)


def all_pairs(num_nodes):
    return np.indices((num_nodes, num_nodes)).reshape(2, -1).T


def expected_counts(reference):
    sizes = np.bincount(np.asarray(reference.component, dtype=int) + 1, minlength=2)[1:]
    return (
        np.count_nonzero(sizes),
        sizes.max(),
        len(reference.bridges),
        len(reference.articulation_points),
    )


def expected_answers(reference, u, v):
    """The five answers as the array queries give them, and then the near end of the bridge."""
    if not 0 <= reference.component[u] == reference.component[v]:
        return False, False, False, -1, -1, -1
    cut, bridge, near = reference.separators(u, v)
    return True, bridge < 0, bridge < 0 and cut < 0, cut, bridge, near


def array_answers(graph, pairs):
    columns = [getattr(graph, f"{query}_many")(pairs).tolist() for query in QUERIES]
    return list(zip(*columns, strict=True))


def counts(graph):
    return tuple(getattr(graph, name) for name in COUNTS)


def assert_queries_agree(graph, reference, pairs):
    nodes, edges = graph.nodes, graph.edges
    for (u, v), found in zip(pairs.tolist(), array_answers(graph, pairs), strict=True):
        *yes_no, cut, bridge, near = expected_answers(reference, u, v)
        assert found == (*yes_no, cut, bridge), f"array queries on {u}, {v}"
        far = int(edges[bridge].sum()) - near if bridge >= 0 else -1
        assert [getattr(graph, query)(nodes[u], nodes[v]) for query in QUERIES] == [
            *yes_no,
            nodes[cut] if cut >= 0 else None,
            (nodes[near], nodes[far]) if bridge >= 0 else None,
        ], f"queries on {u}, {v}"


def assert_state_agrees(graph, reference, remaining_edges):
    """Every count, listing, and question about one node or edge."""
    nodes = graph.nodes
    ends = {edge: tuple(nodes[v] for v in graph.edges[edge]) for edge in sorted(remaining_edges)}
    components = _parts(nodes, reference.component)
    present = [v for v, part in zip(nodes, reference.component, strict=True) if part >= 0]
    cuts = [nodes[v] for v in reference.articulation_points]

    assert counts(graph) == expected_counts(reference)
    assert (graph.num_nodes, len(graph), list(graph)) == (len(present), len(present), present)
    assert (graph.num_edges, graph.remaining_edge_ids().tolist()) == (len(ends), list(ends))
    assert graph.articulation_points() == cuts
    assert graph.bridges() == [ends[edge] for edge in reference.bridges]
    assert graph.connected_components() == components
    assert graph.two_edge_connected_components() == _parts(nodes, reference.two_edge_component)
    blocks = Counter(frozenset(nodes[v] for v in block) for block in reference.blocks)
    assert Counter(map(frozenset, graph.biconnected_components())) == blocks
    listed = graph.biconnected_components()
    for edge, block in enumerate(graph.block_labels().tolist()):
        pair = set(ends.get(edge, ()))
        assert (block >= 0 and pair <= listed[block]) if len(pair) == 2 else block == -1, edge

    degree = Counter(v for pair in ends.values() for v in pair)
    assert graph.degrees().tolist() == [degree[v] for v in nodes]
    for v, number in zip(nodes, graph.component_labels().tolist(), strict=True):
        component = components[number] if number >= 0 else set()
        assert (v in graph) == (v in component) == (v in present), v
        assert (graph.component(v), graph.component_size(v)) == (component, len(component)), v
        assert (graph.is_articulation_point(v), graph.degree(v)) == (v in cuts, degree[v]), v
    joined = set(map(frozenset, ends.values()))
    bridged = {frozenset(ends[edge]) for edge in reference.bridges}
    for u, v in ((nodes[v], nodes[u]) for u, v in graph.edges.tolist()):
        assert graph.has_edge(u, v) == ({u, v} in joined), (u, v)
        assert graph.is_bridge(u, v) == ({u, v} in bridged), (u, v)


def _parts(nodes, labels):
    parts = {}
    for node, label in zip(nodes, labels, strict=True):
        if label >= 0:
            parts.setdefault(label, set()).add(node)
    return list(parts.values())
