"""What the page's scripts draw the map from."""

import base64
from typing import Any

import numpy as np

from decrema.network import Network
from decrema.report.drawing import Drawing
from decrema.report.maps import Timeline
from decrema.report.shading import Shading
from decrema.report.views import timeline_of
from decrema.report.views.dividing import division_frames
from decrema.studies import DividedNetwork
from decrema.studies._shared.networks import source_indices


def scene_of(result: Any, drawing: Drawing, shading: Shading) -> dict[str, Any]:
    """The network, and either the frames of a division or the timeline of any other result."""
    network: Network = result.network
    positions = drawing.points
    scene: dict[str, Any] = {
        "styles": {name: style._asdict() for name, style in shading.styles().items()},
        "numNodes": network.num_nodes,
        "nodeLabels": _labels(network.nodes),
        "edgeLabels": None if network.edge_labels is None else _labels(network.edge_labels),
        "edges": _packed(network.edges),
        "bends": None if drawing.bends is None else _packed(drawing.bends),
    }
    if isinstance(result, DividedNetwork):
        positions, frames = division_frames(result, drawing)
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
        scene["timeline"] = _timeline(network, timeline_of(result))
        shaded = np.flatnonzero(shading.by_node > 0)
        scene["shading"] = {
            "title": shading.title,
            "unit": shading.unit,
            "layers": {name: _packed(own) for name, own in shading.layers(drawing).items()},
            "worst": list(shading.worst),
            "worstTitle": shading.worst_title,
            "nodes": _packed(shaded),
            "values": _packed(shading.by_node[shaded], "<f4"),
        }
    return scene | {"positions": _packed(positions, "<f4")}


def _timeline(network: Network, timeline: Timeline) -> dict[str, Any]:
    clock, repairs = timeline.clock, timeline.is_repair
    return {
        "outages": _packed(timeline.outages),
        "repairs": _packed(() if repairs is None else repairs, "u1"),
        "inactive": _packed(() if network.inactive is None else np.flatnonzero(network.inactive)),
        "bounds": None if timeline.bounds is None else timeline.bounds.tolist(),
        "steps": timeline.steps,
        "opening": timeline.opening_step,
        "caption": timeline.caption,
        "sources": source_indices(network),
        "weights": None if network.weights is None else _packed(network.weights, "<f8"),
        "unit": network.weight_unit or "",
        "clock": clock and {"places": _packed(clock.places, "<f8"), "labels": clock.labels},
        "watches": [
            {
                "nodes": [node for node in (watch.u, watch.v) if node is not None],
                "events": list(map(vars, watch.events)),
            }
            for watch in timeline.watches
        ],
    }


def _labels(labels: Any) -> int | list[str]:
    """The first of consecutive numbers, or else every label as text."""
    if isinstance(labels, range) and labels.step == 1 and abs(labels.start) < 2**52:
        return labels.start
    return list(map(str, labels))


def _packed(array: Any, dtype: str = "<i4") -> str:
    return base64.b64encode(np.asarray(array, dtype=dtype).tobytes()).decode()
