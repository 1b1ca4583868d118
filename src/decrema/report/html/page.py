"""A study's result as one HTML page that needs no other file and no network."""

import base64
import hashlib
import json
from html import escape
from pathlib import Path
from typing import Any

import decrema
from decrema._support.files import PathLike, whole_file
from decrema.report.digest import ROWS_ON_A_PAGE
from decrema.report.drawing import drawing_of
from decrema.report.html.scene import scene_of
from decrema.report.html.svg import chart_html
from decrema.report.html.table import listing_html
from decrema.report.layout import why_no_layout
from decrema.report.views import charts, digest, shading_of
from decrema.report.views.inspection import chained_listing, weak_points_of

_ASSETS = Path(__file__).parent / "assets"
_CHARTS_ABOVE_TABLES = 2
_MAP_SCRIPTS = ("outages.js", "canvas.js", "views.js", "page.js")


def write_report(result: Any, path: PathLike, *, title: str | None = None) -> None:
    """Writes a study's result as a self-contained HTML page, whole or not at all.

    It has the finding, the headline numbers, a map with a slider over the steps, the curves, the
    study's table and the weak points of the intact network. Labels stay text. `title` names the
    network. Takes linear time, and the map about 25 bytes for each node of a road network.
    Without positions, the map is a layout by igraph, if that is installed, and takes seconds.
    """
    page = page_html(result, title)
    with whole_file(path) as file:
        file.write(page)


def page_html(result: Any, name: str | None) -> bytes:
    """The whole page, in UTF-8."""
    told, weak_points = digest(result, ROWS_ON_A_PAGE), weak_points_of(result)
    listings = [] if result is weak_points else told.page_listings or told.listings
    listings = [*listings, chained_listing(weak_points, ROWS_ON_A_PAGE)]
    network, drawing = result.network, drawing_of(result.network)
    has_map = drawing is not None
    scene = drawing and scene_of(result, drawing, shading_of(result, weak_points))
    data = json.dumps(scene, separators=(",", ":")).replace("<", "\\u003c")
    script = "".join(map(_asset, ("tables.js", *_MAP_SCRIPTS * has_map)))
    style = _asset("page.css")
    title = escape(told.heading(name))
    headlines = "".join(
        f"<div><dt>{escape(label)}</dt><dd>{escape(value)}</dd></div>"
        for label, value in told.headlines.items()
    )
    figures = list(map(chart_html, charts(result)))
    arrangement = "beside-map" * bool(has_map and figures)
    arrangement += " one-chart" * (has_map and len(figures) == 1)
    notes = [network.weights_caveat, *network.notes, *getattr(result, "notes", ())]
    if not has_map:
        notes.append(f"There is no map: {why_no_layout(network)}.")
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src {_hash(style)}; script-src {_hash(script)}">
<title>{title}</title>
<style>{style}</style>
<h1>{title}</h1>
<p class="finding">{escape(told.finding)}</p>
<main class="{arrangement}">
<dl class="headlines">{headlines}</dl>
{_asset("map.html").format(note=escape(drawing.note)) if drawing else ""}
{_charts_html(figures[:_CHARTS_ABOVE_TABLES], "charts")}
{"".join(listing_html(listing, linked=has_map) for listing in listings)}
{_charts_html(figures[_CHARTS_ABOVE_TABLES:], "charts later")}
</main>
<footer>
<ul>{"".join(f"<li>{escape(note)}</li>" for note in notes if note)}</ul>
<p>A bridge is an edge, and an articulation point is a node, whose loss would split a component.
Only connection is studied, not flow, pressure or direction.
Made by decrema {decrema.__version__}.</p>
</footer>
<script id="scene" type="application/json">{data}</script>
<script>{script}</script>
</html>
""".encode(errors="backslashreplace")


def _charts_html(figures: list[str], classes: str) -> str:
    return f'<div class="{classes}">{"".join(figures)}</div>' if figures else ""


def _asset(name: str) -> str:
    return (_ASSETS / name).read_text(encoding="utf-8")


def _hash(content: str) -> str:
    """How the page's security policy admits one inline script or style sheet, and no other."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(content.encode()).digest()).decode()}'"
