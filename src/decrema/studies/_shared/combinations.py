"""Sets of simultaneous outages, enumerated or drawn at random."""

import hashlib
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from math import comb

from decrema.io._tables.contingencies import Contingency


@dataclass(frozen=True)
class Combinations:
    """The sets of `order` among some nodes or edges, each made when it is asked for.

    With a seed they come in a random order, so the first N are a sample without repeats.
    """

    population: Sequence[int]  # node indices or edge ids, ascending
    order: int
    of_nodes: bool
    seed: int | None

    @property
    def total(self) -> int:
        """How many sets there are."""
        return comb(len(self.population), self.order)

    def take(self, positions: range) -> list[Contingency]:
        """The sets at those positions, named by position from 1."""
        total = self.total
        sets = []
        for position in positions:
            rank = position if self.seed is None else self._shuffle(position, total)
            sets.append(self._set(position, [self.population[at] for at in self._unrank(rank)]))
        return sets

    def named(self, members: list[int]) -> Contingency:
        """The set of these ascending members, named as `take` names it without a seed."""
        places = (bisect_left(self.population, member) for member in members)
        return self._set(sum(comb(at, size) for size, at in enumerate(places, start=1)), members)

    def _set(self, position: int, members: list[int]) -> Contingency:
        nodes, edges = (members, []) if self.of_nodes else ([], members)
        return Contingency(position + 1, nodes, edges)

    def _unrank(self, rank: int) -> list[int]:
        """The members c1 < c2 < ... with rank = C(c1, 1) + C(c2, 2) + ..."""
        members, places = [], range(len(self.population))
        for size in range(self.order, 1, -1):
            members.append(bisect_right(places, rank, key=lambda c: comb(c, size)) - 1)
            rank -= comb(members[-1], size)
        return [rank, *reversed(members)]

    def _shuffle(self, rank: int, total: int) -> int:
        """A seeded permutation of range(total): a Feistel network, run until it lands there."""
        bits = (total.bit_length() + 1) // 2
        mask = (1 << bits) - 1
        while True:
            left, right = rank >> bits, rank & mask
            for turn in range(4 if bits > 8 else 12):  # few bits need more turns to mix evenly
                noise = hashlib.shake_128(b"%x %x %x" % (self.seed or 0, turn, right)).digest(
                    bits // 8 + 1
                )
                left, right = right, left ^ (int.from_bytes(noise) & mask)
            rank = left << bits | right
            if rank < total:
                return rank
