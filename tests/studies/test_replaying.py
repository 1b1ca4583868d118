"""Replays and watched pairs against recomputation after every step."""

import pickle

import numpy as np
import pytest
from support.scenarios import Aftermath, random_network

from decrema import InvalidInput, NodeNotFound
from decrema.generators import grid
from decrema.network import Network
from decrema.studies import LiveReplay, demo, replay

RING = [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")]


def random_failures(network, seed):
    """Nodes and edges mixed, with repeats."""
    random = np.random.default_rng(seed)
    return [
        ("node", network.nodes[random.integers(network.num_nodes)])
        if random.random() < 0.2
        else ("edge", int(random.integers(network.num_edges)))
        for _ in range(network.num_edges)
    ]


@pytest.mark.parametrize("sources", [False, True])
def test_each_row_matches_recomputation(sources):
    for seed in range(60):
        network = random_network(seed, sources=sources)
        failures = random_failures(network, seed)
        table = replay(network, failures, watch=[(10, 11), (12, 10)], allow_repeats=True).table()
        nodes, edges = [], []
        for row, (kind, which) in enumerate(failures):
            nodes += [which - 10] * (kind == "node")
            edges += [which] * (kind == "edge")
            now = Aftermath(network, nodes, edges)
            assert {name: table[name][row] for name in now.counts()} == now.counts()
            assert (table["kind"][row], table[kind][row]) == (kind, which)
            for suffix, (u, v) in ("", (0, 1)), ("_2", (2, 0)):
                connected = now.connected(u, v)
                points = {
                    10 + w
                    for w in set(range(network.num_nodes)) - {u, v}
                    if connected and not Aftermath(network, [*nodes, w], edges).connected(u, v)
                }
                sturdy = connected and now.graph.edge_connectivity(u, v) > 1
                assert table["connected" + suffix][row] == connected
                assert table["two_edge_connected" + suffix][row] == sturdy
                assert table["biconnected" + suffix][row] == (sturdy and not points)
                assert table["nearest_articulation_point" + suffix][row] in (points or {None})
                assert (table["nearest_bridge" + suffix][row] is None) == (sturdy or not connected)


def test_a_watched_pair_tells_its_story():
    ladder = [*RING, ("a", "e"), ("e", "b")]
    result = replay(ladder, [("a", "d"), ("e", "b"), ("a", "e"), "b"], watch=[("a", "c")])
    assert result.summary()["watches"] == [
        {
            "pair": ["a", "c"],
            "lost_second_route_at": 1,
            "cut_at": 4,
            "events": [
                {"step": 0, "text": "a and c have two independent routes"},
                {
                    "step": 1,
                    "text": "a and c lost their second route: they hang on node b and edge b -- c",
                },
                {"step": 2, "text": "a and c now hang on node b and edge a -- b"},
                {"step": 4, "text": "a and c were cut apart"},
            ],
        }
    ]
    assert [text is not None for text in result.table()["event"]] == [True, True, False, True]


def test_a_live_replay_gives_the_same_rows():
    for seed in range(20):
        network = random_network(seed, sources=True)
        failures, options = random_failures(network, seed), {"allow_repeats": True}
        table = replay(network, failures, watch=[(10, 11)], **options).table()
        live = LiveReplay(network, watch=[(10, 11)], **options)
        rows = [live.feed(f"{kind} {which}\n") for kind, which in failures]
        assert {name: [row[name] for row in rows] for name in live.columns} == table
        assert live.result().table() == table


def test_a_live_replay_goes_on_after_a_refused_line():
    live = LiveReplay(RING)
    assert [live.feed(line) for line in ("# storm", "", "from;to")] == [None] * 3
    with pytest.raises(NodeNotFound, match="line 4: there is no node 'x'"):
        live.feed("a;x")
    assert live.feed("a;b")["step"] == 1


def test_a_live_replay_splits_its_lines_as_it_did_the_header():
    live = LiveReplay([("a", "b"), ("b", "c"), ("c", "d")])
    live.feed("from,to,cause")
    assert live.feed("a,b,ice;wind\tsnow")["to"] == "b"
    assert live.feed("b c")["to"] == "c"


def test_a_long_story_keeps_its_start_its_turning_point_and_its_end():
    # As one side of a ladder fails from its far end, the pair hangs on ever nearer nodes.
    ladder = grid(2, 8)
    failures = [(column, column + 1) for column in range(6, 0, -1)]
    (watch,) = replay(ladder, [*failures, 15], watch=[(0, 15)]).watches
    assert [event.step for event in watch.events] == list(range(8))
    assert [event.step for event in watch.highlights(4)] == [0, 1, 6, 7]


def test_a_replay_reports_progress_and_can_be_pickled():
    told = []
    result = replay(
        RING, [("a", "b"), "c"], watch=[("a", "b")], progress=lambda *at: told.append(at)
    )
    assert told == [(1, 2), (2, 2)]
    assert pickle.loads(pickle.dumps(result)).table() == result.table()


def test_no_failures_leave_the_start():
    result = replay(Network(["a", "b"], [(0, 1)]), [], watch=[("a", "b")])
    assert result.end == result.start
    assert not any(result.table().values())


@pytest.mark.parametrize(
    ("watch", "message"),
    [(("a", "c"), "list of pairs"), ([("a", "a")], "two different"), ([("a", "z")], "no node 'z'")],
)
def test_bad_pairs_to_watch_are_refused(watch, message):
    with pytest.raises((InvalidInput, NodeNotFound), match=message):
        replay(RING, [], watch=watch)


@pytest.mark.parametrize("seed", range(4))
def test_the_demo_floods_until_its_hospital_is_cut_off(seed):
    result = demo(60, seed=seed)
    (watch,) = result.watches
    flooded = result.failures.index
    assert 0 < watch.lost_second_route_at <= watch.cut_at
    for steps, connected in (watch.cut_at - 1, True), (watch.cut_at, False):
        after = Aftermath(result.network, edges=flooded[:steps])
        assert after.connected(watch.u, watch.v) == connected
