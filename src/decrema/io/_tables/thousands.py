"""Numbers with marks between their thousands, as spreadsheets show them."""

import re
import unicodedata
from math import isnan

from decrema.io._text.values import number

_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' \u202f])[0-9]{3}(\1[0-9]{3})*+")
STARTS_GROUPED = re.compile(r"\n[0-9]{1,3}[.,' \u202f][0-9]{3}")
ROUND_THOUSANDS = re.compile(r"[0-9]{1,3}[.,]000")
_WITH_THOUSANDS = re.compile(r"(-?[0-9]{1,3}([.,' ])[0-9]{3}(?:\2[0-9]{3})*+)(?!\2)([.,][0-9]+)?")


def is_grouped(text: str) -> bool:
    """Whether the text could be an integer with marks between its thousands."""
    return _GROUPED.fullmatch(text) is not None


def shown_number(text: str) -> float:
    """A number, also as spreadsheets show it: 512,300.25 or 512.300,25, or with a long minus."""
    if not isnan(value := number(text)):
        return value
    text = unicodedata.normalize("NFKC", text).replace("\u2212", "-")
    if parts := _WITH_THOUSANDS.fullmatch(text):
        text = parts[1].replace(parts[2], "") + (parts[3] or "")
    return number(text)
