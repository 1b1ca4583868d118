"""Even out the populations of districts that must each stay in one piece.

The graph keeps only the borders inside a district, so the districts are its components. A precinct
may leave its district unless it is an articulation point there.
"""

import numpy as np

from decrema import DecrementalGraph, generators

rng = np.random.default_rng(0)
state = generators.grid(30)
people = rng.integers(500, 1500, state.num_nodes)
district = np.digitize(state.positions[:, 0], [2.5, 7.5, 15.5])  # four uneven strips

inside = DecrementalGraph(state, weights=people)
borders = [inside.incident_edge_ids(precinct) for precinct in state.nodes]
ends = state.edges
inside.remove_edges_by_id(np.flatnonzero(district[ends[:, 0]] != district[ends[:, 1]]))


def move(precinct, target):
    own = borders[precinct]
    across = district[ends[own].sum(axis=1) - precinct]
    inside.remove_edges_by_id(own[across == district[precinct]])
    inside.restore_edges_by_id(own[across == target])
    district[precinct] = target


moves = 0
for precinct, neighbour in rng.choice(np.vstack([ends, ends[:, ::-1]]), 100_000).tolist():
    surplus = inside.component_weight(precinct) - inside.component_weight(neighbour)
    if surplus > people[precinct] and not inside.is_articulation_point(precinct):
        move(precinct, district[neighbour])
        moves += 1

print(f"After {moves} moves, the districts have {np.bincount(district, people).astype(int)} people")
