"""What only a DataFrame has. Its rules as a table are tested with those of files."""

import io

import networkx as nx
import pandas as pd
import pytest

from decrema import DecremaWarning, InvalidInput, as_network
from decrema.studies import replay

LINES = pd.DataFrame(
    {"name": ["N", "E", "S"], "p": [1, 2, 3], "q": [2, 3, 1], "in_service": [True, False, True]},
    index=[7, 4, 9],
)


def test_edges_answer_to_their_names_and_to_the_index():
    network = as_network(LINES, columns=["p", "q"])
    assert (network.edge_labels, network.rows_of([1]).tolist()) == (["N", "S"], [2])
    assert replay(network, ["line 9", "N"]).table()["edge"] == ["S", "N"]
    assert as_network(LINES[["p", "q"]]).edge_keys == [7, 4, 9]


def test_rows_keep_their_places_under_a_title():
    frame = pd.read_csv(io.StringIO("Grid,,\nfrom,to,active\n1,2,0\n,,\n2,3,1\n"))
    network = as_network(frame)
    assert frame.iloc[network.rows_of([0])].to_numpy().tolist() == [["2", "3", "1"]]
    assert network.edge_keys == [3]


@pytest.mark.parametrize(
    ("text", "warns"),
    [
        ("1,2\n2,3\n", "header=None"),
        ("Ash,Elm\nElm,Oak\n", "header=None"),
        ("from, to\nAsh, Elm\nElm, Oak\n", "padding"),
        ("from,to\nAsh,Elm\nTotal,1\n", "totals"),
        ("source,other\na,b\nc,d\n", "first two were taken"),
    ],
)
def test_what_pandas_may_have_misread(text, warns):
    with pytest.warns(DecremaWarning, match=warns):
        as_network(pd.read_csv(io.StringIO(text)))


def test_a_number_and_its_text():
    assert as_network(pd.DataFrame({"u": [1, 2], "v": ["2", "T"]})).nodes == [1, 2, "T"]
    with pytest.warns(DecremaWarning, match="the number 2 and the text '2'"):
        assert as_network(pd.DataFrame({"u": [1, 2], "v": ["2", "3"]})).num_nodes == 4


def test_refuses():
    with pytest.raises(InvalidInput, match="adjacency matrix"):
        as_network(nx.to_pandas_adjacency(nx.Graph([("a", "b")])))
    with pytest.raises(InvalidInput, match="no column 9"):
        as_network(LINES, columns=(1, 9))
    with pytest.raises(InvalidInput, match="columns= does not apply to a list"):
        as_network([(1, 2)], columns=(0, 1))


@pytest.mark.filterwarnings("error")
def test_header_says_where_the_names_are():
    known, unknown = (pd.DataFrame([top, ["a", "b"]]) for top in (["to", "from"], ["p", "q"]))
    assert [known[1][1], known[0][1]] == list(as_network(known).nodes)
    assert as_network(known, header=False).num_edges == as_network(unknown).num_edges == 2
    assert as_network(unknown, header=True).edge_keys == [1]
    named = pd.DataFrame({"to": [1, 2], "from": [2, 3], "active": [1, 0]})
    assert as_network(named, header=False).edges.tolist() == [[0, 1], [1, 2]]
    assert as_network(pd.DataFrame({"a": ["a"], "Ash": ["Ash"]}), header=True).num_edges == 1
