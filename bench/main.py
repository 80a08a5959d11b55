"""Runs the benchmarks, prints Markdown tables, and saves the raw figures, the hardware and the plot."""

import argparse
import dataclasses
import json
import os
import platform
import re
import subprocess
import tempfile
from pathlib import Path

import drawn
import further
import inner_loops
import paper
import peers
import pictures
import plots
import reading
import scaling
from measure import Bench, Table

# These run by default. bench/results/figures.json has their tables, and docs/performance.md a selection.
SECTIONS = {
    "real": peers.real_layouts,
    "javascript": peers.in_javascript,
    "geg": drawn.against_geg,
    "costs": further.costs,
    "libraries": further.against_libraries,
    "vectors": further.vectors_and_estimates,
    "stress": further.stress,
    "lengths": further.weighted_stress,
    "random": peers.against_greadability,
    "paper": paper.times_by_method,
    "strips": paper.errors_on_good_layouts,
    "growth": scaling.growth,
    "largest": scaling.largest,
    "shapes": scaling.shapes,
    "social": further.social_growth,
    "drawn": drawn.routes_and_shapes,
    "labels": drawn.labelled_maps,
    "pictures": pictures.growth,
    "reading": reading.reading,
    "many": scaling.many_layouts,
    "graphs": inner_loops.many_graphs,
    "moves": inner_loops.moves,
    "shares": scaling.shares,
}
# These run only when named.
FURTHER_SECTIONS = {
    "threads": paper.scaling_with_threads,
    "ranks": scaling.ranks,
    "index": further.awkward_costs,
    "diagrams": drawn.awkward,
}


def cell(value: object) -> str:
    if isinstance(value, int) or (isinstance(value, float) and value >= 100):
        return f"{value:,.0f}"
    return f"{value:.3g}" if isinstance(value, float) else "" if value is None else str(value)


def markdown(table: Table) -> str:
    columns = list(table.rows[0])
    lines = [columns, ["---" if isinstance(table.rows[0][column], str) else "--:" for column in columns]]
    lines += [[cell(row[column]) for column in columns] for row in table.rows]
    return f"## {table.title}\n\n{table.method}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines)


def hardware(build: Path) -> dict[str, object]:
    about = Path("/proc/cpuinfo").read_text()
    model = re.search(r"model name\s*: (.*)", about)
    gpus = subprocess.run([build / "legible", "--self-test"], capture_output=True, text=True).stdout
    version = subprocess.check_output([build / "legible", "--version"], text=True)
    return {
        "processor": model[1] if model else platform.machine(),
        "cores": len(os.sched_getaffinity(0)),
        "vectors": "AVX-512" if "avx512dq" in about else "AVX2" if "avx2" in about else "portable",
        "memory_gib": round(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30),
        "gpus": re.findall(r"GPU \d+: (.*)", gpus),
        "version": version.splitlines()[0],
    }


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("--graphs", type=Path, help="a folder of SNAP edge lists; missing ones are generated")
    parser.add_argument("--greadability", type=Path, help="the path of greadability.js")
    parser.add_argument(
        "--layout",
        type=Path,
        action="append",
        default=[],
        help="a real layout, for the first table and for moves",
    )
    parser.add_argument("--drawings", type=Path, help="a folder with the .geg files of gd-collection")
    parser.add_argument("--roads", type=Path, nargs=2, help='tables of edges, with a "length", and of nodes')
    parser.add_argument("--patience", type=float, default=150, help="seconds past which a peer is sampled")
    parser.add_argument(
        "--largest", type=int, default=10_000_000, help="edges in the largest generated layout"
    )
    parser.add_argument("--only", nargs="+", choices=SECTIONS | FURTHER_SECTIONS, default=list(SECTIONS))
    parser.add_argument("--out", type=Path, help="the folder for results (default: build/bench/results)")
    options = parser.parse_args()
    build = Path(__file__).resolve().parent.parent / "build"
    out = options.out or build / "bench/results"
    out.mkdir(parents=True, exist_ok=True)

    machine = hardware(build)
    print(f"Hardware: {json.dumps(machine)}\n")
    tables: list[Table] = []
    with tempfile.TemporaryDirectory() as scratch:
        inputs = options.graphs, options.greadability, options.drawings, options.layout
        bench = Bench(build, Path(scratch), *inputs, options.patience, options.largest, options.roads)
        for name in options.only:
            made = (SECTIONS | FURTHER_SECTIONS)[name](bench)
            print(
                "\n".join(map(markdown, made)) or f"({name}: skipped, for want of its peer or data)\n",
                flush=True,
            )
            tables += made
            raw = {"hardware": machine, "tables": [dataclasses.asdict(table) for table in tables]}
            (out / "figures.json").write_text(json.dumps(raw, indent=1) + "\n")
    plots.draw(tables, out / "performance.png")


if __name__ == "__main__":
    main()
