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
    assert load(collection(upper, upper[::-1])).edge_labels == [0]
    assert load(collection(upper, lower, upper[::-1], lower[::-1])).edge_labels == [0, 1]
    assert load(collection(upper, upper[::-1]), opposite="keep").num_nodes == 3


def test_listing_streets_in_both_directions_changes_nothing(pairs):
    rng = random.Random(1)
    for _ in range(60):
        bends = iter(range(10, 999))
        streets = {}
        for _ in range(rng.randint(1, 6)):
            u, v = sorted(rng.sample(range(5), 2))
            course = [(u, 0), *((next(bends), 1) for _ in range(rng.randrange(4))), (v, 0)]
            streets[tuple(course)] = course
        once = list(streets.values())
        back = [course[::-1] for course in once if rng.random() < 0.7]
        rng.shuffle(back)
        expected = [(course[0], course[-1]) for course in once]
        assert pairs(collection(*once, *back), opposite="merge") == expected


def test_a_line_cut_at_the_antimeridian_is_whole(load):
    west, east = [[179, 10], [180, 10]], [[-180, 10], [-179, 10]]
    assert load(collection(west, east)).nodes == [(179, 10), (180, 10), (-179, 10)]
    assert load(collection(west, east, [[0, 0], [500, 0]])).num_nodes == 6  # not degrees
    projected = '{"crs": {"type": "name", "properties": {"name": "EPSG:27700"}},'
    assert load(projected + collection(west, east)[1:]).num_nodes == 4


def test_an_empty_part_is_left_out(pairs):
    parts = {"type": "MultiLineString", "coordinates": [[], [[0, 0], [1, 1]], []]}
    assert pairs(collection([], extra=[parts])) == [((0, 0), (1, 1))]


@pytest.mark.parametrize("form", ["{}\n", "\x1e{}\n", "\x1e{}\r\n\n", "{}"])
@pytest.mark.parametrize("indent", [None, 1])
def test_a_sequence_is_read_as_a_collection(pairs, refused, form, indent):
    whole = collection([[0, 0], [1, 0]], [[1, 0], [2, 0]], [[2, 0], [0, 5]])
    texts = [form.format(json.dumps(each, indent=indent)) for each in json.loads(whole)["features"]]
    assert pairs("".join(texts)) == pairs(whole)
    assert pairs(texts[0]) == pairs(whole)[:1]
    line = "".join(texts).count("\n") + 1
    refused("".join(texts) + '{"type": "Circle"}', line, "'Circle'")
    refused("".join(texts) + '{"type": ', line, "cut short")


@pytest.mark.parametrize(
    "line", [[[0, 0]], [[0, 0], [1]], [[0, 0], ["1", "2"]], [[0, 0], [1e999, 0]], [0, 0], "ab"]
)
def test_refuses_bad_lines(refused, line):
    refused(collection([[0, 0], [1, 1]], line).replace("}}, ", "}},\n"), 2, "position|list")


def test_refuses_a_file_without_lines(refused):
    refused(collection(), 1, "no LineString")


def test_stretches_without_names_go_by_their_ids_and_know_their_features(load):
    features = [
        {"type": "Feature", "geometry": {"type": "LineString", "coordinates": line}}
        for line in ([[0, 0], [1, 0], [2, 0]], [[1, 0], [1, 1]])
    ]
    network = load(json.dumps({"type": "FeatureCollection", "features": features}))
    assert list(network.edge_keys) == network.edge_ids([0, 1, 2]).tolist() == [0, 1, 2]
    assert (network.edge_rows[:, 0].tolist(), network.crs) == ([0, 0, 1], "EPSG:4326")
