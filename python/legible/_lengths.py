"""Finds a length for each edge, for weighted_stress."""

import math
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from ._frames import Frame, is_frame
from ._layout import Layout
from ._telling import warn
from ._tensors import on_host


def own_lengths(graph: Any, options: Mapping[str, Any]) -> Any:
    name = options.get("length_column")
    if name is None:
        return graph.lengths if isinstance(graph, Layout) else None
    if isinstance(graph, Layout):
        raise TypeError("a Layout has been read already: give length_column= to read()")
    if is_frame(graph):
        frame = Frame(graph, options)
        return frame.numbers(cast(int, frame.find("length_column")))
    if hasattr(graph, "get_edgelist"):
        values = graph.es[name] if name in graph.es.attributes() else [None] * graph.ecount()
        edges = [(*ends, value) for ends, value in zip(graph.get_edgelist(), values, strict=True)]
    elif hasattr(graph, "adj"):
        edges = list(graph.edges(data=name))
    else:
        raise TypeError("length_column is for a file, a frame or a graph with attributes: give lengths=")
    for u, v, length in edges:
        if length is None or not 0 <= float(length) < math.inf:
            raise ValueError(f"the edge {u, v} has {length!r} as its {name!r}, and not a length of 0 or more")
    return [length for _, _, length in edges]


def _pair_keys(first: NDArray[Any], second: NDArray[Any]) -> NDArray[np.uint64]:
    """One number for each pair of nodes, whichever comes first."""
    low, high = np.minimum(first, second), np.maximum(first, second)
    return cast("NDArray[np.uint64]", low.astype(np.uint64) << np.uint64(32) | high.astype(np.uint64))


def _from_matrix(matrix: Any, nodes: Sequence[Hashable] | None, edges: NDArray[np.uint32]) -> Any:
    """Each edge has the least of the entries that are stored for it, on either side of the diagonal."""
    if nodes is not None and list(nodes) != list(range(len(nodes))):
        raise ValueError(
            "a matrix of lengths needs a graph whose nodes are 0 to n - 1, in that order: give "
            "length_column=, or a length for each edge"
        )
    count = matrix.shape[0] if nodes is None else len(nodes)
    if matrix.shape != (count, count):
        raise ValueError(f"the matrix of lengths must have the shape {count, count}, not {matrix.shape}")
    entries = matrix.tocoo()
    keys, wanted = _pair_keys(entries.row, entries.col), _pair_keys(edges[:, 0], edges[:, 1])
    is_stored = np.isin(wanted, keys)
    if not is_stored.all():
        raise ValueError(f"the matrix has no length for the edge {tuple(edges[is_stored.argmin()].tolist())}")
    if not np.isin(keys[(entries.data == 0) & (entries.row != entries.col)], wanted).all():
        warn("the matrix of lengths stores a 0 where the graph has no edge: if that is one, list the edges")
    order = np.lexsort((entries.data, keys))
    return entries.data[order[np.searchsorted(keys[order], wanted)]]


def length_array(
    given: Any, nodes: Sequence[Hashable] | None, edges: NDArray[np.uint32]
) -> NDArray[np.float64] | None:
    """From one number for each edge, or from a sparse matrix."""
    if given is None:
        return None
    if hasattr(given, "tocoo"):
        given = _from_matrix(given, nodes, edges)
    elif isinstance(given, str | Mapping):
        raise TypeError("lengths= takes a number for each edge, or a sparse matrix: see length_column=")
    lengths = np.array(on_host(given), np.float64)
    if lengths.shape != (len(edges),):
        raise ValueError(f"there are {len(edges)} edges, and the lengths have the shape {lengths.shape}")
    return lengths
