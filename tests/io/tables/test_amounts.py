"""Tables that give weights to nodes, and rates and times to edges and nodes."""

import io
from math import nan

import numpy as np
import pandas as pd
import pytest

from decrema import DecremaError, DecremaWarning, InvalidInput, Network
from decrema.io._tables.amounts import (
    CUSTOMERS,
    FAILURE_RATE,
    REPAIR_TIME,
    read_amounts,
    read_weights,
)

pytestmark = pytest.mark.filterwarnings("error")
NUMBERED = Network(range(1, 4), [(0, 1), (1, 2)])
NAMED = Network(["Ash", "Elm", "Oak"], [(0, 1), (1, 2), (0, 1)], ["P1", "P2", "P3"])


@pytest.mark.parametrize(
    ("network", "text"),
    [
        (NUMBERED, "1,1200\n3,2.5\n"),
        (NUMBERED, "Loads in May\n\nKnoten;Last\n1;1.200\n2;0\n3;2,5\nSumme;1.202,5\n"),
        (NUMBERED, 'node,weight\nint,MW\n1,"1,200"\n3,2.5\n'),
        (
            NUMBERED,
            ",name,bus,p_mw,q_mvar,in_service\n0,,1,1000,1,True\n1,,1,200,1,True\n2,,3,2.5,1,True\n3,,3,9,1,False\n",
        ),
        (NAMED, "Elevation,Base Demand (GPM),ID\n7,1200,Ash\n8,2.5,Oak\n"),
        (NAMED, "node,2020\nAsh,1200\nOak,2.5\n"),
        (NAMED, "Ash 1200\nOak 2.5\n"),
        (NAMED, "people,place\n1200,Ash\n2.5,Oak\n"),
    ],
)
def test_weights(network, text, write):
    assert read_weights(network, write(text))[0].tolist() == [1200, 0, 2.5]


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("Ash;1.200\nOak;35\n", [1200, 0, 35]),
        ('Ash,"1,200"\nOak,35\n', [1200, 0, 35]),
        ("Ash;1.200\nOak;3.5\n", [1.2, 0, 3.5]),
    ],
)
def test_customers_are_whole_unless_the_table_shows_otherwise(text, counts, write):
    assert read_weights(NAMED, write(text), CUSTOMERS)[0].tolist() == counts


def test_weights_by_the_index_of_a_dataframe():
    frame = pd.DataFrame({"demand": [4, 2.5]}, index=["Oak", "Ash"])
    assert read_weights(NAMED, frame)[0].tolist() == [2.5, 0, 4]
    frame = pd.read_csv(io.StringIO("bus,p_mw\n3,4\n1,2.5\n"))
    assert read_weights(NUMBERED, frame)[0].tolist() == [2.5, 0, 4]


@pytest.mark.parametrize(
    ("text", "warns"),
    [
        ("Ash,1\nOka,2\n", "line 2: left out 1 row .*did you mean 'Oak'"),
        ("Ahs,1\nOak,2\n", "line 1: left out 1 row"),
        ('Ash,"1,200"\nOak,900\n', "marks thousands"),
        ("Ash,1,5\nOak,2,5\n", "just after the node"),
    ],
)
def test_doubtful_weights(text, warns, write):
    with pytest.warns(DecremaWarning, match=warns):
        read_weights(NAMED, write(text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("node,p,q\nAsh,1,2\n", "line 1: no column .* use 'weight'"),
        ("node,x,y\nAsh,1,2\n", "no column"),
        ("node,weight\nAsh,1\nElm,much\n", "line 3: expected a node and its weight"),
        ("Ash,inf\n", "line 1: expected"),
        ("Fir,1\n", "no row gives"),
        ("node,weight\n", "no rows"),
        ("", "no rows"),
    ],
)
def test_bad_weights(text, message, write):
    with pytest.raises(DecremaError, match=message):
        read_weights(NAMED, write(text))


@pytest.mark.parametrize(
    ("text", "edges", "nodes"),
    [
        ("P2,0.1,5\nOak,0.2,8\n", [nan, 0.1, nan], [nan, nan, 0.2]),
        ("pipe,km,MTTR (h),failure_rate\nP2,3,5,0.1\n", [nan, 0.1, nan], [nan] * 3),
        ("from,to,lambda,repair time\nAsh,Elm,0.1,5\n", [0.1, nan, 0.1], [nan] * 3),
        ("Ash Elm 0.1 5\nAsh Elm 0.3 5\n", [0.1, nan, 0.3], [nan] * 3),
        ("pipe,from,to,rate,repair\nP3,Ash,Elm,0.1,5\n", [nan, nan, 0.1], [nan] * 3),
        ("kind,id,rate,hours\nedge,P1,0.1,5\nnode,Ash,0.2,5\n", [0.1, nan, nan], [0.2, nan, nan]),
        ("pipe,rate,mttr\n-,(1/a),(h)\nP1,0.1,5\n", [0.1, nan, nan], [nan] * 3),
        ("mttr,rate,element\n5,0.1,P1\n5,0.2,Oak\n", [0.1, nan, nan], [nan, nan, 0.2]),
        ("pipe,mttr,rate\ntext,hours,yearly\nP1,5,0.1\n", [0.1, nan, nan], [nan] * 3),
        ("asset,km,rate,mttr\nP1,3,0.1,5\n", [0.1, nan, nan], [nan] * 3),
        ("component,id,rate,mttr\npipe,P1,0.1,5\n", [0.1, nan, nan], [nan] * 3),
        ("Betriebsmittel,rate,mttr\nP1,0.1,5\n", [0.1, nan, nan], [nan] * 3),
    ],
)
def test_rates_and_times(text, edges, nodes, write):
    amounts = read_amounts(NAMED, write(text), [FAILURE_RATE, REPAIR_TIME])
    np.testing.assert_array_equal([amounts.edges[:, 0], amounts.nodes[:, 0]], [edges, nodes])
    assert np.nanmax(amounts.edges[:, 1]) == 5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("P1,0.1\nP22,0.1\n", "line 2: there is no edge 'P22'"),
        ("P1,0.1\nP1,0.2\n", "line 2: edge P1 .* has another failure rate"),
        ("P1,0.1,5\n", "line 1: expected a node or an edge and its failure rate"),
        ("pipe,repair_time\nP1,5\n", "use 'failure_rate'"),
    ],
)
def test_bad_rates(text, message, write):
    with pytest.raises(DecremaError, match=message):
        read_amounts(NAMED, write(text), [FAILURE_RATE])


def test_a_blank_weight_is_warned_of(write):
    with pytest.warns(DecremaWarning, match="line 3: the weight is blank in 1 row"):
        assert read_weights(NUMBERED, write("bus,load\n1,5\n2,n/a\n"))[0].tolist() == [5, 0, 0]


def test_a_frame_without_columns():
    with pytest.raises(InvalidInput, match="no rows"):
        read_weights(NUMBERED, pd.DataFrame())


def test_a_named_column_keeps_its_meaning_before_an_unnamed_one(write):
    amounts = read_amounts(NAMED, write("pipe,mttr,q\nP2,8,0.5\n"), [FAILURE_RATE, REPAIR_TIME])
    assert amounts.edges[1].tolist() == [0.5, 8]


@pytest.mark.parametrize("units", ["-,min", ",[days]", "text,days"])
def test_another_unit_under_the_header_is_refused(units, write):
    with pytest.raises(InvalidInput, match="must be in hours"):
        read_amounts(NAMED, write(f"pipe,mttr\n{units}\nP1,5\nP2,6\n"), [REPAIR_TIME])
