import pickle

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import legible

METRIC = ["weighted_stress"]
POSITIONS = np.array([(0, 0), (1, 0), (1, 3), (5, 3)], float)
EDGES = [(0, 1, 1.0), (1, 2, 9.0), (2, 3, 2.0)]


def graph():
    made = nx.Graph()
    made.add_weighted_edges_from(EDGES, weight="km")
    return made


def wanted():
    paths = dict(nx.all_pairs_dijkstra_path_length(graph(), weight="km"))
    ratios = np.array(
        [np.hypot(*POSITIONS[u] - POSITIONS[v]) / paths[u][v] for u in range(4) for v in range(u)]
    )
    return {"weighted_stress": pytest.approx(2 * (6 - ratios.sum() ** 2 / (ratios @ ratios)) / 16)}


def test_lengths_come_from_attributes_columns_arrays_and_matrices():
    frame = pd.DataFrame(EDGES, columns=["src", "dst", "km"])
    matrix = nx.to_scipy_sparse_array(graph(), weight="km")
    for given, options in (
        (graph(), {"length_column": "km"}),
        (igraph.Graph.TupleList(EDGES, edge_attrs="km"), {"length_column": "km"}),
        (frame, {"length_column": "km"}),
        (frame[["src", "dst"]].to_numpy(), {"lengths": frame.km}),
        (matrix, {"lengths": matrix}),
    ):
        assert legible.score(given, POSITIONS, metrics=METRIC, **options) == wanted()
    shuffled = {node: POSITIONS[node] for node in (2, 0, 3, 1)}
    assert (
        legible.score(
            frame.add([10, 10, 0]),
            {n + 10: p for n, p in shuffled.items()},
            metrics=METRIC,
            length_column="km",
        )
        == wanted()
    )


def test_lengths_come_from_files(tmp_path):
    nodes = "".join(f'{i} [pos="{x},{y}"];' for i, (x, y) in enumerate(POSITIONS))
    path = tmp_path / "a.gv"
    path.write_text(f"graph {{{nodes} 0 -- 1; 1 -- 2 [len=9]; 2 -- 3 [len=2]}}")
    assert legible.score(path, metrics=METRIC) == wanted()
    assert legible.read(path).lengths is None
    layout = legible.read(path, length_column="len")
    assert layout.lengths.tolist() == [1, 9, 2]
    assert legible.score(layout, metrics=METRIC) == wanted()


def test_all_has_it_only_with_lengths():
    assert "weighted_stress" not in legible.score(graph(), POSITIONS, metrics="all")
    assert "weighted_stress" not in legible.ALL_METRICS
    scorer = pickle.loads(pickle.dumps(legible.Scorer(graph(), metrics="all", length_column="km")))
    assert scorer.score_many([POSITIONS] * 2)["weighted_stress"][1] == wanted()["weighted_stress"]


def test_missing_and_bad_lengths_are_refused():
    for options, message in (
        ({}, "give lengths= or length_column="),
        ({"length_column": "weight"}, r"the edge \(0, 1\) has None"),
        ({"lengths": [1, 9, 2], "length_column": "km"}, "not both"),
        ({"lengths": [1, 2]}, "there are 3 edges"),
        ({"lengths": [1, -2, 3]}, "edge 1 is negative"),
    ):
        with pytest.raises(ValueError, match=message):
            legible.score(graph(), POSITIONS, metrics=METRIC, **options)
    with pytest.warns(UserWarning, match="the lengths are ignored"):
        legible.score(graph(), POSITIONS, length_column="km")


def test_a_matrix_of_lengths_is_read_on_both_sides_and_must_fit():
    first, second, km = (np.array(column) for column in zip(*EDGES, strict=True))
    below = sparse.coo_array((km, (second, first)), shape=(4, 4))
    repeated = sparse.coo_array(([*km, 9.5], ([*first, 1], [*second, 2])), shape=(4, 4))
    for given, matrix in ((graph(), below), (np.c_[first, second], below), (repeated, repeated)):
        assert legible.score(given, POSITIONS, metrics=METRIC, lengths=matrix) == wanted()
    for given, matrix, message in (
        (graph(), sparse.eye(4), r"no length for the edge \(0, 1\)"),
        (graph(), sparse.eye(9), "must have the shape"),
        (nx.Graph([(2, 3), (0, 1), (1, 2)]), below, "in that order"),
    ):
        with pytest.raises(ValueError, match=message):
            legible.score(given, dict(enumerate(POSITIONS)), metrics=METRIC, lengths=matrix)
    with_zero = sparse.coo_array(([1, 0, 2], (first, second)), shape=(4, 4))
    with pytest.warns(UserWarning, match="stores a 0"):
        legible.score(with_zero, POSITIONS, metrics=METRIC, lengths=with_zero)


def test_each_graph_of_a_study_has_its_own_lengths():
    graphs = {"roads": graph(), "true": graph()}
    layouts = {(name, "map"): POSITIONS for name in graphs}
    study = legible.study(graphs, layouts, metrics=METRIC, lengths={"roads": [1, 9, 2], "true": [1, 3, 4]})
    assert study.rows[0]["weighted_stress_mean"] == wanted()["weighted_stress"]
    assert study.rows[1]["weighted_stress_mean"] < study.rows[0]["weighted_stress_mean"]
    with pytest.raises(ValueError, match="dict with the lengths of each graph"):
        legible.study(graphs, layouts, metrics=METRIC, lengths=[1, 9, 2])
