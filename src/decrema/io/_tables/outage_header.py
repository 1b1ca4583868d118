"""What each column of a table of outages holds, by its name."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from decrema.io._tables.cells.column_names import (
    find_ends,
    further_ends,
    is_ordinal,
    kind_named,
    words_in,
)

_KIND_WORDS = ("kind", "type", "elementtype", "componenttype", "table", "sheet", "et")
_ELEMENT_WORDS = ("element", "component", "asset", "equipment", "device")  # a kind, or a name
_NAME_WORDS = ("contingency", "set", "scenario", "case", "group", "name")
_OUTAGE_WORDS = ("", "outage", "outages", "failure", "failures", "contingencies", *_ELEMENT_WORDS)
_ACTION_WORDS = ("action", "operation", "op", "aktion")
_STATE_WORDS = ("status", "state", "newstatus", "newstate", "brstatus", "inservice", "active")
_DAY = re.compile(r"(event|start)?(date|day|datum)")
_TIME = re.compile(
    r"(event|start|date)?(t|time|timestamp|when|zeit|hours?|minutes?|seconds)"
    r"(s|h|hr|hrs|min|sec|hours|minutes|seconds|days|utc)?"
)
_ASIDE = re.compile(
    r"step|order|rank|cause|reason|comments?|description|notes?|remarks?|duration|probability"
    r"|weight|num(components|bridges|articulationpoints|supplied|lost|regained)"
    r"|(largest|nearest|cutoff|monitored|limiting|supplied|lost|regained).*|shortfall"
    r"|(twoedge|bi)?connected|connectedweight|critical(node|edge)"
)
_FILLER = re.compile(
    r"^(failed|removed|closed|outaged|tripped)|(ids?|labels?|number|no|nr|index|idx|out)$"
)


@dataclass(frozen=True)
class Header:
    """The positions of the columns, by what they hold."""

    names: Sequence[str]
    words: list[str]  # the names, without what only numbers them or says that they are ids
    pairs: list[tuple[int, int]]  # the ends of an edge, and of further ones
    nodes: list[int]
    edges: list[int]
    kind: int | None  # says "node" or "edge" on each row
    name: int | None  # of the set that a row belongs to
    action: int | None
    state: int | None  # tells the action by what it leaves: in service or not
    times: list[int]  # one column, or a date and a time of day
    others: list[int]  # may hold outages, if no column above does
    is_recognised: bool

    @classmethod
    def of(cls, names: Sequence[str]) -> "Header":
        """What the names mean, if they are a header."""
        words = list(map(_word_of, names))
        kinds = [kind_named(word.removesuffix("name")) for word in words]

        def only(choices: Sequence[str]) -> int | None:
            return next((words.index(word) for word in choices if words.count(word) == 1), None)

        found = find_ends(names)
        pairs = [found.columns, *further_ends(names, found.columns)] if found else []
        days = [i for i, word in enumerate(words) if _DAY.fullmatch(word)]
        times = days[:1] + [i for i, word in enumerate(words) if _TIME.fullmatch(word)][:1]
        if pairs:
            first, second = pairs[0]
            if any(kinds) and {words[first], words[second]} <= {"start", "begin", "end"}:
                pairs, times = [], times or [first]  # as in "pipe,start,end"
            elif words[first] == words[second] and words.count(words[first]) > 2:
                series = [i for i, word in enumerate(words) if word == words[first]]
                pairs, kinds = [], [None if i in series else k for i, k in enumerate(kinds)]
        elif kinds.count("nodes") > 3:
            # node1_a, node2_a, node1_b and node2_b: the values must tell if they are ends.
            twice = (sum(map(is_ordinal, words_in(name))) > 1 for name in names)
            kinds = [
                None if is_twice else kind for kind, is_twice in zip(kinds, twice, strict=True)
            ]
        ends = {end for pair in pairs for end in pair}
        times = [i for i in times if i not in ends]
        nodes = [i for i, kind in enumerate(kinds) if kind == "nodes" and i not in ends]
        edges = [i for i, kind in enumerate(kinds) if kind == "edges" and i not in ends]
        kind, name = only(_KIND_WORDS + _ELEMENT_WORDS), only(_NAME_WORDS)
        has_more = sum(bool(word) and not _is_aside(word) for word in words) > 1
        if name is None and kind is None and (pairs or nodes or edges or has_more):
            name = next((i for i, word in enumerate(words) if not word and i not in ends), None)
        if len(names) == 1:
            kind = name = None
        action, state = only(_ACTION_WORDS), only(_STATE_WORDS)
        others = [
            i
            for i, word in enumerate(words)
            if not _is_aside(word) and word not in _KIND_WORDS and i not in (action, state, *times)
        ]
        is_named = any(
            (i not in others or word in _NAME_WORDS + _OUTAGE_WORDS) and any(map(str.isalpha, text))
            for i, (word, text) in enumerate(zip(words, names, strict=True))
        )
        if len(names) == 1 and not times:
            action, state, others = None, None, [0]
        is_recognised = bool(found or any(kinds) or is_named)
        return cls(
            names,
            words,
            pairs,
            nodes,
            edges,
            kind,
            name,
            action,
            state,
            times,
            others,
            is_recognised,
        )

    @property
    def width(self) -> int:
        return len(self.names)

    @cached_property
    def named_columns(self) -> set[int]:
        """Those whose names say that they hold nodes or edges."""
        return {*self.nodes, *self.edges, *(end for pair in self.pairs for end in pair)}

    @cached_property
    def only_pair(self) -> tuple[int, int] | None:
        """The ends of an edge, if no column has any other outage or tells its kind."""
        return (
            self.pairs[0]
            if len(self.named_columns) == 2 * len(self.pairs) == 2 and self.kind is None
            else None
        )

    @cached_property
    def besides_ends(self) -> list[int]:
        """The `others` that are no end and tell no kind."""
        taken = {self.kind, *(end for pair in self.pairs for end in pair)}
        return [column for column in self.others if column not in taken]


def is_series(names: Sequence[str]) -> bool:
    """Whether the names are one word, counted off: outage 1, outage 2."""
    numbers = [[word for word in words_in(name) if word.isdigit()] for name in names]
    counts = any(numbers == [[str(i + first)] for i in range(len(names))] for first in (0, 1))
    return len(names) > 1 and counts and len(set(map(_word_of, names))) == 1


def _is_aside(word: str) -> bool:
    return any(pattern.fullmatch(word) for pattern in (_ASIDE, _DAY, _TIME))


def _word_of(name: str) -> str:
    words = words_in(name)
    return _FILLER.sub("", "".join([word for word in words if not is_ordinal(word)] or words))
