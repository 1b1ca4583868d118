"""Which fields of a row name its nodes and edges, and whether the other fields agree."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from decrema._support.messages import option
from decrema.errors import InvalidInput
from decrema.io._tables.layout.sample import Line
from decrema.io._tables.names import quoted
from decrema.io._tables.outage_table import OutageTable, filled_fields, quoted_row
from decrema.io._tables.outages import KINDS, Outage


class Naming(NamedTuple):
    """The fields of a row that name its outages."""

    kind: str | None  # if the row, the header or the caller tells it
    fields: Sequence[Any]


class OutageReader(OutageTable):
    """Reads the rows of one table."""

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
