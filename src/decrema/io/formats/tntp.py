"""TNTP's table of links. Each is an arc, and the nodes are numbered from 1."""

import re

import numpy as np

from decrema._support.messages import counted, shown
from decrema.io._format import Format, opens_with
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import Source

_METADATUM = re.compile(r"<([^>]*)>\s*([0-9][0-9,]{0,17}\b)?")


def parse(source: Source) -> ParsedNetwork:
    declared: dict[str, tuple[int, int]] = {}  # each number, and its line
    rows: list[tuple[int, int]] = []
    lines = []
    for line, text in enumerate(source.data.decode().split("\n"), start=1):
        text = text.strip()
        if datum := _METADATUM.match(text):
            if datum[2]:
                declared[datum[1].upper()] = int(datum[2].replace(",", "")), line
        elif (fields := text.partition("~")[0].replace(";", " ").split()) and declared:
            if "NUMBER OF LINKS" not in declared or "NUMBER OF NODES" not in declared:
                break
            if not rows and not any(map(str.isdigit, text)):
                continue  # the names of the columns, without their mark
            if len(fields) < 2 or not all(re.fullmatch("[0-9]{1,18}", end) for end in fields[:2]):
                raise source.error(f"expected the two nodes of a link, not {shown(text)}", line)
            rows.append((int(fields[0]), int(fields[1])))
            lines.append(line)
    for name in "NUMBER OF NODES", "NUMBER OF LINKS":
        if name not in declared:
            cause = f"there is no <{name}>: is this TNTP's table of trips, and not of links?"
            raise source.error(cause, 1)
    (num_nodes, nodes_line), (num_links, links_line) = (
        declared[f"NUMBER OF {noun}"] for noun in ("NODES", "LINKS")
    )
    if len(rows) < num_links:
        cause = f"the header promises {num_links:,} links, and the file has {len(rows):,}"
        raise source.error(f"{cause}: it may be cut short", links_line)
    source.compare_count(num_links, len(rows), "links", links_line)
    source.check_declared_nodes(num_nodes, nodes_line)

    ends = np.array(rows, dtype=np.int64).reshape(-1, 2)
    if len(ends) and (ends.min() < 1 or ends.max() > num_nodes):
        ids, places = np.unique(ends, return_inverse=True)
        if len(ids) > num_nodes:
            row = int(((ends < 1) | (ends > num_nodes)).any(axis=1).argmax())
            raise source.error(f"this link ends outside the {num_nodes:,} nodes", lines[row])
        source.notes.append("the nodes are not numbered from 1 on, so they are those of the links")
        parsed = ParsedNetwork(ids.tolist(), places.reshape(-1, 2).astype(np.int32), directed=True)
    else:
        parsed = ParsedNetwork(range(1, num_nodes + 1), (ends - 1).astype(np.int32), directed=True)
    if (zones := declared.get("FIRST THRU NODE", (1, 0))[0] - 1) > 0:
        source.notes.append(f"routes may pass through the {counted(zones, 'zone')} too")
    return parsed


FORMAT = Format(
    "tntp",
    parse,
    signature=opens_with(rb"(\s++|~.*+)*+<(NUMBER OF |FIRST THRU NODE)"),
    priority=1,
)
