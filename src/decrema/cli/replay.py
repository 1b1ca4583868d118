"""`decrema replay`."""

import codecs
import io
import sys
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer.core import TyperCommand

from decrema.cli._delivery import deliver, prints_rows, write_files
from decrema.cli._options import (
    ROWS_SHOWN,
    DivisionFile,
    NetworkFile,
    Reading,
    Results,
    load_division,
)
from decrema.cli._terminal import print_data, progress_bar, tell

if TYPE_CHECKING:
    from decrema.studies import LiveReplay

EXAMPLES = """
\b
Examples:
  decrema replay roads.gr failures.csv --watch 17 4020
  decrema replay town.inp bursts.csv -o steps.csv --report bursts.html
  simulator | decrema replay case118.m - --kind edges
"""


class WithPairs(TyperCommand):
    """Typer has no repeatable option of two values, so `--watch A B` becomes two options."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        words, spread = iter(args), []
        for word in words:
            flag, _, attached = word.partition("=")
            if flag != "--watch":
                spread.append(word)
                continue
            pair = [attached, *islice(words, 1)] if attached else list(islice(words, 2))
            if len(pair) < 2 or any(node.startswith("--") for node in pair):
                ctx.fail("--watch requires 2 nodes, as in --watch A B")
            spread += [f"--watch={node}" for node in pair]
        return super().parse_args(ctx, spread)


def replay(
    network: NetworkFile,
    failures: Annotated[
        Path,
        typer.Argument(
            metavar="FAILURES",
            help="A table with one failure to a row: two nodes, an edge label or a node. A header "
            "is optional. With -, each line of standard input is answered as it comes.",
        ),
    ],
    results: Results,
    reading: Reading,
    watch: Annotated[
        list[str] | None,
        typer.Option(
            metavar="A B",
            help="Tell when this pair loses its second route, what it hangs on, and when it is "
            "cut. Repeat it for more pairs.",
        ),
    ] = None,
    kind: Annotated[
        str | None,
        typer.Option(metavar="pairs|edges|nodes", help="What the rows name, if that is unclear."),
    ] = None,
    allow_repeats: Annotated[
        bool, typer.Option("--allow-repeats", help="Let something fail again, to no effect.")
    ] = False,
    top: Annotated[int, typer.Option(min=1, metavar="N", help="Rows to show.")] = ROWS_SHOWN,
    division: DivisionFile = None,
) -> None:
    """Apply failures in order, and give the state after each.

    A terminal gets a summary; a pipe or a file gets one row of CSV for each step.
    """
    from decrema import studies

    results.check(network, failures, division, reading.positions)
    data = reading.read(network)
    results.check_network(data)
    pairs = list(zip(watch[::2], watch[1::2], strict=True)) if watch else []
    options: dict[str, Any] = {"watch": pairs, "kind": kind, "allow_repeats": allow_repeats}
    options["division"] = load_division(division)
    if failures == Path("-"):
        live = studies.LiveReplay(data, **options)
        for note in data.notes:
            tell(note)
        _answer_lines(live, reading.encoding, results.json)
        write_files(live.result(), network.name, results)
        return
    with progress_bar("Failures") as progress:
        result = studies.replay(
            data, failures, encoding=reading.encoding, progress=progress, **options
        )
    deliver(result, network.name, results, top=top, rows=prints_rows(results))
    for each in result.watches if prints_rows(results) else ():
        for event in each.highlights(top):
            tell(f"step {event.step}: {event.text}", "watch")


def _answer_lines(live: "LiveReplay", encoding: str | None, as_json_lines: bool) -> None:
    from decrema.report.tables import as_json, csv_line

    if not as_json_lines:
        print_data([csv_line(live.columns) + "\n"], is_json=False)
    if sys.stdin.isatty():
        tell("type one failure to a line, and Ctrl-D to end")
    raw: Any = sys.stdin.buffer
    if raw.peek(2).startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    notes_told = 0
    for line in io.TextIOWrapper(
        raw, encoding or "utf-8", errors="replace" if encoding else "surrogateescape"
    ):
        if row := live.feed(line):
            answer = as_json(row) if as_json_lines else csv_line(row.values())
            print_data([answer + "\n"], is_json=as_json_lines)
        for note in live.notes[notes_told:]:
            tell(note)
            notes_told += 1
