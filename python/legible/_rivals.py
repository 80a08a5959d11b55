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


_ADD_IDS = "give the positions their ids, in a column or as a dict"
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
    Rival("each node one row further down", _ADD_IDS, _native.ORDER_ONE_LATER),
    Rival("each node one row further up", _ADD_IDS, _native.ORDER_ONE_EARLIER),
)


def _other_columns(order: NodeOrder, match: Match) -> Iterator[Rival]:
    frame, ids = match.frame, order.ids
    if frame is None or isinstance(ids, list):
        return
    for column, heading in enumerate(frame.headings):
        cells = None if column == match.id_column else frame.integers(column)
        if cells is None and column != match.id_column:
            cells = frame.spelt_integers(column)
        if cells is not None and cells.sum() == ids.sum() and not has_repeats(cells):
            yield Rival(f"ids in {heading!r}", f"give id_column={heading!r}", rows=find_rows(cells, ids))


def _rivals(order: NodeOrder, match: Match, edges: NDArray[np.uint32]) -> Iterator[Rival]:
    yield from _other_columns(order, match)
    ids, turns = order.ids, np.arange(len(order.nodes))
    first = int(ids.min(initial=1)) if isinstance(ids, np.ndarray) else None
    counts_rows = first is not None and are_same(ids, first + turns)
    follows_rows = counts_rows and (match.rows is None or are_same(match.rows, turns))
    if follows_rows:
        yield from _ORDERS
    elif isinstance(ids, np.ndarray):
        advice = _ADD_IDS
        if first == 0 and are_indices(ids):
            advice = 'give ends="index"'
        elif match.rows is not None and are_indices(ids - 1):
            advice = 'give ends="index1"'
        yield Rival(
            "rows in the order of the ids sorted as numbers", advice, rows=np.argsort(np.argsort(ids))
        )
    if follows_rows and first == 0:
        yield _AS_TEXT
    elif follows_rows or match.rows is None:
        yield _AS_TEXT._replace(
            order=_native.ORDER_GIVEN, rows=rows_in_order("text-order", order.nodes, edges)
        )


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
