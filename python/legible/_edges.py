"""Turns the graphs of other libraries into arrays, without importing those libraries."""

import os
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._frames import Frame, is_frame, library_of, refuse_columns
from ._ids import NOT_FOUND, Ids, as_ids, as_list, find_rows, has_repeats, spelt_numbers
from ._layout import Layout
from ._lengths import length_array, own_lengths
from ._telling import warn
from ._tensors import is_foreign, on_host

_FEW_NODES = 1 << 24  # Ends below this may be indices, however few the edges. Any above are ids with gaps.

_ADVICE = {
    "anndata": 'give adata.obsp["connectivities"] and adata.obsm["X_umap"]',
    "cugraph": "give G.view_edge_list() and the frame of positions",
    "dask": "give its compute()",
    "dask_cudf": "give its compute()",
    "polars": "give a DataFrame, such as its collect()",
    "pyspark": "give its toArrow() or toPandas()",
}


class Graph(NamedTuple):
    """The nodes are None if the edges are bare indices, which do not say how many there are."""

    nodes: Sequence[Hashable] | None
    edges: NDArray[np.uint32]
    is_table: bool = False  # of edges, so that the positions may bring more nodes
    lengths: NDArray[np.float64] | None = None  # of those edges


def refuse_other_objects(given: Any, what: str) -> None:
    """NumPy would walk through any object that can be indexed, which may take minutes."""
    if hasattr(given, "edge_index"):  # PyTorch Geometric's Data or Batch
        raise ValueError(
            "give data.edge_index and data.pos in place of data: to score() for one graph, or to "
            "score_graphs() with batch=data.batch for many"
        )
    if (
        isinstance(given, list | tuple | np.ndarray | range | memoryview)
        or is_frame(given)
        or is_foreign(given)
    ):
        return
    advice = _ADVICE.get(library_of(given))
    if advice is None and (hasattr(given, "__array__") or hasattr(given, "__array_interface__")):
        return
    try:
        is_nested = advice is None and (
            len(given) == 0 or isinstance(next(iter(next(iter(given)))), int | float | np.number)
        )
    except (TypeError, LookupError, StopIteration):
        is_nested = False
    if not is_nested:
        raise ValueError(f"{type(given).__name__} is not {what}" + (f": {advice}" if advice else ""))


def edge_array(pairs: Any, prefers_columns: bool = False) -> NDArray[np.uint32]:
    """From m rows of 2, or 2 rows of m. Two rows of 2 are two edges, unless it `prefers_columns`."""
    refuse_other_objects(pairs, "a graph or an array of edges")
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


def _frame_graph(frame: Frame, node_count: int) -> Graph:
    source, target = frame.find("source_column"), frame.find("target_column")
    if source is None or target is None:
        if frame.width != 2 and frame.given.shape[0] == 2:
            return Graph(None, edge_array(frame.given))
        if frame.width != 2:
            raise ValueError(
                f"no two columns among {frame.headings} are surely the ends of the edges: give "
                "source_column= and target_column=. The edges come first and the positions second"
            )
        source, target = 0, 1
    edges = np.empty((frame.given.shape[0], 2), np.uint32)
    limit = min(max(_FEW_NODES, 2 * edges.size, node_count), 2**32)
    sources, targets = frame.integers(source), frame.integers(target)
    if all(
        ends is not None and ends.min(initial=0) >= 0 and ends.max(initial=0) < limit
        for ends in (sources, targets)
    ):
        edges[:, 0], edges[:, 1] = sources, targets
        return Graph(None, edges, is_table=True)

    index: dict[Any, int] = {}
    for end, column in enumerate((source, target)):
        codes, values = frame.encoded(column)
        if (sources is None) != (targets is None):  # 7 and "7" are one node
            values = list(map(str, values))
        edges[:, end] = np.array([index.setdefault(value, len(index)) for value in values], np.uint32)[codes]
    numbers = spelt_numbers(list(index))
    if numbers is not None and numbers.max(initial=0) < limit:
        return Graph(None, numbers.astype(np.uint32)[edges], is_table=True)
    return Graph(list(index), edges, is_table=True)


def _convert(graph: Any, options: Mapping[str, Any]) -> Graph:
    if isinstance(graph, Layout):
        return Graph(graph.ids, edge_array(graph.edges))
    if isinstance(graph, str | os.PathLike):
        raise ValueError("a path is not a graph: give legible.read(path)")
    if is_frame(graph):
        return _frame_graph(Frame(graph, options), options.get("node_count") or 0)
    if hasattr(graph, "tocoo"):  # SciPy
        return Graph(range(graph.shape[0]), _sparse_edges(graph))
    if hasattr(graph, "get_edgelist"):  # igraph
        return Graph(range(graph.vcount()), edge_array(graph.get_edgelist()))
    if hasattr(graph, "adj"):  # NetworkX
        index = {node: i for i, node in enumerate(graph)}
        return Graph(list(index), edge_array([(index[u], index[v]) for u, v in graph.edges()]))
    return Graph(None, edge_array(graph))


def as_graph(given: Any, options: Mapping[str, Any]) -> Graph:
    if isinstance(given, Graph):
        return given
    if not is_frame(given):
        refuse_columns(options, "source_column", "target_column")
    graph = _convert(given, options)
    graph = graph._replace(lengths=length_array(own_lengths(given, options), graph.nodes, graph.edges))
    if options.get("ends") != "index1":
        return graph
    if graph.nodes is not None or not graph.edges.all():
        raise ValueError('ends="index1" needs an array or a frame of edges whose ends are numbers from 1')
    return graph._replace(edges=graph.edges - np.uint32(1))


def with_ids(graph: Graph, ids: Ids) -> Graph:
    """The graph with these nodes, which must hold every end."""
    if has_repeats(ids):
        raise ValueError("two positions have the same id: see id_column=")
    is_end = np.zeros(int(graph.edges.max(initial=0)) + 1, np.bool_)
    is_end[graph.edges.ravel()] = True
    used = np.flatnonzero(is_end)
    ends = used if graph.nodes is None or isinstance(graph.nodes, range) else as_ids(graph.nodes)
    rows = find_rows(ids, ends)
    if NOT_FOUND in rows:
        raise ValueError(
            f"an edge ends on {as_list(ends)[rows.argmin()]!r}, which has no position: see id_column="
        )
    row_of = np.zeros(len(is_end), np.uint32)
    row_of[used] = rows
    return Graph(as_list(ids), row_of[graph.edges], lengths=graph.lengths)


def own_positions(graph: Any) -> Any:
    """The positions that a graph carries with it."""
    if isinstance(graph, Layout):
        return graph.positions
    if hasattr(graph, "get_edgelist") and {"x", "y"} <= set(graph.vs.attributes()):
        return list(zip(graph.vs["x"], graph.vs["y"], strict=True))
    if hasattr(graph, "adj") and not is_frame(graph):
        nodes = graph.nodes(data=True)
        found = {node: (data["x"], data["y"]) for node, data in nodes if "x" in data and "y" in data}
        found |= {node: data["pos"] for node, data in nodes if "pos" in data}
        if found or not nodes:
            return found
    if library_of(graph) in ("anndata", "cugraph"):
        refuse_other_objects(graph, "a graph")
    raise ValueError("the graph has no positions: pass some, such as networkx.spring_layout(graph)")
