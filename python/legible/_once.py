"""The functions that take one layout, from a graph or a file."""

from __future__ import annotations

import math
import os
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, NamedTuple

from ._arrays import NodeOrder, id_column_of, with_nodes_of
from ._context import MAX_CROSSINGS
from ._diagram import Fault, PartNames, RoughFault, pack
from ._drawing import pack_routes
from ._edges import as_graph, own_positions
from ._frames import Frame, is_frame
from ._ids import as_list
from ._layout import Layout, read
from ._metrics import BY_LENGTHS, implies_as_drawn, keys_in, make_metrics_a_list
from ._option_table import MATCHING
from ._options import Options, ReadingOptions, ScoringOptions
from ._scorer import Scorer
from ._scores import Scores
from ._tensors import device_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

_ONLY_FOR_FILES = Options.__annotations__.keys() - ScoringOptions.__annotations__.keys()


def read_if_path(graph: Any, options: dict[str, Any]) -> Any:
    """Takes the reading options out of `options`."""
    if not isinstance(graph, str | os.PathLike):
        if misplaced := options.keys() & _ONLY_FOR_FILES:
            raise TypeError(f"{min(misplaced)} is an option for reading a file, and no path was given")
        return graph
    reading = {name: value for name, value in options.items() if name in ReadingOptions.__annotations__}
    make_metrics_a_list(options)
    if implies_as_drawn(keys_in(options.get("metrics"))):
        reading["as_drawn"] = True
    if BY_LENGTHS & keys_in(options.get("metrics")) and options.get("lengths") is None:
        reading["with_lengths"] = "yes"
    if options.get("lengths") is not None and "length_column" in reading:
        raise ValueError("give lengths= or length_column=, not both")
    nodes = options.get("nodes")
    for name in _ONLY_FOR_FILES | MATCHING.keys():
        options.pop(name, None)
    return read(graph, nodes, **reading)


def _take_values_of(frame: Frame, options: dict[str, Any], are_numbered: bool) -> None:
    """Values that come from the frame of positions follow its rows, and so belong to its ids."""
    found = {}
    if isinstance(options.get("radius"), str) and options["radius"] == "file":
        size = frame.find("size_column")
        if size is None:
            raise ValueError(f"no column among {frame.headings} is called radius or size: give size_column=")
        found["radius"] = frame.numbers(size)
        options.pop("size_column", None)
    for name in ("radius", "sizes", "shapes"):
        given: Any = options.get(name)
        if hasattr(frame.given, "iloc") and hasattr(given, "iloc") and given.index.equals(frame.given.index):
            found[name] = given.to_numpy()
    column = id_column_of(frame, options, are_numbered) if found else None
    if column is not None:
        ids = as_list(frame.ids(column))
        options |= {name: dict(zip(ids, rows.tolist(), strict=True)) for name, rows in found.items()}
    elif "radius" in found and isinstance(options["radius"], str):
        options["radius"] = frame.given.iloc[:, size] if hasattr(frame.given, "iloc") else found["radius"]


def scorer_for(graph: Any, positions: Any, options: dict[str, Any]) -> Scorer:
    """For these positions alone, so that an edge with no route can run straight."""
    options = dict(options)
    if not isinstance(graph, Layout) and device_of(graph) is None:
        count = len(positions) if is_frame(positions) or hasattr(positions, "shape") else 0
        graph = as_graph(graph, {"node_count": count, **options})
        graph = with_nodes_of(graph, positions, options) or graph
        if is_frame(positions):
            _take_values_of(Frame(positions, options), options, graph.nodes is None)
    options.setdefault("node_count", len(positions))
    if options.get("routes") is not None:
        converted = as_graph(graph, options)
        if converted.nodes is None:
            converted = converted._replace(nodes=range(len(positions)))
        order = NodeOrder(converted, options, warns=False)
        options["routes"] = pack_routes(
            options["routes"], order.nodes, converted.edges, order.positions(positions)
        )
    return Scorer(graph, **options)


def _prepare(graph: Any, positions: Any, options: dict[str, Any]) -> tuple[Scorer, Any]:
    graph = read_if_path(graph, options)
    if positions is None:
        positions = own_positions(graph)
    return scorer_for(graph, positions, options), positions


def score(graph: Any, positions: Any = None, **options: Unpack[Options]) -> Scores:
    """Score one layout: a graph and its positions as Scorer takes them, or the path of a file.

    Without `positions`, the graph's own are used: the node attributes "pos", or "x" and "y". The options are
    those of Scorer and, for a path, of read().
    """
    scorer, positions = _prepare(graph, positions, dict(options))
    return scorer.score(positions)


class Crossing(NamedTuple):
    first: tuple[Hashable, Hashable]
    second: tuple[Hashable, Hashable]
    point: tuple[float, float]  # of a shared stretch, the least
    angle: float | None  # in degrees; None for a shared stretch
    touching: bool


def crossings(
    graph: Any, positions: Any = None, *, max_crossings: int = MAX_CROSSINGS, **options: Unpack[Options]
) -> list[Crossing]:
    """List the crossings of what score() takes. Scorer.per_crossing() gives the same as arrays."""
    scorer, positions = _prepare(graph, positions, dict(options))
    columns = scorer.per_crossing(positions, max_crossings=max_crossings)
    edges = [(scorer.nodes[u], scorer.nodes[v]) for u, v in scorer.edges.tolist()]
    return [
        Crossing(edges[first], edges[second], (x, y), None if math.isnan(angle) else angle, touching)
        for first, second, x, y, angle, touching in zip(*(c.tolist() for c in columns.values()), strict=True)
    ]


def faults(
    graph: Any, positions: Any = None, *, max_crossings: int = MAX_CROSSINGS, **options: Unpack[Options]
) -> list[Fault]:
    """List the overlaps and passes of what score() takes. A file is read as drawn.

    str() of a fault names it as the command does. Scorer.per_fault() gives the same as arrays.
    """
    is_path = isinstance(graph, str | os.PathLike)
    scorer, positions = _prepare(
        graph, positions, {"as_drawn": True, **options} if is_path else dict(options)
    )
    columns = scorer.per_fault(positions, max_crossings=max_crossings)
    names = PartNames(scorer.nodes, scorer._setup.edges, scorer._setup.diagram or pack(None, None, 0))
    found = []
    for metric, relation, kind1, index1, kind2, index2, x, y, estimated in zip(
        *(column.tolist() for column in columns.values()), strict=True
    ):
        by_label = names.is_estimated_label(kind1, index1) or names.is_estimated_label(kind2, index2)
        make = RoughFault if estimated and not by_label else Fault
        found.append(
            make(metric, names.of(kind1, index1), relation, names.of(kind2, index2), (x, y), estimated)
        )
    return found
