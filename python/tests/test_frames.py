"""Frames with named columns, doubtful matches of rows to nodes, and objects that are no graph."""

import pickle
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import legible

pytestmark = pytest.mark.filterwarnings("error")

SIDE = 15
RANDOM = np.random.default_rng(1)
NUMBERS = RANDOM.permutation(SIDE * SIDE + 3)  # the last three are isolated
PAIRS = nx.convert_node_labels_to_integers(nx.grid_2d_graph(SIDE, SIDE)).edges
EDGES = RANDOM.permutation(NUMBERS[np.array(PAIRS)])
XY = np.empty((len(NUMBERS), 2), np.float32)
XY[NUMBERS] = np.column_stack(divmod(np.arange(len(XY)), SIDE)) + RANDOM.normal(0, 0.4, XY.shape)
TRUTH = legible.score(EDGES, XY)
SHUFFLE = RANDOM.permutation(len(XY))


def cudf_frame(columns):
    """A double: cuDF's frames refuse to become arrays or lists, and can become pandas'."""
    frame = pd.DataFrame(columns)
    members = {"__module__": "cudf.core.dataframe", "columns": frame.columns, "shape": frame.shape}
    members |= {"__len__": lambda _: len(frame), "to_pandas": lambda _: frame}
    return type("DataFrame", (), members)()


def chunked_table(columns):
    table = pa.table(columns)
    return pa.concat_tables([table[:7], table[7:]])


MAKERS = [pd.DataFrame, pl.DataFrame, pa.table, pa.record_batch, chunked_table, cudf_frame]
NAMINGS = {
    "indices": lambda i: i,
    "from 1": lambda i: i + 1,
    "gaps": lambda i: 7 * i + 3,
    "huge": lambda i: (i - 9) * 10**15 + 1,
    "floats": lambda i: i * 2.0,
    "text": lambda i: [f"n{one}" for one in i],
}


def frames(make=pd.DataFrame, name=NAMINGS["indices"]):
    edges = {"weight": np.ones(len(EDGES)), "src": name(EDGES[:, 0]), "dst": name(EDGES[:, 1])}
    return make(edges), make({"y": XY[SHUFFLE, 1], "x": XY[SHUFFLE, 0], "vertex": name(SHUFFLE)})


@pytest.mark.parametrize("naming", NAMINGS)
@pytest.mark.parametrize("make", MAKERS)
def test_frames_are_joined_by_their_ids(make, naming):
    edges, nodes = frames(make, NAMINGS[naming])
    assert TRUTH["edge_crossings"] > 0
    assert legible.score(edges, nodes) == TRUTH
    assert legible.score_graphs([edges], [nodes])["edge_crossings"].tolist() == [TRUTH["edge_crossings"]]
    scorer = legible.Scorer(edges)
    assert scorer.score(nodes) == TRUTH
    assert list(scorer.nodes) == list(NAMINGS[naming](SHUFFLE))
    in_order = make({"id": NAMINGS[naming](np.arange(len(XY))), "x": XY[:, 0], "y": XY[:, 1]})
    assert pickle.loads(pickle.dumps(scorer)).score(in_order) == TRUTH
    assert scorer.score_many([nodes, in_order])["edge_crossings"].tolist() == [TRUTH["edge_crossings"]] * 2


def test_categories_and_nullable_integers_are_ids():
    edges, nodes = frames(name=NAMINGS["text"])
    assert legible.score(edges.astype({"src": "category", "dst": "string"}), nodes) == TRUTH
    categories = pa.Table.from_pandas(edges.astype({"src": "category"}))
    assert legible.score(categories, nodes) == TRUTH
    assert legible.score(pl.from_arrow(categories), nodes) == TRUTH
    edges, nodes = frames()
    assert legible.score(edges.astype({"src": "Int32", "dst": "uint16"}), nodes.convert_dtypes()) == TRUTH
    assert legible.score(edges, nodes.astype({"vertex": str})) == TRUTH


def test_a_frame_goes_with_any_other_half():
    edges, nodes = frames()
    graph = nx.Graph(EDGES.tolist())
    graph.add_nodes_from(NUMBERS.tolist())
    assert legible.score(edges, XY) == legible.score(EDGES, nodes) == legible.score(graph, nodes) == TRUTH
    assert legible.score(edges.set_index(["src", "dst"]), nodes.set_index("vertex")) == TRUTH
    edges, nodes = frames(name=NAMINGS["text"])
    by_name = dict(zip(nodes["vertex"], XY[SHUFFLE], strict=True))
    assert legible.score(edges, by_name) == legible.score(edges, pd.DataFrame(by_name).T) == TRUTH
    assert "<html" in legible.report(edges, {"one": nodes}).html
    with pytest.raises(ValueError, match="these rows have none"):
        legible.Scorer(edges).score(XY[:-3])


def test_options_choose_the_columns():
    edges, nodes = frames()
    edges.columns, nodes.columns = ["w", "caller", "callee"], ["north", "east", "who"]
    ends = {"source_column": "caller", "target_column": 3}
    assert legible.score(edges, nodes, **ends, id_column="who", x_column="east", y_column="north") == TRUTH
    with pytest.raises(ValueError, match="give source_column="):
        legible.score(edges, XY)
    with pytest.raises(ValueError, match="give x_column="):
        legible.score(edges, nodes, **ends)
    with pytest.raises(ValueError, match="id_column='whom' finds no column"):
        legible.score(edges, nodes, **ends, id_column="whom")
    assert legible.score(EDGES + 1, XY, ends="index1") == TRUTH


def test_values_from_the_frame_follow_its_rows():
    radii = RANDOM.random(len(XY))
    truth = legible.score(EDGES, XY, radius=radii)
    edges, nodes = frames()
    nodes["size"] = radii[SHUFFLE]
    for table in (nodes, nodes.sort_values("x")):
        assert legible.score(edges, table, radius=table["size"]) == truth
        assert legible.score(edges, table, radius=table["size"].to_numpy(), rows="order") == truth
    assert legible.score(edges, pl.from_pandas(nodes), radius="file") == truth


@pytest.mark.parametrize("make", MAKERS)
def test_bad_ids_are_refused(make):
    nodes = make({"id": ["a", "b", "c"], "x": [0.0, 1.0, 2.0], "y": [0.0, 1.0, 0.0]})
    for sources, message in [(["a", None], "empty cell"), (["a", "z"], "'z', which has no position")]:
        with pytest.raises(ValueError, match=message):
            legible.score(make({"source": sources, "target": ["b", "c"]}), nodes)
    with pytest.raises(ValueError, match="empty cell"):
        legible.score(make({"source": [1, None], "target": [2, 3]}), nodes)
    with pytest.raises(ValueError, match="same id"):
        legible.score(make({"u": [1], "v": [2]}), make({"id": [1, 2, 1], "x": [0, 1, 2], "y": [0, 1, 0]}))


def test_a_sorted_frame_that_keeps_its_old_index_is_doubted():
    edges, nodes = frames()
    trap = nodes.sort_values("vertex")[["x", "y"]]
    with pytest.warns(UserWarning, match='give ends="index"; if not, give ends="id"'):
        wrong = legible.score(EDGES, trap)
    assert legible.score(edges, trap, ends="index") == TRUTH
    assert legible.score(edges, trap, ends="id") == wrong != TRUTH
    with pytest.raises(ValueError, match="a strict reading fails"):
        legible.score(edges, trap, strict=True)


def first_seen(ends):
    return list(dict.fromkeys([*ends.tolist(), *range(len(XY))]))


@pytest.mark.parametrize(
    ("ends", "nodes"),
    [
        ("first-seen", first_seen(EDGES.ravel())),
        ("first-seen-by-column", first_seen(EDGES.ravel("F"))),
        ("text-order", sorted(range(len(XY)), key=str)),
    ],
)
def test_rows_in_another_order_are_doubted_once(ends, nodes):
    scorer = legible.Scorer(EDGES, node_count=len(XY))
    with pytest.warns(UserWarning, match=f'give ends="{ends}"; if not, give rows="order"'):
        wrong = scorer.score(XY[nodes])
    assert scorer.score(XY[nodes]) == legible.score(EDGES, XY[nodes], rows="order") == wrong
    assert legible.score(EDGES, XY[nodes], ends=ends) == TRUTH
    with pytest.warns(UserWarning, match=ends):
        legible.Scorer(EDGES, node_count=len(XY)).score_many(XY[None, nodes])


def test_shifted_rows_and_unknown_columns_of_ids_are_doubted():
    with pytest.warns(UserWarning, match="one row further down"):
        legible.score(EDGES, np.roll(XY, 1, axis=0))
    nodes = frames()[1].rename(columns={"vertex": "gene"})
    for table in (nodes, nodes.reset_index()):
        with pytest.warns(UserWarning, match="give id_column='gene'"):
            legible.score(EDGES, table)
        assert legible.score(EDGES, table, id_column="gene") == TRUTH


def test_random_layouts_get_no_doubt():
    with warnings.catch_warnings(record=True) as given:
        warnings.simplefilter("always")
        for _ in range(100):
            legible.score(EDGES, RANDOM.random(XY.shape), metrics="node_occlusion")
    assert not given


class Endless:
    """As AnnData is: each item is another of its kind."""

    taken = 0

    def __len__(self):
        return 10**6

    def __getitem__(self, _):
        Endless.taken += 1
        assert Endless.taken < 100
        return self


def test_an_object_that_is_no_graph_is_refused_at_once():
    with pytest.raises(ValueError, match="Endless is not a graph"):
        legible.score(Endless(), "X_umap")
    with pytest.raises(ValueError, match="Endless is not an array"):
        legible.score(EDGES, Endless())
    data = type("AnnData", (Endless,), {"__module__": "anndata._core.anndata"})()
    for arguments in [(data, "X_umap"), (data,)]:
        with pytest.raises(ValueError, match=r'adata.obsp\["connectivities"\]'):
            legible.score(*arguments)
    with pytest.raises(ValueError, match="collect"):
        legible.score(frames(pl.DataFrame)[0].lazy(), XY)


def test_a_named_index_keeps_the_rules_of_an_index():
    table = pd.DataFrame(XY, columns=["x", "y"], index=pd.Index(SHUFFLE, name="id"))
    assert legible.score(EDGES, table, rows="order") == TRUTH
    with pytest.warns(UserWarning, match="its rows are taken in order"):
        assert legible.score(EDGES, table.set_axis(pd.Index(SHUFFLE + 1000, name="id"))) == TRUTH
    edges, nodes = frames(name=NAMINGS["gaps"])
    assert legible.score(edges[["src", "dst"]].to_numpy(), nodes.set_index("vertex")) == TRUTH


def test_a_view_of_edges_is_an_array_of_them():
    assert legible.score(nx.Graph(EDGES.tolist()).edges, XY, rows="order") == TRUTH


def test_numbers_may_be_held_as_text():
    edges, nodes = frames()
    assert legible.score(edges.astype(str), XY) == TRUTH
    nodes = nodes.astype({"vertex": str})
    assert legible.score(edges, nodes.rename(columns={"vertex": "name"})) == TRUTH
    with pytest.warns(UserWarning, match="give id_column='vid'"):
        legible.score(edges, nodes.rename(columns={"vertex": "vid"}))


def test_values_that_may_follow_the_frame_or_the_graph_are_doubted():
    edges, nodes = frames()
    nodes["r"] = RANDOM.random(len(XY))
    with pytest.warns(UserWarning, match="each radius was taken in the order of the graph's nodes"):
        legible.Scorer(edges, node_count=len(XY), radius=nodes["r"]).score(nodes)
    with pytest.warns(UserWarning, match="size_column= is ignored"):
        legible.score(edges, nodes, size_column="r")


def test_nodes_that_count_from_one_are_tested_too():
    edges, nodes = frames(name=NAMINGS["from 1"])
    xy = XY[first_seen(EDGES.ravel())]
    counted = pd.DataFrame({"id": np.arange(len(xy)) + 1, "x": xy[:, 0], "y": xy[:, 1]})
    with pytest.warns(UserWarning, match='give ends="first-seen"'):
        legible.score(edges, counted)
    assert legible.score(edges, counted, ends="first-seen") == TRUTH
    assert legible.score(7 * EDGES + 3, xy, ends="first-seen") == TRUTH
    trap = nodes.set_axis(nodes.index + 1).sort_values("vertex")[["x", "y"]]
    with pytest.warns(UserWarning, match='give ends="index1"'):
        legible.score(edges, trap)
    assert legible.score(edges, trap, ends="index1") == TRUTH
    graph = nx.Graph((3 * EDGES).tolist())
    with pytest.warns(UserWarning, match="sorted as numbers"):
        legible.score(graph, XY[np.unique(EDGES)])
