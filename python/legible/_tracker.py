"""The scores of a layout whose nodes move one at a time."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, NoReturn, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arrays import NodeOrder
from ._scores import Scores
from ._telling import Callback
from ._tensors import on_host

_Result = TypeVar("_Result")


class Tracker:
    """Made by Scorer.track(). Nodes are named as the graph names them.

    It serves the default metrics, node_edge_occlusion and max_edge_crossings, for straight edges and round
    nodes. With max_edge_crossings it also gives most_crossed_edges, the number of edges that have that count.
    `radius` stays what it was at the start.

    Calls release the GIL. Threads that share a tracker take turns.
    """

    def __init__(
        self, context: "_native.Context", order: NodeOrder, xy: NDArray[np.float64], callback: Callback | None
    ) -> None:
        self._tracker, self.radius = _native.track(context, xy, callback)
        self._context = context
        self._order = order
        self._lock = threading.Lock()
        self._index = {node: i for i, node in enumerate(order.nodes)}
        self._kinds = [
            (key, np.int64 if isinstance(v, int) else np.float64) for key, v in self.scores.items()
        ]

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Tracker cannot be copied or pickled: keep its positions, and track those again")

    def _call(self, function: Callable[..., _Result], index: int, *arguments: Any) -> _Result:
        """The library knows a node only by its index."""
        try:
            return function(self._tracker, index, *arguments)
        except ValueError as error:
            raise ValueError(
                str(error).replace(f"node {index}", f"node {self._order.nodes[index]!r}")
            ) from None

    def _take(self, node: Hashable, places: Any) -> tuple[int, NDArray[np.float64]]:
        index = None if isinstance(node, np.ndarray) else self._index.get(node)
        if index is None and hasattr(node, "item"):  # a tensor or an array, which is no key
            index = self._index.get(node.item())
        if index is None:
            hint = f", but {str(node)!r} is" if str(node) in self._index else ""
            raise ValueError(f"{node!r} is not a node of the graph{hint}")
        return index, np.ascontiguousarray(on_host(places), np.float64)

    def try_move(self, node: Hashable, place: Any) -> dict[str, Any]:
        """The scores with `node` at (x, y), or arrays of them for a (k, 2) array. Nothing changes."""
        index, xy = self._take(node, place)
        if xy.shape == (2,):
            x, y = xy.tolist()
            with self._lock:
                return self._call(_native.move, index, x, y, False)
        if xy.shape[1:] != (2,):
            raise ValueError(f"give one place (x, y) or an array of shape (k, 2), not {xy.shape}")
        rows = np.empty((len(xy), len(self._kinds)))
        with self._lock:
            self._call(_native.try_moves, index, xy, rows)
        return {key: rows[:, i].astype(kind) for i, (key, kind) in enumerate(self._kinds)}

    def move(self, node: Hashable, place: Any) -> Scores:
        """Move `node` to (x, y), and return the scores. A move that is refused changes nothing."""
        index, xy = self._take(node, place)
        if xy.shape != (2,):
            raise ValueError(f"give one place (x, y), not an array of shape {xy.shape}")
        x, y = xy.tolist()
        with self._lock:
            return cast(Scores, self._call(_native.move, index, x, y, True))

    @property
    def scores(self) -> Scores:
        with self._lock:
            return cast(Scores, _native.tracked_scores(self._tracker))

    @property
    def positions(self) -> NDArray[np.float64]:
        """A copy, as an (n, 2) array as the scorer takes one."""
        with self._lock:
            xy = np.frombuffer(_native.tracked_positions(self._tracker, self._context))
        return self._order.as_given(xy.reshape(-1, 2))

    def per_edge(self) -> dict[str, NDArray[Any]]:
        """What the scorer's per_edge() gives at the present positions, in the order of its `edges`."""
        columns: dict[str, NDArray[Any]] = {}
        with self._lock:
            for detail, key, is_count, is_per_edge in _native.chosen_details(self._context):
                if is_per_edge:
                    values = np.frombuffer(_native.tracked_detail(self._tracker, self._context, detail))
                    columns[key] = values.astype(np.int64) if is_count else values
        return columns
