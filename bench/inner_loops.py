"""Moving one node, and scoring many graphs, from Python."""

import statistics
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import legible
from measure import Bench, Row, Table

ROUNDS, NODES, PLACES, GRAPHS = 7, 300, 50, 3000


def median_seconds(*tasks: Callable[[], object]) -> list[float]:
    """The tasks take turns."""
    times: list[list[float]] = [[] for _ in tasks]
    for _ in range(ROUNDS):
        for task, own in zip(tasks, times, strict=True):
            start = time.perf_counter()
            task()
            own.append(time.perf_counter() - start)
    return [statistics.median(own) for own in times]


def time_moves(path: Path, name: str, metrics: list[str]) -> Row:
    layout, random = legible.read(path), np.random.default_rng(1)
    scorer, xy = legible.Scorer(layout, metrics=metrics, threads=1, backend="cpu"), layout.positions
    length = np.linalg.norm(np.diff(xy[scorer.edges], axis=1), axis=2).mean()
    nodes = random.integers(len(xy), size=NODES)
    trials = [(layout.ids[i], xy[i] + random.uniform(-length, length, (PLACES, 2))) for i in nodes]
    trying, moving, turns = scorer.track(xy), scorer.track(xy), iter(range(PLACES))

    def move() -> None:
        turn = next(turns)
        for node, places in trials:
            moving.move(node, places[turn])

    scores, tries, moves = median_seconds(
        lambda: [scorer.score(xy) for _ in range(10)], lambda: [trying.try_move(*one) for one in trials], move
    )
    return {
        "Layout": path.stem,
        "Metrics": name,
        "Score (µs)": 1e6 * scores / 10,
        "A place (µs)": 1e6 * tries / NODES / PLACES,
        "Ratio": scores / 10 / (tries / NODES / PLACES),
        "A move (µs)": 1e6 * moves / NODES,
    }


def moves(bench: Bench) -> list[Table]:
    sets = {
        "edge_crossings": ["edge_crossings"],
        "every one": [*legible.METRICS, "node_edge_occlusion", "max_edge_crossings"],
    }
    rows = [time_moves(path, name, metrics) for path in bench.layouts for name, metrics in sets.items()]
    method = (
        f"From Python, on one thread; medians of {ROUNDS} rounds in turn. Each of {NODES} random nodes tries "
        f"{PLACES} places in one call, within the mean edge length on each axis, or moves to one of them."
    )
    return [Table("Moves", method, rows)] if rows else []


def many_graphs(_: Bench) -> list[Table]:
    random = np.random.default_rng(1)
    sizes = random.integers(10, 101, size=GRAPHS)
    graphs = [random.integers(n, size=(3 * n // 2, 2)) for n in sizes]
    layouts = [random.random((n, 2)) for n in sizes]
    edge_index = np.concatenate(
        [e + first for e, first in zip(graphs, sizes.cumsum() - sizes, strict=True)]
    ).T
    xy, batch = np.concatenate(layouts), np.repeat(np.arange(GRAPHS), sizes)
    calls: dict[str, Callable[[], object]] = {
        "A loop over score": lambda: list(map(legible.score, graphs, layouts)),
        "Two lists": lambda: legible.score_graphs(graphs, layouts),
        "With batch": lambda: legible.score_graphs(edge_index, xy, batch=batch),
        "With batch, on one thread": lambda: legible.score_graphs(edge_index, xy, batch=batch, threads=1),
    }
    times = median_seconds(*calls.values())
    rows = [
        {"Call": name, "Seconds": own, "Ratio": times[0] / own}
        for name, own in zip(calls, times, strict=True)
    ]
    method = (
        f"{GRAPHS:,} random layouts of 10 to 100 nodes, with 1.5 edges a node, for the default metrics; "
        f"from Python, medians of {ROUNDS} rounds in turn."
    )
    return [Table("Many graphs", method, rows)]
