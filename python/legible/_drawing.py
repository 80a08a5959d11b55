"""Turns routes and shapes into the arrays that the library takes."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import NodeOrder
from ._layout import PackedRoutes
from ._telling import warn
from ._tensors import on_host

STRAIGHT = PackedRoutes(np.empty(0, np.uintp), np.empty((0, 2)))


def _in_order_of_edges(routes: Mapping[Any, Any], ends: list[tuple[Hashable, Hashable]]) -> list[Any]:
    """A route runs from the first node of its key to the second."""
    known = Counter(ends)
    found = {}
    for key, route in routes.items():
        edge = key[::-1] if isinstance(key, tuple) and key not in known else key
        if edge not in known:
            raise ValueError(f"a route is given for {key!r}, which is not an edge (u, v) of the graph")
        if known[edge] > 1 or edge in found:
            raise ValueError(
                f"there are several edges or routes {key!r}: list the routes in the order of the edges"
            )
        found[edge] = route if edge == key or route is None else on_host(route)[::-1]
    return [found.get(edge) for edge in ends]


def pack_routes(
    routes: Any, nodes: Sequence[Hashable], edges: NDArray[np.uint32], xy: NDArray[np.float64] | None = None
) -> PackedRoutes:
    """An edge with no route runs straight between its nodes, if `xy` says where they are."""
    if isinstance(routes, Mapping):
        routes = _in_order_of_edges(routes, [(nodes[u], nodes[v]) for u, v in edges.tolist()])
    if len(routes) != len(edges):
        raise ValueError(f"there are {len(edges)} edges and {len(routes)} routes")
    if isinstance(routes, PackedRoutes):
        return PackedRoutes(routes.starts.copy(), routes.points.copy())
    paths = []
    for (u, v), route in zip(edges.tolist(), routes, strict=True):
        if route is None and xy is None:
            raise ValueError(
                f"the edge {nodes[u], nodes[v]} has no route. A Scorer's routes stay put as its nodes "
                "move, so each edge needs one; legible.score() draws the others straight"
            )
        path = xy[[u, v]] if route is None and xy is not None else np.asarray(on_host(route), np.float64)
        if path.ndim != 2 or path.shape[1] != 2 or len(path) < 2:
            raise ValueError(
                f"the route of {nodes[u], nodes[v]} must be two or more points (x, y), its ends included"
            )
        paths.append(path)
    starts = np.cumsum([0, *map(len, paths)]).astype(np.uintp)
    return PackedRoutes(starts, np.ascontiguousarray(np.concatenate([STRAIGHT.points, *paths])))


def warn_if_backwards(
    routes: PackedRoutes, nodes: Sequence[Hashable], edges: NDArray[np.uint32], xy: NDArray[np.float64]
) -> None:
    ends = routes.points[np.column_stack([routes.starts[:-1], routes.starts[1:] - 1]).astype(np.intp)]
    forth, back = (np.linalg.norm(ends - xy[order], axis=2).sum(axis=1) for order in (edges, edges[:, ::-1]))
    if (back < forth).any():
        u, v = edges[(back < forth).argmax()]
        warn(
            f"{(back < forth).sum()} of the routes seem to run backwards, and are scored as given: "
            f"that of the edge {nodes[u], nodes[v]} should start at {nodes[u]!r}"
        )


def shape_arrays(sizes: Any, shapes: Any, order: NodeOrder) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    """Each node's width and height, and whether it is a box."""
    count, sizes = len(order.nodes), on_host(sizes)
    if not isinstance(sizes, Mapping) and np.shape(sizes) == (2,):
        each_size = np.tile(np.asarray(sizes, np.float64), (count, 1))
    else:
        each_size = order.values(sizes, "size", (2,), (np.nan, np.nan)).copy()
    if shapes is None or isinstance(shapes, str):
        each_shape = np.full(count, "box" if shapes is None else shapes)
    else:
        each_shape = order.values(shapes, "shape", default="box", kind=np.str_)
    if not np.isin(each_shape, ("box", "ellipse")).all():
        raise ValueError('a shape is "box" or "ellipse"')
    return each_size, each_shape == "box"
