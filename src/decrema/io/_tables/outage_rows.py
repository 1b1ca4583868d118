"""What all tables whose rows name nodes and edges share: which fields name them, and the rest."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from operator import length_hint
from typing import Any, NamedTuple

from decrema._support.arguments import one_of
from decrema._support.messages import option, shown
from decrema._support.warn import warn
from decrema.errors import EdgeNotFound, InvalidInput, NodeNotFound
from decrema.io._tables.cells.column_names import lone_end
from decrema.io._tables.cells.flags import truth
from decrema.io._tables.layout.sample import Line
from decrema.io._tables.layout.statuses import may_name_a_status
from decrema.io._tables.layout.table import Table
from decrema.io._tables.names import CLOSELY, Names, quoted
from decrema.io._tables.opening import AboutNetwork, is_table
from decrema.io._tables.outage_header import Header, is_series
from decrema.io._tables.outages import KINDS, Outage, OutageFinder
from decrema.io._text.values import text_of

_NUMBERED = re.compile(r"([a-z]+[ :]+(?![12]$))?[-.]?\d[-\d\s.,:]*", re.IGNORECASE)


class Naming(NamedTuple):
    """The fields of a row that name its outages."""

    kind: str | None  # if the row, the header or the caller tells it
    fields: Sequence[Any]


class OutageReader(OutageFinder, AboutNetwork):
    """Reads one table. `notes` collects what it had to decide."""

    SHEET_TITLE = re.compile(r"outage|fail|conting|event|fault")
    OBEYS_STATES = False

    def __init__(self, names: Names, kind: str | None, origin: str) -> None:
        super().__init__(names)
        self.kind = None if kind is None else one_of(kind, "kind", KINDS)
        self.origin = origin  # what precedes a row's number in a message
        self.header: Header | None = None
        self.notes: list[str] = []
        self._warned: set[object] = set()

    def is_row(self, fields: Sequence[str]) -> bool:
        names = self.names
        if any(names.is_label(field) or names.is_like_a_label(field) for field in fields[:50]):
            return True
        return any(_NUMBERED.fullmatch(field) or self.spells_outage(field) for field in fields[:2])

    def is_header(self, fields: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
        header, is_label = Header.of(fields), self.names.is_label
        if header.pairs and not all(is_label(fields[end]) for end in header.pairs[0]):
            return True
        if not (header.is_recognised or is_series(fields)) or any(map(is_label, fields)):
            return False
        numbered = [field for field in fields if re.search(r"\d", field)]
        if any(self.names.is_like_a_label(f) or not re.search(r"[^\W\d]", f) for f in numbered):
            return False
        plain = Header.of([field for field in fields if field not in numbered])
        if plain.is_recognised and (plain.name is not None or not self.is_row(fields)):
            return True
        if is_series(numbered):
            # "line 1,line 2" is a row where other rows are written like that, or there are none.
            has_others = any(self.has_kind_before(field) for row in below for field in row)
            return not has_others and (bool(below) or not self.has_kind_before(numbered[0]))
        return "name" in plain.words

    def open(self, data: Any, encoding: str | None) -> Table | None:
        if table := super().open(data, encoding):
            self.origin = table.source.place(0).removesuffix(" 0")
        return table

    def rows_of(self, data: Any, encoding: str | None = None) -> list[Line]:
        """The rows below the header of a table, or the items of an iterable."""
        if is_table(data):
            return self.rows_in(self.open(data, encoding), data)
        if hasattr(data, "tolist"):
            data = data.tolist()
        if not isinstance(data, Iterable):
            raise InvalidInput(f"expected a path or an iterable, not {type(data).__name__}")
        return [(number, self._fields_of(item)) for number, item in enumerate(data, 1)]

    def rows_in(self, table: Table | None, data: Any) -> list[Line]:
        rows = self.lines_of(table) if table else []
        if table:
            self.take_header(table.names, table.top.line)
            self._warn_of_plain_header(table, rows)
            self._warn_of_flags(table, rows)
            self.pass_on(table)
        if not rows:
            self.note(f"{table.source.name if table else data} lists nothing")
        return rows

    def pass_on(self, table: Table) -> None:
        """Tells the user what there was to say of the table itself."""
        self.notes += table.source.notes
        for message in table.source.warnings:
            warn(message)

    def take_header(self, names: Sequence[str], line: int) -> None:
        if not names:
            return
        header = Header.of(names)
        if header.is_recognised:
            self.header = header
        else:
            self.note(f"{self.at(line)}: took {quoted_row(names)} for a header")
        if header.named_columns:
            return
        # "source" or "target", with no other known name, may head a list of nodes.
        end = lone_end(names)
        if end and (header.is_recognised or end.casefold() not in ("source", "target")):
            raise InvalidInput(f"{self.at(line)}: column {quoted(end)} has no other end")
        for name in names:
            match = self.names.near_match(name, CLOSELY)
            if match and not Header.of([name]).is_recognised:
                doubt = f"though {shown(name)} is like {match!r}"
                self.warn(line, f"took {quoted_row(names)} for a header, {doubt}", "top")

    def _warn_of_plain_header(self, table: Table, rows: list[Line]) -> None:
        """Unknown names, in a table of labels that are like them, may be a row with slips."""
        if self.header or not table.names or not rows or len(table.names) != len(rows[0][1]):
            return
        if all(
            self.names.is_word(field) and _letter_cases(name) == _letter_cases(field)
            for name, field in zip(table.names, rows[0][1], strict=True)
        ) or self.names.near_match(table.names[0], cutoff=0.5):
            doubt = "though it is like the rows below, and no known name of a column"
            self.warn(
                table.top.line, f"took {quoted_row(table.names)} for a header, {doubt}", "top"
            )

    def _warn_of_flags(self, table: Table, rows: list[Line]) -> None:
        """A column of yes and no may be meant to pick the rows that count."""
        if header := self.header:
            for column in [*header.others, header.state]:
                if column is None or (column == header.state and self.OBEYS_STATES):
                    continue
                if column not in header.named_columns and may_name_a_status(table.names[column]):
                    texts = {text_of(f) for _, own in rows for f in filled_fields(own, [column])}
                    if len(texts) == 2 and set(map(truth, texts)) == {True, False}:
                        table.source.warn(
                            f"the column {table.describe(column)} has {shown(sorted(texts))}, "
                            "and was not used: every row counts"
                        )

    def naming(self, fields: Sequence[Any]) -> Naming:
        """Where a header has columns for several kinds, the first kind that is filled in."""
        header = self.header
        if header is None:
            filled = [field for field in fields if field != ""] if "" in fields else fields
            if len(filled) > 1 and self.kind_word(filled[0]):
                return self._after_kind(filled[0], filled[1:])
            if "" in fields[: min(len(filled), 2)]:
                raise InvalidInput(f"a cell is empty in {quoted_row(fields)}")
            return Naming(self.kind, filled)

        def onward(columns: list[int]) -> list[int]:
            """Fields past the end of the header continue its last column."""
            return columns + [*range(header.width, len(fields))] * (header.width - 1 in columns)

        [word] = filled_fields(fields, [header.kind]) or [None]
        said = self.kind_word(word)
        others = [i for i in header.others if not (said and i == header.kind)]
        ends = [end for pair in header.pairs for end in pair if filled_fields(fields, pair)]
        if header.width - 1 in ends:
            for extra in range(header.width, len(fields) - 1, 2):
                ends += [extra, extra + 1] * bool(self.edges_joining(*fields[extra : extra + 2]))
        if said == "nodes" and not filled_fields(fields, header.nodes):
            return Naming(said, filled_fields(fields, ends or others)[:1])
        for kind in ("nodes",) if said == "nodes" else (self.kind or "pairs", *KINDS):
            if kind == "pairs" and ends:
                if len(ends) > 2 and len(filled_fields(fields, ends)) < len(ends):
                    raise InvalidInput(f"an edge lacks an end in {quoted_row(fields)}")
                return Naming(kind, filled_fields(fields, ends))
            columns = onward({"nodes": header.nodes, "edges": header.edges}.get(kind, []))
            if chosen := filled_fields(fields, columns):
                if kind == "edges" and self.names.edges.has_kinds:
                    groups = [
                        word if said else header.words[min(i, header.width - 1)] for i in columns
                    ]
                    own = zip(groups, columns, strict=True)
                    chosen = [(group, f) for group, i in own for f in filled_fields(fields, [i])]
                return Naming(kind, chosen)
        rest = [] if header.named_columns else filled_fields(fields, onward(others))
        return self._after_kind(word, rest) if said else Naming(self.kind, rest)

    def naming_of_one(self, fields: Sequence[Any]) -> tuple[Naming, Sequence[Any]]:
        """The one or two fields that name a row's only outage, and those that follow them."""
        header = self.header
        if header and (ends := header.only_pair) and max(ends) < len(fields) <= header.width:
            pair, find = (fields[ends[0]], fields[ends[1]]), self.names.nodes.find
            if self.kind is None and find(pair[0]) >= 0 and pair[1] != "":
                return Naming("pairs", pair), ()  # the common case, quickly
        kind, own = self.naming(fields)
        if not own:
            raise InvalidInput(f"the row names no node and no edge: {quoted_row(fields)}")
        if len(own) > 1:
            joined = " ".join(map(str, own))  # a name with spaces, in a file that is split at them
            if not joined.replace(" ", "").isdecimal() and self.names.is_label(joined):
                return Naming(self.kind if kind == "pairs" else kind, [joined]), []
            if kind is None and self._is_edge_with_remark(*own[:2]):
                kind = "edges"
            if kind == "edges" and not (self.header and len(self.header.edges) > 1):
                kind = "pairs" if self.edges_joining(*own[:2]) else kind
        width = 1 if kind in ("nodes", "edges") else 2
        return Naming(kind or ("pairs" if len(own) > 1 else None), own[:width]), own[width:]

    def one_outage(self, naming: Naming, kind_of_bare: str | None) -> Outage:
        kind, own = naming
        return self.outage(own[0], kind or kind_of_bare) if len(own) == 1 else self.pair(*own)

    def check_rest(self, row: Line, outages: list[Outage]) -> list[tuple[int, Outage]]:
        """Compares a row's other columns with its outages.

        A label beside two ends picks one of their parallel edges, in `outages`, or gets a warning.
        Returns the columns that name yet another node or edge, with that one.
        """
        (line, fields), header, names = row, self.header, self.names
        if header is None:
            return []
        has_ends = any(filled_fields(fields, pair) for pair in header.pairs)
        further = []
        for column in header.besides_ends:
            if not filled_fields(fields, [column]):
                continue
            field, is_edge = fields[column], column in header.edges
            is_id = header.words[column] in ("", "name") and names.has_edge_labels
            if column in header.nodes or (
                not is_edge and names.is_word(field) and names.nodes.find(field) >= 0
            ):
                node = names.nodes.find(field)
                if node >= 0 and column != header.name and not self._is_met(node, outages):
                    further.append((column, Outage(True, [node])))
            elif is_edge or is_id or names.is_word(field):
                edges = names.edges.find_all(field, header.words[column] if is_edge else None)
                if self._narrow(outages, edges):
                    continue
                if has_ends and (is_edge or (is_id and names.is_word(field))):
                    self._warn_of_contradiction(line, field, edges, outages[0])
                elif edges and column != header.name and (is_edge or names.is_word(field)):
                    further.append((column, Outage(False, edges)))
        return further

    def kind_of_labels(self, labels: list[tuple[int, Any]]) -> str | None:
        """Whether bare labels, each with its line, are "nodes" or "edges"; None if mixed."""
        if not self.names.has_edge_labels:
            return None
        as_node = [self.names.nodes.find(field) >= 0 for _, field in labels]
        as_edge = [self.names.edges.is_label(field) for _, field in labels]
        both = [row for row, n, e in zip(labels, as_node, as_edge, strict=True) if n and e]
        if not both:
            return None
        nodes, edges = sum(as_node), sum(as_edge)
        if nodes == edges or min(nodes, edges) > len(both):
            line, field = both[0]
            raise InvalidInput(
                f"{self.at(line)}: {quoted(field)} names both a node and an edge; give "
                f"{option('kind', 'nodes')} or {option('kind', 'edges')}, or write "
                f"'node {field}' or 'edge {field}'"
            )
        kind, other = ("nodes", "edges") if nodes > edges else ("edges", "nodes")
        self.note(f"read the labels as {kind}, since not all of them are {other}")
        return kind

    @contextmanager
    def in_turn(self, rows: Sequence[Any], afterword: str = "") -> Iterator[Iterator[Any]]:
        """The rows, each of which begins with its line. An error gets the line of the latest."""
        waiting = iter(rows)
        try:
            yield waiting
        except (NodeNotFound, EdgeNotFound, InvalidInput) as error:
            line = rows[-1 - length_hint(waiting)][0]
            raise type(error)(f"{self.at(line)}: {error}{afterword}") from None

    def at(self, line: int) -> str:
        """Where a row is. The names of a DataFrame's columns are on none."""
        return f"{self.origin} {line}" if line >= 0 else self.origin.rpartition(",")[0]

    def note(self, text: str) -> None:
        """Records a decision, once."""
        if text not in self.notes:
            self.notes.append(text)

    def warn(self, line: int, message: str, topic: object = None) -> None:
        """Only the first row with a `topic` gets its warning."""
        if topic is None or topic not in self._warned:
            self._warned.add(topic)
            later = ". Later rows like it get no warning" * (topic not in (None, "top"))
            warn(f"{self.at(line)}: {message}{later}")

    def _fields_of(self, item: Any) -> Sequence[Any]:
        several = isinstance(item, Iterable) and not isinstance(item, str | bytes)
        return list(item) if several and not self.names.is_label(item) else [item]

    def _after_kind(self, word: Any, fields: Sequence[Any]) -> Naming:
        said = self.kind_word(word)
        if said == "edges" and len(fields) > 1 and self.names.nodes.find(fields[1]) >= 0:
            return Naming("pairs", fields)
        if said == "edges" and self.names.edges.has_kinds:
            fields = [(word, field) for field in fields]
        return Naming(said, fields)

    def _is_edge_with_remark(self, first: Any, second: Any) -> bool:
        """As in "P7,ice". A number that is no node is more likely a slip in a pair."""
        names = self.names
        return names.is_word(first) and names.nodes.find(first) < 0 and not names.is_label(second)

    def _is_met(self, node: int, outages: list[Outage]) -> bool:
        edges = self.names.network.edges
        return any(
            node in (each.choices if each.is_node else edges[each.choices[0]]) for each in outages
        )

    @staticmethod
    def _narrow(outages: list[Outage], edges: Sequence[int]) -> bool:
        """Whether the edges are among the choices of an outage. If so, no others stay."""
        wider_first = sorted(range(len(outages)), key=lambda i: -len(outages[i].choices))
        for i in wider_first:
            if not outages[i].is_node and (common := [e for e in edges if e in outages[i].choices]):
                outages[i] = outages[i]._replace(choices=common)
                return True
        return False

    def _warn_of_contradiction(
        self, line: int, field: Any, edges: list[int], outage: Outage
    ) -> None:
        names = self.names
        # Where the network has no names for its edges, the table's numbers may be its own.
        has_names = names.has_edge_labels or names.network.row_index is not None
        if not outage.is_node and (has_names or len(outage.choices) > 1):
            what = f"is the edge {names.describe_edge(edges[0])}" if edges else "names no edge"
            self.warn(
                line,
                f"{quoted(field)} {what}, but the row's ends give "
                f"{names.describe_edge(outage.choices[0])}, which was taken",
                "contradiction",
            )


def filled_fields(fields: Sequence[Any], columns: Iterable[int | None]) -> list[Any]:
    """The fields in those columns that are not empty."""
    return [fields[i] for i in columns if i is not None and i < len(fields) and fields[i] != ""]


def _letter_cases(text: str) -> tuple[bool, ...]:
    return text.islower(), text.isupper(), text.istitle(), text.isalpha()


def quoted_row(fields: Sequence[Any]) -> str:
    return quoted(", ".join(map(str, fields)))
