"""The keys of the metrics, from the library's table."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from . import _native
from ._option_table import index_among


class _Row(NamedTuple):
    key: str
    is_default: int
    is_for_diagrams: int
    is_in_diagram_set: int
    needs_lengths: int
    lower_is_better: int


_TABLE = [_Row(*row) for row in _native.metric_table()]

EVERY_KEY: tuple[str, ...] = tuple(row.key for row in _TABLE)
METRICS: tuple[str, ...] = tuple(row.key for row in _TABLE if row.is_default)
BY_LENGTHS = frozenset(row.key for row in _TABLE if row.needs_lengths)
ALL_METRICS: tuple[str, ...] = tuple(
    row.key for row in _TABLE if not (row.is_for_diagrams or row.needs_lengths)
)
DIAGRAM_METRICS: tuple[str, ...] = tuple(row.key for row in _TABLE if row.is_in_diagram_set)


def lower_is_better(metric: str) -> bool:
    """True if the metric's best value is 0, and False if it is 1."""
    return bool(_TABLE[index_among("a metric", metric, EVERY_KEY)].lower_is_better)


def make_metrics_a_list(options: dict[str, Any]) -> None:
    """Makes a list of the option "metrics" if it could be an iterator, so that it can be read again."""
    if not isinstance(options.get("metrics"), str | None):
        options["metrics"] = list(options["metrics"])


def keys_in(metrics: Iterable[str] | None) -> set[str]:
    """With "diagram" spelt out. "all" stays, since it depends on whether a layout is scored as drawn."""
    wanted = {metrics} if isinstance(metrics, str) else set(metrics or ())
    return (wanted - {"diagram"}) | set(DIAGRAM_METRICS if "diagram" in wanted else ())


def implies_as_drawn(keys: Iterable[str]) -> bool:
    return _native.implies_as_drawn(sum(1 << EVERY_KEY.index(key) for key in set(keys) & set(EVERY_KEY)))
