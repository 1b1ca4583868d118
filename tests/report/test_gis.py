"""GeoJSON and GeoPackage results, read back by GDAL."""

import json
import sys

import numpy as np
import pytest

from decrema import InvalidInput, Network, read, report, studies
from decrema.cli import main

geopandas = pytest.importorskip("geopandas")

BEND = [(500_000, 0), (500_050, 80), (500_100, 0)]


def mains(crs="EPSG:32631"):
    return Network(
        ["well", "=a", ("pump", 1), "unmapped"],
        [(0, 1), (1, 2), (2, 3)],
        ["P1", "P2", "P3"],
        ["well"],
        [(500_000, 0), (500_100, 0), (500_200, 0), (np.nan, np.nan)],
        crs=crs,
        geometry=[BEND, None, None],
    )


@pytest.mark.parametrize("suffix", ["geojson", "gpkg"])
def test_a_replay_goes_to_a_gis(suffix, tmp_path):
    path = tmp_path / f"steps.{suffix}"
    path.write_text("an older result")
    report.write_table(studies.replay(mains(), ["P3", "P2"]), path)
    if suffix == "gpkg":
        edges, nodes = (geopandas.read_file(path, layer=layer) for layer in ("edges", "nodes"))
        assert edges.crs == nodes.crs == "EPSG:32631"
    else:
        both = geopandas.read_file(path)
        assert both.geometry[0].coords[0] == pytest.approx((3, 0))
        edges, nodes = (both[both.kind == kind].to_crs(32631) for kind in ("edge", "node"))
    assert edges.edge.tolist() == ["P1", "P2", "P3"]
    assert edges.failed_at.fillna(0).tolist() == [0, 2, 1]
    np.testing.assert_allclose(edges.geometry.iloc[0].coords, BEND, atol=1e-3)
    assert edges.geometry.iloc[1].length == pytest.approx(100)
    assert nodes.node.tolist() == ["well", "=a", "('pump', 1)", "unmapped"]
    assert nodes.cut_off_at.fillna(0).tolist() == [0, 0, 2, 1]
    assert edges.geometry.iloc[2] is nodes.geometry.iloc[3] is None
    assert [each.name for each in tmp_path.iterdir()] == [path.name]


def test_frames_carry_their_geometry():
    result = studies.inspect(mains())
    edges, nodes = result.edge_frame(geometry=True), result.node_frame(geometry=True)
    assert edges.crs == nodes.crs == "EPSG:32631"
    assert list(edges.geometry["P1"].coords) == BEND
    assert nodes.geometry["=a"].x == 500_100


def test_a_command_writes_geojson_without_pandas(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "pandas", "geopandas", "pyproj":
        monkeypatch.setitem(sys.modules, name, None)
    with pytest.raises(SystemExit, match="0"):
        main(["demo", "--nodes", "80", "-o", "town.geojson"])
    features = json.loads((tmp_path / "town.geojson").read_text())["features"]
    [hospital] = (each for each in features if each["properties"].get("node") == "hospital")
    assert hospital["properties"]["cut_off_at"] == studies.demo(80).watches[0].cut_at
    assert read("town.geojson").num_nodes == 80
    with pytest.raises(InvalidInput, match="pip install geopandas"):
        report.write_table(studies.demo(80), "town.gpkg")


@pytest.mark.parametrize("suffix", ["geojson", "gpkg"])
@pytest.mark.parametrize(
    ("data", "message"), [([(1, 2)], "no positions"), (mains("Middle-earth"), "is unknown")]
)
def test_what_cannot_be_mapped_leaves_no_file(suffix, data, message, tmp_path):
    with pytest.raises(InvalidInput, match=message):
        report.write_table(studies.inspect(data), tmp_path / f"weak.{suffix}")
    assert not list(tmp_path.iterdir())


def test_a_division_is_not_saved_if_its_map_will_be_refused(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "edges").write_text("1 2\n2 3\n")
    with pytest.raises(SystemExit, match="1"):
        main(["divide", "edges", "--save", "saved", "-o", "map.geojson"])
    assert [path.name for path in tmp_path.iterdir()] == ["edges"]
