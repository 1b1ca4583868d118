"""EPANET input files, as its toolkit reads them.

Ids are text, and those of nodes are apart from those of links. A keyword is matched by its start.
"""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from functools import cached_property
from itertools import repeat
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import counted, shown
from decrema._support.polylines import Polylines
from decrema.errors import InvalidInput
from decrema.io import _parsed
from decrema.io._format import HEAD_BYTES, Format
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import Source
from decrema.io._text.values import clean, is_number, number

# Sections go by their first four letters.
_NODES = ("JUNC", "RESE", "TANK")
_LINKS = ("PIPE", "PUMP", "VALV")
_DRAWINGS = ("COOR", "VERT")
_USED = (*_NODES, *_LINKS, *_DRAWINGS, "STAT", "DEMA", "OPTI")
_UNUSED = (
    *("TITL", "TAGS", "PATT", "CURV", "CONT", "RULE", "ENER", "EMIT", "LEAK", "QUAL"),
    *("SOUR", "REAC", "MIXI", "TIME", "REPO", "LABE", "BACK", "ROUG"),
)
_SECTION = rb"^[ \t]*+\[(TITLE|JUNCTIONS|RESERVOIRS|TANKS|PIPES|PUMPS|VALVES|OPTIONS)\]([ \t;]|$)"
_TOKEN = re.compile(r'"([^"]*)"?|([^ \t\0]+)')
_WIDE_SPACE = re.compile(r"[^\S\0-\x7f]")
_LEADING_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")
_FLOW_UNITS = ("CFS", "GPM", "AFD", "MGD", "IMGD", "LPS", "LPM", "CMH", "CMD", "MLD", "CMS", "SI")


class _Entry(NamedTuple):
    line: int
    section: str
    tokens: list[str]


_Sections = dict[str, list[_Entry]]


def parse(source: Source) -> ParsedNetwork:
    text = source.data.decode()
    try:
        return _parse(source, text)
    except InvalidInput:
        if not (space := _WIDE_SPACE.search(text)):
            raise
    source.warnings.clear()
    line = text.count("\n", 0, space.start()) + 1
    source.warn("took no-break and other wide spaces as separators, which EPANET does not", line)
    return _parse(source, _WIDE_SPACE.sub(" ", text))


def _parse(source: Source, text: str) -> ParsedNetwork:
    sections, drawings, has_end = _read_sections(source, text)
    nodes = sorted(entry for name in _NODES for entry in sections[name])
    links = sorted(entry for name in _LINKS for entry in sections[name])
    if not nodes:
        cause = "there are no [JUNCTIONS], [RESERVOIRS] or [TANKS]: the file may be cut short"
        raise source.error(cause, source.last_line)
    ids = [node.tokens[0] for node in nodes]
    index = _parsed.index_nodes(source, ids, lambda i: nodes[i].line)
    ends = [end for link in links for end in [*link.tokens, None, None][1:3]]
    edges = _parsed.resolve_ends(source, index, ends, lambda i: links[i].line)
    closed = _closed_links(source, links, sections["STAT"])
    if not has_end:
        unlinked = len(nodes) - len(np.unique(edges))
        if unlinked or not source.data.endswith(b"\n"):
            source.warn("there is no [END]: the file may be cut short", source.last_line)
        else:
            source.notes.append("there is no [END]")
    stores = [node.tokens for node in nodes if node.section != "JUNC"]
    result = ParsedNetwork(
        ids,
        edges,
        identifies_edges=True,
        edge_labels=[link.tokens[0] for link in links],
        sources=[tokens[0] for tokens in stores],
        positions=_positions(source, drawings["COOR"], index),
        inactive=closed,
        source_kinds={
            "reservoirs": [tokens[0] for tokens in stores if not _is_tank(tokens)],
            "tanks": [tokens[0] for tokens in stores if _is_tank(tokens)],
        },
    )
    _add_demands(source, sections, nodes, index, result)
    if drawings["VERT"]:
        result.geometry = _courses(source, drawings["VERT"], result)
    return result


def _is_tank(tokens: list[str]) -> bool:
    """Whatever its section, a node without levels or with a diameter of 0 is a reservoir."""
    return len(tokens) > 3 and (len(tokens) < 6 or number(tokens[5]) != 0)


def _read_sections(source: Source, content: str) -> tuple[_Sections, dict[str, list[str]], bool]:
    """The entries of the sections, the lines of the drawings, and whether there is an [END]."""
    drawings: dict[str, list[str]] = {name: [] for name in _DRAWINGS}
    sections: _Sections = defaultdict(list)
    section, unknown = "TITL", None
    for line, text in enumerate(content.split("\n"), start=1):
        text = text.partition(";")[0].strip()
        if not text:
            continue
        if text[0] == "[":
            name = text[1:].lstrip()[:4].upper()
            if name == "END]":
                return sections, drawings, True
            if name == "COND":
                raise source.error("[CONDUITS] belongs to SWMM, not to EPANET", line)
            unknown = None if name in _USED + _UNUSED else (text, line)
            if unknown and text[-1] != "]":  # more follows the bracket
                if section in _USED:  # so it may have been meant as a row
                    _warn_of_section(source, *unknown)
                if section in (*_USED, "TITL"):
                    unknown = None
            section = name
        elif section in drawings:
            drawings[section].append(text)
        elif section in _USED:
            is_plain = text.isascii() and '"' not in text and "\0" not in text
            if tokens := text.split() if is_plain else _tokens(text):
                sections[section].append(_Entry(line, section, tokens))
        elif unknown:
            _warn_of_section(source, *unknown)
            unknown = None
    return sections, drawings, False


def _warn_of_section(source: Source, header: str, line: int) -> None:
    source.warn(f"the section {shown(header)} is unknown and was left out", line)


def _tokens(text: str) -> list[str]:
    return [clean(quoted or bare) for quoted, bare in _TOKEN.findall(text) if not bare.isspace()]


def _keyword(token: str, *keywords: str) -> str | None:
    token = token.upper()
    return next(filter(token.startswith, keywords), None)


class _Links:
    """Finds the links that a row of [STATUS] names."""

    def __init__(self, source: Source, links: list[_Entry]) -> None:
        self.index: dict[str, int] = {}
        for position, link in enumerate(links):
            if self.index.setdefault(link.tokens[0], position) != position:
                raise source.error(f"link {shown(link.tokens[0])} is declared twice", link.line)

    def between(self, first: str, last: str) -> NDArray[np.intp]:
        """By the numbers that ids begin with, if both bounds have one above 0; else as text."""
        low, high = _leading_integer(first), _leading_integer(last)
        if low > 0 and high > 0:
            numbers, links = self._by_number
            return links[bisect_left(numbers, low) : bisect_right(numbers, high)]
        ids, links = self._by_text
        return links[bisect_left(ids, first) : bisect_right(ids, last)]

    @cached_property
    def _by_number(self) -> tuple[list[int], NDArray[np.intp]]:
        numbers = list(map(_leading_integer, self.index))
        return sorted(numbers), np.argsort(numbers)

    @cached_property
    def _by_text(self) -> tuple[list[str], NDArray[np.intp]]:
        ids = sorted(self.index)
        return ids, np.array([self.index[name] for name in ids], dtype=np.intp)


def _leading_integer(text: str) -> int:
    found = _LEADING_INTEGER.match(text)
    return int(found[0]) if found else 0


def _closed_links(source: Source, links: list[_Entry], statuses: list[_Entry]) -> NDArray[np.bool_]:
    """At the start of a simulation: controls and rules are not applied."""
    named = _Links(source, links)
    states = np.array([_first_state(source, link) for link in links], dtype="U6")
    closed: NDArray[np.bool_] = states == "CLOSED"
    is_pump = np.array([link.section == "PUMP" for link in links], dtype=bool)
    for entry in statuses:
        *names, status = entry.tokens
        if len(names) == 1 and names[0] in named.index:
            chosen = np.array([named.index[names[0]]])
        elif len(names) > 1:
            chosen = named.between(*names[:2])
            if not len(chosen):
                source.warn(f"no link is in the range {shown(' '.join(names[:2]))}", entry.line)
            chosen = chosen[states[chosen] != "CV"]
        else:
            cause = f"expected a declared link and its status, not {shown(' '.join(entry.tokens))}"
            raise source.error(cause, entry.line)
        if word := _keyword(status, "OPEN", "CLOSED", "ACTIVE"):
            closed[chosen] = word == "CLOSED"
        elif is_number(status):  # a pump's speed or a valve's setting; nothing to a pipe
            closed[chosen[is_pump[chosen]]] = number(status) == 0
            closed[chosen[states[chosen] == "ACTIVE"]] = False
        else:
            raise source.error(f"{shown(status)} is not OPEN, CLOSED or a setting", entry.line)
    return closed


def _first_state(source: Source, link: _Entry) -> str:
    """OPEN, CLOSED, CV for a check valve, or ACTIVE for a valve that has a setting."""
    tokens = link.tokens
    if link.section == "PUMP":
        pairs = zip(tokens[3::2], tokens[4::2], strict=False)
        speeds = [value for key, value in pairs if _keyword(key, "SPEE")]
        return "CLOSED" if speeds and number(speeds[-1]) == 0 else "OPEN"
    if link.section == "VALV":
        return "OPEN" if len(tokens) > 4 and _keyword(tokens[4], "GPV") else "ACTIVE"
    # The status follows the length, diameter, roughness and an optional loss coefficient.
    for token in tokens[3:8]:
        if token[:1].isalpha() and (word := _keyword(token, "OPEN", "CLOSED", "CV")):
            return word
        if not token.isdecimal() and not is_number(token):
            cause = f"{shown(token.upper())} is not a number, OPEN, CLOSED or CV"
            raise source.error(cause, link.line)
    return "OPEN"


def _add_demands(
    source: Source,
    sections: _Sections,
    nodes: list[_Entry],
    index: dict[str, int],
    result: ParsedNetwork,
) -> None:
    """Base demands times the multiplier. A junction's rows in [DEMANDS] replace its own demand."""
    unusable = []

    def value(entry: _Entry, column: int, otherwise: float) -> float:
        found = number(entry.tokens[column]) if column < len(entry.tokens) else np.nan
        if found != found:
            unusable.append(entry)
        return found if found == found else otherwise

    demands = [
        value(node, 2, 0.0) if node.section == "JUNC" and len(node.tokens) > 2 else 0.0
        for node in nodes
    ]
    listed: dict[int, float] = defaultdict(float)
    multiplier, unit = 1.0, "GPM"
    for entry in sorted(sections["DEMA"] + sections["OPTI"]):
        first, *rest = entry.tokens
        if entry.section == "OPTI":
            if rest and _keyword(first, "UNIT"):
                unit = _keyword(rest[0], *_FLOW_UNITS) or rest[0]
            elif len(rest) > 1 and _keyword(first, "DEMA") and not _keyword(rest[0], "MODEL"):
                multiplier = value(entry, 2, multiplier)
        elif first in index:
            if nodes[index[first]].section == "JUNC":
                listed[index[first]] += value(entry, 1, 0.0)
        elif _keyword(first, "MULT"):  # where EPANET took it before version 2.3
            multiplier = value(entry, 1, multiplier)
        else:
            unusable.append(entry)
    for node, demand in listed.items():
        demands[node] = demand
    with np.errstate(over="ignore", invalid="ignore"):
        weights = np.array(demands) * multiplier
    if not np.isfinite(weights).all():
        source.notes.append("there are no weights, since the demands are out of range")
        return
    result.weights, result.weight_unit = weights, "LPS" if unit == "SI" else unit
    if unusable:
        first_row = min(unusable)
        result.weights_caveat = source.located(
            f"the demands leave out {counted(len(unusable), 'row')} that EPANET would refuse, "
            f"such as {shown(' '.join(first_row.tokens))}",
            first_row.line,
        )


def _points(
    source: Source, lines: list[str], index: dict[str, int], section: str
) -> tuple[NDArray[np.intp], NDArray[np.float64]]:
    """What each usable row of a drawing names, and its x and y."""
    text = " ; ".join(lines)  # no line has this mark any more
    tokens = text.split()
    is_plain = text.isascii() and '"' not in text and "\0" not in text
    if not is_plain or len(tokens) != 4 * len(lines) - 1 or set(tokens[3::4]) - {";"}:
        tokens = [token for line in lines for token in [*_tokens(line), "", "", "", ""][:4]]
    try:
        points = np.column_stack([list(map(float, tokens[axis::4])) for axis in (1, 2)])
    except ValueError:
        points = np.column_stack([list(map(number, tokens[axis::4])) for axis in (1, 2)])
    named = np.array(list(map(index.get, tokens[::4], repeat(-1))), dtype=np.intp)
    usable = np.isfinite(points).all(axis=1) & (named >= 0)
    if unusable := len(lines) - int(usable.sum()):
        source.notes.append(f"left out {counted(unusable, 'unusable row')} of [{section}]")
    return named[usable], points[usable]


def _positions(source: Source, lines: list[str], index: dict[str, int]) -> NDArray[np.float64]:
    positions = np.full((len(index), 2), np.nan)
    nodes, points = _points(source, lines, index, "COORDINATES")
    positions[nodes] = points
    return positions


def _courses(source: Source, lines: list[str], parsed: ParsedNetwork) -> Polylines | None:
    """Each link from its first node, through its vertices, to its second, if both have a place."""
    assert parsed.positions is not None
    index = {label: link for link, label in enumerate(parsed.edge_labels or ())}
    bent, bends = _points(source, lines, index, "VERTICES")
    ends, every = parsed.positions[parsed.edges], np.arange(len(index))
    links, points = np.concatenate([every, bent, every]), np.vstack([ends[:, 0], bends, ends[:, 1]])
    order = np.argsort(links, kind="stable")
    order = order[np.isfinite(ends[links[order]]).all(axis=(1, 2))]
    sizes = np.bincount(links[order], minlength=len(index))
    return Polylines(points[order], sizes) if len(order) else None


def _has_section(source: Source) -> bool:
    head = source.data[:HEAD_BYTES]
    return b"[" in head and bool(re.search(_SECTION, head, re.IGNORECASE | re.MULTILINE))


FORMAT = Format(
    "epanet",
    parse,
    signature=_has_section,
    suffixes=(".inp",),
    aliases=("inp",),
    priority=-2,  # another format may quote such a line
)
