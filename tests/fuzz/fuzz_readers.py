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
