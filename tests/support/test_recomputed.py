"""The two references share no code, so each vouches for the other."""

import random

from support.agreement import all_pairs, expected_answers, expected_counts
from support.brute import Brute
from support.recomputed import Recomputed
from support.samples import random_multigraph


def test_igraph_agrees_with_the_definitions():
    for seed in range(150):
        rng = random.Random(seed)
        num_nodes, edges = random_multigraph(rng, 12)
        lost_edges = {edge for edge in range(len(edges)) if rng.random() < 0.2}
        lost_nodes = {v for v in range(num_nodes) if rng.random() < 0.1}
        slow, fast = (
            kind(num_nodes, edges, lost_edges, lost_nodes) for kind in (Brute, Recomputed)
        )
        assert expected_counts(slow) == expected_counts(fast)
        assert (slow.bridges, slow.articulation_points) == (fast.bridges, fast.articulation_points)
        assert sorted(map(sorted, slow.blocks)) == sorted(map(sorted, fast.blocks))
        for u, v in all_pairs(num_nodes).tolist():
            assert expected_answers(slow, u, v) == expected_answers(fast, u, v)
