"""What holds of every study alike."""

import json
from functools import partial

import pytest

from decrema import InvalidInput, Network, report, studies

STUDIES = {
    "inspect": studies.inspect,
    "replay": partial(studies.replay, failures=["edge 0"]),
    "screen": partial(studies.screen, order=1),
    "simulate": partial(studies.simulate, runs=1),
    "reliability": partial(studies.reliability, failure_rate=1, repair_time=1, runs=2),
}


@pytest.mark.parametrize("name", STUDIES)
def test_every_study_takes_its_weights_and_its_open_edges_to_a_gis(name, tmp_path):
    own = {"weights": [0, 2, -3], "capacities": [9, 0, 0], "inactive": [False, False, True]}
    positions = [(0, 0), (1, 0), (1, 1)]
    ring = Network(range(3), [(0, 1), (1, 2), (2, 0)], sources=[0], positions=positions, **own)
    assert "weight" not in STUDIES[name](ring).node_frame()
    report.write_table(STUDIES[name](ring, weights=True), path := tmp_path / "result.geojson")
    *_, tie, source, a, b = (own["properties"] for own in json.loads(path.read_text())["features"])
    assert [source["weight"], a["weight"], b["weight"], tie["remains"]] == [0, 2, -3, False]


@pytest.mark.parametrize("name", list(STUDIES)[1:])
def test_progress_must_be_a_function(name):
    with pytest.raises(InvalidInput, match="progress must be a function"):
        STUDIES[name]([(0, 1)], sources=[0], progress=True)
