"""Results by node and by edge, against networkx, and joined to the user's own tables."""

import pickle
import random

import networkx as nx
import pandas as pd
import pytest

from decrema import DecrementalGraph, EdgeNotFound, Network, SupplyNetwork, studies
from decrema.generators import town


def random_case(seed):
    rng = random.Random(seed)
    n = rng.randint(2, 14)
    edges = [(rng.randrange(n), rng.randrange(n)) for _ in range(rng.randint(1, 20))]
    graph = nx.MultiGraph()
    graph.add_nodes_from(range(n))
    graph.add_edges_from((u, v, key) for key, (u, v) in enumerate(edges))
    return rng, Network(range(n), edges), graph


@pytest.mark.parametrize("has_sources", [True, False])
def test_the_step_at_which_each_node_was_cut_off(has_sources):
    for seed in range(150):
        rng, network, graph = random_case(seed)
        sources = rng.sample(list(graph), 2) if has_sources else None
        components, states, failures, failed_at = list(nx.connected_components(graph)), [], [], {}
        states.append(list(nx.connected_components(graph)))
        while graph.number_of_edges() and rng.random() < 0.93:
            if rng.random() < 0.3:
                graph.remove_node(node := rng.choice(list(graph)))
                failures.append(f"node {node}")
                failed_at[node] = len(failures)
            else:
                graph.remove_edge(*(edge := rng.choice(list(graph.edges))))
                failures.append(f"edge {edge[2]}")
            states.append(list(nx.connected_components(graph)))
        frame = studies.replay(network, failures, sources=sources).node_frame()
        assert frame["failed_at"].dropna().to_dict() == failed_at
        found = frame["cut_off_at"].dropna().to_dict()
        for step, pieces in enumerate(states):
            spared = {node for node in network.nodes if found.get(node, step + 1) > step}
            newly = {node for node, at in found.items() if at == step}
            assert newly <= set().union(*pieces)
            for piece in pieces:
                if has_sources:
                    assert piece <= spared if piece & set(sources) else not piece & spared
                    continue
                whole = next(each for each in components if piece <= each)
                rivals = [other for other in pieces if other <= whole and other is not piece]
                if piece & spared:
                    assert piece <= spared
                    assert all(len(own) <= len(piece) and not own & spared for own in rivals)
                elif piece & newly:
                    assert any(len(own) >= len(piece) for own in rivals)


def test_the_state_of_a_graph_and_of_its_supply():
    for seed in range(40):
        _, network, graph = random_case(seed)
        structures = DecrementalGraph(network), SupplyNetwork(network, [0])
        for each in (*structures, graph):
            each.remove_node(1)
        nodes, edges = structures[0].node_frame(), structures[0].edge_frame()
        assert set(nodes.index[nodes.is_articulation_point]) == set(nx.articulation_points(graph))
        assert set(edges.index[edges.remains]) == {key for _, _, key in graph.edges}
        ends = edges.loc[edges.is_bridge, ["from", "to"]].to_numpy().tolist()
        assert set(map(frozenset, ends)) == set(map(frozenset, nx.bridges(graph)))
        sizes = {v: len(nx.node_connected_component(graph, v)) for v in graph}
        assert nodes.component_size.to_dict() == sizes | {1: 0}
        assert nodes.component.isna().tolist() == [v == 1 for v in network.nodes]
        supplied = structures[1].node_frame().supplied
        assert set(supplied.index[supplied]) == nx.node_connected_component(graph, 0)


def test_merged_arcs_each_get_their_row():
    streets = nx.MultiDiGraph([(1, 2), (2, 1), (2, 3), (3, 2), (2, 3), (3, 4), (4, 3)])
    graph = pickle.loads(pickle.dumps(DecrementalGraph(streets)))
    frame = graph.edge_frame()
    assert frame.index.names == ["u", "v", "key"]
    assert frame.index.tolist() == list(streets.edges)
    assert frame.index[frame.is_bridge].tolist() == [(1, 2, 0), (2, 1, 0), (3, 4, 0), (4, 3, 0)]
    assert graph.edge_ids(streets.edges).tolist() == frame.edge_id.tolist()
    assert [graph.edge_labels[i] for i in graph.bridge_ids()] == [(1, 2, 0), (3, 4, 0)]
    with pytest.raises(EdgeNotFound, match=r"\(1, 2, 1\)"):
        graph.edge_ids([(1, 2, 1)])


def test_an_undirected_edge_is_found_from_either_end():
    graph = DecrementalGraph(nx.MultiGraph([("a", "b", "x"), ("a", "b", "y")]))
    assert graph.edge_ids([("b", "a", "y"), ("a", "b", "x")]).tolist() == [1, 0]


def test_an_inspection_by_element_is_its_table():
    result = studies.inspect(town(200), sources=[0])
    table = pd.DataFrame(result.table())
    for kind, frame in ("node", result.node_frame()), ("edge", result.edge_frame()):
        own = table[table.kind == kind].set_index(kind)
        assert frame.cut_off[frame.cut_off > 0].to_dict() == own.cut_off.to_dict()
        assert frame["rank"].dropna().to_dict() == own["rank"].to_dict()


@pytest.mark.parametrize("sources", [None, [0]])
def test_a_screening_counts_the_nodes_that_it_did_not_list(sources):
    few, every = (
        studies.screen(town(60), order=2, top=50, sources=sources, max_listed=listed)
        for listed in (1, 60)
    )
    nodes, edges = few.node_frame(), few.edge_frame()
    for node in nodes.index:
        ranks = [r for r, each in enumerate(every.outcomes, 1) if node in each.cut_off_nodes]
        assert nodes.times_cut_off[node] == len(ranks)
        assert nodes.cut_off_by_rank.fillna(0)[node] == min(ranks, default=0)
    worst = edges[edges.worst_rank == 1]
    assert worst.index.tolist() == every.outcomes[0].edges
    assert set(worst.worst_cut_off) == {every.outcomes[0].cut_off} != {1}


def test_a_simulation_gives_its_first_run():
    result = studies.simulate(town(60), runs=2, sources=[0])
    order = result.edge_frame().sort_values("failed_at").edge_id
    assert order.tolist() == result.first_run.index.tolist()
    assert result.node_frame().cut_off_at.isna().tolist() == [True] + [False] * 59


def test_a_division_gives_regions_and_boundaries():
    result = studies.divide(town(200), (16, 64))
    assert result.edge_frame().region_1.tolist() == result.division.regions[1].tolist()
    nodes, _, on_boundary = result.members(0)
    frame = result.node_frame()
    assert set(frame.index[frame.on_boundary_0]) == set(nodes[on_boundary])


def test_an_empty_graph_has_empty_frames():
    graph = DecrementalGraph([])
    assert len(graph.node_frame()) == len(graph.edge_frame()) == 0


def test_a_study_of_a_networkx_graph_names_its_edges_by_id():
    graph = nx.MultiDiGraph([("a", "b"), ("b", "a"), ("b", "c")])
    assert studies.inspect(graph).table()["edge"] == [None, 0, 1]
    assert studies.replay(graph, [1], kind="edges").table()["to"] == ["c"]
