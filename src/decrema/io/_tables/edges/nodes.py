"""The nodes of a table: which fields name the same node, and which look like mistakes."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from decrema._scan import SPREADSHEET_ERRORS
from decrema._support.messages import shown
from decrema._support.node_labels import number_integers
from decrema.io._tables.cells.lookalikes import as_lines, find_lookalikes
from decrema.io._tables.cells.thousands import ROUND_THOUSANDS, STARTS_GROUPED, is_grouped
from decrema.io._text.scanning import Block
from decrema.io._text.source import Source
from decrema.io._text.values import clean, is_decimal, is_integer, typed, whole_number

_ROUNDED = re.compile(r"[0-9][.,][0-9]{1,9}E\+[1-9][0-9]")
_STARTS_DECIMAL = re.compile(r"\n-?[0-9]++[.,eE]")


def number_nodes(source: Source, body: Block) -> tuple[Sequence[Any], NDArray[np.int32]]:
    """Labels and edges from the block's first two columns.

    Integers come in ascending order, and text in the order of its first appearance.
    """
    codes = body.codes[:, :2]
    if codes.min() >= 0:
        return _number_integers(codes)
    distinct, edges = _number_by_first_appearance(codes, len(body.words))
    fields = _Fields(source, body, distinct)
    texts, changed = fields.spelled_alike()
    labels = typed(texts)
    if labels is not texts:
        try:
            return _number_integers(np.array(labels, dtype=np.int64)[edges])
        except OverflowError:
            nodes = sorted(set(labels))
    else:
        fields.warn_of_odd_ones(texts)
        if not changed:
            return texts, edges
        nodes = list(dict.fromkeys(texts))
    index = dict(zip(nodes, range(len(nodes)), strict=True))
    return nodes, np.array([index[label] for label in labels], dtype=np.int32)[edges]


def _number_by_first_appearance(
    codes: NDArray[np.int64], num_words: int
) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
    """The distinct codes, and the place of each field's code among them."""
    distinct, places = number_integers(codes + num_words)
    first_fields = np.full(len(distinct), places.size)
    np.minimum.at(first_fields, places.ravel(), np.arange(places.size))
    order = np.argsort(first_fields)
    ranks = np.empty(len(order), dtype=np.int32)
    ranks[order] = np.arange(len(order))
    return codes.ravel()[first_fields[order]], ranks[places]


def _number_integers(values: NDArray[np.int64]) -> tuple[Sequence[int], NDArray[np.int32]]:
    nodes, edges = number_integers(values)
    return nodes if isinstance(nodes, range) else nodes.tolist(), edges


class _Fields:
    """The distinct fields of the end columns. Lists of texts here are parallel to `codes`."""

    def __init__(self, source: Source, body: Block, codes: NDArray[np.int64]) -> None:
        self.source, self.body, self.codes = source, body, codes

    def spelled_alike(self) -> tuple[list[str], bool]:
        """Each text in the spelling that all fields of its node get, and whether any changed."""
        written = self.body.texts(self.codes)
        joined = "".join(written)
        texts = list(map(str.strip if joined.isascii() else clean, written))
        if not all(texts):
            self._refuse(texts.index(""), "this row lacks an end")
        for error in SPREADSHEET_ERRORS if "#" in joined else ():
            if error in texts:
                self._refuse(texts.index(error), f"{error} is a spreadsheet's error, not a node")
        if any(sign in joined for sign in ".,+") and _STARTS_DECIMAL.search(as_lines(texts)):
            self._respell_whole_numbers(texts)
        return texts, texts != written

    def _respell_whole_numbers(self, texts: list[str]) -> None:
        respelled, unusual = {}, []
        for i, text in enumerate(texts):
            if text.endswith(".0") and is_integer(text[:-2]):
                respelled[i] = text[:-2]
            elif not text.isalnum() and is_decimal(text):
                if (value := whole_number(text)) is None:
                    return  # Beside 1.1 and 1.10, 1.0 is a name as well.
                respelled[i] = str(value)
                unusual.append(i)
        known = set(texts) if unusual else set()
        for i in unusual:
            text, plain = texts[i], respelled[i]
            if _ROUNDED.fullmatch(text) and len(text) - 5 < len(plain) > 11:
                self._refuse(i, f"{text} is an id that a spreadsheet has rounded: save it as text")
            if ROUND_THOUSANDS.fullmatch(text) and plain in known:
                self._refuse(i, f"{text} may be {plain} or {plain}000: save ids as plain numbers")
        for i, plain in respelled.items():
            texts[i] = plain

    def warn_of_odd_ones(self, texts: list[str]) -> None:
        """Warn of labels that are probably slips."""
        words = list(islice((i for i, text in enumerate(texts) if not is_integer(text)), 5))
        is_word = not texts[words[0]].isdigit() and not is_grouped(texts[words[0]])
        is_rare = len(words) < 5 and len(texts) >= 10 * len(words)
        if is_word and (is_rare or (len(words) == 2 and self._stand_alone(words))):
            self._warn(
                words[0],
                f"{shown(texts[words[0]])} is text among labels that are numbers, so all were "
                "read as text. Is this row an edge?",
            )
        if twin := find_lookalikes(texts, "node"):
            self._warn(texts.index(twin[0]), twin[1])
        lines = as_lines(texts)
        if "\n#" in lines or "\n%" in lines:
            self._warn_of_comment_marks(texts)
        if STARTS_GROUPED.search(lines):
            self._warn_of_thousands(texts)

    def _stand_alone(self, fields: list[int]) -> bool:
        """Whether they make one row and are in no other, as the header of a second table."""
        counts = np.isin(self.body.codes[:, :2], self.codes[fields]).sum(axis=1)
        return len(counts) > 3 and counts.sum() == counts.max() and not counts[0]

    def _warn_of_thousands(self, texts: list[str]) -> None:
        grouped = [i for i, text in enumerate(texts) if not is_integer(text)]
        if len(grouped) < len(texts) and all(is_grouped(texts[i]) for i in grouped):
            self._warn(
                grouped[0],
                f"{shown(texts[grouped[0]])} was read as text, and so all labels were. If it is a "
                "number, save the ids without marks between thousands",
            )

    def _warn_of_comment_marks(self, texts: list[str]) -> None:
        marked = np.array([text[0] in "#%" for text in texts])
        if marked.any() and not np.isin(self.body.codes[:, 1], self.codes[marked]).any():
            first = int(marked.argmax())
            self._warn(
                first,
                f"{shown(texts[first])} was read as a label. To make its line a comment, put a "
                f"space after the {texts[first][0]}",
            )

    def _line(self, field: int) -> int:
        rows = (self.body.codes[:, :2] == self.codes[field]).any(axis=1)
        return int(self.body.lines[rows.argmax()])

    def _refuse(self, field: int, cause: str) -> NoReturn:
        raise self.source.error(cause, self._line(field))

    def _warn(self, field: int, message: str) -> None:
        self.source.warn(message, self._line(field))
