"""The exact reliability indices of a small network, from the Markov chain of all its states."""

import numpy as np

HOURS = 8760


class Enumerated:
    """`rates` and `times` are by element: the edges, and then the nodes. All is for one year."""

    def __init__(self, num_nodes, edges, sources, rates, times, left_out=()):
        self.num_nodes, self.edges, self.sources = num_nodes, edges, set(sources)
        self.rates = np.asarray(rates, dtype=float)
        self.failing = [i for i in np.flatnonzero(self.rates).tolist() if i not in left_out]
        self.mending = {i: HOURS / times[i] for i in self.failing}
        states = range(2 ** len(self.failing))
        self.down = [{i for b, i in enumerate(self.failing) if s >> b & 1} for s in states]
        self.islands = [self._islands(down | set(left_out)) for down in self.down]
        self.out = np.ones((len(states), num_nodes), dtype=bool)
        for state, islands in enumerate(self.islands):
            self.out[state, [v for part in islands if part & self.sources for v in part]] = False
        share = {i: self.rates[i] / (self.rates[i] + self.mending[i]) for i in self.failing}
        self.chance = np.array(
            [np.prod([q if i in down else 1 - q for i, q in share.items()]) for down in self.down]
        )

    def _islands(self, down):
        part = {v: {v} for v in range(self.num_nodes) if len(self.edges) + v not in down}
        for edge, (u, v) in enumerate(self.edges):
            if edge not in down and u in part and v in part:
                both = part[u] | part[v]
                part.update(dict.fromkeys(both, both))
        return set(map(frozenset, part.values()))

    def hours(self):
        """By node."""
        return HOURS * self.chance @ self.out

    def interruptions(self, each=None):
        """By element and node. `each` is a factor by the state that it leads to, and node."""
        each = np.ones(self.out.shape) if each is None else each
        found = np.zeros((len(self.rates), self.num_nodes))
        for state, chance in enumerate(self.chance):
            for bit, element in enumerate(self.failing):
                after = state | 1 << bit
                lost = self.out[after] & ~self.out[state]
                found[element] += chance * self.rates[element] * lost * each[after]
        return found

    def caused_hours(self):
        """By element and node: each interruption times the mean time from its state to its end."""
        flow = np.zeros((len(self.down),) * 2)
        for state, down in enumerate(self.down):
            for bit, i in enumerate(self.failing):
                flow[state, state ^ 1 << bit] = self.mending[i] if i in down else self.rates[i]
        generator = flow - np.diag(flow.sum(axis=1))
        waits = np.zeros(self.out.shape)
        for node, out in enumerate(self.out.T):
            if not out.all():
                waits[out, node] = np.linalg.solve(generator[out][:, out], -np.ones(out.sum()))
        return HOURS * self.interruptions(waits)

    def shortfall(self, demand, capacity):
        """Demand times hours that its island cannot meet, or whose node is down."""
        levels = [
            sum(max(0, sum(demand[v] - capacity[v] for v in part)) for part in islands)
            + sum(max(0, demand[i - len(self.edges)]) for i in down if i >= len(self.edges))
            for islands, down in zip(self.islands, self.down, strict=True)
        ]
        return HOURS * self.chance @ levels
