"""`decrema replay`."""

import codecs
import io
import os
import sys
from collections import deque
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
    Weighing,
    load_division,
)
from decrema.cli._terminal import print_data, progress_bar, tell
from decrema.errors import InvalidInput

if TYPE_CHECKING:
    from decrema.studies import LiveReplay, Replay

_BETWEEN_NODES = "\0"  # no argument can hold it

EXAMPLES = """
\b
Examples:
  decrema replay roads.gr failures.csv --watch 17 4020
  decrema replay town.inp bursts.csv -o steps.csv --report bursts.html
  decrema replay town.inp bursts.csv --weighted --watch 2
  simulator | decrema replay case118.m - --kind edges
"""


class WithPairs(TyperCommand):
    """Typer has no repeatable option of one or two values, so `--watch A B` becomes one value."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        joined = self._joined(ctx, args, files_are_nodes=True)
        if self.make_parser(ctx).parse_args(list(joined))[0].get("failures") is None:
            joined = self._joined(ctx, args, files_are_nodes=False)
        return super().parse_args(ctx, joined)

    def _joined(self, ctx: Any, args: list[str], files_are_nodes: bool) -> list[str]:
        flags = [flag for each in self.get_params(ctx) for flag in each.opts if flag[0] == "-"]

        def is_node(word: str) -> bool:
            is_file = word == "-" or os.path.exists(word)
            return not word.startswith(("--", *flags)) and (files_are_nodes or not is_file)

        words, joined = deque(args), []
        while words:
            flag, _, attached = (word := words.popleft()).partition("=")
            if flag == "--watch":
                if not attached and (not words or words[0].startswith("--")):
                    ctx.fail("--watch requires 2 nodes, as in --watch A B, or one")
                word = f"--watch={attached or words.popleft()}"
                if words and is_node(words[0]):
                    word += _BETWEEN_NODES + words.popleft()
            joined.append(word)
        return joined


def replay(
    network: NetworkFile,
    failures: Annotated[
        Path,
        typer.Argument(
            metavar="FAILURES",
            help="A table with one failure or repair to a row: two nodes, an edge label or a "
            "node, and perhaps a time and an action. A header is optional. With -, each line of "
            "standard input is answered as it comes.",
        ),
    ],
    results: Results,
    reading: Reading,
    weighing: Weighing,
    watch: Annotated[
        list[str] | None,
        typer.Option(
            metavar="A [B]",
            help="Tell when this pair loses its second route, what it hangs on, and when it is "
            "cut or joined. One node is followed against the sources. Repeat it for more.",
        ),
    ] = None,
    kind: Annotated[
        str | None,
        typer.Option(metavar="pairs|edges|nodes", help="What the rows name, if that is unclear."),
    ] = None,
    allow_repeats: Annotated[
        bool, typer.Option("--allow-repeats", help="Let a failure or repair recur, to no effect.")
    ] = False,
    open_means: Annotated[
        str | None,
        typer.Option(
            metavar="fail|repair",
            help="What the action 'open' does: fail for breakers, repair for valves and roads. "
            "'closed' does the other. By default the model tells.",
        ),
    ] = None,
    sort: Annotated[bool, typer.Option("--sort", help="Take the rows in order of time.")] = False,
    max_listed: Annotated[
        int, typer.Option(min=0, metavar="N", help="Nodes to name that lose or regain supply.")
    ] = 20,
    top: Annotated[int, typer.Option(min=1, metavar="N", help="Rows to show.")] = ROWS_SHOWN,
    division: DivisionFile = None,
) -> None:
    """Apply failures and repairs in order, and give the state after each.

    A terminal gets a summary; a pipe or a file gets one row of CSV for each step.
    """
    from decrema import studies

    results.check(network, failures, division, reading.positions, weighing.weights)
    if sort and failures == Path("-"):
        raise InvalidInput("--sort needs a file: lines of standard input are answered as they come")
    data = reading.read(network)
    results.check_network(data)
    watched = [each.split(_BETWEEN_NODES) for each in watch or ()]
    if not data.sources and any(len(nodes) == 1 for nodes in watched):
        message = "it requires 2 nodes, as in --watch A B, where there are no sources"
        raise typer.BadParameter(message, param_hint="--watch")
    options: dict[str, Any] = {"watch": watched, "kind": kind, "allow_repeats": allow_repeats}
    options |= {"weights": weighing.chosen, "open_means": open_means, "max_listed": max_listed}
    options |= {"encoding": reading.encoding, "division": load_division(division)}
    options["reread"] = reading.reread(network)
    if failures == Path("-"):
        live = studies.LiveReplay(data, **options)
        for note in live.result().network.notes:
            tell(note)
        _answer_lines(live, reading.encoding, results.json)
        write_files(result := live.result(), network.name, results)
        _tell_loss(result)
        return
    with progress_bar("Failures") as progress:
        result = studies.replay(data, failures, sort=sort, progress=progress, **options)
    deliver(result, network.name, results, top=top, rows=prints_rows(results))
    for each in result.watches if prints_rows(results) else ():
        for event in each.highlights(top):
            tell(f"step {event.step}: {event.text}", "watch")
    if prints_rows(results) and not results.json:
        _tell_loss(result)


def _tell_loss(result: "Replay") -> None:
    """The one figure that the rows of a replay with a clock do not hold."""
    if result.times:
        curve = result.resilience
        tell(f"the loss is {curve.loss:,.10g} ({curve.measure} x {curve.unit})")


def _answer_lines(live: "LiveReplay", encoding: str | None, as_json_lines: bool) -> None:
    from decrema.report.tables import as_json, csv_line

    if not as_json_lines:
        print_data([csv_line(live.columns) + "\n"], is_json=False)
    if sys.stdin.isatty():
        tell("type one failure or repair to a line, and Ctrl-D to end")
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
