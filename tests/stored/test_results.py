"""Stored results of the studies, with weights, repairs, times and minimal sets."""

import pickle
from pathlib import Path

import pytest

from decrema import InvalidInput, Network, studies

FIXTURES = Path(__file__).parents[1] / "fixtures"
FEEDER = Network(
    ["grid", "a", "b", "c", "d"],
    [(0, 1), (1, 2), (2, 3), (3, 1), (3, 4), (4, 0)],
    edge_labels=["L1", "L2", "L3", "L4", "L5", "tie"],
    sources=["grid"],
    weights=[0, 1.5, 2, 4, 8],
    capacities=[10, 0, 0, 6, 0],
    inactive=[False] * 5 + [True],
)
STORM = [("2024-03-01 10:00", "L1", "fail"), ("2024-03-01 12:30", "tie", "repair")]
RESULTS = {
    "inspection": lambda: studies.inspect(FEEDER, weights=True),
    "replay": lambda: studies.replay(FEEDER, STORM, weights=True, watch=[("d",), ("a", "d")]),
    "screening": lambda: studies.screen(FEEDER, order=2, weights=True, minimal=True),
    "simulation": lambda: studies.simulate(FEEDER, runs=3, weights=True, until_largest=0.5),
}


@pytest.mark.parametrize("name", RESULTS)
def test_version_2_opens_as_the_same_call_gives_it(name):
    stored, fresh = pickle.loads((FIXTURES / f"{name}_v2.pickle").read_bytes()), RESULTS[name]()
    for result in stored, pickle.loads(pickle.dumps(fresh)):
        assert (result.summary(), result.table()) == (fresh.summary(), fresh.table())
        assert result.node_frame().equals(fresh.node_frame())


@pytest.mark.parametrize("name", RESULTS)
def test_a_later_version_is_refused(name):
    result = RESULTS[name]()
    with pytest.raises(InvalidInput, match="upgrade decrema"):
        result.__setstate__(result.__getstate__() | {"version": 99})
