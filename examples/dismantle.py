"""Dismantling by collective influence, and then reinsertion (Morone and Makse, Nature 524, 2015).

Junctions go until no part has more than 2% of them. Those that were not needed then come back.
"""

from decrema import DecrementalGraph, generators

RADIUS = 2

streets = DecrementalGraph(generators.town(600, seed=1))
limit = streets.num_nodes // 50


def ball(junction, radius):
    """The junctions within that many streets, and those at just that distance."""
    within, rim = {junction}, {junction}
    for _ in range(radius):
        rim = {other for each in rim for other in streets.neighbors(each)} - within
        within |= rim
    return within, rim


def influence(junction):
    """Ties go to the higher degree, which also ranks the parts that are too narrow for a rim."""
    degree = streets.degree(junction)
    rim = ball(junction, RADIUS)[1]
    return (degree - 1) * sum(streets.degree(each) - 1 for each in rim), degree


def part_with(junction):
    with streets.trial():
        streets.restore_node(junction)
        return streets.component_size(junction)


scores = {junction: influence(junction) for junction in streets}
removed, second_largest = [], []
while streets.largest_component_size > limit:
    target = max((each for each in scores if streets.component_size(each) > limit), key=scores.get)
    near = ball(target, RADIUS + 1)[0] - {target}
    streets.remove_node(target)
    del scores[target]
    scores |= {each: influence(each) for each in near}
    removed.append(target)
    second_largest.append(streets.second_largest_component_size)

print(f"Without {len(removed)} junctions, no part has more than {limit}")
peak = max(second_largest)
print(f"The second largest part peaks at {peak}, after {second_largest.index(peak) + 1} of them")

needed = list(removed)
while part_with(spare := min(needed, key=part_with)) <= limit:
    streets.restore_node(spare)
    needed.remove(spare)
print(f"After reinsertion, {len(needed)} are enough")
