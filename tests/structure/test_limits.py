"""Too large a graph is refused before it is allocated, and running out of memory is harmless."""

import os
import pickle
import subprocess
import sys
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

import decrema
from decrema import DecrementalGraph, InvalidInput, Network, SupplyNetwork, _core, _division
from decrema import generators as make

LIMIT = 2**28
EDGE = np.array([[0, 1]], dtype=np.int32)
TOO_MANY_EDGES = np.broadcast_to(EDGE, (LIMIT + 1, 2))

ENTRIES = {
    "graph": DecrementalGraph,
    "supply": lambda data, **options: SupplyNetwork(data, [0], **options),
    "divide": decrema.divide,
    "as_network": decrema.as_network,
}


def refused_at_once(call, *arguments, **options):
    tracemalloc.start()
    try:
        with pytest.raises(InvalidInput, match=f"{LIMIT:,}|{LIMIT}"):
            call(*arguments, **options)
        assert tracemalloc.get_traced_memory()[1] < 10**7
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("entry", ENTRIES)
@pytest.mark.parametrize("count", [LIMIT + 1, 2**31, 2**32 + 2, 2**64 + 2])
def test_too_many_nodes(entry, count):
    refused_at_once(ENTRIES[entry], EDGE, num_nodes=count)


@pytest.mark.parametrize("entry", ENTRIES)
@pytest.mark.parametrize("num_nodes", [2, None])
def test_too_many_edges(entry, num_nodes):
    refused_at_once(ENTRIES[entry], TOO_MANY_EDGES, num_nodes=num_nodes)


@pytest.mark.parametrize("entry", ENTRIES)
def test_too_large_a_matrix(entry):
    sparse = pytest.importorskip("scipy.sparse")
    refused_at_once(ENTRIES[entry], sparse.coo_array((LIMIT + 1, LIMIT + 1)))


def test_network_takes_the_limit_and_no_more():
    assert Network(range(LIMIT), EDGE).num_nodes == LIMIT
    refused_at_once(Network, range(LIMIT + 1), EDGE)
    refused_at_once(Network, range(2**70), EDGE)
    refused_at_once(Network, range(2), TOO_MANY_EDGES)


def test_the_hidden_node_of_a_supply_network_counts():
    refused_at_once(SupplyNetwork, EDGE, [0], num_nodes=LIMIT, division=None)


@pytest.mark.parametrize(
    ("generator", "arguments"),
    [
        (make.town, [LIMIT + 1]),
        (make.grid, [2**14 + 1]),
        (make.grid, [np.int32(2**16), np.int32(2**16)]),
        (make.grid, [12_000]),
        (make.rings, [LIMIT // 3 + 1]),
        (make.wheel, [LIMIT // 2 + 1]),
        (make.two_hubs, [2**14, 2**14 + 1]),
        (make.path, [LIMIT + 1]),
        (make.triangle_strip, [LIMIT // 2 + 2]),
    ],
)
def test_generators(generator, arguments):
    refused_at_once(generator, *arguments)


@pytest.mark.parametrize("kind", ["graph", "supply", "as_network"])
def test_a_pickle_that_claims_too_many_nodes(kind):
    stored = pickle.dumps(ENTRIES[kind](EDGE, num_nodes=70_001), protocol=2)
    count, claim = (b"J" + n.to_bytes(4, "little") for n in (70_001, LIMIT + 1))
    assert count in stored
    refused_at_once(pickle.loads, stored.replace(count, claim))


def test_the_compiled_modules_check_for_themselves():
    refused_at_once(_core.Graph()._start, LIMIT + 1, EDGE, [], False, 0)
    refused_at_once(_division.divide, LIMIT + 1, EDGE, [64])
    refused_at_once(_division.measure, LIMIT + 1, EDGE, EDGE[0, :1])


def outcomes(scenario, **settings):
    if sys.platform != "linux":
        pytest.skip("needs Linux's cap on the address space")
    command = [sys.executable, Path(__file__).parents[1] / "support/short_of_memory.py", scenario]
    run = subprocess.run(command, env=os.environ | settings, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return set(run.stdout.split())


@pytest.mark.parametrize("scenario", ["build", "questions", "removal", "trial", "supply"])
def test_running_out_of_memory(scenario):
    # Freed memory goes back at once, so that the cap means the same each time.
    seen = outcomes(
        scenario, MALLOC_MMAP_THRESHOLD_="4096", MALLOC_TOP_PAD_="0", MALLOC_ARENA_MAX="1"
    )
    if scenario in ("build", "questions"):
        assert seen == {"done", "failed"}
    else:
        assert seen >= {"done", "unusable"}


def test_a_first_exception_with_no_memory_left_does_not_end_the_process():
    assert outcomes("exhausted") == {"done", "failed"}
