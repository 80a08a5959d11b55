"""The keys of the metrics, from the library's table."""

from collections.abc import Iterable
from typing import Any

from . import _native

_TABLE = _native.metric_table()

EVERY_KEY: tuple[str, ...] = tuple(key for key, *_ in _TABLE)
METRICS: tuple[str, ...] = tuple(key for key, is_default, _, _ in _TABLE if is_default)
ALL_METRICS: tuple[str, ...] = tuple(key for key, _, is_for_diagrams, _ in _TABLE if not is_for_diagrams)
DIAGRAM_METRICS: tuple[str, ...] = tuple(key for key, _, _, is_in_set in _TABLE if is_in_set)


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
