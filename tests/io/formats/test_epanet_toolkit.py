"""EPANET files against the toolkit's own parser, and against WNTR."""

import random
import warnings
from pathlib import Path

import networkx as nx
import pytest

from decrema import SupplyNetwork, read

UNITS = ["CFS", "GPM", "MGD", "IMGD", "AFD", "LPS", "LPM", "MLD", "CMH", "CMD", "CMS"]
NODE_IDS = ["1", "01", "J1", "j1", "Köln", "a\u3000b", "x[1]", "#4", "Open", "1.0", "-3", "%", "é'"]
LINK_IDS = ["1", "2", "02", "9", "10", "10A", "11.5", "20", "P1", "P10", "P2", "p1", "-4", "0", "Ü"]


def random_file(rng):
    def spelled(word):
        return rng.choice([str.upper, str.lower, str.title])(word) + rng.choice(["", "", "s", "!"])

    def section(name, rows):
        header = spelled(f"[{name}]") + rng.choice(["", " as built", "\t; remark", " [old]"])
        blank = rng.choice([" ", "\t", "  \t"])
        lines = (blank.join(map(str, row)) + rng.choice(["", " ", ";x y"]) for row in rows)
        return "\n".join([header, *lines, rng.choice(["", ";[PIPES]"])])

    nodes = rng.sample(NODE_IDS, 9)
    junctions, links = nodes[:6], rng.sample(LINK_IDS, 12)
    pipes = []
    for link in links[:8]:
        status = [spelled(rng.choice(["open", "closed", "cv"]))] * rng.randrange(2)
        pipes.append([link, *rng.sample(nodes, 2), 9, 9.5, "1e2", *[0] * rng.randrange(2), *status])
    pumps = [
        [link, *rng.sample(nodes, 2), "POWER", 5, *[spelled("speed"), rng.choice([0, 1.2])] * k]
        for k, link in enumerate(links[8:10])
    ]
    valves = [
        [links[10], *junctions[:2], 9, spelled("tcv"), 3],
        [links[11], *junctions[2:4], 9, spelled("gpv"), "curve"],
    ]
    settable = [row[0] for row in pipes if "cv" not in str(row[-1]).lower()] + links[8:11]
    statuses = [
        [
            *rng.choice([[rng.choice(settable)], rng.choices(LINK_IDS, k=2)]),
            rng.choice([spelled("open"), spelled("closed"), 0, 0.5]),
        ]
        for _ in range(rng.randrange(5))
    ]
    options = [[spelled("units"), rng.choice(UNITS)], [spelled("demand"), "Model", "PDA"]]
    options += [[spelled("demand"), spelled("mult"), rng.choice([0.25, 3])] for _ in range(2)]
    stores = [[node, 5, *rng.choice([[], [1, 0, 2, 0], [1, 0, 2, 7]])] for node in nodes[6:]]
    demands = [[rng.choice(nodes), rng.randint(-3, 9) / 2] for _ in range(rng.randrange(8))]
    sections = [
        section("title", [["a", "town"]]),
        section("junctions", [[j, 0, rng.randint(-2, 9)][: rng.randint(2, 3)] for j in junctions]),
        section("tanks", stores[:2]),
        section("reservoirs", stores[2:]),
        section("curves", [["curve", 1, 2]]),
        section(
            "pipes",
            pipes + [[f"~{i}", node, nodes[0], 9, 9, 9] for i, node in enumerate(nodes[1:])],
        ),
        section("pumps", pumps),
        section("valves", valves),
        section("status", statuses),
        section("demands", demands),
    ]
    options = section("options", rng.sample(options, rng.randrange(5)))
    sections.insert(rng.randrange(len(sections)), options)
    return "\n".join([*sections, section("end", [["[PIPES]"], ["unread"]])])


def by_the_toolkit(en, path):
    project = en.createproject()
    en.open(project, str(path), str(path.with_suffix(".rpt")), "")
    multiplier = en.getoption(project, en.DEMANDMULT)
    nodes, links = {}, {}
    for i in range(1, en.getcount(project, en.NODECOUNT) + 1):
        count = en.getnumdemands(project, i)
        demand = sum(en.getbasedemand(project, i, k + 1) for k in range(count)) * multiplier
        kind = {en.RESERVOIR: "reservoirs", en.TANK: "tanks"}.get(en.getnodetype(project, i))
        nodes[en.getnodeid(project, i)] = kind, pytest.approx(demand, abs=1e-9)
    for i in range(1, en.getcount(project, en.LINKCOUNT) + 1):
        is_closed = en.getlinkvalue(project, i, en.INITSTATUS) == 0
        if en.getlinktype(project, i) == en.PUMP:
            is_closed |= en.getlinkvalue(project, i, en.INITSETTING) == 0
        ends = [en.getnodeid(project, end) for end in en.getlinknodes(project, i)]
        links[en.getlinkid(project, i)] = ends, is_closed
    unit = UNITS[en.getflowunits(project)]
    en.close(project)
    en.deleteproject(project)
    return nodes, links, unit


def test_random_files_are_read_as_the_toolkit_reads_them(write):
    en = pytest.importorskip("epanet.toolkit")
    for seed in range(200):
        path = write(random_file(random.Random(seed)))
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            warnings.filterwarnings("ignore", ".*no link is in the range")
            network = read(path, include_inactive="removed")
        kind = {node: name for name, own in network.source_kinds.items() for node in own}
        assert sorted(kind) == sorted(network.sources)
        nodes = {v: (kind.get(v), w) for v, w in zip(network.nodes, network.weights, strict=True)}
        closed = network.inactive if network.inactive is not None else [False] * network.num_edges
        links = {
            link: ([network.nodes[end] for end in ends], is_closed)
            for link, ends, is_closed in zip(
                network.edge_labels, network.edges, closed, strict=True
            )
        }
        assert (nodes, links, network.weight_unit) == by_the_toolkit(en, path), seed


@pytest.mark.filterwarnings("ignore:::wntr.*")
@pytest.mark.parametrize("name", ["Net6", "Net3", "ky10"])
def test_the_demand_that_is_cut_off_is_that_of_wntrs_junctions(name):
    wntr = pytest.importorskip("wntr")
    path = Path(wntr.__file__).parent / "library" / "networks" / f"{name}.inp"
    model, network = wntr.network.WaterNetworkModel(str(path)), read(path)
    assert network.source_kinds["reservoirs"] == model.reservoir_name_list
    assert network.source_kinds["tanks"] == model.tank_name_list
    per_unit = wntr.epanet.util.FlowUnits[network.weight_unit].factor
    weight = dict(zip(network.nodes, network.weights * per_unit, strict=True))
    failed = random.Random(0).sample(range(network.num_edges), network.num_edges // 4)
    supply = SupplyNetwork(network)
    supply.remove_edges_by_id(failed)

    out = {network.edge_labels[edge] for edge in failed}
    out |= {link for link, own in model.links() if own.initial_status == 0}
    graph = nx.MultiGraph(model.to_graph())
    graph.remove_edges_from([edge for edge in graph.edges if edge[2] in out])
    stores = model.reservoir_name_list + model.tank_name_list
    supplied = set().union(*(nx.node_connected_component(graph, store) for store in stores))
    lost = model.options.hydraulic.demand_multiplier * sum(
        sum(junction.demand_timeseries_list.base_demand_list())
        for node, junction in model.junctions()
        if node not in supplied
    )
    assert sum(weight[node] for node in supply.unsupplied()) == pytest.approx(lost)
    assert lost > 0
