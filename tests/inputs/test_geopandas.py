"""GeoDataFrames of lines, and the same lines as a shapefile, a GeoPackage and GeoJSON."""

import shutil
import sqlite3
from contextlib import closing

import networkx as nx
import numpy as np
import pytest
from support.networks import labelled_edges

from decrema import DecremaWarning, DecrementalGraph, InvalidInput, as_network, read
from decrema.io._maps.nearby import near_segments

geopandas = pytest.importorskip("geopandas")
shapely = pytest.importorskip("shapely")
pytestmark = pytest.mark.filterwarnings("error::decrema.DecremaWarning")

CROSS = ["LINESTRING (0 0, 50 0, 100 0)", "LINESTRING (50 -50, 50 0, 50 50)"]
GAP = ["LINESTRING (0 0, 100 0)", "LINESTRING (100.02 0, 200 0)"]


def lines(shapes, index=None, **columns):
    frame = geopandas.GeoDataFrame(columns, geometry=shapely.from_wkt(shapes), crs=32631)
    return frame if index is None else frame.set_axis(index)


@pytest.fixture(params=["frame", "shp", "gpkg", "geojson"])
def network_of(request, tmp_path):
    def through(frame, **options):
        if request.param == "frame":
            return as_network(frame, **options)
        frame.to_file(tmp_path / f"lines.{request.param}")
        return read(tmp_path / f"lines.{request.param}", **options)

    return through


def test_lines_meet_at_shared_points_or_at_their_ends(network_of):
    frame = lines(CROSS, lanes=[1, 2], speed=[2, 3])
    network = network_of(frame)
    assert (network.num_nodes, network.crs) == (5, "EPSG:32631")
    assert [network.rows_of([edge]).tolist() for edge in range(4)] == [[0], [0], [1], [1]]
    assert network.geometry[3].tolist() == [[50, 0], [50, 50]]
    apart = network_of(frame, join="ends")
    assert (apart.num_nodes, apart.num_edges, len(apart.geometry[0])) == (4, 2, 3)


def test_ends_that_nearly_touch(network_of):
    with pytest.warns(DecremaWarning, match=r"nearly touch at 1 place.*snap=0.022"):
        assert network_of(lines(GAP)).num_nodes == 4
    assert [network_of(lines(GAP), snap=snap).num_nodes for snap in (0, 0.01, 0.022)] == [4, 4, 3]
    short = "LINESTRING (100 0, 100.02 0)"
    assert network_of(lines([GAP[0], short])).num_nodes == 3


def test_columns_name_the_ends_and_a_status_is_obeyed(network_of):
    backwards = "LINESTRING (200 0, 100 0)"
    frame = lines([GAP[0], backwards, None], a=[1, 2, 3], b=[2, 3, 1], in_service=[1, 1, 0])
    network = network_of(frame, columns=("a", "b"))
    assert labelled_edges(network) == [(0, 1, 2), (1, 2, 3)]
    assert network.positions[:, 0].tolist() == [0, 100, 200]
    assert network_of(frame, columns=("a", "b"), status=False).num_edges == 3
    closed = lines(CROSS, in_service=[0, 1])
    assert network_of(closed, include_inactive="removed").inactive.tolist() == [1, 1, 0, 0]
    with pytest.raises(InvalidInput, match="'c'"):
        network_of(frame, columns=("a", "c"))
    with pytest.raises(InvalidInput, match="give one of them"):
        network_of(frame, columns=("a", "b"), snap=1)


def test_named_ends_come_before_the_geometry(tmp_path):
    frame = lines(CROSS, ["main", "spur"], from_node=["A", "B"], to_node=["B", "C"])
    assert labelled_edges(as_network(frame)) == [("main", "A", "B"), ("spur", "B", "C")]
    assert as_network(frame, join="shared").num_nodes == 5
    frame.rename_axis("name").to_file(tmp_path / "named.gpkg")
    assert labelled_edges(read(tmp_path / "named.gpkg")) == labelled_edges(as_network(frame))
    assert as_network(lines(CROSS, start=[0.0, 1.5], end=[1.5, 2.25])).num_nodes == 5
    row = [f"LINESTRING ({x} 0, {x + 1} 0)" for x in range(20)]
    with pytest.warns(DecremaWarning, match="may not name the ends"):
        as_network(lines(row, start=[1990, 1991] * 10, end=[2020] * 20))


def test_the_index_is_kept_and_what_is_no_line_is_left_out():
    shapes = ["POINT (1 1)", "MULTILINESTRING Z ((0 0 1, 9 0 1), (9 0 2, 9 9 2))", None]
    frame = lines([*shapes, "LINESTRING (9 9, 0 0)", "LINESTRING (9 9, 20 9)"], [7, 5, 3, 2, 1])
    for data in frame, frame.geometry:
        graph = DecrementalGraph(data)
        assert graph.edge_labels == [5, 5, 2, 1]
        assert graph.edge_frame().is_bridge.to_dict() == {5: False, 2: False, 1: True}
    assert "1 without geometry, 1 Point" in " ".join(as_network(frame).notes)
    with pytest.raises(InvalidInput, match="no lines, only Point"):
        as_network(lines(shapes[:1], x=[1], y=[2]))


def test_snapping_joins_what_brute_force_joins():
    rng = np.random.default_rng(0)
    for distance in 0.2, 0.6, 1.5:
        tips = rng.uniform(-8, 8, (120, 2))
        near = nx.Graph(np.linalg.norm(tips[:, None] - tips, axis=2) <= distance)
        first = {tip: min(group) for group in nx.connected_components(near) for tip in group}
        pairs = [(first[tip], first[tip + 1]) for tip in range(0, 120, 2)]
        shapes = geopandas.GeoSeries(shapely.linestrings(tips.reshape(-1, 2, 2)))
        network = as_network(shapes, snap=distance, join="ends", opposite="keep")
        expected = [tips[list(pair)].tolist() for pair in pairs if pair[0] != pair[1]]
        assert network.positions[network.edges].tolist() == expected


@pytest.mark.parametrize("snap", [-1, np.nan, np.inf, "1", True, 10**400])
def test_a_snap_that_is_no_distance(snap):
    with pytest.raises(InvalidInput, match="snap must be a distance"):
        as_network(lines(GAP), snap=snap)


def test_a_snap_in_the_wrong_unit_is_refused_quickly():
    tips = np.random.default_rng(0).random((20_000, 2, 2))
    with pytest.raises(InvalidInput, match="units of the coordinates"):
        as_network(geopandas.GeoSeries(shapely.linestrings(tips)), snap=5)


def test_layers_and_archives(tmp_path):
    path = tmp_path / "town.gpkg"
    lines(["POINT (0 0)"]).to_file(path, layer="wells")
    lines(CROSS).to_file(path, layer="mains")
    assert read(path).num_edges == 4
    lines(GAP[:1]).to_file(path, layer="drains")
    with pytest.raises(InvalidInput, match="pick one of 'mains', 'drains'"):
        read(path)
    assert read(path, layer="Drains").num_edges == read(path, layer=2).num_edges == 1
    with pytest.raises(InvalidInput, match="no layer 'roads'"):
        read(path, layer="roads")
    (folder := tmp_path / "town").mkdir()
    lines(["POINT (0 0)"]).to_file(folder / "wells.shp")
    lines(CROSS).to_file(folder / "Mains.shp")
    archive = shutil.make_archive(tmp_path / "town", "zip", tmp_path, "town")
    assert read(folder).num_edges == read(archive).num_edges == 4
    assert read(folder / "Mains.dbf").num_edges == 4
    (folder / "Mains.shx").unlink()
    with pytest.raises(InvalidInput, match=r"needs its \.shx file"):
        read(folder / "Mains.shp")


def test_links_to_other_sources_are_not_followed(tmp_path):
    lines(CROSS).to_file(other := tmp_path / "other.gpkg")
    link = f"<OGRVRTLayer name='other'><SrcDataSource>{other}</SrcDataSource></OGRVRTLayer>"
    for name in "link.shp", "link.gpkg", "link.vrt":
        (tmp_path / name).write_text(f"<OGRVRTDataSource>{link}</OGRVRTDataSource>\n")
        with pytest.raises(InvalidInput, match="GDAL"):
            read(tmp_path / name)
    with closing(sqlite3.connect(shutil.copy(other, tmp_path / "virtual.gpkg"))) as database:
        database.execute("PRAGMA writable_schema = ON")
        sql = f"CREATE VIRTUAL TABLE far USING VirtualOGR('{other}')"
        database.execute("INSERT INTO sqlite_master VALUES ('table', 'far', 'far', 0, ?)", [sql])
        database.commit()
    with pytest.raises(InvalidInput, match="'far' draws on other sources"):
        read(tmp_path / "virtual.gpkg")


def test_an_end_on_the_middle_of_a_line():
    tee = lines(["LINESTRING (0 0, 100 0)", "LINESTRING (40 0.01, 40 70)"])
    for options in {}, {"snap": 0.5}:
        with pytest.warns(DecremaWarning, match=r"middle of another at 1 place, as at \(40, 0.01"):
            as_network(tee, **options)
    assert as_network(tee, snap=0).num_nodes == as_network(tee, join="ends").num_nodes == 4


def test_points_near_segments_are_those_that_shapely_finds():
    rng = np.random.default_rng(0)
    points, tails, steps = rng.uniform(-50, 50, (3, 300, 2)) @ [1, 1j]
    heads = tails + steps * rng.random(300) ** 6
    segments = shapely.linestrings(np.column_stack([tails, heads]).view(float).reshape(-1, 2, 2))
    gaps = shapely.distance(shapely.points(points.real, points.imag)[:, None], segments)
    for distance in 0.3, 9:
        found = np.unique(near_segments(points, tails, heads, distance), axis=0)
        assert len(found)
        assert found.tolist() == np.argwhere(gaps <= distance).tolist()


def test_columns_that_are_named_as_ends_and_are_none():
    street = [f"LINESTRING ({x} 0, {x + 9} 0)" for x in (0, 9, 18)]
    with pytest.warns(DecremaWarning, match="meet on the map have no node in common"):
        as_network(lines(street, start=[1, 101, 201], end=[99, 199, 299]))
    for nothing in None, 0:
        assert as_network(lines(street, source=[nothing] * 3, target=[nothing] * 3)).num_nodes == 4


def test_arcs_are_paired_without_their_osm_ids():
    arcs = lines(["LINESTRING (0 0, 9 0)", "LINESTRING (9 0, 0 0)"], u=[1, 2], v=[2, 1], key=[0, 0])
    assert as_network(arcs.set_index(["u", "v", "key"])).edge_labels == [(1, 2, 0)]
