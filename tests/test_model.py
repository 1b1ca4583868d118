import random
from collections import Counter

import pytest
from support.brute import Brute
from support.samples import random_multigraph, random_regions

from decrema.model import Cell, Kind, Role, Square, nested_cells


def random_cells(count):
    for seed in range(count):
        rng = random.Random(seed)
        num_nodes, edges = random_multigraph(rng, 12)
        boundary = set(rng.sample(range(num_nodes), rng.randint(0, min(4, num_nodes))))
        yield Cell.from_edges(edges, boundary), Brute(num_nodes, edges), edges


def squares(*described):
    return Counter((kind, flag, frozenset(rounds)) for kind, flag, rounds in described)


def test_forest_has_the_blocks_and_bridges_of_the_graph():
    for cell, brute, _ in random_cells(400):
        bridges = [set(brute.edges[edge]) for edge in brute.bridges]
        assert cell.forest.canonical() == squares(
            *(("bridge", True, b) if b in bridges else ("solid", False, b) for b in brute.blocks)
        )
        assert sorted(b.edge for b in cell.forest.squares if b.flag) == brute.bridges


def test_a_vertex_is_live_when_it_separates_the_boundary_or_is_on_it():
    for cell, brute, _ in random_cells(400):
        for v in cell.forest.rounds - cell.boundary:
            nearby = [s for s in cell.boundary if brute.component[s] == brute.component[v]]
            sides = len({brute.without_node[v][s] for s in nearby})
            expected = {2: Role.CONTRACTIBLE, 3: Role.CRITICAL}.get(min(sides, 3), Role.DISPOSABLE)
            assert cell.role(v) is expected
        assert all(cell.role(v) is Role.CRITICAL for v in cell.boundary)


def test_a_patch_connects_its_boundary_as_the_region_does():
    for cell, brute, _ in random_cells(400):
        # Make a plain graph of it: a solid is a cycle, a pseudoblock two blocks in a row.
        edges, size = [], len(brute.nodes)
        for square in cell.patch.squares:
            ends = list(square.rounds)
            if square.kind is Kind.SOLID:
                edges += zip(ends, ends[1:] + ends[:1], strict=True)
            elif square.kind is Kind.BRIDGE:
                edges.append(ends)
            else:
                edges += [(ends[0], size), (size, ends[1])] * (1 if square.flag else 2)
                size += 1
        plain = Brute(size, edges)
        for u in cell.boundary:
            for v in cell.boundary:
                assert relation(plain, u, v) == relation(brute, u, v)


def relation(brute, u, v):
    if brute.component[u] != brute.component[v]:
        return None
    return [separator >= 0 for separator in brute.separators(u, v)]


def test_a_patch_is_no_larger_than_its_boundary_allows():
    for cell, _, _ in random_cells(1000):
        size = len(cell.patch.rounds) + len(cell.patch.squares)
        assert size <= max(7 * len(cell.boundary) - 11, len(cell.boundary))


def test_the_size_bound_is_reached():
    arms = [(f"{arm}{k}", f"{arm}{k + 1}") for arm in "abc" for k in range(3)]
    hub = [("a0", "b0"), ("b0", "c0"), ("c0", "a0")]
    patch = Cell.from_edges(arms + hub, ["a3", "b3", "c3"]).patch
    assert len(patch.rounds) + len(patch.squares) == 7 * 3 - 11


def test_a_vertex_without_representative_hangs_on_its_gate():
    for cell, brute, _ in random_cells(400):
        for v in cell.forest.rounds:
            nearby = [s for s in cell.boundary if brute.component[s] == brute.component[v]]
            # The nodes that part v from the whole boundary, while that stays in one piece or is
            # that very node. The gate is the furthest of them.
            gates = [
                w
                for w, part in brute.without_node.items()
                if nearby and w != v and all(part[s] != part[v] for s in nearby)
            ]
            if cell.representative(v) is not None:
                assert nearby
                assert not gates
            elif nearby:
                reach = {w: brute.without_node[w].count(brute.without_node[w][v]) for w in gates}
                assert cell.nearest_represented(v) == max(gates, key=reach.get)
            else:
                assert cell.nearest_represented(v) is None


def test_representatives():
    cell = Cell.from_edges(["ab", "bc", "cx", "xb", "cd", "de", "ey", "yd", "yz", "pq"], "ade")
    pseudo, solid = cell.patch.squares
    assert cell.patch.canonical() == squares(("pseudo", True, "ad"), ("solid", False, "de"))
    found = [cell.representative(v) for v in "abcxdeyzp"]
    assert found == ["a", pseudo, pseudo, pseudo, "d", "e", solid, None, None]
    assert [cell.representative(b) for b in cell.forest.squares] == [
        *[pseudo] * 3,
        solid,
        None,
        None,
    ]
    assert [cell.nearest_represented(b) for b in cell.forest.squares[-2:]] == ["y", None]


@pytest.mark.parametrize("depth", [1, 2, 3])
def test_the_patch_of_a_patchwork_is_the_patch_of_its_edges(depth):
    for seed in range(200):
        rng = random.Random(seed)
        _, edges = random_multigraph(rng, 20)
        regions = random_regions(rng, len(edges), depth).tolist()
        removed = {edge for edge in range(len(edges)) if rng.random() < 0.15}
        for region_of, cells in zip(regions, nested_cells(edges, regions, removed), strict=False):
            for region, cell in cells.items():
                own = {e: edges[e] for e, r in enumerate(region_of) if r == region}
                flat = Cell.from_edges({e: own[e] for e in own.keys() - removed}, cell.boundary)
                assert cell.patch.canonical() == flat.patch.canonical()
                assert cell.patch.rounds == flat.patch.rounds


def test_blocks_that_share_a_square_are_one():
    doubled = Cell.from_edges(["ab", "ab"], "ab").patch
    assert Cell.from_patches([doubled], "ab").patch.canonical() == squares(("solid", False, "ab"))


@pytest.mark.parametrize(
    ("region", "boundary", "lost", "after"),
    [
        ("ab ab", "ab", "ab", [("bridge", True, "ab")]),
        ("ab ax xb", "ab", "ab", [("pseudo", True, "ab")]),
        ("ax bx cx ab bc", "abc", "ab", [("bridge", True, "ax"), ("solid", False, "bcx")]),
        ("ab bx xa xc", "abc", "xc", [("solid", False, "ab")]),
    ],
)
def test_changes_that_the_papers_three_operations_miss(region, boundary, lost, after):
    edges = region.split()
    assert Cell.from_edges(edges, boundary).patch.canonical() != squares(*after)
    edges.remove(lost)
    assert Cell.from_edges(edges, boundary).patch.canonical() == squares(*after)


def test_a_long_path_needs_no_deep_recursion():
    cell = Cell.from_edges([(v, v + 1) for v in range(20_000)], [0, 10_000])
    assert cell.patch.canonical() == squares(("pseudo", True, [0, 10_000]))
    assert isinstance(cell.representative(5000), Square)
    assert cell.nearest_represented(20_000) == 10_000
