"""The time and memory of reading each format, beside pugixml and polars."""

import gzip
import random
import statistics
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import polars

from measure import SERIAL, Argument, Bench, Row, Table, timed


@dataclass
class Syntax:
    head: str
    node: str
    middle: str
    edge: str
    tail: str = ""
    separator: str = "\n"


TEXT_IDS = "CSV with text ids"
FORMATS = {
    "JSON": Syntax(
        '{{"nodes": [',
        '{{"id": {i}, "x": {x}, "y": {y}}}',
        '], "links": [',
        '{{"source": {u}, "target": {v}}}',
        "]}",
        ",\n",
    ),
    "DOT": Syntax("graph {{", '{i} [pos="{x},{y}"];', "", "{u} -- {v};", "}"),
    "DOT with splines": Syntax(
        "graph {{", '{i} [pos="{x},{y}"];', "", '{u} -- {v} [pos="{u},0.25 {u},1.25 {v},2.25 {v},3.25"];', "}"
    ),
    "GEXF": Syntax(
        "<gexf><graph><nodes>",
        '<node id="{i}"><viz:position x="{x}" y="{y}"/></node>',
        "</nodes><edges>",
        '<edge source="{u}" target="{v}"/>',
        "</edges></graph></gexf>",
    ),
    "GraphML": Syntax(
        '<graphml><key id="x" attr.name="x"/><key id="y" attr.name="y"/><graph>',
        '<node id="{i}"><data key="x">{x}</data><data key="y">{y}</data></node>',
        "",
        '<edge source="{u}" target="{v}"/>',
        "</graph></graphml>",
    ),
    "GML": Syntax(
        "graph [ ", "node [ id {i} graphics [ x {x} y {y} ] ]", "\n", "edge [ source {u} target {v} ]", " ]"
    ),
    "Pajek": Syntax("*Vertices {n}\n", '{i} "v{i}" {x} {y}', "\n*Edges\n", "{u} {v}"),
}


def joined(lines: Iterator[str], separator: str) -> Iterator[str]:
    yield next(lines)
    yield from (separator + line for line in lines)


def write(bench: Bench, form: str, nodes: int, edges: int) -> tuple[list[Argument], list[Path]]:
    """The arguments that read a random graph in this format, and its files."""
    if form == "CSV":
        return bench.shaped("random", nodes, edges), list(bench.generate("random", nodes, edges))
    if form == "gzipped CSV":
        packed = [bench.scratch / "edges.gz", bench.scratch / "nodes.gz"]
        for plain, path in zip(bench.generate("random", nodes, edges), packed, strict=True):
            path.write_bytes(gzip.compress(plain.read_bytes(), 6))
        return ["--edges", packed[0], "--nodes", packed[1]], packed
    draw = random.Random(1).random
    pairs = ((int(draw() * nodes) + 1, int(draw() * nodes) + 1) for _ in range(edges))
    if form == TEXT_IDS:
        tables = [bench.scratch / "edges.csv", bench.scratch / "nodes.csv"]
        tables[0].write_text("source,target\n" + "".join(f"user{u},user{v}\n" for u, v in pairs))
        tables[1].write_text("id,x,y\n" + "".join(f"user{i + 1},{draw()},{draw()}\n" for i in range(nodes)))
        return ["--edges", tables[0], "--nodes", tables[1]], tables
    path, companion = bench.scratch / "layout.mtx", bench.scratch / "layout_coord.mtx"
    with path.open("w") as out:
        if form == "Matrix Market":
            out.write(f"%%MatrixMarket matrix coordinate pattern general\n{nodes} {nodes} {edges}\n")
            out.writelines(f"{u} {v}\n" for u, v in pairs)
            values = "".join(f"{draw()}\n" for _ in range(2 * nodes))
            companion.write_text(f"%%MatrixMarket matrix array real general\n{nodes} 2\n{values}")
            return [path], [path, companion]
        syntax = FORMATS[form]
        out.write(syntax.head.format(n=nodes))
        out.writelines(
            joined((syntax.node.format(i=i + 1, x=draw(), y=draw()) for i in range(nodes)), syntax.separator)
        )
        out.write(syntax.middle)
        out.writelines(joined((syntax.edge.format(u=u, v=v) for u, v in pairs), syntax.separator))
        out.write(syntax.tail)
    return [path], [path]


def join_with_polars(edges: Path, nodes: Path) -> float:
    """The seconds that it takes to read both tables, and to find the row of each end."""
    start = time.perf_counter()
    rows = polars.read_csv(nodes).with_row_index().select("id", "index")
    polars.read_csv(edges).join(rows, left_on="source", right_on="id").join(
        rows, left_on="target", right_on="id"
    )
    return time.perf_counter() - start


def time_peer(bench: Bench, form: str, files: list[Path]) -> tuple[str, float | None]:
    pugixml = bench.build / "bench/pugixml-parse"
    if form == TEXT_IDS:
        return "polars", statistics.median(join_with_polars(*files) for _ in range(5))
    if form in ("GEXF", "GraphML") and pugixml.exists():
        return "pugixml", statistics.median(timed([pugixml, *files]).output["seconds"] for _ in range(5))
    return "", None


def reading(bench: Bench) -> list[Table]:
    rows: list[Row] = []
    for form in ("CSV", TEXT_IDS, "gzipped CSV", *FORMATS, "Matrix Market"):
        arguments, files = write(bench, form, bench.largest // 100, bench.largest // 10)
        arguments += ["--metrics", "aspect_ratio"]
        run = bench.score(*arguments, memory=True)
        size = sum(path.stat().st_size for path in files)
        peer, peer_seconds = time_peer(bench, form, files)
        rows.append(
            {
                "Format": form,
                "File (MB)": size / 1e6,
                "Seconds": run.output["seconds"]["read"],
                "Serial (s)": bench.serial(*arguments, repeats=5),
                "Peak (MB)": run.peak_bytes / 1e6,
                "Peer": peer,
                "Its seconds": peer_seconds,
            }
        )
    method = (
        f"A random graph of {bench.largest // 10:,} edges, ten a node, up to the simple graph; medians of 5 "
        "runs. pugixml only builds its tree, on one thread. polars reads both tables and joins them, on all "
        f"threads. {SERIAL} It is for the whole process."
    )
    return [Table("Reading", method, rows)]
