"""What a graph or a supply network should hold, kept in plain sets, and random changes to both."""

import copy
from fractions import Fraction

import numpy as np
from support.agreement import all_pairs, assert_queries_agree, assert_state_agrees
from support.brute import Brute


class Ledger:
    """Nodes are indices. `sources` is None for a graph without supply."""

    def __init__(self, names, edges, weights=None, sources=None):
        self.names, self.edges = list(names), [tuple(edge) for edge in edges]
        self.weights = [1] * len(self.names) if weights is None else list(weights)
        self.sources = None if sources is None else set(sources)
        self.removed_edges, self.removed_nodes = set(), set()

    def copy(self):
        twin = copy.copy(self)
        vars(twin).update({name: copy.copy(value) for name, value in vars(self).items()})
        return twin

    @property
    def nodes(self):
        return [v for v in range(len(self.names)) if v not in self.removed_nodes]

    @property
    def ids(self):
        return [
            edge
            for edge, ends in enumerate(self.edges)
            if edge not in self.removed_edges and self.removed_nodes.isdisjoint(ends)
        ]

    def reference(self, kind=Brute):
        return kind(len(self.names), self.edges, self.removed_edges, self.removed_nodes)

    def components(self, lost_node=None, lost_edge=None):
        part = {v: {v} for v in self.nodes if v != lost_node}
        for edge in self.ids:
            u, v = self.edges[edge]
            if edge != lost_edge and lost_node not in (u, v) and part[u] is not part[v]:
                part[u] |= part[v]
                part.update(dict.fromkeys(part[v], part[u]))
        return list({id(nodes): nodes for nodes in part.values()}.values())

    def supplied(self, **lost):
        return {v for part in self.components(**lost) if part & self.sources for v in part}

    def weight(self, nodes):
        return float(sum(Fraction(self.weights[v]) for v in nodes))

    def labels(self, nodes):
        return [self.names[v] for v in sorted(nodes)]

    def sums(self):
        parts = self.components()
        sizes = sorted(map(len, parts), reverse=True)
        sums = {
            "num_nodes": len(self.nodes),
            "num_edges": len(self.ids),
            "num_components": len(parts),
            "second_largest_component_size": [*sizes, 0, 0][1],
            "num_connected_pairs": sum(size * (size - 1) // 2 for size in sizes),
            "shortfall": self.weight(v for part in parts if self.weight(part) > 0 for v in part),
        }
        if self.sources is not None:
            fed = self.supplied()
            sums["num_supplied"], sums["supplied_weight"] = len(fed), self.weight(fed)
            sums["unsupplied_weight"] = self.weight(set(self.nodes) - fed)
        return sums


def assert_contents_agree(graph, ledger):
    """All that a supply network can tell without its second structure."""
    assert list(graph.nodes) == ledger.names
    assert list(map(tuple, graph.edges.tolist())) == ledger.edges
    assert graph.node_indices(ledger.names).tolist() == list(range(len(ledger.names)))
    assert graph.remaining_edge_ids().tolist() == ledger.ids
    assert graph.removed_edge_ids().tolist() == sorted(ledger.removed_edges)
    assert (list(graph), graph.num_edges) == (ledger.labels(ledger.nodes), len(ledger.ids))
    assert graph.node_weights().tolist() == ledger.weights
    if ledger.sources is not None:
        fed = ledger.supplied()
        assert sorted(graph.node_indices(graph.sources)) == sorted(ledger.sources)
        assert graph.unsupplied() == ledger.labels(set(ledger.nodes) - fed)
        assert (graph.num_supplied, graph.supplied_weight) == (len(fed), ledger.weight(fed))
        assert graph.unsupplied_weight == ledger.weight(set(ledger.nodes) - fed)


def assert_weak_points_agree(supply, ledger):
    fed, nodes = ledger.supplied(), range(len(ledger.names))
    by_node = [fed - {v} - ledger.supplied(lost_node=v) for v in nodes]
    by_edge = [fed - ledger.supplied(lost_edge=edge) for edge in range(len(ledger.edges))]
    for found, measure in (supply.cut_off_counts(), len), (supply.cut_off_weights(), ledger.weight):
        assert [own.tolist() for own in found] == [
            list(map(measure, cuts)) for cuts in (by_node, by_edge)
        ]
    for v, name in enumerate(ledger.names):
        # The nearest is the one that cuts off the fewest.
        node = min(((len(cut), w) for w, cut in enumerate(by_node) if v in cut), default=None)
        edge = min(((len(cut), e) for e, cut in enumerate(by_edge) if v in cut), default=None)
        assert supply.critical_node(name) == (node and ledger.names[node[1]])
        ends = edge and sorted(ledger.edges[edge[1]], key=lambda x: x not in by_edge[edge[1]])
        assert supply.critical_edge(name) == (ends and tuple(ledger.names[x] for x in ends))


def assert_network_agrees(graph, ledger, rng, kind=Brute):
    reference, pairs = ledger.reference(kind), all_pairs(len(ledger.names))
    assert_state_agrees(graph, reference, ledger.ids)
    assert_queries_agree(graph, reference, pairs[rng.choices(range(len(pairs)), k=30)])
    assert {name: getattr(graph, name) for name in ledger.sums()} == ledger.sums()
    weights = {v: ledger.weight(part) for part in ledger.components() for v in part}
    for v, name in enumerate(ledger.names):
        assert graph.component_weight(name) == weights.get(v, 0)


def random_weight(rng):
    return rng.choice([0, 1, rng.randint(-9, 9), rng.uniform(-3, 3), rng.uniform(-1e5, 1e5)])


def _some(rng, items):
    return rng.sample(sorted(items), min(len(items), rng.randint(1, 3)))


def _apply(graph, ledger, rng, singly, together, items, record):
    """Changes them one by one or in a batch, and checks whom each call reports."""
    batches = [[item] for item in items] if singly and rng.random() < 0.5 else [items]
    for batch in batches:
        before = None if ledger.sources is None else ledger.supplied()
        reported = singly(batch[0]) if singly and len(batch) == 1 else together(batch)
        record(batch)
        if before is None:
            assert reported is None
        else:
            assert reported == ledger.labels((before ^ ledger.supplied()) - ledger.removed_nodes)


def remove_edges(graph, ledger, rng):
    calls = graph.remove_edge_by_id, graph.remove_edges_by_id
    _apply(graph, ledger, rng, *calls, _some(rng, ledger.ids), ledger.removed_edges.update)


def remove_edges_whose_ends_may_be_out(graph, ledger, rng):
    def remove(ids):
        return graph.remove_edges_by_id(ids, allow_removed_ends=True)

    ids = _some(rng, set(range(len(ledger.edges))) - ledger.removed_edges)
    _apply(graph, ledger, rng, None, remove, ids, ledger.removed_edges.update)


def restore_edges(graph, ledger, rng):
    calls, removed = (graph.restore_edge_by_id, graph.restore_edges_by_id), ledger.removed_edges
    _apply(graph, ledger, rng, *calls, _some(rng, removed), removed.difference_update)


def change_edges_by_their_ends(graph, ledger, rng):
    verb = rng.choice(["remove", "restore"])
    ids = _some(rng, ledger.ids if verb == "remove" else ledger.removed_edges)

    def record(pairs):
        # Which of several parallel edges it takes is the graph's choice.
        flipped = ledger.removed_edges ^ set(graph.removed_edge_ids().tolist())
        assert flipped <= (set(ledger.ids) if verb == "remove" else ledger.removed_edges)
        named = [sorted(map(ledger.names.index, pair)) for pair in pairs]
        assert sorted(sorted(ledger.edges[edge]) for edge in flipped) == sorted(named)
        ledger.removed_edges ^= flipped

    pairs = [[ledger.names[v] for v in rng.sample(ledger.edges[edge], 2)] for edge in ids]
    singly, together = getattr(graph, f"{verb}_edge"), getattr(graph, f"{verb}_edges_from")
    _apply(graph, ledger, rng, lambda pair: singly(*pair), together, pairs, record)


def change_nodes(graph, ledger, rng):
    verb = rng.choice(["remove", "restore", "restore"])
    nodes = ledger.labels(_some(rng, ledger.nodes if verb == "remove" else ledger.removed_nodes))

    def record(names):
        ledger.removed_nodes ^= set(map(ledger.names.index, names))

    calls = getattr(graph, f"{verb}_node"), getattr(graph, f"{verb}_nodes_from")
    _apply(graph, ledger, rng, *calls, nodes, record)


def trace(graph, ledger, rng):
    of_nodes = rng.random() < 0.5
    removed = ledger.removed_nodes if of_nodes else ledger.removed_edges
    pool = _some(rng, range(len(ledger.names if of_nodes else ledger.edges)))
    items, restore, expected = rng.choices(pool, k=5) if pool else [], [], []
    fields = list(ledger.sums())
    if ledger.sources is not None and rng.random() < 0.8:
        fields = fields[-3:]
    for item in items:
        restore.append(item in removed)
        removed ^= {item}
        expected.append(tuple(map(ledger.sums().get, fields)))
    if of_nodes:
        rows = graph.trace_nodes(items, restore=restore, fields=fields)
    else:
        rows = graph.trace_edges(items, restore=restore, fields=fields, allow_removed_ends=True)
    assert rows.tolist() == expected


def _new_label(ledger, rng):
    count = len(ledger.names)
    return rng.choice(
        [x for x in (count, count, f"new{count}", -7 * count - 1) if x not in ledger.names]
    )


def add_node(graph, ledger, rng):
    name, weight = _new_label(ledger, rng), rng.choice([None, random_weight(rng)])
    assert graph.add_node(name, weight=weight) == len(ledger.names)
    ledger.names.append(name)
    ledger.weights.append(1 if weight is None else weight)


def add_edges(graph, ledger, rng):
    def end():
        if ledger.nodes and rng.random() < 0.85:
            return rng.choice(ledger.nodes)
        ledger.names.append(_new_label(ledger, rng))
        ledger.weights.append(1)
        return len(ledger.names) - 1

    edges = [(end(), end()) for _ in range(rng.choice([1, 1, 2, 4]))]
    pairs = [(ledger.names[u], ledger.names[v]) for u, v in edges]
    singly = rng.random() < 0.5
    ids = [graph.add_edge(*pair) for pair in pairs] if singly else graph.add_edges_from(pairs)
    assert np.array_equal(ids, len(ledger.edges) + np.arange(len(edges)))
    ledger.edges += edges


def set_weight(graph, ledger, rng):
    v = rng.randrange(len(ledger.names))
    ledger.weights[v] = random_weight(rng)
    graph.set_weight(ledger.names[v], ledger.weights[v])


def change_a_source(graph, ledger, rng):
    if ledger.sources is None or not (pool := [*ledger.sources, *_some(rng, ledger.nodes)]):
        return
    v, before = rng.choice(pool), ledger.supplied()
    reported = (graph.remove_source if v in ledger.sources else graph.add_source)(ledger.names[v])
    ledger.sources ^= {v}
    assert reported == ledger.labels(before ^ ledger.supplied())


CHANGES = [
    *(remove_edges, remove_edges_whose_ends_may_be_out, restore_edges, restore_edges),
    *(change_edges_by_their_ends, change_nodes, trace),
    *(add_node, add_edges, set_weight, change_a_source),
]
