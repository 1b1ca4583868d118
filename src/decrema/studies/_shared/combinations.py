"""Sets of simultaneous outages, enumerated or drawn at random."""

import hashlib
from bisect import bisect_right
from dataclasses import dataclass
from math import comb

from decrema.io._tables.contingencies import Contingency


@dataclass(frozen=True)
class Combinations:
    """The sets of `order` among `population` nodes or edges, each made when it is asked for.

    With a seed they come in a random order, so the first N are a sample without repeats.
    """

    population: int
    order: int
    of_nodes: bool
    seed: int | None

    @property
    def total(self) -> int:
        """How many sets there are."""
        return comb(self.population, self.order)

    def take(self, positions: range) -> list[Contingency]:
        """The sets at those positions, named by position from 1."""
        total = self.total
        sets = []
        for position in positions:
            members = self._unrank(
                position if self.seed is None else self._shuffle(position, total)
            )
            nodes, edges = (members, []) if self.of_nodes else ([], members)
            sets.append(Contingency(position + 1, nodes, edges))
        return sets

    def _unrank(self, rank: int) -> list[int]:
        """The members c1 < c2 < ... with rank = C(c1, 1) + C(c2, 2) + ..."""
        members = []
        for size in range(self.order, 1, -1):
            members.append(
                bisect_right(range(self.population), rank, key=lambda c: comb(c, size)) - 1
            )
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
