"""Names for the nodes or edges of a format whose texts are exact, as in GML, GraphML and JSON."""

from collections.abc import Sequence
from typing import Any

from decrema._support.messages import shown
from decrema.io._parsed import are_names
from decrema.io._text.source import Source
from decrema.io._text.values import clean, typed


def names_in(source: Source, texts: Sequence[str]) -> Sequence[Any] | None:
    """The texts as labels, if each item has one of its own."""
    cleaned = list(map(clean, texts)) if are_names(texts) else [""]
    return None if "" in cleaned else typed(kept_apart(source, texts, cleaned))


def kept_apart(source: Source, exact: Sequence[Any], cleaned: Sequence[Any]) -> Sequence[Any]:
    """The cleaned names, unless that would make one of two that the file tells apart."""
    if len(set(cleaned)) == len(cleaned) or len(set(exact)) < len(exact):
        return cleaned
    seen: dict[Any, Any] = {}
    for name, key in zip(exact, cleaned, strict=True):
        if (twin := seen.setdefault(key, name)) != name:
            source.warn(
                f"{shown(twin)} and {shown(name)} differ only in blank space or in how a letter "
                "is composed, and were kept apart"
            )
            break
    return exact
