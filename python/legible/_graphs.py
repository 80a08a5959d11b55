"""Scoring many different graphs in one call."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arrays import NodeOrder, with_nodes_of
from ._edges import Graph, as_graph, edge_array, own_positions, refuse_other_objects
from ._frames import is_frame
from ._layout import Layout
from ._metrics import implies_as_drawn, keys_in, make_metrics_a_list
from ._option_table import MATCHING
from ._options import ScoringOptions
from ._scorer import Scorer
from ._scores import ScoreArrays
from ._telling import warn
from ._tensors import on_host

if TYPE_CHECKING:
    from typing_extensions import Unpack

# Each graph's number of nodes, and the positions and edges of all.
_Joined = tuple[NDArray[np.intp], NDArray[np.float64], NDArray[np.uint32]]

_OF_ONE_GRAPH = ("lengths", "length_column", "node_count", "routes", "sizes", "shapes", "groups", "labels")


def _check_ends(edges: NDArray[np.uint32], node_count: int) -> None:
    if edges.size and edges.max() >= node_count:
        raise ValueError(f"an edge ends on node {edges.max()}, but there are only {node_count} nodes")


def _from_batch(edge_index: Any, positions: Any, batch: Any) -> _Joined:
    graph_of, edges = np.asarray(on_host(batch)), edge_array(edge_index, prefers_columns=True)
    if graph_of.ndim != 1 or (graph_of.size and (graph_of.dtype.kind not in "iu" or graph_of.min() < 0)):
        raise ValueError("batch must have an integer for each node: the number of its graph, from 0")
    graph_of = graph_of.astype(np.intp, copy=False)
    if positions is None or len(positions) != len(graph_of):
        raise ValueError(f"batch has {len(graph_of)} nodes, so give as many positions after the edges")
    xy = NodeOrder(Graph(range(len(graph_of)), edges), {}).positions(positions)
    _check_ends(edges, len(xy))
    if (graph_of[1:] < graph_of[:-1]).any():  # otherwise the library checks the edges itself
        joining = np.flatnonzero(graph_of[edges[:, 0]] != graph_of[edges[:, 1]])
        if joining.size:
            i = joining[0]
            u, v = edges[i]  # before the nodes get new numbers
            raise ValueError(
                f"edge {i} joins two graphs: node {u} is in graph {graph_of[u]}, "
                f"and node {v} in graph {graph_of[v]}"
            )
        order = np.argsort(graph_of, kind="stable")
        xy, edges = xy[order], np.argsort(order).astype(np.uint32)[edges]
    return np.bincount(graph_of), xy, edges


def _take_one(
    graph: Any, positions: Any, options: dict[str, Any]
) -> tuple[NDArray[np.float64], NDArray[np.uint32]]:
    if (
        isinstance(graph, Layout)
        and graph.as_drawn
        and (options.get("as_drawn") is not False or graph.is_picture)
    ):
        raise ValueError("it was read as drawn, and score_graphs() takes only straight edges: use score()")
    if isinstance(graph, Layout) and (
        options.get("as_drawn") or implies_as_drawn(keys_in(options.get("metrics")))
    ):
        raise ValueError("score_graphs() cannot score a file's layout as drawn: use score()")
    converted = as_graph(graph, options)
    positions = own_positions(graph) if positions is None else positions
    converted = with_nodes_of(converted, positions, options) or converted
    if converted.nodes is None:
        converted = converted._replace(nodes=range(len(positions)))
    xy = NodeOrder(converted, options).positions(positions)
    _check_ends(converted.edges, len(xy))
    return xy, converted.edges


def _warn_of_two_by_two(graphs: list[Any]) -> None:
    shapes = [
        () if hasattr(graph, "tocoo") or is_frame(graph) else tuple(getattr(graph, "shape", ()))
        for graph in graphs
    ]
    if (2, 2) in shapes and any(shape[:1] == (2,) and shape != (2, 2) for shape in shapes):
        warn(
            f"graph {shapes.index((2, 2))} is 2 x 2, and was read with an edge in each row, though other "
            "graphs have one in each column: transpose them all, or give batch="
        )


def _from_lists(graphs: Any, layouts: Any, options: dict[str, Any]) -> _Joined:
    if isinstance(graphs, Mapping) or isinstance(layouts, Mapping):
        raise ValueError("the graphs and the layouts must be lists: of a dict, give its values()")
    if (
        isinstance(graphs, str | Layout)
        or is_frame(graphs)
        or any(hasattr(graphs, key) for key in ("adj", "get_edgelist", "tocoo"))
    ):
        raise ValueError("give a list of graphs, or use score() for one")
    if hasattr(graphs, "edge_index"):
        refuse_other_objects(graphs, "a list of graphs")
    graphs = list(graphs)
    layouts = [None] * len(graphs) if layouts is None else list(layouts)
    if len(graphs) != len(layouts):
        raise ValueError(
            f"there are {len(graphs)} graphs and {len(layouts)} layouts. "
            "Graphs that are joined in one array need batch="
        )
    all_xy, all_edges, first = [np.empty((0, 2))], [np.empty((0, 2), np.uint32)], 0
    for i, (graph, positions) in enumerate(zip(graphs, layouts, strict=True)):
        try:
            xy, edges = _take_one(graph, positions, options)
        except (TypeError, ValueError) as error:
            kind = TypeError if isinstance(error, TypeError) else ValueError
            raise kind(f"graph {i}: {error}") from None
        all_xy.append(xy)
        all_edges.append(edges + np.uint32(first))
        first += len(xy)
    _warn_of_two_by_two(graphs)
    return (
        np.array([len(xy) for xy in all_xy[1:]], np.intp),
        np.concatenate(all_xy),
        np.concatenate(all_edges),
    )


def score_graphs(
    graphs: Any, layouts: Any = None, *, batch: Any = None, **options: Unpack[ScoringOptions]
) -> ScoreArrays:
    """Score different graphs over all the threads. Each array has what score() gives for each graph.

    Give a list of graphs and a list of their layouts, each as score() takes them. Or give the edges and the
    positions of all graphs as two arrays, with `batch` for the graph of each node, as PyTorch Geometric does.
    Edges are straight, and all nodes of a graph have one radius. The other options are those of Scorer.
    """
    given: dict[str, Any] = dict(options)
    for name in _OF_ONE_GRAPH:
        if given.get(name) is not None:
            raise ValueError(f"score_graphs() does not take {name}=: use score() for each graph")
    if isinstance(given.get("radius"), str | Mapping) or np.ndim(on_host(given.get("radius"))):
        raise ValueError("score_graphs() takes one number as radius=: use score() for each graph")
    make_metrics_a_list(given)
    counts, xy, edges = (
        _from_lists(graphs, layouts, given) if batch is None else _from_batch(graphs, layouts, batch)
    )
    starts = np.concatenate([[0], counts.cumsum()]).astype(np.uintp)
    scorer = Scorer((), **{name: value for name, value in given.items() if name not in MATCHING})
    with scorer._take_turn(None) as watch:
        scorer._use_gpu_of(graphs)
        scorer._use_gpu_of(layouts)
        scorer._conclude(_native.score_graphs(scorer._context, xy, watch.part(), starts, edges))
        return scorer._columns(len(counts))
