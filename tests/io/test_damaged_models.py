"""A damaged model, or one whose library is missing, gets one line from the command."""

import shutil
import subprocess
import sys

import pytest
from support.corpus import corpus_path

from decrema import InvalidInput, read
from decrema.cli import main

LIBRARIES = {
    "RTS-GMLC.RAW": "pypowsybl",
    "simple-eu.uct": "pypowsybl",
    "network.xiidm": "pypowsybl",
    "ac-dc-meshed.nc": "pypsa",
    "pypsa_ac-dc-meshed": "pypsa",
    "case24_ieee_rts.mat": "scipy",
    "minnesota.mat": "scipy",
    "West-Oakland.osm.bz2": "osmium",
    "pyrosm_test.osm.pbf": "osmium",
    "streets.shp": "geopandas",
}
PLAIN = (
    "mv_oberrhein.json",
    "wntr_Net1.json",
    "Anaheim_net.tntp",
    "euroroad.net",
    "US_Airports.gexf",
)


@pytest.mark.parametrize("name", [*LIBRARIES, *PLAIN])
def test_a_file_that_is_cut_short(name, tmp_path, capfd):
    original, path = corpus_path(f"models/{name}"), tmp_path / name
    for companion in original.parent.glob(f"{original.stem}*"):
        copy = shutil.copytree if companion.is_dir() else shutil.copyfile
        copy(companion, tmp_path / companion.name)
    cut = path / "buses.csv" if path.is_dir() else path
    cut.chmod(0o600)
    cut.write_bytes(cut.read_bytes()[: cut.stat().st_size * 2 // 5])
    with pytest.raises(SystemExit, match="1"):
        main(["inspect", str(path)])
    out, err = capfd.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert err.startswith(f"error: {path}")


@pytest.mark.parametrize("name", LIBRARIES)
def test_a_missing_library_is_named(name, monkeypatch):
    path, library = corpus_path(f"models/{name}"), LIBRARIES[name]
    for module in {library, *(own for own in sys.modules if own.startswith(f"{library}."))}:
        monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(InvalidInput, match=f"{name}: this file needs .*pip install {library}"):
        read(path)


def test_no_library_is_loaded_until_a_file_needs_it():
    heavy = {"pandas", "pyogrio", "shapely", "pandapower", "wntr", *LIBRARIES.values()}
    code = f"import sys, decrema.io, decrema.studies; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
