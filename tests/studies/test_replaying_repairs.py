"""Replays with repairs, times and weights, against recomputation after every step."""

import dataclasses
import io
import pickle
import sys
from itertools import pairwise
from math import fsum

import numpy as np
import pandas as pd
import pytest
from support.scenarios import Aftermath, random_network

from decrema import DecremaError, DecremaWarning, EdgeNotFound, InvalidInput, cli, read
from decrema.generators import grid
from decrema.network import Network
from decrema.report import write_table
from decrema.studies import LiveReplay, replay

# The well feeds a, which has two ways to c. Then comes d.
PIPES = Network(
    ["well", "a", "b", "c", "d"],
    [(0, 1), (1, 2), (2, 3), (3, 1), (3, 4)],
    edge_labels=["P1", "P2", "P3", "P4", "P5"],
    sources=["well"],
    weights=[0, 1, 2, 4, 8],
)
WATER = """[JUNCTIONS]\na 0 3\nb 0 5\n[RESERVOIRS]\nwell 9\n[PIPES]
tie well b 1 1 1 0 Closed\nP1 well a 1 1 1 0 Open\nP2 a b 1 1 1 0 Open\n[END]\n"""


@pytest.fixture
def saved(tmp_path):
    def save(text, name="events.csv"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return save


def scenario(seed, sources, num_steps=60):
    """A weighted network with inactive edges; its rows; and its state at each step from 0."""
    network, random = random_network(seed, sources=sources), np.random.default_rng(seed)
    weights, capacities = random.normal(1, 1, (2, network.num_nodes))
    inactive = random.random(network.num_edges) < 0.2
    network = dataclasses.replace(
        network, weights=weights, capacities=abs(capacities), inactive=inactive
    )
    out = {"node": set(), "edge": set(np.flatnonzero(inactive).tolist())}
    rows, states = [], [Aftermath(network, *out.values())]
    for time in np.cumsum(random.integers(3, size=num_steps)).tolist():
        kind = "node" if random.random() < 0.3 else "edge"
        index = int(random.integers(getattr(network, f"num_{kind}s")))
        if out[kind] and random.random() < 0.3:
            index = int(random.choice(sorted(out[kind])))
        action = "repair" if index in out[kind] else "fail"
        out[kind] ^= {index}
        rows.append((time, f"{kind} {index + 10 * (kind == 'node')}", action))
        states.append(Aftermath(network, *out.values()))
    return network, pd.DataFrame(rows, columns=["time", "outage", "action"]), states


def test_each_step_matches_recomputation():
    for seed in range(30):
        network, events, states = scenario(seed, sources=True)
        result = replay(network, events, weights=True, watch=[(10, 11), 12])
        table, weights = result.table(), network.weights
        balance = weights - network.capacities
        assert (table["time"], table["action"]) == (list(events.time), list(events.action))
        for row, (before, now) in enumerate(pairwise(states)):
            assert {name: table[name][row] for name in now.counts()} == now.counts()
            assert result.lost[row + 1] == sorted(before.supplied - now.supplied)
            assert result.regained[row + 1] == sorted(now.supplied - before.supplied)
            assert table["supplied_weight"][row] == fsum(weights[[*now.supplied]])
            short = sum(max(0, balance[[*part]].sum()) for part in now.parts)
            assert table["shortfall"][row] == pytest.approx(short)
            assert table["connected"][row] == now.connected(0, 1)
            assert table["supplied_2"][row] == (2 in now.supplied)
        levels = [fsum(weights[[*state.supplied]]) for state in states]
        hourly = (levels[sum(events.time <= hour)] for hour in range(*events.time.iloc[[0, -1]]))
        loss = sum(max(0, levels[0] - level) for level in hourly)
        assert result.summary()["resilience"]["loss"] == pytest.approx(loss)


def test_without_sources_the_largest_piece_of_each_component_is_followed():
    for seed in range(60):
        network, events, states = scenario(seed, sources=False)
        result = replay(network, events, weights=True)
        homes, inside = states[0].parts, set(range(network.num_nodes))
        for step, now in enumerate(states[1:], 1):
            for part in now.parts:
                met = [home for home in homes if home & part]
                homes = [set().union(*met), *(home for home in homes if not home & part)]
            lost, regained = set(result.lost[step]), set(result.regained[step])
            assert lost <= inside
            assert not regained & inside
            before, inside = inside, inside - lost | regained
            for home in homes:
                parts = [part for part in now.parts if part <= home] or [set()]
                largest = [part for part in parts if len(part) == max(map(len, parts))]
                assert inside & home in largest
                assert before & home not in largest or inside & home == before & home
            outside = set().union(*now.parts) - inside
            assert result.amounts["connected_weight"][step] == fsum(network.weights[[*inside]])
            assert result.amounts["cut_off_weight"][step] == fsum(network.weights[[*outside]])


def test_long_stretches_of_edges_give_what_single_steps_do():
    network, out, rows = grid(6), set(), [("fail", "node 7")]
    for edge in np.random.default_rng(0).integers(network.num_edges, size=300).tolist():
        rows.append(("repair" if edge in out else "fail", f"edge {edge}"))
        out ^= {edge}
    rows.append(("repair", "node 7"))
    assert replay(network, rows).end == Aftermath(network, edges=out).counts()
    fed = dataclasses.replace(network, sources=[0], weights=range(36), capacities=[20] * 36)
    for data, weights in (network, None), (fed, True):
        whole = replay(data, rows, weights=weights).table()
        stepped = replay(data, rows, weights=weights, watch=[(0, 1)]).table()
        assert whole == {name: stepped[name] for name in whole}


@pytest.mark.parametrize("sources", [False, True])
def test_line_by_line_gives_the_same(sources):
    for seed in range(5):
        network, events, _ = scenario(seed, sources)
        options = {"weights": True, "watch": [(10, 11), *[12] * sources]}
        whole, live = replay(network, events, **options), LiveReplay(network, **options)
        rows = [live.feed(line) for line in events.to_csv(index=False).splitlines()][1:]
        assert {name: [row[name] for row in rows] for name in live.columns} == whole.table()
        assert live.result().summary() == whole.summary()


@pytest.mark.parametrize("sources", [False, True])
def test_a_result_can_be_stored_and_its_table_replayed(sources, tmp_path):
    network, events, _ = scenario(3, sources)
    options = {"weights": True, "watch": [12 if sources else (10, 11)]}
    result = replay(network, events, **options)
    assert pickle.loads(pickle.dumps(result)).table() == result.table()
    write_table(result, tmp_path / "steps.csv")
    assert replay(network, tmp_path / "steps.csv", **options).table() == result.table()


def test_an_edge_that_fails_while_its_node_is_out_stays_out(saved):
    result = replay(PIPES, saved("1,c,fail\n2,P5,fail\n3,c,repair\n5,P5,repair\n"))
    table = result.table()
    assert (table["lost"], table["regained"]) == (["c; d", *[None] * 3], [None, None, "c", "d"])
    assert result.resilience.summary() == {
        **{"measure": "num_supplied", "unit": "time", "loss": 6, "duration": 4},
        **{"lowest": 3, "lowest_at": 1, "recovered_at": 4},
    }
    nodes, edges = result.node_frame(), result.edge_frame()
    assert nodes["cut_off_at"].fillna(-1).tolist() == [-1, -1, -1, -1, 1]
    assert nodes["repaired_at"].fillna(-1).tolist() == [-1, -1, -1, 3, -1]
    assert edges["failed_at"].fillna(-1).tolist() == [-1, -1, 1, 1, 1]
    assert edges["remains"].all()


@pytest.mark.parametrize(
    ("start", "end", "hours"),
    [
        ("2021-03-04 22:30", "2021-03-05 01:00", 2.5),
        ("2021-03-04", "2021-03-06", 48),
        ("2021-03-28T01:00+01:00", "2021-03-28T04:00+02:00", 2),
        ("08:15", "09:00", 0.75),
    ],
)
def test_dates_and_clock_times_give_hours(saved, start, end, hours):
    events = saved(f"time,pipe,action\n{start},P5,burst\n{end},P5,restored\n")
    assert replay(PIPES, events, weights=True).resilience.loss == 8 * hours


def test_hours_are_counted_across_a_change_of_the_clocks():
    times = pd.to_datetime(["2021-03-28 01:00", "2021-03-28 04:00"]).tz_localize("Europe/Berlin")
    events = pd.DataFrame(
        {"time": times.to_pydatetime(), "pipe": "P5", "action": ["fail", "repair"]}, dtype=object
    )
    assert replay(PIPES, events).resilience.loss == 2


def test_a_dip_between_rows_of_one_time_is_not_the_lowest(saved):
    curve = replay(PIPES, saved("1,P5,fail\n2,P1,fail\n2,P1,repair\n3,P2,fail\n")).resilience
    assert (curve.lowest, curve.loss, curve.recovered_at) == (4, 2, None)


def test_rows_out_of_order_get_a_warning_and_can_be_sorted(saved):
    events = saved("time,pipe,action\n1,P5,fail\n6,P5,repair\n2,P1,fail\n3,P1,repair\n")
    with pytest.warns(DecremaWarning, match="line 4: the time 2 is out of order, after 6"):
        result = replay(PIPES, events)
    assert (result.table()["time"], result.resilience.loss) == ([1, 6, 2, 3], 5)
    result = replay(PIPES, events, sort=True)
    assert (result.table()["time"], result.resilience.loss) == ([1, 2, 3, 6], 8)
    live = LiveReplay(PIPES)
    live.feed("6,P5,fail")
    with pytest.warns(DecremaWarning, match="line 2: the time 2 is out of order"):
        live.feed("2,P5,repair")


def test_of_parallel_edges_one_that_failed_is_repaired_before_one_that_is_inactive():
    network = Network(["a", "b"], [(0, 1)] * 3, inactive=[True, False, False])
    rows = [("a", "b", action) for action in ("fail", "fail", "repair", "repair", "repair")]
    assert replay(network, rows).failures.index.tolist() == [1, 2, 1, 2, 0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("P5,repair", "line 1: edge P5 .* is in service"),
        ("d,fail\nP5,repair", "line 2: edge P5 .* returns with its node, which failed at line 1"),
        ("d,fail\nd,repair\nd,repair", "line 3: node d is in service"),
    ],
)
def test_only_what_is_out_can_be_repaired(saved, text, message):
    with pytest.raises(InvalidInput, match=message):
        replay(PIPES, saved(text))
    assert replay(PIPES, saved(text), allow_repeats=True).failures.is_repeat[-1]


def test_open_and_closed_go_by_the_model_or_are_asked(saved):
    valve, breaker = [("P2", "closed"), ("P2", "open")], [("P2", "open"), ("P2", "closed")]
    for network, rows, options in [
        (read(saved(WATER, "town.inp")), valve, {}),
        (dataclasses.replace(PIPES, format="matpower"), breaker, {}),
        (dataclasses.replace(PIPES, source_kinds={"slack": ["well"]}), breaker, {}),
        (dataclasses.replace(PIPES, format="matpower"), valve, {"open_means": "repair"}),
        (PIPES, breaker, {"open_means": "fail"}),
    ]:
        assert replay(network, rows, **options).table()["action"] == ["fail", "repair"]
    with pytest.warns(DecremaWarning, match="'closed' was read as a failure"):
        assert replay(PIPES, [("P2", "closed"), ("P4", "closed")]).end["num_supplied"] == 2
    with pytest.warns(DecremaWarning), pytest.raises(InvalidInput, match='open_means="fail"'):
        replay(PIPES, valve)


def test_an_edge_that_reading_left_out_is_switched_in_by_name(saved):
    town, text = saved(WATER, "town.inp"), "P1,fail\ntie,open\ntie,closed\n"
    result = replay(town, saved(text), weights=True)
    assert result.table()["supplied_weight"] == [0, 8, 0]
    live = LiveReplay(town, weights=True)
    assert [live.feed(line)["supplied_weight"] for line in text.split()] == [0, 8, 0]
    assert live.result().table() == result.table()
    # Other tables keep the ids that `read` gives.
    assert replay(town, iter([("P1", "fail"), ("P1", "repair")])).failures.index.tolist() == [0, 0]
    with pytest.raises(EdgeNotFound, match=r"tie .* is out of service from the start"):
        replay(town, [("tie", "fail")])


def test_a_refused_line_stays_refused_when_a_tie_is_switched_in(tmp_path):
    (path := tmp_path / "ring.csv").write_text("id,from,to,in_service\nA,s,a,1\nT,a,s,0\n")
    live = LiveReplay(path, sources=["s"], allow_repeats=True)
    live.feed("A")
    with pytest.raises(DecremaError):
        live.feed("T")
    assert live.feed("T,repair")["step"] == 2
    with pytest.raises(DecremaError, match="line 4"):
        live.feed("nothing")
    assert repr(live) == "<LiveReplay after 2 steps>"
    assert "num_supplied: start=2, lowest=1, loss=1" in repr(live.result().resilience)


def test_a_node_is_watched_against_the_sources():
    network = dataclasses.replace(PIPES, sources=["well", "d"])
    rows = [("P5", "fail"), ("a", "fail"), ("P5", "repair"), ("a", "repair")]
    result = replay(network, rows, watch=["b"])
    (watch,) = result.watches
    assert [event.text for event in watch.events] == [
        "b has two independent routes to the sources",
        "b lost its second route: it hangs on node a and edge P1 (well -- a)",
        "b lost supply",
        "b regained supply: it hangs on node c and edge P3 (b -- c)",
        "b now has two independent routes to the sources",
    ]
    assert (watch.lost_second_route_at, watch.cut_at) == (1, 2)
    assert result.table()["critical_node"] == ["a", None, "c", None]
    with pytest.raises(InvalidInput, match="no sources to follow 'b'"):
        replay(PIPES, [], watch=["b"], sources=[])


@pytest.mark.parametrize(
    "words",
    [
        "NET EVENTS --watch b --weighted",
        "--watch b NET EVENTS --weighted",
        "NET --weighted --watch b -",
        "NET EVENTS --weighted --watch b -o -",
    ],
)
def test_the_command_switches_a_tie_in_and_follows_one_node(words, saved, capsys, monkeypatch):
    text = "time,link,action\n1,P2,closed\n3,tie,open\n"
    files = {"NET": str(saved(WATER, "town.inp")), "EVENTS": str(saved(text))}
    stdin = io.TextIOWrapper(io.BufferedReader(io.BytesIO(text.encode())))
    monkeypatch.setattr(sys, "stdin", stdin)
    with pytest.raises(SystemExit) as status:
        cli.main(["replay", *(files.get(word, word) for word in words.split())])
    out, err = capsys.readouterr()
    assert not status.value.code, err
    rows = pd.read_csv(io.StringIO(out))
    assert (rows.supplied.tolist(), rows.supplied_weight.tolist()) == ([False, True], [3, 8])
    assert "the loss is 10 " in err
