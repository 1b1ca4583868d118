"""The usual names of a table's columns."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from decrema.io._text.values import clean

_PLACES = "node vertex bus junction station stop point airport city site end terminal n v"
_THINGS = {
    place + key
    for place in ("", *_PLACES.split())
    for key in ("", "id", "name", "label", "number", "num", "no", "code", "index", "idx")
}
# Best first. A name is its word with any of _THINGS before or after it: from_bus, FromNodeId.
_PAIRS = (
    ("source src", "target tgt trg dst dest destination sink"),
    ("u", "v"),
    ("from fr f von", "to t nach"),
    ("origin orig", "destination dest"),
    ("tail", "head"),
    ("upstream us", "downstream ds"),
    ("hv", "lv"),
    ("parent", "child"),
    ("init", "term"),
    ("sending sender send", "receiving receiver receive recv"),
    ("start begin", "end"),
    ("0", "1"),
    ("1", "2"),
    ("a", "b"),
    ("i", "j"),
)
_ONLY_BEFORE = {
    **dict.fromkeys(("f", "t"), ("bus", "node")),
    **dict.fromkeys(("us", "ds", "init", "term"), ("node",)),
    **dict.fromkeys(("hv", "lv"), ("bus",)),
}
_END_WORDS = {word for pair in _PAIRS for side in pair for word in side.split()}
_COULD_BE_LABEL = re.compile(r".|.*[0-9]|.*[ab]")

_WORD = re.compile(r"[A-Z]?[a-z]+|[^\W\d_a-z]+(?![a-z])|[^\W\d_]+|\d+")
_SAVED_INDEX = re.compile(r"Unnamed: [0-9]+|__index_level_0__")

_NODE_WORDS = ("node", "vertex", "vertices", "bus", "buses", "junction", "station", "substation")
_EDGE_WORDS = (
    *("edge", "link", "pipe", "branch", "branches", "line", "street", "road", "arc", "segment"),
    *("transformer", "trafo", "cable", "pump", "valve", "switch", "switches", "breaker"),
)
_KIND_OF_WORD = {
    word + plural: kind
    for kind, words in (("nodes", _NODE_WORDS), ("edges", _EDGE_WORDS))
    for word in words
    for plural in ("", "s")
}
_ID = re.compile(r"(ids?|labels?|number|num|no|nr|index|idx|name|code)$")

EDGE_ID = ("id", "edgeid", "linkid", "lineid", "branchid", "pipeid", "lid", "name", "label")
# For x and for y, best first. A column has one of them among the words of its name.
AXES = (
    ("x", "xcoord", "xpos", "posx", "lon", "lng", "long", "longitude", "easting", "east"),
    ("y", "ycoord", "ypos", "posy", "lat", "latitude", "northing", "north"),
)


class Ends(NamedTuple):
    columns: tuple[int, int]
    could_be_labels: bool  # such as u and v, or node1 and node2
    rivals: tuple[int, int] | None = None  # a pair that is named in quite another way


def simplified(name: str) -> str:
    """Without letter case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", name[:100].casefold())


def words_in(name: str) -> list[str]:
    """In lower case: "FromBus_2" has from, bus and 2."""
    return [word.casefold() for word in _WORD.findall(name[:100])]


def as_written(name: str) -> str:
    """Empty for a name that pandas made up, for a column that had none."""
    return "" if _SAVED_INDEX.fullmatch(name) else name


def kind_named(field: object) -> str | None:
    """The kind, "nodes" or "edges", if the field is a word for one, such as "bus" or "pipe"."""
    return _KIND_OF_WORD.get(field.casefold().rstrip(":")) if isinstance(field, str) else None


def kind_identified(name: str) -> str | None:
    """What a column of this name identifies: "nodes", "edges", or for a bare "id", "rows"."""
    plain = simplified(name)
    word = _ID.sub("", plain)
    return (
        "rows"
        if word in ("", "object", "row") or plain in ("fid", "gid", "uid")
        else kind_named(word)
    )


def group_of(word: str) -> str:
    """The same for all the names of one kind of edge: "trafo", "Transformers", "transformer2w"."""
    word = re.sub(r"((?<=ch)es|s|2w)$", "", simplified(word))
    return word.replace("transformer", "trafo")


def is_axis(name: str) -> bool:
    """Whether the column may hold a coordinate."""
    return not {*AXES[0], *AXES[1]}.isdisjoint(words_in(name))


def position_of(header: Sequence[str], wanted: str) -> int | None:
    """The column that the caller means, in that spelling or in one like it."""
    for form in clean, simplified:
        forms = [form(name) for name in header]
        if form(wanted) and form(wanted) in forms:
            return forms.index(form(wanted))
    return None


def find_ends(header: Sequence[str]) -> Ends | None:
    """The two columns whose names say that they hold the ends of edges."""
    return _find_ends(tuple(name[:100] for name in header[:1000]))


@lru_cache(maxsize=16)  # each rule asks again
def _find_ends(header: tuple[str, ...]) -> Ends | None:
    names = list(map(simplified, header))
    pairs = _named_pairs(names)
    if any(name[-1:] in ("1", "a") for name in names):  # from1 and to1
        stems = _named_pairs(["".join(_without_ordinal(name)) for name in header])
        pairs = stems if stems and (not pairs or further_ends(header, stems[0])) else pairs
    if not pairs:
        return None
    best = pairs[0]
    others = (pair for pair in [*pairs, *further_ends(header, best)] if not set(pair) & set(best))
    rivals = next(others, None)
    return Ends(best, all(_COULD_BE_LABEL.fullmatch(names[column]) for column in best), rivals)


def further_ends(header: Sequence[str], ends: tuple[int, int]) -> list[tuple[int, int]]:
    """The other pairs that are named as `ends` is, but for a number: from 2 and to 2."""
    stems = [_without_ordinal(name) for name in header[:1000]]
    if stems[ends[0]] == stems[ends[1]]:
        return []
    sides = ([i for i, stem in enumerate(stems) if stem == stems[end] and i != end] for end in ends)
    return list(zip(*sides, strict=False))


def _without_ordinal(name: str) -> list[str]:
    return [word for word in words_in(name) if not is_ordinal(word)]


def is_ordinal(word: str) -> bool:
    """Whether the word only tells a column from others like it."""
    return word.isdigit() or word in ("a", "b", "c", "first", "second", "third", "other")


def lone_end(header: Sequence[str]) -> str | None:
    """A name that clearly is one of a pair, for a header in which no pair was found."""
    clear = ("source", "target", "from", "to", "frombus", "tobus", "fromnode", "tonode")
    return next((name for name in header if simplified(name) in clear), None)


def find(header: Sequence[str], wanted: Sequence[str], besides: Sequence[int]) -> int | None:
    """The column with the earliest of the `wanted` names."""
    names = [None if i in besides else simplified(name) for i, name in enumerate(header)]
    return next((names.index(name) for name in wanted if name in names), None)


def _named_pairs(names: Sequence[str]) -> list[tuple[int, int]]:
    readings = [(i, *reading) for i, name in enumerate(names) for reading in _as_end(name)]
    pairs = []
    for sides in _PAIRS if len(readings) > 1 else ():
        firsts, seconds = ([(i, of) for i, w, of in readings if w in s.split()] for s in sides)
        # from_id goes with to_id rather than with to_name.
        partners = {of: i for i, of in reversed(seconds)}
        pairs += [(i, partners[of]) for i, of in firsts if partners.get(of, i) != i][:1]
    return pairs


@lru_cache(maxsize=1024)
def _as_end(name: str) -> list[tuple[str, str]]:
    """Each way to read a simplified name as the word for an end, with what stands around it."""
    if name in ("0", "1", "2", "a", "b"):
        return []
    starts, stops = (
        [i for i in range(len(name) + 1) if (name[i:] if is_tail else name[:i]) in _THINGS]
        for is_tail in (False, True)
    )
    return [
        (name[i:j], name[:i] + name[j:])
        for i in starts
        for j in stops
        if name[i:j] in _END_WORDS and name.startswith(_ONLY_BEFORE.get(name[i:j], ""), j)
    ]
