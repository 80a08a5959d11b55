"""All that a context is made from. Unlike the context, it can be pickled."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._diagram import Packed
from ._layout import PackedRoutes

# From legible.h.
OPTIONS = {
    "radius": 0,
    "ideal_angle": 1,
    "method": 3,
    "threads": 4,
    "backend": 5,
    "strip_width": 6,
    "orientation": 7,
    "local_rank": 9,
    "hops": 11,
    "sample": 12,
    "seed": 13,
    "as_drawn": 14,
    "max_crossings": 15,
    "reduce": 17,
    "details": 18,
    "margin": 19,
}
CHOICES = {
    "method": ("exact", "pairs", "strips"),
    "backend": ("auto", "cpu", "cuda"),
    "reduce": ("auto", "nccl", "host"),
    "orientation": ("vertical", "horizontal", "both"),
}
EVERY_METRIC = 2**64 - 1
FACT_EDGES, FACT_RADIUS, FACT_ESTIMATED_LABELS = 1, 4, 18
CROSSING = np.dtype(
    [("edge1", "u4"), ("edge2", "u4"), ("x", "f8"), ("y", "f8"), ("angle", "f8"), ("touching", "i4")],
    align=True,
)
MAX_CROSSINGS = 10_000_000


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

    def make_context(self) -> "_native.Context":
        context = _native.create()
        for name, value in self.options.items():
            if value == 0 and name in ("radius", "strip_width", "threads", "sample"):
                raise ValueError(f"{name} must be over 0, or None for the default")
            if value is not None:
                _native.set_option(context, OPTIONS[name], value)
        _native.set_metrics(context, self.metrics)
        _native.set_gpus(context, self.gpus)
        _native.set_graph(context, self.node_count, self.edges, self.routes.starts, self.routes.points)
        if self.radii is not None:
            _native.set_radii(context, self.radii)
        if self.shapes is not None:
            _native.set_shapes(context, *self.shapes)
        if self.diagram is not None:
            _native.set_diagram(context, *self.diagram)
        return context
