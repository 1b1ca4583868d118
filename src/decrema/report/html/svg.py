"""A chart as inline SVG."""

from html import escape
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema.report.charts import Chart

_WIDTH, _HEIGHT = 420, 190
_LEFT, _RIGHT, _TOP, _BOTTOM = 58, 398, 10, 148


class _Axis:
    """Round ticks that cover the values, and 0 unless told otherwise, and a scale to pixels."""

    def __init__(
        self,
        values: NDArray[Any],
        pixels: tuple[int, int],
        logarithmic: bool,
        is_close: bool = False,
    ) -> None:
        self.logarithmic, self.pixels = logarithmic, pixels
        values = values[np.isfinite(values)]
        low, high = float(values.min(initial=1 if logarithmic else 0)), float(values.max(initial=0))
        if logarithmic:
            high = max(high, 2 * low)
            self.ends = np.log10([low, high])
            powers = range(int(np.floor(self.ends[0])), int(self.ends[1]) + 1)
            factors = [1, 2, 3, 4] if high < 5 * low else [1, 2, 5] if high <= 200 * low else [1]
            ticks = [factor * 10.0**power for power in powers for factor in factors]
            self.ticks = [tick for tick in ticks if low <= tick <= high][:: len(powers) // 7 + 1]
            return
        if is_close and len(values):
            margin = float(np.ptp(values)) / 20 or 1
            low, high = max(low, float(values.min()) - margin), float(values.max()) + margin
        high = high if high > low else low + 1
        self.ends, span = np.array([low, high]), high - low
        unit = 10 ** np.floor(np.log10(span / 5))
        gap = next(unit * factor for factor in (1, 2, 5, 10) if span / (unit * factor) <= 5)
        gap = max(gap, 1) if span > 1 else gap
        counts = range(int(np.ceil(low / gap)), int(high / gap + 1e-9) + 1)
        self.ticks = [gap * count for count in counts]

    def __call__(self, values: Any) -> NDArray[np.float64]:
        scaled = np.log10(values) if self.logarithmic else np.asarray(values)
        placed: NDArray[np.float64] = np.interp(scaled, self.ends, self.pixels)
        return placed

    def labelled_ticks(self) -> list[tuple[float, str]]:
        texts = [_tick_text(tick) for tick in self.ticks]
        return list(zip(self(self.ticks).tolist(), texts, strict=True))


def _tick_text(tick: float) -> str:
    """Short enough for the margin."""
    return f"{tick / 1e6:,.10g}M" if abs(tick) >= 1e6 else f"{tick:,.10g}"


def chart_html(chart: Chart) -> str:
    """A figure with the chart's title, legend and drawing."""
    curves = chart.curves
    heights = np.concatenate([own for curve in curves for own in (curve.y, *(curve.band or ()))])
    x = _Axis(np.concatenate([curve.x for curve in curves]), (_LEFT, _RIGHT), chart.logarithmic)
    y = _Axis(heights, (_BOTTOM, _TOP), chart.logarithmic, chart.is_close)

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
