"""Recognises the header of a table of outages, and what each of its columns holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from decrema.io._tables.column_names import find_ends, simplified

_NODE_WORDS = ("node", "vertex", "vertices", "bus", "buses", "junction", "station", "substation")
_EDGE_WORDS = ("edge", "link", "pipe", "branch", "branches", "line", "street", "road", "arc")
_KIND_OF_WORD = {
    word + plural: kind
    for kind, words in (("nodes", _NODE_WORDS), ("edges", _EDGE_WORDS))
    for word in words
    for plural in ("", "s")
}
_KIND_WORDS = ("kind", "type", "element")
_NAME_WORDS = ("contingency", "set", "scenario", "case", "group", "name")
_OUTAGE_WORDS = ("", "outage", "outages", "failure", "failures", "contingencies")
_ASIDE_WORDS = (
    *("step", "t", "time", "timestamp", "date", "day", "hour", "minute", "order", "rank"),
    *("cause", "comment", "comments", "description", "note", "notes", "remark", "remarks"),
    *("duration", "probability", "weight"),
)
_FILLER = re.compile(r"^(failed|removed|closed)|(ids?|labels?|number|no|index)$")


@dataclass(frozen=True)
class Header:
    """The positions of the columns, by what they hold."""

    ends: tuple[int, int] | None
    nodes: list[int]
    edges: list[int]
    kind: int | None  # says "node" or "edge" on each row
    name: int | None  # of the set that a row belongs to
    others: list[int]  # may hold outages, if no column above does
    width: int
    is_recognised: bool

    @classmethod
    def of(cls, fields: Sequence[Any]) -> "Header":
        """What the fields mean, if they are a header."""
        words = [_FILLER.sub("", simplified(str(field))) for field in fields]
        kinds = [kind_named(re.sub(r"(name|[0-9]+)$", "", word)) for word in words]

        def first(choices: Sequence[str]) -> int | None:
            return next((words.index(word) for word in choices if word in words), None)

        found = find_ends([str(field) for field in fields])
        ends = found.columns if found else None
        if ends and any(kinds) and {words[end] for end in ends} <= {"start", "begin", "end"}:
            ends = None  # in "pipe,start,end" they are times
        nodes = [i for i, kind in enumerate(kinds) if kind == "nodes" and i not in (ends or ())]
        edges = [i for i, kind in enumerate(kinds) if kind == "edges"]
        kind, name = first(_KIND_WORDS), first(_NAME_WORDS)
        if name is None and kind is None and (ends or nodes or edges):
            name = first([""])  # such as "id"
        if len(fields) == 1:
            kind = name = None
        others = [i for i, word in enumerate(words) if i != kind and word not in _ASIDE_WORDS]
        known = (*_KIND_WORDS, *_NAME_WORDS, *_OUTAGE_WORDS, *_ASIDE_WORDS)
        named = any(
            word in known for word, field in zip(words, fields, strict=True) if _is_word(field)
        )
        is_recognised = bool(ends or any(kinds) or named)
        return cls(ends, nodes, edges, kind, name, others, len(fields), is_recognised)


def kind_named(field: Any) -> str | None:
    """The kind, "nodes" or "edges", if the field is a word for one, such as "bus" or "pipe"."""
    return _KIND_OF_WORD.get(field.casefold().rstrip(":")) if isinstance(field, str) else None


def _is_word(field: Any) -> bool:
    return any(map(str.isalpha, str(field)))
