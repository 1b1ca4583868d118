"""Divisions are valid on any graph, small on planar-like ones, and refused when they do not fit."""

import itertools
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from support.corpus import corpus_graph

from decrema import DecrementalGraph, InvalidInput, _division, generators
from decrema.division import Division, divide, nest


def rows(pairs):
    return np.array(pairs, dtype=np.int32).reshape(-1, 2)


def shuffled(n, edges):
    rng = np.random.default_rng(0)
    return n, rows(rng.permutation(n)[edges][rng.permutation(len(edges))])


def arrays(network):
    return network.num_nodes, network.edges


GRAPHS = {
    "no nodes": lambda: (0, rows([])),
    "no edges": lambda: (100, rows([])),
    "loops": lambda: (200, rows([(v, v) for v in range(200)] * 2)),
    "one bundle": lambda: (2, rows([(0, 1), (1, 0)] * 300)),
    "star": lambda: (6000, rows([(0, v) for v in range(1, 6000)])),
    "stars": lambda: shuffled(6000, rows([(v - v % 200, v) for v in range(6000) if v % 200])),
    "matching": lambda: (9000, rows([(v, v + 1) for v in range(0, 9000, 3)])),
    "clique": lambda: (100, rows(list(itertools.combinations(range(100), 2)))),
    "expander": lambda: (5000, rows(np.random.default_rng(0).integers(5000, size=(15000, 2)))),
    "path": lambda: shuffled(*arrays(generators.path(6000))),
    "path in order": lambda: arrays(generators.path(20000)),
    "wheel": lambda: shuffled(*arrays(generators.wheel(6000))),
    "two hubs": lambda: shuffled(*arrays(generators.two_hubs(3000, 3))),
    "grid": lambda: shuffled(*arrays(generators.grid(80))),
    "doubled grid": lambda: shuffled(6400, np.tile(generators.grid(80).edges, (2, 1))),
    "town": lambda: arrays(generators.town(6000)),
}


def touches(edges, labels):
    """The distinct pairs of a region and a node in it."""
    pairs = np.unique(np.repeat(labels, 2).astype(np.int64) << 32 | edges.ravel())
    return pairs >> 32, pairs & 0xFFFFFFFF


def expected_stats(n, edges, labels):
    region, node = touches(edges, labels)
    shared = np.bincount(node, minlength=n) > 1
    return {
        "regions": len(set(region)),
        "r": np.bincount(region).max(initial=0),
        "s": np.bincount(region[shared[node]]).max(initial=0),
        "boundary_share": shared.sum() / max(n, 1),
    }


def check_nesting(edges, nesting):
    """Check the core's conditions, and return each edge's region at each level."""
    by_edge, below = [], len(edges)
    for labels in nesting:
        assert (labels.dtype, labels.shape, labels.flags.c_contiguous) == (np.int32, (below,), True)
        below = labels.max() + 1
        assert np.array_equal(np.unique(labels), np.arange(below))
        assert not by_edge or (np.diff(labels) >= 0).all()
        by_edge.append(labels[by_edge[-1]] if by_edge else labels)
    if nesting:
        bundles = np.unique(np.sort(edges), axis=0, return_inverse=True)[1].ravel()
        assert len(set(zip(bundles, nesting[0], strict=True))) == bundles.max() + 1
    return by_edge


@pytest.mark.parametrize("sizes", [(64, 4096), (2,), (2, 3, 5, 9), (7, 7), (500, 10**30), ()])
@pytest.mark.parametrize("name", GRAPHS)
def test_any_graph_gets_a_valid_division(name, sizes):
    n, edges = GRAPHS[name]()
    division = divide(edges, sizes, num_nodes=n)
    assert division.regions.shape == (len(sizes), len(edges))
    expected = [expected_stats(n, edges, labels) for labels in division.regions]
    assert division.stats() == expected
    assert all(level["r"] <= size for level, size in zip(expected, sizes, strict=True))
    for fine, coarse in itertools.pairwise(division.regions):
        assert len(set(zip(fine, coarse, strict=True))) == len(set(fine))


@pytest.mark.parametrize("name", sorted(GRAPHS.keys() - {"no nodes", "no edges", "one bundle"}))
def test_leaves_are_well_filled(name):
    n, edges = GRAPHS[name]()
    region, _ = touches(edges, divide(edges, num_nodes=n).regions[0])
    assert np.bincount(region).mean() >= 45


# The hubs; and along a path or a rim, twice the least possible.
@pytest.mark.parametrize(
    ("name", "share"),
    [("star", 1 / 6000), ("stars", 0.005), ("matching", 0), ("path", 2 / 63), ("wheel", 2 / 62)],
)
def test_hubs_and_trees_get_few_boundary_nodes(name, share):
    n, edges = GRAPHS[name]()
    assert divide(edges, num_nodes=n).stats()[0]["boundary_share"] <= share


# The shares that METIS gets, as benchmarks/dividing.py measures them.
@pytest.mark.parametrize(
    ("name", "metis"),
    [
        ("road_NY", (0.110, 0.0068)),
        ("power_SyntheticUSA", (0.113, 0.0094)),
        ("water_BWSN2", (0.056, 0.0019)),
        ("mesh_4elt", (0.228, 0.0169)),
    ],
)
def test_real_networks_get_small_boundaries(name, metis):
    n, edges = corpus_graph(name)
    for level, share in zip(divide(edges, num_nodes=n).stats(), metis, strict=True):
        assert level["boundary_share"] <= 1.5 * share


def test_a_large_shuffled_grid_gets_small_boundaries_and_the_same_each_time():
    n, edges = shuffled(*arrays(generators.grid(300)))
    with ThreadPoolExecutor(3) as pool:
        first, *others = pool.map(lambda _: divide(edges, num_nodes=n), range(3))
    assert others == [first, first]
    # Square regions of side k have a share of about 2 / k.
    for level, side in zip(first.stats(), (7, 56), strict=True):
        assert level["boundary_share"] <= 1.25 * 2 / side


def test_neighbouring_regions_have_near_numbers():
    n, edges = shuffled(*arrays(generators.grid(200)))
    region, node = touches(edges, divide(edges, num_nodes=n).regions[0])
    order = np.argsort(node, kind="stable")
    gaps = np.diff(region[order])[np.diff(node[order]) == 0]
    assert np.median(gaps) <= 15  # About 200 for regions numbered at random.


@pytest.mark.parametrize(
    ("sizes", "reason"),
    [
        ((1, 64), "at least 2, not 1"),
        ((-(10**30),), "at least 2"),
        ((4096, 64), "fine to coarse"),
        ((2, 3, 4, 5, 6), "at most 4 levels"),
        (itertools.count(2), "at most 4 levels"),
        *((bad, "such as") for bad in (64, True, "fast", b"ab", (64.5,), {8, 64}, [[2, 3]])),
    ],
)
def test_bad_sizes_are_refused(sizes, reason):
    with pytest.raises(InvalidInput, match=reason):
        divide([(0, 1)], sizes)
    with pytest.raises(InvalidInput, match=reason):
        nest(2, rows([(0, 1)]), sizes)


SQUARE = rows([(0, 1), (1, 2), (2, 3), (3, 0)])


@pytest.mark.parametrize(
    ("regions", "reason"),
    [
        ([[5, 5, 1, 1], [8, 9, 9, 9]], "do not nest: edges 0 and 1 share region 5 .* 8 and 9"),
        ([[0, 0, -1, 1]], "edge 2 has -1 at level 0"),
        ([[0, 0, 1, 1], [0, 0]], "equal length"),
        ([[0.5, 0, 1, 1]], "integers"),
        ([["a"] * 4], "integers"),
        (None, "integers"),
        (np.zeros((1, 1, 4), int), "shape"),
        (np.zeros((5, 4), int), "at most 4 levels"),
        ([[0, 0, 1]], "3 edges, and the graph has 4"),
    ],
)
def test_bad_regions_are_refused(regions, reason):
    with pytest.raises(InvalidInput, match=reason):
        Division(regions, SQUARE)
    with pytest.raises(InvalidInput, match=reason):
        nest(4, SQUARE, Division(regions))


def test_a_division_keeps_its_own_copy_of_the_users_labels():
    regions = np.array([[2**63 + 5, 3, 3, 9], [7, 10**12, 10**12, 7]], dtype=np.uint64)
    division = Division(regions)
    given, regions[:] = regions.tolist(), 0
    assert division.regions.tolist() == given
    with pytest.raises(ValueError, match="read-only"):
        division.regions[0, 0] = 1
    assert [labels.tolist() for labels in nest(4, SQUARE, division)] == [[1, 2, 2, 0], [0, 0, 1]]


def test_stats_without_the_graph_give_what_is_known():
    division = Division([4, 4, 2, 2])
    assert division.stats() == [{"regions": 2, "r": None, "s": None, "boundary_share": None}]
    assert division.stats(SQUARE, num_nodes=8) == [
        {"regions": 2, "r": 3, "s": 2, "boundary_share": 0.25}
    ]


def test_a_division_fits_its_graph_under_any_node_names_and_no_other():
    division = divide([("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")], (3,))
    assert nest(9, rows(8 - SQUARE[:, ::-1]), division)
    reordered = SQUARE[[0, 2, 1, 3]]
    with pytest.raises(InvalidInput, match="made for other edges"):
        nest(4, reordered, division)
    assert nest(4, reordered, Division(division.regions))


def random_case(rng):
    """A multigraph and arbitrary nested regions with arbitrary labels."""
    n, m = rng.integers(1, 150), rng.integers(1, 200)
    levels = [rng.integers(rng.integers(1, 12), size=m)]
    for _ in range(rng.integers(4)):
        levels.append(rng.integers(6, size=12)[levels[-1]])
    return int(n), rows(rng.integers(n, size=(m, 2))), np.array(levels) * rng.choice([1, 10**9])


def test_a_users_regions_survive_but_for_parallel_edges():
    rng = np.random.default_rng(1)
    for _ in range(200):
        n, edges, regions = random_case(rng)
        first = {}
        kept = [first.setdefault(frozenset(edge), i) for i, edge in enumerate(edges.tolist())]
        by_edge = check_nesting(edges, nest(n, edges, Division(regions)))
        for given, got in zip(regions[:, kept], by_edge, strict=True):
            assert len(set(zip(given, got, strict=True))) == len(set(given)) == len(set(got))


@pytest.mark.parametrize("option", ["auto", (64, 4096), (3, 9, 27)])
@pytest.mark.parametrize("name", GRAPHS)
def test_nesting_meets_the_cores_conditions(name, option):
    n, edges = GRAPHS[name]()
    nesting = nest(n, edges, option)
    check_nesting(edges, nesting)
    assert option == "auto" or len(nesting) == (len(option) if len(edges) else 0)


def test_auto_keeps_the_levels_that_pay():
    assert nest(4, SQUARE, None) == []
    assert [labels.tolist() for labels in nest(4, SQUARE, "auto")] == [[0, 0, 0, 0]]
    n, edges = 64, rows(list(itertools.combinations(range(64), 2)))
    assert [labels.max() for labels in nest(n, edges, "auto")] == [0]
    assert nest(*GRAPHS["expander"](), "auto") == nest(*GRAPHS["clique"](), "auto") == []
    assert len(nest(*arrays(generators.grid(30)), "auto")) == 1
    assert len(nest(*arrays(generators.grid(300)), "auto")) == 2


@pytest.mark.parametrize(
    ("name", "depth"), [("road_NY", 2), ("road_NE", 2), ("social_brightkite", 0)]
)
def test_auto_on_real_networks(name, depth):
    assert len(nest(*corpus_graph(name), "auto")) == depth


@pytest.mark.parametrize("name", GRAPHS)
def test_the_forecast_gives_up_on_poor_separators_only(name):
    levels = _division.divide(*GRAPHS[name](), [64], give_up_above=1.25)
    assert (not levels) == (name == "expander")


def check_hub(n, edges, option, sources):
    """Check the nesting with a hub, and return how many sources were given a new region."""
    nesting = nest(n, edges, option, hub_neighbours=sources)
    if not nesting:
        return None
    whole = np.concatenate([edges, rows([(v, n) for v in sources for _ in range(2)])])
    finest = check_nesting(whole, nesting)[0]
    region, node = touches(edges, finest[: len(edges)])
    before = np.bincount(region, minlength=finest.max() + 1)
    after = np.bincount(touches(whole, finest)[0])
    assert (after[before <= 64] <= 64).all()
    held = set(zip(region.tolist(), node.tolist(), strict=True))
    placed = list(zip(finest[len(edges) :: 2].tolist(), sources, strict=True))
    assert all((r, v) in held or before[r] == 0 for r, v in placed)
    return sum(before[r] == 0 for r, _ in placed)


@pytest.mark.parametrize("option", ["auto", (64, 4096), (3, 9, 27)])
@pytest.mark.parametrize("name", sorted(GRAPHS.keys() - {"no nodes"}))
def test_the_hub_joins_regions_that_hold_its_neighbours(name, option):
    n, edges = GRAPHS[name]()
    sources = np.random.default_rng(2).permutation(n)[: n // 2].tolist()
    fresh = check_hub(n, edges, option, sources)
    assert fresh is not None or option == "auto"
    assert fresh in (None, len(set(sources) - set(edges.ravel().tolist())))


def test_the_hub_does_not_overfill_a_users_regions():
    path = rows([(v, v + 1) for v in range(70)])
    assert check_hub(71, path, Division([[0] * 63 + [1] * 7, [0] * 70]), [0, 5, 63, 70]) == 2
    rng = np.random.default_rng(3)
    for _ in range(100):
        n, edges, regions = random_case(rng)
        assert check_hub(n, edges, Division(regions), rng.permutation(n).tolist()) is not None


@pytest.mark.parametrize(
    "call",
    [
        lambda: _division.divide(3, SQUARE, [64]),
        lambda: _division.divide(4, SQUARE, []),
        lambda: _division.divide(4, SQUARE, [1]),
        lambda: _division.measure(4, SQUARE, np.zeros(3, np.int32)),
        lambda: _division.measure(4, SQUARE, np.full(4, -1, np.int32)),
        lambda: _division.fingerprint(4, -SQUARE),
        lambda: _division.first_parallel(2**31, SQUARE),
    ],
)
def test_the_compiled_module_checks_its_arguments(call):
    with pytest.raises(InvalidInput):
        call()


@pytest.mark.parametrize("rails", [1, 2])
def test_a_middling_ring_or_ladder_is_not_broken_leaf_by_leaf(rails):
    n = 40_000
    ladder = generators.grid(2, n // 2).edges
    edges = ladder if rails == 2 else np.column_stack([np.arange(n), np.roll(np.arange(n), 1)])
    graph = DecrementalGraph(edges)
    ids = np.repeat(np.random.default_rng(0).integers(len(edges), size=100), 2)
    graph.trace_edges(ids, restore=np.tile([False, True], 100))
    assert graph.stats()["work"] < 2000 * len(ids)
