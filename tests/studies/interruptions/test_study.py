"""What `reliability` takes, what it refuses, and what its result gives."""

import io
import json
import pickle
import signal
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from decrema import DecremaError, DecremaWarning, InvalidInput, Network, report
from decrema.generators import grid, town
from decrema.studies import reliability

pytestmark = pytest.mark.filterwarnings("error::decrema.DecremaWarning")
FIXTURE = Path(__file__).parents[2] / "fixtures" / "reliability_v2.pickle"
PIPES = Network(["well", "a", "b", "c"], [(0, 1), (1, 2), (1, 3)], ["P1", "P2", "P3"], ["well"])


def study(data=PIPES, **options):
    return reliability(data, **{"failure_rate": 1, "repair_time": 5, "runs": 8} | options)


def frame(text):
    return pd.read_csv(io.StringIO(text))


@pytest.mark.parametrize(
    "given",
    [
        [0.1, 0.2, 0.3],
        np.array([0.1, 0.2, 0.3]),
        pd.Series([0.1, 0.2, 0.3]),
        pd.Series([0.3, 0.2, 0.1], ["P3", "P2", "P1"]),
        {"P3": 0.3, ("b", "a"): 0.2, "P1": 0.1},
        frame("pipe,failure_rate\nP3,0.3\nP1,0.1\nP2,0.2"),
        frame("from,to,lambda\na,c,0.3\nwell,a,0.1\na,b,0.2"),
    ],
)
def test_each_form_of_rates(given):
    assert study(failure_rate=given).failure_rate.tolist() == [0.1, 0.2, 0.3, 0, 0, 0, 0]


@pytest.mark.parametrize("is_file", [False, True])
def test_a_column_of_the_users_own_table_goes_by_its_rows(is_file, tmp_path):
    """The labels are numbers, which must not be mistaken for the index."""
    text = "id,from,to,status,rate\n2,s,a,open,1\n0,a,b,closed,2\n1,s,b,open,3\n"
    text = text.replace("open", "in service").replace("closed", "out of service")
    (path := tmp_path / "lines.csv").write_text(text)
    lines = frame(text)
    found = study(path if is_file else lines, sources=["s"], failure_rate=lines["rate"])
    assert found.failure_rate[:3].tolist() == [1, 3, 0]


def test_rates_by_the_keys_of_networkx():
    graph = nx.MultiGraph([(0, 1, {"rate": 1}), (0, 1, {"rate": 2}), (1, 2, {"rate": 3})])
    found = study(graph, sources=[0], failure_rate=nx.get_edge_attributes(graph, "rate"))
    assert found.failure_rate[:3].tolist() == [1, 2, 3]


def test_the_options_give_what_a_table_leaves_out(tmp_path):
    (path := tmp_path / "rates.csv").write_text("id,rate,mttr\nP2,0.5,7\nP3,0,\nb,2,\nc,3,9\n")
    found = study(rates=path)
    assert found.failure_rate.tolist() == [1, 0.5, 0, 0, 0, 2, 3]
    assert found.repair_time.tolist() == [5, 7, 0, 0, 0, 5, 9]
    found = study(rates=path, node_failure_rate={"well": 4}, node_repair_time=1)
    assert found.repair_time.tolist() == [5, 7, 0, 1, 0, 1, 9]
    with pytest.warns(DecremaWarning, match="1 edge without a failure rate .* P1"):
        assert study(failure_rate=path).failure_rate.tolist() == [0, 0.5, 0, 0, 0, 2, 3]


def test_nodes_alone_may_fail():
    found = study(failure_rate=None, node_failure_rate={"a": 1})
    assert found.causes.table()["node"] == ["a"]
    assert found.nodes["saifi"].mean[1:].tolist() == pytest.approx([found.saifi.mean] * 3)


@pytest.mark.parametrize(
    "given", [[0, 0, 30, 10], {"b": 30, "c": 10}, frame("node,load,customers\nb,1,30\nc,2,10")]
)
def test_each_form_of_customers(given):
    found = study(customers=given)
    assert found.saidi.mean == pytest.approx(found.nodes["saidi"].mean @ [0, 0, 0.75, 0.25])
    assert found.summary()["customers"] == 40


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"failure_rate": -1}, "failure_rate must be a number from 0"),
        ({"failure_rate": np.nan}, "failure_rate must be a number from 0"),
        ({"repair_time": np.inf}, "repair_time must be a number from 0"),
        ({"failure_rate": True}, "one for each of the 3 edges"),
        ({"failure_rate": [1, 2]}, "one for each of the 3 edges"),
        ({"failure_rate": [1, None, 1]}, "no number for edge P2"),
        ({"failure_rate": [1, "x", 1]}, "must hold numbers"),
        ({"failure_rate": [1, -2, 1]}, "failure rate of edge P2 .* not -2"),
        ({"failure_rate": {"P9": 1}}, "no edge 'P9'"),
        ({"failure_rate": {"P1": 1, ("well", "a"): 2}}, "two different numbers for edge P1"),
        ({"node_failure_rate": {"z": 1}}, "no node 'z'"),
        ({"failure_rate": None}, "give failure_rate and repair_time"),
        ({"repair_time": None}, "edge P1 .* has no repair time"),
        ({"repair_time": [1] * 3, "node_failure_rate": 1}, "give node_repair_time"),
        ({"rates": frame("id,rate,repair time (days)\nP1,1,2")}, "must be in hours"),
        ({"rates": frame("id,rate,repair_rate\nP1,1,2")}, "must be in hours"),
        ({"rates": frame("id,failures_per_km,mttr\nP1,1,2")}, "of the whole element in a year"),
        ({"failure_rate": frame("id,MTBF\nP1,1")}, "of the whole element in a year"),
        ({"failure_rate": 1e12, "repair_time": 0}, "check that the rates are for a year"),
        ({"runs": 10**30}, "lower years or runs"),
        ({"years": 0}, "years must be above 0"),
        ({"years": "3"}, "years must be a number"),
        ({"runs": 0}, "runs must be an integer"),
        ({"sources": []}, "no sources"),
        ({"sources": PIPES.nodes}, "every node is a source"),
        ({"customers": [0] * 4}, "no customers"),
        ({"customers": [1, -1, 1, 1]}, "node 'a' cannot have -1 customers"),
        ({"customers": [1]}, "customers: "),
        ({"customers": 3}, "a number for each node"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(DecremaError, match=message):
        study(**options)


def test_ties_stand_by_only_if_asked(tmp_path):
    (path := tmp_path / "ring.csv").write_text("from,to,in_service\ns,a,1\na,b,1\nb,s,0\n")
    assert study(path, sources=["s"]).saifi.low > 1
    assert study(path, sources=["s"], standby=True, runs=100).saifi.high < 0.05
    with pytest.warns(DecremaWarning, match="no inactive edges"):
        study(standby=True)


RING = "id,from,to,in_service\nT,b,far,0\nL1,s,a,1\nU,b,s,0\nL2,a,b,1\n"


def test_the_ties_of_an_object_stand_by_too():
    assert study(frame(RING), sources=["s"], standby=True).network.inactive.sum() == 2


@pytest.mark.parametrize(
    "given",
    [
        {"T": 9, "L1": 1, "U": 9, "L2": 2},
        [9, 1, 9, 2],
        frame("element,failure_rate\nU,9\nL2,2\nL1,1\nnode far,9"),
        frame("from,to,failure_rate\ns,b,9\nb,a,2\ns,a,1"),
    ],
)
def test_rates_of_edges_that_reading_left_out_are_passed_over(given):
    options = {"sources": ["s"], "repair_time": [3, 4], "node_repair_time": 1}
    options["customers"] = {"a": 1, "b": 1}
    found = study(frame(RING), failure_rate=given, **options)
    assert found.failure_rate[:2].tolist() == [1, 2]
    assert "passed over the numbers" in " ".join(found.notes)
    with pytest.raises(DecremaError, match="no edge 'L3'"):
        study(frame(RING), failure_rate={"T": 9, "L3": 1}, **options)
    with pytest.raises(InvalidInput, match="each of the 2 edges"):
        study(frame(RING), failure_rate=[1, 2, 3], **options)


def test_a_node_without_a_source_is_out_all_year():
    apart = Network(range(3), [(0, 1)], sources=[0])
    with pytest.warns(DecremaWarning, match="1 node never had supply, such as 2"):
        assert study(apart, failure_rate=0).saidi == (4380, 4380, 4380)
    assert study(apart, failure_rate=0, customers=[0, 1, 0]).saidi == (0, 0, 0)


def test_what_cannot_be_known_is_blank():
    summary = study(runs=1).summary()
    assert summary["saifi"] > 0
    assert summary["saifi_low"] is summary["caidi_high"] is None
    calm = study(failure_rate=0)
    assert (calm.summary()["caidi"], calm.summary()["asai"]) == (None, 1)
    assert calm.causes.table()["rank"] == []
    assert "no customer was interrupted" in calm.notes[-1]
    assert "too narrow" in study(failure_rate=0.001, runs=200).notes[-1]
    assert not study(runs=200).notes


@pytest.mark.parametrize("scale", [2.0**-900, 2.0**900])
def test_weights_of_any_size(scale):
    plain = study(weights=[0, 1, 2, 3]).unserved
    assert study(weights=np.arange(4) * scale).unserved == tuple(scale * part for part in plain)


def test_weights_decide_the_rankings():
    options = {"failure_rate": [0, 3, 1], "runs": 50}
    plain, heavy = study(**options), study(weights={"c": 100, "b": 1}, **options)
    assert (plain.table(2)["node"], plain.causes.table()["edge"]) == (["b", "c"], ["P2", "P3"])
    assert (heavy.table(2)["node"], heavy.causes.table()["edge"]) == (["c", "b"], ["P3", "P2"])
    assert heavy.saidi == plain.saidi
    assert heavy.table(1)["weight"] == [100]


def test_a_seed_gives_the_same_bits_on_any_workers():
    network = Network(
        range(64), grid(8).edges, sources=[0], weights=np.arange(64) / 7, capacities=[9.1] * 64
    )

    def results(**options):
        rates = {"failure_rate": 3, "node_failure_rate": 0.3, "repair_time": 700}
        found = study(network, weights=True, runs=43, **rates, **options)
        return found.summary(), found.table(), found.causes.table()

    alone = results()
    with ThreadPoolExecutor(3) as threads:
        for options in {"jobs": 2}, {"jobs": 5}, {"executor": threads}:
            assert results(**options) == alone
    assert results(seed=1)[1] != alone[1]
    distributed = pytest.importorskip("distributed")
    with distributed.Client(processes=False, n_workers=2, dashboard_address=None) as client:
        assert results(executor=client) == alone


def test_progress():
    calls = []
    study(runs=21, progress=lambda *call: calls.append(call))
    assert calls == sorted(set(calls))
    assert calls[-1] == (21, 21) != calls[0]


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer")
def test_ctrl_c_stops_a_long_run():
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.3)
    try:
        with pytest.raises(KeyboardInterrupt):
            study(years=1e11, runs=1)
    finally:
        signal.signal(signal.SIGALRM, before)


def test_the_frames_agree_with_the_tables():
    found = study(node_failure_rate={"a": 2})
    nodes, edges = found.node_frame(), found.edge_frame()
    table, causes = pd.DataFrame(found.table()), pd.DataFrame(found.causes.table())
    assert nodes.loc[table["node"], "saidi_high"].tolist() == table["saidi_high"].tolist()
    assert nodes.loc["a", "caused_saifi"] == causes["saifi"][0]
    assert edges.loc[causes["edge"][1:], "caused_saidi"].tolist() == causes["saidi"][1:].tolist()


@pytest.mark.parametrize("options", [{}, {"runs": 1}, {"failure_rate": 0}, {"weights": range(60)}])
def test_each_kind_of_output(options, tmp_path):
    found = study(town(60), sources=[0], **options)
    report.write_report(found, tmp_path / "page.html")
    assert "SAIFI" in (tmp_path / "page.html").read_text("utf-8")
    report.write_plot(found, tmp_path / "plot.svg")
    for name in "nodes.json", "map.geojson":
        report.write_table(found, tmp_path / name)
    written = json.loads((tmp_path / "nodes.json").read_text())
    assert (written["saidi"], len(written["rows"])) == (found.saidi.mean, 60)
    features = json.loads((tmp_path / "map.geojson").read_text())["features"]
    caused = sum(feature["properties"]["caused_saidi"] for feature in features)
    assert caused == pytest.approx(found.saidi.mean)


def test_the_stored_form():
    stored = pickle.loads(FIXTURE.read_bytes())
    assert (stored.network.nodes[0], stored.runs, stored.years) == ("well", 8, 10)
    assert stored.saidi.mean == pytest.approx(stored.nodes["saidi"].mean[1:].mean())
    assert stored.causes.table()["edge"][0] == "P1"
    again = pickle.loads(pickle.dumps(stored))
    assert (again.summary(), again.table()) == (stored.summary(), stored.table())
    with pytest.raises(InvalidInput, match="upgrade decrema"):
        again.__setstate__(stored.__getstate__() | {"version": 99})
