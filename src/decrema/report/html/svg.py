"""A chart as inline SVG."""

from html import escape
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema.report.charts import Chart

_WIDTH, _HEIGHT = 520, 260
_LEFT, _RIGHT, _TOP, _BOTTOM = 66, 494, 12, 216


class _Axis:
    """Round ticks that cover the values from 0, or from 1 if logarithmic, and a scale to pixels."""

    def __init__(self, highest: float, pixels: tuple[int, int], logarithmic: bool) -> None:
        self.logarithmic, self.pixels = logarithmic, pixels
        highest = highest or 1
        if logarithmic:
            factors = (1, 2, 5) if highest <= 200 else (1,)
            self.top = float(np.log10(max(highest, 2)))
            ticks = (
                factor * 10.0**power for power in range(int(self.top) + 1) for factor in factors
            )
            self.ticks = [tick for tick in ticks if tick <= max(highest, 2)]
            return
        unit = 10 ** np.floor(np.log10(highest / 5))
        gap = next(unit * factor for factor in (1, 2, 5, 10) if highest / (unit * factor) <= 6)
        gap = max(gap, 1) if highest > 1 else gap
        self.top = highest
        self.ticks = [gap * count for count in range(int(highest / gap + 1e-9) + 1)]

    def __call__(self, values: Any) -> NDArray[np.float64]:
        shares = (np.log10(values) if self.logarithmic else np.asarray(values)) / self.top
        placed: NDArray[np.float64] = self.pixels[0] + shares * (self.pixels[1] - self.pixels[0])
        return placed

    def labelled_ticks(self) -> list[tuple[float, str]]:
        texts = [f"{tick:,.10g}" for tick in self.ticks]
        return list(zip(self(self.ticks).tolist(), texts, strict=True))


def chart_html(chart: Chart) -> str:
    """A figure with the chart's title, legend and drawing."""
    curves = chart.curves
    highest = max(float((curve.band[1] if curve.band else curve.y).max()) for curve in curves)
    x = _Axis(max(float(curve.x.max()) for curve in curves), (_LEFT, _RIGHT), chart.logarithmic)
    y = _Axis(highest, (_BOTTOM, _TOP), chart.logarithmic)

    def points(xs: Any, ys: Any) -> str:
        return " ".join(f"{a:.1f},{b:.1f}" for a, b in zip(x(xs), y(ys), strict=True))

    parts, legend = [], []
    for at, text in y.labelled_ticks():
        parts.append(f'<path class="grid" d="M{_LEFT} {at:.1f}H{_RIGHT}"/>')
        parts.append(f'<text x="{_LEFT - 7}" y="{at + 4:.1f}" text-anchor="end">{text}</text>')
    for at, text in x.labelled_ticks():
        parts.append(f'<path class="grid" d="M{at:.1f} {_TOP}V{_BOTTOM + 4}"/>')
        parts.append(f'<text x="{at:.1f}" y="{_BOTTOM + 18}">{text}</text>')
    parts.append(
        f'<text x="{(_LEFT + _RIGHT) / 2}" y="{_HEIGHT - 6}">{escape(chart.x_label)}</text>'
    )
    for curve in curves:
        stroke = f'class="curve{" dashed" * curve.dashed}" stroke="{curve.color}"'
        if curve.band:
            outline = (
                f"{points(curve.x, curve.band[0])} {points(curve.x[::-1], curve.band[1][::-1])}"
            )
            parts.append(f'<polygon class="band" fill="{curve.color}" points="{outline}"/>')
        parts.append(f'<polyline {stroke} points="{points(curve.x, curve.y)}"/>')
        sample = f'<svg viewBox="0 0 26 10" aria-hidden="true"><path {stroke} d="M1 5H25"/></svg>'
        legend.append(f"<span>{sample}{escape(curve.label)}</span>")
    if chart.steps:
        span = f'data-left="{_LEFT}" data-right="{_RIGHT}"'
        parts.append(f'<path class="cursor" {span} d="M0 {_TOP}V{_BOTTOM}" visibility="hidden"/>')
    title = escape(chart.title)
    return (
        f'<figure class="chart"><figcaption>{title}</figcaption>'
        f'<div class="legend">{"".join(legend)}</div>'
        f'<svg viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="{title}">{"".join(parts)}'
        "</svg></figure>"
    )
