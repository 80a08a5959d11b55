"""The types of results. Type checkers read _scores.pyi, which the build writes from the same table."""

from typing import TYPE_CHECKING, Any, TypedDict

import numpy as np
from numpy.typing import NDArray

from . import _native

if TYPE_CHECKING:
    Scores = dict[str, Any]
    ScoreArrays = dict[str, Any]
else:
    _KEYS = _native.score_keys()
    Scores = TypedDict("Scores", {key: int if is_count else float for key, is_count in _KEYS}, total=False)
    Scores.__doc__ = "The metrics that were asked for. Each that is an estimate has its standard error too."
    _ARRAYS = {key: NDArray[np.int64 if is_count else np.float64] for key, is_count in _KEYS}
    ScoreArrays = TypedDict("ScoreArrays", _ARRAYS, total=False)
    ScoreArrays.__doc__ = "The keys of Scores, with a value for each layout."
