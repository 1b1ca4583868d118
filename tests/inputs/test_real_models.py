"""Who is unsupplied, according to WNTR and pandapower themselves."""

import random

import pytest

from decrema import SupplyNetwork

pytestmark = pytest.mark.filterwarnings("ignore:::wntr.*", "ignore:::pandapower.*")


def test_closed_pipes_isolate_the_junctions_that_wntr_isolates():
    wntr = pytest.importorskip("wntr")
    model = wntr.network.WaterNetworkModel("Net3")
    model.options.time.duration = 0
    for control in model.control_name_list:
        model.remove_control(control)
    graph = model.to_graph()
    # The arcs are links with a direction of flow, not two-way streets listed twice.
    supply = SupplyNetwork(graph, model.reservoir_name_list + model.tank_name_list, opposite="keep")
    edge_id = {link: edge for edge, (_, _, link) in enumerate(graph.edges)}
    closed = [name for name, link in model.links() if link.initial_status == 0]
    supply.remove_edges_by_id(edge_id[name] for name in closed)

    pipes = [name for name in model.pipe_name_list if name not in closed]
    random.Random(0).shuffle(pipes)
    lost = set()
    for start in range(0, 32, 8):
        for name in pipes[start : start + 8]:
            model.get_link(name).initial_status = wntr.network.LinkStatus.Closed
            lost.update(supply.remove_edge_by_id(edge_id[name]))
        model.reset_initial_values()
        wntr.sim.WNTRSimulator(model).run_sim()
        isolated = {name for name, junction in model.junctions() if junction._is_isolated}
        assert set(supply.unsupplied()) == lost == isolated
    assert 0 < len(lost) < model.num_junctions


@pytest.mark.parametrize("case", ["case118", "create_cigre_network_mv"])
def test_outages_leave_the_buses_unsupplied_that_pandapower_finds(case):
    networks = pytest.importorskip("pandapower.networks")
    topology = pytest.importorskip("pandapower.topology")
    net = getattr(networks, case)()
    graph = topology.create_nxgraph(net)
    supply = SupplyNetwork(graph, net.ext_grid.bus)
    branches = list(enumerate(key for _, _, key in graph.edges))
    random.Random(0).shuffle(branches)
    lost = set()
    for edge, (table, row) in branches[:100]:
        net[table].loc[row, "in_service"] = False
        lost.update(supply.remove_edge_by_id(edge))
        assert set(supply.unsupplied()) == lost == topology.unsupplied_buses(net)
    assert lost
