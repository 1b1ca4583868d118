"""Tables of failures, in the forms that people write them."""

import pandas as pd
import pytest

from decrema import DecremaError
from decrema.network import Network
from decrema.report import write_table
from decrema.studies import replay

EDGES = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 1)]
NUMBERED = Network(range(1, 5), EDGES)
BRANCHES = Network(range(1, 5), EDGES, edge_labels=range(1, 6))
NAMED = Network(
    ["Ash Hill", "Elm-1", "Oak", "Yew"], EDGES, edge_labels=["P1", "P2", "P3", "P4", "=P5"]
)


def failed(network, text, tmp_path, name="failures.csv", **options):
    """Each failure as n or e with its index."""
    path = tmp_path / name
    path.write_text(text)
    failures = replay(network, path, **options).failures
    return " ".join(f"{'en'[is_node]}{index}" for is_node, index, _ in failures.rows())


@pytest.mark.parametrize(
    ("network", "text", "expected"),
    [
        (NUMBERED, "2,3\n1,2\n2,1\n", "e1 e0 e4"),
        (NUMBERED, "from,to\n2,3\n", "e1"),
        (NUMBERED, "u v\n2 3\n4 1\n", "e1 e3"),
        (NUMBERED, "Storm of May\n\nFrom Bus;To Bus\n2.0;3.0\n", "e1"),
        (NUMBERED, "time,target,source,cause\n1,3,2,ice\n", "e1"),
        (NUMBERED, "time,left,right\n1,3,2\n", "e1"),
        (NUMBERED, "here,there\n2,3\n", "e1"),
        (NUMBERED, "2,3,0.5\n3,4,0.7\n", "e1 e2"),
        (NUMBERED, "2-3\n3 -- 4\n", "e1 e2"),
        (NUMBERED, "3\n1\n", "n2 n0"),
        (NUMBERED, "2,3\n4\n", "e1 n3"),
        (NUMBERED, "edge\n0\n3\n", "e0 e3"),
        (NUMBERED, "node 3\nedge 1 2\nedge 3\n", "n2 e0 e3"),
        (NUMBERED, "kind,a,b\nnode,3\nedge,1,2\n", "n2 e0"),
        (NUMBERED, "from,to\n", ""),
        (NUMBERED, "Storm report\nfirst draft\n2,3\n", "e1"),
        (NUMBERED, "Failures\n2,3\n", "e1"),
        (NUMBERED, "edges\n2,3\n", "e1"),
        (NAMED, "failure,cause\nP2,ice\n", "e1"),
        (BRANCHES, "branch\n1\n2\n", "e0 e1"),
        (BRANCHES, "hour,Bus ID\n1,2\n", "n1"),
        (BRANCHES, "1\n5\n", "e0 e4"),
        (BRANCHES, "type,id\nbranch,1\nbus,1\n", "e0 n0"),
        (BRANCHES, "bus:3\nbranch 1\n", "n2 e0"),
        (BRANCHES, "branch,start,end\n2,3,4\n", "e1"),
        (BRANCHES, "line,from,to\n5,1,2\n1,3,4\n", "e4 e2"),
        (NAMED, "P2\nAsh Hill\n", "e1 n0"),
        (NAMED, "failure\nP2\n", "e1"),
        (NAMED, "Ash Hill,Elm-1\nElm-1-Oak\n", "e0 e1"),
        (NAMED, "P2,ice\nP3,2021-03-04\n", "e1 e2"),
        (NUMBERED, "2.000,3.000\n", "e1"),
        (NUMBERED, "target\n2\n", "n1"),
        (NAMED, "'=P5\n", "e4"),
    ],
)
def test_forms(network, text, expected, tmp_path):
    assert failed(network, text, tmp_path) == expected


def test_a_name_with_a_space_in_a_file_that_is_split_at_spaces(tmp_path):
    assert failed(NAMED, "Oak Yew\nAsh Hill\n", tmp_path, "failures.txt") == "e2 n0"


@pytest.mark.parametrize(("kind", "expected"), [("nodes", "n1"), ("edges", "e1")])
def test_kind_settles_a_bare_label(kind, expected, tmp_path):
    assert failed(BRANCHES, "2\n", tmp_path, kind=kind) == expected


@pytest.mark.parametrize(
    ("network", "text", "message"),
    [
        (NUMBERED, "1,2\n\n2,9\n", r"failures.csv, line 3: there is no node '9'.* 1 to 4"),
        (NUMBERED, "8,9\n1,2\n", "line 1: there is no node '8'"),
        (NUMBERED, "1,2\n2,3x\n", "did you mean '3'"),
        (NUMBERED, "1,3\n", "line 1: there is no edge between '1' and '3'"),
        (NUMBERED, "2,3\n3,2\n", "line 2: edge 2 -- 3 failed already, at line 1"),
        (NUMBERED, "2\n2,3\n", "line 2: edge 2 -- 3 failed already, at line 1"),
        (NUMBERED, "2\n2\n", "line 2: node 2 failed already"),
        (NUMBERED, "from,to\n1,2\n3,\n", "line 3: expected two nodes"),
        (NUMBERED, "time,to\n1,2\n", "line 1: column 'to' has no other end"),
        (NUMBERED, "from\n2\n", "line 1: column 'from' has no other end"),
        (NUMBERED, "time,from,to\n5\n", "line 2: the row names no node and no edge"),
        (Network(range(3), []), "0,1\n", "line 1: there is no edge between"),
        (Network(["a", "a-b", "b-c", "c"], []), "a-b-c\n", "line 1: .* in several ways"),
        (Network(range(1300), []), "5\n1.000\n", "line 2: .*may be 1 or 1000"),
        (Network([1, 1000, 7], [(0, 2)]), "1.000;7\n", "line 1: .*may be 1 or 1000"),
        (NAMED, "P2,P3\n", "line 1: there is no node 'P2'"),
        (BRANCHES, "5,9\n", "line 1: there is no node '5'"),
        (NUMBERED, "1,2\n,3\n", "line 2: a cell is empty"),
        (NUMBERED, f"1,2\n3,{'9' * 5000}\n", "line 2: there is no node '9999"),
        (BRANCHES, "1\n2\n", "line 1: '1' names both a node and an edge"),
        (NAMED, "Oak\nyew\n", "line 2: there is no node 'yew'; did you mean 'Yew'"),
        (NAMED, "Oaks\nYew\n", "line 1: there is no node 'Oaks'; did you mean 'Oak'"),
        (NAMED, "P1\nP22\n", "line 2: there is no edge 'P22'; did you mean 'P2'"),
        (Network(["a", "b", "c"], [(0, 1), (1, 2)], ["x", "x"]), "x\n", "several edges"),
    ],
)
def test_errors_name_the_line_and_the_cause(network, text, message, tmp_path):
    with pytest.raises(DecremaError, match=message):
        failed(network, text, tmp_path)


@pytest.mark.parametrize("failure", ["edge P2", ("b", "c")])
def test_an_unknown_edge_may_have_been_left_out_as_closed(failure, tmp_path):
    (tmp_path / "net.csv").write_text("id,from,to,in_service\nP1,a,b,1\nP2,b,c,0\n")
    with pytest.raises(DecremaError, match=r"no edge .*left out 1 closed.*include_inactive"):
        replay(tmp_path / "net.csv", [failure])


def test_a_near_match_among_many_labels():
    network = Network([f"J-{number:06}" for number in range(30_000)], [])
    with pytest.raises(DecremaError, match="did you mean 'J-012345'"):
        replay(network, ["K-012345"])


def test_a_comma_between_digits_joins_a_pair_unless_the_cell_is_one_end(tmp_path):
    network = Network(range(1300), [(1, 200), (1200, 3)])
    assert failed(network, '"1,200"\n"1,200","3,0"\n', tmp_path) == "e0 e1"


def test_edges_may_be_given_as_pairs(tmp_path):
    assert failed(BRANCHES, "3,2\n4\n", tmp_path, kind="edges") == "e1 e3"


def test_a_code_page(tmp_path):
    (tmp_path / "f.csv").write_text("Омск", encoding="cp1251")
    result = replay([("Томск", "Омск")], tmp_path / "f.csv", encoding="cp1251")
    assert result.table()["node"] == ["Омск"]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("here,there\n2,3\n", "line 1: took 'here, there' for a header"),
        ("1,2\n2,3\n4\n", "line 3 on"),
        ("from,to\n", "f.csv lists nothing"),
    ],
)
def test_what_was_guessed_is_noted(text, note, tmp_path):
    (tmp_path / "f.csv").write_text(text)
    assert note in replay(NUMBERED, tmp_path / "f.csv").notes[0]


@pytest.mark.parametrize("network", [NUMBERED, BRANCHES, NAMED])
def test_a_written_replay_can_be_replayed(network, tmp_path):
    last_edge = (network.edge_labels or range(5))[4]
    first = replay(network, [("edge", last_edge), ("node", network.nodes[2])])
    write_table(first, tmp_path / "steps.csv")
    assert replay(network, tmp_path / "steps.csv").table() == first.table()


def test_python_values():
    lattice = [((0, 0), (0, 1)), ((0, 1), (1, 1))]
    assert replay(lattice, [lattice[0], (1, 1)]).failures.is_node.tolist() == [False, True]
    frame = pd.DataFrame({"time": [0.5, 1.5], "u": [2, 3], "v": [3, 4]})
    assert replay(NUMBERED, frame).failures.index.tolist() == [1, 2]
    assert replay(NUMBERED, frame[["u", "v"]].to_numpy()).failures.index.tolist() == [1, 2]
