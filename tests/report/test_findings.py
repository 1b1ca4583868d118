"""The sentence that leads a report, and the tables under it, on networks worked out by hand."""

from dataclasses import replace

import numpy as np
import pytest

from decrema import Network, studies
from decrema.generators import grid
from decrema.report.digest import amount, percentage
from decrema.report.drawing import drawing_of
from decrema.report.shading import Shading
from decrema.report.views import charts, digest, shading_of, timeline_of

# A ring through the plant, with a long light branch at b and a short heavy one at c.
FEEDER = Network(
    ["plant", "b", "c", "d", "e", "mill"],
    [(0, 1), (1, 2), (2, 0), (1, 3), (3, 4), (2, 5)],
    sources=["plant"],
    weights=[0, 1, 1, 0.5, 0.5, 7],
    weight_unit="MW",
)
STORM = [
    ("2031-03-01 08:00", "d", "fail"),
    ("2031-03-01 09:00", "mill", "fail"),
    ("2031-03-01 11:00", "mill", "repair"),
    ("2031-03-01 18:00", "d", "repair"),
]


def finding(result):
    return digest(result, 20).finding


def test_the_worst_weak_point_is_told_in_nodes_or_in_the_users_unit():
    assert finding(studies.inspect(FEEDER)) == (
        "The worst weak point is node plant: its loss would cut off 5 of 6 nodes (83.3%) from "
        "every source."
    )
    assert "10 MW (100% of the total) at 5 nodes" in finding(studies.inspect(FEEDER, weights=True))
    assert "a weight of 3 (" in finding(studies.inspect(FEEDER, weights={"e": 3}))
    assert finding(studies.inspect(grid(3))).startswith("No single node or edge")


def test_nodes_that_never_had_supply_are_told():
    apart = Network(range(4), [(0, 1), (2, 3)], sources=[0])
    assert finding(studies.inspect(apart)).endswith("no source reaches 2 nodes.")


def test_a_shortfall_is_told_where_it_is_worse_than_any_cut():
    pair = Network(
        [*"ab"], [(0, 1)], sources=[*"ab"], weights=[0, 9], capacities=[9, 2], weight_unit="MW"
    )
    assert "capacity would fall short by 7 MW" in finding(studies.inspect(pair, weights=True))
    assert finding(studies.screen(pair, order=1, weights=True)).endswith("is 7 MW, at rank 1.")
    replayed = studies.replay(pair, [("a", "b")], weights=True)
    assert finding(replayed).endswith("Capacity falls short by 7 MW after step 1.")
    fed_from_one = replace(FEEDER, capacities=[10, 0, 0, 0, 0, 0])
    assert "short" not in finding(studies.screen(fed_from_one, order=1, weights=True))
    assert "short" not in finding(studies.replay(fed_from_one, STORM, weights=True))


def test_a_screening_names_its_worst_set():
    sets = {"wind": [("b", "d")], "ice": [("c", "mill")]}
    assert finding(studies.screen(FEEDER, sets, weights=True)) == (
        "The worst of 2 sets, ice, is the loss of edge c -- mill: it cuts off 7 MW (70% of the "
        "total) at 1 node from every source."
    )
    assert finding(studies.screen(grid(3), order=1)).startswith("No node is cut off")


def test_minimal_sets_show_their_members():
    result = studies.screen(FEEDER, order=2, minimal=True, weights=True)
    members = digest(result, 20).listings[1]
    assert sorted(members.rows()) == [
        ["edge b -- c", "2", "2", "8", "2"],
        ["edge c -- plant", "2", "1", "10", "5"],
        ["edge plant -- b", "2", "1", "10", "5"],
    ]
    assert shading_of(result).by_edge.tolist() == [10, 8, 10, 0, 0, 0]


def test_a_replay_tells_its_worst_time_and_its_recovery():
    result = studies.replay(FEEDER, STORM, weights=True)
    assert finding(result) == (
        "The worst is at 2031-03-01 09:00 (step 2), with 8 MW (80%) without supply. "
        "All is back at 2031-03-01 18:00 (step 4)."
    )
    assert digest(result, 20).headlines["Loss over time"] == "24 MWh"
    assert digest(result, 20).headlines["Supplied weight"] == "10 \u2192 2 \u2192 10 MW"
    assert timeline_of(result).clock.places.tolist() == [0, 0, 0.1, 0.3, 1]
    curve = charts(result)[0].curves[0]
    assert np.sum(np.diff(curve.x) * (10 - curve.y[:-1])) == 24
    assert finding(studies.replay(FEEDER, STORM[:3])).endswith(
        "It ends with 2 nodes without supply."
    )


def test_a_long_replay_lists_its_worst_steps_and_no_repair():
    worst = digest(studies.replay(FEEDER, STORM, weights=True), 3).listings[0]
    assert worst.columns["Event"] == ["node mill failed", "node d failed"]
    assert worst.columns["Lost (MW)"] == ["7", "1"]


def test_reliability_tells_its_worst_cause_in_the_users_unit():
    rates = {("c", "mill"): 2}
    with pytest.warns(match="never fail"):
        result = studies.reliability(FEEDER, failure_rate=rates, repair_time=5, weights=True)
    unserved = amount(7 * result.nodes["saidi"].mean[5])
    assert finding(result).endswith(
        f"That leaves {unserved} MWh a year unserved. "
        "The worst cause is edge c -- mill, with 100% of the unserved demand."
    )
    assert shading_of(result).by_node.nonzero()[0].tolist() == [5]


def test_a_simulation_tells_when_half_is_lost():
    star = [("hub", leaf) for leaf in "abc"]
    assert finding(studies.simulate(star, "degree", runs=2)) == (
        "On average, removing 25% of the nodes takes the largest component from 4 nodes to 1."
    )


@pytest.mark.parametrize("scale", [1e-4, 1, 1e9])
def test_a_worse_weak_point_is_never_drawn_milder(scale):
    severity = scale * np.array([0, 1, 3, 9, 30, 31, 100])
    layers = Shading("", "", severity, np.zeros(0)).layers(
        drawing_of(Network(range(7), [], positions=np.eye(7, 2)))
    )
    assert [layers[f"severe_node_{look}"].tolist() for look in range(4)] == [
        [1, 2],
        [3],
        [4, 5],
        [6],
    ]


def test_figures_are_rounded_without_misleading():
    assert [amount(own) for own in (1234.6, 99.96, 0.000012345, -0.0, -2.5)] == [
        *("1,235", "100", "0.0000123", "0", "-2.5")
    ]
    assert [percentage(own, 10_000) for own in (0, 1, 9999, 10_000)] == [
        *("0%", "under 0.1%", "over 99.9%", "100%")
    ]
