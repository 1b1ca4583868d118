"""Numbers with marks between their thousands, as spreadsheets show them."""

import re
import unicodedata
from collections.abc import Sequence
from math import isnan

from decrema.io._text.values import number

_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' \u202f])[0-9]{3}(\1[0-9]{3})*+")
STARTS_GROUPED = re.compile(r"\n[0-9]{1,3}[.,' \u202f][0-9]{3}")
ROUND_THOUSANDS = re.compile(r"[0-9]{1,3}[.,]000")
_UNSURE = re.compile(r"-?[1-9][0-9]{0,2}[.,][0-9]{3}")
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


def column_numbers(
    texts: Sequence[str], are_counts: bool = False
) -> tuple[list[float], int | None]:
    """As `shown_number`, but 1,200 has thousands where another value has a decimal point, and
    1.200 where one has a decimal comma. Also the first text such as 1,200 that none settles.

    Among counts, both have thousands unless another value has decimals.
    """
    values = list(map(shown_number, texts))
    unsure = [i for i, text in enumerate(texts) if text[-4:-3] in ",." and _UNSURE.fullmatch(text)]
    if not unsure:
        return values, None
    others = (text for text in texts if not _UNSURE.fullmatch(text))
    decimal_marks = {mark for text in others if (mark := _decimal_mark(text))}
    is_settled = bool(decimal_marks) or are_counts
    for i in unsure if is_settled and len(decimal_marks) < 2 else ():
        if texts[i][-4] not in decimal_marks:
            values[i] = float(texts[i].replace(texts[i][-4], ""))
    return values, None if is_settled else next((i for i in unsure if "," in texts[i]), None)


def _decimal_mark(text: str) -> str:
    """The one that a number has, or that follows from its marks between thousands."""
    marks = re.findall(r"[.,](?=[0-9])", text)
    if len(marks) > 1 and marks[-1] == marks[-2]:
        return "," if marks[-1] == "." else "."
    return marks[-1] if marks else ""
