"""What a Python program written against eb50f03 relies on, beyond 0.1.0. client.c describes the drawings."""

import pickle

import networkx as nx
import numpy as np
import pytest

import legible

pytestmark = pytest.mark.filterwarnings("error")

EDGES = [(0, 1), (2, 3), (0, 2)]
SQUARE, LINE = [(0, 0), (4, 4), (0, 4), (4, 0)], [(1, 0), (0, 0), (2, 0), (3, 0)]
FURTHER = {
    "stress": (6 - (2 * 2**0.5 + 7 / 3) ** 2 / (101 / 18)) / 8,
    "kruskal_stress": (1 / 2 - 2**0.5 / 3) ** 0.5,
    "neighborhood_preservation": 1 / 6,
    "gabriel_shape": 1 / 6,
    "node_edge_occlusion": 4,
    "max_edge_crossings": 1,
    "bending": 0,
    "aspect_ratio": 1,
    "node_resolution": 0.5**0.5,
    "edge_orthogonality": 1 / 3,
}
LEVEL = {"a": (0, 0), "b": (4, 0), "c": (0, 2), "d": (4, 2)}
DIP = [[0, 2], [1, 2], [1, -1], [3, -1], [3, 2], [4, 2]]


def test_the_further_metrics_and_their_details():
    assert legible.ALL_METRICS[8:18] == tuple(FURTHER)
    scorer = legible.Scorer(EDGES, metrics="all", hops=1, radius=3)
    found, each = scorer.score(SQUARE), scorer.per_node(SQUARE)
    assert {key: found[key] for key in FURTHER} == pytest.approx(FURTHER, abs=1e-6)
    assert each["stress"].mean() == pytest.approx(FURTHER["stress"], abs=1e-6)
    assert each["neighborhood_preservation"] == pytest.approx([1 / 3, 0, 1 / 3, 0])
    assert each["edges_through"].tolist() == [1, 1, 1, 1]


def test_a_sample_has_a_standard_error():
    found = legible.score([(0, 2), (2, 1), (1, 3), (3, 0)], SQUARE, metrics="stress", sample=2, seed=7)
    wanted = {"stress": (6 - (4 + 2**0.5) ** 2 / 5) / 8, "stress_standard_error": 0}
    assert found == pytest.approx(wanted, abs=1e-6)


def test_many_layouts_pickling_and_progress():
    scorer, seen = pickle.loads(pickle.dumps(legible.Scorer(EDGES, metrics="edge_crossings"))), []
    many = scorer.score_many(positions=[SQUARE, LINE], progress=seen.append)
    assert many.keys() == legible.ScoreArrays(edge_crossings=None).keys()
    assert (many["edge_crossings"].tolist(), many["edge_crossings"].dtype, seen[-1]) == ([1, 0], np.int64, 1)
    assert legible.score(EDGES, SQUARE, progress=True)["edge_crossings"] == 1


def test_sparse_matrices_and_the_order_of_rows():
    graph = nx.Graph([(0, 2), (1, 3), (0, 1)])
    assert legible.score(nx.to_scipy_sparse_array(graph), SQUARE)["edge_crossings"] == 1
    assert legible.score(graph, SQUARE, rows="order")["edge_crossings"] == 1
    assert legible.score(graph, SQUARE, rows="label")["edge_crossings"] == 0


def test_routes_shapes_and_crossings():
    graph, routes = nx.Graph(["ab", "cd"]), {("c", "d"): DIP}
    for shapes, overlaps in (("box", 6), ("ellipse", 4)):
        found = legible.score(graph, LEVEL, routes=routes, sizes=(5, 3), shapes=shapes)
        assert (found["node_occlusion"], found["edge_crossings"], found["bending"]) == (overlaps, 2, 4)
    assert legible.crossings(graph, LEVEL, routes=routes, max_crossings=2) == [
        legible.Crossing(first=("a", "b"), second=("c", "d"), point=(x, 0), angle=90, touching=False)
        for x in (1, 3)
    ]
    scorer = legible.Scorer(EDGES)
    wanted = {"edge1": 0, "edge2": 2, "x": 2, "y": 2, "angle": 90, "touching": False}
    columns = scorer.per_crossing(positions=SQUARE)
    assert {key: columns[key].item() for key in wanted} == wanted
    with pytest.raises(ValueError):
        scorer.per_crossing(SQUARE, max_crossings=0)


def test_a_report(tmp_path):
    page = legible.report(EDGES, layouts={"Worse": SQUARE, "Better": LINE}, sort="stress", y_axis="down")
    assert isinstance(page, legible.Report) and "<iframe" in page._repr_html_()
    assert page.html.index("Better") < page.html.index("Worse") and "y pointing down" in page.html
    page.save(path=tmp_path / "page.html")
    assert (tmp_path / "page.html").read_bytes() == page.html.encode()


def test_files(tmp_path):
    path = tmp_path / "bent.json"
    path.write_text(
        '{"nodes": [{"x": 0, "y": 2, "width": 5, "height": 3}, {"x": 4, "y": 2, "width": 5, "height": 3}],'
        f' "links": [{{"source": 0, "target": 1, "points": {DIP}}}]}}'
    )
    layout = legible.read(path, as_drawn=True, curve_tolerance=0.5, anchor="centre", y_axis="up", threads=1)
    assert (layout.as_drawn, layout.y_axis, layout.routes[0].tolist()) == (True, "up", DIP)
    assert (layout.sizes.tolist(), layout.shapes.tolist()) == ([[5, 3], [5, 3]], ["box", "box"])
    assert legible.score(layout)["bending"] == legible.score(path, as_drawn=True)["bending"] == 4

    (tmp_path / "edges").write_text("1 2 3\n3 4\n")
    (tmp_path / "nodes").write_text("0,0\n4,4\n0,4\n4,0\n")
    reading = {"edge_format": "adjacency-list", "ends": "index1", "header": "none"}
    found = legible.score(tmp_path / "edges", nodes=tmp_path / "nodes", **reading)
    assert found == legible.score(EDGES, SQUARE)
    with pytest.raises(FileNotFoundError):
        legible.read(tmp_path / "absent")
