"""Exact readability metrics for 2D graph layouts.

>>> legible.score(G, networkx.spring_layout(G))["edge_crossings"]
"""

import os

from . import _native
from ._about import about
from ._diagram import Fault, Groups, Labels, Part
from ._graphs import score_graphs
from ._layout import Layout, read
from ._metrics import ALL_METRICS, DIAGRAM_METRICS, METRICS, lower_is_better
from ._once import Crossing, crossings, faults, score
from ._report import Report, report
from ._scorer import Scorer
from ._scores import ScoreArrays, Scores
from ._study import Study, study
from ._tracker import Tracker

__all__ = [
    "ALL_METRICS",
    "DIAGRAM_METRICS",
    "METRICS",
    "Crossing",
    "Fault",
    "Groups",
    "Labels",
    "Layout",
    "Part",
    "Report",
    "ScoreArrays",
    "Scorer",
    "Scores",
    "Study",
    "Tracker",
    "about",
    "crossings",
    "faults",
    "lower_is_better",
    "read",
    "report",
    "score",
    "score_graphs",
    "study",
]
__version__: str = _native.version()

os.register_at_fork(before=_native.before_fork, after_in_child=_native.after_fork_in_child)
