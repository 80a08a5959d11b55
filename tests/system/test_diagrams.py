"""The SVG that Graphviz, Mermaid and D2 really save."""

import random
import sys
from pathlib import Path

import pytest

import legible

TOOLS = Path(sys.executable).parent
pytestmark = pytest.mark.filterwarnings("ignore:the sizes of some labels", "ignore:.*at the ends of edges")


def seeded(seed):
    """Nodes 0 to 3 are in group p, and 2 and 3 also in q within it. Every second edge has a label."""
    draw = random.Random(seed)
    pairs = sorted({tuple(draw.sample(range(9), 2)) for _ in range(13)})
    return [(u, v, f"text{k}" if k % 2 else "") for k, (u, v) in enumerate(pairs)]


def structure(path, **options):
    """The edges with their labels, and each node's groups from the inside out."""
    layout = legible.read(path, strict=True, **options)
    ids = [name.split(".")[-1] for name in layout.ids]
    labels, groups = layout.labels, layout.groups
    texts = {
        int(owner): text
        for kind, owner, text in zip(labels.kinds, labels.owners, labels.texts, strict=True)
        if kind == "edge"
    }

    def chain(group):
        return "" if group < 0 else groups.ids[group][-1] + chain(groups.parents[group])

    edges = sorted(
        (int(ids[u][1:]), int(ids[v][1:]), texts.get(k, "")) for k, (u, v) in enumerate(layout.edges)
    )
    return edges, {name: chain(group) for name, group in zip(ids, groups.members, strict=True) if group >= 0}


HELD = {"n0": "p", "n1": "p", "n2": "qp", "n3": "qp"}


@pytest.mark.parametrize("settings", ["", "rankdir=LR;", "splines=polyline; rotate=90; size=3;"])
def test_graphviz(settings, run, outside):
    edges = seeded(1)
    body = "".join(f'n{u} -> n{v} [label="{text}"];' for u, v, text in edges)
    clusters = (
        "subgraph cluster_p { label=P; n0; n1 [shape=box]; subgraph cluster_q { n2; n3 [shape=diamond] } }"
    )
    Path("in.gv").write_text(f"digraph {{ {settings} {clusters} {body} }}")
    scores = {}
    for kind in ("svg", "dot", "xdot", "json"):
        run(["dot", f"-T{kind}", "-o", kind, "in.gv"])
        assert structure(kind, as_drawn=True) == (edges, HELD), kind
        scores[kind] = legible.score(kind, metrics="diagram")
    assert scores["json"] == pytest.approx(scores["xdot"], rel=1e-3)
    for key in ("flow", "compactness", "group_occlusion", "node_edge_occlusion"):
        assert scores["svg"][key] == pytest.approx(scores["dot"][key], rel=0.02), key
    assert not legible.read("xdot", as_drawn=True).labels.estimated.any()


def test_graphviz_labels_at_ends_and_of_several_parts(run, outside):
    Path("in.gv").write_text(
        r"""digraph { ranksep=1.2; a -> b [label="one\ntwo\l", headlabel=h, taillabel=t];
        a -> c [label=<<b>bo</b>ld<br/>next>, dir=back]; c [shape=point, xlabel=dot] }"""
    )
    run(["dot", "-Tsvg", "-o", "out.svg", "in.gv"])
    layout = legible.read("out.svg")
    assert sorted(text.replace(" ", "") for text in layout.labels.texts) == ["boldnext", "dot", "onetwo"]
    assert {(layout.ids[u], layout.ids[v]) for u, v in layout.edges} == {("a", "b"), ("c", "a")}


@pytest.mark.parametrize("flags", [[], ["--layout=elk"], ["--sketch"]])
def test_d2(flags, run, outside):
    edges, name = seeded(2), ["p.n0", "p.n1", "p.q.n2", "p.q.n3", *(f"n{k}" for k in range(4, 9))]
    lines = [f"{name[v]} <- {name[u]}" if u % 2 else f"{name[u]} -> {name[v]}" for u, v, _ in edges]
    lines = [f"{line}: {text}" if text else line for line, (_, _, text) in zip(lines, edges, strict=True)]
    Path("in.d2").write_text("\n".join([*name, "n5.shape: circle", "n6: |md # Title|", *lines]))
    run([TOOLS / "d2", *flags, "in.d2", "out.svg"])
    assert structure("out.svg") == (edges, HELD)
    assert legible.score("out.svg")["group_occlusion"] == 0


@pytest.mark.parametrize("config", ["{}", "{look: handDrawn}", "{htmlLabels: false}"])
def test_mermaid_flowchart(config, run, outside):
    edges = seeded(3)
    lines = [f"n{u} -->{f'|{text}|' if text else ''} n{v}" for u, v, text in edges]
    groups = ["subgraph p", "n0((n0))", "n1{n1}", "subgraph q", "n2[(n2)]", "n3", "end", "end"]
    Path("in.mmd").write_text("\n".join(["---", f"config: {config}", "---", "flowchart TD", *groups, *lines]))
    run([TOOLS / "mermaidx", "-i", "in.mmd", "-o", "out.svg"])
    assert structure("out.svg") == (edges, HELD)


@pytest.mark.parametrize(
    "source",
    [
        'classDiagram\n A "1" --> "*" B : has\n B --> B\n B --> C',
        "stateDiagram-v2\n A --> B : has\n B --> B\n B --> C",
        "erDiagram\n A ||--o{ B : has\n B ||--|| B : me\n B ||--|| C : next",
    ],
)
def test_mermaid_kinds(source, run, outside):
    Path("in.mmd").write_text(source)
    run([TOOLS / "mermaidx", "-i", "in.mmd", "-o", "out.svg"])
    layout = legible.read("out.svg")
    assert sorted(layout.ids[u] + layout.ids[v] for u, v in layout.edges) == ["AB", "BB", "BC"]
    assert layout.edges[layout.labels.owners[layout.labels.texts.index("has")]].tolist() == [0, 1]


def test_mermaid_edges_end_on_hidden_nodes(run, outside):
    lines = ["a --> j[ ] --> b", "subgraph subGraphS [T]", "j --> my-cyclic-special", "end", "b --> q"]
    Path("in.mmd").write_text(
        "\n".join(["flowchart TD", *lines, "style j opacity:0", "style q display:none"])
    )
    run([TOOLS / "mermaidx", "-i", "in.mmd", "-o", "out.svg"])
    layout = legible.read("out.svg", strict=True)
    assert sorted(layout.ids[u] + layout.ids[v][0] for u, v in layout.edges) == ["aj", "bq", "jb", "jm"]
    assert list(layout.groups.ids) == ["subGraphS"]


def test_sequence_diagrams_are_refused(run, outside):
    Path("in.d2").write_text("shape: sequence_diagram\na -> b")
    Path("in.mmd").write_text("sequenceDiagram\n a->>b: hello")
    run([TOOLS / "d2", "in.d2", "d2.svg"])
    run([TOOLS / "mermaidx", "-i", "in.mmd", "-o", "mermaid.svg"])
    for name in ("d2.svg", "mermaid.svg"):
        with pytest.raises(ValueError, match="sequence"):
            legible.read(name)
