"""Layouts read from files."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._diagram import Groups, Labels, unpack
from ._option_table import OPTIONS, as_settings
from ._options import Path, ReadingOptions, YAxis
from ._telling import warn

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True, eq=False)
class PackedRoutes(Sequence[NDArray[np.float64]]):
    """The points of each edge, kept as the library takes them."""

    starts: NDArray[np.uintp]
    points: NDArray[np.float64]

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, index: Any) -> Any:
        found = range(len(self))[index]
        if isinstance(found, range):
            return [self[i] for i in found]
        return self.points[self.starts[found] : self.starts[found + 1]]


@dataclass(frozen=True, eq=False)
class Layout:
    """A graph with positions. Edges are pairs of indices into `ids`.

    The fields from `routes` to `shapes`, and `groups` and `labels`, are as Scorer takes them. They are None
    unless the file has them and was read as drawn.
    """

    ids: list[str]
    positions: NDArray[np.float64]
    edges: NDArray[np.uint32]
    radii: NDArray[np.float64]  # NaN where the file gives no size
    routes: Sequence[NDArray[np.float64]] | None = field(default=None, repr=False)
    sizes: NDArray[np.float64] | None = field(default=None, repr=False)
    shapes: NDArray[np.str_] | None = field(default=None, repr=False)
    as_drawn: bool = False
    y_axis: YAxis = "up"  # for the file's writer
    read_as: str = ""  # how the file was read: its format, writer, header and columns
    groups: Groups | None = field(default=None, repr=False)
    labels: Labels | None = field(default=None, repr=False)
    is_picture: bool = False  # an SVG, whose default metrics are those of "diagram"
    is_undirected: bool = False  # the file says so
    lengths: NDArray[np.float64] | None = field(default=None, repr=False)  # with length_column=
    is_rough: NDArray[np.bool_] | None = field(default=None, repr=False)  # a box stands for another shape


def _pairs(data: bytearray, kind: type[Any] = np.float64) -> NDArray[Any]:
    return np.frombuffer(data, kind).reshape(-1, 2)


def read(path: Path, nodes: Path | None = None, **options: Unpack[ReadingOptions]) -> Layout:
    """Read a layout file or, with `nodes`, an edge list and a table of positions.

    The options are the command's, such as `ends="index"` or `x_column="east"`. What the file holds that
    is left out, such as z, is reported as a warning. With `strict`, a doubtful reading is a ValueError.
    With `as_drawn`, the layout keeps its routes, shapes, groups and labels, and is scored by them. An SVG is
    always read as drawn.
    """
    xy, ends, radii, lengths, ids, drawing, diagram, traits, y_axis, read_as, edge_notes, notes = (
        _native.read(
            os.fsencode(path),
            b"" if nodes is None else os.fsencode(nodes),
            as_settings(dict(options)),
        )
    )
    starts, points, sizes, boxes, is_rough = drawing
    for note in edge_notes + notes:
        warn(note)
    return Layout(
        ids,
        _pairs(xy),
        _pairs(ends, np.uint32),
        np.frombuffer(radii, np.float64),
        PackedRoutes(np.frombuffer(starts, np.uintp), _pairs(points)) if starts else None,
        _pairs(sizes) if sizes else None,
        np.where(np.frombuffer(boxes, np.bool_), "box", "ellipse") if sizes else None,
        bool(traits & _native.READ_AS_DRAWN),
        cast(YAxis, OPTIONS["y_axis"].choices[y_axis]),
        read_as,
        *unpack(*diagram),
        bool(traits & _native.IS_PICTURE),
        bool(traits & _native.IS_UNDIRECTED),
        None if lengths is None else np.frombuffer(lengths, np.float64),
        np.frombuffer(is_rough, np.bool_) if is_rough else None,
    )
