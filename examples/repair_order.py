"""After an earthquake, always repair the pipe that brings water back to the most people.

A pipe with one end supplied brings back the component at its other end, whose weight is known in
constant time.
"""

import numpy as np

from decrema import SupplyNetwork, generators

rng = np.random.default_rng(0)
town = generators.town(2000)
people = rng.integers(0, 60, town.num_nodes)
wells = [0, 1000]
water = SupplyNetwork(town, wells, weights=people)

broken = rng.choice(town.num_edges, 400, replace=False).tolist()
water.remove_edges_by_id(broken)
print(f"{water.unsupplied_weight:.0f} people have no water")


def gain(pipe):
    dry = [end for end in ends[pipe] if not water.supplied(end)]
    return water.component_weight(dry[0]) if len(dry) == 1 else -1


ends, order, still_dry = town.edges.tolist(), [], []
while water.num_supplied < water.num_nodes:
    order.append(max(broken, key=gain))
    broken.remove(order[-1])
    water.restore_edge_by_id(order[-1])
    still_dry.append(water.unsupplied_weight)

print(f"Ten repairs leave {still_dry[9]:.0f} of them dry, and {len(order)} leave none")
