import copy
import random

import numpy as np
import pytest
from support.brute import Brute
from support.samples import random_multigraph, random_regions

from decrema import (
    DecrementalGraph,
    Division,
    EdgeNotFound,
    InvalidInput,
    Network,
    NodeNotFound,
    SupplyNetwork,
    generators,
)


def fed(brute, sources, **lost):
    parts = brute.parts(**lost)
    return {v for v in brute.nodes if parts[v] >= 0 and parts[v] in {parts[s] for s in sources}}


def assert_supply_agrees(supply, brute, sources):
    name, now = supply.nodes, fed(brute, sources)
    assert supply.num_supplied == len(now)
    assert supply.unsupplied() == [name[v] for v in brute.nodes if v not in now]
    assert (list(supply), len(supply)) == ([name[v] for v in brute.nodes], len(brute.nodes))
    assert supply.remaining_edge_ids().tolist() == list(brute.edges)
    assert supply.num_edges == len(brute.edges)

    by_node = {w: now - {w} - fed(brute, sources, lost_nodes={w}) for w in brute.nodes}
    by_edge = {edge: now - fed(brute, sources, lost_edges={edge}) for edge in brute.edges}
    points = [("node", name[w], None, len(cut)) for w, cut in by_node.items() if cut] + [
        ("edge", tuple(name[end] for end in brute.edges[edge]), edge, len(cut))
        for edge, cut in by_edge.items()
        if cut
    ]
    assert supply.weak_points() == sorted(points, key=lambda point: -point[3])
    assert [counts.tolist() for counts in supply.cut_off_counts()] == [
        [len(by_node.get(v, ())) for v in range(len(name))],
        [len(by_edge.get(edge, ())) for edge in range(len(supply.edges))],
    ]

    for v in brute.all_nodes:
        # The nearest is the one that cuts off the fewest.
        nodes = sorted((len(cut), name[w]) for w, cut in by_node.items() if v in cut)
        edges = sorted(
            (
                len(cut),
                tuple(name[end] for end in sorted(brute.edges[e], key=lambda x: x not in cut)),
            )
            for e, cut in by_edge.items()
            if v in cut
        )
        assert supply.supplied(name[v]) == (v in now)
        assert supply.critical_node(name[v]) == (nodes[0][1] if nodes else None)
        assert supply.critical_edge(name[v]) == (edges[0][1] if edges else None)


def remove_something(supply, brute, rng):
    """Make one of the six kinds of removal, and return what it reports."""
    name = supply.nodes
    ids = rng.sample(list(brute.edges), min(3, len(brute.edges)))
    pairs = [[name[end] for end in rng.sample(brute.edges[edge], 2)] for edge in ids]
    nodes = [name[v] for v in rng.sample(brute.nodes, min(2, len(brute.nodes)))]
    call, *arguments = rng.choice(
        [
            (supply.remove_edge, *pairs[0]),
            (supply.remove_edge_by_id, ids[0]),
            (supply.remove_node, nodes[0]),
            (supply.remove_edges_from, pairs),
            (supply.remove_edges_by_id, ids),
            (supply.remove_nodes_from, nodes),
        ]
    )
    return call(*arguments)


@pytest.mark.parametrize("oracle", ["search", "dynamic"])
@pytest.mark.parametrize("division", [None, "auto", (3, 6), "random"], ids=str)
def test_every_answer_after_every_removal(division, oracle):
    for seed in range(40):
        rng = random.Random(f"{division} {oracle} {seed}")
        size, edges = random_multigraph(rng, 14)
        name = rng.choice([range(size), range(1, size + 1), [f"n{v}" for v in range(size)]])
        sources = rng.choices(range(size), k=rng.randint(0, 4))
        option = Division(random_regions(rng, len(edges), 2)) if division == "random" else division
        supply = SupplyNetwork(
            Network(name, edges), [name[s] for s in sources], division=option, oracle=oracle
        )
        brute = Brute(size, edges)
        while brute.edges:
            assert_supply_agrees(supply, brute, sources)
            before, reported = brute, remove_something(supply, brute, rng)
            lost_edges = set(range(len(edges))) - set(supply.remaining_edge_ids().tolist())
            brute = Brute(
                size, edges, lost_edges, {v for v in range(size) if name[v] not in supply}
            )
            assert len(brute.edges) + len(brute.nodes) < len(before.edges) + len(before.nodes)
            lost = (fed(before, sources) - fed(brute, sources)) & set(brute.nodes)
            assert reported == [name[v] for v in sorted(lost)]


def test_traces_give_the_number_supplied():
    for seed in range(30):
        rng = random.Random(seed)
        size, edges = random_multigraph(rng, 12)
        sources = rng.sample(range(size), 2)
        supply = SupplyNetwork(edges, sources, num_nodes=size, division=(3, 6))
        brute = Brute(size, edges)
        ids, nodes = rng.sample(range(len(edges)), len(edges)), rng.sample(range(size), size)
        with supply.trial():
            assert supply.trace_edges(ids).tolist() == [
                len(fed(brute, sources, lost_edges=ids[: k + 1])) for k in range(len(ids))
            ]
        assert supply.trace_nodes(nodes).tolist() == [
            len(fed(brute, sources, lost_nodes=nodes[: k + 1])) for k in range(size)
        ]


@pytest.mark.parametrize(
    ("call", "arguments", "error"),
    [
        *(
            (call, [3], NodeNotFound)
            for call in ["supplied", "critical_node", "critical_edge", "remove_node", "node_index"]
        ),
        ("remove_edge", [0, 3], NodeNotFound),
        ("remove_edges_from", [[(0, 1), (3, 0)]], NodeNotFound),
        ("remove_nodes_from", [[1, 3]], NodeNotFound),
        ("trace_nodes", [[1, 3]], NodeNotFound),
        ("remove_edge_by_id", [2], EdgeNotFound),
        ("remove_edge_by_id", [-1], EdgeNotFound),
        ("remove_edge_by_id", [2.0], InvalidInput),
        ("supplied", [3.0], NodeNotFound),
        ("supplied", ["1"], NodeNotFound),
        ("remove_edges_by_id", [[0, 3]], EdgeNotFound),
        ("remove_edges_by_id", [[0, 0]], EdgeNotFound),
        ("remove_edge", [0, 2], EdgeNotFound),
        ("trace_edges", [[0, 2]], EdgeNotFound),
    ],
)
def test_the_hidden_hub_and_its_edges_cannot_be_named(call, arguments, error):
    supply = SupplyNetwork([(0, 1), (1, 2)], [0])
    with pytest.raises(error):
        getattr(supply, call)(*arguments)
    assert (supply.num_supplied, supply.num_edges, len(supply.edges)) == (3, 2, 2)
    assert 3 not in supply
    assert not supply.has_edge(0, 3)


def test_sources_default_to_the_networks_own():
    network = Network(["a", "b", "c"], [(0, 1)], sources=["c"])
    assert SupplyNetwork(network).unsupplied() == ["a", "b"]
    assert SupplyNetwork(network, ["a"]).unsupplied() == ["c"]
    with pytest.raises(InvalidInput, match="sources="):
        SupplyNetwork([("a", "b")])
    with pytest.raises(InvalidInput, match="'ab'"):
        SupplyNetwork(network, "ab")
    with pytest.raises(NodeNotFound, match="'z'"):
        SupplyNetwork(network, ["a", "z"])


@pytest.mark.parametrize("duplicate", [SupplyNetwork.copy, copy.copy, copy.deepcopy])
def test_a_copy_is_independent(duplicate):
    supply = SupplyNetwork([("a", "b"), ("b", "c")], ["a", "c"])
    supply.remove_node("a")
    assert duplicate(supply).remove_node("c") == ["b"]
    assert supply.supplied("b")


def test_thousands_of_sources_cost_little_more_work_than_one():
    town = generators.town(30_000)
    order = np.random.default_rng(0).permutation(town.num_edges)

    def work(sources):
        supply = SupplyNetwork(town, sources)
        assert supply.trace_edges(order)[-1] == len(sources)
        return supply.stats()["work"]

    assert 0 < work(range(0, 30_000, 10)) < 3 * work([0])


@pytest.mark.parametrize(
    "call", ["remove_edge_by_id", "remove_node", "has_node", "node_index", "remove_edges_by_id"]
)
@pytest.mark.parametrize(
    "given", [np.array(1), np.uint8(1), np.array([1]), 1.0, True, "1", None, [1], -1, 2, 3, 2**70]
)
def test_it_takes_and_refuses_what_a_graph_does(call, given):
    def outcome(structure):
        try:
            answer = getattr(structure, call)(given)
        except Exception as error:
            return type(error)
        return structure.remaining_edge_ids().tolist(), call.startswith("remove") or answer

    line = [(0, 1), (1, 2)]
    assert outcome(SupplyNetwork(line, [0])) == outcome(DecrementalGraph(line))


def test_kinds_of_source_by_name():
    kinds = {"reservoirs": ["lake"], "tanks": ["tower"]}
    names = ["lake", "tower", "town", "tank"]
    network = Network(names, [(0, 1), (1, 2)], sources=names[:2], source_kinds=kinds)
    assert SupplyNetwork(network).used_source_kinds == ["reservoirs", "tanks"]
    water = SupplyNetwork(network, "reservoirs")
    assert (water.used_source_kinds, water.critical_edge("tower")) == (
        ["reservoirs"],
        ("tower", "lake"),
    )
    assert SupplyNetwork(network, ["tank", "tanks"]).sources == ["tank", "tower"]
    with pytest.raises(NodeNotFound, match="reservoirs, tanks"):
        SupplyNetwork(network, ["wells"])


def test_sources_come_and_go():
    supply = SupplyNetwork([("a", "b"), ("c", "d")], ["a"])
    assert supply.add_source("d") == ["c", "d"]
    assert (supply.num_components, supply.add_edge("d", "e"), supply.num_edges) == (2, 2, 3)
    assert supply.remove_source("a") == ["a", "b"]
    assert (supply.sources, supply.is_source("a")) == (["d"], False)
    supply.remove_node("b")
    for call, node, error in [
        (supply.add_source, "d", InvalidInput),
        (supply.add_source, "b", NodeNotFound),
        (supply.remove_source, "a", InvalidInput),
        (supply.remove_edge_by_id, 3, EdgeNotFound),
    ]:
        with pytest.raises(error, match=str(node)):
            call(node)


def test_it_has_every_member_of_a_graph():
    assert {name for name in dir(DecrementalGraph) if name[0] != "_"} <= set(dir(SupplyNetwork))


def test_whoever_asks_only_about_supply_has_one_structure():
    town = generators.town(20_000)
    supply = SupplyNetwork(town, [0], weights=np.arange(20_000))
    supply.remove_nodes_from([5])
    assert supply.has_edge(*town.edges[-1])
    before = supply.stats()["bytes"]
    with supply.trial():
        supply.trace_edges(supply.incident_edge_ids(9), fields=["unsupplied_weight", "num_edges"])
        assert supply.critical_node(9) is None
        assert 9 in supply.unsupplied()
        assert supply.weak_points()
    assert supply.stats()["bytes"] < 1.1 * before
    assert supply.num_bridges > 0
    assert supply.stats()["bytes"] > 1.4 * before


def test_asking_about_the_network_in_each_trial_does_not_build_it_each_time():
    supply = SupplyNetwork(generators.town(20_000), [0])
    alone, graph = supply.stats()["bytes"], DecrementalGraph(generators.town(20_000))
    for edge in range(5):
        with supply.trial(), graph.trial():
            supply.remove_edge_by_id(edge)
            graph.remove_edge_by_id(edge)
            assert supply.num_bridges == graph.num_bridges
        assert (supply.stats()["bytes"] > 1.4 * alone) == (edge > 0)
