"""EPANET input files. Ids are text, and those of nodes are apart from those of links."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from decrema._support.messages import counted, shown
from decrema.io import _parsed
from decrema.io._format import HEAD_BYTES, Format
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import Source
from decrema.io._text.values import clean, is_number, number

# Sections go by their first four letters.
_NODES = ("JUNC", "RESE", "TANK")
_LINKS = ("PIPE", "PUMP", "VALV")
_USED = (*_NODES, *_LINKS, "STAT", "COOR")
_UNUSED = (
    *("TITL", "TAGS", "DEMA", "PATT", "CURV", "CONT", "RULE", "ENER", "EMIT", "LEAK", "QUAL"),
    *("SOUR", "REAC", "MIXI", "TIME", "REPO", "OPTI", "VERT", "LABE", "BACK", "ROUG"),
)
_TOKEN = re.compile(r'"([^"]*)"?|([^\s\0]+)')
_SECTION = rb"^[ \t]*+\[(TITLE|JUNCTIONS|RESERVOIRS|TANKS|PIPES|PUMPS|VALVES|OPTIONS)\][ \t]*+(;|$)"


class _Entry(NamedTuple):
    section: str
    tokens: list[str]
    line: int


def parse(source: Source) -> ParsedNetwork:
    sections, has_end = _read_sections(source)
    nodes = sorted((e for name in _NODES for e in sections[name]), key=lambda entry: entry.line)
    links = sorted((e for name in _LINKS for e in sections[name]), key=lambda entry: entry.line)
    if not nodes:
        cause = "there are no [JUNCTIONS], [RESERVOIRS] or [TANKS]: the file may be cut short"
        raise source.error(cause, source.last_line)
    ids = [node.tokens[0] for node in nodes]
    index = _parsed.index_nodes(source, ids, lambda i: nodes[i].line)
    ends = [end for link in links for end in [*link.tokens, None, None][1:3]]
    edges = _parsed.resolve_ends(source, index, ends, lambda i: links[i].line)
    if not has_end:
        unlinked = len(nodes) - len(np.unique(edges))
        if unlinked or not source.data.endswith(b"\n"):
            source.warn("there is no [END]: the file may be cut short", source.last_line)
        else:
            source.notes.append("there is no [END]")
    return ParsedNetwork(
        ids,
        edges,
        identifies_edges=True,
        edge_labels=[link.tokens[0] for link in links],
        sources=[node.tokens[0] for node in nodes if node.section != "JUNC"],
        positions=_positions(source, sections["COOR"], index),
        inactive=_closed_links(source, links, sections["STAT"]),
    )


def _read_sections(source: Source) -> tuple[dict[str, list[_Entry]], bool]:
    """The entries of each section that matters, and whether the file reaches [END]."""
    sections: dict[str, list[_Entry]] = defaultdict(list)
    section, unknown = "TITL", None
    for line, text in enumerate(source.data.decode().split("\n"), start=1):
        text = text.partition(";")[0].strip()
        if not text:
            continue
        if text[0] == "[" and (text[-1] == "]" or text[1:5].upper() in (*_USED, "END]")):
            section = text[1:].lstrip()[:4].upper()
            if section == "END]":
                return sections, True
            if section == "COND":
                raise source.error("[CONDUITS] belongs to SWMM, not to EPANET", line)
            unknown = None if section in _USED + _UNUSED else (text, line)
        elif section in _USED:
            is_plain = text.isascii() and '"' not in text and "\0" not in text
            if tokens := text.split() if is_plain else list(_tokens(text)):
                sections[section].append(_Entry(section, tokens, line))
        elif unknown:
            source.warn(f"the section {shown(unknown[0])} is unknown and was left out", unknown[1])
            unknown = None
    return sections, False


def _tokens(text: str) -> Iterator[str]:
    return (clean(quoted or bare) for quoted, bare in _TOKEN.findall(text))


def _closed_links(source: Source, links: list[_Entry], statuses: list[_Entry]) -> NDArray[np.bool_]:
    """At the start of a simulation: controls and rules are not applied."""
    index: dict[str, int] = {}
    for position, link in enumerate(links):
        if index.setdefault(link.tokens[0], position) != position:
            raise source.error(f"link {shown(link.tokens[0])} is declared twice", link.line)
    closed = np.array([_starts_closed(source, link) for link in links], dtype=bool)
    is_pump = np.array([link.section == "PUMP" for link in links], dtype=bool)
    is_valve = np.array([link.section == "VALV" for link in links], dtype=bool)
    numbers = np.array([number(name) for name in index])
    for entry in statuses:
        *names, status = entry.tokens
        if len(names) == 1 and names[0] in index:
            chosen = np.array([index[names[0]]])
        elif len(names) == 2 and all(map(is_number, names)):  # every link in a range of numbers
            chosen = np.flatnonzero((numbers >= number(names[0])) & (numbers <= number(names[1])))
        else:
            cause = f"expected a declared link and its status, not {shown(' '.join(entry.tokens))}"
            raise source.error(cause, entry.line)
        if status.upper() in ("OPEN", "CLOSED", "ACTIVE"):
            closed[chosen] = status.upper() == "CLOSED"
        elif is_number(status):  # a pump's speed or a valve's setting; nothing to a pipe
            closed[chosen[is_pump[chosen]]] = number(status) == 0
            closed[chosen[is_valve[chosen]]] = False
        else:
            raise source.error(f"{shown(status)} is not OPEN, CLOSED or a setting", entry.line)
    return closed


def _starts_closed(source: Source, link: _Entry) -> bool:
    words = [token.upper() for token in link.tokens[3:]]
    if link.section == "PUMP":
        return number(dict(zip(words[::2], words[1::2], strict=False)).get("SPEED")) == 0
    if link.section == "VALV":
        return False
    # The status follows the length, diameter, roughness and an optional loss coefficient.
    status = next((word for word in words[:5] if not is_number(word)), "OPEN")
    if status not in ("OPEN", "CLOSED", "CV"):
        raise source.error(f"{shown(status)} is not a number, OPEN, CLOSED or CV", link.line)
    return status == "CLOSED"


def _positions(source: Source, entries: list[_Entry], index: dict[str, int]) -> NDArray[np.float64]:
    positions = np.full((len(index), 2), np.nan)
    unusable = 0
    for entry in entries:
        point = _parsed.position(dict(zip("xy", entry.tokens[1:], strict=False)))
        if entry.tokens[0] in index and not np.isnan(point[0]):
            positions[index[entry.tokens[0]]] = point
        else:
            unusable += 1
    if unusable:
        source.notes.append(f"left out {counted(unusable, 'unusable row')} of [COORDINATES]")
    return positions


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
