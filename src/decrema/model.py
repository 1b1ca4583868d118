"""The definitions behind the structure, static and written to be read.

This is the specification that the compiled cells are tested against. It follows Holm and
Rotenberg, "Good r-divisions Imply Optimal Amortized Decremental Biconnectivity":

1. A *division* splits the edges into regions. A vertex in two regions is on their *boundary*.
2. Each region's blocks and vertices form its *block forest*.
3. The part of that forest that joins boundary vertices, with its chains shortened to
   *pseudoblocks*, is the region's *patch* (its compressed BC-forest). It is all that the
   rest of the graph can see of the region, and its size depends on the boundary alone.
4. The patches, stitched together at the boundary, are the *patchwork*. It is a graph again, with
   a block forest and a patch of its own, so the construction nests.

The names here are the paper's, except that its BC-forest is a block forest. As there, a *vertex*
belongs to the real graph, and a *node* to a forest. The library's interface has networkx's words
instead: a vertex is a node, and a cutvertex an articulation point. The core calls a vertex's
nearest represented vertex its *gate*, and a square of capacity 1 a *link*.

Here a triangle and a bridge lie between the boundary vertices a and d, and x hangs off to a side:

>>> cell = Cell.from_edges(["ab", "bc", "ca", "cd", "bx"], boundary="ad")
>>> cell.forest.squares
(solid(a, b, c), bridge(c, d), bridge(b, x))
>>> cell.patch.squares
(flagged pseudo(a, d),)
>>> cell.representative("b"), cell.representative("x"), cell.nearest_represented("x")
(flagged pseudo(a, d), None, 'b')
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import TypeAlias

# A *round* node is a vertex of the real graph. A *node* is a round node or a square.
Round: TypeAlias = Hashable
Node: TypeAlias = Hashable
_Adjacency: TypeAlias = Mapping[Node, Sequence[Node]]


class Kind(StrEnum):
    """What a square stands for."""

    SOLID = "solid"  # a biconnected block: capacity 2
    BRIDGE = "bridge"  # one edge: capacity 1
    PSEUDO = "pseudo"  # a chain of two or more blocks: capacity 1


class Role(StrEnum):
    """How a node of a block forest lies relative to the boundary."""

    CRITICAL = "critical"  # on the boundary, or where the paths between three of its vertices meet
    CONTRACTIBLE = "contractible"  # elsewhere on a path between boundary vertices
    DISPOSABLE = "disposable"  # on no such path


@dataclass(frozen=True, eq=False)
class Square:
    """A piece of graph that joins some round nodes. Parallel squares are different squares."""

    kind: Kind
    rounds: frozenset[Round]
    flag: bool = False  # it contains a bridge
    edge: int | None = None  # for a bridge, which edge it is

    def __repr__(self) -> str:
        flagged = "flagged " if self.flag and self.kind is Kind.PSEUDO else ""
        return f"{flagged}{self.kind}({', '.join(sorted(map(str, self.rounds)))})"


@dataclass(frozen=True)
class BicapacitatedGraph:
    """A bipartite graph of round nodes, each of capacity 1, and squares.

    Block forests, patches and patchworks are all of this type.
    """

    rounds: frozenset[Round]
    squares: tuple[Square, ...]

    def adjacency(self) -> dict[Node, list[Node]]:
        """The neighbours of every node."""
        neighbours: dict[Node, list[Node]] = {v: [] for v in self.rounds}
        for square in self.squares:
            neighbours[square] = list(square.rounds)
            for v in square.rounds:
                neighbours[v].append(square)
        return neighbours

    def canonical(self) -> Counter[tuple[str, bool, frozenset[Round]]]:
        """The multiset of (kind, flag, round neighbours) of the squares, for comparing."""
        return Counter((square.kind.value, square.flag, square.rounds) for square in self.squares)


def bicapacitated(
    edges: Iterable[Sequence[Round]] | Mapping[int, Sequence[Round]],
) -> BicapacitatedGraph:
    """A multigraph with each edge made a bridge square, and loops dropped.

    `edges` is a list of pairs, or a mapping from edge id to pair.
    """
    rounds: set[Round] = set()
    squares = []
    for edge, (u, v) in edges.items() if isinstance(edges, Mapping) else enumerate(edges):
        rounds.update((u, v))
        if u != v:
            squares.append(Square(Kind.BRIDGE, frozenset((u, v)), flag=True, edge=edge))
    return BicapacitatedGraph(frozenset(rounds), tuple(squares))


def patchwork(patches: Collection[BicapacitatedGraph]) -> BicapacitatedGraph:
    """The union of patches. They share boundary vertices and nothing else."""
    return BicapacitatedGraph(
        frozenset(v for patch in patches for v in patch.rounds),
        tuple(square for patch in patches for square in patch.squares),
    )


def block_forest(graph: BicapacitatedGraph) -> tuple[BicapacitatedGraph, dict[Square, Square]]:
    """The forest of a graph's round nodes and blocks, and the block that holds each square.

    Only a round node can separate two blocks, so ordinary blocks that share a square are united.
    Without that, the patch of a patchwork would differ from the patch of the graph it stands for.
    """
    same_block = (
        [node for node in nodes if isinstance(node, Square)]
        for nodes in _ordinary_blocks(graph.adjacency())
    )
    blocks = []
    block_of = {}
    for members in _unite(graph.squares, same_block):
        if len(members) == 1:
            block = members[0]
        else:
            block = Square(Kind.SOLID, frozenset(v for square in members for v in square.rounds))
        blocks.append(block)
        block_of.update(dict.fromkeys(members, block))
    return BicapacitatedGraph(graph.rounds, tuple(blocks)), block_of


class Cell:
    """One region at any level: its `graph`, block `forest`, `boundary` and `patch`.

    A node of the forest is *live* unless it is disposable. With b >= 2 boundary vertices the
    patch has at most 7b - 11 nodes, whatever the size of the region.
    """

    def __init__(self, graph: BicapacitatedGraph, boundary: Iterable[Round] = ()) -> None:
        self.boundary = frozenset(boundary)
        # A boundary vertex stays when it has lost all its edges.
        self.graph = BicapacitatedGraph(graph.rounds | self.boundary, graph.squares)
        self.forest, self.block_of = block_forest(self.graph)
        self._live, self._towards_boundary = _prune(self.forest.adjacency(), self.boundary)
        self.patch, self._image = self._compress()

    @classmethod
    def from_edges(
        cls,
        edges: Iterable[Sequence[Round]] | Mapping[int, Sequence[Round]],
        boundary: Iterable[Round] = (),
    ) -> Cell:
        """A leaf cell, from a list of pairs or a mapping from edge id to pair."""
        return cls(bicapacitated(edges), boundary)

    @classmethod
    def from_patches(
        cls, patches: Collection[BicapacitatedGraph], boundary: Iterable[Round] = ()
    ) -> Cell:
        """An inner cell, from its children's patches. The root is the one with no boundary.

        Each vertex of `boundary` must be on the boundary of every child that contains it.
        """
        return cls(patchwork(patches), boundary)

    def role(self, node: Node) -> Role:
        """Whether a node of the forest is critical, contractible or disposable."""
        if node not in self._live:
            return Role.DISPOSABLE
        if node in self.boundary or len(self._live[node]) > 2:
            return Role.CRITICAL
        return Role.CONTRACTIBLE

    def representative(self, node: Node) -> Node | None:
        """The node of the patch that stands for a node of the forest, if any does.

        A live node has its own image, and a disposable vertex of a live block has the block's.
        """
        if node in self._live:
            return self._image[node]
        block = self._towards_boundary.get(node)
        return self._image.get(block) if isinstance(block, Square) else None

    def nearest_represented(self, node: Node) -> Round | None:
        """The *gate* of a node that has no representative: the vertex by which it hangs on.

        That is the first vertex with a representative on the way from the node to the boundary.
        It is None if the node's tree has no boundary vertex.
        """
        while node is not None and self.representative(node) is None:
            node = self._towards_boundary.get(node)
        return node

    def _compress(self) -> tuple[BicapacitatedGraph, dict[Node, Node]]:
        """The patch, and the image in it of each live node."""

        def contractible(node: Node) -> bool:
            return self.role(node) is Role.CONTRACTIBLE

        rounds = {v for v in self.forest.rounds if v in self._live}
        blocks = [block for block in self.forest.squares if block in self._live]
        # A contractible vertex between two contractible blocks vanishes into their pseudoblock.
        absorbed = {v for v in rounds if contractible(v) and all(map(contractible, self._live[v]))}
        links = ([b for b in self._live[v] if isinstance(b, Square)] for v in absorbed)

        image: dict[Node, Node] = {v: v for v in rounds}
        squares = []
        for chain in _unite(blocks, links):
            touched = frozenset(v for block in chain for v in self._live[block])
            if len(chain) == 1:
                square = Square(chain[0].kind, touched, chain[0].flag, chain[0].edge)
            else:
                square = Square(Kind.PSEUDO, touched - absorbed, any(b.flag for b in chain))
            squares.append(square)
            image.update(dict.fromkeys([*chain, *(touched & absorbed)], square))
        return BicapacitatedGraph(frozenset(rounds - absorbed), tuple(squares)), image


def nested_cells(
    edges: Sequence[Sequence[Round]],
    regions: Sequence[Sequence[int]],
    removed: Collection[int] = (),
) -> list[dict[int, Cell]]:
    """Every cell of a nested division: for each level, fine to coarse, the cell of each region.

    `regions[level][edge]` is an edge's region. A last level is added, whose only cell, number 0,
    is the root. Boundaries are those of the whole graph: the `removed` edge ids do not move them.

    >>> leaves, top = nested_cells(["ab", "bc", "cd", "da"], [[0, 0, 1, 1]])
    >>> leaves[0].patch.squares, top[0].forest.squares
    ((flagged pseudo(a, c),), (solid(a, c),))
    """
    levels: list[dict[int, Cell]] = []
    for level, region_of in enumerate([*regions, [0] * len(edges)]):
        members = defaultdict(list)
        regions_at = defaultdict(set)
        for edge, region in enumerate(region_of):
            members[region].append(edge)
            for v in edges[edge]:
                regions_at[v].add(region)

        cells = {}
        for region, own in members.items():
            boundary = {v for edge in own for v in edges[edge] if len(regions_at[v]) > 1}
            if level == 0:
                remaining = {edge: edges[edge] for edge in own if edge not in removed}
                cells[region] = Cell.from_edges(remaining, boundary)
            else:
                children = sorted({regions[level - 1][edge] for edge in own})
                cells[region] = Cell.from_patches([levels[-1][c].patch for c in children], boundary)
        levels.append(cells)
    return levels


def _prune(
    forest: _Adjacency, boundary: Collection[Round]
) -> tuple[dict[Node, set[Node]], dict[Node, Node]]:
    """Pluck leaves that are not on the boundary, until only the live nodes are left.

    Returns the live neighbours of each live node, and the node from which each other one was
    plucked: its next step towards the boundary, if its tree has any.
    """
    live = {node: set(neighbours) for node, neighbours in forest.items()}
    plucked_from = {}
    leaves = [node for node in live if len(live[node]) <= 1 and node not in boundary]
    while leaves:
        leaf = leaves.pop()
        for stem in live.pop(leaf):
            plucked_from[leaf] = stem
            live[stem].remove(leaf)
            if len(live[stem]) == 1 and stem not in boundary:
                leaves.append(stem)
    return live, plucked_from


def _ordinary_blocks(graph: _Adjacency) -> Iterator[list[Node]]:
    """The nodes of each block of a simple graph, by Hopcroft and Tarjan's depth-first search."""
    number: dict[Node, int] = {}
    low: dict[Node, int] = {}  # the least number that a node's subtree has an edge to
    for root in graph:
        if root in number:
            continue
        number[root] = low[root] = len(number)
        unassigned = [root]
        path = [(root, iter(graph[root]), 0)]  # with each node's place in `unassigned`
        while path:
            node, neighbours, place = path[-1]
            for other in neighbours:
                if other not in number:
                    number[other] = low[other] = len(number)
                    path.append((other, iter(graph[other]), len(unassigned)))
                    unassigned.append(other)
                    break
                low[node] = min(low[node], number[other])
            else:
                path.pop()
                if path:
                    parent = path[-1][0]
                    low[parent] = min(low[parent], low[node])
                    if low[node] >= number[parent]:
                        yield [parent, *unassigned[place:]]
                        del unassigned[place:]


def _unite(squares: Sequence[Square], groups: Iterable[Sequence[Square]]) -> list[list[Square]]:
    """The finest partition of `squares` that keeps each group together."""
    part_of = {square: [square] for square in squares}
    for first, *others in groups:
        for other in others:
            smaller, larger = sorted((part_of[first], part_of[other]), key=len)
            if smaller is not larger:
                larger += smaller
                part_of.update(dict.fromkeys(smaller, larger))
    return list({id(part): part for part in part_of.values()}.values())
