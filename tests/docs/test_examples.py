"""Each example runs, and networkx confirms what it found."""

import runpy
from pathlib import Path

import networkx as nx

EXAMPLES = Path(__file__).parents[2] / "examples"


def run(name):
    return runpy.run_path(str(EXAMPLES / f"{name}.py"))


def test_the_cascade_spreads_and_ends_with_no_line_overloaded(capsys):
    result = run("cascade")
    assert capsys.readouterr().out.count("more trip") >= 2
    grid, plants = nx.Graph(result["grid"].to_networkx()), result["plants"]
    for u, v in nx.bridges(grid):
        island = nx.node_connected_component(grid, u)
        side = nx.node_connected_component(nx.restricted_view(grid, [], [(u, v)]), u)
        surplus = len(island) * len(side & plants) - len(side) * len(island & plants)
        assert abs(surplus) <= result["LINE_RATING"] * len(island & plants)


def test_the_attack_begins_with_the_worst_articulation_point():
    result = run("attack")
    streets = nx.Graph(result["streets"].edges.tolist())

    def largest_without(nodes):
        edges = list(streets.edges(nodes))
        streets.remove_nodes_from(nodes)
        largest = max(map(len, nx.connected_components(streets)))
        streets.add_edges_from(edges)
        return largest

    best = min(largest_without([v]) for v in list(nx.articulation_points(streets)))
    assert largest_without(result["targets"][:1]) == best
    assert largest_without(result["targets"]) == result["streets"].largest_component_size < best


def test_dismantling_leaves_small_parts_and_needs_every_junction_that_stays_out():
    result = run("dismantle")
    streets = nx.Graph(result["streets"].edges.tolist())

    def sizes_without(nodes):
        return sorted(map(len, nx.connected_components(nx.restricted_view(streets, nodes, []))))

    removed, needed, limit = result["removed"], set(result["needed"]), result["limit"]
    assert needed < set(removed)
    assert sizes_without(needed)[-1] <= limit
    assert all(sizes_without(needed - {each})[-1] > limit for each in needed)
    step = result["second_largest"].index(result["peak"]) + 1
    assert sizes_without(removed[:step])[-2] == result["peak"]


def test_pruning_leaves_a_minimal_biconnected_network():
    pruned = nx.Graph(run("prune")["network"].to_networkx())
    assert nx.is_biconnected(pruned)
    for u, v in list(pruned.edges):
        if min(pruned.degree[u], pruned.degree[v]) > 2:
            pruned.remove_edge(u, v)
            assert not nx.is_biconnected(pruned)
            pruned.add_edge(u, v)


def weight_fed(edges, sources, weights):
    graph = nx.Graph(edges.tolist())
    graph.add_nodes_from(sources)
    return weights[list({v for s in sources for v in nx.node_connected_component(graph, s)})].sum()


def test_no_other_tie_switch_brings_back_more():
    result = run("tie_switch")
    edges, switches = result["streets"].edges, result["is_open"].nonzero()[0]
    live = {*range(len(edges))} - {*switches, *result["faults"]}
    fed = [weight_fed(edges[[*live, switch]], [0], result["load"]) for switch in switches]
    assert result["feeder"].supplied_weight == max(fed)
    assert len(set(fed)) > 2


def test_the_repairs_begin_with_the_best_and_end_with_everyone_supplied():
    result = run("repair_order")
    edges, people, order = result["town"].edges, result["people"], result["order"]
    broken = [*order, *result["broken"]]
    whole = {*range(len(edges))} - {*broken}

    def dry_after(repairs):
        return people.sum() - weight_fed(edges[[*whole, *repairs]], result["wells"], people)

    assert result["still_dry"][0] == min(dry_after([pipe]) for pipe in broken)
    assert result["still_dry"][9] == dry_after(order[:10])
    assert dry_after(order) == 0


def test_the_districts_end_up_even_and_each_in_one_piece():
    result = run("districts")
    state, district = nx.Graph(result["ends"].tolist()), result["district"]
    members = [(district == number).nonzero()[0] for number in range(4)]
    assert all(nx.is_connected(state.subgraph(own)) for own in members)
    sizes = [result["people"][own].sum() for own in members]
    assert max(sizes) < 1.05 * min(sizes)
