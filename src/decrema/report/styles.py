"""How each layer of a map looks. Colours are Okabe and Ito's, which colour-blind people can tell
apart, and the layers also differ in shape, width or dashes.
"""

from typing import NamedTuple

BLACK, BLUE, GREEN, ORANGE = "#1a1a1a", "#0072b2", "#009e73", "#e69f00"
PURPLE, SKY, VERMILION = "#cc79a7", "#56b4e9", "#d55e00"
REGION_COLORS = (SKY, ORANGE, GREEN, PURPLE, BLUE, "#cbbf1f", VERMILION)
SEVERITY_COLORS = ("#efc16b", "#ee8434", "#d02f27", "#67081f")  # darker for worse, also in grey


class Style(NamedTuple):
    """`shape` is "line", "dashed" or "cut" for edges, else a marker. `size`: width or radius."""

    label: str
    color: str
    shape: str
    size: float


# In the order in which they are drawn.
STYLES = {
    "failed_edge": Style("Failed edge", "#9fd3f2", "dashed", 1.2),
    "edge": Style("Edge", "#969696", "line", 1),
    "plain_bridge": Style("Edge", "#969696", "line", 1),
    "bridge": Style("Bridge", BLUE, "line", 2),
    "cut_off_edge": Style("Cut off", ORANGE, "line", 2.6),
    "failed_node": Style("Failed node", SKY, "cross", 2.6),
    "cut_off_node": Style("Cut off", ORANGE, "circle", 2.4),
    "articulation_point": Style("Articulation point", BLACK, "diamond", 2.4),
    **{
        f"region_{i}": Style("Regions", color, "line", 1.6) for i, color in enumerate(REGION_COLORS)
    },
    "backdrop": Style("Edge", "#dddddd", "line", 1),
    "patch_solid": Style("Block", VERMILION, "line", 1.4),
    "patch_bridge": Style("Bridge", BLUE, "line", 2),
    "patch_pseudo": Style("Pseudoblock", GREEN, "dashed", 1.6),
    "block": Style("Block", VERMILION, "square", 2.6),
    "boundary": Style("Boundary node", BLACK, "circle", 2),
    "source": Style("Source", GREEN, "square", 5),
    **{
        f"severe_{kind}_{i}": Style(f"Severity {i}", color, shape, sizes[i])
        for i, color in enumerate(SEVERITY_COLORS)
        for kind, shape, sizes in (
            ("edge", "line", (1.6, 2.4, 3.6, 5)),
            ("node", "diamond", (2, 3, 4.2, 5.5)),
        )
    },
    "failed_mark": Style("Failed edge", PURPLE, "cut", 6.5),
    "hinge_edge": Style("Hangs on", VERMILION, "line", 5),
    "hinge_node": Style("Hangs on", VERMILION, "triangle", 8),
    "watched": Style("Watched", BLACK, "ring", 8),
    "latest": Style("Just failed", PURPLE, "frame", 9),
    "repaired": Style("Just repaired", GREEN, "ring", 9),
}
