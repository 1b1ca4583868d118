"""Sends a study's result where the options say."""

import sys
from collections.abc import Sequence
from typing import Any

from decrema.cli._options import ROWS_SHOWN, Results
from decrema.cli._terminal import print_data, print_digest, tell, was_warned_of


def write_files(result: Any, name: str, results: Results) -> None:
    """The table, the report and the plot that were asked for, each whole or not at all."""
    from decrema import report

    if results.output:
        report.write_table(result, results.output)
    if results.report:
        report.write_report(result, results.report, title=name)
    if results.plot:
        report.write_plot(result, results.plot)
    if (results.report or results.plot) and result.network.positions is None:
        from decrema.report.layout import why_no_layout

        reason = why_no_layout(result.network)
        drawn = f"there is no map: {reason}" if reason else "the map is a layout, and not to scale"
        tell(f"{drawn}; --positions FILE gives positions")
    for path in filter(None, (results.output, results.report, results.plot)):
        tell(f"wrote {path}")


def prints_rows(results: Results) -> bool:
    """Whether the rows of a replay or a screening go to standard output, and not their digest."""
    elsewhere = results.output or results.report or results.plot
    return results.csv or results.json or not (elsewhere or sys.stdout.isatty())


def deliver(
    result: Any,
    name: str,
    results: Results,
    *,
    top: int | None = None,
    rows: bool = False,
    preface: Sequence[str] = (),
) -> None:
    """Writes the files, and then prints the result, so that a closed pipe loses no file."""
    from decrema.report.tables import csv_text, json_text

    # Notes wait until now, so that an error stands alone.
    for note in (*result.network.notes, *getattr(result, "notes", ())):
        if note not in preface and not was_warned_of(note):
            tell(note)
    write_files(result, name, results)
    if results.json:
        print_data(json_text(result.summary(), result.table()), is_json=True)
    elif results.csv or rows:
        print_data(csv_text(result.table()), is_json=False)
    else:
        from decrema.report.views import digest

        if sys.stdout.isatty():
            preface = [note for note in preface if not was_warned_of(note)]
        print_digest(digest(result, top or ROWS_SHOWN), name, preface)
