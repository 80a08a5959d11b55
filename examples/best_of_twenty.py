"""Picks the best of twenty spring layouts: the fewest crossings, then the widest angles."""

import networkx as nx

import legible

graph = nx.les_miserables_graph()
scores = legible.Scorer(graph).score_many([nx.spring_layout(graph, seed=seed) for seed in range(20)])
crossings, angles = scores["edge_crossings"], scores["minimum_angle"]
ranked = sorted(range(20), key=lambda seed: (crossings[seed], -angles[seed]))
for name, seed in (("best", ranked[0]), ("worst", ranked[-1])):
    print(f"{name}: seed {seed}, {crossings[seed]} crossings")
