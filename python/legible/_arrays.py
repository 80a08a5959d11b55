"""Turns the graphs and positions of other libraries into arrays, without importing those libraries."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._layout import Layout


def edge_array(pairs: Any) -> NDArray[np.uint32]:
    edges = np.asarray(pairs)
    if edges.size == 0:
        return np.empty((0, 2), np.uint32)
    if edges.ndim != 2 or edges.shape[1] != 2 or edges.dtype.kind not in "iu":
        raise ValueError(
            f"the edges must be integer pairs of shape (m, 2), not {edges.dtype} of shape {edges.shape}; "
            "the edges come first and the positions second"
        )
    if edges.min() < 0 or edges.max() > np.iinfo(np.uint32).max:
        raise ValueError("an edge ends on an index that is negative or too large")
    return np.ascontiguousarray(edges, np.uint32)


def nodes_and_edges(graph: Any) -> tuple[Sequence[Hashable] | None, NDArray[np.uint32]]:
    """The nodes are None for a bare array of edges, which does not say how many there are."""
    if isinstance(graph, Layout):
        return graph.ids, edge_array(graph.edges)
    if hasattr(graph, "get_edgelist"):  # igraph
        return range(graph.vcount()), edge_array(graph.get_edgelist())
    if hasattr(graph, "adj"):  # NetworkX
        index = {node: i for i, node in enumerate(graph)}
        return list(index), edge_array([(index[u], index[v]) for u, v in graph.edges()])
    return None, edge_array(graph)


def own_positions(graph: Any) -> Any:
    """The positions that a graph carries with it."""
    if isinstance(graph, Layout):
        return graph.positions
    if hasattr(graph, "get_edgelist") and {"x", "y"} <= set(graph.vs.attributes()):
        return list(zip(graph.vs["x"], graph.vs["y"], strict=True))
    if hasattr(graph, "adj"):
        nodes = graph.nodes(data=True)
        found = {node: (data["x"], data["y"]) for node, data in nodes if "x" in data and "y" in data}
        found |= {node: data["pos"] for node, data in nodes if "pos" in data}
        if found or not nodes:
            return found
    raise ValueError("the graph has no positions: pass some, such as networkx.spring_layout(graph)")


def by_node(values: Any, nodes: Sequence[Hashable], what: str) -> NDArray[np.float64]:
    if isinstance(values, Mapping):
        try:
            values = [values[node] for node in nodes]
        except KeyError as missing:
            raise ValueError(f"node {missing} has no {what}") from None
    return np.ascontiguousarray(values, np.float64)


def position_array(positions: Any, nodes: Sequence[Hashable]) -> NDArray[np.float64]:
    xy = by_node(getattr(positions, "coords", positions), nodes, "position")  # igraph's Layout has coords
    if xy.shape != (len(nodes), 2) and (len(nodes) or xy.size):
        raise ValueError(f"the positions must have the shape ({len(nodes)}, 2), not {xy.shape}")
    return xy
