"""The metrics beyond the default eight: their cost, and their answers and times beside other libraries."""

import time

import numpy as np

from libraries import Libraries
from measure import Argument, Bench, Plain, Row, Table, at_random, median_run, timed
from peers import plain_of

OF_THE_PLANE = (
    "neighborhood_preservation",
    "gabriel_shape",
    "node_edge_occlusion",
    "max_edge_crossings",
    "node_resolution",
)
OF_ONE_PASS = ("bending", "aspect_ratio", "edge_orthogonality")


def stress(bench: Bench) -> list[Table]:
    cases = [
        (name, at_random(path)) for name, path in map(bench.paper_graph, ("musae-facebook", "soc-Epinions1"))
    ]
    cases += [("jittered mesh", bench.shaped("mesh", 40_000, 0))]
    rows = []
    for name, arguments in cases:
        arguments += ["--metrics", "stress,kruskal_stress"]
        exact, sampled = (
            bench.score(*arguments, repeats=3),
            bench.score(*arguments, "--sample", 200, repeats=1),
        )
        rows.append(
            {
                "Graph": name,
                "Nodes": exact.output["nodes"],
                "Exact (s)": exact.seconds,
                "stress": f"{exact.output['metrics']['stress']:.5f}",
                "200 sources (s)": sampled.seconds,
                "Their estimate": f"{sampled.output['metrics']['stress']:.5f} ± "
                f"{sampled.output['standard_errors']['stress']:.5f}",
            }
        )
    method = (
        "Both stresses, whole process, median of 3 runs. The real graphs have the random layout of seed 1."
    )
    return [Table("Stress", method, rows)]


def library_rows(bench: Bench, name: str, layout: Plain, arguments: list[Argument]) -> list[Row]:
    rows = []
    for metric, ways in Libraries(np.array(layout.points), np.array(layout.edges)).ways().items():
        ours, seconds = bench.score(*arguments, "--metrics", metric), {}
        for library, way in ways.items():
            start = time.perf_counter()
            theirs = way()
            seconds[library] = time.perf_counter() - start
            if abs(theirs - ours.output["metrics"][metric]) > (1e-6 if metric == "stress" else 1e-9):
                raise SystemExit(f"{library} gives {theirs} and legible {ours.output['metrics']} on {name}")
        least, fastest = min((taken, library) for library, taken in seconds.items())
        times = {"legible (s)": ours.scoring, "Peer (s)": least, "Ratio": least / ours.scoring}
        rows.append({"Layout": name, "Metric": metric, "Fastest peer": fastest, **times})
    return rows


def against_libraries(bench: Bench) -> list[Table]:
    name, path = bench.paper_graph("ego-Facebook")
    mesh = bench.shaped("mesh", 10_000, 0)
    rows = library_rows(bench, f"{name}, random", Plain.at_random(path), at_random(path))
    rows += library_rows(bench, "mesh of 10,000 nodes", plain_of(bench, mesh), mesh)
    method = (
        "Scoring alone; bench/libraries.py has the peers' code. The plane is always searched by SciPy. "
        "Every peer's answer matched legible's: stress within 1e-6, and the others within 1e-9."
    )
    return [Table("Against NetworKit, igraph and SciPy", method, rows)]


def costs(bench: Bench) -> list[Table]:
    meshes = [bench.shaped("mesh", edges // 3 + edges // 1000, 0) for edges in (10**5, 10**6)]
    choices: dict[str, list[Argument]] = {"the default eight": []}
    choices |= {metric: ["--metrics", metric] for metric in OF_THE_PLANE + OF_ONE_PASS}
    commands = [bench.command(*mesh, *choice) for choice in choices.values() for mesh in meshes]
    rounds = [[timed(command) for command in commands] for _ in range(5)]
    seconds = [median_run(runs).scoring for runs in zip(*rounds, strict=True)]
    rows = [
        {
            "Metric": name,
            "Seconds": large,
            "Over the default eight": large / seconds[1],
            "Growth": large / small,
        }
        for name, small, large in zip(choices, seconds[::2], seconds[1::2], strict=True)
    ]
    method = (
        "Scoring a jittered mesh of a million edges; medians of 5 runs in turn. Growth is from a tenth of "
        "that size."
    )
    return [Table("Cost of the other metrics", method, rows)]


def awkward_costs(bench: Bench) -> list[Table]:
    rows = []
    for shape in ("random", "lattice", "circle", "level-line", "rounded-line", "point", "outlier"):
        row: Row = {"Shape": shape}
        for metric in ("neighborhood_preservation", "gabriel_shape", "node_resolution"):
            small, large = (
                bench.score(*bench.shaped(shape, nodes, 2 * nodes), "--metrics", metric, repeats=3).scoring
                for nodes in (20_000, 200_000)
            )
            row[metric] = f"{large:.2g} s, {large / small:.0f}x"
        rows.append(row)
    method = "Scoring 200,000 nodes, and the growth from 20,000; quadratic would be 100x. Medians of 3 runs."
    return [Table("The spatial index on awkward shapes", method, rows)]
