"""A network as its file or model describes it: labelled nodes and edges, and what they carry."""

import dataclasses
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from decrema._support import network_fields as check
from decrema._support import network_state
from decrema._support.arrays import as_list, whole_numbers
from decrema._support.messages import counted, hint_of_left_out, shown
from decrema._support.polylines import Polylines
from decrema._support.summaries import network_html
from decrema._support.versions import corrupt
from decrema.errors import EdgeNotFound, InvalidInput


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """An undirected multigraph with the labels of its source. `decrema.read` returns one.

    Attributes:
        nodes: distinct hashable labels; a `range` where they are consecutive integers. Avoid None,
            which is also how `nearest_articulation_point` says that there is none.
        edges: a read-only (m, 2) int32 array of positions in `nodes`.
        edge_labels: one label for each edge, or None. They may repeat.
        sources: the labels of the nodes that supply the others, or None.
        positions: a read-only (n, 2) array of x and y, NaN where unknown, or None.
        notes: what was read and how, and what was left out.
        format: the name of the file's format, or None.
        weights: the demand at each node index, or None.
        capacities: what each node can give, in the same unit, or None.
        inactive: a flag for each edge, or None. A graph starts with those edges removed.
        weight_unit: such as "MW", for display, or None.
        weights_caveat: why the weights may be wrong, or None. Using them gives it as a warning.
        source_kinds: the nodes of each kind of source, such as "reservoirs" and "tanks", or None.
        crs: the coordinate system of `positions` and `geometry`, as text for pyproj, or None.
        geometry: for each edge a (k, 2) array of x and y, empty where unknown; or None.
        edge_rows: an (m, k) array: each edge's row in the input, from 0, and then the rows of the
            arcs that were merged into it, filled up with -1. None where edge i is just row i.
        row_labels: the label of every row of the input, also of those that were merged or left
            out. None where `edge_labels` has them all.
        row_index, row_index_names: how the input itself addresses every row, or None: the index
            of a DataFrame, or the `(u, v, key)` of a networkx graph.

    The constructor checks and copies its arguments, in linear time.

    >>> network = Network(["well", "pump", "town"], [(0, 1), (1, 2)], sources=["well"])
    >>> network
    <Network: 3 nodes, 2 edges, 1 source>
    >>> [network.nodes[end] for end in network.edges[1]]
    ['pump', 'town']
    """

    nodes: Sequence[Any]
    edges: NDArray[np.int32]
    edge_labels: Sequence[Any] | None = None
    sources: list[Any] | None = None
    positions: NDArray[np.float64] | None = None
    notes: tuple[str, ...] = ()
    format: str | None = None
    _: KW_ONLY
    weights: NDArray[np.float64] | None = None
    capacities: NDArray[np.float64] | None = None
    inactive: NDArray[np.bool_] | None = None
    weight_unit: str | None = None
    weights_caveat: str | None = None
    source_kinds: Mapping[str, list[Any]] | None = None
    crs: str | None = None
    geometry: Polylines | None = None
    edge_rows: NDArray[np.int64] | None = None
    row_labels: Sequence[Any] | None = None
    row_index: Sequence[Any] | None = None
    row_index_names: Sequence[Any] | None = None

    def __post_init__(self) -> None:
        nodes, known = check.checked_nodes(self.nodes)
        vars(self).update(nodes=nodes, edges=check.checked_edges(self.edges, len(nodes)))
        self._check_the_rest(known)

    @classmethod
    def _adopt(cls, nodes: Sequence[Any], edges: NDArray[np.int32], **rest: Any) -> "Network":
        """For nodes and edges that are checked and new, and nodes with a constant-time `in`."""
        edges.flags.writeable = False
        network = object.__new__(cls)
        vars(network).update(nodes=nodes, edges=edges, **rest)
        network._check_the_rest(nodes)
        return network

    def _check_the_rest(self, known: Container[Any]) -> None:
        n, m, own = self.num_nodes, self.num_edges, vars(self)

        def settle(names: str, checked: Any) -> None:
            for name in names.split():
                if own.get(name) is not None:
                    own[name] = checked(own[name], name)

        own["notes"] = check.checked_notes(self.notes)
        settle("edge_labels", lambda given, name: check.checked_labels(given, name, m))
        settle("sources", lambda given, _: check.checked_sources(given, known))
        settle("source_kinds", lambda given, _: check.checked_source_kinds(given, known))
        settle("positions", lambda given, _: check.checked_positions(given, n))
        settle("weights capacities", lambda given, name: check.checked_amounts(given, name, n))
        settle("inactive", lambda given, _: check.checked_inactive(given, m))
        settle("weight_unit weights_caveat crs", check.checked_text)
        settle("geometry", lambda given, _: Polylines.of(given))
        settle("row_labels row_index row_index_names", check.checked_labels)
        by_row = (self.row_labels, self.row_index)
        rows = min((len(each) for each in by_row if each is not None), default=2**62)
        settle("edge_rows", lambda given, _: check.checked_edge_rows(given, m, rows))
        if self.edge_rows is None and rows < m:
            raise InvalidInput(f"there are row_labels or a row_index for {rows} of {m} edges")
        if self.geometry is not None and len(self.geometry) != m:
            raise InvalidInput(f"there is geometry for {len(self.geometry)} edges, not for {m}")

    @property
    def num_nodes(self) -> int:
        """The number of nodes, isolated ones too. Constant time."""
        return len(self.nodes)

    @property
    def num_edges(self) -> int:
        """The number of edges, parallel ones and loops too. Constant time."""
        return len(self.edges)

    @cached_property
    def edge_keys(self) -> Sequence[Any]:
        """What `edge_ids` knows each edge by: its label, else its row's index, else its row.

        Where bare rows gave several edges each, it is the id. Linear time at first use.
        """
        if self.edge_labels is not None:
            return self.edge_labels
        index, rows = self.row_index, self.edge_rows
        if rows is None or self._goes_by_ids:
            return range(self.num_edges) if index is None else index[: self.num_edges]
        first: list[int] = rows[:, 0].tolist()
        return first if index is None else [index[row] for row in first]

    def edge_ids(self, labels: Iterable[Any]) -> NDArray[np.int64]:
        """The ids of the edges with these labels, in their order, or `EdgeNotFound`.

        An edge answers to its entry in `edge_keys`, to that of an arc that was merged into it, and
        to its `row_index`, such as `(u, v, key)`. A label that several edges share, as the windings
        of a transformer do, gives them all. Constant time a label, after a first linear call.

        >>> Network([1, 2, 3], [(0, 1), (1, 2)], ["north", "south"]).edge_ids(["south"]).tolist()
        [1]
        """
        ids: list[int] = []
        for label in as_list(labels, "labels"):
            found = self._find_edges(label)
            if found is None:
                raise EdgeNotFound(self._why_no_edge(label))
            ids += found
        return np.array(ids, dtype=np.int64)

    def rows_of(self, ids: ArrayLike) -> NDArray[np.int64]:
        """The rows of the input that these edges came from, ascending, as `iloc` takes them.

        An edge that was merged from opposite arcs has two. Costs a sort of the result.

        >>> from decrema import as_network
        >>> as_network([(1, 2), (2, 1), (2, 3), (3, 2)], opposite="merge").rows_of([1]).tolist()
        [2, 3]
        """
        edges = whole_numbers(ids, "edge ids")
        if (unknown := (edges < 0) | (edges >= self.num_edges)).any():
            raise EdgeNotFound(f"there is no edge with the id {shown(edges[unknown].tolist()[0])}")
        rows = edges.astype(np.int64)
        rows = rows if self.edge_rows is None else self.edge_rows[rows]
        return np.unique(rows[rows >= 0])

    def with_source_kinds(self, *kinds: str) -> "Network":
        """The network with only these `source_kinds` as its sources. Linear time.

        >>> kinds = {"reservoirs": ["lake"], "tanks": ["tower"]}
        >>> water = Network(["lake", "tower"], [(0, 1)], source_kinds=kinds)
        >>> water.with_source_kinds("reservoirs").sources
        ['lake']
        """
        known, sources = self.source_kinds or {}, []
        for kind in kinds or [None]:
            name = str(kind).strip().lower()
            match = next((own for own in known if own.lower() in (name, f"{name}s")), None)
            if match is None:
                offer = f"the kinds are {', '.join(known)}" if known else "this network names none"
                raise InvalidInput(f"there is no kind of source {shown(kind)}: {offer}")
            sources += known[match]
        if not sources:
            raise InvalidInput(f"this network has no source of the kind {' or '.join(kinds)}")
        return dataclasses.replace(self, sources=sources)

    @property
    def used_source_kinds(self) -> list[str]:
        """The `source_kinds` that have nodes, all of which are `sources`. Linear in those."""
        sources, kinds = set(self.sources or ()), self.source_kinds or {}
        return [kind for kind, nodes in kinds.items() if nodes and sources.issuperset(nodes)]

    @cached_property
    def _goes_by_ids(self) -> bool:
        rows = self.edge_rows
        return self.row_index is None and rows is not None and not np.diff(rows[:, 0]).all()

    def _find_edges(self, label: Any) -> list[int] | None:
        try:
            found = self._ids_by_label.get(label)
        except TypeError:
            return None
        # A number that is no label, among labels that are numbers, must not pass for an index.
        first = self.edge_keys[0] if self.num_edges else None
        is_apart = not (isinstance(label, Integral) and isinstance(first, Integral))
        if found is None and self.row_index is not None and is_apart:
            found = self._ids_by_index.get(label)
            if (
                found is None
                and isinstance(label, tuple)
                and list(self.row_index_names or ())[:2] == ["u", "v"]
            ):
                found = self._ids_by_index.get(label[1::-1] + label[2:])
        return found

    def _why_no_edge(self, label: Any) -> str:
        example = f"; the first is {shown(self.edge_keys[0])}" if self.num_edges else ""
        return f"there is no edge labelled {shown(label)}{hint_of_left_out(self.notes) or example}"

    @cached_property
    def _ids_by_label(self) -> dict[Any, list[int]]:
        if self.edge_labels is None:
            return self._ids_by_index
        return self._ids_by(self.edge_labels, self.row_labels)

    @cached_property
    def _ids_by_index(self) -> dict[Any, list[int]]:
        if self._goes_by_ids:
            return self._ids_by(range(self.num_edges), None)
        return self._ids_by((), range(2**62) if self.row_index is None else self.row_index)

    def _ids_by(self, of_edge: Sequence[Any], of_row: Sequence[Any] | None) -> dict[Any, list[int]]:
        rows = np.arange(self.num_edges)[:, None] if self.edge_rows is None else self.edge_rows
        ids: dict[Any, list[int]] = {}
        for edge, own in enumerate(rows.tolist()):
            labels = [of_edge[edge]] if of_edge else []
            labels += [] if of_row is None else [of_row[row] for row in own if row >= 0]
            try:
                for label in set(labels):
                    ids.setdefault(label, []).append(edge)
            except TypeError:
                raise InvalidInput(f"edge label {shown(labels[0])} is not hashable") from None
        return ids

    def __repr__(self) -> str:
        counts = {"node": self.num_nodes, "edge": self.num_edges}
        if self.sources is not None:
            counts["source"] = len(self.sources)
        return f"<Network: {', '.join(counted(count, noun) for noun, count in counts.items())}>"

    def _repr_html_(self) -> str:
        return network_html(self)

    def __getstate__(self) -> dict[str, Any]:
        return network_state.to_state(self)

    def __setstate__(self, state: Any) -> None:
        parts = network_state.from_state(state)
        try:
            Network.__init__(self, **parts)
        except InvalidInput as error:
            raise corrupt("Network", error) from None
