"""The types of the keyword options."""

import os
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal

from ._diagram import Groups, Labels
from ._keywords import ReadingOptions as ReadingOptions
from ._keywords import TableOptions

Path = str | os.PathLike[str]
Progress = bool | Callable[[float], object]
YAxis = Literal["up", "down"]


class ScoringOptions(TableOptions, total=False):
    """The library's options, and the arguments that Scorer converts itself."""

    node_count: int | None
    metrics: Iterable[str] | None
    radius: Any
    as_drawn: bool | None
    gpus: Sequence[int]
    lengths: Any
    routes: Any
    sizes: Any
    shapes: Any
    groups: Groups | None
    labels: Labels | None
    rows: Literal["order", "label"] | None
    progress: Progress


class Options(ScoringOptions, ReadingOptions, total=False):
    """Of the functions that also take a path."""

    nodes: Path
