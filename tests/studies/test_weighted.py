"""Weights, kinds of source and inactive edges in `inspect` and `screen`."""

import json
import pickle
from dataclasses import replace
from itertools import combinations

import networkx
import pandas
import pytest
from support.corpus import corpus_path
from support.outages import Definitions, elements, varied_network

from decrema import DecremaWarning, InvalidInput, Network, NodeNotFound
from decrema.cli import main
from decrema.studies import inspect, screen

WATER = """[RESERVOIRS]\nlake 9\n[TANKS]\ntower 5 1 0 2 10 0
[JUNCTIONS]\na 0 10\nb 0 2\nc 0 30\n[PIPES]
P1 lake a 1 1 1\nP2 a b 1 1 1\nP3 b tower 1 1 1\nP4 b c 1 1 1\nP5 a c 1 1 1 0 Closed\n[END]\n"""


@pytest.mark.parametrize("sources", [False, True])
def test_weak_points_by_weight(sources):
    for seed in range(120):
        network = varied_network(seed, sources=sources)
        expected = []
        for kind in "nodes", "edges":
            rule = Definitions(network, kind)
            for element in elements(network, kind):
                cut_off, shortfall = rule.cut_off((element,)), rule.shortfall((element,))
                if cut_off or shortfall > rule.shortfall(()):
                    losses = rule.weight(cut_off), shortfall, len(cut_off)
                    expected.append((kind == "nodes", element, *losses))
        expected.sort(key=lambda row: row[2:], reverse=True)
        found = inspect(network, weights=True)
        columns = found.is_node, found.index, found.cut_off_weight, found.shortfall, found.cut_off
        assert list(zip(*columns, strict=True)) == expected, seed
        assert found.summary()["shortfall"] == rule.shortfall(())


@pytest.mark.parametrize("sources", [False, True])
@pytest.mark.parametrize("kind", ["edges", "nodes"])
def test_sets_by_weight(kind, sources):
    for seed in range(40):
        network = varied_network(seed, sources=sources)
        rule = Definitions(network, kind)
        outcomes = screen(network, order=2, kind=kind, weights=True).outcomes
        sets = [tuple(each.nodes + each.edges) for each in outcomes]
        assert sorted(sets) == list(combinations(elements(network, kind), 2))
        for each, own in zip(outcomes, sets, strict=True):
            assert each.cut_off_nodes == sorted(rule.cut_off(own))
            assert each.cut_off_weight == rule.weight(rule.cut_off(own))
            assert each.shortfall == rule.shortfall(own)
            supplied = rule.weight(rule.after(own).supplied) if sources else None
            assert each.supplied_weight == supplied
        ranks = [
            (-each.cut_off_weight, -each.cut_off, each.largest_component_size, each.name)
            for each in outcomes
        ]
        assert ranks == sorted(ranks)


def test_the_heaviest_outage_of_a_grid_ranks_low_by_nodes():
    def branches(**options):
        table = pandas.DataFrame(inspect(corpus_path("files/case1888rte.m"), **options).table())
        return table[(table["kind"] == "edge") & (table["cut_off"] > 0)]

    by_nodes, by_load = branches()["edge"].tolist(), branches(weights=True)
    assert round(by_load["cut_off_weight"].iloc[0]) == 710
    assert (by_nodes.index(by_load["edge"].iloc[0]) + 1, len(by_nodes)) == (502, 508)
    assert len(set(by_nodes[:20]) & set(by_load["edge"][:20])) == 4


def test_an_island_with_too_small_a_unit_is_a_weak_point():
    case = corpus_path("files/case118.m")
    for result in inspect(case, weights=True), screen(case, ["edge 183"], weights=True):
        table = result.table()
        at = table["edge"].index(183) if "edge" in table else 0
        assert [table[name][at] for name in ("cut_off", "shortfall")] == [0, 184 - 100]


def test_the_link_to_the_only_reservoir_is_flagged_once_tanks_do_not_count():
    model = corpus_path("files/Net6.inp")
    assert inspect(model).cut_off[0] < 1000 < 3000 < inspect(model, sources="reservoirs").cut_off[0]


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "w.inp").write_text(WATER)
    (tmp_path / "people.csv").write_text("node,population\na,700\nc,5\n")

    def run_line(line):
        with pytest.raises(SystemExit) as ended:
            main(line.split())
        out, err = capfd.readouterr()
        return json.loads(out) if "--json" in line and not ended.value.code else out + err

    return run_line


@pytest.mark.parametrize("command", ["inspect w.inp", "screen w.inp --order 1 -j 1"])
def test_the_flags(command, run):
    def worst(flags):
        return run(f"{command} --json {flags}")["rows"][0]["cut_off_weight"]

    assert "cut_off_weight" not in run(f"{command} --csv")
    assert worst("--weighted") == 30
    assert worst("--weights people.csv") == 5
    assert (
        worst("--weighted --source-kind reservoirs") == worst("--weighted --source reservoir") == 42
    )
    assert run(f"{command} --json")["source_kinds"] == ["reservoirs", "tanks"]
    assert run(f"{command} --json --source-kind tanks")["source_kinds"] == ["tanks"]
    assert run(f"{command} --json --source-kind tanks --source c")["num_sources"] == 2
    assert run(f"{command} --json --weighted")["weight_unit"] == "GPM"
    assert run(f"{command} --json --weights people.csv")["weight_unit"] is None
    assert "of the kind tanks" in run(f"{command} --source-kind tanks")
    assert "GPM" in run(f"{command} --weighted -o out.csv")
    kept, left_out = run(f"{command} --json --inactive-removed"), run(f"{command} --json")
    assert (kept["rows"], kept["num_edges"]) == (left_out["rows"], left_out["num_edges"] + 1)


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--weighted --weights people.csv", "not both"),
        ("--source-kind tanks --no-sources", "not both"),
        ("--include-inactive --inactive-removed", "not both"),
        ("--source-kind wells", "the kinds are reservoirs, tanks"),
        ("--source wells", "the kinds of source are reservoirs, tanks"),
        ("--weights people.csv -o people.csv", "would be overwritten"),
        ("--weights absent.csv", "absent.csv"),
    ],
)
def test_flags_that_are_refused(flags, said, run):
    assert said in run(f"inspect w.inp {flags}")


def test_every_form_of_weights(tmp_path):
    graph = networkx.path_graph("abc")
    networkx.set_node_attributes(graph, {"b": 2, "c": 5}, "load")
    frame = pandas.DataFrame({"node": ["c", "b"], "load": [5, 2]})
    frame.to_csv(path := tmp_path / "loads.csv", index=False)
    series = frame.set_index("node")["load"]
    for weights in "load", [0, 2, 5], {"c": 5, "b": 2}, series, frame, path, str(path):
        found = inspect(graph, sources=["a"], weights=weights)
        assert found.cut_off_weight.tolist() == [7, 7, 5, 5]


@pytest.mark.parametrize(
    ("weights", "error", "said"),
    [
        (True, InvalidInput, "no weights of its own"),
        ([1, 2], InvalidInput, "3 numbers"),
        ([1, 2, float("nan")], InvalidInput, "finite"),
        ([1e308, 1e308, 1e308], InvalidInput, "too large"),
        ({7: 1}, NodeNotFound, "7"),
    ],
)
def test_bad_weights(weights, error, said):
    with pytest.raises(error, match=said):
        inspect([(0, 1), (1, 2)], weights=weights)


def test_a_caveat_and_capacities_go_with_the_networks_own_weights():
    own = {"weights": [0, 3], "capacities": [2, 0], "weights_caveat": "loads are rescaled"}
    network = Network(range(2), [(0, 1)], sources=[0], **own)
    with pytest.warns(DecremaWarning, match="rescaled"):
        assert "shortfall" in inspect(network, weights=True).table()
    assert "shortfall" not in inspect(network, weights=[1, 1]).table()
    assert "cut_off_weight" not in inspect(network).table()


def test_an_inactive_edge_in_a_listed_set_is_out_already():
    ring = Network(range(3), [(0, 1), (1, 2), (2, 0)], sources=[0])
    sets = [["edge 2"], ["edge 2", "edge 1"]]
    assert screen(replace(ring, inactive=[0, 0, 1]), sets).table()["cut_off"] == [1, 0]


def test_weighted_results_are_stored_and_framed():
    network = varied_network(1, sources=True)
    weak, sets = (
        inspect(network, weights=True),
        screen(network, order=1, weights=True, minimal=True),
    )
    for result in weak, sets:
        twin = pickle.loads(pickle.dumps(result))
        assert (twin.table(), twin.summary()) == (result.table(), result.summary())
    assert len(sets.outcomes[0]) == 10
    by_screening = sets.edge_frame()["worst_cut_off_weight"].fillna(0)
    assert weak.edge_frame()["cut_off_weight"].tolist() == by_screening.tolist()
    assert by_screening.any()
