"""Weights: their forms, their exact sums, and what the tools of the trade say is cut off."""

import math
import pickle
import random
from decimal import Decimal

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx

from decrema import (
    DecremaWarning,
    DecrementalGraph,
    InvalidInput,
    Network,
    NodeNotFound,
    SupplyNetwork,
    as_network,
    generators,
)

LINE = [("a", "b"), ("b", "c")]


@pytest.mark.parametrize(
    "weights",
    [
        [2, 0, -0.5],
        np.array([2, 0, -0.5], dtype=np.float32),
        iter([2, 0, -0.5]),
        {"c": Decimal("-0.5"), "a": 2},
        pd.Series({"c": -0.5, "a": 2}),
        (("c", -0.5), ("b", None), ("a", 2)),
    ],
    ids=lambda weights: type(weights).__name__,
)
def test_weights_by_index_or_by_label(weights):
    graph = DecrementalGraph(LINE, weights=weights)
    assert graph.node_weights().tolist() == [2, 0, -0.5]
    assert (graph.weight("c"), graph.component_weight("b"), graph.shortfall) == (-0.5, 1.5, 1.5)


def test_weights_by_attribute():
    first = nx.path_graph(3)
    nx.set_node_attributes(first, {0: 4, 2: 1.5}, "load")
    second = igraph.Graph(3, [(0, 1)], vertex_attrs={"load": [4, None, 1.5]})
    third = rustworkx.PyGraph()
    third.add_nodes_from([{"load": 4}, "junction", {"load": 1.5}])
    for data in first, second, third:
        assert SupplyNetwork(data, [0], weights="load").node_weights().tolist() == [4, 0, 1.5]
        with pytest.raises(InvalidInput, match="'lod'"):
            DecrementalGraph(data, weights="lod")


def test_weights_from_the_views_of_networkx():
    path = nx.path_graph("abc")
    path.nodes["c"]["load"] = 5
    assert DecrementalGraph(path, weights=path.degree).node_weights().tolist() == [1, 2, 1]
    assert DecrementalGraph(path, weights=path.nodes(data="load")).shortfall == 5


def test_the_frame_of_a_graph_with_weights_has_them():
    supply = SupplyNetwork([*LINE, ("c", "d")], ["a"], weights=[1, 2, 4, 8])
    supply.remove_node("b")
    columns = supply.node_frame().iloc[:, -2:].to_dict("list")
    assert columns == {"weight": [1, 2, 4, 8], "component_weight": [1, 0, 12, 12]}


def test_the_networks_own_weights_are_used_only_when_asked_and_then_with_their_caveat():
    network = Network([1, 2], [(0, 1)], weights=[3, 4], weights_caveat="loads are rescaled")
    assert DecrementalGraph(network).shortfall == 2
    with pytest.warns(DecremaWarning, match="rescaled"):
        assert DecrementalGraph(network, weights=True).shortfall == 7


@pytest.mark.parametrize(
    ("weights", "error", "culprit"),
    [
        (True, InvalidInput, "no weights of its own"),
        ([1, 2], InvalidInput, "3 numbers"),
        (7, InvalidInput, "7"),
        ({1, 2, 3}, InvalidInput, "set"),
        (["1", "2", "3"], InvalidInput, "numbers"),
        ([1, math.nan, 2], InvalidInput, "index 1"),
        ({"b": math.inf}, InvalidInput, "'b'"),
        ({"b": "2"}, InvalidInput, "'b'"),
        ({"b": 10**400}, InvalidInput, "'b'"),
        ({"b": np.complex128(1 + 1j)}, InvalidInput, "'b'"),
        (np.ma.masked_equal([1, 2, 3], 2), InvalidInput, "index 1"),
        (pd.DataFrame({"a": [1]}), InvalidInput, "one column"),
        ({"z": 1}, NodeNotFound, "'z'"),
        (pd.Series([1, 2], index=["a", "a"]), InvalidInput, "'a' has several"),
        ("load", InvalidInput, "'load'"),
    ],
)
def test_bad_weights_are_refused(weights, error, culprit):
    with pytest.raises(error, match=culprit):
        DecrementalGraph(LINE, weights=weights)


@pytest.mark.parametrize("weight", [math.nan, -math.inf, 10**400, "1", None, np.complex128(1j)])
def test_a_bad_new_weight_is_refused(weight):
    graph = DecrementalGraph(LINE)
    with pytest.raises(InvalidInput, match="finite"):
        graph.set_weight("a", weight)
    assert graph.shortfall == 3


def sums(supply):
    own = [supply.shortfall, supply.supplied_weight, supply.unsupplied_weight]
    return np.concatenate([own, list(map(supply.component_weight, supply.nodes))]).tobytes()


def test_a_million_changes_and_their_undoing_leave_every_sum_as_it_was():
    town, rng = generators.town(2000), np.random.default_rng(0)
    weights = rng.normal(size=2000) * 10.0 ** rng.integers(-4, 5, size=2000)
    supply = SupplyNetwork(town, [0, 900], weights=weights)
    before = sums(supply)
    assert (supply.supplied_weight, supply.unsupplied_weight) == (math.fsum(weights), 0)

    # Each row restores what the last row with its id removed.
    ids = rng.integers(town.num_edges, size=1_000_000)
    order = np.argsort(ids, kind="stable")
    restore = np.empty(len(ids), dtype=bool)
    restore[order] = (np.arange(len(ids)) - np.searchsorted(ids[order], ids[order])) % 2
    fields = ["supplied_weight", "unsupplied_weight", "shortfall"]
    there = supply.trace_edges(ids, restore=restore, fields=fields)
    assert before != sums(supply) == sums(pickle.loads(pickle.dumps(supply)))
    for weight in 1e40, weights[5]:
        supply.set_weight(5, weight)
    back = supply.trace_edges(ids[::-1], restore=~restore[::-1], fields=fields)
    assert there[:-1].tobytes() == back[-2::-1].tobytes()
    assert sums(supply) == before


def test_the_unsupplied_load_is_pandapowers():
    pandapower = pytest.importorskip("pandapower")
    networks = pytest.importorskip("pandapower.networks")
    net, rng, cuts = networks.case33bw(), random.Random(0), 0
    net.load.scaling = np.linspace(0.5, 1.5, len(net.load))
    supply = SupplyNetwork(as_network(net, include_inactive="removed"), weights=True)
    for line in rng.choices([8, 15, 22, 27, *net.line.index[~net.line.in_service]], k=40):
        closes = net.line.loc[line, "in_service"] = not net.line.in_service[line]
        (edge,) = supply.edge_ids([("line", line)])
        (supply.restore_edge_by_id if closes else supply.remove_edge_by_id)(edge)
        loads = net.load[net.load.bus.isin(pandapower.topology.unsupplied_buses(net))]
        assert supply.unsupplied_weight == math.fsum(loads.p_mw * loads.scaling)
        cuts += not loads.empty
    assert 0 < cuts < 40


def test_the_cut_off_demand_is_that_of_wntrs_junctions():
    wntr = pytest.importorskip("wntr")
    model, rng = wntr.network.WaterNetworkModel("Net3"), random.Random(0)
    supply = SupplyNetwork(as_network(model, include_inactive=True), weights=True)
    links, fed = model.to_graph().to_undirected(), model.reservoir_name_list + model.tank_name_list
    gallon_a_minute = wntr.epanet.util.FlowUnits.GPM.factor
    for name in rng.sample(model.link_name_list, 50):
        link = model.get_link(name)
        links.remove_edge(link.start_node_name, link.end_node_name, name)
        supply.remove_edges_by_id(supply.edge_ids([name]))
        dry = set(links) - {v for each in fed for v in nx.node_connected_component(links, each)}
        demand = sum(model.get_node(junction).base_demand for junction in dry)
        assert supply.unsupplied_weight == pytest.approx(demand / gallon_a_minute, rel=1e-6)
    assert demand > 0
