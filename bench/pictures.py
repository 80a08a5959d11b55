"""How the time for an SVG grows with its nodes, for each writer."""

import base64
import html
import math
import random
from collections.abc import Iterator
from typing import NamedTuple

from measure import Bench, Row, Table, median_run, timed

SMALL, LARGE = 5_000, 50_000  # nodes


class Cell(NamedTuple):
    """A group of two nodes, 100 apart, with a labelled edge from the first to the second."""

    name: str
    x: int
    y: int

    def boxes(self) -> Iterator[tuple[str, str]]:
        """The name and the <rect> of the group, and then of each node."""
        yield self.name, f'<rect x="{self.x - 30}" y="{self.y - 30}" width="160" height="60"/>'
        for node, x in (("a", self.x), ("b", self.x + 100)):
            yield f"{self.name}.{node}", f'<rect x="{x - 20}" y="{self.y - 10}" width="40" height="20"/>'

    def route(self) -> str:
        return f"M{self.x + 20},{self.y}L{self.x + 76},{self.y}"

    def text(self) -> str:
        return f'<text x="{self.x + 50}" y="{self.y + 4}" text-anchor="middle" font-size="10">go</text>'


def graphviz(cells: list[Cell]) -> Iterator[str]:
    """Without the edges' titles, so that their ends are found by their places."""
    yield '<svg><g class="graph">'
    for cell in cells:
        for kind, (name, rect) in zip(("cluster", "node", "node"), cell.boxes(), strict=True):
            yield f'<g class="{kind}"><title>{name}</title>{rect}</g>'
        yield f'<g class="edge"><path d="{cell.route()}"/>{cell.text()}</g>'
    yield "</g></svg>"


def mermaid(cells: list[Cell]) -> Iterator[str]:
    yield '<svg id="m" aria-roledescription="flowchart-v2"><g class="edgePaths">'
    yield from (f'<path d="{cell.route()}" data-id="L_{cell.name}"/>' for cell in cells)
    yield "</g>"
    yield from (f'<g class="edgeLabel">{cell.text()}</g>' for cell in cells)
    yield '<g class="nodes">'
    for cell in cells:
        for kind, (name, rect) in zip(("cluster", "node", "node"), cell.boxes(), strict=True):
            yield f'<g class="{kind}" id="m-{name}">{rect}</g>'
    yield "</g></svg>"


def d2(cells: list[Cell]) -> Iterator[str]:
    """The holes for the labels are in no order, so that each must be searched for."""

    def group(name: str, content: str) -> str:
        return f'<g class="{base64.b64encode(html.escape(name).encode()).decode()}">{content}</g>'

    yield '<svg data-d2-version="v0.7.0">'
    for cell in cells:
        yield from (group(name, f'<g class="shape">{rect}</g>') for name, rect in cell.boxes())
        yield group(f"{cell.name}.(a -> b)[0]", f'<path d="{cell.route()}" class="connection"/>{cell.text()}')
    yield "<mask>"
    for cell in random.Random(1).sample(cells, len(cells)):
        yield f'<rect x="{cell.x + 45}" y="{cell.y - 6}" width="10" height="12" fill="black"/>'
    yield "</mask></svg>"


def growth(bench: Bench) -> list[Table]:
    rows: list[Row] = []
    for writer in (graphviz, mermaid, d2):
        commands = []
        for nodes in (SMALL, LARGE):
            side = math.isqrt(nodes // 2)
            cells = [Cell(f"g{i}", 200 * (i % side), 100 * (i // side)) for i in range(nodes // 2)]
            path = bench.scratch / f"{nodes}.svg"
            path.write_text("\n".join(writer(cells)))
            commands.append(bench.command(path))
        rounds = [[timed(command) for command in commands] for _ in range(5)]
        small, large = (median_run(runs) for runs in zip(*rounds, strict=True))
        assert (large.output["nodes"], large.output["edges"]) == (LARGE, LARGE // 2)
        times = {f"{SMALL:,} nodes (s)": small.seconds, f"{LARGE:,} nodes (s)": large.seconds}
        rows.append({"Writer": writer.__name__, **times, "Ratio": large.seconds / small.seconds})
    method = (
        "Generated in each writer's form, with groups and labels. Whole process; medians of 5 runs in turn."
    )
    return [Table("SVG", method, rows)]
