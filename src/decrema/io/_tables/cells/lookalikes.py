"""Finds two names that were probably meant to be one."""

import unicodedata
from collections.abc import Sequence
from itertools import repeat

import numpy as np

from decrema._support.messages import shown


def as_lines(texts: Sequence[str]) -> str:
    """Each text between line ends. One search of this is far quicker than a look at each."""
    return "\n" + "\n".join(texts) + "\n"


def find_lookalikes(texts: Sequence[str], noun: str) -> tuple[str, str] | None:
    """The first text that looks like an earlier, different one, and the warning of it."""
    if not _any_may_look_alike(as_lines(texts)):
        return None
    seen: dict[str, str] = {}
    for text in texts:
        if (twin := seen.setdefault(_folded(text).strip().rstrip("."), text)) != text:
            return text, (
                f"{shown(text)} and {shown(twin)} were read as two {noun}s, though they differ "
                "only in letter case, letter width, padding or a final period"
            )
    return None


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()


def _any_may_look_alike(lines: str) -> bool:
    is_trimmed = not any(mark in lines for mark in (".\n", " \n", "\n "))
    if is_trimmed and lines.isascii() and lines in (lines.lower(), lines.upper()):
        return False
    folded = map(str.rstrip, map(str.strip, _folded(lines)[1:-1].split("\n")), repeat("."))
    hashes = np.sort(np.fromiter(map(hash, folded), np.int64))
    return bool((hashes[1:] == hashes[:-1]).any())
