"""GeoJSON lines, against a point-by-point twin."""

import json
import random
from collections import Counter
from itertools import groupby, pairwise

import pytest


def collection(*lines, extra=()):
    geometries = [*({"type": "LineString", "coordinates": line} for line in lines), *extra]
    features = [{"type": "Feature", "id": i, "geometry": g} for i, g in enumerate(geometries)]
    return json.dumps({"type": "FeatureCollection", "features": features})


def test_random_lines(pairs):
    rng = random.Random(0)
    for _ in range(100):
        lines = [
            [(rng.randrange(4), rng.randrange(4)) for _ in range(rng.randint(2, 5))]
            for _ in range(rng.randint(1, 4))
        ]
        distinct = [[point for point, _ in groupby(line)] for line in lines]
        visits = Counter(point for line in distinct for point in line)
        expected = []
        for line in distinct:
            expected += pairwise(p for p in line if p in (line[0], line[-1]) or visits[p] > 1)
        assert pairs(collection(*lines), opposite="keep") == expected


def test_a_whole_real_is_an_id(load):
    assert load(collection([[0, 0], [1, 0]]).replace('"id": 0', '"id": 7.0')).edge_labels == [7]


def test_labels_positions_and_notes(load):
    others = [None, {"type": "Point", "coordinates": [0, 0]}]
    network = load(collection([[0, 0, 9], [1, 0], [2, 0]], [[1, -0.0, 3], [1, 1]], extra=others))
    assert network.nodes == [(0, 0), (1, 0), (2, 0), (1, 1)]
    assert network.positions.tolist() == [list(node) for node in network.nodes]
    assert network.edge_labels == [0, 0, 1]
    assert "1 Point" in network.notes[0]


def test_only_the_same_course_backwards_is_an_opposite_arc(load):
    upper, lower = [[0, 0], [1, 1], [2, 0]], [[2, 0], [1, -1], [0, 0]]
    assert load(collection(upper, lower)).num_edges == 2
    assert load(collection(upper, lower), opposite="merge").num_edges == 2
    assert load(collection(upper, upper[::-1])).edge_labels == [0, 0]


@pytest.mark.parametrize(
    "line", [[[0, 0]], [[0, 0], [1]], [[0, 0], ["1", "2"]], [[0, 0], [1e999, 0]], [0, 0], "ab"]
)
def test_refuses_bad_lines(refused, line):
    refused(collection([[0, 0], [1, 1]], line).replace("}}, ", "}},\n"), 2, "position|list")


def test_refuses_a_file_without_lines(refused):
    refused(collection(), 1, "no LineString")
