"""Tables of positions."""

import numpy as np
import pandas as pd
import pytest

from decrema import DecremaWarning, InvalidInput, Network
from decrema.studies import with_positions

PATH = Network(range(1, 4), [(0, 1), (1, 2)])


@pytest.mark.parametrize(
    "text",
    [
        "1,5,6\n2,,\n3,7.5,8\n9,0,0\n",
        "Latitude;Bus;Longitude\n6;1;5\n8;3;7,5\n",
        "c coordinates\np aux sp co 3\nv 1 5 6\nv 3 7.5 8\n",
    ],
)
def test_positions_from_a_table(text, tmp_path):
    (tmp_path / "places").write_text(text)
    positions = with_positions(PATH, tmp_path / "places").positions
    np.testing.assert_array_equal(positions, [[5, 6], [np.nan] * 2, [7.5, 8]])


@pytest.mark.parametrize(
    ("text", "message"), [("1,5,6\n2,x,1\n", "line 2: expected a node"), ("8,1,1\n", "no row")]
)
def test_bad_positions_are_refused(text, message, tmp_path):
    (tmp_path / "places").write_text(text)
    with pytest.raises(InvalidInput, match=message):
        with_positions(PATH, tmp_path / "places")


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *(("1,200.25", 1200.25), ("1.200,25", 1200.25), ("-1 200,25", -1200.25)),
        *(("5,400,300", 5_400_300), ("1,200", 1.2), ("\u22123.5", -3.5)),
    ],
)
def test_numbers_as_spreadsheets_show_them(cell, value, tmp_path):
    (tmp_path / "places").write_text(f"node;x;y\n1;{cell};0\n2;NaN;n/a\n", "utf-8")
    positions = with_positions(PATH, tmp_path / "places").positions
    np.testing.assert_array_equal(positions[:2], [[value, 0], [np.nan] * 2])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    [
        "Node,Elevation,X-Coord,Y-Coord\n1,700,5,6\n3,700,7.5,8\n",
        "POINT_Y,POINT_X,FID,NODE_ID\n6,5,3,1\n8,7.5,1,3\n",
        ",name,Easting (m),Northing (m)\n0,1,5,6\n1,3,7.5,8\n",
        ",name,x,y\n1,Mill,5,6\n3,Farm,7.5,8\n",
        "zone,id,lat,lon,x,y\n1,1,50,9,5,6\n1,3,51,9,7.5,8\n",
        "Knoten;Rechts;Hoch\nint;m;m\n1;5;6\n3;7,5;8\n",
        "Knoten;Breite;Länge\n1;6;5\n3;8;7,5\n",
        "Knoten;Höhe;geogr. Breitengrad;geogr. Längengrad\n1;90;6;5\n3;90;8;7,5\n",
        "Punkt;Hochwert;Rechtswert\n1;6;5\n3;8;7,5\n",
        "id,n,E\n1,6,5\n3,8,7.5\n",
        "node,UTM_N,UTM_E,z\n1,6,5,0\n3,8,7.5,0\n",
        "nodo,Latitudine,Longitudine\n1,6,5\n3,8,7.5\n",
        "node,lat,lon\n-,deg,deg\n1,6,5\n3,8,7.5\n",
        "node,y,x\nint,float,float\n[-],[m],[m]\n1,6,5\n3,8,7.5\n",
        "y,x,node\nm,m,-\n6,5,1\n8,7.5,3\n",
        "id,Lat,Lg\n1,6,5\n3,8,7.5\n",
        "Survey 2021\n1 5 6\n3 7.5 8\n",
        "id,u,v\n1,5,6\n3,7.5,8\n",
        ",,1,5,6\n,,3,7.5,8\n",
        "c the town, as drawn; roughly\nc by hand, in May\nc sheet 1, 2\n"
        "p aux sp co 3\nv 1 5 6\nv 3 7.5 8\n",
    ],
)
def test_columns_by_their_names_and_values(text, tmp_path):
    (tmp_path / "places").write_text(text, "utf-8")
    positions = with_positions(PATH, tmp_path / "places").positions
    np.testing.assert_array_equal(positions, [[5, 6], [np.nan] * 2, [7.5, 8]])


def test_a_dataframe_by_its_index():
    frame = pd.DataFrame({"y": [6, 8], "x": [5, 7.5]}, index=[1, 3])
    assert with_positions(PATH, frame).positions[[0, 2]].tolist() == [[5, 6], [7.5, 8]]


@pytest.mark.parametrize(
    ("text", "warns"),
    [
        ("node,p,q,r\nAsh,1,2,3\n", "so 'p', 'q' were taken"),
        ("Ash,1,2\nAsh,3,4\n", "another x and y"),
        ("Ash,1,2\nElms,3,4\n", "is it 'Elm'"),
    ],
)
def test_doubtful_positions(text, warns, tmp_path):
    (tmp_path / "places").write_text(text)
    with pytest.warns(DecremaWarning, match=warns):
        with_positions(Network(["Ash", "Elm"], []), tmp_path / "places")


@pytest.mark.parametrize(
    "text",
    [
        "Node X Y ;\n1 5 6 ;\n3 7.5 8 ;\n",
        "# id lat lon\n1 6 5\n3 8 7.5\n",
        "id,x,y\n99,to be,surveyed\n1,5,6\n3,7.5,8\n",
        "c by hand\n1 5 6\n3 7.5 8\nc end\n",
        "1,5,6\n3,7.5,8\n```\n",
    ],
)
@pytest.mark.parametrize("name", ["places.csv", "places.txt"])
def test_positions_among_other_rows(text, name, write):
    positions = with_positions(PATH, write(text, name)).positions
    np.testing.assert_array_equal(positions, [[5, 6], [np.nan] * 2, [7.5, 8]])


def test_any_two_columns_of_numbers_give_positions(write):
    with pytest.warns(DecremaWarning, match="'col', 'row' were taken"):
        assert with_positions(PATH, write("id,col,row\n1,5,6\n")).positions[0].tolist() == [5, 6]
