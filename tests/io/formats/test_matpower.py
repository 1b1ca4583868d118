"""MATPOWER cases."""

import pytest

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
        (case(after="mpc.gen = [7 0 0 0 0 1 9 1];"), 9, "bus 7"),
        (case(buses=BUSES.replace("]", "]'")), 1, "computed"),
    ],
)
def test_refuses(refused, text, line, cause):
    refused(text, line, cause)
