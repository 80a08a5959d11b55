"""Asks a drawing whether its rows were matched to the right nodes. A wrong match makes the edges long."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arrays import Match, NodeOrder, rows_in_order
from ._ids import NOT_FOUND, are_indices, are_same, find_rows, has_repeats


class Rival(NamedTuple):
    phrase: str
    advice: str
    order: int = _native.ORDER_GIVEN
    rows: NDArray[np.intp] | None = None  # of the given positions, for each node


_ADD_IDS = "give a frame with a column of ids"
_AS_TEXT = Rival(
    "rows in the order of the ids sorted as text", 'give ends="text-order"', _native.ORDER_AS_TEXT
)
_ORDERS = (
    Rival(
        "rows in the order in which the nodes first appear in the edges",
        'give ends="first-seen"',
        _native.ORDER_FIRST_SEEN,
    ),
    Rival(
        "rows in the order in which the nodes first appear in the sources, and then in the targets",
        'give ends="first-seen-by-column"',
        _native.ORDER_FIRST_SEEN_BY_COLUMN,
    ),
    _AS_TEXT,
    Rival("each node one row further down", _ADD_IDS, _native.ORDER_ONE_LATER),
    Rival("each node one row further up", _ADD_IDS, _native.ORDER_ONE_EARLIER),
)


def _other_columns(order: NodeOrder, match: Match) -> Iterator[Rival]:
    frame, ids = match.frame, order.ids
    if frame is None or isinstance(ids, list):
        return
    for column, heading in enumerate(frame.headings):
        cells = None if column == match.id_column else frame.integers(column)
        if cells is not None and cells.sum() == ids.sum() and not has_repeats(cells):
            yield Rival(f"ids in {heading!r}", f"give id_column={heading!r}", rows=find_rows(cells, ids))


def _rivals(order: NodeOrder, match: Match, edges: NDArray[np.uint32]) -> Iterator[Rival]:
    yield from _other_columns(order, match)
    counts_rows = isinstance(order.ids, np.ndarray) and are_same(order.ids, np.arange(len(order.nodes)))
    if counts_rows and (match.rows is None or are_same(match.rows, order.ids)):
        yield from _ORDERS
    elif match.rows is None:
        yield _AS_TEXT._replace(
            order=_native.ORDER_GIVEN, rows=rows_in_order("text-order", order.nodes, edges)
        )
    elif are_indices(order.ids):
        yield Rival("row i for node i", 'give ends="index"', rows=np.asarray(order.ids))


def _weigh(rival: Rival, match: Match, edges: NDArray[np.uint32]) -> float:
    rows: Any = b""
    if rival.rows is not None:
        rows = rival.rows if match.rows is None else find_rows(match.rows, rival.rows)
        if NOT_FOUND in rows:
            return 1
        rows = rows.astype(np.uint32)
    return _native.test_order(match.xy, edges, rival.order, rows)


def test_match(order: NodeOrder, match: Match, edges: NDArray[np.uint32]) -> None:
    """Doubts a match that was assumed, if another makes the edges much shorter."""
    is_told = any(order.options.get(name) is not None for name in ("rows", "ends", "id_column"))
    if match.is_sure or is_told or not len(edges):
        return
    weighed = [(_weigh(rival, match, edges), rival) for rival in _rivals(order, match, edges)]
    ratio, rival = min(weighed, key=lambda pair: pair[0], default=(1.0, _AS_TEXT))
    if ratio < 1:
        settling = 'rows="order"' if match.rows is None else 'ends="id"'
        order.doubt(
            f"the edges may be matched to the wrong positions: they are {int(100 * (1 - ratio))}% "
            f"shorter if read another way ({rival.phrase}). If that is meant, {rival.advice}; if not, "
            f"give {settling}"
        )
