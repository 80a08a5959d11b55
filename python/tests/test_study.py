import json
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import legible

GRAPHS = {"cube": nx.cubical_graph(), "petersen": nx.petersen_graph()}
METRICS = ["edge_crossings", "crossing_angle"]


def layouts():
    found = {(name, "circle"): nx.circular_layout(graph) for name, graph in GRAPHS.items()}
    for name, graph in GRAPHS.items():
        found |= {(name, "random", seed): nx.random_layout(graph, seed=seed) for seed in range(3)}
    return found


def test_the_table_is_what_pandas_makes_of_the_scores():
    found = legible.study(GRAPHS, layouts(), metrics=METRICS)
    runs = pd.DataFrame(
        {"graph": key[0], "method": key[1], **legible.score(GRAPHS[key[0]], positions, metrics=METRICS)}
        for key, positions in layouts().items()
    )
    table = pd.DataFrame(found.rows).set_index(["graph", "method"])
    assert table.runs.tolist() == [1, 3, 1, 3]
    assert sorted(run["edge_crossings"] for run in found.runs) == sorted(runs.edge_crossings)
    for metric in METRICS:
        cells = runs.groupby(["graph", "method"])[metric]
        np.testing.assert_allclose(table[f"{metric}_mean"], cells.mean())
        np.testing.assert_allclose(table[f"{metric}_sd"], cells.std())
        ranks = cells.mean().unstack().rank(axis=1, ascending=legible.lower_is_better(metric))
        assert found.mean_ranks[metric] == ranks.mean().to_dict()
    assert [legible.lower_is_better(metric) for metric in METRICS] == [True, False]


def test_it_is_the_commands_table(tmp_path):
    for (name, method, *run), positions in layouts().items():
        nodes = [{"id": node, "x": float(x), "y": float(y)} for node, (x, y) in positions.items()]
        links = [{"source": u, "target": v} for u, v in GRAPHS[name].edges]
        (tmp_path / f"{name}-{method}-{run}").write_text(json.dumps({"nodes": nodes, "links": links}))
    command = [
        Path(sys.executable).parent / "legible",
        "--study",
        "{graph}-{method}-{run}",
        "--report",
        "r.html",
    ]
    printed = subprocess.check_output(
        [*command, "--format", "csv", "--method", "strips"], cwd=tmp_path, text=True
    )
    found = legible.study(GRAPHS, layouts(), method="strips")
    assert printed.splitlines()[0].split(",") == list(found.rows[0])
    assert found.rows[0]["edge_crossings_accuracy"] == "lower bound"
    assert found.html == (tmp_path / "r.html").read_text()


def test_a_missing_cell_is_empty_and_its_graph_is_not_ranked():
    some = {key: positions for key, positions in layouts().items() if key != ("cube", "circle")}
    with pytest.warns(UserWarning, match="'cube', 'circle'"):
        found = legible.study(GRAPHS, some, metrics=METRICS)
    assert found.rows[0]["runs"] == 0 and np.isnan(found.rows[0]["edge_crossings_mean"])
    assert sorted(found.mean_ranks["crossing_angle"].values()) == [1, 2]


def test_bad_input_names_the_graph_or_the_key():
    for given, message in (
        ({"cube": {}}, "a layout's key is"),
        ({("cub", "a"): {}}, "of no graph"),
        ({("cube", "a"): np.zeros((3, 2))}, "graph 'cube': "),
    ):
        with pytest.raises(ValueError, match=message):
            legible.study(GRAPHS, given)
