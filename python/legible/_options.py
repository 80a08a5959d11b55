"""The types of the keyword options. docs/python.md says what each means."""

import os
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, TypedDict

from ._diagram import Groups, Labels

Path = str | os.PathLike[str]
Progress = bool | Callable[[float], object]
YAxis = Literal["up", "down"]
Y_AXES: tuple[YAxis, ...] = ("up", "down")


class _CommonOptions(TypedDict, total=False):
    threads: int | None
    as_drawn: bool


class ScoringOptions(_CommonOptions, total=False):
    node_count: int | None
    metrics: Iterable[str] | None
    radius: Any
    ideal_angle: float
    method: Literal["exact", "pairs", "strips"]
    strip_width: float | None
    orientation: Literal["vertical", "horizontal", "both"]
    backend: Literal["auto", "cpu", "cuda"]
    gpus: Sequence[int]
    reduce: Literal["auto", "nccl", "host"]
    hops: int
    sample: int | None
    seed: int
    routes: Any
    sizes: Any
    shapes: Any
    groups: Groups | None
    labels: Labels | None
    margin: float
    rows: Literal["order", "label"] | None
    progress: Progress


class ReadingOptions(_CommonOptions, total=False):
    input_format: str
    edge_format: str
    ends: str
    header: str
    anchor: str
    encoding: str
    decimal: str
    id_column: str | int
    x_column: str | int
    y_column: str | int
    size_column: str | int
    source_column: str | int
    target_column: str | int
    curve_tolerance: float
    y_axis: YAxis
    strict: bool


class Options(ScoringOptions, ReadingOptions, total=False):
    """Of the functions that also take a path."""

    nodes: Path


def place_among(name: str, value: str, choices: Sequence[str]) -> int:
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    return choices.index(value)
