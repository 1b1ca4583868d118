"""The compiled cells against the model, and the bounds on the work that they do."""

import random
from collections import Counter

import numpy as np
import pytest
from support.samples import ring_with_chords, rings_beside_a_tangle

from decrema import DecrementalGraph, _core, generators, model


def random_case(seed):
    """A multigraph without loops, and a nesting in the core's form."""
    rng = random.Random(seed)
    n = rng.randint(2, 90 if seed % 10 == 0 else 16)
    reach = rng.choice([2, 3, n - 1])
    starts = sorted(rng.randrange(n) for _ in range(rng.randint(n, 2 * n + 4)))
    edges = [(u, (u + rng.randint(1, min(reach, n - 1))) % n) for u in starts]
    nesting, count = [], len(edges)
    for level in range(seed % 4):
        run = rng.choice([2, 5, count]) if level == 0 else 3
        regions = np.cumsum([0] + [rng.randrange(run) == 0 for _ in range(count - 1)])
        count = regions[-1] + 1
        if level == 0 and rng.random() < 0.3:
            rng.shuffle(regions)
        nesting.append(regions.astype(np.int32))
    return n, edges, nesting, rng.sample(range(len(edges)), len(edges))


def core_graph(n, edges, nesting, dynamic_oracle=False):
    graph = _core.Graph()
    graph._start(n, np.array(edges, dtype=np.int32), nesting, dynamic_oracle, 0)
    return graph


def compiled(squares):
    """A square with two neighbours is a link in the core, whatever it stands for, and a bridge is
    a flagged chain of one block. So a square's kind shows only in its flag and its neighbours."""
    return Counter((flag, frozenset(rounds)) for _, flag, rounds in squares)


def modelled(forests):
    return compiled((s.kind, s.flag, s.rounds) for forest in forests for s in forest.squares)


def compiled_gates(rows):
    return Counter((v, gate, frozenset(image)) for v, gate, image in rows)


def modelled_gates(cells):
    return compiled_gates(
        (v, gate, getattr(cell.representative(gate), "rounds", [gate]))
        for cell in cells
        for v in cell.forest.rounds
        if (gate := cell.nearest_represented(v)) is not None
    )


@pytest.mark.parametrize("seed", range(75))
def test_forests_patches_representatives_and_gates_are_the_models_after_changes(seed):
    n, edges, nesting, order = random_case(seed)
    graph = core_graph(n, edges, nesting, seed % 5 == 0)
    regions = nesting[:1]
    for parents in nesting[1:]:
        regions.append(parents[regions[-1]])
    # Some go, then any go or return, then all are gone, and then all return.
    rng, removed = random.Random(seed), set()
    churn = order[: len(order) // 4] + rng.choices(order[: len(order) // 2], k=len(order) // 2)
    rest = [edge for edge in order if churn.count(edge) % 2 == 0]
    for edge in [*churn, *rest, *rng.sample(order, len(order))]:
        (graph.restore_edge_by_id if edge in removed else graph.remove_edge_by_id)(edge)
        removed ^= {edge}
        if n > 30 and rng.random() < 0.8:  # the model is slow
            continue
        levels = model.nested_cells(edges, [r.tolist() for r in regions], removed)
        for cells, (blocks, patches) in zip(levels, graph._cells(), strict=True):
            assert compiled(blocks) == modelled(cell.forest for cell in cells.values())
            assert compiled(patches) == modelled(cell.patch for cell in cells.values())
        for cells, gates in zip(levels[:-1], graph._gates(), strict=True):
            assert compiled_gates(gates) == modelled_gates(cells.values())


@pytest.mark.parametrize("seed", [seed for seed in range(200) if seed % 4])
def test_a_patch_changes_a_few_times_for_each_boundary_node(seed):
    n, edges, nesting, order = random_case(seed)
    graph = core_graph(n, edges, nesting[:1])
    leaves, _ = model.nested_cells(edges, [nesting[0].tolist()])
    graph._change_edges(np.array(order), False, False)
    changes = graph.stats()["level_sizes"][0]["patch_changes"]
    assert changes <= 8 * sum(len(cell.boundary) for cell in leaves.values())


def test_renames_are_not_patch_changes():
    # A triangle strip is undone from one end, so that the fork between its three boundary nodes
    # moves along all of it.
    size = 60
    strip = [(i, i + step) for i in range(size) for step in (2, 1) if i + step < size]
    outside = [(0, size), (size - 2, size), (size - 1, size)]
    regions = np.array([0] * len(strip) + [1] * 3, dtype=np.int32)
    graph = core_graph(size + 1, strip + outside, [regions])
    for i in range(size - 3):
        graph.remove_edge(i, i + 2)
        graph.check()
    assert 0 < graph.stats()["level_sizes"][0]["patch_changes"] <= 4


def work_per_edge(network, shuffled=False, **options):
    graph = DecrementalGraph(network, **options)
    m = graph.num_edges
    graph.remove_edges_by_id(np.random.default_rng(0).permutation(m) if shuffled else range(m))
    return graph.stats()["work"] / m


def test_work_per_edge_is_flat_on_divided_grids():
    small, large = (
        work_per_edge(generators.grid(side, side), shuffled=True, division=(64, 4096))
        for side in (100, 600)
    )
    assert large <= 1.3 * small


def test_work_of_the_dynamic_oracle_grows_slowly_where_search_is_quadratic():
    small, large = (
        work_per_edge(generators.rings(n // 2), division=None, oracle="dynamic")
        for n in (500, 8000)
    )
    assert large <= 2 * small


def test_a_numbering_spares_the_long_searches_of_a_ring_with_random_chords():
    # Without it, thousands.
    assert work_per_edge(ring_with_chords(100_000)) <= 150


def test_a_cell_switches_to_the_dynamic_oracle_once_search_has_overspent():
    def work_for_a_removal(size):
        graph = DecrementalGraph(rings_beside_a_tangle(size), division=None)
        graph.remove_edges_by_id(range(size // 2))
        with graph.trial():
            graph.remove_edges_by_id(range(size // 2, size // 2 + 50))
        graph.remove_edges_by_id(range(size // 2, size))
        graph.check()
        return graph.stats()["work"] / size

    # By search alone, it grows as the size does.
    assert work_for_a_removal(9000) <= 1.5 * work_for_a_removal(3000)
