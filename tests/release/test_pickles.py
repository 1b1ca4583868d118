"""What 0.1.0 pickled opens whole, and the calls that made it give the same again."""

import json
import pickle
from contextlib import chdir
from pathlib import Path

import numpy as np
import pytest

import decrema
from decrema import DecrementalGraph, SupplyNetwork, generators, report, studies

HERE = Path(__file__).parent
RECORD = HERE / "recorded" / "pickles.json"
RELEASED = json.loads(RECORD.read_text()) if __name__ != "__main__" else {}


def pipes():
    return studies.with_positions(decrema.read("pipes.csv"), "places.csv")


def damaged(graph, edge_ids, nodes):
    graph.remove_edges_by_id(edge_ids)
    graph.remove_nodes_from(nodes)
    return graph


def fed(live, *lines):
    for line in lines:
        live.feed(line)
    return live.result()


RESULTS = {
    "inspection": lambda: studies.inspect("town.inp"),
    "inspection_without_sources": lambda: studies.inspect([(1, 2), (2, "x"), ("x", (3, 4))]),
    "replay": lambda: studies.replay(
        pipes(), "bursts.csv", watch=[("a", "h"), ("d", "e")], sources=["well"], allow_repeats=True
    ),
    "replay_of_edges": lambda: studies.replay("grid.m", [1, 3], kind="edges", watch=[(1, 7)]),
    "live_replay": lambda: fed(studies.LiveReplay(pipes(), watch=[("a", "h")]), "P4", "node g"),
    "screening": lambda: studies.screen(pipes(), "storms.csv", sources=["well"]),
    "screening_of_pairs": lambda: studies.screen("grid.m", order=2, top=5),
    "simulation": lambda: studies.simulate("town.inp", runs=5, seed=1, points=4),
    "attack": lambda: studies.simulate(pipes(), "articulation", runs=3, seed=2, points=4),
    "divided_network": lambda: studies.divide(pipes(), (3, 6), sources=["well"]),
    "demo": lambda: studies.demo(50, seed=1),
}
OBJECTS = RESULTS | {
    "network": lambda: decrema.read("town.inp"),
    "town": lambda: generators.shuffle_nodes(generators.town(30, seed=4), seed=5),
    "division": lambda: decrema.divide(pipes(), (3, 6)),
    "graph": lambda: damaged(DecrementalGraph(pipes()), [1, 5], ["g", "f"]),
    "divided_graph": lambda: damaged(
        DecrementalGraph(generators.grid(6), division=(4, 16), oracle="dynamic"), [0, 9], [14, 15]
    ),
    "supply": lambda: damaged(SupplyNetwork(pipes(), ["well", "f", "g"]), [4], ["f", "b"]),
    "supply_of_a_file": lambda: damaged(SupplyNetwork(decrema.read("grid.m")), [0], [4]),
    "weak_points": lambda: SupplyNetwork(pipes(), ["well"]).weak_points(),
}

# What is read of each class: attributes, and methods that need no argument.
SHOWN = {
    "Network": "nodes edges edge_labels sources positions format num_nodes num_edges",
    "Division": "regions stats",
    "DecrementalGraph": "nodes edges remaining_edge_ids num_nodes num_components bridges "
    "articulation_points component_labels block_labels degrees",
    "SupplyNetwork": "nodes edges remaining_edge_ids num_nodes sources unsupplied weak_points",
    "WeakPoint": "kind element edge_id cut_off",
    "Inspection": "summary table network counts is_node index cut_off",
    "Replay": "summary table network failures start end trace watches",
    "Screening": "summary table network outcomes sets_by_cut_off",
    "Simulation": "summary table network strategy runs seed steps fractions curves robustness "
    "supply_robustness critical_fraction first_run",
    "DividedNetwork": "summary table network division sizes",
    "Outcome": "name nodes edges cut_off cut_off_nodes num_components largest_component_size "
    "num_bridges num_articulation_points num_supplied",
    "Estimate": "mean low high",
    "Failures": "is_node index is_repeat",
    "Watch": "u v events lost_second_route_at cut_at",
    "Event": "step connected node edge text two_edge_connected biconnected",
}


def shown(value):
    """All that a user can read of a value, as JSON has it. The wording of notes is left out."""
    if names := SHOWN.get(type(value).__name__):
        members = {name: getattr(value, name) for name in names.split()}
        return {name: shown(own() if callable(own) else own) for name, own in members.items()}
    if isinstance(value, np.ndarray | np.generic):
        fields = value.dtype.names
        return shown({name: value[name] for name in fields} if fields else value.tolist())
    if isinstance(value, dict):
        return {str(key): shown(own) for key, own in value.items() if key != "notes"}
    if value is None or isinstance(value, str | int | float):
        return value
    return [shown(each) for each in value]


def notes(value):
    return [list(getattr(each, "notes", ())) for each in (value, getattr(value, "network", None))]


def opened(name):
    return pickle.loads((HERE / "recorded" / f"{name}.pickle").read_bytes())


@pytest.mark.parametrize("name", OBJECTS)
def test_a_released_pickle_opens_whole_and_can_be_stored_again(name, assert_extends):
    for value in opened(name), pickle.loads(pickle.dumps(opened(name))):
        assert_extends(shown(value), RELEASED[name]["shown"])
        assert notes(value) == RELEASED[name]["notes"]


@pytest.mark.parametrize("name", OBJECTS)
def test_the_same_call_gives_the_same_result(name, assert_extends, monkeypatch):
    monkeypatch.chdir(HERE / "inputs")
    present, released = shown(OBJECTS[name]()), RELEASED[name]["shown"]
    assert_extends(present, released)
    if name in RESULTS:
        assert list(present["table"])[: len(released["table"])] == list(released["table"])


@pytest.mark.parametrize("name", RESULTS)
def test_a_released_result_can_be_written(name, tmp_path):
    result = opened(name)
    assert type(result) is getattr(studies, type(result).__name__)
    report.write_table(result, tmp_path / "table.csv")
    header = (tmp_path / "table.csv").read_text("utf-8-sig").splitlines()[0].split(",")
    released = list(RELEASED[name]["shown"]["table"])
    assert header[: len(released)] == released
    report.write_report(result, tmp_path / "page.html", title="Kept since 0.1.0")
    assert "Kept since 0.1.0" in (tmp_path / "page.html").read_text("utf-8")


def test_released_graphs_go_on_losing_edges():
    graph, supply = opened("graph"), opened("supply")
    graph.remove_edge("c", "a")
    graph.check()
    assert graph.component("a") == {"well", "a"}
    assert supply.remove_edge("c", "a") == []
    assert supply.remove_node("g") == ["c", "h"]


def record():
    lines = []
    with chdir(HERE / "inputs"):
        for name, make in OBJECTS.items():
            value = make()
            (RECORD.parent / f"{name}.pickle").write_bytes(pickle.dumps(value, 4))
            lines.append(f'"{name}": {json.dumps({"shown": shown(value), "notes": notes(value)})}')
    RECORD.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    record()
