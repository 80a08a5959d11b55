"""The metrics beyond the default eight, as a careful user gets them from Python's libraries.

The library does the searching, and NumPy the sums. They ignore ties and rounding, so their answers
may differ a little.
"""

from collections.abc import Callable
from typing import Any

import igraph
import networkit
import numpy as np
import shapely
from numpy.typing import NDArray
from scipy import sparse, spatial

Array = NDArray[Any]
UNREACHED = 1e300  # NetworKit gives the greatest double
BLOCK = 256  # sources or edges at a time, so that memory is not quadratic


class Libraries:
    """Each method is timed alone: the graphs are built beforehand."""

    def __init__(self, points: Array, edges: Array, lengths: Array | None = None) -> None:
        """Each edge is given once. Lengths must be over 0."""
        self.lengths = None if lengths is None else lengths.tolist()
        weights = np.ones(len(edges)) if lengths is None else lengths
        self.points, self.n = points, len(points)
        self.edges, self.lines, self.dots = edges, shapely.linestrings(points[edges]), shapely.points(points)
        upper = sparse.csr_array((weights, (edges[:, 0], edges[:, 1])), shape=(self.n, self.n))
        self.matrix = (upper + upper.T).tocsr()
        self.igraph = igraph.Graph(self.n, edges.tolist())
        self.networkit = networkit.Graph(self.n, weighted=lengths is not None)
        for (u, v), weight in zip(edges.tolist(), weights.tolist(), strict=True):
            self.networkit.addEdge(u, v, weight)

    def ways(self) -> dict[str, dict[str, Callable[[], float]]]:
        return {
            "stress": {
                "NetworKit": lambda: self.stress(self.networkit_hops),
                "igraph": lambda: self.stress(
                    lambda sources: np.array(self.igraph.distances(sources, weights=self.lengths), float)
                ),
                "SciPy": lambda: self.stress(self.scipy_hops),
            },
            "neighborhood_preservation": {
                "igraph and SciPy": lambda: self.preservation(self.igraph.neighborhood(order=2)),
                "SciPy": lambda: self.preservation(self.scipy_neighbourhoods()),
            },
            "gabriel_shape": {"SciPy": self.shape},
            "node_edge_occlusion": {"Shapely": self.edges_through},
            "max_edge_crossings": {"Shapely": self.most_crossings},
            "node_resolution": {"SciPy": self.resolution},
        }

    def networkit_hops(self, sources: range) -> Array:
        return np.asarray(networkit.distance.SPSP(self.networkit, list(sources)).run().getDistances(True))

    def scipy_hops(self, sources: range) -> Array:
        return np.asarray(
            sparse.csgraph.dijkstra(self.matrix, indices=sources, unweighted=self.lengths is None)
        )

    def stress(self, hops_from: Callable[[range], Array]) -> float:
        pairs = ratios = squares = 0.0
        for first in range(0, self.n, BLOCK):
            last = min(first + BLOCK, self.n)
            hops = hops_from(range(first, last))
            hops[(hops == 0) | (hops > UNREACHED)] = np.inf
            ratio = (spatial.distance.cdist(self.points[first:last], self.points) / hops).ravel()
            pairs += float(np.count_nonzero(hops < np.inf))
            ratios += ratio.sum()
            squares += ratio @ ratio
        return (pairs - ratios**2 / squares) / self.n**2

    def scipy_neighbourhoods(self) -> list[Array]:
        step = self.matrix + sparse.eye_array(self.n, format="csr")
        reach = step @ step
        return np.split(reach.indices, reach.indptr[1:-1])

    def preservation(self, neighbourhoods: list[Any]) -> float:
        """Each neighbourhood includes its node. The tree gives the distance of the last place."""
        sizes = np.array([len(members) for members in neighbourhoods])
        tree, kept = spatial.KDTree(self.points), np.zeros(self.n)
        for size in np.unique(sizes[sizes > 1]):
            nodes = np.flatnonzero(sizes == size)
            last = tree.query(self.points[nodes], [size], workers=-1 if size * len(nodes) > 1e4 else 1)[1]
            members = np.array([neighbourhoods[node] for node in nodes])
            away = ((self.points[np.hstack([last, members])] - self.points[nodes, None]) ** 2).sum(axis=2)
            kept[nodes] = (away[:, 1:] <= away[:, :1]).sum(axis=1) - 1
        return float(np.mean(kept[sizes > 1] / (2 * (sizes - 1) - kept)[sizes > 1]))

    def shape(self) -> float:
        """A side of the Delaunay triangulation is a Gabriel edge unless it faces an obtuse corner."""
        corners = spatial.Delaunay(self.points).simplices
        a, b, c = (np.roll(corners, turn, axis=1).ravel() for turn in range(3))
        obtuse = ((self.points[a] - self.points[c]) * (self.points[b] - self.points[c])).sum(axis=1) <= 0
        sides = sparse.csr_array((1 + 9 * obtuse, (a, b)), shape=(self.n, self.n))
        gabriel = sides + sides.T
        gabriel.data = (gabriel.data < 9).astype(float)
        both = (gabriel * self.matrix).sum(axis=1)
        either = gabriel.sum(axis=1) + self.matrix.sum(axis=1) - both
        return float(np.mean(both / np.maximum(either, 1)))

    def edges_through(self) -> float:
        radius = 0.1 * np.ptp(self.points, axis=0).max() / np.sqrt(self.n)
        lines, nodes = shapely.STRtree(self.dots).query(self.lines, "dwithin", radius)
        return float(np.count_nonzero((self.edges[lines] != nodes[:, None]).all(axis=1)))

    def most_crossings(self) -> float:
        """An edge also meets itself, and the other edges at its two nodes."""
        tree = shapely.STRtree(self.lines)
        blocks = [self.lines[first : first + BLOCK] for first in range(0, len(self.lines), BLOCK)]
        met = np.concatenate([np.bincount(tree.query(block, "intersects")[0]) for block in blocks])
        return float((met + 1 - np.bincount(self.edges.ravel())[self.edges].sum(axis=1)).max())

    def resolution(self) -> float:
        least = spatial.KDTree(self.points).query(self.points, [2], workers=-1)[0].min()
        return float(
            least / spatial.distance.pdist(self.points[spatial.ConvexHull(self.points).vertices]).max()
        )
