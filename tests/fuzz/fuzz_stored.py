"""Coverage-guided fuzzing of the stored forms: a state gives a sound object, or InvalidInput.

    python tests/fuzz/fuzz_stored.py -max_total_time=300 -max_len=1500 -timeout=5

An input is one byte that picks the form. Then comes a saved division without its checksum, or a
list of changes to a sound state. The pickle machine itself is Python's, and is not fuzzed.
"""

import pickle
import zlib

import atheris
import numpy as np
from fuzzing import fuzz

with atheris.instrument_imports(include=["decrema"]):
    from decrema import DecrementalGraph, Division, InvalidInput, Network, SupplyNetwork

EDGES = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 3), (4, 5), (5, 5), (5, 6), (6, 7), (7, 4)]
NETWORKS = [
    Network(range(1, 10), EDGES, range(11), [1, 8]),
    Network(
        ["a", "b", 3, (4, 5), 2.5, "f", b"g", ""], EDGES, [*"abcdefghijk"], [3], [(0, 1)] * 8, "new"
    ),
    Network([], []),
]
REGIONS = [[7, 7, 7, 2, 2, 2, 5, 5, 9, 9, 9], [1, 1, 1, 0, 0, 0, 0, 0, 4, 4, 4]]
DIVISIONS = [Division(REGIONS, EDGES), Division(REGIONS), Division(np.array(REGIONS) << 40)]
ODD_VALUES = [
    *(None, True, False, 0, 1, -1, 2**31, 2**64, 10**5000, 1.0, float("nan"), 1j, "", "\ud800"),
    *("auto", "search", "dynamic", b"", bytearray(2), (2, 4), (64, 4096), {1, 2}, np.arange(3)),
    *(range(0), range(9, 0, -1), range(2**70), range(2**70, 2**70 + 9), range(-4, 5), [None]),
    *NETWORKS,
    *DIVISIONS,
]


def restored(kind, state):
    made = kind.__new__(kind)
    made.__setstate__(state)
    return made


def any_value(choices, depth=0):
    kind = choices.ConsumeIntInRange(0, 7 if depth < 3 else 4)
    if kind < 2:
        return choices.PickValueInList(ODD_VALUES)
    if kind == 2:
        return choices.ConsumeInt(1)
    if kind == 3:
        return choices.ConsumeBytes(choices.ConsumeIntInRange(0, 24))
    if kind == 4:
        return range(choices.ConsumeInt(1), choices.ConsumeInt(1), choices.ConsumeInt(1) or 1)
    items = [any_value(choices, depth + 1) for _ in range(choices.ConsumeIntInRange(0, 4))]
    return items if kind == 5 else tuple(items) if kind == 6 else dict(enumerate(items))


def changed(value, choices):
    """The value with one part changed, or another value altogether."""
    how = choices.ConsumeIntInRange(0, 7)
    if how == 7 or not isinstance(value, Network | dict | list | bytes) or value in ({}, [], b""):
        return any_value(choices)
    if isinstance(value, Network):
        return restored(Network, changed(value.__getstate__(), choices))
    if isinstance(value, dict):
        key = choices.PickValueInList(list(value))
        if how == 6:
            return {name: each for name, each in value.items() if name != key}
        return value | {"other" if how == 5 else key: changed(value[key], choices)}
    at = choices.ConsumeIntInRange(0, len(value) - 1)
    new = choices.ConsumeBytes(1) if isinstance(value, bytes) else [changed(value[at], choices)]
    return value[:at] + new + value[at + (how if how < 3 else 1) :]


def check_graph(graph):
    """It is sound, finds its own nodes, and can be stored again and taken apart."""
    assert len(pickle.loads(pickle.dumps(graph))) == len(graph) == len(list(graph))
    assert all(graph.has_node(node) for node in graph)
    if isinstance(graph, SupplyNetwork):
        assert graph.num_supplied + len(graph.unsupplied()) == len(graph)
        graph.weak_points()
    for _ in range(2):
        graph.check()
        graph.remove_edges_by_id(graph.remaining_edge_ids()[::2])


def check_network(network):
    repr(network)
    assert pickle.loads(pickle.dumps(network)).edges.tolist() == network.edges.tolist()
    check_graph(DecrementalGraph(network))


def check_division(division):
    repr(division)
    assert pickle.loads(pickle.dumps(division)) == division
    for level in division.stats():
        assert level["r"] is None or (level["s"] <= level["r"] and level["boundary_share"] <= 1)
    if (num_edges := division.regions.shape[1]) < 1000:
        edges = np.resize(np.array(EDGES), (num_edges, 2))
        check_graph(DecrementalGraph(edges, division=Division(division.regions)))


def sound_states():
    for network in NETWORKS:
        yield Network, network.__getstate__(), check_network
    for network, division in zip(NETWORKS, [(3, 5), DIVISIONS[0], "auto"], strict=True):
        graph = DecrementalGraph(network, division=division)
        supply = SupplyNetwork(network, network.sources or [], division=division)
        for each in graph, supply:
            each.remove_nodes_from(network.nodes[:1])
            yield type(each), each.__reduce_ex__(2)[2], check_graph
    yield Division, DIVISIONS[0].__getstate__(), check_division


STATES = list(sound_states())


def check(folder, data):
    try:
        if data[0] >= 192:
            path = folder / "saved.division"
            path.write_bytes(data[1:] + zlib.crc32(data[1:]).to_bytes(4, "little"))
            opened, check_opened = Division.load(path), check_division
        else:
            kind, state, check_opened = STATES[data[0] % len(STATES)]
            choices = atheris.FuzzedDataProvider(data[1:])
            for _ in range(choices.ConsumeIntInRange(1, 4)):
                state = changed(state, choices)
            opened = restored(kind, state)
    except InvalidInput:
        return
    check_opened(opened)


if __name__ == "__main__":
    saved = [b"\xff" + division.__getstate__()[:-4] for division in DIVISIONS]
    fuzz(check, [*saved, *(bytes([i]) + bytes(20) for i in range(len(STATES)))])
