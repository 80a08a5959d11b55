"""Scorer.track()."""

import copy
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest

import legible

SERVED = [*legible.METRICS, "node_edge_occlusion", "max_edge_crossings"]
SQUARE = {"a": (0, 0), "b": (4, 0), "c": (4, 4), "d": (0, 4)}
DIAGONALS = nx.Graph(["ac", "bd", "ab"])


def test_a_worked_case():
    tracker = legible.Scorer(DIAGONALS, metrics=["edge_crossings", "max_edge_crossings"]).track(SQUARE)
    crossed = {"edge_crossings": 1, "max_edge_crossings": 1, "most_crossed_edges": 2}
    assert tracker.try_move("c", (1, 1))["edge_crossings"] == 0
    tried = tracker.try_move("c", [(1, 1), (2, 2)])
    assert tried["most_crossed_edges"].tolist() == [3, 2] and tried["edge_crossings"].dtype == np.int64
    assert tracker.try_move("c", np.empty((0, 2)))["edge_crossings"].shape == (0,)
    tracker.positions[:] = 0
    tracker.scores.clear()
    assert tracker.scores == crossed and type(tracker.scores["edge_crossings"]) is int
    assert tracker.move("c", (1, 1)) == tracker.scores != crossed
    assert tracker.positions.tolist() == [[0, 0], [1, 1], [4, 0], [0, 4]]
    assert tracker.radius == pytest.approx(0.2)


@pytest.mark.parametrize("rows", ["order", "label"])
def test_a_walk_equals_fresh_scores(rows):
    random = np.random.default_rng(1)
    graph = nx.Graph(random.integers(30, size=(150, 2)).tolist())
    scorer = legible.Scorer(graph, metrics=SERVED, radius=0.4, rows=rows)
    tracker = scorer.track(random.integers(9, size=(30, 2)))
    for node in random.integers(30, size=50):
        places = random.integers(9, size=(70, 2))
        tried, moved = tracker.try_move(node, places), tracker.move(node, places[-1])
        assert {key: column[-1] for key, column in tried.items()} == moved
        on_edges = scorer.per_edge(tracker.positions)
        np.testing.assert_equal(tracker.per_edge(), on_edges)
        assert moved.pop("most_crossed_edges") == (on_edges["crossings"] == moved["max_edge_crossings"]).sum()
        assert moved == pytest.approx(scorer.score(tracker.positions), abs=1e-12)


@pytest.mark.parametrize(
    ("node", "place", "words"),
    [
        ("z", (0, 0), "'z' is not a node"),
        (0, (0, 0), "0 is not a node"),
        ("a", (0, np.nan), "node 'a' is NaN"),
        ("a", (1, 2, 3), "one place"),
    ],
)
def test_a_refused_move_changes_nothing(node, place, words):
    tracker = legible.Scorer(DIAGONALS).track(SQUARE)
    for call in (tracker.move, tracker.try_move):
        with pytest.raises(ValueError, match=words):
            call(node, place)
    assert tracker.scores == tracker.try_move("a", (0, 0)) == pytest.approx(legible.score(DIAGONALS, SQUARE))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"metrics": "stress"}, "stress"),
        ({"sizes": (1, 1)}, "shapes"),
        ({"as_drawn": True}, "as drawn"),
        ({"margin": 1}, "margin="),
        ({"method": "strips"}, "strips"),
        ({"labels": legible.Labels([(0, 9, 1, 1)])}, "labels"),
        ({"groups": legible.Groups([(0, 9, 1, 1)], -1)}, "groups"),
    ],
)
def test_what_it_does_not_serve_is_refused_by_name(options, words):
    with pytest.raises(ValueError, match=f"does not serve .*{words}"):
        legible.Scorer(DIAGONALS, **options).track(SQUARE)


def test_a_copy_would_share_its_state_and_is_refused():
    with pytest.raises(TypeError, match="keep its positions"):
        copy.copy(legible.Scorer(DIAGONALS).track(SQUARE))


def test_threads_that_share_a_tracker_take_turns():
    random = np.random.default_rng(2)
    scorer = legible.Scorer(random.integers(200, size=(2000, 2)), node_count=200, radius=0.01)
    tracker, goal = scorer.track(random.random((200, 2))), random.random((200, 2))
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(tracker.move, range(200), goal))
    assert tracker.scores == pytest.approx(scorer.score(goal), abs=1e-12)


def test_the_scores_follow_a_move_that_ctrl_c_ends(monkeypatch):
    tracker = legible.Scorer([(0, 1), (2, 3)]).track([(0, 0), (4, 4), (0, 4), (4, 0)])
    move = legible._native.move

    def interrupted(*arguments):
        move(*arguments)
        raise KeyboardInterrupt  # as Python does when the call returns

    monkeypatch.setattr(legible._native, "move", interrupted)
    with pytest.raises(KeyboardInterrupt):
        tracker.move(1, (1, 1))
    assert tracker.positions[1].tolist() == [1, 1] and tracker.scores["edge_crossings"] == 0
