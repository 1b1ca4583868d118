"""DIMACS and PACE: a `p KIND nodes edges` line, then one edge on each line."""

from decrema.io import cells
from decrema.io.draft import Draft
from decrema.io.source import Source
from decrema.messages import shown

_DIALECT = cells.Dialect("", "cC#%")
_DIRECTED = ("sp", "max", "min", "asn")
_UNDIRECTED = ("edge", "edges", "col", "clq", "mat", "tw", "tdp", "td", "cep", "ds", "tww", "vc")
_ABOUT_NODES = ("n", "v", "d", "x")  # lines of weights, coordinates and parameters


def parse(source: Source) -> Draft:
    header = next(cells.rows(source, _DIALECT), None)
    if header is None or header.cells[0].lower() != "p" or len(header.cells) < 4:
        line = header.line if header else source.last_line
        raise source.error("expected a line such as 'p edge NODES EDGES'", line)
    kind = header.cells[1].lower()
    if kind not in _DIRECTED + _UNDIRECTED:
        raise source.error(
            f"the problem type {shown(kind)} is unknown (for a list of edges, pass format='table')",
            header.line,
        )
    num_nodes, num_edges = cells.header_counts(source, header.cells[2:4], header.line)

    first = next(cells.rows(source, _DIALECT, header.end), None)
    if first and first.cells[0].isalpha():
        body = cells.block(source, _DIALECT, header.end, [0, 1, 2])
        body = body.take(~body.is_among(body.codes[:, 0], _ABOUT_NODES))
        unknown = ~body.is_among(body.codes[:, 0], ("a", "e"))
        if unknown.any():
            line = int(body.lines[unknown.argmax()])
            raise source.error("expected an edge, on a line that starts with 'a' or 'e'", line)
    else:
        body = cells.block(source, _DIALECT, header.end, [0, 1])
    edges = cells.node_indices(source, body, body.codes[:, -2:], body.lines, num_nodes)
    cells.doubt_last_row(source, body)
    source.notes.append(f"read as 'p {kind}'")
    source.compare_count(num_edges, len(edges), "edges", header.line)
    return Draft(range(1, num_nodes + 1), edges, directed=kind in _DIRECTED)
