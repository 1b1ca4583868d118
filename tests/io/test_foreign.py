"""Formats that are not read are refused by name, and tables that resemble them are read."""

import pytest

DOT = "graph G {\n a -- b\n}\n"


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("// roads\n" + DOT, "DOT"),
        ("/* two\n * lines */\n# 1 'x.gv'\nstrict /* */ DiGraph\n{ a -> b }", "DOT"),
        ('digraph "a \\" b" // c\n{\n1 -> 2\n}', "DOT"),
        ("graph Köln{\n1 -- 2\n}", "DOT"),
        ("?SNDlib native format; type: network; version: 1.0\nNODES (\n", "SNDlib"),
        ("# ring\nNODES (\n a ( 0 0 )\n)\nLINKS (\n", "SNDlib"),
        ('<network xmlns="http://sndlib.zib.de/network">\n</network>', "SNDlib"),
        ("***\n* export\n\n$$General;ID(a:40);Descr(a:40)\n1;Version\n", "PowerFactory DGS"),
        ("$$ElmTerm;FID(a:40);loc_name(a:40)\n1;a\n", "PowerFactory DGS"),
        ("NODES 2\nlabel x y\na 0 0\nb 1 1\n\nEDGES 1\nlabel src dest\ne 0 1\n", "Repetita"),
        ("1 first pump\n2 tank\n3\n# \n1 2 main\n2 3\n", "Trivial Graph Format"),
        ("1 1\n2 2\n#\n1 2\n", "Trivial Graph Format"),
        ('(tlp "2.3"\n(nodes 0..1)\n(edge 0 0 1)\n)', "Tulip"),
        ("graph TD\nA B\n", "Mermaid"),
        ("NAME : ring\nTYPE : TSP\n", "TSPLIB"),
        (">>graph6<<A_\n", "graph6"),
        (" 01/01/90 ARCHIVE 100.0\nBUS DATA FOLLOWS 2 ITEMS\n", "IEEE Common Data Format"),
        ("Clear\n! feeder\nNew Circuit.town basekv=11\n", "OpenDSS"),
        ('{"version": "1.12", "id": "a", "caseDate": "2020", "sourceFormat": "x"}', "JIIDM"),
        ('{"data": [], "elements": {"nodes": [{"data": {"id": "a"}}], "edges": []}}', "Cytoscape"),
        ('{"nodes": [], "edges": [{"data": {"source": "a", "target": "b"}}]}', "Cytoscape"),
        ('[{"group": "nodes", "data": {"id": "a"}}]', "Cytoscape"),
        ("c where\np aux sp co 2\nv 1 5 6\nv 2 7 8\n", "coordinates"),
    ],
    ids=lambda value: value[:12],
)
def test_is_refused_by_name(refused, content, name):
    refused(content, r"\d", name)


def test_binary_formats(refused):
    refused("\u26fe gt".encode() + b"\1\0" + bytes(8) + b"1 2\n" * 99, None, "graph-tool")
    refused(b"\x80\x04\x95" + bytes(8) + b"1 2\n" * 99, None, "pickle")
    refused(b"fgb\3fgb\1" + bytes(8) + b"1 2\n" * 99, None, "FlatGeobuf")


def test_edges_may_have_a_member_data(load):
    text = '{"nodes": ["a", "b"], "edges": [{"source": "a", "target": "b", "data": {}}]}'
    assert load(text).num_edges == 1


def test_the_suffix_names_what_the_content_cannot(refused, load):
    refused("a b\nc d\n", 1, "Trivial Graph Format", "nodes.tgf")
    assert load("a b\nc d\n", "nodes.tgf", format="table").num_edges == 2


@pytest.mark.parametrize(
    "content",
    ["graph tree\ntree leaf\n", "#\n1 2\n#\n1 3\n", "1 2\n#\n2 3\n", "1 2\n# more\n1 1\n"],
)
def test_a_list_of_edges_is_still_read(load, content):
    assert load(content).num_edges == 2


def test_rows_that_may_be_nodes_or_edges_get_a_warning(load):
    assert load("1 2\n2 3\n3 4\n#\n1 3\n", warns="line 4: .*Trivial").num_edges == 4
