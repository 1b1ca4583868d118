"""After faults on a radial feeder, close the tie switch that brings back the most load.

Each open switch is tried in turn. A trial costs what it changes, and takes the closing back.
"""

import numpy as np

from decrema import DecrementalGraph, Network, SupplyNetwork, generators

rng = np.random.default_rng(3)
streets = generators.grid(20)

# Open every line that only closes a loop, so that the feeder is radial.
mesh = DecrementalGraph(streets)
is_open = np.zeros(streets.num_edges, dtype=bool)
for line in rng.permutation(streets.num_edges):
    if not mesh.is_bridge(*streets.edges[line]):
        mesh.remove_edge_by_id(line)
        is_open[line] = True

load = rng.uniform(5, 50, streets.num_nodes).round()  # kW
network = Network(streets.nodes, streets.edges, sources=[0], weights=load, inactive=is_open)
feeder = SupplyNetwork(network, weights=True)

# A storm brings down some of the lines that feed between 200 and 1,500 kW.
fed = feeder.cut_off_weights()[1]
faults = rng.choice(np.flatnonzero((fed > 200) & (fed < 1500)), 6, replace=False)
feeder.remove_edges_by_id(faults)
print(f"{feeder.unsupplied_weight:.0f} kW are cut off")


def supplied_with(switch):
    with feeder.trial():
        feeder.restore_edge_by_id(switch)
        return feeder.supplied_weight


best = max(np.flatnonzero(is_open), key=supplied_with)
back = feeder.restore_edge_by_id(best)
print(f"Switch {best} brings back {len(back)} buses with {load[back].sum():.0f} kW")
