"""The three experiments of Yun's paper (arXiv 2411.09809), with its published figures beside ours."""

import os
import statistics

from measure import PAPER_GRAPHS, Argument, Bench, Row, Table, at_random

# Seconds, for the graphs in the order of PAPER_GRAPHS.
PUBLISHED_SECONDS = {
    "Greadability.js": (339, 1828, 7540, 6107, 13771, 52545),
    "Spark exact, crossings": (792, 2988, 8641, 8482, 12483, 27115),
    "Spark strips, crossings": (35, 64, 131, 124, 129, 359),
    "Spark strips, angle": (234, 421, 1025, 1047, 1294, 1668),
    "Spark grid, occlusion": (3, 2, 2, 5, 2, 6),
}
# Percentages.
PUBLISHED_FR_ERROR = {0.1: (4.5, 6.1, 4.2), 0.05: (2.5, 3.4, 2.4)}

STRIPS: list[Argument] = ["--method", "strips", "--strip-width", 0.1]
TIMED: dict[str, list[Argument]] = {
    "node_occlusion": ["--metrics", "node_occlusion"],
    "edge_crossings, exact": ["--metrics", "edge_crossings"],
    "default metrics, exact": [],
}


def percent_off(found: float, exact: float) -> float:
    return 100 * abs(found - exact) / exact


def times_by_method(bench: Bench) -> list[Table]:
    times: dict[str, Row] = {}
    gpu = bench.has_gpu()
    for i, (name, path) in enumerate(map(bench.paper_graph, PAPER_GRAPHS)):
        layout = at_random(path)
        runs = {what: bench.score(*layout, *options, repeats=3) for what, options in TIMED.items()}
        runs["default metrics, strips"] = bench.score(*layout, *STRIPS, repeats=1)
        for method in ("exact", "pairs", "strips") if gpu else ():
            runs[f"default metrics, {method}, GPU"] = bench.score(
                *layout, "--method", method, "--backend", "cuda", repeats=1
            )
        seconds = {what: run.scoring for what, run in runs.items()}
        for what, value in (seconds | {f"Paper: {k}": v[i] for k, v in PUBLISHED_SECONDS.items()}).items():
            times.setdefault(what, {"Seconds": what})[name] = value
    method = (
        "Scoring alone, in seconds, on the random layout of seed 1; strips are 0.1 wide. The paper's rows "
        "are other hardware: Greadability.js on a Core i7-7700, and Spark on six machines of 8 cores."
    )
    return [Table("Beside the paper", method, list(times.values()))]


def errors_on_good_layouts(bench: Bench) -> list[Table]:
    """Needs tables of positions for ego-Facebook in the graph folder's fr/."""
    tables = sorted(bench.graphs.glob("fr/ego-Facebook.*")) if bench.graphs else []
    if not tables:
        return []
    edge_list = bench.paper_graph("ego-Facebook")[1]
    layouts: list[list[Argument]] = [["--edges", edge_list, "--nodes", table] for table in tables]
    rows = []
    for kind, group in (
        ("random", [at_random(edge_list)]),
        (f"Fruchterman-Reingold, mean of {len(tables)}", layouts),
    ):
        exact = [bench.score(*layout, repeats=1).crossings for layout in group]
        for width, published in PUBLISHED_FR_ERROR.items():
            options: list[Argument] = [
                "--metrics",
                "edge_crossings",
                "--method",
                "strips",
                "--strip-width",
                width,
            ]
            lost = {
                orientation: [
                    percent_off(
                        bench.score(*layout, *options, "--orientation", orientation, repeats=1).crossings,
                        count,
                    )
                    for layout, count in zip(group, exact, strict=True)
                ]
                for orientation in ("vertical", "horizontal")
            }
            lost["both"] = list(map(min, lost["vertical"], lost["horizontal"]))
            means = {f"{orientation} (%)": statistics.mean(values) for orientation, values in lost.items()}
            paper = " / ".join(map(str, published)) if group is layouts else None
            rows.append({"Layout": kind, "Width": width, **means, "Paper (%)": paper})
    method = "Crossings lost on ego-Facebook in [0, 100]. The paper does not give the scale of its layouts."
    return [Table("Error of strips", method, rows)]


def scaling_with_threads(bench: Bench) -> list[Table]:
    name, path = bench.paper_graph("musae-facebook")
    cores = len(os.sched_getaffinity(0))
    rows: list[Row] = []
    for threads in (2**power for power in range(cores.bit_length())):
        seconds = bench.score(*at_random(path), "--threads", threads, repeats=9).scoring
        rows.append(
            {
                "Threads": threads,
                "Seconds": seconds,
                "Speed-up": rows[0]["Seconds"] / seconds if rows else 1.0,
            }
        )
    method = f"Scoring {name}. On other hardware, the paper gains 1.31x with each doubling of its machines."
    return [Table("Scaling with threads", method, rows)]
