"""What a notebook and a prompt show of networks, graphs and results."""

from xml.etree import ElementTree

import pytest

from decrema import DecrementalGraph, Network, SupplyNetwork, studies
from decrema._support.summaries import brief
from decrema.generators import town

STUDIES = {
    "inspect": studies.inspect,
    "replay": lambda data: studies.replay(
        data, [[data.nodes[end] for end in data.edges[0]]], watch=[data.nodes[:2]]
    ),
    "screen": lambda data: studies.screen(data, order=1),
    "simulate": lambda data: studies.simulate(data, runs=2),
    "reliability": lambda data: studies.reliability(
        data, sources=data.nodes[:1], failure_rate=1, repair_time=8, runs=2, years=1
    ),
    "auto": lambda data: studies.divide(data, "auto"),
    "divide": lambda data: studies.divide(data, [8]),
}
MAKERS = STUDIES | {
    "network": lambda data: data,
    "graph": DecrementalGraph,
    "supply": lambda data: SupplyNetwork(data, data.nodes[:1]),
}


def text_of(shown):
    return " ".join(ElementTree.fromstring(shown._repr_html_()).itertext())


@pytest.mark.parametrize("make", MAKERS)
def test_summaries_are_short(make):
    shown = MAKERS[make](town(1500))
    assert "1,500" in repr(shown)
    assert "1,500" in text_of(shown)
    assert len(repr(shown)) < 400
    assert len(text_of(shown)) < 1200


@pytest.mark.parametrize("make", MAKERS)
def test_labels_stay_text(make):
    labels = ["<img src=x>", "</td>&amp;", "\ud800", "<b>" + "x" * 10_000]
    network = Network(labels, [(0, 1), (1, 2), (2, 3)], labels[:3], notes=labels, format="<i>")
    html = MAKERS[make](network)._repr_html_()
    tags = {element.tag for element in ElementTree.fromstring(html.encode()).iter()}
    assert not tags & {"img", "i"}
    assert len(html) < 5000


def test_a_ranking_shows_its_first_rows_and_a_replay_its_start_and_end():
    path = Network(["<a>", "b", "c"], [(0, 1), (1, 2)], sources=["c"])
    assert "edge <a> -- b" in text_of(studies.screen(path, order=1))
    assert "cut_off_nodes" not in text_of(studies.screen(path, order=1))
    assert "num_components=1 -> 2" in repr(studies.replay(path, [("b", "c")]))


def test_what_was_found_comes_before_the_settings():
    assert "saidi=" in repr(STUDIES["reliability"](town(60)))


def test_an_availability_is_not_rounded_to_one():
    assert brief(0.9999533) == "0.9999533"


def test_a_supply_network_shows_its_weight_if_it_has_one():
    assert "weight 3.5" in text_of(SupplyNetwork([(0, 1)], [0], weights=[1, 2.5]))
    assert "weight" not in text_of(SupplyNetwork([(0, 1)], [0]))


def test_a_graph_shows_its_present_state():
    graph = DecrementalGraph([(1, 2), (2, 3), (3, 1)])
    graph.remove_edge(1, 2)
    assert "Edges 2 of 3 remain Components 1 Largest component 3 Bridges 2" in text_of(graph)
