"""A table of graphs by methods, from layouts in memory."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from . import _native
from ._layout import Layout
from ._metrics import EVERY_KEY, make_metrics_a_list
from ._once import scorer_for
from ._options import ScoringOptions
from ._telling import Watch, warn

if TYPE_CHECKING:
    from typing_extensions import Unpack

Row = dict[str, Any]
Key = tuple[Hashable, ...]

_ACCURACIES = _native.accuracy_names()


@dataclass(frozen=True)
class Study:
    """`rows` and `runs` are lists of dicts, which pandas.DataFrame() takes."""

    rows: list[Row]  # for each graph and method, with the columns of the command's CSV
    mean_ranks: dict[str, dict[Hashable, float]]  # by metric and method, over the graphs that all have
    runs: list[Row] = field(repr=False)  # "graph", "method", "run" and its scores
    html: str = field(repr=False)  # the page that --report writes


def _keys_by_graph(graphs: Mapping[Any, Any], layouts: Mapping[Any, Any]) -> dict[Hashable, list[Key]]:
    if not isinstance(graphs, Mapping) or not isinstance(layouts, Mapping) or not layouts:
        raise ValueError("give a dict of graphs by name, and a dict of layouts by (graph, method, run)")
    found: dict[Hashable, list[Key]] = {name: [] for name in graphs}
    for key in layouts:
        if not isinstance(key, tuple) or len(key) not in (2, 3):
            raise ValueError(f"a layout's key is (graph, method) or (graph, method, run), not {key!r}")
        if key[0] not in found:
            raise ValueError(f"the layout {key!r} is of no graph among {list(graphs)}")
        found[key[0]].append(key)
        if isinstance(layouts[key], Layout):
            raise ValueError(f"the layout {key!r} is a Layout: give dict(zip(layout.ids, layout.positions))")
    return found


def _lengths_by_graph(lengths: Any, graphs: Mapping[Any, Any]) -> Mapping[Any, Any]:
    if lengths is None:
        return dict.fromkeys(graphs)
    if not isinstance(lengths, Mapping) or lengths.keys() != graphs.keys():
        raise ValueError("in a study, lengths= is a dict with the lengths of each graph, by its name")
    return lengths


def _encoded(names: Iterable[Hashable]) -> tuple[bytes, ...]:
    return tuple(str(name).encode(errors="replace") for name in names)


class _Tables:
    """The library's summary, by the names of graphs, methods and metrics."""

    def __init__(self, graphs: Iterable[Hashable], methods: Iterable[Hashable]) -> None:
        self.rows = {name: row for row, name in enumerate(graphs)}
        self.columns = {name: column for column, name in enumerate(dict.fromkeys(methods))}
        self.native = _native.create_study(_encoded(self.rows), _encoded(self.columns))
        self.runs: list[Row] = []

    def add(self, context: _native.Context, layout: int, key: Key) -> None:
        graph, method, run = (*key, None)[:3]
        _native.add_to_study(self.native, context, layout, self.rows[graph], self.columns[method])
        self.runs.append({"graph": graph, "method": method, "run": run, **_native.metrics(context)})

    def get(self, metric: str, graph: Hashable, method: Hashable, statistic: int) -> float:
        place = self.rows[graph], self.columns[method]
        return _native.study_statistic(self.native, EVERY_KEY.index(metric), *place, statistic)

    def sum_up(self) -> Study:
        metrics = [key for key in EVERY_KEY if any(key in run for run in self.runs)]
        counts = Counter((run["graph"], run["method"]) for run in self.runs)
        cells = [(graph, method) for graph in self.rows for method in self.columns]
        rows: list[Row] = [{"graph": cell[0], "method": cell[1], "runs": counts[cell]} for cell in cells]
        for metric in metrics:
            accuracies = [_ACCURACIES[int(self.get(metric, *cell, _native.STUDY_ACCURACY))] for cell in cells]
            is_marked = bool(set(accuracies) - {"exact", "missing"})
            for row, cell, accuracy in zip(rows, cells, accuracies, strict=True):
                row[f"{metric}_mean"] = self.get(metric, *cell, _native.STUDY_MEAN)
                row[f"{metric}_sd"] = self.get(metric, *cell, _native.STUDY_SD)
                if is_marked:
                    row[f"{metric}_accuracy"] = accuracy
        if missing := [cell for cell in cells if not counts[cell]]:
            warn(
                f"{len(missing)} of the cells have no layout, such as {missing[0]}: "
                "the mean ranks leave their graphs out"
            )
        any_graph = cells[0][0]
        ranks = {
            metric: {
                method: self.get(metric, any_graph, method, _native.STUDY_MEAN_RANK)
                for method in self.columns
            }
            for metric in metrics
        }
        return Study(rows, ranks, self.runs, _native.study_html(self.native))


def study(graphs: Mapping[Any, Any], layouts: Mapping[Any, Any], **options: Unpack[ScoringOptions]) -> Study:
    """Score layouts of several graphs by several methods, and give each cell's mean and standard deviation.

    `graphs` maps names to graphs, and `layouts` maps (graph, method) or (graph, method, run) to positions,
    each as score() takes them. The options are those of Scorer, but `lengths` is a dict by graph. Graphs and
    methods keep their order.
    """
    given: dict[str, Any] = dict(options)
    make_metrics_a_list(given)
    keys_of = _keys_by_graph(graphs, layouts)
    lengths_of = _lengths_by_graph(given.get("lengths"), graphs)
    tables = _Tables(graphs, (key[1] for key in layouts))
    with Watch(given.pop("progress", False)) as watch:
        for turn, (name, keys) in enumerate(keys_of.items()):
            if not keys:
                continue
            try:
                scorer = scorer_for(graphs[name], layouts[keys[0]], given | {"lengths": lengths_of[name]})
                scorer.score_many([layouts[key] for key in keys], progress=watch.part(turn, len(graphs)))
            except ValueError as error:
                raise ValueError(f"graph {name!r}: {error}") from None
            for layout, key in enumerate(keys):
                tables.add(scorer._context, layout, key)
    return tables.sum_up()
