"""Many layouts, pickling and progress."""

import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest

import legible
from legible import _telling

RANDOM = np.random.default_rng(1)
EDGES, LAYOUTS = RANDOM.integers(80, size=(300, 2)), RANDOM.random((30, 80, 2))


@pytest.mark.parametrize(
    "options", [{}, {"threads": 1}, {"metrics": "all", "threads": 3}, {"metrics": "all", "sample": 9}]
)
def test_score_many_has_the_digits_of_score(options):
    scorer = legible.Scorer(EDGES, node_count=80, **options)
    many = scorer.score_many(LAYOUTS)
    for i, positions in enumerate(LAYOUTS):
        assert repr({key: values[i].item() for key, values in many.items()}) == repr(scorer.score(positions))
    assert {key: len(values) for key, values in scorer.score_many([]).items()} == dict.fromkeys(many, 0)


def test_score_many_takes_dicts_and_names_a_bad_layout():
    scorer = legible.Scorer(nx.path_graph("abcd"))
    crossed = {"a": (0, 0), "b": (1, 1), "c": (0, 1), "d": (1, 0)}
    assert scorer.score_many([crossed, crossed | {"d": (-1, 0)}])["edge_crossings"].tolist() == [1, 0]
    with pytest.raises(ValueError, match="layout 1: the position of node 3 is NaN"):
        scorer.score_many([crossed, crossed | {"d": (np.nan, 0)}])
    with pytest.raises(ValueError, match=r"shape \(k, 4, 2\)"):
        scorer.score_many(np.zeros((4, 2)))


@pytest.mark.parametrize(
    "options",
    [
        {"radius": RANDOM.random(80) / 20, "metrics": "all", "sample": 9, "seed": 4, "hops": 1},
        {"sizes": (0.1, 0.05), "shapes": "ellipse", "routes": RANDOM.random((300, 3, 2)), "ideal_angle": 45},
    ],
)
@pytest.mark.filterwarnings("ignore:.*backwards")
def test_a_scorer_is_pickled_as_it_was_made(options):
    edges = EDGES.astype(np.uint32)
    scorer = legible.Scorer(edges, node_count=80, **options)
    edges[:] = 0
    assert pickle.loads(pickle.dumps(scorer)).score(LAYOUTS[0]) == scorer.score(LAYOUTS[0])


def test_progress_rises_to_one_and_can_stop_the_work():
    scorer, seen = legible.Scorer(EDGES, node_count=80), []
    for work in (scorer.score, scorer.per_node, scorer.per_crossing):
        work(LAYOUTS[0], progress=seen.append)
        assert len(seen) > 1 and seen == sorted(seen) and seen[-1] == 1
        seen.clear()
    with pytest.raises(ZeroDivisionError):
        scorer.score_many(LAYOUTS, progress=lambda done: 1 / done)


def test_a_callback_may_read_its_scorer():
    scorer, seen = legible.Scorer([(0, 1)]), set()
    scorer.score_many([[(0, 0), (1, 0)], [(0, 0), (10, 0)]])
    scorer.score([(0, 0), (20, 0)], progress=lambda done: seen.add((done, scorer.radius, len(scorer.edges))))
    assert min(seen) == pytest.approx((0, 1 / 2**0.5, 1))
    assert scorer.radius == pytest.approx(2 / 2**0.5)

    fixed, radii = legible.Scorer([(0, 1)], radius=3), set()
    fixed.score([(0, 0), (1, 0)], progress=lambda _: radii.add(fixed.radius))
    assert radii == {3}


@pytest.mark.parametrize("outer", ["score", "score_many", "per_node", "per_edge", "per_crossing"])
def test_a_callback_may_not_score_with_its_scorer(outer):
    scorer, other = (legible.Scorer(EDGES, node_count=80) for _ in range(2))
    wanted, seen = scorer.score(LAYOUTS[0]), []

    def callback(done):
        for inner in (scorer.score, scorer.per_node, scorer.per_edge, scorer.per_crossing):
            with pytest.raises(RuntimeError, match="its own progress callback"):
                inner(LAYOUTS[0])
        seen.append(other.score(LAYOUTS[0]))

    positions = LAYOUTS if outer == "score_many" else LAYOUTS[0]
    getattr(scorer, outer)(positions, progress=callback)
    assert seen[0] == seen[-1] == wanted
    with pytest.raises(RuntimeError, match="its own progress callback"):
        getattr(scorer, outer)(positions, progress=lambda _: scorer.score_many(LAYOUTS))
    assert scorer.score(LAYOUTS[0]) == wanted


def test_threads_that_share_a_scorer_take_turns():
    scorer = legible.Scorer(EDGES, node_count=80)
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(scorer.score, LAYOUTS)) == [scorer.score(positions) for positions in LAYOUTS]


@pytest.mark.parametrize("has_tqdm", [True, False])
def test_a_bar_shows_for_long_work(has_tqdm, monkeypatch, capsys):
    if not has_tqdm:
        monkeypatch.setitem(sys.modules, "tqdm.auto", None)
    monkeypatch.setattr(_telling, "_PATIENCE", 1000)
    legible.score(EDGES, LAYOUTS[0], progress=True)
    assert not capsys.readouterr().err
    monkeypatch.setattr(_telling, "_PATIENCE", -1)
    legible.score(EDGES, LAYOUTS[0], progress=True)
    bar = capsys.readouterr().err
    assert "legible: 100%" in bar and ("00:00<" in bar) == has_tqdm
