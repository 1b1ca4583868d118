"""OpenStreetMap's ways, against a plain walk along each."""

import random
from collections import Counter
from itertools import pairwise

import pytest
from support.networks import labelled_edges

osmium = pytest.importorskip("osmium")


def document(nodes, ways, ways_first=False):
    """`ways` maps an id to its nodes, its tag and any further attributes."""
    points = [f'<node id="{node}" lon="{node}" lat="1"/>' for node in nodes]
    lines = [
        f'<way id="{way}" {"".join(marks)}>'
        + "".join(f'<nd ref="{ref}"/>' for ref in refs)
        + '<tag k="{}" v="{}"/></way>'.format(*tag.split("="))
        for way, (refs, tag, *marks) in ways.items()
    ]
    return "\n".join(
        ['<osm version="0.6">', *(lines + points if ways_first else points + lines), "</osm>"]
    )


def walked(nodes, ways):
    runs = []
    for way, (refs, _) in ways.items():
        runs.append((way, []))
        for ref in refs:
            if ref not in nodes:
                runs.append((way, []))
            elif runs[-1][1][-1:] != [ref]:
                runs[-1][1].append(ref)
    runs = [(way, run) for way, run in runs if len(run) > 1]
    visits, edges = Counter(ref for _, run in runs for ref in run), []
    for way, run in runs:
        stops = [ref for i, ref in enumerate(run) if i in (0, len(run) - 1) or visits[ref] > 1]
        edges += [(way, *pair) for pair in pairwise(stops)]
    return edges


def test_random_ways(load):
    rng = random.Random(0)
    for _ in range(100):
        nodes = [1, 2, *rng.sample(range(-9, 1), 7)]
        ways = {
            way: (rng.choices(range(-9, 3), k=rng.randint(0, 6)), "highway=path")
            for way in range(4)
        }
        ways[9] = [1, 2], "highway=path"
        network = load(document(nodes, ways, ways_first=rng.random() < 0.5))
        assert labelled_edges(network) == walked(nodes, ways)
        assert network.positions[:, 0].tolist() == list(network.nodes)


def test_tags_deleted_ways_and_pbf(load, refused, write, tmp_path):
    ways = {
        1: ([1, 2, 3], "highway=service"),
        2: ([2, 4], "power=line"),
        3: ([4, 5], "power=cable"),
        4: ([2, 5], "highway=path", "action='delete' visible='true'"),
    }
    text = document(range(1, 6), ways)
    network = load(text)
    assert labelled_edges(network) == [(1, 1, 3)]
    assert network.geometry[0].tolist() == [[1, 1], [2, 1], [3, 1]]
    assert load(text, tag="power").edge_labels == [2, 3]
    assert load(text, tag="power=cable,pole").edge_labels == [3]
    refused(text, None, "no way tagged railway", tag="railway")
    refused(document([], ways), None, "none of the nodes")
    with osmium.SimpleWriter(tmp_path / "town.osm.pbf") as writer:
        for item in osmium.FileProcessor(write(text, "town.osm")):
            writer.add(item)
    assert load((tmp_path / "town.osm.pbf").read_bytes(), tag="power").edge_labels == [2, 3]


def test_ways_that_hold_the_places_of_their_nodes(load):
    stops = '<nd ref="4" lat="1" lon="2"/><nd ref="7" lat="3" lon="5"/>'
    network = load(f'<osm version="0.6"><way id="1">{stops}<tag k="highway" v="path"/></way></osm>')
    assert (network.nodes, network.positions.tolist()) == ([4, 7], [[2, 1], [5, 3]])
