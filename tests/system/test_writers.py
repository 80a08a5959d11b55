"""One layout, written by real Graphviz, NetworkX, igraph, NumPy and pandas in every way they can."""

import json
import random
import re
import subprocess

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io

import legible

# Whole numbers that stay whole in inches, since Graphviz rounds to five digits and moves the drawing.
RANDOM = random.Random(1)
GRAPH = nx.Graph(nx.relabel_nodes(nx.karate_club_graph(), lambda node: f"member é{node}").edges)
POS = {node: (9.0 * RANDOM.randrange(200), 9.0 * RANDOM.randrange(200)) for node in GRAPH}


def annotated(attributes):
    graph = GRAPH.copy()
    nx.set_node_attributes(graph, {node: attributes(x, y) for node, (x, y) in POS.items()})
    return graph


def with_xy():
    return annotated(lambda x, y: {"x": x, "y": y})


def with_pos():
    return annotated(lambda x, y: {"pos": (x, y)})


def write_dot(path):
    nx.nx_pydot.write_dot(annotated(lambda x, y: {"pos": f'"{x},{y}!"'}), path)


def write_matrix_market(path):
    scipy.io.mmwrite(path, nx.to_scipy_sparse_array(GRAPH))
    scipy.io.mmwrite(path.with_name("layout_coord.mtx"), np.array(list(POS.values())))


NETWORKX = {
    "node-link": lambda path: path.write_text(json.dumps(nx.node_link_data(with_xy(), edges="links"))),
    "node-link with pos": lambda path: path.write_text(
        json.dumps(nx.node_link_data(with_pos(), edges="edges"))
    ),
    "cytoscape": lambda path: path.write_text(json.dumps(nx.cytoscape_data(with_pos()))),
    "gexf": lambda path: nx.write_gexf(
        annotated(lambda x, y: {"viz": {"position": {"x": x, "y": y, "z": 0}}}), path
    ),
    "gexf 1.1 attributes": lambda path: nx.write_gexf(with_xy(), path, version="1.1draft"),
    "graphml": lambda path: nx.write_graphml(with_xy(), path),
    "gml": lambda path: nx.write_gml(annotated(lambda x, y: {"graphics": {"x": x, "y": y}}), path),
    "gml with pos": lambda path: nx.write_gml(with_pos(), path),
    "pajek": lambda path: nx.write_pajek(with_xy(), path),
    "dot": write_dot,
    "matrix market": write_matrix_market,
}


@pytest.fixture
def assert_reads_back(score):
    def check(*arguments):
        found = score(*arguments)
        assert (found["nodes"], found["edges"]) == (34, 78)
        assert found["metrics"] == legible.score(GRAPH, POS)

    return check


@pytest.mark.parametrize("form", NETWORKX)
def test_networkx(form, tmp_path, assert_reads_back):
    NETWORKX[form](tmp_path / "layout.mtx")  # the name tells only where the companion is
    assert_reads_back(tmp_path / "layout.mtx")


def test_networkx_edge_list(tmp_path, assert_reads_back):
    nx.write_edgelist(GRAPH, tmp_path / "edges.gz", delimiter="\t")
    (tmp_path / "nodes").write_text("".join(f"{node},{x},{y}\n" for node, (x, y) in POS.items()))
    assert_reads_back("--edges", tmp_path / "edges.gz", "--nodes", tmp_path / "nodes")


NUMBERED = nx.convert_node_labels_to_integers(GRAPH)
ENDS, XY = np.array(NUMBERED.edges)[::-1], np.array(list(POS.values()))


def save(array):
    return lambda path: np.save(path, array)


EDGE_WRITERS = {
    "adjlist": lambda path: nx.write_adjlist(NUMBERED, path),
    "edgelist": lambda path: nx.write_edgelist(
        nx.Graph((*e, {"a": 1, "b": "c"}) for e in ENDS.tolist()), path
    ),
    "savetxt": lambda path: np.savetxt(path, ENDS),
    "savetxt from 1": lambda path: np.savetxt(path, ENDS + 1, "%d"),
    "savetxt 2 x m": lambda path: np.savetxt(path, ENDS.T, "%d"),
    "savetxt matrix": lambda path: np.savetxt(path, nx.to_numpy_array(NUMBERED), delimiter=","),
    "pandas": lambda path: pd.DataFrame(ENDS).to_csv(path),
    "pandas 2 x m": lambda path: pd.DataFrame(ENDS.T).to_csv(path),
    "pandas matrix": lambda path: nx.to_pandas_adjacency(NUMBERED).to_csv(path),
    "igraph dimacs": lambda path: igraph.Graph(ENDS.tolist()).write_dimacs(str(path), 0, 1, [1] * len(ENDS)),
    "npy 2 x m": save(ENDS.T),
    "npy matrix": save(nx.to_numpy_array(NUMBERED, dtype=bool)),
    **{f"npy {kind}": save(ENDS.astype(kind)) for kind in ("u1", "<i2", ">u4", "<i8", "<f4")},
}
NODE_WRITERS = {
    "savetxt": lambda path: np.savetxt(path, XY),
    "savetxt with z": lambda path: np.savetxt(path, np.c_[XY, np.zeros(len(XY))]),
    "pandas": lambda path: pd.DataFrame(XY).to_csv(path),
    "pandas without index": lambda path: pd.DataFrame(XY).to_csv(path, index=False),
    "pandas json": lambda path: pd.DataFrame(XY, columns=["x", "y"]).to_json(path, orient="index"),
    "json": lambda path: path.write_text(json.dumps(dict(enumerate(XY.tolist())))),
    "npy by columns": save(np.asfortranarray(XY)),
    "npy 2 x n": save(XY.T.copy()),
    **{f"npy {kind}": save(XY.astype(kind)) for kind in ("<f2", "<f4", ">f8", "<i4")},
}


@pytest.mark.parametrize(
    ("edges", "nodes"),
    [(form, "savetxt") for form in EDGE_WRITERS] + [("savetxt", form) for form in list(NODE_WRITERS)[1:]],
)
def test_arrays_and_frames(edges, nodes, tmp_path, assert_reads_back):
    EDGE_WRITERS[edges](tmp_path / "edges.npy")  # which NumPy would otherwise add to the name
    NODE_WRITERS[nodes](tmp_path / "nodes.npy")
    assert_reads_back("--edges", tmp_path / "edges.npy", "--nodes", tmp_path / "nodes.npy")


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("form", ["graphml", "graphmlz", "gml", "pajek", "dot"])
def test_igraph(form, tmp_path, assert_reads_back):
    igraph.Graph.from_networkx(with_xy(), vertex_attr_hashable="name").write(str(tmp_path / "layout"), form)
    assert_reads_back(tmp_path / "layout")


@pytest.mark.parametrize("form", ["dot", "xdot", "json", "json0", "plain", "plain-ext", "dot | gv2gml"])
def test_graphviz(form, tmp_path, run, assert_reads_back):
    write_dot(tmp_path / "in.gv")
    run(f"neato -n2 -Gnotranslate=true in.gv -T{form} >layout", shell=True, cwd=tmp_path)
    assert_reads_back(tmp_path / "layout")


def test_routes_as_graphviz_saves_them(tmp_path, run, score):
    (tmp_path / "in.gv").write_text(
        "graph { node [shape=box]; {a b c} -- {d e f}; node [shape=oval]; {d f} -- g; a -- g }"
    )
    found = []
    for form in ("dot", "xdot", "json", "plain"):
        run(f"dot -T{form} in.gv >layout", shell=True, cwd=tmp_path)
        found.append(score("--as-drawn", tmp_path / "layout")["metrics"])
    assert found[0] == found[1] == found[2]
    assert found[3]["edge_crossings"] == found[0]["edge_crossings"]


def test_a_graphviz_layout_through_a_pipe_equals_its_json(tmp_path, run, command, score):
    (tmp_path / "in.gv").write_text(
        "digraph { subgraph cluster_a { a -> {b c d} } b -> {c d e}; e -> {a c} }"
    )
    piped = json.loads(
        run(f"sfdp in.gv | '{command}' --radius file --format json -", shell=True, cwd=tmp_path)
    )
    run("sfdp -Tjson in.gv >layout", shell=True, cwd=tmp_path)
    assert (piped["nodes"], piped["edges"]) == (5, 8)
    assert piped["metrics"] == score("--radius", "file", tmp_path / "layout")["metrics"]


@pytest.mark.parametrize(
    ("writing", "advice"),
    [("cp graph.lgl FILE", r"awk '.*' FILE"), ("xz <graph.txt >FILE", "xz -dc FILE")],
)
def test_the_advice_for_a_refused_file_works(writing, advice, outside, run, command, assert_reads_back):
    graph = igraph.Graph(ENDS.tolist(), vertex_attrs={"name": list(map(str, NUMBERED))})
    graph.write_lgl("graph.lgl", weights=None)
    graph.write_edgelist("graph.txt")
    np.savetxt("nodes", XY)
    run(writing, shell=True)
    refusal = subprocess.run([command, "--edges", "FILE", "--nodes", "nodes"], capture_output=True, text=True)
    run(f"{re.search(advice, refusal.stderr)[0]} >edges", shell=True)
    assert_reads_back("--edges", "edges", "--nodes", "nodes")
