"""WNTR's models, their graphs and their JSON, against the EPANET files that they came from."""

from collections import Counter

import pytest
from support.networks import assert_same_network, labelled_edges

from decrema import SupplyNetwork, as_network, read

wntr = pytest.importorskip("wntr")
pytestmark = pytest.mark.filterwarnings("ignore:::wntr.*")


@pytest.mark.parametrize("name", ["Net1", "Net3", "ky10", "Net6"])
def test_each_form_is_the_network_of_the_inp_file(name, tmp_path):
    path = wntr.library.model_library.get_filepath(name)
    model = wntr.network.WaterNetworkModel(path)
    wntr.network.write_json(model, str(tmp_path / "model.json"))
    for include in False, "removed":
        expected = read(path, include_inactive=include)
        assert_same_network(as_network(model, include_inactive=include), expected)
        assert_same_network(read(tmp_path / "model.json", include_inactive=include), expected)
    graph = model.to_graph()
    links = Counter((key, u, v) for u, v, key in graph.edges)
    of_graph = as_network(graph)
    assert Counter(labelled_edges(of_graph)) == Counter(labelled_edges(expected)) == links
    assert of_graph.source_kinds == expected.source_kinds
    assert "pumps and check valves count both ways" in of_graph.notes


def test_two_pipes_in_opposite_directions_are_two_edges():
    model = wntr.network.WaterNetworkModel()
    model.options.hydraulic.inpfile_units = "LPS"
    model.add_reservoir("lake", coordinates=(0, 1))
    model.add_junction("a", base_demand=0.004, coordinates=(2, 1))
    model.add_junction("b", coordinates=(3, 1))
    model.get_node("a").add_demand(0.001, None)
    model.add_pipe("out", "lake", "a")
    model.add_pipe("back", "a", "lake")
    model.add_pump("idle", "a", "b", speed=0)
    model.get_link("back").vertices = [(1, 2)]
    network = as_network(model)
    assert (network.weights.tolist(), network.weight_unit) == ([0, 5, 0], "LPS")
    assert network.geometry[1].tolist() == [[2, 1], [1, 2], [0, 1]]
    assert SupplyNetwork(model).unsupplied() == ["b"]
    supply = SupplyNetwork(model.to_graph())
    assert supply.critical_edge("a") is None
    assert supply.edge_ids(["back", ("a", "lake", "back")]).tolist() == [1, 1]


def test_the_vertices_of_a_file_are_those_of_its_model():
    path = wntr.library.model_library.get_filepath("ky4")
    ours, theirs = read(path), as_network(wntr.network.WaterNetworkModel(path))
    assert ours.edge_labels == theirs.edge_labels
    assert ours.geometry.sizes.max() > 2
    assert ours.geometry.points.tolist() == theirs.geometry.points.tolist()
