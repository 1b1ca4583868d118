"""An Excel workbook, whose sheets of lines, transformers and the like make one network."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from decrema._models.parsed import ParsedNetwork
from decrema._support.messages import option, shown
from decrema.errors import InvalidInput
from decrema.io._format import TABLE_OPTIONS, Format
from decrema.io._tables.cells.column_names import (
    find_ends,
    group_of,
    kind_named,
    position_of,
    words_in,
)
from decrema.io._tables.edges import circuits
from decrema.io._tables.edges.reader import read_edges
from decrema.io._tables.edges.text import TextBody
from decrema.io._tables.layout.dialect import sample_text
from decrema.io._tables.layout.from_xlsx import (
    Sheet,
    given_sheets,
    open_sheets,
    sheets_with,
    titles_of,
)
from decrema.io._text.source import Source
from decrema.io._text.unpack import is_workbook

# Such sheets have pairs of nodes too, but are not part of the network as it stands.
_NOT_EDGES = re.compile(
    r"res|results?|flows?|outages?|failures?|contingenc(y|ies)|demands?|trips?|od|transfers?"
    r"|planned|proposed|candidates?|future|new|old|backup|copy|scenario"
)
_MORE_EDGES = {"hvdc", "vsc", "converter", "impedance", "reactor", "coupler", "xfmr", "tie"}


class _Part(NamedTuple):
    sheet: Sheet
    parsed: ParsedNetwork
    counts: circuits.Counts
    said: Source  # its notes and warnings


def parse(source: Source) -> ParsedNetwork:
    with open_sheets(source) as sheets:
        if given := given_sheets(source, sheets):
            parts = [_read(sheet, len(given) > 1) for sheet in given]
        else:
            parts = _find_parts(source, sheets)
    plural = "s" * (len(parts) > 1)
    source.notes.append(f"read the sheet{plural} {titles_of([part.sheet for part in parts])}")
    for part in parts:
        source.notes += [f"{shown(part.sheet.title)}: " * bool(plural) + n for n in part.said.notes]
        source.warnings += part.said.warnings
    return circuits.as_edges(*(_joined(parts) if plural else parts[0][1:3]))


def _read(sheet: Sheet, is_one_of_several: bool) -> _Part:
    text = sheet.as_text()
    text.notes, text.warnings = [], []
    text.name += f", sheet {shown(sheet.title)}" * is_one_of_several
    text.refuse_empty()
    parsed, counts = read_edges(sample_text(text), TextBody, is_one_of_several=is_one_of_several)
    return _Part(sheet, parsed, counts, text)


def _find_parts(source: Source, sheets: list[Sheet]) -> list[_Part]:
    names = [column for column in source.options.columns or () if isinstance(column, str)]

    def is_header(row: list[str]) -> bool:
        return (
            all(position_of(row, n) is not None for n in names) if names else bool(find_ends(row))
        )

    found, have_ends = sheets_with(source, sheets, is_header)
    ranked = sorted(found, key=lambda sheet: (_is_aside(sheet), not _kind_in(sheet)))
    parts = [_read(ranked[0] if have_ends else found[0], have_ends and len(found) > 1)]
    if have_ends:
        _add_parts(parts, [sheet for sheet in ranked[1:] if not _is_aside(sheet)])
    parts.sort(key=lambda part: found.index(part.sheet))
    read = [part.sheet for part in parts]
    choose = f"Pass {option('sheet')} to choose one or several"
    if left := [sheet for sheet in found if sheet not in read]:
        source.warn(f"read only {titles_of(read)}, and not {titles_of(left)}. {choose}")
    elif len(read) > 1 and not all(map(_kind_in, read)):
        source.warn(f"read {titles_of(read)} as one network, since they share nodes. {choose}")
    elif have_ends:
        unread = [s for s in sheets if s not in found and _kind_in(s) and len(s.top()) > 1]
        if unread := [sheet for sheet in unread if not _is_aside(sheet) and _is_plain_kind(sheet)]:
            source.warn(f"did not read {titles_of(unread)}, for want of named ends. {choose}")
    return parts


def _add_parts(parts: list[_Part], sheets: list[Sheet]) -> None:
    """A sheet belongs to the network if it shares nodes with it, and is no other version of it."""
    waiting = []
    for sheet in sheets:
        try:
            waiting.append(_read(sheet, True))
        except InvalidInput:
            if _kind_in(sheet):
                raise
    nodes: set[str] = set()
    pairs: set[frozenset[str]] = set()
    for member in parts if waiting else ():  # the list grows meanwhile
        nodes.update(map(str, member.parsed.nodes))
        pairs.update(_pairs(member.parsed))
        for part in waiting:
            own = _pairs(part.parsed)
            kinds = {_kind_in(each.sheet) for each in parts}
            is_other_kind = all(kinds) and _kind_in(part.sheet) not in {"", *kinds}
            is_new = is_other_kind or 2 * len(own & pairs) < len(own)
            if is_new and not nodes.isdisjoint(map(str, part.parsed.nodes)):
                parts.append(part)
                pairs.update(own)
        waiting = [part for part in waiting if not any(part is each for each in parts)]


def _pairs(parsed: ParsedNetwork) -> set[frozenset[str]]:
    texts = list(map(str, parsed.nodes))
    return {frozenset((texts[u], texts[v])) for u, v in parsed.edges.tolist()}


def _kind_in(sheet: Sheet) -> str:
    """The word for a kind of edge in its title, if there is one."""
    words = (w for w in words_in(sheet.title) if kind_named(w) == "edges" or w in _MORE_EDGES)
    return group_of(next(words, ""))


def _is_plain_kind(sheet: Sheet) -> bool:
    """Such as "Transformers" or "trafo3w", and not "line types"."""
    return sum(len(word) > 2 and word.isalpha() for word in words_in(sheet.title)) == 1


def _is_aside(sheet: Sheet) -> bool:
    return any(map(_NOT_EDGES.fullmatch, words_in(sheet.title)))


def _joined(parts: Sequence[_Part]) -> tuple[ParsedNetwork, circuits.Counts]:
    """The rows of all the parts, each known by its sheet and its own number or name."""
    each = [part.parsed for part in parts]
    labels: list[Sequence[Any]] = [parsed.nodes for parsed in each]
    if any(isinstance(own[0], str) for own in labels if own):
        labels = [list(map(str, own)) for own in labels]
        nodes = list(dict.fromkeys(label for own in labels for label in own))
    else:
        nodes = sorted(set().union(*labels))
    index = {label: position for position, label in enumerate(nodes)}
    places = [np.array([index[label] for label in own], dtype=np.int32) for own in labels]
    edges = [own[parsed.edges] for own, parsed in zip(places, each, strict=True)]
    whole = ParsedNetwork(nodes, np.concatenate(edges))

    def column(arrays: Sequence[Any], default: Any) -> Any:
        filled = (
            np.full(len(own), default) if array is None else array
            for array, own in zip(arrays, edges, strict=True)
        )
        return None if all(array is None for array in arrays) else np.concatenate(list(filled))

    whole.inactive = column([parsed.inactive for parsed in each], False)
    whole.lengths = column([parsed.lengths for parsed in each], np.nan)
    whole.identifies_edges = all(parsed.identifies_edges for parsed in each)
    arcs = [np.full(len(p.edges), p.directed) if p.unpaired is None else ~p.unpaired for p in each]
    whole.set_directions(np.concatenate(arcs))

    def keyed(part: _Part, keys: Sequence[Any] | None) -> list[tuple[str, Any]]:
        own = keys or part.parsed.row_index or range(len(part.parsed.edges))
        return [(part.sheet.title, key) for key in own]

    whole.row_index = [key for part in parts for key in keyed(part, None)]
    whole.row_index_names = ["sheet", "row"]
    names = [parsed.edge_labels or () for parsed in each]
    are_apart = len(set().union(*names)) == sum(len(set(own)) for own in names)
    if all(names) and are_apart:
        whole.edge_labels = [name for own in names for name in own]
    elif any(names):
        whole.edge_labels = [key for part in parts for key in keyed(part, part.parsed.edge_labels)]
    return whole, column([part.counts for part in parts], 1)


FORMAT = Format(
    "xlsx", parse, signature=is_workbook, options=(*TABLE_OPTIONS, "sheet"), is_binary=True
)
