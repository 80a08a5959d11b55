"""The time and memory of reading each format."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from measure import Argument, Bench, Row, Table


@dataclass
class Syntax:
    head: str
    node: str
    middle: str
    edge: str
    tail: str = ""
    separator: str = "\n"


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
    draw = random.Random(1).random
    pairs = ((int(draw() * nodes) + 1, int(draw() * nodes) + 1) for _ in range(edges))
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


def reading(bench: Bench) -> list[Table]:
    rows: list[Row] = []
    for form in ("CSV", *FORMATS, "Matrix Market"):
        arguments, files = write(bench, form, bench.largest // 100, bench.largest // 10)
        run = bench.score(*arguments, "--metrics", "edge_length_variation", repeats=3, memory=True)
        size, seconds = sum(path.stat().st_size for path in files), run.output["seconds"]["read"]
        rows.append(
            {
                "Format": form,
                "File (MB)": size / 1e6,
                "Seconds": seconds,
                "MB a second": size / 1e6 / seconds,
                "Peak / file": run.peak_bytes / size,
            }
        )
    method = f"A random graph of {bench.largest // 10:,} edges, ten a node, up to the simple graph."
    return [Table("Reading", method, rows)]
