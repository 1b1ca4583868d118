"""DIMACS and PACE: a `p KIND nodes edges` line, then one edge on each line."""

import re

from decrema._support.messages import option, shown
from decrema.io._format import Format
from decrema.io._parsed import ParsedNetwork
from decrema.io._text import scanning
from decrema.io._text.source import Source

_DIALECT = scanning.Dialect("", "cC#%")
_DIRECTED = ("sp", "max", "min", "asn")
_UNDIRECTED = ("edge", "edges", "col", "clq", "mat", "tw", "tdp", "td", "cep", "ds", "tww", "vc")
_ABOUT_NODES = ("n", "v", "d", "x")  # lines of weights, coordinates and parameters
_PROBLEM = rb"(\s++|[c#%].*+)*+p[ \t]++(aux[ \t]++sp\b|[a-z]{2,}+[ \t]++[-+\d])"


def parse(source: Source) -> ParsedNetwork:
    header = next(scanning.rows(source, _DIALECT), None)
    if header is None or header.fields[0].lower() != "p" or len(header.fields) < 4:
        line = header.line if header else source.last_line
        raise source.error("expected a line such as 'p edge NODES EDGES'", line)
    kind = header.fields[1].lower()
    if kind == "aux":
        holds = "the coordinates of nodes" if header.fields[3].lower() == "co" else "queries"
        cause = f"this file holds {holds}, and no edges: the network is in a .gr file beside it"
        raise source.error(cause, header.line)
    if kind not in _DIRECTED + _UNDIRECTED:
        raise source.error(
            f"the problem type {shown(kind)} is unknown "
            f"(for a list of edges, pass {option('format', 'table')})",
            header.line,
        )
    num_nodes, num_edges = scanning.header_counts(source, header.fields[2:4], header.line)

    first = next(scanning.rows(source, _DIALECT, header.end), None)
    if first and first.fields[0].isalpha():
        body = scanning.block(source, _DIALECT, header.end, [0, 1, 2])
        body = body.take(~body.is_among(body.codes[:, 0], _ABOUT_NODES))
        unknown = ~body.is_among(body.codes[:, 0], ("a", "e"))
        if unknown.any():
            line = int(body.lines[unknown.argmax()])
            raise source.error("expected an edge, on a line that starts with 'a' or 'e'", line)
    else:
        body = scanning.block(source, _DIALECT, header.end, [0, 1])
    edges = scanning.node_indices(source, body, body.codes[:, -2:], body.lines, num_nodes)
    scanning.warn_of_last_row(source, body)
    source.notes.append(f"read as 'p {kind}'")
    source.compare_count(num_edges, len(edges), "edges", header.line)
    return ParsedNetwork(range(1, num_nodes + 1), edges, directed=kind in _DIRECTED)


def _has_problem_line(source: Source) -> bool:
    return bool(re.match(_PROBLEM, source.data, re.IGNORECASE))  # its comments can list every node


FORMAT = Format("dimacs", parse, signature=_has_problem_line, aliases=("pace",), priority=-1)
