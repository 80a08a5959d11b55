"""Turns the graphs and positions of other libraries into arrays, without importing those libraries."""

import os
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._layout import Layout
from ._option_table import index_among
from ._telling import warn
from ._tensors import on_host


def refuse_geometric_data(given: Any) -> None:
    if hasattr(given, "edge_index"):  # PyTorch Geometric's Data or Batch
        raise ValueError(
            "give data.edge_index and data.pos in place of data: to score() for one graph, or to "
            "score_graphs() with batch=data.batch for many"
        )


def edge_array(pairs: Any, prefers_columns: bool = False) -> NDArray[np.uint32]:
    """From m rows of 2, or 2 rows of m. Two rows of 2 are two edges, unless it `prefers_columns`."""
    refuse_geometric_data(pairs)
    edges = np.asarray(on_host(pairs))
    if edges.size == 0:
        return np.empty((0, 2), np.uint32)
    if (
        edges.ndim == 2
        and len(edges) == 2
        and edges.dtype.kind in "iu"
        and (prefers_columns or edges.shape[1] != 2)
    ):
        edges = edges.T
        if (
            len(edges) == 3
            and isinstance(pairs, list)
            and isinstance(pairs[0], tuple)
            and not prefers_columns
        ):
            warn(
                "two tuples of three were read as the sources and the targets of three edges. Give an "
                "array if they are, and leave the weights out if they are (u, v, weight)"
            )
    if edges.ndim != 2 or edges.shape[1] != 2 or edges.dtype.kind not in "iu":
        raise ValueError(
            f"the edges must be integer pairs of shape (m, 2) or (2, m), not {edges.dtype} of shape "
            f"{edges.shape}; the edges come first and the positions second"
        )
    if edges.min() < 0 or edges.max() > np.iinfo(np.uint32).max:
        raise ValueError("an edge ends on an index that is negative or too large")
    return np.array(edges, np.uint32, order="C")


def _sparse_edges(matrix: Any) -> NDArray[np.uint32]:
    """An entry that is not 0, on either side of the diagonal, is an edge."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    entries = matrix.tocsr(copy=True)
    entries.sum_duplicates()
    return edge_array(np.column_stack(entries.nonzero()))


def nodes_and_edges(graph: Any) -> tuple[Sequence[Hashable] | None, NDArray[np.uint32]]:
    """The nodes are None for a bare array of edges, which does not say how many there are."""
    if isinstance(graph, Layout):
        return graph.ids, edge_array(graph.edges)
    if isinstance(graph, str | os.PathLike):
        raise ValueError("a path is not a graph: give legible.read(path)")
    if hasattr(graph, "tocoo"):  # SciPy
        return range(graph.shape[0]), _sparse_edges(graph)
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


class NodeOrder:
    """Puts values for each node into the graph's order of nodes."""

    def __init__(self, nodes: Sequence[Hashable], rows: str | None, warns: bool = True) -> None:
        is_numbered = not isinstance(nodes, range) and all(
            isinstance(node, int | np.integer) for node in nodes
        )
        is_numbered = is_numbered and set(nodes) == set(range(len(nodes)))
        by_label = rows is not None and index_among("rows", rows, ("order", "label")) == 1
        if by_label and not (is_numbered or isinstance(nodes, range)):
            raise ValueError('rows="label" needs a graph whose nodes are the numbers 0 to n - 1')
        self.nodes = nodes
        self._labels = np.array(nodes, np.intp) if by_label else None
        self._follows_index, self._warns = rows is None, warns
        self._is_doubtful = warns and rows is None and is_numbered and list(nodes) != list(range(len(nodes)))

    def _match_index(self, table: Any, what: str) -> Any:
        """A pandas DataFrame or Series as a mapping, if its index holds the nodes, and else as its rows."""
        labels, rows = table.index.tolist(), table.to_numpy()
        rows = rows.tolist() if rows.dtype == object else rows
        if not self._follows_index or labels == list(range(len(labels))):
            return rows
        for keys in (labels, list(map(str, labels))):  # a Layout's ids are text
            found = dict(zip(keys, rows, strict=True))
            if all(node in found for node in self.nodes):
                if len(found) < len(rows):
                    raise ValueError(f"the index of the {what} table repeats a label")
                return {node: found[node] for node in self.nodes}
        if self._warns and len(rows) == len(self.nodes):
            warn(
                f"the index of the {what} table does not hold the graph's nodes, so its rows are taken in "
                'order: index it by node, or give rows="order"'
            )
        return rows

    def _reorder(self, rows: NDArray[Any], axis: int) -> NDArray[Any]:
        if self._is_doubtful:
            self._is_doubtful = False
            warn(
                f"the graph's nodes are 0 to {len(self.nodes) - 1} but not in that order, and an array's "
                "rows are taken in the order of list(graph), where networkx.draw takes row i for node i: "
                'give rows="order" or rows="label", or a dict such as dict(enumerate(array))'
            )
        return rows if self._labels is None else rows.take(self._labels, axis)

    def as_given(self, rows: NDArray[Any]) -> NDArray[Any]:
        """From the graph's order to the order in which arrays are taken."""
        return rows if self._labels is None else rows[self._labels.argsort()]

    def values(
        self,
        given: Any,
        what: str,
        shape: tuple[int, ...] = (),
        default: Any = None,
        kind: type[Any] = np.float64,
    ) -> NDArray[Any]:
        """From a mapping, a table or an array. Each value has `shape`. Without a default, all are needed."""
        if hasattr(given, "iloc"):  # pandas
            given = self._match_index(given, what)
        is_mapping = isinstance(given, Mapping)
        if is_mapping:
            if default is not None and (strangers := given.keys() - set(self.nodes)):
                raise ValueError(
                    f"a {what} is given for {strangers.pop()!r}, which is not a node of the graph"
                )
            try:
                given = [given[node] if default is None else given.get(node, default) for node in self.nodes]
            except KeyError as missing:
                raise ValueError(f"node {missing} has no {what}") from None
        rows, wanted = np.ascontiguousarray(on_host(given), kind), (len(self.nodes), *shape)
        if rows.shape != wanted and (len(self.nodes) or rows.size):
            raise ValueError(f"the graph's size calls for a {what} array of shape {wanted}, not {rows.shape}")
        return rows.reshape(wanted) if is_mapping else self._reorder(rows.reshape(wanted), 0)

    def positions(self, given: Any) -> NDArray[np.float64]:
        return self.values(getattr(given, "coords", given), "position", (2,))  # igraph's Layout has coords

    def many_positions(self, given: Any) -> NDArray[np.float64]:
        shape = (len(self.nodes), 2)
        if isinstance(given, Mapping):
            raise ValueError(
                "the layouts must be an array or a list: of a dict of layouts, give its values()"
            )
        if not hasattr(given, "shape"):
            layouts = [self.positions(one) for one in given]
            return np.array(layouts).reshape(len(layouts), *shape)
        xy = np.ascontiguousarray(on_host(given), np.float64)
        if xy.shape[1:] != shape:
            raise ValueError(f"the positions must have the shape (k, {shape[0]}, 2), not {xy.shape}")
        return self._reorder(xy, 1)
