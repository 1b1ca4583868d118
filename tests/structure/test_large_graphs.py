"""Real road networks and very long paths, with the default options."""

import numpy as np
import pytest
from support.agreement import assert_queries_agree, counts, expected_counts
from support.corpus import corpus_graph
from support.recomputed import Recomputed

from decrema import DecrementalGraph


@pytest.mark.parametrize("name", ["road_NY", "road_COL"])
def test_a_random_teardown_agrees_with_igraph_at_ten_checkpoints(name):
    num_nodes, edges = corpus_graph(name)
    graph = DecrementalGraph(edges, num_nodes=num_nodes)
    assert graph.stats()["levels"] >= 2
    rng = np.random.default_rng(0)
    order = rng.permutation(len(edges))
    # Most lie early: a road network is in small pieces once it has lost a third of its edges.
    shares = [0.001, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5, 0.8, 1]
    done = 0
    for stop in (int(share * len(edges)) for share in shares):
        graph.remove_edges_by_id(order[done:stop])
        done = stop
        expected = Recomputed(num_nodes, edges, order[:stop])
        assert counts(graph) == expected_counts(expected)
        assert graph.articulation_points() == expected.articulation_points
        assert graph.bridge_ids().tolist() == expected.bridges

        # The ends of an edge are the pairs whose answers are least foreseeable.
        ends = edges[rng.integers(len(edges), size=30_000)]
        for query, parts in [
            (graph.connected_many, expected.component),
            (graph.two_edge_connected_many, expected.two_edge_component),
        ]:
            assert np.array_equal(query(ends), parts[ends[:, 0]] == parts[ends[:, 1]])
        far = rng.integers(num_nodes, size=(150, 2))
        near = np.column_stack([far[:, 0], np.maximum(far[:, 0] - far[:, 1] % 30, 0)])
        assert_queries_agree(graph, expected, np.concatenate([ends[:150], far, near]))
        sizes = np.bincount(expected.component)[expected.component[far[:, 0]]]
        assert [graph.component_size(v) for v in far[:, 0].tolist()] == sizes.tolist()


@pytest.mark.parametrize(("num_nodes", "division"), [(5_000_000, "auto"), (1_000_000, None)])
def test_a_very_long_path_does_not_overflow_the_stack(num_nodes, division):
    last, middle = num_nodes - 1, num_nodes // 2
    ring = np.column_stack([np.arange(num_nodes), np.roll(np.arange(num_nodes), -1)])
    graph = DecrementalGraph(ring, num_nodes=num_nodes, division=division)
    assert graph.biconnected(0, middle)
    graph.remove_edge(last, 0)
    assert counts(graph) == (1, num_nodes, last, last - 1)
    assert graph.nearest_articulation_point(0, last) == 1
    assert graph.nearest_bridge(last, 0) == (last, last - 1)
    assert len(graph.bridge_ids()) == last
    graph.remove_node(middle)
    assert counts(graph) == (2, middle, last - 2, last - 4)
