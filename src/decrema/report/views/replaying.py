"""How a replay is shown."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import counted
from decrema.io._tables.names import Names
from decrema.io._tables.times import plain_time
from decrema.report.charts import Chart, series_charts, staircase, telling_points
from decrema.report.digest import (
    TITLES,
    Abridged,
    Digest,
    Figure,
    Listing,
    amount,
    cell_text,
    exceeds,
    percentage,
    size_headlines,
    unit_over_time,
    weighed,
    weight_title,
)
from decrema.report.maps import Clock, Timeline
from decrema.report.views._view import View
from decrema.studies import Replay

_ARROW = " \u2192 "
# For each measure of resilience, what it is called, and what happens to that which it loses.
_MEASURES = {
    "supplied_weight": ("supplied weight", "without supply"),
    "num_supplied": ("supplied nodes", "without supply"),
    "connected_weight": ("connected weight", "failed or cut off"),
    "largest_component_size": ("largest component", "gone from the largest component"),
}


def _digest(result: Replay, limit: int | None) -> Digest:
    network, repairs = result.network, int(result.failures.is_repair.sum())
    headlines = size_headlines(network) | {"Failures": cell_text(len(result.trace) - repairs)}
    if repairs:
        headlines["Repairs"] = cell_text(repairs)
    if result.times:
        headlines["Loss over time"] = _loss_over_time(result)
    steps = [0, len(result.trace)]
    # After repairs, the end may be just like the start.
    if repairs and 0 < (worst := result.resilience.lowest_at) < steps[-1]:
        steps.insert(1, worst)
        headlines["Arrows go"] = _ARROW.join(["start", f"step {worst:,}", "end"])
    for name, own in _counts(result).items():
        headlines[TITLES[name]] = _ARROW.join(map(cell_text, own[steps].tolist()))
    for name, own in result.amounts.items():
        levels = _ARROW.join(map(amount, own[steps]))
        headlines[TITLES[name]] = f"{levels} {network.weight_unit or ''}".strip()

    stories = [_story(result, watch, limit) for watch in result.watches]
    tables = [_worst_steps(result, limit)]
    if limit is None or len(result.trace) <= limit:
        tables.append(_every_step(result))
    title = "Replay of failures" + " and repairs" * bool(repairs)
    return Digest(title, headlines, [*stories, tables[-1]], _finding(result), stories + tables)


def _counts(result: Replay) -> dict[str, NDArray[Any]]:
    """Each count by step, from the start on."""
    return {name: np.append(start, result.trace[name]) for name, start in result.start.items()}


def _finding(result: Replay) -> str:
    if not len(result.trace):
        return "There were no failures."
    curve = result.resilience
    name, fate = _MEASURES[curve.measure]
    start, worst = float(curve.levels[0]), curve.lowest_at
    if not worst:
        finding = (
            f"Nothing is taken from the {name}{' for any length of time' * bool(result.times)}."
        )
    else:
        lost = start - curve.lowest
        share = f" ({percentage(lost, start)})" if 0 < lost <= start else ""
        finding = f"The worst is {_when(result, worst)}, with {_size(result, lost)}{share} {fate}."
        if curve.recovered_at is not None:
            finding += f" All is back {_when(result, curve.recovered_at)}."
        elif curve.levels[-1] > curve.lowest:
            finding += f" It ends with {_size(result, start - curve.levels[-1])} {fate}."
    finding += _shortfall(result, start - curve.lowest)
    for watch in [watch for watch in result.watches if watch.cut_at][:1]:
        event = next(event for event in watch.events if event.step == watch.cut_at)
        finding += f" At step {event.step:,}, {event.text}."
    return finding


def _shortfall(result: Replay, cut_off: float) -> str:
    """A sentence, if islands that keep a source lack more than is ever cut off."""
    short = result.amounts.get("shortfall")
    if short is None:
        return ""
    curve = replace(result.resilience, levels=-short)
    if not exceeds(-curve.lowest, short[0] + cut_off):
        return ""
    when = _when(result, curve.lowest_at)
    return f" Capacity falls short by {_size(result, -curve.lowest)} {when}."


def _size(result: Replay, size: float) -> str:
    network = result.network
    return counted(int(size), "node") if network.weights is None else weighed(network, size)


def _when(result: Replay, step: int) -> str:
    time = _time(result, step)
    if not time:
        return f"after step {step:,}"
    return f"at {'time ' * (result.resilience.unit == 'time')}{time} (step {step:,})"


def _time(result: Replay, step: int) -> str:
    """As it was given, without seconds that are 0. Empty if it was not given."""
    time = plain_time(result.times[step - 1]) if result.times and step else None
    if isinstance(time, float):
        return f"{time:.10g}"
    return "" if time is None else str(time).removesuffix(":00" * (len(str(time)) == 19))


def _loss_over_time(result: Replay) -> str:
    network, curve = result.network, result.resilience
    unit = "nodes" if network.weights is None else network.weight_unit or "weight"
    return amount(curve.loss, unit_over_time(unit, curve.unit))


def _steps(result: Replay, steps: Sequence[int]) -> dict[str, list[Any]]:
    """The columns that say when."""
    columns: dict[str, list[Any]] = {"Step": list(steps)}
    if result.times:
        kind = Figure if result.resilience.unit == "time" else str
        columns["Time"] = [kind(_time(result, step)) for step in steps]
    return columns


def _events(result: Replay, steps: Sequence[int]) -> dict[str, list[Any]]:
    """The column that says what happened."""
    names, failures = Names(result.network), result.failures
    parts = [names.describe(failures.is_node[step - 1], failures.index[step - 1]) for step in steps]
    if not failures.is_repair.any():
        return {"Failure": parts}
    verbs = ["repaired" if failures.is_repair[step - 1] else "failed" for step in steps]
    return {"Event": [f"{part} {verb}" for part, verb in zip(parts, verbs, strict=True)]}


def _who(result: Replay, steps: Sequence[int]) -> dict[str, list[Any]]:
    """The column that names the nodes that each step lost and regained."""
    if result.lost is None or result.regained is None:
        return {}
    labels, most = result.network.nodes, result.max_listed

    def told(verb: str, nodes: list[int]) -> str:
        listed = [str(labels[node]) for node in nodes[:most]] + ["..."] * (len(nodes) > most)
        return f"{verb} {len(nodes):,}: {'; '.join(listed)}" if nodes else ""

    texts = [
        ". ".join(
            filter(None, [told("Lost", result.lost[at]), told("Regained", result.regained[at])])
        )
        for at in steps
    ]
    return {"Who": [Abridged.of(text, text) if text else None for text in texts]}


def _story(result: Replay, watch: Any, limit: int | None) -> Listing:
    events = watch.highlights(limit)
    steps = [event.step for event in events]
    title = f"Watching {watch.title}"
    if watch.cut_at is None:
        title += f", still {'supplied' if watch.v is None else 'connected'}"
        title += f" after step {len(result.trace):,}"
    return Listing(
        title,
        _steps(result, steps) | {"Event": [event.text for event in events]},
        len(watch.events) - len(events),
        targets=[("step", step) for step in steps],
        state="Each row holds from its step until the next row. Step 0 is the intact network.",
        subject="Event",
    )


def _every_step(result: Replay) -> Listing:
    steps = range(1, len(result.trace) + 1)
    events = _events(result, steps)
    amounts = {
        weight_title(result.network, TITLES[name]): list(map(Figure.of, own[1:]))
        for name, own in result.amounts.items()
    }
    counts = {TITLES[name]: result.trace[name].tolist() for name in result.start}
    return Listing(
        "After each step",
        _steps(result, steps) | events | counts | amounts,
        empty="There were no failures.",
        targets=[("step", step) for step in steps],
        state="Each row is the network after its own step and all those before it.",
        subject=next(iter(events)),
        page_columns=_who(result, steps),
        foremost=(*amounts, *[TITLES["num_supplied"]] * ("num_supplied" in result.start)),
    )


def _worst_steps(result: Replay, limit: int | None) -> Listing:
    network, curve = result.network, result.resilience
    loss = -np.diff(curve.levels)
    worst = np.argsort(-loss, kind="stable")[: np.count_nonzero(loss > 0)]
    steps, what = (worst[:limit] + 1).tolist(), _MEASURES[curve.measure][0]
    lost, left = loss[worst[:limit]].tolist(), curve.levels[steps].tolist()
    sizes = {"Nodes lost": lost, "Nodes left": left}
    if network.weights is not None:
        sizes = {
            weight_title(network, title): list(map(Figure.of, own))
            for title, own in (("Lost", lost), ("Left", left))
        }
    events = _events(result, steps)
    return Listing(
        f"The steps that took most from the {what}",
        _steps(result, steps) | events | sizes,
        len(worst) - len(steps),
        f"No step took anything from the {what}.",
        [("step", step) for step in steps],
        state="Each row compares the network after its step with the network just before it.",
        bar=next(iter(sizes)),
        subject=next(iter(events)),
        page_columns=_who(result, steps),
    )


def _charts(result: Replay) -> list[Chart]:
    resilience, curves = result.resilience, {}
    for name, values in (_counts(result) | result.amounts).items():
        steps = telling_points(values)
        x, y = staircase(resilience.clock[steps], values[steps])
        loss = np.minimum(y, y[0]), np.full(len(y), y[0])
        curves[name] = (x, y, loss if name == resilience.measure else None)
    x_label = "Step"
    if result.times:
        first = next(filter(None, (_time(result, at + 1) for at in range(len(result.trace)))))
        x_label = f"{resilience.unit.capitalize()} since {first}" if first != "0" else "Time"
    return series_charts(result.network, curves, "Nodes", x_label, len(result.trace), is_close=True)


def _timeline(result: Replay) -> Timeline:
    failures, curve = result.failures, result.resilience
    clock = is_repair = opening = None
    if result.times and curve.clock[-1] > 0:
        prefix = "time " * (curve.unit == "time")
        times = (_time(result, step) for step in range(len(curve.clock)))
        clock = Clock(curve.clock / curve.clock[-1], [time and prefix + time for time in times])
    if failures.is_repair.any():
        is_repair, opening = failures.is_repair, curve.lowest_at or None
    return Timeline.of(
        failures, watches=result.watches, is_repair=is_repair, clock=clock, opening=opening
    )


VIEW = View(Replay, _digest, _charts, _timeline)
