"""MATPOWER cases."""

import random

import pytest

from decrema import SupplyNetwork

BUSES = "mpc.bus = [\n10 3;\n20 1;\n35 1;\n];\n"


def branch(u, v, status=1, r="0"):
    return f"{u} {v} {r} 0 0 0 0 0 0 0 {status}"


def case(*branches, buses=BUSES, after=""):
    return buses + "mpc.branch = [\n" + ";\n".join(branches) + "\n];\n" + after


def test_sources_status_and_dc_lines(load):
    after = "mpc.gen = [10 0 0 0 0 1 9 1; 10 0 0 0 0 1 9 1; 20 0 0 0 0 1 9 -1];\n"
    after += "mpc.dcline = [10 35 1];\nmpc.bus_name = {'a%'; 'mpc.bus = [1 1];'};"
    text = case(branch(10, 20), branch(20, 35, 0), branch(20, 10), after=after)
    network = load(text)
    assert (network.nodes, network.sources) == ([10, 20, 35], [10])
    assert (network.edges.tolist(), network.edge_labels) == ([[0, 1], [1, 0]], [1, 3])
    assert "left out 1 DC line" in network.notes
    assert any("left out 1 closed or out-of-service" in note for note in network.notes)
    assert load(text, include_inactive=True).num_edges == 3


def test_an_isolated_bus_takes_its_branches_out_of_service(pairs):
    buses = BUSES.replace("35 1", "35 4")
    assert pairs(case(branch(10, 20), branch(20, 35), buses=buses)) == [(10, 20)]


@pytest.mark.parametrize(
    "r",
    ["135/sqrt(3)", "135 / sqrt( 3 )", "1 - 2", "-2", "max(1, 2)", "(1 + 2)", "... x\n 5", "5,"],
)
def test_an_expression_is_one_cell(pairs, r):
    assert pairs(case(branch(10, 20, r=r), branch(20, 35, 0, r=r))) == [(10, 20)]


def test_comments_hide_rows(pairs):
    hidden = f"% {branch(10, 35)};\n%{{\n{branch(10, 35)};\n%}}\n"
    assert pairs(case(hidden + branch(10, 20) + " % isn't ] closed\n")) == [(10, 20)]


def test_version_1(pairs):
    assert pairs(case(branch(10, 20)).replace("mpc.", "")) == [(10, 20)]


@pytest.mark.parametrize(
    ("code", "matters"),
    [
        ("mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / 2;", False),
        ("mpc.bus(:, 3) = 0; bus = mpc.bus;", False),
        ("if mpc.branch(1, 11) == 0, end", False),
        ("mpc.branch(1, BR_STATUS) = 0;", True),
        ("x = 1; mpc.branch([1, 2], 11) = 0;", True),
        ("if x mpc.branch(1, :) = []; end", True),
        ("mpc.branch = [mpc.branch; extra];", True),
        ("mpc.branch(mpc.branch(:, 1) == 10, 11) = 0;", True),
        ("mpc.branch(mpc.branch(:, 1) >= 10, RATE_A) = 0;", False),
        ("mpc.branch([1 ... and\n 2], ...\n 11) = 0;", True),
        ("mpc.bus([2, 1], PD) = 0; mpc.bus(find(x, 1), 3 : 4) = 0;", False),
        ("mpc.branch(1, 9:12) = 0;", True),
        ("mpc.branch(1, TAP:ANGMIN) = 0;", True),
        ("mpc.branch(1, SHIFT + 1) = 0;", True),
        ("mpc.branch(1, end) = 0;", True),
        ("mpc.branch([21, 3]) = 0;", True),
        ("mpc.branch(end + 1, 3) = 0;", True),
        ("mpc.branch(:, 3) = [ ];", True),
        ("STATUS = 11; mpc.branch(1, STATUS) = 0;", True),
        ("TAP = 11; mpc.branch(1, TAP) = 0;", True),
        ("r = 3; mpc.branch(1, r) = 0;", False),
        ("[F_BUS, T_BUS, BR_R] = idx_brch; mpc.branch(1, BR_R) *= 2;", False),
        ("mpc.branch(1, 11) *= 0;", True),
        ("for k = 1:2 mpc.branch(k, 11) = 0; end", True),
        ("mpc.('branch')(1, 11) = 0;", True),
        ("mpc = extract_islands(mpc, 1);", True),
        ("[mpc, ok] = runpf(mpc);", True),
        ("[a, mpc.branch] = deal(1, x);", True),
        ("eval('mpc.branch(1, 11) = 0');", True),
        ("open_the_ties", True),
        ("if x, mpc.branch = [1 2]; end", True),
        ("mpc = scale_load(2, mpc); mpc = toggle_dcline(mpc, 'on');", False),
        ("copy = mpc; copy.branch(1, 11) = 0; mpc.old.branch = f(1); define_constants", False),
        ("mpc.names = {'it''s % [', 'b'}; disp('mpc = 1'); end", False),
    ],
)
def test_code_is_not_run(load, code, matters):
    warns = "line 9: .*not run" if matters else None
    assert load(case(branch(10, 20), after=code), warns=warns).num_edges == 1


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (case(branch(10, 20), branch(10, 99)), 8, "99, which is not declared"),
        (case(branch(10, 20), "10 20 0"), 8, "3 cells"),
        (case("10 20 0"), 7, "BR_STATUS"),
        (case(branch(10, 20, "on")), 7, "whole number"),
        (case(branch(10, 20))[:-4], 6, "cut short"),
        (BUSES, 5, "mpc.branch"),
        (case(buses=BUSES.replace("35", "20")), 4, "declared twice"),
        (case(after="mpc.gen = [7 0 0 0 0 1 9 1];"), 9, "bus 7, which"),
        (case(buses=BUSES.replace("]", "]'")), 1, "computed"),
        (case(buses=BUSES.replace("]", "")), 1, "never closed"),
        (case(after="mpc.gen = [10 0 0"), 9, "never closed"),
        ("function mpc = big\nmpc = case9;\nmpc.bus(:, 3) = 0;", 2, "savecase"),
        ("function mpc = big\nmpc = scale_load(2, loadcase('case9'));", 2, "savecase"),
        ("function mpc = small\nmpc.version = '2';", 2, "cut short"),
    ],
)
def test_refuses(refused, text, line, cause):
    refused(text, line, cause)


def test_octaves_comments(pairs):
    hidden = f"#{{\n{branch(10, 35)};\n%{{\n%}}\n{branch(10, 35)};\n#}}\n"
    assert pairs(case(hidden + branch(10, 20) + " # ]\n")) == [(10, 20)]


def test_the_table_that_the_function_returns(pairs):
    first, second = case(branch(10, 20)), case(branch(20, 35))
    assert pairs(first + second) == [(20, 35)]
    assert pairs("function mpc = f\n" + first.replace("mpc", "old") + second) == [(20, 35)]
    assert pairs("function out = f\nmpc = struct();\n" + first + "out = mpc;") == [(10, 20)]
    copied = first.replace("mpc.", "") + "mpc.bus = bus; mpc.branch = branch;"
    assert pairs(copied) == [(10, 20)]
    assert pairs("mpc = loadcase(x);\n" + first, warns="line 1: .*gen table") == [(10, 20)]


def test_a_file_cut_after_the_branches(load):
    text = case(branch(10, 20), after="mpc.gencost = [\n2 0")
    assert load(text, warns="line 9: .*cut short").num_edges == 1


LOADED = "mpc.bus = [\n10 2 0;\n20 3 50/4;\n35 1 -2.5;\n];\n"


def generators(*rows):
    listed = (f"{at} 0 0 0 0 1 9 {status} {most} {least}" for at, status, most, least in rows)
    return f"mpc.gen = [{'; '.join(listed)}];\n"


def test_loads_capacities_and_kinds_of_source(load):
    rows = (10, 1, 7, 0), (10, 1, "2^3", -1), (10, 0, 99, 0), (20, 1, "Inf", 0), (35, 1, 0, -30)
    network = load(case(branch(10, 20), buses=LOADED, after=generators(*rows)))
    assert (network.weights.tolist(), network.weight_unit) == ([0, 12.5, -2.5], "MW")
    assert network.capacities.tolist() == [15, 12.5, 0]
    assert (network.sources, network.weights_caveat) == ([10, 20], None)
    assert {kind: list(own) for kind, own in network.source_kinds.items()} == {
        "slack": [20],
        "generators": [10, 20],
    }
    without_reference = load(case(buses=LOADED, after=generators((35, 1, 5, 0), (10, 1, 5, 0))))
    assert list(without_reference.source_kinds["slack"]) == [10]


@pytest.mark.parametrize("field", ["peak", "1/0", "max(1, 2)", "(1, 2)", "2^3^2", "NaN", "9" * 400])
def test_a_load_that_is_no_number_leaves_the_network_without_weights(load, field):
    assert load(case(buses=LOADED.replace("50/4", field))).weights is None


@pytest.mark.parametrize(
    ("code", "caveat"),
    [
        ("mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;", "loads"),
        ("mpc = scale_load(2, mpc);", "loads"),
        ("mpc.gen(k, PMAX) = mpc.gen(k, PG);", "capacities"),
        ("mpc.bus(:, QD) = mpc.bus(:, PD) / 2;", None),
    ],
)
def test_code_that_changes_the_loads_gives_the_weights_a_caveat(load, code, caveat):
    network = load(case(branch(10, 20), buses=LOADED, after=generators((10, 1, 5, 0)) + code))
    assert network.weights.tolist() == [0, 12.5, -2.5]
    if caveat:
        assert "line 10: " in network.weights_caveat
        assert caveat in network.weights_caveat
    else:
        assert network.weights_caveat is None
    assert network.weight_unit == (None if caveat == "loads" else "MW")


def test_the_switches_of_powermodels(load):
    switches = "mpc.switch = [20 35 0 0 1 9 1; 10 35 0 0 0 9 1; 35 10 0 0 1 9 0];"
    network = load(case(branch(10, 20), after=switches), include_inactive="removed")
    assert network.edge_labels == [1, "switch_1", "switch_2", "switch_3"]
    assert network.edges.tolist() == [[0, 1], [1, 2], [0, 2], [2, 0]]
    assert network.inactive.tolist() == [False, False, True, True]


def test_three_phase_tables(load, pairs):
    feeder = """mpc.bus3p = [10 3; 2 1; 3 1];
    mpc.line3p = [1 10 2 1; 2 10 3 0]; mpc.xfmr3p = [1 2 3 1];
    mpc.load3p = [1 3 1 100 150 250; 2 3 0 9 9 9]; mpc.gen3p = [1 10 1];"""
    alone = case(buses="mpc.bus = [];", after=feeder)
    assert pairs(alone) == [(10, 2), (2, 3)]
    assert (load(alone).sources, load(alone).weights.tolist()) == ([10], [0, 0, 0.5])
    assert pairs(case(branch(10, 20), after=feeder + "mpc.buslink = [1 20 10 1];")) == [
        (10, 20),
        ("bus3p_10", "bus3p_2"),
        ("bus3p_2", "bus3p_3"),
        (20, "bus3p_10"),
    ]


def test_every_other_table_is_accounted_for(load):
    tables = "mpc.gencost = [10 20]; mpc.branchdc = [1 2]; mpc.storage = [10 20]; mpc.hue = [1 2];"
    notes = load(case(branch(10, 20), buses=LOADED, after=tables)).notes
    assert notes == ("left out 1 DC branch row", "left out these tables: storage, hue")
    load(case(branch(10, 20), after="mpc.ties = [1 20 35; 2 35 10];"), warns="ties may join buses")


@pytest.mark.filterwarnings("ignore:::pandapower.*")
@pytest.mark.parametrize("name", ["case30", "case118"])
def test_the_load_that_is_cut_off_is_pandapowers_unsupplied_load(load, name):
    networks = pytest.importorskip("pandapower.networks")
    from pandapower.converter.pypower import to_ppc
    from pandapower.topology import unsupplied_buses

    net = getattr(networks, name)()
    tables = to_ppc(net, init="flat", mode="pf")
    text = "".join(
        f"mpc.{table} = [{';'.join(' '.join(map(str, row)) for row in tables[table].real)}];\n"
        for table in ("bus", "gen", "branch")
    )
    network = load(text)
    supply = SupplyNetwork(network, network.source_kinds["slack"])
    for line in random.Random(0).sample(range(len(net.line)), len(net.line) // 2):
        net.line.loc[line, "in_service"] = False
        supply.remove_edge_by_id(line)
    lost = net.load.p_mw[
        net.load.bus.isin(unsupplied_buses(net, slacks=set(net.ext_grid.bus)))
    ].sum()
    assert network.weights[list(supply.unsupplied())].sum() == pytest.approx(lost)
    assert lost > 0
