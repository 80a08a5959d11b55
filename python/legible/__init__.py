"""Exact readability metrics for 2D graph layouts.

>>> legible.score(G, networkx.spring_layout(G))["edge_crossings"]
"""

import os

from . import _native
from ._layout import Layout, read
from ._scorer import METRICS, Scorer, Scores, score

__all__ = ["METRICS", "Layout", "Scorer", "Scores", "read", "score"]
__version__: str = _native.about()[0]

os.register_at_fork(before=_native.release_threads)
