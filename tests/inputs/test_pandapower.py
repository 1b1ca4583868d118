"""pandapower's nets, as objects and as files, against its own topology module."""

import copy
import json
import random
import sys
from functools import cache

import numpy as np
import pytest
from support.networks import assert_same_network, labelled_edges

from decrema import (
    DecremaWarning,
    DecrementalGraph,
    InvalidInput,
    SupplyNetwork,
    as_network,
    read,
    studies,
)

pandapower = pytest.importorskip("pandapower")
networks = pytest.importorskip("pandapower.networks")
topology = pytest.importorskip("pandapower.topology")
pytestmark = pytest.mark.filterwarnings("ignore:::pandapower.*")

EXAMPLES = ["example_multivoltage", "mv_oberrhein", "example_simple", "case118"]
_made = cache(lambda name: getattr(networks, name)())


def example(name):
    return copy.deepcopy(_made(name))


def shake(net, rng):
    for table in "bus", "line", "trafo", "trafo3w", "impedance", "dcline", "load", "ext_grid":
        net[table]["in_service"] = np.array([rng.random() > 0.06 for _ in net[table].index], bool)
    net.switch["closed"] = np.array([rng.random() > 0.1 for _ in net.switch.index], bool)
    net.gen["slack"] = np.array([rng.random() < 0.1 for _ in net.gen.index], bool)
    net.load["scaling"] = rng.random()


@pytest.mark.parametrize("name", EXAMPLES)
def test_random_states_leave_the_same_buses_and_load_unsupplied(name):
    net, rng = example(name), random.Random(1)
    pandapower.create_dcline(net, net.bus.index[1], net.bus.index[-1], 1, 0, 0, 1, 1)
    for trafo, windings in net.trafo3w.iterrows():
        for side in "hv_bus", "mv_bus", "lv_bus":
            pandapower.create_switch(net, windings[side], trafo, "t3")
    for _ in range(40):
        shake(net, rng)
        expected = topology.unsupplied_buses(net)
        loads = net.load[net.load.in_service & net.load.bus.isin(expected)]
        for include in False, "removed":
            network = as_network(net, include_inactive=include)
            edges = network.edges[~network.inactive] if include else network.edges
            sources = [list(network.nodes).index(source) for source in network.sources]
            lost = SupplyNetwork(edges, sources, num_nodes=network.num_nodes).unsupplied()
            assert {network.nodes[node] for node in lost} - {("trafo3w", 0)} == expected
            assert network.weights[lost].sum() == pytest.approx((loads.p_mw * loads.scaling).sum())


def test_labels_are_those_of_the_topology_graph():
    net = example("mv_oberrhein")
    graph = DecrementalGraph(net)
    own = {label: {u, v} for label, u, v in labelled_edges(as_network(net))}
    assert own == {key: {u, v} for u, v, key in topology.create_nxgraph(net).edges}
    lines = net.line.join(graph.edge_frame().loc["line", ["is_bridge"]])
    assert lines.is_bridge.sum() == 175
    assert lines.is_bridge.isna().sum() == (~net.switch.closed).sum()
    first = graph.edge_ids([("line", net.line.index[0])])[0]
    course = json.loads(net.line.geo.iloc[0])["coordinates"]
    assert as_network(net).geometry[first].tolist() == course


def test_a_three_winding_transformer_can_fail_as_one():
    net = example("example_multivoltage")
    supply = SupplyNetwork(net)
    assert len(supply.edge_ids([("trafo3w", 0)])) == 3
    result = studies.replay(net, ["trafo3w 0"], kind="edges")
    net.trafo3w["in_service"] = False
    lost = topology.unsupplied_buses(net)
    assert set(supply.remove_node(("trafo3w", 0))) == lost
    assert len(lost) == 21
    assert set(result.node_frame().cut_off_at.dropna().index) - {("trafo3w", 0)} == lost
    assert ("trafo3w", 0) not in as_network(net).nodes


def test_sources_capacities_and_options():
    net = example("example_simple")
    network = as_network(net)
    assert network.source_kinds == {"slack": [0], "generators": [0, 5], "sgens": [6]}
    assert network.weights.sum() == pytest.approx(1.2)
    assert network.capacities.tolist() == pytest.approx([1.2, 0, 0, 0, 0, 6, 2])
    kept = {table for table, _ in as_network(net, leave_out=["Lines", "switch"]).edge_labels}
    assert kept == {"trafo"}
    with pytest.raises(InvalidInput, match=r"takes line, .* not 'link'"):
        as_network(net, leave_out="link")
    net.bus.loc[6, "in_service"] = False
    assert (as_network(net).num_nodes, as_network(net, include_inactive=True).num_nodes) == (6, 7)
    net.line.loc[0, "to_bus"] = 99
    with pytest.raises(InvalidInput, match="line 0: its to_bus 99 is not declared"):
        as_network(net)


@pytest.mark.parametrize("name", EXAMPLES[:2])
@pytest.mark.parametrize("suffix", ["json", "xlsx"])
def test_a_file_is_the_same_net_and_needs_no_pandapower(name, suffix, tmp_path, monkeypatch):
    net, path = example(name), str(tmp_path / f"net.{suffix}")
    shake(net, random.Random(2))
    (pandapower.to_json if suffix == "json" else pandapower.to_excel)(net, path)
    expected = as_network(net, include_inactive="removed")
    monkeypatch.setitem(sys.modules, "pandapower", None)
    assert_same_network(read(path, include_inactive="removed"), expected)
    if suffix == "xlsx":
        with pytest.warns(DecremaWarning, match="only the lines"):
            assert read(path, sheet="line", status=False).num_edges == len(net.line)


def test_nothing_that_a_file_names_is_imported(tmp_path, monkeypatch):
    (tmp_path / "planted.py").write_text("raise SystemExit('imported')")
    monkeypatch.syspath_prepend(tmp_path)
    document = json.loads(pandapower.to_json(example("example_simple")))
    planted = {"_module": "planted", "_class": "Thing"}
    document["_object"]["user_data"] = planted | {"_object": "{}"}
    document["_object"]["line"] |= planted
    (tmp_path / "net.json").write_text(json.dumps(document))
    assert read(tmp_path / "net.json").num_edges == 6


def test_a_file_from_before_version_2(tmp_path):
    tables = {
        "bus": {"in_service": {"0": True, "1": True}},
        "line": {"from_bus": {"4": 0}, "to_bus": {"4": 1}},
        "ext_grid": {"bus": {"0": 0}},
        "load": {"bus": {"0": 1}, "p_kw": {"0": 500}},
        "sgen": {"bus": {"0": 1}, "p_kw": {"0": -200}},
    }
    (tmp_path / "old.json").write_text(json.dumps(tables))
    network = read(tmp_path / "old.json")
    assert labelled_edges(network) == [(("line", 4), 0, 1)]
    assert (network.weights.tolist(), network.capacities.tolist()) == ([0, 0.5], [0.5, 0.2])


@pytest.mark.parametrize("part", ["line", "trafo", "trafo3w", "impedance", "switch"])
def test_one_table_of_a_net_gets_a_warning(part, tmp_path):
    table = example("example_multivoltage")[part]
    table.to_csv(path := tmp_path / "part.csv")
    for call, data in (as_network, table), (read, path):
        with pytest.warns(DecremaWarning) as caught:
            call(data)
        assert any("pandapower net" in str(each.message) for each in caught)


@pytest.mark.filterwarnings("error::decrema.DecremaWarning")
def test_named_columns_say_that_one_table_is_meant():
    lines = example("mv_oberrhein").line
    assert as_network(lines, columns=("from_bus", "to_bus")).num_edges == len(lines)
