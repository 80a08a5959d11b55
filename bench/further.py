"""The metrics beyond the default eight: their cost, and their answers and times beside other libraries."""

import statistics
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

import legible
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
CHOICES: dict[str, list[Argument]] = {"the default eight": []} | {
    metric: ["--metrics", metric] for metric in ("stress", *OF_THE_PLANE, *OF_ONE_PASS)
}
FEW_NODES = 1000  # under which a time is mostly the start of the process
PEERS_NODES = 5000  # over which the peers take minutes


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


def weighted_stress(bench: Bench) -> list[Table]:
    if not bench.roads:
        return []
    edges, nodes = bench.roads
    layout = legible.read(edges, nodes, length_column="length")
    shortest: dict[tuple[int, int], float] = {}
    for (u, v), length in zip(np.sort(layout.edges).tolist(), np.asarray(layout.lengths), strict=True):
        shortest[u, v] = min(length, shortest.get((u, v), length))
    libraries = Libraries(layout.positions, np.array(list(shortest)), np.array(list(shortest.values())))
    choice = "--metrics", "weighted_stress", "--length-column", "length"
    command = bench.command("--edges", edges, "--nodes", nodes, *choice)
    ways: dict[str, Callable[[], float]] = {
        "legible": lambda: float(timed(command).output["metrics"]["weighted_stress"])
    }
    ways |= libraries.ways()["stress"]
    times: dict[str, list[float]] = {name: [] for name in ways}
    values = {}
    for _ in range(9):
        for name, way in ways.items():
            time.sleep(0.2)  # for the threads of the one before to stop spinning
            start = time.perf_counter()
            values[name] = way()
            times[name].append(time.perf_counter() - start)
    if max(values.values()) - min(values.values()) > 1e-9:
        raise SystemExit(f"the weighted stresses differ: {values}")
    seconds = {name: statistics.median(taken) for name, taken in times.items()}
    rows: list[Row] = [
        {"Tool": name, "Seconds": s, "Ratio": s / seconds["legible"]} for name, s in seconds.items()
    ]
    method = (
        f"{len(layout.ids):,} nodes and {len(shortest):,} edges; medians of 9 runs in turn. "
        "legible's time is the whole process. The peers' graphs are built beforehand."
    )
    return [Table("Weighted stress", method, rows)]


def real_layouts(bench: Bench) -> dict[str, list[Path]]:
    """The files of each: a layout, or an edge list and positions."""
    found = {}
    for name, folder in (("musae-github", "sfdp"), ("ego-Facebook", "fr")):
        for positions in sorted(bench.graphs.glob(f"{folder}/{name}.*") if bench.graphs else [])[:1]:
            found[f"{name} ({folder})"] = [bench.paper_graph(name)[1], positions]
    return found | {path.stem: [path] for path in bench.layouts}


def naming(files: Sequence[Path]) -> list[Argument]:
    return ["--edges", files[0], "--nodes", files[1]] if len(files) > 1 else [*files]


def costs(bench: Bench) -> list[Table]:
    layouts = real_layouts(bench) | {"mesh": list(bench.generate("mesh", 40_000, 0))}
    choices = CHOICES | {"all": ["--metrics", "all"]}
    rows: list[Row] = [{"Metric": name} for name in ("nodes", "edges", *choices, "all, with the report")]
    for name, files in layouts.items():
        commands = [bench.command(*naming(files), *choice) for choice in choices.values()]
        commands.append([*commands[-1], "--report", bench.scratch / "report.html"])
        *runs, report = map(median_run, zip(*([timed(c) for c in commands] for _ in range(5)), strict=True))
        column = [report.output["nodes"], report.output["edges"], *(run.scoring for run in runs)]
        column.append(report.seconds - report.output["seconds"]["read"])
        for row, value in zip(rows, column, strict=True) if report.output["nodes"] >= FEW_NODES else ():
            row[name] = value
    return [Table("Each metric on real layouts", "Seconds without reading; medians of 5 runs in turn.", rows)]


def library_rows(bench: Bench, name: str, layout: Plain, arguments: list[Argument]) -> list[Row]:
    rows = []
    for metric, ways in Libraries(np.array(layout.points), np.array(layout.edges)).ways().items():
        ours, answers = bench.score(*arguments, "--metrics", metric), []
        wanted = ours.output["metrics"][metric]
        for library, way in ways.items():
            start = time.perf_counter()
            difference = abs(way() - wanted)
            answers.append((time.perf_counter() - start, library, difference))
            if difference > (1e-6 if metric == "stress" else 1e-9):
                raise SystemExit(f"{library} and legible differ by {difference} on the {metric} of {name}")
        least, fastest, difference = min(answers)
        times = {"legible (s)": ours.scoring, "Peer (s)": least, "Ratio": least / ours.scoring}
        agreement = "none" if difference < 1e-6 else f"{difference:.1g}"
        rows.append(
            {"Layout": name, "Metric": metric, "Fastest peer": fastest, **times, "Difference": agreement}
        )
    return rows


def against_libraries(bench: Bench) -> list[Table]:
    rows = []
    for name, files in real_layouts(bench).items():
        layout = plain_of(bench, naming(files))
        if FEW_NODES <= len(layout.points) <= PEERS_NODES:
            rows += library_rows(bench, name, layout, naming(files))
    method = "Scoring alone. A difference under 1e-6 is shown as none."
    return [Table("Against NetworKit, igraph, SciPy and Shapely", method, rows)] if rows else []


def vectors_and_estimates(bench: Bench) -> list[Table]:
    social = {"social": list(bench.generate("social", 30_000, 300_000))}
    name, files = next(iter((real_layouts(bench) | social).items()))
    rows = []
    for metric in ("crossing_angle", "stress", *OF_THE_PLANE):
        runs = [
            timed([bench.build / "bench/legible-probe", "alone", i, metric, *files]).output for i in range(3)
        ]
        times = {f"{run['variant']} (s)": run["taken"] for run in runs if run}
        rows.append({"Metric": metric, **times, "Estimate (s)": runs[0]["estimate"]})
    return [Table("Instruction sets and estimates", f"{name}, on one thread; the least of 3 runs.", rows)]


def social_growth(bench: Bench) -> list[Table]:
    layouts = [bench.shaped("social", edges // 10, edges) for edges in (bench.largest // 10, bench.largest)]
    choices = {name: choice for name, choice in CHOICES.items() if name != "stress"}
    choices["stress, from 256 sources"] = [*CHOICES["stress"], "--sample", 256]
    rows = []
    for name, choice in choices.items():
        rounds = [
            [timed(bench.command(*layout, *choice), memory=True) for layout in layouts] for _ in range(3)
        ]
        small, large = map(median_run, zip(*rounds, strict=True))
        times = {f"{run.output['edges']:,} edges (s)": run.scoring for run in (small, large)}
        memory = round(large.peak_bytes / large.output["edges"])
        rows.append(
            {"Metric": name, **times, "Growth": large.scoring / small.scoring, "Peak bytes an edge": memory}
        )
    return [Table("Growth on a social network", "Scoring alone; medians of 3 runs in turn.", rows)]


def awkward_costs(bench: Bench) -> list[Table]:
    rows = []
    for shape in ("random", "lattice", "circle", "level-line", "rounded-line", "point", "outlier"):
        row: Row = {"Shape": shape}
        for metric in OF_THE_PLANE:
            small, large = (
                bench.score(*bench.shaped(shape, nodes, 2 * nodes), "--metrics", metric, repeats=3).scoring
                for nodes in (20_000, 200_000)
            )
            row[metric] = f"{large:.2g} s, {large / small:.0f}x"
        rows.append(row)
    method = "Scoring 200,000 nodes, and the growth from 20,000; quadratic would be 100x. Medians of 3 runs."
    return [Table("The spatial index on awkward shapes", method, rows)]
