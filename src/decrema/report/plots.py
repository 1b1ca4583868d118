"""The map and the curves of a study's result, drawn by matplotlib."""

from pathlib import Path
from typing import Any

import numpy as np

from decrema._support.arguments import checked_count
from decrema._support.files import PathLike, whole_file
from decrema._support.optional import require
from decrema.errors import InvalidInput
from decrema.report.charts import Chart
from decrema.report.drawing import Drawing, drawing_of
from decrema.report.layout import why_no_layout
from decrema.report.maps import Layers, outage_layers
from decrema.report.styles import STYLES, Style
from decrema.report.views import charts, shading_of, timeline_of
from decrema.report.views.dividing import division_frames
from decrema.studies import DividedNetwork

_MARKERS = {
    "circle": "o",
    "ring": "o",
    "diamond": "D",
    "square": "s",
    "cross": "x",
    "triangle": "^",
    "frame": "s",
}
_HOLLOW = ("ring", "triangle", "frame")
_POINTS_PER_PIXEL = 0.75
_ROOMY_EDGES = 2500  # a map with more edges gets thinner lines and smaller markers
_LANDMARK_SIZE = 5  # layers of at least this size are few, and keep it


def plot_map(result: Any, step: int | None = None, *, ax: Any = None) -> Any:
    """Draws the network at one step on `ax`, or on new axes, and returns them.

    It shows what has failed, the parts that are cut off, and the bridges and articulation points
    of the rest. A step is one of a replay or of a simulation's first run, or a rank of a screening;
    0 is the intact network, with its weak points by severity. Of a division, steps 0 and 1 are the
    regions and the patchwork of the finest level, and so on. The default is the step at which the
    HTML page opens. A network without positions gets a layout, which needs igraph.
    Takes time close to linear: the network is built anew, and the failures are applied.
    """
    charts(result)  # refuses what is no result
    drawing = drawing_of(result.network)
    if drawing is None:
        raise InvalidInput(f"a map needs positions: {why_no_layout(result.network)}")
    return _draw_map(ax, result, drawing, step)


def plot_curves(result: Any, *, axes: Any = None) -> list[Any]:
    """Draws each chart of a result on one of `axes`, or on new ones, and returns them.

    A replay or a simulation has two charts, after those of its weights, and a division one for each
    level. An inspection or a screening has one, or none if nothing is cut off. Takes time close to
    linear in the result.
    """
    found = charts(result)
    if axes is None and found:
        size = (5 * len(found), 3.5)
        axes = _pyplot().subplots(1, len(found), figsize=size, layout="constrained")[1]
    return [_draw_chart(ax, chart) for ax, chart in zip(np.ravel(axes), found, strict=False)]


def plot(result: Any, step: int | None = None, *, figure: Any = None) -> Any:
    """Draws the map, where there is one, beside the curves, and returns the figure.

    Of a division with a map, it draws the regions and the patchwork of each level. Costs what
    `plot_map` and `plot_curves` do.
    """
    found, drawing = charts(result), drawing_of(result.network)
    figure = figure or _pyplot().figure(layout="constrained")
    if drawing is None:
        figure.set_size_inches(5 * max(len(found), 1), 3.5)
        if not found:
            figure.text(0.5, 0.5, "Nothing is cut off.", ha="center")
        for column, chart in enumerate(found, 1):
            _draw_chart(figure.add_subplot(1, len(found), column), chart)
    elif isinstance(result, DividedNetwork):
        points, frames = division_frames(result, drawing)
        rows, columns = max(len(frames) // 2, 1), min(len(frames), 2)
        figure.set_size_inches(6 * columns, 5.2 * rows)
        for place, (title, layers) in enumerate(frames.items(), 1):
            _draw_layers(figure.add_subplot(rows, columns, place), result, points, layers, title)
    else:
        figure.set_size_inches(11, max(5.6, 2.2 * len(found)))
        grid = figure.add_gridspec(max(len(found), 1), 2, width_ratios=(2, 1))
        _draw_map(figure.add_subplot(grid[:, 0] if found else grid[:, :]), result, drawing, step)
        timeline = timeline_of(result)
        for row, chart in enumerate(found):
            ax = _draw_chart(figure.add_subplot(grid[row, 1]), chart)
            if chart.steps:
                share = timeline.place_of(timeline.opening_step if step is None else step)
                ax.axvline(share * chart.curves[0].x[-1], color="#777777", linewidth=0.8)
    return figure


def write_plot(result: Any, path: PathLike, step: int | None = None) -> None:
    """Saves `plot` as PNG, SVG or PDF, by the extension, whole or not at all.

    It needs no display, and costs what `plot` does.
    """
    kind = plot_format(path)
    from matplotlib.figure import Figure

    figure = plot(result, step, figure=Figure(layout="constrained"))
    with whole_file(path) as file:
        figure.savefig(file, format=kind, dpi=150)


def plot_format(path: PathLike) -> str:
    """The format that the file's extension names, if it can be drawn here."""
    extension = Path(path).suffix.lower()
    if extension not in (".png", ".svg", ".pdf"):
        raise InvalidInput(f"{path}: the name of a plot must end in .png, .svg or .pdf")
    require("matplotlib", "a plot")
    return extension[1:]


def _pyplot() -> Any:
    require("matplotlib", "a plot")
    from matplotlib import pyplot

    return pyplot


def _checked_step(step: Any, last: int) -> int:
    if checked_count(step, "step", 0) > last:
        raise InvalidInput(f"step must be at most {last}, not {step}")
    return int(step)


def _draw_chart(ax: Any, chart: Chart) -> Any:
    for curve in chart.curves:
        dashes = "--" if curve.dashed else "-"
        ax.plot(curve.x, curve.y, dashes, color=curve.color, label=curve.label)
        if curve.band:
            ax.fill_between(curve.x, *curve.band, color=curve.color, alpha=0.25, linewidth=0)
    if chart.logarithmic:
        ax.loglog()
    else:
        ax.margins(x=0)
        if not chart.is_close:
            ax.set_ylim(bottom=min(0, *(curve.y.min() for curve in chart.curves)))
    ax.set_xlabel(chart.x_label)
    ax.set_title(chart.title, loc="left", fontsize="medium", wrap=True)
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(frameon=False, fontsize="small")
    return ax


def _draw_map(ax: Any, result: Any, drawing: Drawing, step: int | None) -> Any:
    positions, styles = drawing.points, STYLES
    if isinstance(result, DividedNetwork):
        positions, frames = division_frames(result, drawing)
        title, layers = list(frames.items())[_checked_step(step or 0, len(frames) - 1)]
    else:
        timeline = timeline_of(result)
        step = timeline.opening_step if step is None else _checked_step(step, timeline.steps)
        layers, title = (
            outage_layers(result.network, drawing, timeline, step),
            timeline.name_of(step),
        )
        if not step:
            shading = shading_of(result)
            del layers["articulation_point"]
            layers |= {"plain_bridge": layers.pop("bridge"), **shading.layers(drawing)}
            title, styles = f"{title}: {shading.title.lower()}", shading.styles()
    return _draw_layers(ax or _pyplot().subplots()[1], result, positions, layers, title, styles)


def _draw_layers(
    ax: Any, result: Any, points: Any, layers: Layers, title: str, styles: dict[str, Style] = STYLES
) -> Any:
    network = result.network
    scale = max(0.15, min(1, (_ROOMY_EDGES / max(network.num_edges, 1)) ** 0.5))
    legend = {}
    for name, style in styles.items():
        if not len(items := layers.get(name, ())):
            continue
        is_landmark = style.size >= _LANDMARK_SIZE and len(items) < 100
        size = style.size * _POINTS_PER_PIXEL * (1 if is_landmark else scale)
        look: dict[str, Any] = {"color": style.color, "rasterized": len(items) > 20_000}
        if style.shape in _MARKERS:
            where = points[items]
            look |= {"marker": _MARKERS[style.shape], "linestyle": "none"}
            look["markersize"] = size * (1.4 if style.shape == "diamond" else 2)
            if style.shape in _HOLLOW:
                look |= {"markeredgewidth": 1.6, "fillstyle": "none"}
            else:
                look["markeredgewidth"] = scale if style.shape == "cross" else 0
        else:
            # One line, broken by NaN, draws far quicker than a collection of segments.
            where = np.insert(points[items], 2, np.nan, axis=1).reshape(-1, 2)
            look |= {
                "linewidth": size,
                "linestyle": (0, (2, 1)) if style.shape == "dashed" else "-",
            }
        (legend[style.label],) = ax.plot(*where.T, **look)
    for node in layers.get("watched", ()):
        box = {"facecolor": "white", "alpha": 0.85, "linewidth": 0, "pad": 1}
        text = {"textcoords": "offset points", "weight": "bold", "parse_math": False, "bbox": box}
        ax.annotate(str(network.nodes[node]), points[node], (9, 7), **text)
    ax.set_aspect("equal")
    ax.margins(0.02)
    ax.set_axis_off()
    ax.set_title(title, loc="left", fontsize="medium")
    place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "ncols": 5}
    key = ax.legend(legend.values(), legend, frameon=False, fontsize="small", **place)
    for handle in key.legend_handles:
        handle.set(linewidth=2, markersize=6)
    return ax
