"""legible beside Greadability.js and CGAL, on the same layouts, with their answers checked."""

import json
import random
import statistics
import subprocess
from pathlib import Path

from measure import PAPER_GRAPHS, Argument, Bench, Plain, Row, Run, Table, at_random, median_run, timed

HERE = Path(__file__).parent
SAMPLE = 8000  # edges
MOST_IN_JAVASCRIPT = 20000  # edges; Greadability.js takes minutes on more
REPEATS = 10  # before the peer's run, and as many after


def sampled(bench: Bench, layout: Plain) -> tuple[Plain, list[Argument], float]:
    """Some of the edges, the arguments that score them, and the ratio of all pairs to theirs."""
    part = Plain(layout.points, random.Random(1).sample(layout.edges, min(SAMPLE, len(layout.edges))))
    return part, [part.write_json(bench.scratch / "sample.json")], (len(layout.edges) / len(part.edges)) ** 2


def run_greadability(bench: Bench, layout: Plain, arguments: list[Argument]) -> Run:
    assert bench.greadability
    path = layout.write_json(bench.scratch / "peer.json")
    run = timed(["node", HERE / "greadability.js", bench.greadability, path])
    ours = timed(bench.command(*arguments, "--format", "greadability")).output
    if any(abs(ours[key] - value) > 1e-6 for key, value in run.output["scores"].items()):
        raise SystemExit(f"Greadability.js gives {run.output['scores']} and legible {ours} on {arguments}")
    return run


def beside_greadability(bench: Bench, layout: Plain, arguments: list[Argument]) -> tuple[Run, float, bool]:
    """Our median run, the peer's seconds, and whether those were measured on the whole layout."""
    part, part_arguments, scale = sampled(bench, layout)
    theirs = run_greadability(bench, part, part_arguments)
    estimate = theirs.output["seconds"] * scale
    measured = scale == 1 or estimate < bench.patience
    before = [timed(bench.command(*arguments)) for _ in range(REPEATS)]
    if measured and scale > 1:
        theirs = run_greadability(bench, layout, arguments)
    ours = median_run(before + [timed(bench.command(*arguments)) for _ in range(REPEATS)])
    return ours, theirs.seconds if measured else estimate, measured


def greadability_row(bench: Bench, name: str, layout: Plain, arguments: list[Argument]) -> Row:
    ours, seconds, measured = beside_greadability(bench, layout, arguments)
    return {
        "Layout": name,
        "Edges": len(layout.edges),
        "legible (s)": ours.seconds,
        "Greadability.js (s)": seconds,
        "Ratio": seconds / ours.seconds,
        "Peer's time": "measured" if measured else "extrapolated",
    }


def against_greadability(bench: Bench) -> list[Table]:
    if not bench.greadability:
        return []
    lists = [("generated", bench.generate("random", edges // 5, edges)[0]) for edges in (300, 1000, 8000)]
    lists += [bench.paper_graph(name) for name in PAPER_GRAPHS]
    rows = [greadability_row(bench, name, Plain.at_random(path), at_random(path)) for name, path in lists]
    method = "The paper's graphs at random positions, and three small ones, timed as the real layouts are."
    return [Table("Random layouts", method, rows)]


def plain_of(bench: Bench, arguments: list[Argument]) -> Plain:
    listed = subprocess.run(
        [
            bench.build / "bench/legible-probe",
            "list",
            *(a for a in map(str, arguments) if not a.startswith("--")),
        ],
        stdout=subprocess.PIPE,
        check=True,
    )
    data = json.loads(listed.stdout)
    return Plain.of([(x, y) for x, y in data["points"]], data["edges"])


def run_cgal(bench: Bench, layout: Plain, arguments: list[Argument]) -> float:
    path = bench.scratch / "peer.txt"
    with path.open("w") as out:
        print(len(layout.points), len(layout.edges), file=out)
        out.writelines(f"{a!r} {b!r}\n" for a, b in [*layout.points, *layout.edges])
    theirs, ours = timed([bench.build / "bench/cgal-count"], path), bench.score(*arguments, repeats=1)
    if theirs.output["edge_crossings"] != ours.crossings:
        raise SystemExit(
            f"CGAL counts {theirs.output['edge_crossings']} and legible {ours.crossings} on {arguments}"
        )
    return theirs.seconds


def real_layouts(bench: Bench) -> list[Table]:
    if not bench.greadability or not (bench.build / "bench/cgal-count").exists():
        return []
    rows = []
    for path in [HERE.parent / "examples/miserables-sfdp.gv", *bench.layouts]:
        layout = plain_of(bench, [path])
        ours, seconds, measured = beside_greadability(bench, layout, [path])
        cgal = run_cgal(bench, layout, [path])
        rows.append(
            {
                "Layout": path.name,
                "Edges": len(layout.edges),
                "Crossings": ours.crossings,
                "legible (s)": ours.seconds,
                "Serial (s)": bench.serial(path, repeats=REPEATS),
                "Greadability.js (s)": seconds,
                "Ratio": seconds / ours.seconds,
                "Peer's time": "measured" if measured else "extrapolated",
                "CGAL (s)": cgal,
                "Ratio to CGAL": cgal / ours.seconds,
            }
        )
    method = (
        f"Whole process against whole process. legible's is the median of {2 * REPEATS} runs, which read the "
        "file as its tool saved it and give the default eight metrics. The peers run once, on one thread, "
        "and are handed the graph in a simpler form. An extrapolated time is that of "
        f"{SAMPLE:,} sampled edges, times the ratio of pairs. Greadability.js's four scores matched "
        "legible's within 1e-6, on the sample where there was one. CGAL's box intersection with exact "
        "predicates only "
        "counts crossings, and its counts were equal."
    )
    return [Table("Real layouts", method, sorted(rows, key=lambda row: -row["Edges"]))]


def in_javascript(bench: Bench) -> list[Table]:
    if not bench.greadability:
        return []
    rows = []
    for path in bench.layouts:
        layout = plain_of(bench, [path])
        if len(layout.edges) > MOST_IN_JAVASCRIPT:
            continue
        given = layout.write_json(bench.scratch / "peer.json")
        rounds = timed(["node", HERE / "in_one_process.js", bench.greadability, given]).output["rounds"]
        first = rounds[0]
        if any(
            abs(first["ours"]["scores"][key] - value) > 1e-6
            for key, value in first["theirs"]["scores"].items()
        ):
            raise SystemExit(f"the scores of {path} differ: {first}")
        ours, theirs = (
            statistics.median(one[who]["seconds"] for one in rounds) for who in ("ours", "theirs")
        )
        rows.append(
            {
                "Layout": path.name,
                "Edges": len(layout.edges),
                "legible.js (ms)": 1e3 * ours,
                "Greadability.js (ms)": 1e3 * theirs,
                "Ratio": theirs / ours,
            }
        )
    method = (
        "greadability(nodes, links) of each, in one Node process, with the conversion of the arguments. "
        "Medians of 3 rounds in turn, each the mean of the calls in 0.3 s. The scores matched within 1e-6."
    )
    return [Table("JavaScript", method, rows)] if rows else []
