"""What the matplotlib functions draw."""

import sys

import numpy as np
import pytest

from decrema import InvalidInput, Network, report, studies
from decrema.generators import grid
from decrema.io._tables.failures import Failures
from decrema.report.drawing import drawing_of
from decrema.report.maps import outage_layers
from decrema.report.views import charts, timeline_of

matplotlib = pytest.importorskip("matplotlib", reason="needs matplotlib")
matplotlib.use("Agg")

PLACES = [(0, 0), (1, 0), (2, 0), (4, 0)]
PATH = Network(["$x_$", "b", "c", "d"], [(0, 1), (1, 2), (2, 3)], positions=PLACES)
STUDIES = {
    "inspect": studies.inspect,
    "replay": lambda data: studies.replay(data, [("edge", 0)], watch=[data.nodes[:2]]),
    "screen": lambda data: studies.screen(data, order=1),
    "simulate": lambda data: studies.simulate(data, runs=2),
    "reliability": lambda data: studies.reliability(
        data, sources=data.nodes[:1], failure_rate=1, repair_time=8, runs=2, years=1
    ),
    "auto": lambda data: studies.divide(data, "auto"),
    "divide": lambda data: studies.divide(data, [3]),
}


@pytest.mark.parametrize("study", STUDIES)
@pytest.mark.parametrize("network", [PATH, grid(3), Network(range(2), [(0, 1)] * 2)])
def test_every_result_can_be_saved(study, network, tmp_path):
    report.write_plot(STUDIES[study](network), tmp_path / "plot.png")
    assert np.ptp(matplotlib.image.imread(tmp_path / "plot.png")) > 0.5


def test_a_map_shows_the_state_at_its_step():
    result = studies.replay(PATH, [("c", "d"), "b"])
    axes = report.plot_map(result, 1)
    labels = [text.get_text() for text in axes.get_legend().get_texts()]
    assert labels == ["Failed edge", "Bridge", "Cut off", "Articulation point"]
    failed, _, cut_off, point = (line.get_xdata()[:2].tolist() for line in axes.lines)
    assert (failed, cut_off, point) == ([0.5, 1], [1], [0.25])
    with pytest.raises(InvalidInput, match="at most 2"):
        report.plot_map(result, 3)


def test_a_map_of_a_division_shows_regions_and_then_the_patchwork():
    result = studies.divide(grid(4), [6])
    titles = [report.plot_map(result, step).get_title("left") for step in (0, 1)]
    assert titles == ["Regions of level 0", "Patchwork of level 0"]


def test_curves_carry_their_bands():
    result = studies.simulate(grid(3), runs=5, sources=[0])
    shares, _ = report.plot_curves(result)
    assert np.array_equal(shares.lines[1].get_ydata(), result.curves["supplied_share"].mean)
    assert len(shares.collections) == len(shares.lines) == 3


def test_a_long_curve_keeps_its_peak():
    network = grid(45)
    order = np.random.default_rng(0).permutation(network.num_edges)
    result = studies.replay(network, Failures.of(order, nodes=False))
    bridges = charts(result)[1].curves[0]
    assert len(bridges.x) < 2600
    assert (bridges.x[-1], bridges.y.max()) == (len(order), result.trace["num_bridges"].max())


def test_degrees_of_longitude_are_narrower_in_the_north():
    network = Network(range(2), [], positions=[(10, 59.5), (11, 60.5)], format="geojson")
    assert drawing_of(network).points[1] == pytest.approx([0.5, 1])


def test_an_edge_follows_its_geometry_from_either_end():
    geometry = [[(0, 0), (1, 4), (3, 4), (4, 0)], None, [(4, 0), (3, 2), (1, 2), (0, 0)]]
    network = Network(range(2), [(0, 1)] * 3, positions=[(0, 0), (4, 0)], geometry=geometry)
    drawing = drawing_of(network)
    assert (4 * drawing.points[drawing.lines([1, 2])]).tolist() == [
        [[0, 0], [4, 0]],
        [[0, 0], [1, 2]],
        [[1, 2], [3, 2]],
        [[3, 2], [4, 0]],
    ]
    assert (4 * drawing.points[drawing.lines([0])[:, 1]]).tolist() == [[1, 4], [3, 4], [4, 0]]


def test_what_cannot_be_drawn_is_refused(monkeypatch):
    monkeypatch.setitem(sys.modules, "igraph", None)
    with pytest.raises(InvalidInput, match=r"needs positions.*pip install igraph"):
        report.plot_map(studies.inspect([(1, 2)]))
    with pytest.raises(InvalidInput, match="expected a result"):
        report.plot(PATH)


@pytest.mark.parametrize("kind", ["edges", "nodes"])
def test_the_map_and_the_table_agree_on_who_is_cut_off_among_equal_pieces(kind):
    ring = Network(range(6), [(3, 2), (2, 1), (1, 0), (0, 5), (5, 4), (4, 3)])
    result = studies.screen(ring, order=2, kind=kind)
    for rank, outcome in enumerate(result.outcomes, 1):
        drawn = outage_layers(ring, drawing_of(ring), timeline_of(result), rank)["cut_off_node"]
        assert drawn.tolist() == outcome.cut_off_nodes
