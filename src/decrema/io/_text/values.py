"""From text to labels and numbers. `12.0` is 12, `007` is not 7, and `NA` is a name."""

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import Any

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")
_DECIMAL = re.compile(r"(-?)(0|[1-9][0-9]{0,99})(?:[.,]([0-9]{1,99}))?(?:[eE]\+([0-9]{1,2}))?")


def clean(text: str) -> str:
    """Without padding, with plain spaces, and with each accented letter in its composed form."""
    if not text.isascii():
        text = text.encode(errors="backslashreplace").decode()  # JSON can spell half a character
        text = unicodedata.normalize("NFC", text).replace("\xa0", " ").strip("\u200b")
    return text.strip()


def text_of(value: object) -> str:
    """A value of a sheet or a DataFrame, as the same table saved as text would have it."""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else " ".join(str(value).splitlines()).strip()


def number(value: object) -> float:
    """A finite number from a field or an attribute, else NaN. Takes a decimal comma too."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        return math.nan
    try:
        parsed = float(value.replace(",", ".") if isinstance(value, str) else value)
    except (ValueError, OverflowError):
        return math.nan
    return parsed if math.isfinite(parsed) else math.nan


def is_number(text: str) -> bool:
    return not math.isnan(number(text))


def is_integer(text: str) -> bool:
    """Whether the text is an integer in its one plain spelling."""
    return _INTEGER.fullmatch(text) is not None


def is_decimal(text: str) -> bool:
    return _DECIMAL.fullmatch(text) is not None


def whole_number(text: str) -> int | None:
    """The exact value of `12`, `12.0`, `12,0` or `1.2e+01`; None for `012`, `12.5` and `1e5`."""
    parts = _DECIMAL.fullmatch(text)
    if not parts:
        return None
    sign, digits, fraction, exponent = parts.groups("")
    value, rest = divmod(int(digits + fraction) * 10 ** int(exponent or 0), 10 ** len(fraction))
    return None if rest or (sign and not value) else int(-value if sign else value)


def typed(texts: Sequence[str]) -> Sequence[Any]:
    """Integers if every text is one, written plainly; else the texts."""
    return list(map(int, texts)) if all(map(_INTEGER.fullmatch, texts)) else texts
