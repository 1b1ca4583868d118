"""The usual names of a table's columns."""

import re
from collections.abc import Sequence
from typing import NamedTuple

_THING = (
    r"(?:node|vertex|bus|junction|station|stop|point|airport|city|site|end|terminal|[nv])?"
    r"(?:id|name|label|number|num|no|code|index|idx)?"
)
# Best first. A name is its word with any _THING before or after it: from_bus, FromNodeId.
_WORDS = (
    ("source|src", "target|tgt|trg|dst|dest|destination|sink"),
    ("u", "v"),
    ("from|fr|f(?=bus|node)|von", "to|t(?=bus|node)|nach"),
    ("origin|orig", "destination|dest"),
    ("tail", "head"),
    ("upstream|us(?=node)", "downstream|ds(?=node)"),
    ("hv(?=bus)", "lv(?=bus)"),
    ("parent", "child"),
    ("init(?=node)", "term(?=node)"),
    ("start|begin", "end"),
    ("0", "1"),
    ("1", "2"),
    ("a", "b"),
    ("i", "j"),
)
_PATTERNS = [
    [re.compile(rf"(?!^[012ab]$)({_THING})(?:{word})({_THING})") for word in pair]
    for pair in _WORDS
]
_COULD_BE_LABEL = re.compile(r".|.*[0-9]|.*[ab]")

EDGE_ID = ("id", "edgeid", "linkid", "lineid", "branchid", "pipeid", "lid", "name", "label")
IN_SERVICE = ("inservice", "brstatus")


class Ends(NamedTuple):
    columns: tuple[int, int]
    could_be_labels: bool  # such as u and v, or node1 and node2
    rivals: tuple[int, int] | None = None  # a pair that is named in quite another way


def simplified(name: str) -> str:
    """Without letter case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", name[:100].casefold())


def find_ends(header: Sequence[str]) -> Ends | None:
    """The two columns whose names say that they hold the ends of edges."""
    names = [simplified(name) for name in header[:1000]]
    pairs = [pair for patterns in _PATTERNS if (pair := _matching_pair(names, *patterns))]
    if not pairs:
        return None
    best = pairs[0]
    rivals = next((pair for pair in pairs if not set(pair) & set(best)), None)
    return Ends(best, all(_COULD_BE_LABEL.fullmatch(names[column]) for column in best), rivals)


def lone_end(header: Sequence[str]) -> str | None:
    """A name that clearly is one of a pair, for a header in which no pair was found."""
    clear = ("source", "target", "from", "to", "frombus", "tobus", "fromnode", "tonode")
    return next((name for name in header if simplified(name) in clear), None)


def find(header: Sequence[str], wanted: Sequence[str], besides: Sequence[int]) -> int | None:
    """The column with the earliest of the `wanted` names."""
    names = [None if i in besides else simplified(name) for i, name in enumerate(header)]
    return next((names.index(name) for name in wanted if name in names), None)


def _matching_pair(
    names: Sequence[str], first: re.Pattern[str], second: re.Pattern[str]
) -> tuple[int, int] | None:
    # from_id goes with to_id rather than with to_name.
    seconds: dict[str, int] = {}
    for column, name in enumerate(names):
        if match := second.fullmatch(name):
            seconds.setdefault(match[1] + match[2], column)
    for column, name in enumerate(names):
        match = first.fullmatch(name)
        if match and seconds.get(match[1] + match[2], column) != column:
            return column, seconds[match[1] + match[2]]
    return None
