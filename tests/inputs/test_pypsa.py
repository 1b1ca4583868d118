"""PyPSA's networks, as objects and as files, against its own graph."""

import random
import shutil
import socket

import networkx as nx
import pytest
from support.corpus import corpus_path
from support.networks import assert_same_network, labelled_edges

from decrema import InvalidInput, SupplyNetwork, as_network, read

pypsa = pytest.importorskip("pypsa")
pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning", "ignore:.*size changed")


@pytest.fixture(autouse=True)
def connections(monkeypatch):
    tried = []

    def refuse(*arguments, **_):
        tried.append(arguments)
        raise OSError("no connections in a test")

    monkeypatch.setattr(socket, "getaddrinfo", refuse)
    monkeypatch.setattr(socket.socket, "connect", refuse)
    return tried


def district():
    n = pypsa.Network()
    n.set_snapshots(range(2))
    n.add("Bus", ["hv", "a", "b", "gas", "heat"], x=[1, 2, 3, 4, 5], y=50)
    n.add("Transformer", "0", bus0="hv", bus1="a")
    n.add("Line", ["0", "spare"], bus0="a", bus1="b", active=[True, False])
    n.add("Link", "chp", bus0="gas", bus1="b", bus2="heat")
    n.add("Link", "boiler", bus0="a", bus1="heat", active=False)
    n.add("Generator", ["grid", "well"], bus=["hv", "gas"], p_nom=[90, 30], control=["Slack", "PQ"])
    n.add("Generator", "old", bus="b", p_nom=5, active=False)
    n.add("StorageUnit", "battery", bus="b")
    n.add("Load", ["homes", "shut"], bus="b", p_set=[7, 100], active=[True, False])
    n.add("Load", "radiators", bus="heat", p_set=[2, 4])
    return n


def test_a_district_with_a_link_of_three_buses():
    network = as_network(district())
    assert labelled_edges(network) == [
        (("Line", "0"), "a", "b"),
        (("Transformer", "0"), "hv", "a"),
        (("Link", "chp"), "gas", "b"),
        (("Link", "chp"), "gas", "heat"),
    ]
    assert network.source_kinds == {"slack": ["hv"], "generators": ["hv", "gas"], "storage": ["b"]}
    assert network.weights.tolist() == [0, 0, 7, 0, 3]
    assert network.capacities.tolist() == [90, 0, 0, 30, 0]
    assert (network.weight_unit, network.crs) == ("MW", "EPSG:4326")
    assert any("links are counted" in note for note in network.notes)
    assert SupplyNetwork(as_network(district(), leave_out="links")).unsupplied() == ["heat"]
    assert as_network(district(), include_inactive="removed").inactive.sum() == 2


@pytest.mark.parametrize("name", ["ac-dc-meshed.nc", "pypsa_scigrid-de"])
def test_examples_agree_with_their_own_graph(name):
    with pypsa.option_context("general.allow_network_requests", False):
        n = pypsa.Network(corpus_path(f"models/{name}"))
    rng = random.Random(0)
    n.lines["active"] = [rng.random() < 0.8 for _ in n.lines.index]
    graph, network = n.graph(include_inactive=False), as_network(n)
    own = {label: {u, v} for label, u, v in labelled_edges(network)}
    assert own == {key: {u, v} for u, v, key in graph.edges}
    fed = set().union(*(nx.node_connected_component(graph, bus) for bus in n.generators.bus))
    assert set(SupplyNetwork(n).unsupplied()) == set(graph) - fed


def test_files_are_the_same_network_and_open_no_connection(tmp_path, connections):
    n, folder = district(), tmp_path / "district"
    n.export_to_csv_folder(folder)
    n.export_to_netcdf(tmp_path / "district.nc")
    header = folder / "network.csv"
    header.write_text(header.read_text().replace(pypsa.__version__, "0.30.0"))
    archive = shutil.make_archive(tmp_path / "packed", "zip", tmp_path, "district")
    for path in folder, archive, tmp_path / "district.nc":
        assert_same_network(read(path), as_network(n))
    assert read(folder, leave_out="Link").num_edges == 2
    assert connections == []
    (folder / "buses.csv").write_text("name\nhv\na\n")
    with pytest.raises(InvalidInput, match="district: lines '0': its bus1 'b' is not declared"):
        read(folder)


@pytest.mark.parametrize("buses", [["1", "2", "3", "4"], ["DE", "03", "3", "NA"]])
def test_a_folder_keeps_names_that_pandas_takes_for_numbers_or_blanks(buses, tmp_path):
    model = pypsa.Network()
    model.add("Bus", buses)
    model.add("Link", ["k", "m"], bus0=buses[0], bus1=buses[1:3], bus2=[buses[3], ""])
    model.add("Generator", "g", bus=buses[3])
    model.export_to_csv_folder(tmp_path)
    network = read(tmp_path)
    assert (network.nodes, network.sources) == (buses, buses[3:])
    assert network.edges.tolist() == [[0, 1], [0, 2], [0, 3]]
