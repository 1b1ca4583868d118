"""Finds a label by its value, or by its text as people and spreadsheets write it."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from decrema.io._tables.cells.thousands import is_grouped
from decrema.io._text.values import clean, whole_number

UNKNOWN = -1
SHARED = -2  # by several edges
_MOST_LABELS_TO_COMPARE = 20_000


class Labels:
    """The labels of the nodes or of the edges. A label is found by its value or by its text."""

    def __init__(self, labels: Sequence[Any]) -> None:
        self.labels = labels

    def find(self, field: Any) -> int:
        """The position of the label, or a negative number."""
        labels = self.labels
        if isinstance(labels, range):
            is_plain = type(field) is str and field.isdecimal() and len(field) < 19
            number = int(field) if is_plain else self._number_in(field)
            return labels.index(number) if number is not None and number in labels else UNKNOWN
        try:
            return self._by_value[field]
        except (KeyError, TypeError):
            found = self._by_text.get(_plain_text(field), UNKNOWN)
        if found == UNKNOWN and (number := self._number_in(field)) is not None:
            return self._by_text.get(str(number), UNKNOWN)
        return found

    def find_single(self, field: Any) -> int:
        """As `find`, for a field that cannot be a pair: there 1,200 and 12,0 are numbers."""
        if (found := self.find(field)) != UNKNOWN or not isinstance(field, str):
            return found
        if "." in field:
            return UNKNOWN  # `find` has read it as a number already
        has_thousands = is_grouped(clean(field))
        number = int(re.sub(r"\D", "", field)[:100]) if has_thousands else whole_number(field)
        return UNKNOWN if number is None else self.find(number)

    def take(self, positions: NDArray[np.integer[Any]]) -> list[Any]:
        """The label at each position, and None for a negative one."""
        labels = self.labels
        if isinstance(labels, range) and max(abs(labels.start), abs(labels.stop)) < 2**62:
            taken = (labels.start + labels.step * positions.astype(np.int64)).astype(object)
            taken[positions < 0] = None
            listed: list[Any] = taken.tolist()
            return listed
        return [None if position < 0 else labels[position] for position in positions.tolist()]

    def near_match(self, field: Any, cutoff: float = 0.6) -> str | None:
        """The text of the label that is most like the field, if one is much like it."""
        from difflib import get_close_matches

        if isinstance(self.labels, range):
            # 1O for 10, or a stray sign
            digits = re.sub(r"\D", "", str(field).translate(str.maketrans("OoIl", "0011")))
            alike = len(digits) >= max(1, len(str(field)) - 1) and self.find(digits) >= 0
            return digits if alike and re.search(r"\d", str(field)) else None
        wanted = _plain_text(field).casefold()
        folded = self._by_folded_text
        candidates = list(folded)
        if len(candidates) > _MOST_LABELS_TO_COMPARE:
            # One slip leaves one half of the text intact.
            head, tail = wanted[: len(wanted) // 2], wanted[-(len(wanted) // 2) :]
            candidates = [text for text in folded if text.startswith(head) or text.endswith(tail)]
        close = get_close_matches(wanted, candidates[:_MOST_LABELS_TO_COMPARE], 1, cutoff)
        return folded[close[0]] if close else None

    def hint(self, field: Any, noun: str) -> str:
        """The end of a message about an unknown label."""
        if self._may_be_thousands(field):
            return f": that may be {field[:-4]} or {field[:-4]}000, so save ids as plain numbers"
        if match := self.near_match(field):
            return f"; did you mean {match!r}?"
        if not self.labels:
            return f": the network has no {noun}s"
        if isinstance(self.labels, range):
            return f"; the {noun}s are numbered {self.labels[0]} to {self.labels[-1]}"
        return f"; the first {noun}s are {', '.join(repr(str(x)) for x in self.labels[:3])}"

    def _number_in(self, field: Any) -> int | None:
        return None if self._may_be_thousands(field) else _as_whole_number(field)

    def _may_be_thousands(self, field: Any) -> bool:
        """Whether the field is like 12.000, and 12000 is a label."""
        has_point = isinstance(field, str) and field.endswith(".000") and is_grouped(field)
        return has_point and self.find(field.replace(".", "")) != UNKNOWN

    @cached_property
    def _by_value(self) -> dict[Any, int]:
        return _positions(self.labels)

    @cached_property
    def _by_text(self) -> dict[str, int]:
        return _positions([_plain_text(label) for label in self.labels])

    @cached_property
    def _by_folded_text(self) -> dict[str, str]:
        return {text.casefold(): text for text in self._by_text}


def key_of(label: Any) -> str:
    """The same for 12, "12" and "12.0"."""
    number = _as_whole_number(label)
    return _plain_text(label) if number is None else str(number)


def _positions(labels: Sequence[Any]) -> dict[Any, int]:
    positions = {label: position for position, label in enumerate(labels)}
    if len(positions) < len(labels):
        shared = [label for position, label in enumerate(labels) if positions[label] != position]
        positions.update(dict.fromkeys(shared, SHARED))
    return positions


def _plain_text(label: Any) -> str:
    text = unicodedata.normalize("NFC", str(label)).strip()
    # The apostrophe keeps a spreadsheet from reading a formula; our own tables carry it.
    return text[1:] if text.startswith(("'=", "'+", "'-", "'@")) else text


def _as_whole_number(field: Any) -> int | None:
    """The integer that the field spells, also as 012 or 12.0."""
    text = str(field).strip()
    if text.isdecimal() and len(text) <= 100:
        return int(text)
    return None if "," in text else whole_number(text)
