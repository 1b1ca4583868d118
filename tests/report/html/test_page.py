"""The HTML page in headless Chromium."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from support.scenarios import random_network

from decrema import studies
from decrema.generators import grid, town
from decrema.io._tables.failures import Failures
from decrema.network import Network
from decrema.report.drawing import drawing_of
from decrema.report.maps import outage_layers
from decrema.report.views import timeline_of

PAINTED = """() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  done(new Uint32Array(data.buffer).filter(Boolean).length);
})))"""


def counts_line(row):
    names = ("Components", "Largest", "Bridges", "Articulation points")
    return " · ".join(
        f"{name}: {count:,}" for name, count in zip(names, row.tolist(), strict=False)
    )


def test_the_slider_shows_each_step_as_the_structure_saw_it(opened):
    result = studies.demo(150)
    page = opened(result)
    assert "hang on" in page.inner_text("#story")
    for step in range(1, len(result.trace) + 1, 7):
        page.fill("#step", str(step))
        row = result.trace[step - 1]
        supply = f"Supplied: {row[-1]} · Cut off: {150 - row[-1]}"
        assert page.inner_text("#counts") == f"{counts_line(row)} · {supply}"
    page.click("text=were cut apart >> nth=-1")
    assert page.input_value("#step") == str(result.watches[0].cut_at)


@pytest.mark.parametrize("seed", range(8))
def test_the_page_and_matplotlib_draw_the_same_layers(opened, seed):
    network = random_network(seed, sources=seed % 2, max_nodes=25)
    random = np.random.default_rng(seed)
    geometry = [random.random((size, 2)) for size in random.choice([0, 2, 5], network.num_edges)]
    network = replace(network, geometry=geometry if seed % 3 else None)
    strategy = "random-nodes" if seed < 3 else "random-edges"
    result = (
        studies.simulate(network, strategy, runs=2)
        if seed < 6
        else studies.screen(network, order=1)
    )
    page, timeline = opened(result), timeline_of(result)
    for step in range(timeline.steps + 1):
        drawn = page.evaluate(
            "step => Object.entries(views.at(step).layers).map(([name, own]) => [name, [...own]])",
            step,
        )
        layers = outage_layers(network, drawing_of(network), timeline, step)
        expected = {name: own.ravel().tolist() for name, own in layers.items()}
        marks = "latest", "repaired", "failed_mark"
        assert {name: own for name, own in drawn if name not in marks} == expected


def test_labels_stay_text(opened):
    labels = ["<script>window.ran=1</script>", "</script><img src=x>", "<!--", "=1+1 &amp;"]
    edges, places = [(0, 1), (1, 2), (2, 3)], [(0, 0), (1, 1), (2, 0), (3, 1)]
    network = Network(labels, edges, labels[:3], positions=places, notes=labels[1])
    result = studies.replay(network, [labels[2:]], watch=[labels[::3]])
    page = opened(result, title=labels[1])
    page.fill("#step", "1")
    assert all(label in page.inner_text("body") for label in labels)
    assert page.title().startswith(labels[1])
    assert page.evaluate("[window.ran, document.images.length, document.scripts.length]") == [
        None,
        0,
        2,
    ]


def test_a_weak_point_is_shown_with_what_it_cuts_off(opened):
    result = studies.inspect(town(300))
    page = opened(result)
    assert page.is_hidden("#controls")
    assert page.evaluate(f"map.layers.severe_node_3.includes({result.index[0]})")
    page.click("tbody td >> nth=0")
    assert page.inner_text("#counts").endswith(f"Cut off: {result.cut_off[0]}")
    assert page.is_hidden("#scale")
    page.click("#intact")
    assert page.inner_text("#scale").startswith("Would cut off")


def test_a_division_shows_regions_and_patchwork(opened):
    page = opened(studies.divide(town(400), (16, 100)))
    regions = page.evaluate(PAINTED)
    page.click("#forth")
    assert page.inner_text("#caption") == "Patchwork of level 0"
    assert 1000 < regions != page.evaluate(PAINTED) > 1000


def test_a_single_cell_is_shown_whole(opened):
    page = opened(studies.divide(list(combinations(range(150), 2)), "auto"))
    assert "single cell" in page.inner_text(".finding")
    assert page.evaluate(PAINTED) > 1000


def test_failed_edges_are_crossed_while_they_are_out(opened):
    events = [(0, 1, "fail"), (4, 5, "fail"), (0, 1, "repair")]
    page = opened(studies.replay(grid(3), events))
    marks = page.evaluate("[1, 2, 3].map(step => views.at(step).layers.failed_mark)")
    assert marks == [[0, 1], [0, 1, 4, 5], [4, 5]]


def test_the_controls(opened):
    page = opened(studies.replay(grid(5), [("edge", edge) for edge in range(35)]))
    whole = page.evaluate(PAINTED)
    page.uncheck("#key label:has-text('Failed edge') input")
    assert page.evaluate(PAINTED) < whole
    x, y = page.evaluate("[map.x[12], map.y[12]]")
    page.hover("#map", position={"x": x, "y": y})
    assert page.inner_text("#tip").startswith("12")
    page.click("#zoom-in")
    assert page.evaluate("map.zoom") == 2
    page.click("#play")
    page.wait_for_function("() => slider.value > 0 && slider.value < 35")


@pytest.mark.parametrize("positions", [None, [(1, 1)] * 3, [(0, 0), (np.nan, 1), (1e308, -1e308)]])
def test_odd_positions(opened, positions):
    page = opened(studies.inspect(Network(["a", "b", "c"], [(0, 1), (1, 2)], positions=positions)))
    assert "node b" in page.inner_text("tbody")
    assert page.is_visible("#map")
    assert ("not to scale" in page.inner_text(".map")) == (positions is None)


def test_a_quarter_of_a_million_nodes(opened, tmp_path):
    network = town(250_000)
    order = np.random.default_rng(0).permutation(network.num_edges)[:50_000]
    result = studies.replay(network, Failures.of(order, nodes=False))
    page = opened(result)
    assert (tmp_path / "report.html").stat().st_size < 9e6
    page.fill("#step", "31000")
    assert page.inner_text("#counts").startswith(counts_line(result.trace[30_999]))
    assert page.evaluate(PAINTED) > 100_000


def random_events(network, seed):
    """Failures and repairs of nodes and edges, at times that are unevenly apart."""
    random = np.random.default_rng(seed)
    out = {("edge", int(edge)) for edge in np.flatnonzero(network.inactive)}
    rows = []
    for time in np.cumsum(random.integers(1, 9, 40)).tolist():
        kind = "node" if random.random() < 0.3 else "edge"
        index = int(random.integers(min(8, getattr(network, f"num_{kind}s"))))
        out ^= {(kind, index)}
        name = f"e{index}" if kind == "edge" else network.nodes[index]
        rows.append((time, name, "fail" if (kind, index) in out else "repair"))
    return rows


@pytest.mark.parametrize("seed", range(6))
def test_the_slider_goes_over_repairs_and_time(opened, seed):
    streets = grid(4)
    network = replace(
        streets,
        edge_labels=[f"e{edge}" for edge in range(streets.num_edges)],
        sources=[15] * (seed % 2) or None,
        weights=np.arange(16),
        weight_unit="kW",
        inactive=np.arange(streets.num_edges) % 7 == 0,
    )
    rows = random_events(network, seed)
    result = studies.replay(network, rows, weights=True)
    page, timeline, lost = opened(result), timeline_of(result), set()
    for step, (time, _, action) in enumerate(rows, 1):
        share = (time + 0.5 - rows[0][0]) / (rows[-1][0] - rows[0][0])
        page.fill("#step", str(min(2000, round(2000 * share))))
        caption, counts, cut_off = page.evaluate(
            "[byId('caption').innerText, byId('counts').innerText, view.layers.cut_off_node]"
        )
        assert caption.startswith(f"Step {step} of 40, at time {time}: ")
        assert caption.endswith(f"{action}ed")
        assert counts.startswith(counts_line(result.trace[step - 1]))
        layers = outage_layers(network, drawing_of(network), timeline, step)
        lost = lost - set(result.regained[step]) | set(result.lost[step])
        assert cut_off == layers["cut_off_node"].tolist()
        assert set(cut_off) == lost - set(layers["failed_node"].tolist())
        assert not cut_off or counts.endswith(f"({sum(cut_off)} kW)")


def test_every_row_of_a_screening_leads_to_its_set(opened):
    result = studies.screen(grid(5), order=2)
    page = opened(result)
    page.click("th:has-text('Rank') >> nth=0")
    page.click("tbody td >> nth=0")
    assert page.inner_text("#caption").startswith("Rank 780 of 780")
