"""Layouts as they are drawn: what routes and shapes cost, and legible beside geg."""

import importlib
import json
import math
import random
import subprocess
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from measure import Bench, Row, Table, median_run, timed

Point = tuple[float, float]
Route = tuple[int, int, list[Point]]
PIECES = 5  # of a route, in the comparisons
SAMPLE = 200  # drawings


def write(path: Path, nodes: Iterable[dict[str, float]], routes: Iterable[Route]) -> Path:
    links = [{"source": u, "target": v} | ({"bends": bends} if bends else {}) for u, v, bends in routes]
    path.write_text(json.dumps({"nodes": list(nodes), "links": links}))
    return path


def at(points: Iterable[Point]) -> list[dict[str, float]]:
    return [{"x": x, "y": y} for x, y in points]


def walks(count: int, on_grid: bool) -> list[list[Point]]:
    """Short routes, about as dense as in a diagram. On a grid, they turn at right angles and often touch."""
    draw, side = random.Random(1), 8 * math.isqrt(count)
    found = []
    for _ in range(count):
        x, y = (draw.randrange(side) if on_grid else draw.uniform(0, side) for _ in range(2))
        points = [(x, y)]
        for piece in range(PIECES):
            step = draw.choice((-3, -2, 2, 3)) if on_grid else draw.uniform(-3, 3)
            aside = 0 if on_grid else draw.uniform(-1, 1)
            x, y = (x + step, y + aside) if piece % 2 else (x + aside, y + step)
            points.append((x, y))
        found.append(points)
    return found


def beside_straight(bench: Bench, name: str, routes: list[list[Point]]) -> Row:
    """The straight layout has a node at each bend, and so the very same pieces as its edges."""
    ends = at(point for route in routes for point in (route[0], route[-1]))
    bent = write(
        bench.scratch / "bent.json", ends, ((2 * i, 2 * i + 1, r[1:-1]) for i, r in enumerate(routes))
    )
    pieces: list[Route] = [
        (k, k + 1, []) for k in range(len(routes) * (PIECES + 1)) if k % (PIECES + 1) < PIECES
    ]
    straight = write(
        bench.scratch / "straight.json", at(point for route in routes for point in route), pieces
    )
    rounds = [[timed(bench.command("--as-drawn", path)) for path in (bent, straight)] for _ in range(3)]
    ours, plain = (median_run(runs) for runs in zip(*rounds, strict=True))
    return {
        "Routes": name,
        "Pieces": len(pieces),
        "Scoring (s)": ours.scoring,
        "Over straight": ours.scoring / plain.scoring,
        "Whole process (s)": ours.seconds,
        "Over straight, whole": ours.seconds / plain.seconds,
    }


def awkward(bench: Bench) -> list[Table]:
    size = bench.largest // 10
    fan, side = range(1, size // 10 + 1), math.isqrt(size)
    spiral = [(k * math.cos(k / 20), k * math.sin(k / 20)) for k in range(1, size)]
    small = [{"x": k % side, "y": k // side, "width": 0.8, "height": 0.5} for k in range(size)]
    cases: dict[str, tuple[list[dict[str, float]], list[Route]]] = {
        f"{len(fan):,} edges along one trunk": (
            at([(0, 0), *((k, 5) for k in fan)]),
            [(0, k, [(k, 0)]) for k in fan],
        ),
        f"one route of {size:,} pieces": (at([(0, 0), (size, size)]), [(0, 1, spiral)]),
        f"one huge node among {size:,}": ([*small, {"x": 0, "y": 0, "width": side, "height": side}], []),
    }
    rows: list[Row] = []
    for name, layout in cases.items():
        run = bench.score("--as-drawn", write(bench.scratch / "awkward.json", *layout), repeats=1)
        rows.append({"Layout": name, "Scoring (s)": run.scoring, "Whole process (s)": run.seconds})
    return [Table("Awkward diagrams", "One run each.", rows)]


def routes_and_shapes(bench: Bench) -> list[Table]:
    size = bench.largest // 10
    rows = [
        beside_straight(bench, name, walks(size // PIECES, on_grid))
        for name, on_grid in (("in general position", False), ("on a grid, touching", True))
    ]
    method = (
        "The ten default metrics of --as-drawn, from JSON; medians of 3 runs in turn. The straight layout "
        "has the same pieces as its edges. Routes are tidied as the graph is set, which only the whole "
        "process shows."
    )
    return [Table("Routes and shapes", method, rows)]


def write_map(path: Path, side: int, spacing: float, has_labels: bool) -> Path:
    """A jittered grid in ELK's JSON, with its nodes shuffled. Each has edges to the right and downwards."""
    draw = random.Random(1)
    cells = draw.sample(range(side * side), side * side)
    label = {"x": 12, "y": 0, "width": 35, "height": 12}
    nodes = [
        {"id": str(k), "width": 10, "height": 10}
        | {
            axis: round(spacing * (at + draw.uniform(-0.4, 0.4)), 2)
            for axis, at in zip("yx", divmod(k, side), strict=True)
        }
        | ({"labels": [label | {"text": f"place {k}"}]} if has_labels else {})
        for k in cells
    ]
    pairs = [(k, k + 1) for k in cells if (k + 1) % side] + [(k - side, k) for k in cells if k >= side]
    edges = [{"sources": [str(u)], "targets": [str(v)]} for u, v in pairs]
    path.write_text(json.dumps({"id": "map", "children": nodes, "edges": edges}))
    return path


def labelled_maps(bench: Bench) -> list[Table]:
    side = math.isqrt(bench.largest // 10)
    rows: list[Row] = []
    for name, spacing in (("roomy", 50), ("crowded", 5)):
        labelled = bench.command(
            "--metrics", "diagram", write_map(bench.scratch / "map.json", side, spacing, True)
        )
        bare = bench.command("--as-drawn", write_map(bench.scratch / "bare.json", side, spacing, False))
        rounds = [[timed(labelled), timed(bare)] for _ in range(3)]
        ours, plain = (median_run(runs) for runs in zip(*rounds, strict=True))
        rows.append(
            {
                "Map": name,
                "Label overlaps": int(ours.output["metrics"]["label_occlusion"]),
                "Scoring (s)": ours.scoring,
                "Over bare": ours.scoring / plain.scoring,
                "Whole process (s)": ours.seconds,
                "Over bare, whole": ours.seconds / plain.seconds,
            }
        )
    method = (
        f"--metrics diagram on {side * side:,} nodes with a label each, from ELK's JSON; medians of 3 "
        "runs in turn. The bare map has no labels, and is scored with --as-drawn."
    )
    return [Table("Labels", method, rows)]


def score_all(bench: Bench, paths: list[Path]) -> tuple[list[Any], float]:
    command = [str(word) for word in bench.command("--as-drawn", *paths)]
    start = time.perf_counter()
    lines = subprocess.check_output(command).splitlines()
    return [json.loads(line)["metrics"] for line in lines], time.perf_counter() - start


def against_geg(bench: Bench) -> list[Table]:
    if not bench.drawings:
        return []
    geg = importlib.import_module("geg")
    paths = sorted(bench.drawings.resolve().rglob("*.geg"))
    everything, all_seconds = score_all(bench, paths)
    sample = random.Random(1).sample(paths, min(SAMPLE, len(paths)))
    ours, seconds = score_all(bench, sample)
    start = time.perf_counter()
    theirs = [len(geg.edge_crossings(geg.read_geg(str(path)), return_crossings=True)[1]) for path in sample]
    peer = time.perf_counter() - start
    equal = sum(count == m["edge_crossings"] - m["touching"] for count, m in zip(theirs, ours, strict=True))
    row = {
        "Drawings": len(sample),
        "legible (s)": seconds,
        "geg (s)": peer,
        "Ratio": peer / seconds,
        "Equal": equal,
    }
    method = (
        f"One command scores all {len(everything):,} drawings of gd-collection in {all_seconds:.2g} s. "
        "On a seeded sample, from the files, geg counts crossings on one thread, and legible "
        "gives its ten metrics. Equal is the drawings where geg's count is "
        "legible's proper crossings; geg drops angles under 2.5 degrees, and cuts "
        "curves more coarsely."
    )
    return [Table("Curves, against geg", method, [row])]
