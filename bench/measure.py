"""Running and timing legible, and the layouts to run it on."""

import gzip
import json
import os
import resource
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Argument = str | Path | int | float
Row = dict[str, Any]

SERIAL = "The serial time is twice the wall time less the CPU time, on two threads that sleep when they wait."

# Nodes and edges as the paper lists them.
PAPER_GRAPHS = {
    "ego-Facebook": (4039, 88234),
    "musae-facebook": (22470, 171002),
    "musae-github": (37700, 289003),
    "soc-RedditHyperlinks": (35776, 286561),
    "cit-HepTh": (27770, 352807),
    "soc-Epinions1": (75879, 508837),
}


@dataclass
class Table:
    title: str
    method: str
    rows: list[Row]


@dataclass
class Run:
    output: Row
    seconds: float  # of the whole process
    peak_bytes: int
    busy: float = 0  # seconds of CPU time

    @property
    def scoring(self) -> float:
        return float(self.output["seconds"]["score"])

    @property
    def serial(self) -> float:
        """The seconds in which one of two threads worked alone."""
        return 2 * self.seconds - self.busy

    @property
    def crossings(self) -> int:
        return int(self.output["metrics"]["edge_crossings"])


def timed(command: Sequence[Argument], stdin: Path | None = None, memory: bool = False) -> Run:
    """Runs a command that prints one JSON object. GNU time measures its memory, apart from Python's."""
    with open(stdin or os.devnull) as source, tempfile.NamedTemporaryFile("r") as peak:
        words = [*(["time", "-f", "%M", "-o", peak.name] if memory else []), *map(str, command)]
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        start = time.perf_counter()
        ran = subprocess.run(words, stdin=source, stdout=subprocess.PIPE, check=True)
        seconds = time.perf_counter() - start
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        busy = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
        return Run(json.loads(ran.stdout), seconds, 1024 * int(peak.read() or 0), busy)


def median_run(runs: Sequence[Run]) -> Run:
    """The first run's output, with the median of each time."""
    seconds = {
        key: statistics.median(run.output["seconds"][key] for run in runs)
        for key in runs[0].output["seconds"]
    }
    whole = statistics.median(run.seconds for run in runs)
    return Run(runs[0].output | {"seconds": seconds}, whole, max(run.peak_bytes for run in runs))


def splitmix64(state: int) -> Iterator[float]:
    """The draws of --random-layout."""
    while True:
        state = (state + 0x9E3779B97F4A7C15) % 2**64
        z = (state ^ (state >> 30)) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB % 2**64
        yield ((z ^ (z >> 31)) >> 11) / 2**53 * 100


@dataclass
class Plain:
    """A simple graph with positions, as the peers take it."""

    points: list[tuple[float, float]]
    edges: list[tuple[int, int]]

    @staticmethod
    def of(points: list[tuple[float, float]], pairs: Sequence[Sequence[int]]) -> "Plain":
        return Plain(points, list(dict.fromkeys((min(u, v), max(u, v)) for u, v in pairs if u != v)))

    @staticmethod
    def at_random(edge_list: Path) -> "Plain":
        """A SNAP file of integer ids, as --random-layout 1 places it."""
        index: dict[str, int] = {}
        with gzip.open(edge_list, "rt") if edge_list.suffix == ".gz" else edge_list.open() as lines:
            rows = [line.replace(",", " ").split()[:2] for line in lines if line[0].isdigit()]
        pairs = [[index.setdefault(word, len(index)) for word in row] for row in rows]
        draws = splitmix64(1)
        return Plain.of([(next(draws), next(draws)) for _ in index], pairs)

    def write_json(self, path: Path) -> Path:
        nodes = [{"x": x, "y": y} for x, y in self.points]
        path.write_text(
            json.dumps({"nodes": nodes, "links": [{"source": u, "target": v} for u, v in self.edges]})
        )
        return path


@dataclass
class Bench:
    build: Path
    scratch: Path
    graphs: Path | None
    greadability: Path | None
    drawings: Path | None
    layouts: list[Path]
    patience: float  # the seconds that a peer may take before it is sampled
    largest: int  # edges
    roads: list[Path] | None = None  # a table of edges with a column "length", and one of nodes

    def command(self, *arguments: Argument) -> list[Argument]:
        return [self.build / "legible", "--quiet", "--format", "json", "--backend", "cpu", *arguments]

    def score(self, *arguments: Argument, repeats: int = 5, memory: bool = False) -> Run:
        return median_run([timed(self.command(*arguments), memory=memory) for _ in range(repeats)])

    def on_two_threads(self, *arguments: Argument, memory: bool = False) -> Run:
        """They sleep when they wait, so that the run's `serial` holds."""
        return timed(
            ["env", "OMP_WAIT_POLICY=passive", *self.command(*arguments, "--threads", 2)], memory=memory
        )

    def serial(self, *arguments: Argument, repeats: int = 3) -> float:
        return statistics.median(self.on_two_threads(*arguments).serial for _ in range(repeats))

    def has_gpu(self) -> bool:
        return subprocess.run([self.build / "legible", "--self-test"], capture_output=True).returncode == 0

    def generate(self, shape: str, nodes: int, edges: int) -> tuple[Path, Path]:
        """The files of edges and of nodes."""
        files = (
            self.scratch / f"{shape}-{nodes}-{edges}.edges",
            self.scratch / f"{shape}-{nodes}-{edges}.nodes",
        )
        if not files[0].exists():
            subprocess.run(
                [self.build / "bench/legible-generate", shape, str(nodes), str(edges), *files], check=True
            )
            os.sync()  # or the kernel would write them out on the cores that are being timed
        return files

    def shaped(self, shape: str, nodes: int, edges: int) -> list[Argument]:
        edge_file, node_file = self.generate(shape, nodes, edges)
        return ["--edges", edge_file, "--nodes", node_file]

    def paper_graph(self, name: str) -> tuple[str, Path]:
        """Its label and its edge list."""
        found = sorted(self.graphs.glob(f"{name}.*")) if self.graphs else []
        return (
            (name, found[0])
            if found
            else (f"{name} (generated)", self.generate("random", *PAPER_GRAPHS[name])[0])
        )


def at_random(edge_list: Path) -> list[Argument]:
    return ["--edges", edge_list, "--random-layout", 1]
