"""GraphML."""

import pytest

KEYS = "".join(f'<key id="{name}" attr.name="{name}"/>' for name in ("length", "x", "y", "name"))
NODES = '<node id="1"/><node id="2"/>'


def graphml(body, direction="directed"):
    return f'<graphml>{KEYS}<graph edgedefault="{direction}">\n{body}\n</graph></graphml>'


def edge(u, v, extra="", length=None):
    data = "" if length is None else f'<data key="length">{length}</data>'
    return f'<edge source="{u}" target="{v}" {extra}>{data}</edge>'


def test_streets_pair_by_length_though_their_ids_repeat(load):
    arcs = edge(1, 2, 'id="0"', 5.0001) + edge(1, 2, 'id="1"', 9)
    arcs += edge(2, 1, 'id="0"', 7) + edge(2, 1, 'id="1"', 5.0002)
    network = load(graphml(arcs + NODES))
    assert network.edges.tolist() == [[0, 1], [0, 1], [1, 0]]
    assert (network.nodes, network.edge_labels) == (range(1, 3), None)


def test_undirected_edges_with_ids_are_distinct(load):
    network = load(graphml(NODES + edge(1, 2, 'id="a"') + edge(2, 1, 'id="b"'), "undirected"))
    assert network.edge_labels == ["a", "b"]
    assert load(graphml(NODES + edge(1, 2) + edge(2, 1, 'directed="false"'))).num_edges == 2


def test_labels_and_positions(load):
    place = '<data key="x">1.5</data><data key="y">2</data>'
    named = f'<node id="n0"><data key="name">A &amp; B</data>{place}</node>'
    network = load(graphml(named))
    assert (network.nodes, network.positions.tolist()) == (["A & B"], [[1.5, 2]])
    assert load(graphml(named + '<node id="n1"/>')).nodes == ["n0", "n1"]
    assert load(graphml('<node id="007"/><node id="7"/>')).nodes == ["007", "7"]


def test_yed_groups_labels_and_places(load):
    def node(id, label):
        box = '<y:Geometry x="0" y="10" width="4" height="2"/>'
        return f'<node id="{id}"><data key="g">{box}<y:NodeLabel>{label}<y:M/></y:NodeLabel></data>'

    inner = node("n0::n0", "A") + "</node>" + node("n0::n1", "B") + "</node>"
    group = f"{node('n0', 'G')}<graph>{inner}</graph></node>"
    network = load(graphml(group + edge("n0::n0", "n0::n1")))
    assert (network.nodes, network.edges.tolist()) == (["A", "B"], [[0, 1]])
    assert network.positions[0].tolist() == [2, -11]


def test_declared_encoding(load):
    text = '<?xml version="1.0" encoding="KOI8-R"?>' + graphml('<node id="Омск"/>')
    assert load(text.encode("koi8-r")).nodes == ["Омск"]


def test_second_graph(load):
    assert load(graphml(NODES + "</graph><graph>" + NODES), warns="first graph").num_nodes == 2


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (graphml(NODES + "\n" + edge(1, 3)), 3, "'3', which is not declared"),
        (graphml(NODES + '\n<edge source="1"/>'), 3, "lacks an end"),
        (graphml(NODES + "\n" + NODES), 3, "declared twice"),
        (graphml("<node/>"), 2, "no id"),
        (graphml("<hyperedge/>"), 2, "hyperedge"),
        ("\n" + graphml(NODES)[:-9], 4, "cut short"),
        ("<graphml/>", 1, "no <graph>"),
        ('<!DOCTYPE g [\n<!ENTITY a "aa">]>' + graphml('<node id="&a;"/>'), 2, "entities"),
        ('<!DOCTYPE g [<!ENTITY a SYSTEM "other.xml">]>' + graphml("&a;"), 1, "entities"),
    ],
)
def test_refuses(refused, text, line, cause):
    refused(text, line, cause)


def test_a_default_applies_to_its_own_kind_of_element(load):
    keys = """<key id="a" for="node" attr.name="X"><desc>east</desc><default>4</default></key>
    <key id="b" attr.name="y"><default>5</default></key>
    <key id="c" for="edge" attr.name="x"><default>9</default></key>"""
    nodes = '<node id="1"/><node id="2"><data key="a">1</data></node>'
    network = load(f"<graphml>{keys}<graph>{nodes}</graph></graphml>")
    assert network.positions.tolist() == [[4, 5], [1, 5]]
