"""Finds the ids of nodes among others."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

# An array if all are whole numbers.
Ids = NDArray[np.int64] | list[Any]

NOT_FOUND = -1


def whole_numbers(values: NDArray[Any]) -> NDArray[np.int64] | None:
    """None unless each is a whole number that an int64 holds."""
    try:
        with np.errstate(invalid="ignore"):
            whole = values.astype(np.int64, copy=False)
    except (TypeError, ValueError, OverflowError):
        return None
    return whole if values.dtype.kind == "i" or np.array_equal(whole, values) else None


def as_ids(nodes: Sequence[Hashable]) -> Ids:
    if isinstance(nodes, range):
        return np.arange(len(nodes))
    if all(isinstance(node, int | np.integer) and -(2**63) <= node < 2**63 for node in nodes):
        return np.array(nodes, np.int64)
    return nodes if isinstance(nodes, list) else list(nodes)


def spelt_numbers(ids: list[Any]) -> NDArray[np.int64] | None:
    """None unless each is a text that spells a whole number plainly, as "7" does."""
    if all(
        isinstance(one, str) and one.isdecimal() and len(one) < 19 and str(int(one)) == one for one in ids
    ):
        return np.array(list(map(int, ids)), np.int64)
    return None


def as_list(ids: Ids) -> list[Any]:
    return ids if isinstance(ids, list) else ids.tolist()


def are_same(a: Ids, b: Ids) -> bool:
    return (
        np.array_equal(a, b)
        if isinstance(a, np.ndarray) and isinstance(b, np.ndarray)
        else as_list(a) == as_list(b)
    )


def are_indices(ids: Ids) -> bool:
    """Whether they are 0 to n - 1, in any order."""
    return isinstance(ids, np.ndarray) and np.array_equal(np.sort(ids), np.arange(len(ids)))


def has_repeats(ids: Ids) -> bool:
    return len(set(ids)) < len(ids) if isinstance(ids, list) else not np.diff(np.sort(ids)).all()


def _look_up(ids: list[Any], wanted: list[Any]) -> NDArray[np.intp]:
    row_of = dict(zip(ids, range(len(ids)), strict=True))
    return np.fromiter((row_of.get(one, NOT_FOUND) for one in wanted), np.intp, len(wanted))


def find_rows(ids: Ids, wanted: Ids) -> NDArray[np.intp]:
    """For each that is wanted, its index in `ids`, or NOT_FOUND. As in a file, 7 and "7" may be one id."""
    if are_same(ids, wanted):
        return np.arange(len(ids))
    if isinstance(ids, np.ndarray) and isinstance(wanted, np.ndarray) and len(ids):
        order = np.argsort(ids)
        rows = order[np.minimum(np.searchsorted(ids[order], wanted), len(ids) - 1)]
        return np.where(ids[rows] == wanted, rows, NOT_FOUND)
    rows = _look_up(as_list(ids), as_list(wanted))
    if NOT_FOUND not in rows:
        return rows
    as_text = _look_up(list(map(str, as_list(ids))), list(map(str, as_list(wanted))))
    return rows if NOT_FOUND in as_text else as_text
