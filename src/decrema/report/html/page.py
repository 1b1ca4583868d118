"""A study's result as one HTML page that needs no other file and no network."""

import base64
import hashlib
import json
from html import escape
from pathlib import Path
from typing import Any

import numpy as np

import decrema
from decrema._support.files import PathLike, whole_file
from decrema.network import Network
from decrema.report.digest import Listing
from decrema.report.html.svg import chart_html
from decrema.report.maps import map_positions
from decrema.report.styles import STYLES
from decrema.report.views import charts, digest, timeline_of
from decrema.report.views.dividing import division_frames
from decrema.studies import DividedNetwork, Inspection, inspect
from decrema.studies._shared.networks import source_indices

_ASSETS = Path(__file__).parent / "assets"
_SCRIPTS = ("outages.js", "canvas.js", "page.js")
_MOST_ROWS = 500


def write_report(result: Any, path: PathLike, *, title: str | None = None) -> None:
    """Writes a study's result as a self-contained HTML page, whole or not at all.

    It has the headline numbers, the curves, the ranked weak points of the intact network and,
    where positions are known, a map with a slider over the steps. Labels stay text. `title` names
    the network. Takes linear time, and the map about 25 bytes for each node of a road network.
    """
    page = _page(result, title)
    with whole_file(path) as file:
        file.write(page.encode(errors="backslashreplace"))


def _page(result: Any, name: str | None) -> str:
    told = digest(result, _MOST_ROWS)
    listings = told.listings
    if not isinstance(result, Inspection):
        listings = listings + digest(inspect(result.network), _MOST_ROWS).listings
    scene = _scene(result)
    script = "".join(map(_asset, _SCRIPTS)) if scene else ""
    style = _asset("page.css")
    title = escape(told.heading(name))
    headlines = "".join(
        f"<div><dt>{escape(label)}</dt><dd>{escape(value)}</dd></div>"
        for label, value in told.headlines.items()
    )
    notes = [*result.network.notes, *getattr(result, "notes", ())]
    if not scene:
        notes.append("There is no map, since the nodes have no positions.")
    data = json.dumps(scene, separators=(",", ":")).replace("<", "\\u003c")
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src {_hash(style)}; script-src {_hash(script)}">
<title>{title}</title>
<style>{style}</style>
<h1>{title}</h1>
<dl class="headlines">{headlines}</dl>
<main class="{"with-map" if scene else "without-map"}">
{_asset("map.html") if scene else ""}
<div class="findings">
{"".join(map(chart_html, charts(result)))}
{"".join(_listing_html(listing, linked=bool(scene)) for listing in listings)}
</div>
</main>
<footer>
<ul>{"".join(f"<li>{escape(note)}</li>" for note in notes)}</ul>
<p>A bridge is an edge, and an articulation point is a node, whose loss would split a component.
Made by decrema {decrema.__version__}.</p>
</footer>
<script id="scene" type="application/json">{data}</script>
<script>{script}</script>
</html>
"""


def _listing_html(listing: Listing, linked: bool) -> str:
    def cells(tag: str, texts: Any) -> str:
        sides = (' class="number"' * numeric for numeric in listing.numeric())
        pairs = zip(sides, texts, strict=True)
        return "".join(f"<{tag}{side}>{escape(text)}</{tag}>" for side, text in pairs)

    rows = listing.rows()
    links = [""] * len(rows)
    if linked and listing.targets:
        links = [f' data-{kind}="{index}" tabindex="0"' for kind, index in listing.targets]
    body = "".join(
        f"<tr{link}>{cells('td', row)}</tr>" for link, row in zip(links, rows, strict=True)
    )
    head = f"<thead><tr>{cells('th', listing.columns)}</tr></thead>"
    table = f'<div class="rows"><table>{head}<tbody>{body}</tbody></table></div>'
    more = f"<p>{listing.left_out:,} more are not shown.</p>" * bool(listing.left_out)
    content = table + more if rows else f"<p>{escape(listing.empty)}</p>"
    return f'<section class="listing"><h2>{escape(listing.title)}</h2>{content}</section>'


def _scene(result: Any) -> dict[str, Any] | None:
    """What the page's scripts draw from."""
    network: Network = result.network
    positions = map_positions(network)
    if positions is None:
        return None
    scene: dict[str, Any] = {
        "styles": {name: style._asdict() for name, style in STYLES.items()},
        "numNodes": network.num_nodes,
        "nodeLabels": _labels(network.nodes),
        "edgeLabels": None if network.edge_labels is None else _labels(network.edge_labels),
        "edges": _packed(network.edges),
    }
    if isinstance(result, DividedNetwork):
        positions, frames = division_frames(result, positions)
        scene["frames"] = [
            {
                "title": title,
                "layers": {
                    name: _packed(own) for name, own in layers.items() if name != "backdrop"
                },
                "backdrop": "backdrop" in layers,
            }
            for title, layers in frames.items()
        ]
    else:
        timeline = timeline_of(result)
        scene["timeline"] = {
            "outages": _packed(timeline.outages),
            "bounds": None if timeline.bounds is None else timeline.bounds.tolist(),
            "steps": timeline.steps,
            "opening": timeline.opening_step,
            "caption": timeline.caption,
            "sources": source_indices(network),
            "watches": [
                {"pair": [watch.u, watch.v], "events": list(map(vars, watch.events))}
                for watch in timeline.watches
            ],
        }
    return scene | {"positions": _packed(positions, "<f4")}


def _labels(labels: Any) -> int | list[str]:
    """The first of consecutive numbers, or else every label as text."""
    if isinstance(labels, range) and labels.step == 1 and abs(labels.start) < 2**52:
        return labels.start
    return list(map(str, labels))


def _packed(array: Any, dtype: str = "<i4") -> str:
    return base64.b64encode(np.asarray(array, dtype=dtype).tobytes()).decode()


def _asset(name: str) -> str:
    return (_ASSETS / name).read_text(encoding="utf-8")


def _hash(content: str) -> str:
    """How the page's security policy admits one inline script or style sheet, and no other."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(content.encode()).digest()).decode()}'"
