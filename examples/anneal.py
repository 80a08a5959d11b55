"""Removes crossings from a layout by simulated annealing: python anneal.py [FILE]."""

import sys
from pathlib import Path

import numpy as np

import legible

STEPS, PLACES = 6000, 50
layout = legible.read(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).with_name("miserables-circo.gv"))
tracker = legible.Scorer(layout, metrics=["edge_crossings", "node_occlusion"]).track(layout.positions)
low, high = layout.positions.min(axis=0), layout.positions.max(axis=0)
random = np.random.default_rng(1)

for step in range(STEPS + 1):
    if step % 1000 == 0:
        print(f"step {step:4}: {tracker.scores['edge_crossings']} crossings")
    heat = 0.01 ** (step / STEPS)
    node = random.integers(len(layout.ids))

    # The node's own place is one of those tried, so it may stay.
    here = tracker.positions[node]
    places = np.clip(here + heat * (high - low) * random.normal(size=(PLACES, 2)), low, high)
    places[0] = here
    scores = tracker.try_move(layout.ids[node], places)

    # The noise makes a place's chance fall exponentially with its cost.
    cost = scores["edge_crossings"] + 5 * scores["node_occlusion"]
    tracker.move(layout.ids[node], places[np.argmin(cost - 10 * heat * random.gumbel(size=PLACES))])
