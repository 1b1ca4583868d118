"""When a row happens: a number, a time of day, or a date."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from math import isnan
from numbers import Real

from decrema.io._tables.cells.thousands import shown_number

Time = float | datetime

_CLOCK = r"([0-9]{1,4}):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]{1,9})?))? ?([ap]m)?"
_DATE = re.compile(
    rf"([0-9]{{1,4}})([-/.])([0-9]{{1,2}})\2([0-9]{{1,4}})(?:,?[ T]+({_CLOCK}))?", re.IGNORECASE
)
_WITH_MONTH = re.compile(rf"(.{{1,30}}?[0-9])(?:,? +({_CLOCK}))?", re.IGNORECASE)
_MONTH_FORMATS = [
    form.replace("%b", month)
    for form in ("%d %b %Y", "%b %d, %Y", "%b %d %Y", "%d-%b-%Y", "%d-%b-%y")
    for month in ("%b", "%B")
]


def time_of(field: object, *, day_first: bool = True) -> Time | None:
    """None if it is no time. A time of day or a duration is given in hours."""
    if isinstance(field, datetime):
        return field
    if isinstance(field, date):
        return datetime(field.year, field.month, field.day)
    if isinstance(field, timedelta):
        return field / timedelta(hours=1)
    text = str(float(field) if isinstance(field, Real) else field).strip()
    if not isnan(value := shown_number(text)):
        return value
    if clock := re.fullmatch(_CLOCK, text, re.IGNORECASE):
        return _hours(clock)
    with suppress(ValueError):
        return datetime.fromisoformat(text)
    with suppress(ValueError, OverflowError):
        if parts := _DATE.fullmatch(text):
            first, mark, second, third, rest = parts.groups()[:5]
            if len(first) == 4:
                year, month, day = first, second, third
            else:
                year = third if len(third) > 2 else f"20{third:0>2}"
                day, month = (first, second) if day_first or mark == "." else (second, first)
            return _at(datetime(int(year), int(month), int(day)), rest)
    if parts := _WITH_MONTH.fullmatch(text):
        for form in _MONTH_FORMATS if re.search(r"[A-Za-z]{3}", text) else ():
            with suppress(ValueError, OverflowError):
                return _at(datetime.strptime(parts[1], form), parts[2])
    return None


def serial_date(field: object) -> datetime | None:
    """The date that a spreadsheet means by a number, if that is between 1954 and 2119."""
    days = shown_number(str(field))
    if not 20_000 <= days <= 80_000:
        return None
    return datetime(1899, 12, 30) + timedelta(seconds=round(86_400 * days))


def time_between(first: Time, second: Time) -> float:
    """Of two times of one kind. In hours for dates, and across a change of the clocks too."""
    if not isinstance(first, datetime) or not isinstance(second, datetime):
        return second - first  # type: ignore[operator, return-value]
    shift = (second.utcoffset() or timedelta()) - (first.utcoffset() or timedelta())
    return (second.replace(tzinfo=UTC) - first.replace(tzinfo=UTC) - shift) / timedelta(hours=1)


def plain_time(time: Time | None) -> int | float | str | None:
    """As a table holds it: a date as text, and a whole number without a point."""
    if isinstance(time, datetime):
        return time.isoformat(" ")
    return int(time) if time is not None and abs(time) < 2**53 and time == int(time) else time


def is_time(field: object) -> bool:
    return time_of(field) is not None or day_and_month(field) is not None


def puts_day_first(fields: Iterable[object]) -> bool | None:
    """Whether dates such as 03/04/2021 begin with the day. None if none of them tells."""
    for field in fields:
        if (pair := day_and_month(field)) and max(pair) > 12:
            return pair[0] > 12
    return None


def day_and_month(field: object) -> tuple[int, int] | None:
    """The first two numbers of a date, where they could come in either order."""
    parts = _DATE.fullmatch(field) if isinstance(field, str) else None
    if parts is None or len(parts[1]) > 2 or parts[2] == "." or int(parts[1]) == int(parts[3]):
        return None
    return int(parts[1]), int(parts[3])


def _at(day: datetime, clock: str | None) -> datetime:
    parts = re.fullmatch(_CLOCK, clock or "0:00", re.IGNORECASE)
    return day + timedelta(hours=_hours(parts) if parts else 0)


def _hours(clock: re.Match[str]) -> float:
    hours, minutes, seconds, half = clock.groups("")
    whole = int(hours) % 12 + 12 * (half.lower() == "pm") if half else int(hours)
    return whole + int(minutes) / 60 + float(seconds or 0) / 3600
