"""Coverage-guided fuzzing of the readers: a file gives a Network, or InvalidInput with its name.

    pip install atheris
    python tests/fuzz/fuzz_readers.py -max_total_time=300 -max_len=1500 -timeout=5

An input is one byte that picks the options, then the file's content.
"""

import atheris
from fuzzing import fuzz

# isort: split
from support.file_samples import SAMPLES

with atheris.instrument_imports(include=["decrema"]):
    from decrema import DecrementalGraph, InvalidInput
    from decrema.io import read

OPTIONS = [
    {},
    {"opposite": "merge", "include_inactive": True},
    {"columns": (2, 0)},
    {"circuits": True, "status": "2=1"},
    {"columns": ("target", "km")},
    {"snap": 0.5, "include_inactive": "removed"},
    {"delimiter": " ", "header": True},
    {"delimiter": "::", "header": False},
    *({"format": format} for format in SAMPLES),
]
MORE_SAMPLES = [
    "# Directed graph\n# Nodes: 3 Edges: 2\n# from to\n1 2\n2 1\n",
    "% bip unweighted\n% 2 1 2\n1 1\n1 2\n",
    'sep=;\nTitle\n\nid;u;v;Type;length;in_service\n-;-;-\na;1,0;"b";Directed;2,5;no\nb;#1;1e+05\n',
    "Left,Right,km\nAsh,Elm,1\nElm,ash,2\nTotal,1.000,1.23457E+11\n",
    "3 2 111 2\n1 1 1 2 5\n1 1 1 1 5 3 5\n1 1 1 2 5\n",
    "%%MatrixMarket matrix array complex skew-symmetric\n3 3\n1 0\n0 0\n0 1\n",
    '{"multigraph": true, "nodes": [{"name": "a", "pos": [1, 2]}, {"name": "b"}], '
    '"adjacency": [[{"id": 1}], [0]]}',
    '<graphml><key id="k" attr.name="name"/><graph><node id="n0"><graph><node id="n1"><data '
    'key="k">a</data><data><Geometry x="1" y="2"/><NodeLabel>b</NodeLabel></data></node></graph>'
    '</node><edge id="e" source="n1" target="n1" directed="true"/></graph></graphml>',
    '*Vertices 3\n1 "a b" 0.1 0.2\n2 c\n3 d\n*Arcs\n1 2\n*Edgeslist\n2 1 3\n',
    "*Vertices 3 1\n*Matrix\n1 0\n",
    "<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 2\n<FIRST THRU NODE> 2\n~ a b\n1 2 9 ;\n2 3 9 ;\n",
    '<gexf><graph defaultedgetype="directed"><attributes class="edge"><attribute id="0" '
    'title="length"/></attributes><nodes><node id="a"><position x="1" y="2"/></node></nodes>'
    '<edges><edge id="e" source="a" target="a"><attvalues><attvalue for="0" value="2"/>'
    "</attvalues></edge></edges></graph></gexf>",
    '<osm version="0.6"><node id="1" lat="1" lon="2"/><node id="2" lat="2" lon="2"/><way id="3">'
    '<nd ref="1"/><nd ref="2"/><tag k="highway" v="path"/></way></osm>',
    "[TANKS]\na\nb\n[PIPES]\np a b\n[COORDINATES]\na 0 0\nb 1 1\n[VERTICES]\np 0 1\n[END]\n",
    '{"type": "MultiLineString", "coordinates": [[[0, 0], [9, 0]], [[4, 0], [4, 5], [9, 1]]]}',
    '{"bus": {"columns": ["in_service"], "index": [0, 1], "data": [[true], [false]]}, "line": '
    '{"columns": ["from_bus", "to_bus"], "index": [0], "data": [[0, 1]]}, "ext_grid": '
    '{"columns": ["bus"], "index": [0], "data": [[0]]}, "switch": {"columns": ["bus", "element", '
    '"et", "closed"], "index": [0], "data": [[0, 0, "l", false]]}}',
    '{"version": "wntr-1.0", "options": {"hydraulic": {}}, "nodes": [{"name": "a", "node_type": '
    '"Tank", "coordinates": [1, 2]}, {"name": "b", "node_type": "Junction", "base_demand": 1}], '
    '"links": [{"name": "p", "link_type": "Pipe", "start_node_name": "a", "end_node_name": "b", '
    '"initial_status": "Open", "vertices": [[1, 1]]}]}',
]
TOKENS = [
    *("null", "true", "[]", "{}", '""', "-1", "0", "1e999", "NaN", "0.5", "9" * 25, "268435456"),
    *("\xa0", "\xb2", "\u0663", "\ufeff", "\\ud800", "&#0;", "...", "%{", "%}", "id", "directed"),
]


def check(folder, data):
    path = folder / ("network.graph" if data[0] & 128 else "network.csv")
    path.write_bytes(data[1:])
    choice = data[0] & 127
    try:
        network = read(path, **OPTIONS[choice % len(OPTIONS)])
    except InvalidInput as error:
        if path.name not in str(error):  # then a check further down caught what a parser let by
            raise
        return
    "".join(map(str, [*network.nodes[:99], *network.notes])).encode()
    if network.num_nodes < 10_000:
        DecrementalGraph(network).check()


if __name__ == "__main__":
    fuzz(check, [b"\0" + text.encode() for text in [*SAMPLES.values(), *MORE_SAMPLES]], TOKENS)
