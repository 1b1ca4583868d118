"""How a replay is shown."""

from typing import Any

import numpy as np

from decrema.io._tables.names import Names
from decrema.report.charts import Chart, telling_points, two_charts
from decrema.report.digest import TITLES, Digest, Listing, shown, size_headlines
from decrema.report.maps import Timeline
from decrema.report.views._view import View
from decrema.studies import Replay


def _digest(result: Replay, limit: int | None) -> Digest:
    headlines = size_headlines(result.network) | {"Failures": shown(len(result.trace))}
    for name, count in result.end.items():
        headlines[TITLES[name]] = f"{result.start[name]:,} \u2192 {count:,}"
    stories = []
    for watch in result.watches:
        events = watch.highlights(limit)
        steps = [event.step for event in events]
        title = f"Watching {watch.title}"
        title += f", still connected after step {len(result.trace):,}" * (watch.cut_at is None)
        columns: dict[str, list[Any]] = {"Step": steps, "Event": [event.text for event in events]}
        targets = [("step", step) for step in steps]
        stories.append(Listing(title, columns, len(watch.events) - len(events), targets=targets))
    fits = limit is None or len(result.trace) <= limit
    listing = _every_step(result) if fits else _worst_steps(result, limit)
    return Digest("Replay of failures", headlines, [*stories, listing])


def _every_step(result: Replay) -> Listing:
    names, steps = Names(result.network), list(range(1, len(result.trace) + 1))
    failures = [names.describe(is_node, index) for is_node, index, _ in result.failures.rows()]
    counts = {TITLES[name]: result.trace[name].tolist() for name in result.start}
    columns = {"Step": steps, "Failure": failures, **counts}
    targets = [("step", step) for step in steps]
    return Listing("After each step", columns, 0, "There were no failures.", targets)


def _worst_steps(result: Replay, limit: int | None) -> Listing:
    name = "num_supplied" if result.network.sources else "largest_component_size"
    loss = -np.diff(result.trace[name], prepend=result.start[name])
    worst = np.argsort(-loss, kind="stable")[: np.count_nonzero(loss)]
    steps = worst[:limit].tolist()
    names, failures = Names(result.network), result.failures
    what = "supplied nodes" if result.network.sources else "largest component"
    return Listing(
        f"The steps that took most from the {what}",
        {
            "Step": [step + 1 for step in steps],
            "Failure": [names.describe(failures.is_node[at], failures.index[at]) for at in steps],
            "Nodes lost": loss[steps].tolist(),
            "Nodes left": result.trace[name][steps].tolist(),
        },
        len(worst) - len(steps),
        f"No step took a node from the {what}.",
        [("step", step + 1) for step in steps],
    )


def _charts(result: Replay) -> list[Chart]:
    curves = {}
    for name, start in result.start.items():
        values = np.concatenate([[start], result.trace[name]])
        steps = telling_points(values)
        curves[name] = (steps, values[steps], None)
    return two_charts(curves, "Nodes", "Step", len(result.trace))


def _timeline(result: Replay) -> Timeline:
    return Timeline.of(result.failures, watches=result.watches, is_repair=result.failures.is_repair)


VIEW = View(Replay, _digest, _charts, _timeline)
