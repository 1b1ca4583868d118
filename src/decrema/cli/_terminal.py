"""Notes, errors and progress on standard error, and a digest on standard output."""

import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rich.table import Table

    from decrema.report.digest import Digest, Listing

_SECONDS_BEFORE_PROGRESS = 0.3
_SECONDS_BETWEEN_REDRAWS = 0.1
_WIDTH_OFF_A_TERMINAL = 10_000  # so that no line is folded
_WIDTH_OF_A_FINDING = 100
_NARROWEST_TEXT = 26
_GAP = 3  # between two columns
_CONTROL_CHARACTER = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_warnings: set[str] = set()


def tell(message: str, kind: str = "note") -> None:
    """One line on standard error."""
    with suppress(OSError):
        print(f"{kind}: {printable(message)}", file=sys.stderr, flush=True)


def warn(message: str) -> None:
    """A warning on standard error, which `was_warned_of` remembers."""
    _warnings.add(message)
    tell(message, "warning")


def was_warned_of(note: str) -> bool:
    """A network's notes include its reader's warnings, which have been printed already."""
    return note in _warnings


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
    """The finding, the headline numbers and the tables, for reading."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    console = Console(width=None if sys.stdout.isatty() else _WIDTH_OFF_A_TERMINAL)
    with console.capture() as captured:
        console.print(Text(printable(digest.heading(name)), style="bold"))
        width = min(console.width, _WIDTH_OF_A_FINDING)
        console.print(Text(printable(digest.finding), style="bold"), width=width)
        for note in preface:
            console.print(Text(printable(note)))
        headlines = Table.grid(padding=(0, 2))
        for label, value in digest.headlines.items():
            headlines.add_row(Text(printable(f"  {label}")), Text(printable(value), style="bold"))
        console.print("", headlines)
        for listing in digest.listings:
            console.print("", Text(printable(listing.title), style="bold"), sep="\n")
            first, *others = map(_table, _parts(listing, console.width))
            console.print(first if first.row_count else Text(listing.empty))
            for table in others:
                console.print("", table)
            if listing.left_out:
                console.print(
                    Text(f"{listing.left_out:,} more: see --top and --output", style="dim")
                )
    print("\n".join(line.rstrip() for line in captured.get().splitlines()))


def _table(listing: "Listing") -> "Table":
    from rich import box
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, header_style="")
    for name, numeric in zip(listing.columns, listing.numeric(), strict=True):
        side: Any = "right" if numeric else "left"
        # Only text is folded to fit the terminal.
        table.add_column(
            Text(_heading(name, numeric)), justify=side, overflow="fold", no_wrap=numeric
        )
    for row in listing.rows():
        table.add_row(*(Text(printable(cell)) for cell in row))
    return table


def _heading(name: str, numeric: bool) -> str:
    """A long one over numbers takes two lines, broken before its unit if it has one."""
    name = printable(name)
    if not numeric or len(name) <= 11:
        return name
    return name.replace(" (", "\n(", 1) if " (" in name else name.replace(" ", "\n", 1)


def _parts(listing: "Listing", width: int) -> list["Listing"]:
    """The listing, or else its columns in groups that fit, each after the first column again.

    Rich would make one table fit by cutting digits off, and by dropping columns of text.
    """
    needs, rows = {}, listing.rows()
    for at, (name, numeric) in enumerate(zip(listing.columns, listing.numeric(), strict=True)):
        cells = max((len(row[at]) for row in rows), default=0)
        heading = max(map(len, _heading(name, numeric).split("\n")))
        needs[name] = _GAP + max(heading, cells if numeric else min(cells, _NARROWEST_TEXT))
    if not rows or sum(needs.values()) <= width:
        return [listing]
    first, *others = listing.foremost_first()
    groups = [[first]]
    for name in others:
        if len(groups[-1]) > 1 and sum(needs[each] for each in [*groups[-1], name]) > width:
            groups.append([first])
        groups[-1].append(name)
    return [
        replace(listing, columns={name: listing.columns[name] for name in group})
        for group in groups
    ]
