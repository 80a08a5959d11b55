"""Picks the best of twenty spring layouts: the fewest crossings, then the widest angles."""

import networkx as nx

import legible

graph = nx.les_miserables_graph()
scorer = legible.Scorer(graph)
scores = {seed: scorer.score(nx.spring_layout(graph, seed=seed)) for seed in range(20)}
ranked = sorted(scores, key=lambda seed: (scores[seed]["edge_crossings"], -scores[seed]["minimum_angle"]))
for name, seed in (("best", ranked[0]), ("worst", ranked[-1])):
    print(f"{name}: seed {seed}, {scores[seed]['edge_crossings']} crossings")
