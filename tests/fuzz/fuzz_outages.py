"""Coverage-guided fuzzing of the tables that studies read: failures, contingencies and positions.

    python tests/fuzz/fuzz_outages.py -max_total_time=300 -max_len=1500 -timeout=5

An input is one byte that picks the network, the study and its options, then the table. It gives a
result that can be written, or an error of decrema that names the file.
"""

from contextlib import suppress
from itertools import product

import atheris
from fuzzing import fuzz

with atheris.instrument_imports(include=["decrema"]):
    from decrema import DecremaError, Network, studies
    from decrema.report.tables import csv_text

EDGES = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 1), (2, 2)]
NETWORKS = [
    Network(range(1, 5), EDGES),
    Network(range(1, 5), EDGES, range(1, 7), [1]),
    Network(["a b", "c-1", "d", (1, 2)], EDGES, ["P1", "P2", "P3", "d", "=P5", "P1"]),
]
TABLES = [
    "2,3\n1,2\n2,1\n",
    "Storm\n\nFrom Bus;To Bus;cause\n2.0;3.0;ice\n",
    "node 3\nedge 1 2\nbus:4\n2-3\n",
    "kind,a,b\nnode,3\nedge,1,2\n",
    "line,from,to\n5,1,2\n",
    "P2\na b\nc-1-d\n'=P5\n",
    'storm,P2,"P3; node d"\nfrost,1 2;3 4\n',
    "contingency,branch,bus\nx,1,\n,2,3\n",
    "date,time,pipe,action\n45123,0.5,P2,fail\n03/04/2024,7:30,P2,repair\n",
    "bus,load,active\n1,2.5,yes\n1,1.200,no\n",
    "id,lat,lon\n1,2.5,3\nd,1,1\n",
    "c places\nv 1 10 20\nv 2 -1 1e3\n",
]
TOKENS = [
    "name",
    "type",
    "id",
    "time",
    "edge",
    "pipe",
    "node1",
    "--",
    "->",
    "1,200",
    "\xb2",
    "#N/A",
]


def replay(network, path, kind):
    return studies.replay(network, path, kind=kind, allow_repeats=kind is None).table()


def screen(network, path, kind):
    return studies.screen(network, path, kind=kind).table()


def feed(network, path, kind):
    live = studies.LiveReplay(network, kind=kind)
    for line in path.read_text("utf-8", "replace").split("\n")[:9]:
        with suppress(DecremaError):
            live.feed(line)
    return live.result().table()


def place(network, path, kind):
    return {"place": studies.with_positions(network, path).positions.tolist()}


CASES = list(product([None, "pairs", "edges", "nodes"], [replay, screen, feed, place], NETWORKS))


def check(folder, data):
    kind, study, network = CASES[(data[0] & 127) % len(CASES)]
    path = folder / ("table.txt" if data[0] & 128 else "table.csv")
    path.write_bytes(data[1:])
    try:
        table = study(network, path, kind)
    except DecremaError as error:
        if path.name not in str(error):
            raise
        return
    "".join(csv_text(table)).encode()


if __name__ == "__main__":
    fuzz(check, [bytes([case]) + text.encode() for case in range(12) for text in TABLES], TOKENS)
