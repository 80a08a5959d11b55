"""The graph and options of a Scorer, kept so that it can be pickled."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._diagram import Packed
from ._layout import PackedRoutes
from ._option_table import OPTIONS, set_option

EVERY_METRIC = 2**64 - 1
CROSSING = np.dtype(
    [("edge1", "u4"), ("edge2", "u4"), ("x", "f8"), ("y", "f8"), ("angle", "f8"), ("touching", "i4")],
    align=True,
)
MAX_CROSSINGS = int(OPTIONS["max_crossings"].usual)


@dataclass
class Setup:
    node_count: int
    edges: NDArray[np.uint32]
    routes: PackedRoutes
    gpus: NDArray[np.intc]
    metrics: int  # a sum of 1 << metric
    options: dict[str, float | None]
    radii: NDArray[np.float64] | None = None
    shapes: tuple[NDArray[np.float64], NDArray[np.bool_]] | None = None
    diagram: Packed | None = None
    lengths: NDArray[np.float64] | None = None

    def make_context(self) -> "_native.Context":
        context = _native.create()
        for name, value in self.options.items():
            set_option(context, name, value)
        _native.set_metrics(context, self.metrics)
        _native.set_gpus(context, self.gpus)
        _native.set_graph(context, self.node_count, self.edges, self.routes.starts, self.routes.points)
        if self.lengths is not None:
            _native.set_lengths(context, self.lengths)
        if self.radii is not None:
            _native.set_radii(context, self.radii)
        if self.shapes is not None:
            _native.set_shapes(context, *self.shapes)
        if self.diagram is not None:
            _native.set_diagram(context, *self.diagram)
        return context
