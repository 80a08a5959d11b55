"""Sparse matrices, the order of rows, routes, shapes and paths."""

import warnings
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import legible

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dok"])
def test_a_sparse_matrix_is_a_graph(form):
    graph = nx.karate_club_graph()
    graph.add_node(34)
    xy = np.random.default_rng(1).random((35, 2))
    matrix = nx.to_scipy_sparse_array(graph)
    for given in (matrix, scipy.sparse.tril(matrix), scipy.sparse.csr_matrix(matrix)):
        assert legible.score(given.asformat(form), xy, metrics="all") == legible.score(
            graph, xy, metrics="all"
        )


def test_entries_that_come_to_zero_are_no_edges():
    matrix = scipy.sparse.coo_array(([1, 0, 1, -1], ([0, 1, 2, 2], [1, 2, 0, 0])), shape=(3, 3))
    assert legible.Scorer(matrix).edges.tolist() == [[0, 1]]
    assert matrix.nnz == 4
    with pytest.raises(ValueError, match="square"):
        legible.Scorer(scipy.sparse.csr_array((4, 2)))


def test_numbers_out_of_order_warn_until_the_rows_are_explicit():
    graph = nx.Graph([(0, 2), (1, 3)])
    xy = np.array([[0, 0], [0, 1], [1, 1], [1, 0]])
    with pytest.warns(UserWarning, match='rows="label"') as caught:
        assert legible.score(graph, xy)["edge_crossings"] == 0
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(UserWarning, match="not in that order"):
        legible.Scorer(graph).score_many(xy[None])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert legible.score(graph, xy, rows="order")["edge_crossings"] == 0
        assert legible.score(graph, xy, rows="label")["edge_crossings"] == 1
        assert legible.Scorer(graph, rows="label").score_many(xy[None])["edge_crossings"] == [1]
        assert legible.score(graph, dict(enumerate(xy)))["edge_crossings"] == 1
        for plain in (nx.path_graph(4), nx.path_graph([4, 2, 3, 1]), nx.path_graph("badc")):
            legible.score(plain, xy)


def test_routes_and_shapes_from_python():
    graph = nx.Graph(["ab", "cd"])
    at = {"a": (0, 0), "b": (4, 0), "c": (0, 2), "d": (4, 2)}
    dip = [(4, 2), (3, 2), (3, -1), (1, -1), (1, 2), (0, 2)]
    found = legible.score(graph, at, routes={("d", "c"): dip})
    assert (found["edge_crossings"], found["bending"]) == (2, 4)
    assert legible.Scorer(graph, routes=[[(0, 0), (4, 0)], dip[::-1]]).score(at) == found
    assert legible.score(graph, at, sizes=(4.2, 2.1))["node_occlusion"] == 6
    assert legible.score(graph, at, sizes=(4.2, 2.1), shapes="ellipse")["node_occlusion"] == 4
    assert legible.score(graph, at, sizes={"a": (1, 5)})["node_edge_occlusion"] == 1
    for options, message in (
        ({"routes": {("a", "b"): [(0, 0), (4, 0)]}}, "has no route"),
        ({"routes": {("a", "c"): dip}}, "not an edge"),
        ({"routes": [dip, dip[:1]]}, "two or more"),
        ({"routes": [dip]}, "2 edges and 1 routes"),
        ({"sizes": (1, 1), "shapes": "star"}, "ellipse"),
        ({"shapes": "box"}, "need sizes"),
        ({"sizes": {"A": (1, 1)}}, "not a node"),
    ):
        with pytest.raises(ValueError, match=message):
            legible.Scorer(graph, **options)


def test_a_route_belongs_to_one_edge_and_has_a_direction():
    at, arc = {0: (0, 0), 1: (4, 0), 2: (2, -1), 3: (2, 3)}, [(0, 0), (1, 2), (4, 0)]
    edges = [(0, 1), (1, 0), (2, 3)]
    assert legible.score(nx.DiGraph(edges), at, routes={(0, 1): arc})["edge_crossings"] == 2
    with pytest.raises(ValueError, match="several edges"):
        legible.score(nx.MultiGraph(edges), at, routes={(0, 1): arc})
    with pytest.warns(UserWarning, match=r"edge \(0, 1\) should start at 0"):
        legible.score(nx.Graph(edges), at, routes=[arc[::-1], None])


def test_a_layout_is_scored_as_drawn_only_if_it_was_read_so():
    drawn = legible.read(ROOT / "examples/build-dot.gv", as_drawn=True)
    assert [legible.score(drawn, as_drawn=way)["edge_crossings"] for way in (True, False)] == [7, 12]
    with pytest.raises(ValueError, match="read without its routes"):
        legible.score(legible.read(ROOT / "examples/karate.json"), as_drawn=True)


def test_a_file_gives_its_routes_and_shapes_as_the_options_take_them():
    drawn = legible.read(ROOT / "examples/build-dot.gv", as_drawn=True)
    options = {"routes": list(drawn.routes), "sizes": drawn.sizes, "shapes": drawn.shapes}
    assert legible.score(drawn.edges, drawn.positions, **options) == legible.score(drawn)


def test_a_path_takes_the_reading_options(tmp_path):
    (tmp_path / "edges").write_text("a b\nc d\n")
    (tmp_path / "nodes").write_text("id,x,y,other\na,0,0,0\nb,1,1,1\nc,0,1,5\nd,1,0,5\n")
    files = {"graph": tmp_path / "edges", "nodes": tmp_path / "nodes", "threads": 1}
    assert legible.score(**files)["edge_crossings"] == 1
    assert legible.score(**files, y_column="other")["edge_crossings"] == 0
    with pytest.raises(FileNotFoundError) as raised:
        legible.score(tmp_path / "edges", nodes=tmp_path / "absent")
    assert raised.value.filename == str(tmp_path / "absent")
    assert str(raised.value).count(str(tmp_path)) == 1
    with pytest.raises(IsADirectoryError):
        legible.read(tmp_path)
    with pytest.raises(TypeError, match="x_column is an option for reading"):
        legible.score([(0, 1)], [(0, 0), (1, 1)], x_column="east")


def test_a_table_is_matched_by_its_index():
    graph = nx.karate_club_graph()
    table = pd.DataFrame(np.random.default_rng(1).random((34, 2)), columns=["x", "y"])
    radii = pd.Series(np.linspace(0.01, 0.2, 34))
    wanted = legible.score(graph, table.to_numpy(), radius=radii.to_numpy())
    mixed = table.sort_values("x")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for positions in (table, mixed, mixed.apply(tuple, axis=1)):
            assert legible.score(graph, positions, radius=radii[::-1]) == wanted
        assert legible.score(np.array(graph.edges), mixed, radius=radii) == wanted
        assert legible.score(graph, mixed, rows="order") == legible.score(graph, mixed.to_numpy())
        crossings = legible.Scorer(graph).score_many([table, mixed])["edge_crossings"]
        assert crossings.tolist() == [wanted["edge_crossings"]] * 2
    with pytest.warns(UserWarning, match="not in that order"):
        legible.score(nx.Graph([(1, 0)]), table[:2])
    with pytest.warns(UserWarning, match="does not hold the graph's nodes"):
        legible.score(graph, table.set_axis(range(100, 134)))
    with pytest.raises(ValueError, match="repeats"):
        legible.score(graph, pd.concat([mixed, mixed]))


def test_strict_reading_and_how_a_file_was_read(tmp_path):
    drawn = legible.read(ROOT / "examples/build-dot.gv", as_drawn=True, strict=True)
    assert drawn.read_as == "DOT from Graphviz"
    (tmp_path / "bare.json").write_text('[{"x": 0, "y": 0}, {"x": 1, "y": 1}]')
    with pytest.warns(UserWarning, match="no edges"):
        legible.score(tmp_path / "bare.json", strict=False)
    with pytest.raises(ValueError, match="no edges"):
        legible.score(tmp_path / "bare.json", strict=True)


def test_a_readers_message_names_a_keyword_that_works(tmp_path):
    files = tmp_path / "edges", tmp_path / "nodes"
    files[0].write_text("source,target\n0,1\n")
    files[1].write_text("id,x,y\na,0,0\nb,1,1\n")
    with pytest.raises(ValueError, match='give ends="index"'):
        legible.read(*files, ends="id")
    assert legible.read(*files, ends="index").edges.tolist() == [[0, 1]]
    with pytest.raises(ValueError, match="curve_tolerance= must be over 0"):
        legible.read(*files, curve_tolerance=0)
    with pytest.warns(UserWarning, match="as_drawn="):
        legible.read(ROOT / "examples/build-dot.gv")
