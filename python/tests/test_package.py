import json
import math
import multiprocessing
import signal
import subprocess
import sys
import threading
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest

import legible

ROOT = Path(__file__).parents[2]
FIXTURES = ROOT / "tests/fixtures"
SQUARE = np.array([[0, 0], [1, 1], [0, 1], [1, 0]])
DIAGONALS = [(0, 1), (2, 3)]


def random_arrays(nodes, edges):
    random = np.random.default_rng(1)
    return random.integers(nodes, size=(edges, 2)), random.random((nodes, 2))


def test_a_worked_case_has_python_types():
    scores = legible.score(DIAGONALS, SQUARE, ideal_angle=90)
    assert list(scores) == list(legible.METRICS)
    assert list(legible.score(DIAGONALS, SQUARE, metrics="all")) == list(legible.ALL_METRICS)
    every = legible.score(DIAGONALS, SQUARE, metrics="all", sample=2, as_drawn=True, lengths=[1, 2])
    assert [*every, "most_crossed_edges"] == list(legible.Scores.__annotations__)
    assert scores["edge_crossings"] == 1 and type(scores["edge_crossings"]) is int
    assert scores["crossing_angle"] == 1.0


def test_every_kind_of_input_agrees_with_the_command(tmp_path):
    graph = nx.les_miserables_graph()
    graph.add_node("alone")
    pos = nx.spring_layout(graph, seed=1)
    xy = np.array([pos[node] for node in graph])
    edges = np.array(nx.convert_node_labels_to_integers(graph).edges)
    nx.set_node_attributes(graph, {node: list(at) for node, at in pos.items()}, "pos")
    path = tmp_path / "layout.json"
    path.write_text(json.dumps(nx.node_link_data(graph)))
    command = Path(sys.executable).with_name("legible")
    wanted = json.loads(subprocess.check_output([command, "--format", "json", path]))["metrics"]

    assert legible.score(graph, dict(reversed(pos.items()))) == wanted
    assert legible.score(graph) == wanted
    assert legible.score(nx.MultiDiGraph(graph), pos) == wanted
    assert legible.score(igraph.Graph(len(xy), edges.tolist()), igraph.Layout(xy.tolist())) == wanted
    assert legible.score(np.asfortranarray(edges), np.asfortranarray(xy)) == wanted
    assert legible.score(path) == legible.score(str(path), method="pairs") == wanted


def test_a_scorer_is_reused_and_its_details_sum_to_its_scores():
    edges, xy = random_arrays(300, 900)
    scorer = legible.Scorer(edges, node_count=300, radius=0.02)
    for positions in (xy, np.floor(xy * 9)):
        scores = scorer.score(positions)
        assert scores == legible.score(edges, positions, radius=0.02)
        assert scorer.per_node(positions)["occlusions"].sum() == 2 * scores["node_occlusion"] > 0
        details = scorer.per_edge(positions)
        assert details["crossings"].sum() == 2 * scores["edge_crossings"]
        ends = positions[scorer.edges]
        assert details["length"] == pytest.approx(np.hypot(*(ends[:, 0] - ends[:, 1]).T))
    assert scorer.radius == 0.02


def test_the_further_metrics_have_details_and_estimates():
    edges, xy = random_arrays(300, 900)
    scorer = legible.Scorer(edges, node_count=300, metrics="all", hops=1)
    exact, each = scorer.score(xy), scorer.per_node(xy)
    assert each["stress"].mean() == pytest.approx(exact["stress"], abs=1e-6)
    assert np.nanmean(each["neighborhood_preservation"]) == pytest.approx(exact["neighborhood_preservation"])
    assert each["edges_through"].sum() == exact["node_edge_occlusion"] > 0
    first, second = (legible.score(edges, xy, metrics="stress", sample=50, seed=seed) for seed in (1, 2))
    assert first != second
    assert 0 < abs(first["stress"] - exact["stress"]) < 4 * first["stress_standard_error"]


def test_a_file_is_scored_as_drawn():
    path = Path(__file__).parents[2] / "examples/build-dot.gv"
    command = [Path(sys.executable).with_name("legible"), "--format", "json", "--as-drawn", path]
    assert legible.score(path, as_drawn=True) == json.loads(subprocess.check_output(command))["metrics"]
    layout = legible.read(path, as_drawn=True, curve_tolerance=0.5)
    assert legible.score(layout)["node_occlusion"] == 0 < legible.score(layout, radius=50)["node_occlusion"]


def test_options():
    assert legible.score(DIAGONALS, SQUARE, metrics=["touching"]) == {"touching": 0}
    assert legible.score(DIAGONALS, SQUARE, radius={0: 1.2, 1: 0, 2: 0, 3: 0})["node_occlusion"] == 2
    assert legible.score(nx.Graph())["edge_crossings"] == 0
    with pytest.warns(UserWarning, match="too short"):
        assert "touching" not in legible.score(DIAGONALS, SQUARE, method="strips", strip_width=0.7)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "strips", "metrics": ["touching"]}, 'method="strips" does not count touching'),
        ({"backend": "cpu", "reduce": "nccl"}, 'reduce="nccl" cannot go with backend="cpu"'),
        ({"backend": "cpu", "gpus": [0]}, 'gpus= cannot go with backend="cpu".*no GPU is used'),
        ({"strip_width": 0.1}, 'strip_width= and orientation= need method="strips".*ignored'),
        ({"orientation": "both"}, "ignored"),
        ({"seed": 1}, "seed= needs sample="),
        ({"margin": 1, "metrics": "touching"}, "margin= needs metrics="),
    ],
)
def test_options_that_contradict_each_other_warn(options, message):
    with pytest.warns(UserWarning, match=message):
        legible.score(DIAGONALS, SQUARE, **options)


def test_the_stub_has_the_type_of_each_metric():
    stub = {}
    exec(Path(legible.__file__).with_name("_scores.pyi").read_text(), stub)
    assert stub["Scores"].__annotations__ == legible.Scores.__annotations__
    assert stub["ScoreArrays"].__annotations__ == legible.ScoreArrays.__annotations__
    assert stub["Scores"].__annotations__["edge_crossings"] is int


def test_files():
    layout = legible.read(FIXTURES / "kite-edges.csv", FIXTURES / "kite-nodes.csv", x_column=3)
    assert layout.ids == ["top", "tail", "left", "rïght"]
    assert layout.positions[3].tolist() == [7.25, 5]
    with pytest.warns(UserWarning, match="group node|z is ignored"):
        assert legible.score(FIXTURES / "kite.gexf", radius="file") == legible.score(layout, radius=1.5)


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (
            lambda: legible.score(DIAGONALS, [[0, 0], [1, math.nan], [0, 1], [1, 0]]),
            ValueError,
            "node 1 is NaN",
        ),
        (lambda: legible.score(DIAGONALS, SQUARE[:3]), ValueError, "ends on node 3"),
        (lambda: legible.score([(0, -1)], SQUARE), ValueError, "negative"),
        (lambda: legible.score(SQUARE * 0.5, DIAGONALS), ValueError, "edges come first"),
        (lambda: legible.score(DIAGONALS, np.zeros((4, 3))), ValueError, "shape"),
        (lambda: legible.score(nx.path_graph("ab"), {"a": (0, 0)}), ValueError, "'b' has no position"),
        (lambda: legible.score(nx.path_graph(3)), ValueError, "no positions"),
        (lambda: legible.score(DIAGONALS, SQUARE, ideal_angle=100), ValueError, "ideal_angle.* 90"),
        (lambda: legible.score(DIAGONALS, SQUARE, radius=[1, 2]), ValueError, "size"),
        (lambda: legible.score(DIAGONALS, SQUARE, radius=0), ValueError, "over 0"),
        (lambda: legible.score(DIAGONALS, SQUARE, metrics=["beauty"]), ValueError, "edge_crossings"),
        (lambda: legible.score(DIAGONALS, SQUARE, gpus=[99]), RuntimeError, "CUDA|GPU"),
        (lambda: legible.score("absent.json"), OSError, "cannot open.*absent.json"),
    ],
)
def test_errors_are_ordinary_exceptions(call, kind, message):
    with pytest.raises(kind, match=message):
        call()


def test_another_thread_runs_during_a_score_and_ctrl_c_stops_it():
    edges, xy = random_arrays(3000, 2_000_000)  # hours of pairs
    scorer = legible.Scorer(edges, method="pairs", backend="cpu")
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job starts with it ignored
    threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()  # which needs the GIL
    with pytest.raises(KeyboardInterrupt):
        scorer.score(xy)


def test_about_says_what_the_command_says():
    about = legible.about()
    lines = [f"legible {about['version']}", *(f"built with {part}" for part in about["built_with"])]
    lines += [f"GPU {device}: {name}" for device, name in enumerate(about["gpus"])] or [about["why_no_gpu"]]
    command = Path(legible.__file__).parents[1] / "bin/legible"  # where pip's --target puts it
    command = command if command.exists() else Path(sys.executable).with_name("legible")
    assert subprocess.check_output([command, "--version"], text=True).splitlines() == lines


AFTER_OLD_OPENMP = """
import ctypes, multiprocessing, sys
ctypes.CDLL(sys.argv[1], ctypes.RTLD_GLOBAL)
import numpy as np, legible
random = np.random.default_rng(1)
arrays = random.integers(5000, size=(20000, 2)), random.random((5000, 2))
wanted = legible.score(*arrays, threads=2)
with multiprocessing.get_context("fork").Pool(1) as pool:
    assert pool.apply_async(legible.score, arrays, {"threads": 2}).get(timeout=30) == wanted
"""


def test_it_imports_and_forks_after_an_openmp_as_old_as_pytorchs(tmp_path):
    system = Path(subprocess.check_output(["cc", "-print-file-name=libgomp.so.1"], text=True).strip())
    if not system.exists():
        pytest.skip("there is no libgomp")
    old = tmp_path / "libgomp.so.1"
    old.write_bytes(system.read_bytes().replace(b"omp_pause_resource_all", b"omp_pause_resource_xxx"))
    subprocess.run([sys.executable, "-c", AFTER_OLD_OPENMP, old], check=True)


def test_a_forked_child_can_score_after_its_parent():
    arrays = random_arrays(5000, 20000)
    wanted = legible.score(*arrays, threads=2)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(legible.score, arrays, {"threads": 2}).get(timeout=60) == wanted
