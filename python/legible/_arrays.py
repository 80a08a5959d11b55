"""Matches rows of positions, and of other values, to the nodes of a graph."""

from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._edges import Graph, refuse_other_objects, with_ids
from ._frames import Frame, as_pandas_if_cudf, is_frame, refuse_columns
from ._ids import (
    NOT_FOUND,
    Ids,
    are_indices,
    are_same,
    as_ids,
    as_list,
    find_rows,
    has_repeats,
    spelt_numbers,
)
from ._option_table import OPTIONS, index_among
from ._telling import warn
from ._tensors import on_host

_BY_IDS = (None, "id")  # the values of ends= with which ids count
_ORDERS = [ends for ends in OPTIONS["ends"].choices if ends not in ("id", "index", "index1")]


class Match(NamedTuple):
    xy: NDArray[np.float64]  # in the graph's order
    rows: NDArray[np.intp] | None = None  # that each node has, if ids said so
    frame: Frame | None = None
    id_column: int | None = None
    is_sure: bool = False  # a mapping or a library gave it


def _index_of(table: Any) -> Ids | None:
    """The index of a pandas DataFrame or Series, unless it only counts the rows."""
    if not hasattr(table, "iloc"):
        return None
    index = table.index
    ids = index.to_numpy(np.int64) if index.dtype.kind == "i" else as_ids(index.tolist())
    return None if are_same(ids, np.arange(len(ids))) else ids


def id_column_of(frame: Frame, options: Mapping[str, Any], are_numbered: bool) -> int | None:
    """Names or labels are only an attribute if they repeat, or are words beside nodes that are numbered."""
    column = frame.find("id_column") if options.get("ends") in _BY_IDS else None
    if column is None or options.get("id_column") is not None:
        return column
    if column >= frame.width:  # a pandas index, which has rules of its own
        return None
    if options.get("ends") == "id" or frame.headings[column].lower() not in ("name", "label"):
        return column
    ids = frame.ids(column)
    are_words = isinstance(ids, list) and spelt_numbers(ids) is None
    return None if has_repeats(ids) or (are_numbered and are_words) else column


def _with_spare_rows(graph: Graph, row_count: int) -> Graph | None:
    """Ends that are no indices are the nodes, and any further rows are isolated ones."""
    if graph.nodes is None and graph.edges.max(initial=0) < row_count:
        return None
    nodes, edges = graph.nodes, graph.edges
    if nodes is None:
        ids, inverse = np.unique(edges, return_inverse=True)
        nodes, edges = ids.tolist(), inverse.reshape(-1, 2).astype(np.uint32)
    spare = [f"~row {row + 1}" for row in range(len(nodes), row_count)]
    return Graph([*nodes, *spare], edges, lengths=graph.lengths)


def with_nodes_of(graph: Graph, positions: Any, options: Mapping[str, Any]) -> Graph | None:
    """Edges alone do not show isolated nodes, or which numbers are gaps. Positions that have ids do."""
    if graph.nodes is not None and not graph.is_table:
        return None
    if options.get("ends") in _ORDERS:
        return _with_spare_rows(graph, len(positions))
    if options.get("ends") not in _BY_IDS:
        return None
    if is_frame(positions):
        frame = Frame(positions, options)
        column = id_column_of(frame, options, graph.nodes is None)
        if column is not None:
            return with_ids(graph, frame.ids(column))
        positions = frame.given
    may_be_indices = not graph.is_table and graph.edges.max(initial=0) < len(positions)
    if may_be_indices or options.get("rows") is not None:
        return None
    if isinstance(positions, Mapping):
        ids = as_ids(list(positions))
        return None if are_indices(ids) else with_ids(graph, ids)
    index = _index_of(positions)
    if index is None or are_indices(index):
        return None
    try:
        return with_ids(graph, index)
    except ValueError:
        return None  # and NodeOrder says so


def rows_in_order(order: str, nodes: Sequence[Hashable], edges: NDArray[np.uint32]) -> NDArray[np.intp]:
    """Each node's row, in an order that ends= names."""
    if order == "text-order":
        return np.argsort(np.argsort(np.array(list(map(str, nodes)), np.str_), kind="stable"))
    seen, first = np.unique(edges.ravel("C" if order == "first-seen" else "F"), return_index=True)
    turns = np.full(len(nodes), edges.size)
    turns[seen[seen < len(nodes)]] = first[seen < len(nodes)]
    return np.argsort(np.argsort(turns, kind="stable"))


class NodeOrder:
    """Puts values for each node into the graph's order of nodes."""

    # The defaults serve a Scorer that an earlier release pickled.
    options: Mapping[str, Any] = {}  # those of MATCHING, and rows=
    _has_no_order = False
    _bare_values: str | None = None  # what was given for each node, in rows with no ids

    def __init__(self, graph: Graph, options: Mapping[str, Any], warns: bool = True) -> None:
        nodes, rows, ends = graph.nodes or range(0), options.get("rows"), options.get("ends")
        self.nodes, self.options = nodes, options
        is_numbered = not isinstance(nodes, range) and are_indices(self.ids)
        by_label = rows is not None and index_among("rows", rows, ("order", "label")) == 1
        if ends is not None:
            index_among("ends", ends, OPTIONS["ends"].choices)
        if rows is not None and ends not in (None, "index1"):
            raise ValueError("give rows= or ends=, not both")
        if (by_label or ends == "index") and not (is_numbered or isinstance(nodes, range)):
            told = 'rows="label"' if by_label else 'ends="index"'
            raise ValueError(f"{told} needs a graph whose nodes are the numbers 0 to n - 1")
        self._labels = np.asarray(self.ids, np.intp) if by_label or ends == "index" else None
        if ends in _ORDERS:
            self._labels = rows_in_order(ends, nodes, graph.edges)
        self._follows_index, self._warns = rows is None and ends in _BY_IDS, warns
        self._has_no_order = graph.is_table and not isinstance(nodes, range) and self._follows_index
        is_shuffled = is_numbered and not are_same(self.ids, np.arange(len(nodes)))
        self._is_doubtful = warns and self._follows_index and is_shuffled

    @cached_property
    def ids(self) -> Ids:
        return as_ids(self.nodes)

    def doubt(self, message: str) -> None:
        if self.options.get("strict"):
            raise ValueError(f"a strict reading fails, because {message}")
        if self._warns:
            warn(message)

    def _rows_by_index(self, table: Any, what: str) -> NDArray[np.intp] | None:
        """Each node's row, if the table has a pandas index that holds the nodes."""
        index = _index_of(table) if self._follows_index else None
        if index is None:
            return None
        rows = find_rows(index, self.ids)
        if NOT_FOUND not in rows:
            if has_repeats(index):
                raise ValueError(f"the index of the {what} table repeats a label")
            return rows
        if len(index) == len(self.nodes):
            self.doubt(
                f"the index of the {what} table does not hold the graph's nodes, so its rows are taken in "
                'order: index it by node, or give rows="order"'
            )
        return None

    def _rows_by_column(self, frame: Frame, column: int) -> NDArray[np.intp]:
        ids = frame.ids(column)
        if has_repeats(ids):
            raise ValueError(f"the column {frame.headings[column]!r} repeats an id: see id_column=")
        rows = find_rows(ids, self.ids)
        if NOT_FOUND in rows:
            missing = self.nodes[int(rows.argmin())]
            raise ValueError(
                f"node {missing!r} is not in the column {frame.headings[column]!r}: see id_column=. "
                "A Scorer with node_count=, or with values for each node, keeps the nodes of its graph"
            )
        if self._bare_values and not are_same(rows, np.arange(len(rows))):
            what, self._bare_values = self._bare_values, None
            self.doubt(
                f"each {what} was taken in the order of the graph's nodes, which the rows of the positions "
                'do not follow: give a dict by id, or rows="order" if that is meant'
            )
        if len(ids) > len(rows):
            stranger = as_list(ids)[np.setdiff1d(np.arange(len(ids)), rows)[0]]
            self.doubt(
                f"{len(ids) - len(rows)} of the positions, as that of {stranger!r}, are of no node, "
                "and are left out"
            )
        return rows

    def _reorder(self, rows: NDArray[Any], axis: int) -> NDArray[Any]:
        if self._has_no_order:
            raise ValueError(
                "the edges have ids, and these rows have none: give a frame with a column of ids, or a "
                'dict, or say how they are ordered, with ends="first-seen", "first-seen-by-column" or '
                '"text-order"'
            )
        if self._is_doubtful:
            self._is_doubtful = False
            self.doubt(
                f"the graph's nodes are 0 to {len(self.nodes) - 1} but not in that order, and an array's "
                "rows are taken in the order of list(graph), or of the frame that gave the nodes, where "
                "networkx.draw takes row i for node i: "
                'give rows="order" or rows="label", or a dict such as dict(enumerate(array))'
            )
        return rows if self._labels is None else rows.take(self._labels, axis)

    def as_given(self, rows: NDArray[Any]) -> NDArray[Any]:
        """From the graph's order to the order in which arrays are taken."""
        return rows if self._labels is None else rows[self._labels.argsort()]

    def _checked(self, given: Any, what: str, shape: tuple[int, ...], kind: type[Any]) -> NDArray[Any]:
        rows, wanted = np.ascontiguousarray(on_host(given), kind), (len(self.nodes), *shape)
        if rows.shape != wanted and (len(self.nodes) or rows.size):
            raise ValueError(f"the graph's size calls for a {what} array of shape {wanted}, not {rows.shape}")
        return rows.reshape(wanted)

    def _from_rows(
        self, given: Any, rows: NDArray[np.intp] | None, what: str, shape: tuple[int, ...], kind: type[Any]
    ) -> NDArray[Any]:
        if hasattr(given, "iloc") or rows is not None:
            given = np.asarray(given) if rows is None else np.asarray(given)[rows]
            given = given.tolist() if given.dtype == object else given
        values = self._checked(given, what, shape, kind)
        return self._reorder(values, 0) if rows is None else values

    def values(
        self,
        given: Any,
        what: str,
        shape: tuple[int, ...] = (),
        default: Any = None,
        kind: type[Any] = np.float64,
    ) -> NDArray[Any]:
        """From a mapping, a table or an array. Each value has `shape`. Without a default, all are needed."""
        given = as_pandas_if_cudf(given)
        if not isinstance(given, Mapping):
            rows = self._rows_by_index(given, what)
            if rows is None and self._follows_index and what != "position":
                self._bare_values = what
            return self._from_rows(given, rows, what, shape, kind)
        if default is not None and (strangers := given.keys() - set(self.nodes)):
            raise ValueError(f"a {what} is given for {strangers.pop()!r}, which is not a node of the graph")
        try:
            values = [given[node] if default is None else given.get(node, default) for node in self.nodes]
        except KeyError as missing:
            raise ValueError(f"node {missing} has no {what}") from None
        return self._checked(values, what, shape, kind)

    def _match_frame(self, frame: Frame) -> Match:
        x, y = frame.find("x_column"), frame.find("y_column")
        column = id_column_of(frame, self.options, isinstance(self.ids, np.ndarray))
        if x is None or y is None:
            others = [other for other in range(frame.width) if other != column]
            if len(others) != 2:
                raise ValueError(
                    f"no columns among {frame.headings} are called x and y: give x_column= and y_column="
                )
            x, y = others
        xy = np.column_stack([frame.numbers(x), frame.numbers(y)])
        rows = (
            self._rows_by_index(frame.given, "position")
            if column is None
            else self._rows_by_column(frame, column)
        )
        return Match(self._from_rows(xy, rows, "position", (2,), np.float64), rows, frame, column)

    def match(self, given: Any) -> Match:
        if is_frame(given):
            return self._match_frame(Frame(given, self.options))
        refuse_columns(self.options, "id_column", "x_column", "y_column", "size_column")
        if isinstance(given, Mapping) or hasattr(given, "coords"):  # igraph's Layout has coords
            return Match(
                self.values(given if isinstance(given, Mapping) else given.coords, "position", (2,)),
                is_sure=True,
            )
        refuse_other_objects(given, "an array, a frame or a dict of positions")
        rows = self._rows_by_index(given, "position")
        return Match(self._from_rows(given, rows, "position", (2,), np.float64), rows)

    def positions(self, given: Any) -> NDArray[np.float64]:
        return self.match(given).xy

    def stacked_positions(self, given: Any) -> NDArray[np.float64]:
        """From a (k, n, 2) array."""
        xy = np.ascontiguousarray(on_host(given), np.float64)
        if xy.shape[1:] != (len(self.nodes), 2):
            raise ValueError(f"the positions must have the shape (k, {len(self.nodes)}, 2), not {xy.shape}")
        return self._reorder(xy, 1)
