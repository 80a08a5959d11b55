"""Growth with size, awkward shapes, small graphs, ranks and shares."""

import os
import shutil
import statistics
from concurrent.futures import ThreadPoolExecutor

from measure import SERIAL, Argument, Bench, Row, Table, at_random, median_run, timed

LOOPBACK = ["--oversubscribe", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"]


def growth(bench: Bench) -> list[Table]:
    rows: list[Row] = []
    sizes = [bench.largest // 10**power for power in (3, 2, 1, 0)]
    for backend in ["cpu", "cuda"] if bench.has_gpu() else ["cpu"]:
        for shape, edges_per_node, repeats in (("random", 10, 3), ("mesh", 3, 3)):
            layouts = [
                bench.shaped(shape, edges // edges_per_node, edges * (shape == "random")) for edges in sizes
            ]
            commands = [bench.command(*layout, "--backend", backend) for layout in layouts]
            rounds = [[timed(command, memory=True) for command in commands] for _ in range(repeats)]
            runs = [median_run(column) for column in zip(*rounds, strict=True)]
            for smaller, run, layout in zip([None, *runs], runs, layouts, strict=False):
                rows.append(
                    {
                        "Layout": shape if backend == "cpu" else f"{shape}, GPU",
                        "Edges": run.output["edges"],
                        "Scoring (s)": run.scoring,
                        "Growth": run.scoring / smaller.scoring if smaller else None,
                        "Whole process (s)": run.seconds,
                        "Its growth": run.seconds / smaller.seconds if smaller else None,
                        "Serial (s)": bench.serial(*layout, repeats=1) if backend == "cpu" else None,
                        "Peak bytes an edge": round(run.peak_bytes / run.output["edges"]),
                    }
                )
    method = (
        "Nodes grow with the edges. Medians of 3 runs in turn. Growth "
        f"is against the row above, and memory includes reading CSV. {SERIAL}"
    )
    return [Table("Growth and memory", method, rows)]


def largest(bench: Bench) -> list[Table]:
    layout = bench.shaped("social", bench.largest, 10 * bench.largest)
    run = bench.on_two_threads(*layout, memory=True)
    row = {
        "Edges": run.output["edges"],
        "Crossings": run.crossings,
        "Whole process (s)": run.seconds,
        "Serial (s)": run.serial,
        "Peak bytes an edge": round(run.peak_bytes / run.output["edges"]),
    }
    return [Table("The largest layout", f"A social network, from CSV; one run. {SERIAL}", [row])]


def shapes(bench: Bench) -> list[Table]:
    """Each family begins with its easy member, so that a cliff shows as a ratio."""
    unit = bench.largest // 10
    mesh, tangle, lines = (unit // 3, 0), (unit // 10, unit // 2), (unit // 40, unit // 20)
    families: list[list[tuple[str, list[Argument]]]] = [
        [
            ("**jittered mesh**", bench.shaped("mesh", *mesh)),
            ("regular", bench.shaped("lattice", *mesh)),
            ("jittered by seven spacings", bench.shaped("loose-mesh", *mesh)),
            ("with one node far away", bench.shaped("stray-mesh", *mesh)),
            ("with one long edge in 2,000", bench.shaped("mesh", unit // 3, unit // 2000)),
        ],
        [
            ("**random**", bench.shaped("random", *tangle)),
            ("with one node at 1e30", bench.shaped("outlier", *tangle)),
            ("a star", bench.shaped("star", unit // 2, 0)),
            ("on a circle", bench.shaped("circle", *tangle)),
            ("on a 100 x 100 integer grid", bench.shaped("grid", *tangle)),
            ("in two columns", bench.shaped("columns", *tangle)),
            ("at one point", bench.shaped("point", *tangle)),
            ("on a sloping line", bench.shaped("diagonal", *tangle)),
            ("on a line but for rounding", bench.shaped("rounded-line", *tangle)),
        ],
        [
            ("**random, smaller**", bench.shaped("random", *lines)),
            ("along three level lines", bench.shaped("level-lines", *lines)),
            ("along the three axes of a hive plot", bench.shaped("hive", *lines)),
            ("along three parallel sloping lines", bench.shaped("sloping-lines", *lines)),
        ],
        [
            ("**a disc of nodes**", bench.shaped("crowd", unit, 1000)),
            ("within one radius", [*bench.shaped("crowd", unit, 1000), "--radius", 1]),
            ("three radii across", [*bench.shaped("crowd", unit, 1000), "--radius", 0.66]),
        ],
    ]
    rows = []
    for family in families:
        rounds = [[timed(bench.command(*arguments)) for _, arguments in family] for _ in range(3)]
        runs = [median_run(column) for column in zip(*rounds, strict=True)]
        for (label, _), run in zip(family, runs, strict=True):
            sizes = {"Nodes": run.output["nodes"], "Edges": run.output["edges"]}
            rows.append(
                {
                    "Shape": label,
                    **sizes,
                    "Scoring (s)": run.scoring,
                    "Over the first": run.scoring / runs[0].scoring,
                }
            )
    return [Table("Awkward shapes", "The default metrics; medians of 3 runs in turn, in each family.", rows)]


def many_layouts(bench: Bench) -> list[Table]:
    rows = []
    for edges in (100, 1000, 10000):
        found = timed([bench.build / "bench/legible-probe", "many", edges]).output
        loop, many = (
            found["layouts"] / statistics.median(times) for times in zip(*found["seconds"], strict=True)
        )
        rows.append({"Edges": found["edges"], "In a loop": loop, "In one call": many, "Ratio": many / loop})
    method = (
        "Random layouts scored in a second, for the default metrics, from C; medians of 9 rounds in turn."
    )
    return [Table("Many small layouts", method, rows)]


def ranks(bench: Bench) -> list[Table]:
    if not shutil.which("mpirun"):
        return []
    name, path = bench.paper_graph("soc-Epinions1")
    launcher = ["mpirun", *LOOPBACK, *(["--allow-run-as-root"] if os.geteuid() == 0 else [])]
    counts = [2**power for power in range(len(os.sched_getaffinity(0)).bit_length())]
    command = bench.command(*at_random(path), "--threads", 1)
    rounds = [[timed([*launcher, "-n", count, *command]) for count in counts] for _ in range(15)]
    runs = [median_run(column) for column in zip(*rounds, strict=True)]
    if any(run.output["metrics"] != runs[0].output["metrics"] for run in runs):
        raise SystemExit("the ranks' metrics differ")
    rows = [
        {
            "Ranks": run.output["ranks"],
            "Scoring (s)": run.scoring,
            "Speed-up": runs[0].scoring / run.scoring,
            "Reading (s)": run.output["seconds"]["read"],
            "Starting MPI (s)": run.output["seconds"].get("start"),
        }
        for run in runs
    ]
    return [
        Table(
            "Scaling with ranks",
            f"{name}, one thread a rank, on one machine; medians of 15 runs in turn.",
            rows,
        )
    ]


def shares(bench: Bench) -> list[Table]:
    files = bench.generate("random", bench.largest // 10, bench.largest)
    works = {"Crossings and their angles": 0} | {f"Stress from {n:,} sources": n for n in (16384, 4096, 512)}
    probe = [str(bench.build / "bench/legible-probe"), "shares", "64"]
    with ThreadPoolExecutor(min(2, len(os.sched_getaffinity(0)))) as cores:
        runs = cores.map(
            lambda sources: timed([*probe, 1 if sources else 3, sources, *files]), works.values()
        )
    process = bench.score("--edges", files[0], "--nodes", files[1], repeats=3)  # as in growth()
    serial = process.seconds - process.scoring
    rows = []
    for label, found in zip(works, (run.output for run in runs), strict=True):
        seconds, last = sum(map(max, found["phases"])), found["phases"][-1]
        rows.append(
            {
                "Work": label,
                "Whole (s)": found["whole"],
                "In 64 shares (s)": seconds,
                "Slowest / mean": max(last) / statistics.mean(last),
                "Projected speed-up": found["whole"] / seconds,
                "For the whole process": (found["whole"] + serial) / (seconds + serial),
            }
        )
    method = (
        f"A projection, not a run on 64 ranks. Each share of {bench.largest:,} random edges is timed alone "
        "on one thread, with all of its planning, and each phase takes as long as its slowest share. Times "
        "are means: of 9 rounds of the shares around 3 runs of the whole, or for stress of 3 around 1. "
        "Copying in memory stands in for the network, over which a rank would receive 23 bytes an edge for "
        "the crossings. The first touch of fresh memory is left out. The last column adds to both times the "
        f"{serial:.3g} s of reading and of building the graph, which ranks do not share. Two rows at a time "
        "are timed side by side, on a core each."
    )
    return [Table("Projection to 64 ranks", method, rows)]
