"""Exact readability metrics for 2D graph layouts.

>>> legible.score(G, networkx.spring_layout(G))["edge_crossings"]
"""

import os

from . import _native
from ._layout import Layout, read
from ._metrics import ALL_METRICS, METRICS
from ._once import Crossing, crossings, score
from ._report import Report, report
from ._scorer import Scorer
from ._scores import ScoreArrays, Scores

__all__ = [
    "ALL_METRICS",
    "METRICS",
    "Crossing",
    "Layout",
    "Report",
    "ScoreArrays",
    "Scorer",
    "Scores",
    "crossings",
    "read",
    "report",
    "score",
]
__version__: str = _native.version()

os.register_at_fork(before=_native.release_threads)
