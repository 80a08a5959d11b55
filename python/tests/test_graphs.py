"""score_graphs(), and the arrays of learning libraries."""

import contextlib
import warnings
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

import legible

SQUARE = [(0, 0), (1, 0), (1, 1), (0, 1)]


def random_graphs():
    random = np.random.default_rng(1)
    sizes = random.integers(5, 40, size=30)
    return [random.integers(n, size=(2 * n, 2)) for n in sizes], [random.random((n, 2)) for n in sizes]


def joined(graphs, layouts):
    starts = np.cumsum([0, *map(len, layouts)])
    edges = np.concatenate([edges + first for edges, first in zip(graphs, starts, strict=False)])
    return edges.T, np.concatenate(layouts), np.repeat(np.arange(len(graphs)), np.diff(starts))


@pytest.mark.parametrize(
    "options", [{}, {"metrics": "all", "sample": 4, "threads": 3}, {"metrics": "diagram", "radius": 0.1}]
)
def test_each_has_the_digits_of_score(options):
    graphs, layouts = random_graphs()
    each = [legible.score(graph, xy, **options) for graph, xy in zip(graphs, layouts, strict=True)]
    wanted = {key: np.array([scores[key] for scores in each]) for key in each[0]}
    edge_index, xy, batch = joined(graphs, layouts)
    np.testing.assert_equal(legible.score_graphs(graphs, layouts, **options), wanted)
    np.testing.assert_equal(legible.score_graphs(edge_index, xy, batch=batch, **options), wanted)
    np.testing.assert_equal(legible.score_graphs(edge_index.T, xy, batch=batch, **options), wanted)
    backwards = legible.score_graphs(edge_index, xy, batch=batch.max() - batch, **options)
    np.testing.assert_equal({key: column[::-1] for key, column in backwards.items()}, wanted)


def test_any_kind_of_graph_and_none():
    named = nx.Graph(["ac", "bd"])
    nx.set_node_attributes(named, dict(zip("abcd", SQUARE, strict=True)), "pos")
    assert legible.score_graphs([named, nx.Graph()])["edge_crossings"].tolist() == [1, 0]
    assert legible.score_graphs([named, [(0, 1)]], [None, SQUARE])["edge_crossings"].tolist() == [1, 0]
    assert legible.score_graphs([], [])["edge_crossings"].shape == (0,)
    assert legible.score_graphs([], [], batch=[])["edge_crossings"].shape == (0,)


def test_two_rows_of_edges():
    assert legible.score([[0, 1, 0], [2, 3, 1]], SQUARE) == legible.score([(0, 2), (1, 3), (0, 1)], SQUARE)
    assert legible.score([(0, 2), (1, 3)], SQUARE)["edge_crossings"] == 1
    assert legible.score_graphs([[(0, 2), (1, 3)]], [SQUARE])["edge_crossings"] == [1]
    assert legible.score_graphs([(0, 1), (2, 3)], SQUARE, batch=[0] * 4)["edge_crossings"] == [1]


def test_edges_that_could_be_rows_or_columns_warn():
    with pytest.warns(UserWarning, match="weight"):
        legible.score([(0, 2, 1), (1, 3, 1)], SQUARE)
    three, two = np.array([[0, 1, 0], [2, 3, 1]]), np.array([[0, 1], [2, 3]])
    with pytest.warns(UserWarning, match="graph 1 is 2 x 2"):
        assert legible.score_graphs([three, two], [SQUARE] * 2)["edge_crossings"].tolist() == [1, 0]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert legible.score_graphs([three.T, two.T], [SQUARE] * 2)["edge_crossings"].tolist() == [1, 1]


@pytest.mark.parametrize(
    ("graphs", "layouts", "options", "words"),
    [
        ([[(0, 1)], [(0, 4)]], [SQUARE, SQUARE], {}, "graph 1: an edge ends on node 4"),
        ([[], []], [SQUARE, [(0, np.nan)]], {}, "graph 1: the position of node 0 is NaN"),
        ([[], nx.path_graph(2)], [SQUARE, {0: (0, 0)}], {}, "graph 1: node 1 has no position"),
        ([[]], [SQUARE, SQUARE], {}, "1 graphs and 2 layouts"),
        ([(1, 2)], SQUARE, {"batch": [0, 0, 1, 1]}, "edge 0 joins two graphs: node 1 is in graph 0"),
        ([(1, 2)], SQUARE, {"batch": [0, 1, 0, 1]}, "edge 0 joins two graphs: node 1 is in graph 1"),
        ([], SQUARE, {"batch": [0, 0, 0]}, "batch has 3 nodes"),
        (nx.path_graph(4), SQUARE, {}, "a list of graphs"),
        (SimpleNamespace(edge_index=[]), None, {}, "batch=data.batch"),
        ([SimpleNamespace(edge_index=[], detach=None)], None, {}, "graph 0: give data.edge_index"),
        ([], SQUARE, {"batch": [0, 0, 0, -1]}, "batch must"),
        ([[]], [SQUARE], {"sizes": (1, 1)}, "sizes="),
        ([[]], [SQUARE], {"radius": [1, 1, 1, 1]}, "radius="),
        ([[]], [SQUARE], {"radius": dict.fromkeys(range(4), 1)}, "radius="),
    ],
)
def test_refusals(graphs, layouts, options, words):
    with pytest.raises(ValueError, match=words):
        legible.score_graphs(graphs, layouts, **options)


class OnADevice:
    """Like the arrays of both libraries on a GPU, it refuses to become NumPy's in silence."""

    def __init__(self, values):
        self.values = np.asarray(values)
        self.shape, self.__cuda_array_interface__ = self.values.shape, {}

    def __len__(self):
        return len(self.values)

    def __array__(self, *_, **__):
        raise TypeError("copy it to the host first")


class LikeCupy(OnADevice):
    device = SimpleNamespace(id=3)

    def get(self):
        return self.values


class LikeTorch(OnADevice):
    has_gradient = is_on_gpu = True
    device = SimpleNamespace(type="cuda", index=3)

    def _copy(self, **changes):
        made = LikeTorch(self.values)
        vars(made).update(vars(self), **changes)
        return made

    def detach(self):
        return self._copy(has_gradient=False)

    def cpu(self):
        return self._copy(is_on_gpu=False)

    def is_floating_point(self):
        return self.values.dtype.kind == "f"

    def double(self):
        return self._copy(values=self.values.astype(float))

    def numpy(self):
        assert not self.has_gradient and not self.is_on_gpu
        return self.values


@pytest.mark.parametrize("kind", [LikeCupy, LikeTorch])
def test_arrays_are_copied_to_the_host(kind):
    graphs, layouts = random_graphs()
    edge_index, xy, batch = joined(graphs, layouts)
    wanted = legible.score_graphs(graphs, layouts)
    np.testing.assert_equal(legible.score_graphs(kind(edge_index), kind(xy), batch=kind(batch)), wanted)
    np.testing.assert_equal(legible.score_graphs(map(kind, graphs), map(kind, layouts)), wanted)
    one = legible.score(graphs[0], layouts[0], radius=0.5)
    assert legible.score(kind(graphs[0].T), kind(layouts[0]), radius=kind(0.5)) == one
    scorer = legible.Scorer(graphs[0], node_count=len(layouts[0]), radius=kind([0.5] * len(layouts[0])))
    assert scorer.score(dict(enumerate(map(kind, layouts[0])))) == one
    assert scorer.score_many(kind(layouts[:1]))["node_occlusion"] == [one["node_occlusion"]]
    assert scorer.track(kind(layouts[0])).move(np.array(0), kind(layouts[0][0])) == pytest.approx(one)


@pytest.mark.parametrize("kind", [LikeCupy, LikeTorch])
def test_the_gpu_of_the_arrays_is_chosen_unless_one_is_named(kind, monkeypatch):
    graphs, layouts = random_graphs()
    edge_index, xy, batch = joined(graphs, layouts)
    options = {}
    monkeypatch.setattr(legible._native, "set_option", lambda _, key, value: options.update({key: value}))

    def chosen(call, *arguments, **keywords):
        options.clear()
        with contextlib.suppress(RuntimeError):  # there may be no such GPU
            call(*arguments, **keywords)
        return options.get(legible._option_table.OPTIONS["local_rank"].number)

    assert chosen(legible.score, graphs[0], layouts[0]) is None
    assert chosen(legible.score, graphs[0], kind(layouts[0])) == 3
    assert chosen(legible.score, kind(graphs[0]), layouts[0]) == 3
    assert chosen(legible.score, graphs[0], kind(layouts[0]), gpus=[0]) is None
    assert chosen(legible.Scorer(graphs[0], node_count=len(layouts[0])).score_many, [kind(layouts[0])]) == 3
    assert chosen(legible.score_graphs, edge_index, kind(xy), batch=batch) == 3
