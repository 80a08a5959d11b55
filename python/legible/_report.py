"""Makes the HTML report that compares layouts."""

from __future__ import annotations

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from html import escape
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _native
from ._edges import own_positions
from ._layout import Layout
from ._metrics import EVERY_KEY, implies_as_drawn, make_metrics_a_list
from ._once import read_if_path, scorer_for
from ._option_table import OPTIONS, index_among, set_option
from ._options import Options, Path
from ._scorer import Scorer
from ._telling import Watch

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Report:
    """A page with no script and nothing to fetch. It shows itself in a notebook."""

    html: str = field(repr=False)

    def save(self, path: Path) -> None:
        """A file appears whole or not at all. A pipe, a device or an open descriptor is added to."""
        is_stream = os.path.abspath(path).startswith(("/dev/fd/", "/dev/std", "/proc/"))
        if is_stream or (os.path.exists(path) and not os.path.isfile(path)):
            with open(path, "ab") as out:
                out.write(self.html.encode())
            return
        target = os.path.realpath(path)
        draft = f"{target}.{secrets.token_hex(4)}"
        try:
            with open(draft, "wb") as out:
                if os.path.exists(target):
                    shutil.copymode(target, draft)
                out.write(self.html.encode())
            os.replace(draft, target)
        except OSError as error:
            raise OSError(error.errno, error.strerror, os.fspath(path)) from None
        finally:
            if os.path.exists(draft):
                os.remove(draft)

    def _repr_html_(self) -> str:
        """A frame keeps the page's styles and ids from the notebook's. The base keeps its links inside."""
        page = escape(self.html.replace("<head>", "<head><base href='about:srcdoc'>", 1))
        style = "width:100%;height:800px;border:1px solid #d5d9df;box-sizing:border-box;resize:vertical"
        return f'<iframe title="Layout readability" style="{style}" srcdoc="{page}"></iframe>'


def _encoded(text: object) -> bytes:
    return str(text).replace("\0", "\ufffd").encode(errors="replace")


def _is_point(value: Any) -> bool:
    return isinstance(value, list | tuple | np.ndarray) and np.shape(value) == (2,)


def _is_file(layout: Any) -> bool:
    return isinstance(layout, str | os.PathLike | Layout)


def _scorers(
    graph: Any, layouts: Iterable[Any], options: dict[str, Any]
) -> Iterator[tuple[Scorer, Any, Any]]:
    """For each layout, its scorer, its graph and its positions."""
    shared = None
    if graph is not None:
        graph = read_if_path(graph, options)
    for layout in layouts:
        if graph is None:
            own = dict(options)
            whole = read_if_path(layout, own)
            positions = own_positions(whole)
            yield scorer_for(whole, positions, own), whole, positions
        elif _is_file(layout):
            raise ValueError("a file has a graph of its own: give legible.report({name: file, ...}) alone")
        else:
            if shared is None or options.get("routes") is not None:
                shared = scorer_for(graph, layout, options)
            yield shared, graph, layout


def _prepare(scorer: Scorer, metric: int) -> None:
    """Adds the metric to sort by, and lets the score find the details that the page shows."""
    if metric >= 0:
        chosen = {metric, *(row[0] for row in _native.chosen_metrics(scorer._context))}
        _native.set_metrics(scorer._context, sum(1 << each for each in chosen))
    details = sum(1 << row[0] for row in _native.chosen_details(scorer._context))
    set_option(scorer._context, "details", details)


def report(
    graph: Any,
    layouts: Mapping[Any, Any] | None = None,
    *,
    sort: str | None = None,
    **options: Unpack[Options],
) -> Report:
    """Compare layouts, and show what is wrong with each.

    `layouts` maps names to positions of the graph. Without it, `graph` is anything that score() takes alone,
    such as a path, or a mapping from names to those. `sort` is a metric that puts the best first. The other
    options are those of score(), and `y_axis` says which way y points.
    """
    if layouts is None:
        is_named = isinstance(graph, Mapping) and not hasattr(graph, "tocoo")
        name = os.fspath(graph) if isinstance(graph, str | os.PathLike) else "layout"
        layouts = graph if is_named else {name: graph}
        graph = None
    if not isinstance(layouts, Mapping) or not layouts or _is_point(next(iter(layouts.values()))):
        raise ValueError('the layouts must be a mapping of one or more, such as {"spring": positions}')
    scoring: dict[str, Any] = dict(options)
    y_axis, progress = scoring.pop("y_axis", None), scoring.pop("progress", False)
    sort_metric = -1 if sort is None else index_among("sort", sort, EVERY_KEY)
    if sort is not None and implies_as_drawn([sort]):
        scoring["as_drawn"] = True
    make_metrics_a_list(scoring)

    page = _native.create_report()
    with Watch(progress) as watch:
        for turn, (name, found) in enumerate(
            zip(layouts, _scorers(graph, layouts.values(), scoring), strict=True)
        ):
            scorer, source, positions = found
            own_axis = source.y_axis if isinstance(source, Layout) else "up"
            down = index_among("y_axis", y_axis or own_axis, OPTIONS["y_axis"].choices)
            try:
                xy = scorer._positions(positions)
                _prepare(scorer, sort_metric)
                scorer._conclude(_native.score(scorer._context, xy, watch.part(2 * turn, 2 * len(layouts))))
            except ValueError as error:
                raise ValueError(f"layout {name!r}: {error}") from None
            ids = tuple(map(_encoded, scorer.nodes))
            callback = watch.part(2 * turn + 1, 2 * len(layouts))
            _native.add_to_report(scorer._context, xy, callback, page, _encoded(name), ids, down)
    return Report(_native.report_html(page, sort_metric))
