"""Runs one scenario under ever looser caps on the address space, and prints how each run ended.

The scenario `exhausted` leaves only a few bytes of the heap, for a process's first exception.
A run is `done`, `failed` with a MemoryError that left the graph right, or left it `unusable`.
"""

import ctypes
import os
import pickle
import resource
import sys
from pathlib import Path

import numpy as np

from decrema import DecrementalGraph, GraphUnavailable, SupplyNetwork, divide, generators

NETWORK = generators.grid(140)
RANDOM = np.random.default_rng(1)
IDS = RANDOM.permutation(NETWORK.num_edges)[: NETWORK.num_edges // 3]
PAIRS = RANDOM.integers(NETWORK.num_nodes, size=(20_000, 2))


def capped(room, work, *arguments):
    """Whether the work could be done in so many more bytes."""
    limits = resource.getrlimit(resource.RLIMIT_AS)
    used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + room, limits[1]))
    try:
        work(*arguments)
    except MemoryError:
        return False
    finally:
        resource.setrlimit(resource.RLIMIT_AS, limits)
    return True


def answers(graph):
    if isinstance(graph, SupplyNetwork):
        return graph.num_edges, graph.num_supplied, graph.unsupplied()
    return graph.num_edges, graph.num_bridges, graph.nearest_bridge_many(PAIRS).tolist()


def build(graph):
    assert pickle.loads(pickle.dumps(graph)).num_edges == graph.copy().num_edges


def ask(graph):
    assert graph.has_edge(0, 1)
    assert len(graph.component(0)) == len(graph.biconnected_components()[0]) == NETWORK.num_nodes
    assert graph.biconnected_many(PAIRS).all()
    graph.check()


def remove(graph):
    graph.remove_edges_by_id(IDS[:300])


def try_out(graph):
    with graph.trial():
        graph.remove_node(0)
        with graph.trial() as inner:
            graph.remove_edges_by_id(IDS[np.all(NETWORK.edges[IDS] != 0, axis=1)])
            inner.commit()


SCENARIOS = {
    "build": (build, lambda: DecrementalGraph(NETWORK)),
    "questions": (ask, lambda: DecrementalGraph(NETWORK)),
    "removal": (remove, lambda: DecrementalGraph(NETWORK, division=None, oracle="dynamic")),
    "trial": (try_out, lambda: DecrementalGraph(NETWORK)),
    "supply": (try_out, lambda: SupplyNetwork(NETWORK, [5, 9000])),
}


def outcome(room, work, graph, before, after):
    if capped(room, work, graph):
        assert answers(graph) == after
        return "done"
    try:
        assert answers(graph) == before
    except GraphUnavailable:
        return "unusable"
    work(graph)
    assert answers(graph) == after
    return "failed"


def main(scenario):
    work, new_graph = SCENARIOS[scenario]
    graph = new_graph()
    before = answers(graph)
    work(graph)
    after = answers(graph)
    room, ended = 0, None
    while ended != "done":
        ended = outcome(room, work, new_graph(), before, after)
        print(ended)
        room += 100_000 + room // 3


def with_bytes_left(count, work, graph):
    libc = ctypes.CDLL(None)
    malloc, free = libc.malloc, libc.free
    malloc.restype, free.argtypes = ctypes.c_void_p, [ctypes.c_void_p]
    left = malloc(count)

    def exhaust_and_work():
        for size in (1 << 20, 1 << 14, *range(1024, 0, -16)):
            while malloc(size):
                pass
        free(left)
        work(graph)

    return capped(0, exhaust_and_work)


def exhausted():
    graph = DecrementalGraph(NETWORK)  # leaves a thread's stack behind, for the next to start with
    works = [ask, remove, try_out, DecrementalGraph.copy, lambda _: divide(NETWORK)]
    runs = [(count, work) for count in (24, 1000, 30_000) for work in works]
    runs += [(count, works[-1]) for count in range(100_000, 3_000_000, 70_000)]
    for count, work in runs:
        if (child := os.fork()) == 0:
            os._exit(0 if with_bytes_left(count, work, graph) else 3)
        print({0: "done", 3: "failed"}[os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])])


if __name__ == "__main__":
    exhausted() if sys.argv[1] == "exhausted" else main(sys.argv[1])
