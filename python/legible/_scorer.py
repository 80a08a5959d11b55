"""Scoring one graph again and again."""

import math
import threading
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Literal, cast

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arrays import Match, NodeOrder, with_nodes_of
from ._context import CROSSING, EVERY_METRIC, MAX_CROSSINGS, Setup
from ._diagram import FAULT, KINDS, RELATIONS, Groups, Labels, pack, rest_on_boxes, rest_on_estimates
from ._drawing import STRAIGHT, pack_routes, shape_arrays, warn_if_backwards
from ._edges import Graph, as_graph
from ._layout import Layout
from ._lengths import length_array
from ._metrics import BY_LENGTHS, DIAGRAM_METRICS, EVERY_KEY, implies_as_drawn, keys_in
from ._option_table import MATCHING, SCORING, as_number, index_among, set_option
from ._options import Progress
from ._rivals import test_match
from ._scores import ScoreArrays, Scores
from ._telling import Watch, warn
from ._tensors import device_of, on_host
from ._tracker import Tracker

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._keywords import TableOptions

_ESTIMATED = "the sizes of some labels are estimates, and so are label_occlusion and label_edge_occlusion"


def _metric_bits(wanted: set[str]) -> int:
    named = sum(1 << index_among("a metric", metric, EVERY_KEY) for metric in wanted - {"all"})
    return EVERY_METRIC if "all" in wanted else named


def _metrics_for(graph: Any, metrics: Iterable[str] | None, is_diagram: bool) -> set[str]:
    given = [metrics] if isinstance(metrics, str) else list(metrics or ())
    if isinstance(graph, Layout) and graph.is_undirected and "flow" in given:
        warn("the graph is undirected, so its flow only shows in which order the file lists the ends")
    return keys_in(given) or set(DIAGRAM_METRICS if is_diagram else ())


def _lengths_for(graph: Graph, given: Any, column: Any, wanted: set[str]) -> NDArray[np.float64] | None:
    if given is not None and column is not None:
        raise ValueError("give lengths= or length_column=, not both")
    lengths = graph.lengths if given is None else length_array(given, graph.nodes, graph.edges)
    if lengths is None and wanted & BY_LENGTHS:
        raise ValueError(
            "weighted_stress needs the edges' lengths: give lengths= or length_column=, which a Layout "
            "takes in read()"
        )
    if (given is not None or column is not None) and not wanted & {"all", *BY_LENGTHS}:
        warn("the lengths are ignored: they need metrics= to name weighted_stress")
    return lengths


class Scorer:
    """Scores one graph at many sets of positions, keeping its working memory between calls.

    The graph is a NetworkX or igraph graph, a SciPy sparse matrix, a Layout, a frame of edges, or an (m, 2)
    or (2, m) array of node indices. An array has `node_count` nodes, by default as many as its edges mention.
    If the first positions for an array or a frame have ids, those become the nodes.

    `radius` is one number, one for each node, or "file" for a Layout's own. `sizes` is one (width, height)
    or one for each node, and `shapes` is "box" (the default) or "ellipse", or one for each. `routes` has
    each edge's points, ends included, in the graph's order of edges or by (u, v). They stay where they are
    at every score. `groups` and `labels` are a Groups and a Labels, and make "diagram" the default metrics.
    `lengths`, for weighted_stress, has one for each edge, or `length_column` names their attribute or column.
    `rows` says whether an array follows the graph's "order" of nodes or their "label".
    `progress` is True for a bar, or a function of the part that is done. The other options are the command's.

    Calls release the GIL. Threads that share a scorer take turns, so give each its own. It can be pickled.
    """

    # Until the first score. The defaults serve a Scorer that an earlier release pickled.
    _open_graph: Graph | None = None  # whose nodes the positions may yet change
    _is_untested = False  # the match of rows to nodes

    _is_rough: NDArray[np.bool_] | None = None  # a Layout's, if its shapes are used

    def __init__(
        self,
        graph: Any,
        *,
        node_count: int | None = None,
        metrics: Iterable[str] | None = None,
        radius: Any = None,
        gpus: Sequence[int] = (),
        as_drawn: bool | None = None,
        lengths: Any = None,
        routes: Any = None,
        sizes: Any = None,
        shapes: Any = None,
        groups: Groups | None = None,
        labels: Labels | None = None,
        rows: Literal["order", "label"] | None = None,
        progress: Progress = False,
        **more: "Unpack[TableOptions]",
    ) -> None:
        if unknown := more.keys() - SCORING.keys() - MATCHING.keys():
            raise TypeError(f"Scorer got an unexpected keyword argument {min(unknown)!r}")
        matching = {name: value for name, value in more.items() if name in MATCHING}
        matching |= {"rows": rows, "node_count": node_count}
        converted = as_graph(graph, matching)
        nodes, edges = converted.nodes, converted.edges
        if nodes is None:
            mentioned = int(edges.max()) + 1 if len(edges) else 0
            nodes = range(mentioned if node_count is None else node_count)
        if matching.get("size_column") is not None:
            warn('size_column= is ignored: it needs radius="file", in score()')
        self._is_untested = not isinstance(graph, Layout)
        self._has_unchecked_routes = routes is not None
        is_diagram = groups is not None or labels is not None
        is_picture = isinstance(graph, Layout) and graph.is_picture
        wanted = _metrics_for(graph, metrics, is_diagram or is_picture)
        if implies_as_drawn(wanted):
            as_drawn = True
        is_given = routes is not None or sizes is not None or is_diagram
        if isinstance(graph, Layout) and as_drawn and not graph.as_drawn and not is_given:
            raise ValueError(
                "this Layout was read without its routes and shapes: give as_drawn=True to read()"
            )
        if isinstance(graph, Layout) and as_drawn is not False:
            as_drawn = graph.as_drawn
            routes = graph.routes if routes is None else routes
            groups, labels = groups or graph.groups, labels or graph.labels
            if radius is None and sizes is None:
                sizes = graph.sizes
                self._is_rough = graph.is_rough if shapes is None else None
                shapes = graph.shapes if shapes is None else shapes
        self.nodes: Sequence[Hashable] = nodes
        self._order = NodeOrder(converted._replace(nodes=nodes), matching)
        self._progress = progress

        options = {
            **{name: as_number(name, value) for name, value in more.items() if name in SCORING},
            "local_rank": None if len(gpus) else device_of(graph),
            "as_drawn": bool(as_drawn) or is_given,
        }
        packed = STRAIGHT if routes is None else pack_routes(routes, nodes, edges)
        self._setup = Setup(len(nodes), edges, packed, np.array(gpus, np.intc), _metric_bits(wanted), options)
        self._setup.lengths = _lengths_for(converted, lengths, matching.get("length_column"), wanted)
        self._size_nodes(graph, radius, sizes, shapes)
        if groups is not None or labels is not None:
            self._setup.diagram = pack(groups, labels, len(nodes))
        if node_count is None and not any(
            part is not None for part in (self._setup.radii, self._setup.shapes, self._setup.diagram)
        ):
            self._open_graph = converted
        self._open()

    def _size_nodes(self, graph: Any, radius: Any, sizes: Any, shapes: Any) -> None:
        if isinstance(radius, str):
            if radius != "file" or not isinstance(graph, Layout):
                raise ValueError('the radius is a number, one for each node, or "file" for a file\'s own')
            radius = graph.radii
        radius = on_host(radius)
        radius = radius[()] if isinstance(radius, np.ndarray) else radius  # an array of no axes is a number
        if radius is None or np.isscalar(radius):
            self._setup.options["radius"] = as_number("radius", radius)
        elif sizes is None:
            self._setup.radii = self._order.values(radius, "radius").copy()
        else:
            raise ValueError("give sizes or a radius for each node, not both")
        if sizes is not None:
            self._setup.shapes = shape_arrays(sizes, shapes, self._order)
        elif shapes is not None:
            raise ValueError("shapes need sizes")

    def _open(self) -> None:
        self._lock, self._is_busy = threading.RLock(), False
        self._context = self._setup.make_context()
        self._radius = float(self._setup.options.get("radius") or math.nan)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in ("_lock", "_context")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._open()

    def _use_gpu_of(self, positions: Any) -> None:
        """Unless gpus= was given, a score that takes a GPU takes the one that holds the positions."""
        device = device_of(positions)
        if device is not None and not len(self._setup.gpus):
            set_option(self._context, "local_rank", device)

    def _take_nodes_of(self, positions: Any) -> None:
        if self._open_graph is None:
            return
        with self._lock:
            graph = self._open_graph and with_nodes_of(self._open_graph, positions, self._order.options)
            if graph:
                self._order = NodeOrder(graph, self._order.options)
                self.nodes = self._order.nodes
                self._setup.node_count, self._setup.edges = len(self.nodes), graph.edges
                self._context = self._setup.make_context()
            self._open_graph = None

    def _test_once(self, match: Match) -> None:
        if self._is_untested:
            test_match(self._order, match, self._setup.edges)
            self._is_untested = False

    def _matched(self, positions: Any) -> NDArray[np.float64]:
        self._take_nodes_of(positions)
        match = self._order.match(positions)
        self._test_once(match)
        return match.xy

    def _many_positions(self, given: Any) -> NDArray[np.float64]:
        if isinstance(given, Mapping):
            raise ValueError(
                "the layouts must be an array or a list: of a dict of layouts, give its values()"
            )
        if not hasattr(given, "shape"):
            layouts = [self._matched(one) for one in given]
            return np.array(layouts).reshape(len(layouts), len(self.nodes), 2)
        xy = self._order.stacked_positions(given)
        self._open_graph = None
        if len(xy):
            self._test_once(Match(xy[0]))
        return xy

    def _positions(self, positions: Any) -> NDArray[np.float64]:
        xy = self._matched(positions)
        if self._has_unchecked_routes:
            self._has_unchecked_routes = False
            warn_if_backwards(self._setup.routes, self.nodes, self._setup.edges, xy)
        return xy

    @contextmanager
    def _take_turn(self, progress: Progress | None) -> Iterator[Watch]:
        """Waits for other threads. The lock is re-entrant, so a call from a callback reaches the error."""
        with self._lock:
            if self._is_busy:
                raise RuntimeError("a Scorer cannot score from its own progress callback: use another Scorer")
            try:
                self._is_busy = True
                with Watch(self._progress if progress is None else progress) as watch:
                    yield watch
            finally:
                self._is_busy = False

    def _conclude(self, given: int) -> None:
        """After a score, of whose notes some have been `given`."""
        self._radius = _native.fact(self._context, _native.FACT_RADIUS)
        for note in _native.notes(self._context)[given:]:
            warn(note)
        if _native.fact(self._context, _native.FACT_ESTIMATED_LABELS) > 0:
            warn(_ESTIMATED)

    def score(self, positions: Any, *, progress: Progress | None = None) -> Scores:
        """Positions are a mapping from node to (x, y), a frame, an igraph Layout, or an (n, 2) array."""
        xy = self._positions(positions)
        with self._take_turn(progress) as watch:
            self._use_gpu_of(positions)
            self._conclude(_native.score(self._context, xy, watch.part()))
            return cast(Scores, _native.metrics(self._context))

    def score_many(self, positions: Any, *, progress: Progress | None = None) -> ScoreArrays:
        """Score a (k, n, 2) array, or a list of what score() takes, over all the threads."""
        xy = self._many_positions(positions)
        with self._take_turn(progress) as watch:
            self._use_gpu_of(positions)
            self._conclude(_native.score(self._context, xy, watch.part(), len(xy)))
            return self._columns(len(xy))

    def _columns(self, count: int) -> ScoreArrays:
        columns: dict[str, NDArray[Any]] = {}
        chosen = _native.chosen_metrics(self._context)
        values, errors = np.empty((2, len(chosen), count))
        _native.columns(self._context, count, values, errors)
        for row, (_, key, is_count, can_be_sampled) in enumerate(chosen):
            columns[key] = values[row].view(np.int64 if is_count else np.float64).copy()
            if can_be_sampled and self._setup.options.get("sample"):
                columns[f"{key}_standard_error"] = errors[row].copy()
        self._radius = _native.fact(self._context, _native.FACT_RADIUS)  # columns() selected the last layout
        return cast(ScoreArrays, columns)

    def track(self, positions: Any, *, progress: Progress | None = None) -> Tracker:
        """Score what score() takes, and keep the scores up to date as single nodes move."""
        xy = self._positions(positions)
        with self._take_turn(progress) as watch:
            self._use_gpu_of(positions)
            return Tracker(self._context, self._order, xy, watch.part())

    @property
    def radius(self) -> float:
        """The radius of the last finished score, or before that the one given. NaN if there is no one radius.

        It never waits, so a progress callback may read it.
        """
        return self._radius

    @property
    def edges(self) -> NDArray[np.uint32]:
        """The edges without loops and repeats, as indices into `nodes`, in the order of per_edge()."""
        return np.frombuffer(_native.edges(self._context), np.uint32).reshape(-1, 2)

    def _details(self, positions: Any, per_edge: bool, progress: Progress | None) -> dict[str, NDArray[Any]]:
        xy = self._positions(positions)
        size = int(_native.fact(self._context, _native.FACT_EDGES)) if per_edge else len(self.nodes)
        wanted = [
            (detail, key, is_count)
            for detail, key, is_count, is_per_edge in _native.chosen_details(self._context)
            if is_per_edge == per_edge
        ]
        columns: dict[str, NDArray[Any]] = {}
        with self._take_turn(progress) as watch:
            for turn, (detail, key, is_count) in enumerate(wanted):
                values = np.empty(size)
                _native.details(self._context, xy, watch.part(turn, len(wanted)), detail, values)
                columns[key] = values.astype(np.int64) if is_count else values
        return columns

    def per_node(self, positions: Any, *, progress: Progress | None = None) -> dict[str, NDArray[Any]]:
        """The columns of --per-node, such as "occlusions", in the order of `nodes`."""
        return self._details(positions, False, progress)

    def per_edge(self, positions: Any, *, progress: Progress | None = None) -> dict[str, NDArray[Any]]:
        """The columns of --per-edge, such as "crossings", in the order of `edges`."""
        return self._details(positions, True, progress)

    def per_crossing(
        self, positions: Any, *, max_crossings: int = MAX_CROSSINGS, progress: Progress | None = None
    ) -> dict[str, NDArray[Any]]:
        """The columns "edge1" and "edge2", which index `edges`, "x", "y", "angle" and "touching".

        A shared stretch has its least point, and NaN as its angle. More than `max_crossings` is a ValueError.
        """
        xy = self._positions(positions)
        with self._take_turn(progress) as watch:
            set_option(self._context, "max_crossings", max_crossings)
            rows = np.frombuffer(_native.crossings(self._context, xy, watch.part()), CROSSING)
        kinds: dict[str, type[Any]] = {"edge1": np.int64, "edge2": np.int64, "touching": np.bool_}
        return {key: rows[key].astype(kinds.get(key, np.float64)) for key in CROSSING.names or ()}

    def per_fault(
        self, positions: Any, *, max_crossings: int = MAX_CROSSINGS, progress: Progress | None = None
    ) -> dict[str, NDArray[Any]]:
        """The columns "metric", "relation", "kind1", "index1", "kind2", "index2", "x", "y" and "estimated".

        An edge's index counts the graph's own edges, from 0. If the metrics were named and have some of
        the six occlusion counts, only those are listed. More than `max_crossings` faults is a ValueError.
        """
        xy = self._positions(positions)
        with self._take_turn(progress) as watch:
            set_option(self._context, "max_crossings", max_crossings)
            rows = np.frombuffer(_native.faults(self._context, xy, watch.part(), self._setup.metrics), FAULT)
        estimated = rest_on_estimates(rows, self._setup.diagram)
        if estimated.any():
            warn(_ESTIMATED)
        estimated |= rest_on_boxes(rows, self._is_rough)
        names = {"metric": EVERY_KEY, "relation": RELATIONS, "kind1": KINDS, "kind2": KINDS}
        return {
            key: np.array(names[key])[rows[key]] if key in names else rows[key].copy()
            for key in FAULT.names or ()
        } | {"estimated": estimated}
