"""MATPOWER cases. The bus, generator and branch tables are parsed; no code is ever run."""

import re
from dataclasses import dataclass

import numpy as np

from decrema._support.messages import counted, shown
from decrema.io import _parsed
from decrema.io._format import HEAD_BYTES, Format
from decrema.io._parsed import ParsedNetwork
from decrema.io._text.source import Source
from decrema.io._text.values import number

# For each table, the columns that decide the network: MATPOWER's name, and the number from 1.
_COLUMNS = {
    "bus": {"BUS_I": 1, "BUS_TYPE": 2},
    "gen": {"GEN_BUS": 1, "GEN_STATUS": 8},
    "branch": {"F_BUS": 1, "T_BUS": 2, "BR_STATUS": 11},
    "dcline": {},
}
_ISOLATED = 4  # a bus type
_COMMENT_OR_TEXT = re.compile(r"""[%#].*|(\.\.\.).*|(?<![\w)\]}.'])'[^'\n]*+'|"[^"\n]*+\"""")
_ASSIGNMENT = re.compile(
    r"(?<![\w.])(\w++\.)?(bus|gen|branch|dcline)[ \t]*+"
    r"(?:\(([^=\n]{0,200})\)[ \t]*+)?=(?!=)[ \t]*+",
)
_LITERAL = re.compile(r"(?:\.\.\.\s*+)?\[([^\[\]=]*+)(\][ \t]*+(?=[;,\n]|\Z))?")
_SPACED_OPERATOR = re.compile(r"(?<!\s)(?:\s*+([*/^])\s*+|\s*+([-+])\s++)")
_NEEDS_JOINING = re.compile(r"[*/^(]|[-+]\s")
_CASE = rb"^[ \t]*+(function\b[^\n=]*+=|(\w++\.)?(bus|branch|baseMVA)[ \t]*+=[ \t]*+[\[\d])"


@dataclass
class _Table:
    name: str
    rows: list[list[str]]
    lines: list[int]


def parse(source: Source) -> ParsedNetwork:
    tables = _read_tables(source, _without_comments(source.data.decode()))
    for name in "bus", "branch":
        if name not in tables:
            cause = f"there is no table 'mpc.{name} = [...]': the file may be cut short"
            raise source.error(cause, source.last_line)
    bus, branch = tables["bus"], tables["branch"]
    numbers = _column(source, bus, "BUS_I")
    index = _parsed.index_nodes(source, numbers, bus.lines.__getitem__)
    isolated = np.array(_column(source, bus, "BUS_TYPE")) == _ISOLATED
    pairs = zip(_column(source, branch, "F_BUS"), _column(source, branch, "T_BUS"), strict=True)
    ends = [end for pair in pairs for end in pair]
    edges = _parsed.resolve_ends(source, index, ends, branch.lines.__getitem__)
    switched_off = np.array(_column(source, branch, "BR_STATUS")) == 0
    result = ParsedNetwork(
        numbers,
        edges,
        identifies_edges=True,
        edge_labels=range(1, len(edges) + 1),
        inactive=switched_off | isolated[edges].any(axis=1),
    )
    if gen := tables.get("gen"):
        result.sources = []
        columns = _column(source, gen, "GEN_BUS"), _column(source, gen, "GEN_STATUS"), gen.lines
        for at, status, line in zip(*columns, strict=True):
            if at not in index:
                raise source.error(f"this generator is at bus {at}, which is not declared", line)
            if status > 0 and not isolated[index[at]]:
                result.sources.append(at)
    if (dcline := tables.get("dcline")) and dcline.rows:
        source.notes.append(f"left out {counted(len(dcline.rows), 'DC line')}")
    return result


def _without_comments(text: str) -> str:
    """The code on its own lines, without comments and without the content of strings."""
    lines = text.split("\n")
    depth = 0
    for i, line in enumerate(lines):
        mark = line.strip()
        depth += mark == "%{"
        if depth:
            lines[i] = ""
            depth -= mark == "%}"
        elif "%" in line or "#" in line or "'" in line or '"' in line or "..." in line:
            lines[i] = _COMMENT_OR_TEXT.sub(_code_of, line)
    return "\n".join(lines)


def _code_of(found: re.Match[str]) -> str:
    return "''" if found[0][0] in "'\"" else found[1] or ""


def _read_tables(source: Source, code: str) -> dict[str, _Table]:
    tables: dict[str, _Table] = {}
    line, counted_to, offset = 1, 0, 0
    # Version 1 has plain variables. In version 2, a plain `bus` is only a helper of the code.
    has_struct = re.search(r"\.bus[ \t]*+=", code) is not None
    changes = []
    while assignment := _ASSIGNMENT.search(code, offset):
        offset = assignment.end()
        owner, name, subscript = assignment.groups()
        line += code.count("\n", counted_to, assignment.end())
        counted_to = assignment.end()
        if has_struct and not owner:
            continue
        literal = None if subscript is not None else _LITERAL.match(code, assignment.end())
        if literal and not literal[2] and name not in tables:
            if code.startswith(("[", "]"), literal.end()):
                raise source.error(f"the {name} table is computed, and code is not run", line)
            raise source.error(f"the {name} table is never closed: is the file cut short?", line)
        if literal and literal[2] and name not in tables:
            first_line = line + code.count("\n", assignment.end(), literal.start(1))
            tables[name] = _split_table(source, name, literal[1], first_line)
            offset = literal.end()
        elif _may_change_network(name, subscript, code.startswith("[]", assignment.end())):
            changes.append((name, line))
    if changes:
        name, line = changes[0]
        source.warn(
            f"this code may change the {name} table, and was not run. To include its effect, "
            "load the case in MATPOWER and write it out with savecase",
            line,
        )
    return tables


def _may_change_network(name: str, subscript: str | None, deletes: bool) -> bool:
    if not _COLUMNS[name]:
        return False
    if subscript is None or deletes:
        return True
    rows, _, columns = subscript.partition(",")
    mattering = {*_COLUMNS[name], *map(str, _COLUMNS[name].values())}
    named = re.findall(r"[^\s,\[\]]+", columns)
    harmless = all(re.fullmatch(r"[A-Z][A-Z_0-9]*|[0-9]+", c) and c not in mattering for c in named)
    return not (named and harmless) or "end+" in rows.replace(" ", "")


def _split_table(source: Source, name: str, body: str, first_line: int) -> _Table:
    table = _Table(name, [], [])
    continued: list[str] = []
    for line, text in enumerate(body.split("\n"), start=first_line):
        continued.append(text.removesuffix("..."))
        if text.endswith("..."):
            continue
        for row in " ".join(continued).split(";"):
            if _NEEDS_JOINING.search(row):
                row = _joined(row)
            if fields := row.replace(",", " ").split():
                table.rows.append(fields)
                table.lines.append(line)
        continued.clear()
    for fields, line in zip(table.rows, table.lines, strict=True):
        if _COLUMNS[name] and len(fields) != len(table.rows[0]):
            cause = f"this {name} row has {len(fields)} cells, and the first {len(table.rows[0])}"
            raise source.error(cause, line)
    return table


def _joined(row: str) -> str:
    """The row with each expression, such as `135 / sqrt(3)`, as one field."""
    letters, depth = [], 0
    for letter in _SPACED_OPERATOR.sub(lambda found: found[1] or found[2], row):
        depth += (letter == "(") - (letter == ")")
        letters.append("_" if depth > 0 and (letter == "," or letter.isspace()) else letter)
    return "".join(letters)


def _column(source: Source, table: _Table, name: str) -> list[int]:
    position = _COLUMNS[table.name][name] - 1
    if table.rows and position >= len(table.rows[0]):
        cause = f"this {table.name} row stops before column {position + 1}, {name}"
        raise source.error(cause, table.lines[0])
    values = np.array([number(fields[position]) for fields in table.rows])
    is_whole = (values == np.floor(values)) & (abs(values) < 2**53)
    if not is_whole.all():
        row = is_whole.argmin()
        cause = f"{name} must be a whole number, not {shown(table.rows[row][position])}"
        raise source.error(cause, table.lines[row])
    whole: list[int] = values.astype(np.int64).tolist()
    return whole


def _has_case_statement(source: Source) -> bool:
    head = source.data[:HEAD_BYTES]
    return b"=" in head and bool(re.search(_CASE, head, re.MULTILINE))


FORMAT = Format(
    "matpower",
    parse,
    signature=_has_case_statement,
    suffixes=(".m",),
    priority=-3,  # the title of an EPANET file may look like such a statement
)
