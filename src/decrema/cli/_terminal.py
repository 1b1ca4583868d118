"""Notes, errors and progress on standard error, and a digest on standard output."""

import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from decrema.report.digest import Digest

_SECONDS_BEFORE_PROGRESS = 0.3
_SECONDS_BETWEEN_REDRAWS = 0.1
_WIDTH_OFF_A_TERMINAL = 10_000  # so that no line is folded
_CONTROL_CHARACTER = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def tell(message: str, kind: str = "note") -> None:
    """One line on standard error."""
    with suppress(OSError):
        print(f"{kind}: {printable(message)}", file=sys.stderr, flush=True)


def printable(text: str) -> str:
    """The text with control characters spelled out, so that a label cannot steer the terminal."""
    return _CONTROL_CHARACTER.sub(lambda found: ascii(found[0])[1:-1], text)


def print_data(pieces: Iterable[str], *, is_json: bool) -> None:
    """CSV or JSON on standard output: exactly, unless a terminal would obey its control codes."""
    if sys.stdout.isatty():
        pieces = (_CONTROL_CHARACTER.sub(partial(_escaped, is_json), piece) for piece in pieces)
    sys.stdout.writelines(pieces)
    sys.stdout.flush()


def _escaped(is_json: bool, found: re.Match[str]) -> str:
    if found[0] == "\n":
        return "\n"
    return f"\\u{ord(found[0]):04x}" if is_json else printable(found[0])


@contextmanager
def progress_bar(what: str) -> Iterator[Callable[[int, int], None] | None]:
    """A function to report progress to, on a terminal only. Quick work shows no bar."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    # No thread redraws it, since worker processes may be forked meanwhile.
    columns = *Progress.get_default_columns(), MofNCompleteColumn()
    bar = Progress(*columns, console=Console(stderr=True), transient=True, auto_refresh=False)
    task = bar.add_task(what)
    due = time.monotonic() + _SECONDS_BEFORE_PROGRESS

    def report(done: int, total: int) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _SECONDS_BETWEEN_REDRAWS
            bar.start()
            bar.update(task, completed=done, total=total, refresh=True)

    try:
        yield report
    finally:
        bar.stop()


def print_digest(digest: "Digest", name: str, preface: Sequence[str]) -> None:
    """The headline numbers and the tables, for reading."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    console = Console(width=None if sys.stdout.isatty() else _WIDTH_OFF_A_TERMINAL)
    with console.capture() as captured:
        console.print(Text(printable(digest.heading(name)), style="bold"))
        for note in preface:
            console.print(Text(printable(note)))
        headlines = Table.grid(padding=(0, 2))
        for label, value in digest.headlines.items():
            headlines.add_row(Text(printable(f"  {label}")), Text(printable(value), style="bold"))
        console.print("", headlines)
        for listing in digest.listings:
            console.print("", Text(printable(listing.title), style="bold"), sep="\n")
            table = Table(box=box.SIMPLE_HEAD, show_edge=False, header_style="")
            for heading, numeric in zip(
                map(printable, listing.columns), listing.numeric(), strict=True
            ):
                # Only text is folded to fit the terminal.
                words = heading.replace(" ", "\n", 1) if numeric and len(heading) > 11 else heading
                side: Any = "right" if numeric else "left"
                table.add_column(words, justify=side, overflow="fold", no_wrap=numeric)
            for row in listing.rows():
                table.add_row(*(Text(printable(cell)) for cell in row))
            console.print(table if table.row_count else Text(listing.empty))
            if listing.left_out:
                console.print(
                    Text(f"{listing.left_out:,} more: see --top and --output", style="dim")
                )
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))
