"""Sets of outages: their tables, and the sets that are drawn."""

from collections import Counter
from itertools import combinations

import pytest
from scipy.stats import chisquare

from decrema import DecremaError, DecremaWarning
from decrema.network import Network
from decrema.studies import screen
from decrema.studies._shared.combinations import Combinations

EDGES = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 1)]
NUMBERED = Network(range(1, 5), EDGES)
BRANCHES = Network(range(1, 5), EDGES, edge_labels=range(1, 6))
NAMED = Network(["Ash", "Elm", "Oak", "Yew"], EDGES, edge_labels=["P1", "P2", "P3", "P4", "P5"])


def sets_of(network, text, tmp_path, **options):
    path = tmp_path / "sets.csv"
    path.write_text(text)
    return {
        each.name: " ".join([f"n{v}" for v in each.nodes] + [f"e{e}" for e in each.edges])
        for each in screen(network, path, **options).outcomes
    }


@pytest.mark.parametrize(
    ("network", "text", "expected"),
    [
        (NAMED, "P1,P2\nP3\nOak,P1,Ash-Yew\n", {1: "e0 e1", 2: "e2", 3: "n2 e0 e3"}),
        (NAMED, "storm,P1,P2\nfire,Oak\nstorm,P3\n", {"storm": "e0 e1 e2", "fire": "n2"}),
        (NAMED, "name,outages\nstorm,P1,P2\n", {"storm": "e0 e1"}),
        (NAMED, 'name,outages\nstorm,"P1; P2"\nfire,P3 Oak\n', {"storm": "e0 e1", "fire": "n2 e2"}),
        (NAMED, "case,P1\nset,P2\n", {"case": "e0", "set": "e1"}),
        (NAMED, "name,outages,remarks\n,P1,checked\n,P2\n", {1: "e0", 2: "e1"}),
        (NAMED, "Winter plan\nsecond draft\nP1,P2\n", {1: "e0 e1"}),
        (NAMED, "P1,P1\n", {1: "e0"}),
        (NUMBERED, "1-2,2-1\n2-3,4\n", {1: "e0 e4", 2: "n3 e1"}),
        (NUMBERED, "1 2;3 4\n2 3\n", {1: "e0 e2", 2: "e1"}),
        (NUMBERED, "1,2;3,4\n2,3\n", {1: "e0 e2", 2: "e1"}),
        (NUMBERED, "1,2,3,4\n2,3\n", {1: "e0 e2", 2: "e1"}),
        (NUMBERED, "1,3\n2\n", {1: "n0 n2", 2: "n1"}),
        (NUMBERED, "set,from,to\n7,1,2\n7,3,4\n,2,3\n8,1,4\n", {"7": "e0 e2 e1", "8": "e3"}),
        (BRANCHES, "contingency,branch\nA,1\nA,2\nB,3\n", {"A": "e0 e1", "B": "e2"}),
        (BRANCHES, "id,branch 1,branch 2\n1,1,2\n2,3,\n", {"1": "e0 e1", "2": "e2"}),
        (BRANCHES, "name,bus,branch\nA,1,2\n", {"A": "n0 e1"}),
        (BRANCHES, "bus 1,branch 2\n", {1: "n0 e1"}),
        (BRANCHES, "bus,1,branch,2\n", {1: "n0 e1"}),
        (NAMED, "event,outages\nstorm,P1\nfire,Oak\n", {"storm": "e0", "fire": "n2"}),
        (BRANCHES, "1,5\n", {1: "e0 e4"}),
    ],
)
def test_forms(network, text, expected, tmp_path):
    assert sets_of(network, text, tmp_path) == expected


@pytest.mark.parametrize(
    ("kind", "expected"), [("pairs", "e1"), ("edges", "e1 e2"), ("nodes", "n1 n2")]
)
@pytest.mark.parametrize("text", ["2,3\n", "name,outages\n1,2 3\n"])
def test_kind_settles_bare_labels(text, kind, expected, tmp_path):
    assert list(sets_of(BRANCHES, text, tmp_path, kind=kind).values()) == [expected]


@pytest.mark.parametrize(
    ("network", "text", "message"),
    [
        (BRANCHES, "1,3\n", "line 1: '1' names both"),
        (NAMED, "P1,P2\nP33,P1\n", "line 2: there is no edge 'P33'; did you mean 'P3'"),
        (NAMED, "P11,P2\n", "line 1: there is no edge 'P11'; did you mean 'P1'"),
        (NAMED, "name,pipe\nstorm,P1\nfire\n", "line 3: the set is empty"),
        (NAMED, "name,outages,remarks\nstorm,P1,P2,seen\n", "line 2: the row has more cells"),
        (NUMBERED, "1-2\n1-3\n", "line 2: there is no edge between"),
        (NUMBERED, "1,2\n2,3\n3,4\n1,3\n", "line 4: .*no edge between '1' and '3'.*kind="),
    ],
)
def test_errors_name_the_line_and_the_cause(network, text, message, tmp_path):
    with pytest.raises(DecremaError, match=message):
        sets_of(network, text, tmp_path)


def test_the_two_end_columns_may_be_taken_as_nodes(tmp_path):
    assert sets_of(NUMBERED, "from,to\n1,2\n", tmp_path, kind="nodes") == {1: "n0 n1"}


def test_python_values():
    sets = {"storm": ["P1", ("Oak", "Yew")], "fire": [("node", "Ash")], "leak": "P2"}
    found = {each.name: (each.nodes, each.edges) for each in screen(NAMED, sets).outcomes}
    assert found == {"storm": ([], [0, 2]), "fire": ([0], []), "leak": ([], [1])}


@pytest.mark.parametrize("seed", [None, 0, 1])
@pytest.mark.parametrize(("population", "order"), [(1, 1), (7, 1), (9, 2), (8, 3), (5, 5)])
def test_every_set_comes_exactly_once(population, order, seed):
    drawn = Combinations(range(population), order, False, seed)
    sets = sorted(tuple(each.edges) for each in drawn.take(range(drawn.total)))
    assert sets == list(combinations(range(population), order))


def test_a_sample_is_even():
    sets = Combinations(range(10**6), 5, False, 3).take(range(2000))
    assert len({tuple(each.edges) for each in sets}) == 2000
    tenths = Counter(edge // 10**5 for each in sets for edge in each.edges)
    assert chisquare([tenths[tenth] for tenth in range(10)]).pvalue > 0.001
    firsts = Counter(
        Combinations(range(6), 1, False, seed).take(range(1))[0].edges[0] for seed in range(900)
    )
    assert chisquare([firsts[edge] for edge in range(6)]).pvalue > 0.001


def test_names_of_sets_that_look_alike_give_a_warning(tmp_path):
    with pytest.warns(DecremaWarning, match="'Frost' and 'frost' were read as two sets"):
        assert len(sets_of(NAMED, "contingency,pipe\nfrost,P1\nFrost,P2\n", tmp_path)) == 2


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    [
        "name,from,to,from,to\nA,Elm,Oak,Oak,Yew\n",
        "name,from,to,from.1,to.1\nA,Elm,Oak,Oak,Yew\n",
        "name,from_bus_1,to_bus_1,from_bus_2,to_bus_2\nA,Elm,Oak,Oak,Yew\n",
        "id,u1,v1,u2,v2,u3,v3\nA,Elm,Oak,Oak,Yew,,\n",
        "name,from A,to A,from B,to B\nA,Elm,Oak,Oak,Yew\n",
        "name,bus1,bus2,bus3,bus4\nA,Elm,Oak,Oak,Yew\n",
        "name,from,to,from 2,to 2\n-,-,-,-,-\nA,Elm,Oak,Oak,Yew\n",
        "name,line,transformer\nA,P2,P3\n",
        "name,first branch,second branch,monitored\nA,P2,P3,P4\n",
        "outage 1,outage 2\nP2,P3\n",
        "Ausfall 1,Ausfall 2\nP2,P3\n",
        "first,second\nP2,P3\n",
        "N-1,N-2\nP2,P3\n",
        "id,a1,b1,a2,b2\n1,Elm,Oak,Oak,Yew\n",
        "case,start1,end1,start2,end2\n1,Elm,Oak,Oak,Yew\n",
        "case,node1_a,node2_a,node1_b,node2_b\n1,Elm,Oak,Oak,Yew\n",
        "name,from,to\nA,Elm,Oak,Oak,Yew\n",
        "Element1,Element2\nP2,P3\n",
        "line 1,line 2\nP2,P3\n",
        "id,outage_1,outage_2\nA,P2,P3\n",
        "case,pipe,probability\nA,P2,0.5\nA,P3,0.25\nSum,,0.75\n",
        "case,pipe\nA,P2\ncase,pipe\nA,P3\n",
        "name,pipe,from,to\nA,P2,Elm,Oak\nA,P3,Yew,Oak\n",
    ],
)
def test_every_outage_of_a_row_counts(text, tmp_path):
    assert list(sets_of(NAMED, text, tmp_path).values()) == ["e1 e2"]


@pytest.mark.parametrize(
    ("text", "warns", "expected"),
    [
        ("name,pipe,backup\nA,P2,P3\n", "'backup' has 'P3', an edge", "e1 e2"),
        ("name,pipe,town\nA,P2,Yew\n", "'town' has 'Yew', a node, but was not used", "e1"),
        ("name,pipe,from,to\nA,P1,Elm,Oak\n", "'P1' is the edge", "e1"),
        ("name,from,to\nA,Elm,Oak,P3\n", "past the header", "e1"),
        ("name,pipe,action\nA,P2,restore\n", "counts as an outage", "e1"),
    ],
)
def test_columns_that_could_change_a_set(text, warns, expected, tmp_path):
    with pytest.warns(DecremaWarning, match=warns):
        assert sets_of(NAMED, text, tmp_path) == {"A": expected}


def test_numbered_columns_over_numbered_edges(tmp_path):
    assert sets_of(BRANCHES, "branch 1,branch 2\n3,4\n", tmp_path) == {1: "e2 e3"}
    assert sets_of(BRANCHES, "branch 1,branch 2\nbranch 3\n", tmp_path) == {1: "e0 e1", 2: "e2"}
    assert sets_of(BRANCHES, "name,from,to,bus\nA,2,3,4\n", tmp_path) == {"A": "n3 e1"}


@pytest.mark.parametrize(
    ("network", "text", "doubt"),
    [
        (NUMBERED, "name,from,to,and from,and to\nA,1,2,3,4\n", "give the ends of an edge"),
        (NAMED, "name,pipe,enabled\nA,P1,1\nB,P4,0\n", "'enabled' has .* every row counts"),
        (NAMED, "name,pipe,active\nA,P1,yes\nB,P4,no\n", "'active' has .* every row counts"),
        (NAMED, "Pl\nP2\n", "took 'Pl' for a header"),
        (NAMED, "Fir,Box\nAsh,Elm\n", "took 'Fir, Box' for a header"),
    ],
)
def test_what_is_left_out_and_may_be_meant(network, text, doubt, tmp_path):
    with pytest.warns(DecremaWarning, match=doubt):
        sets_of(network, text, tmp_path)
