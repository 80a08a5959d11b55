import pickle

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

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
        ({"lengths": [1, 2]}, "there are 3 edges"),
        ({"lengths": [1, -2, 3]}, "edge 1 is negative"),
    ):
        with pytest.raises(ValueError, match=message):
            legible.score(graph(), POSITIONS, metrics=METRIC, **options)
    with pytest.warns(UserWarning, match="the lengths are ignored"):
        legible.score(graph(), POSITIONS, length_column="km")
