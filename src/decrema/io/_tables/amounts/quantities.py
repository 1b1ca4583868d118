"""What a table can give to nodes and edges, and the usual names of its column."""

from collections.abc import Sequence
from typing import NamedTuple

from decrema.io._tables.cells.column_names import AXES, kind_identified, simplified, words_in


class Quantity(NamedTuple):
    name: str
    words: Sequence[str]  # for its column, best first
    adds_up: bool = False  # over the rows of one node, as loads do
    is_count: bool = False
    unit: str = ""
    other_units: Sequence[str] = ()  # words in a column's name that tell of another


X, Y = Quantity("x", AXES[0]), Quantity("y", AXES[1])
WEIGHT = Quantity(
    "weight",
    ("weight", "demand", "load", "pd", "pmw", "pset", "mw", "kw", "population", "customers"),
    adds_up=True,
)
CUSTOMERS = Quantity(
    "customers", ("customers", "consumers", "population"), adds_up=True, is_count=True
)
_LONG_OR_SHORT = ("second", "sec", "minute", "min", "day", "d", "week", "month")
FAILURE_RATE = Quantity(
    "failure rate",
    ("failurerate", "lambda", "failures", "frequency", "rate"),
    unit="failures of the whole element in a year",
    other_units=(*_LONG_OR_SHORT, "hour", "hr", "h", "km", "mile", "mi", "ft", "mtbf", "mttf"),
)
REPAIR_TIME = Quantity(
    "repair time",
    ("repairtime", "mttr", "repair", "duration", "hours"),
    unit="hours",
    other_units=(*_LONG_OR_SHORT, "year", "yr", "rate"),
)
QUANTITIES = (X, Y, WEIGHT, FAILURE_RATE, REPAIR_TIME)


# For x and y. Alone, these may be a length, a width or a count, so they tell only as a pair.
_AXIS_PAIRS = (
    ("länge laenge lengte longitud", "breite breedte latitud"),
    ("rechts ostwert", "hoch nordwert"),
    ("e o ost est este", "n nord norte"),
)


def columns_of(
    quantities: Sequence[Quantity], names: Sequence[str], besides: Sequence[int]
) -> list[int | None]:
    """The column that is named for each."""
    named = [column_of(quantity, names, besides) for quantity in quantities]
    for pair in _AXIS_PAIRS if tuple(quantities) == (X, Y) and None in named else ():
        axes = [_column_with(side.split(), names, besides) for side in pair]
        if None not in axes:
            return axes
    return named


def _column_with(words: Sequence[str], names: Sequence[str], besides: Sequence[int]) -> int | None:
    """A long word may be part of another, as in "Breitengrad"."""
    for i, name in enumerate(names[:1000]):
        own = words_in(name)
        if i not in besides and any(w in (simplified(name) if w[3:] else own) for w in words):
            return i
    return None


def column_of(quantity: Quantity, names: Sequence[str], besides: Sequence[int]) -> int | None:
    """The column with one of its words for a name, or else in its name."""
    columns = [(i, name) for i, name in enumerate(names[:1000]) if i not in besides]
    for word in quantity.words:
        for i, name in columns:
            if simplified(name) == word:
                return i
    parts = [(i, words_in(name)) for i, name in columns if kind_identified(name) is None]
    for word in quantity.words:
        for i, words in parts:
            if word in words or "".join(words[:2]) == word:
                return i
    return None
