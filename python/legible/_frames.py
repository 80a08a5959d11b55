"""Takes columns from the frames of pandas, polars, pyarrow and cuDF, without importing any of those."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._ids import Ids, as_ids, spelt_numbers, whole_numbers
from ._option_table import as_settings


def library_of(given: Any) -> str:
    return type(given).__module__.partition(".")[0]


def as_pandas_if_cudf(given: Any) -> Any:
    return given.to_pandas() if library_of(given) == "cudf" else given


def is_frame(given: Any) -> bool:
    has_rows = not isinstance(given, np.ndarray) and hasattr(given, "shape") and not hasattr(given, "compute")
    return has_rows and hasattr(given, "columns")


def refuse_columns(options: Mapping[str, Any], *names: str) -> None:
    for name in names:
        if options.get(name) is not None:
            raise TypeError(f"{name} is an option for reading a file or a frame, and neither was given")


def _encode(column: Any) -> tuple[NDArray[Any], list[Any]]:
    """A code for each cell, and the distinct values. An empty cell has a value of None or a negative code."""
    if hasattr(column, "factorize"):  # pandas
        codes, values = column.factorize()
        return codes, values.tolist()
    if hasattr(column, "dictionary_encode"):  # pyarrow
        column = column.cast(getattr(column.type, "value_type", column.type))
        encoded = column.dictionary_encode(null_encoding="encode")
        encoded = encoded.combine_chunks() if hasattr(encoded, "chunks") else encoded
        return encoded.indices.to_numpy(), encoded.dictionary.to_pylist()
    column = column if column.dtype.is_numeric() else column.cast(str)  # polars
    values = column.unique(maintain_order=True)
    return column.replace_strict(values, np.arange(len(values))).to_numpy(), values.to_list()


class Frame:
    """A frame, and the options that choose its columns. A named pandas index is a column too."""

    def __init__(self, given: Any, options: Mapping[str, Any]) -> None:
        self.given = as_pandas_if_cudf(given)
        self._options = {name: value for name, value in options.items() if name.endswith("_column")}
        self._is_pandas = hasattr(self.given, "iloc")
        own = self.given.column_names if library_of(given) == "pyarrow" else self.given.columns
        self.width = len(own)
        self._levels = [name for name in self.given.index.names if name] if self._is_pandas else []
        self._levels = [name for name in self._levels if name not in own]
        self.headings = [str(heading) for heading in (*own, *self._levels)]

    def find(self, option: str) -> int | None:
        """The column for an option such as "x_column", by the names that the command knows."""
        column = _native.find_column(option.replace("_", "-"), self.headings, as_settings(self._options))
        choice = self._options.get(option)
        if column == len(self.headings):
            if choice is None:
                return None
            raise ValueError(f"{option}={choice!r} finds no column, or no pair, among {self.headings}")
        if self.headings.count(self.headings[column]) > 1 and not isinstance(choice, int):
            raise ValueError(f"two columns are called {self.headings[column]!r}: choose by number, from 1")
        return column

    def _cells(self, column: int) -> Any:
        if column >= self.width:
            return self.given.index.get_level_values(self._levels[column - self.width]).array
        if self._is_pandas:
            return self.given.iloc[:, column].array
        return self.given.column(column) if hasattr(self.given, "column") else self.given.to_series(column)

    def _refuse_empty(self, column: int) -> ValueError:
        return ValueError(f"the column {self.headings[column]!r} has an empty cell, where an id should be")

    def numbers(self, column: int) -> NDArray[np.float64]:
        try:
            return np.asarray(self._cells(column)).astype(np.float64, copy=False)
        except (TypeError, ValueError):
            raise ValueError(f"the column {self.headings[column]!r} must hold only numbers") from None

    def integers(self, column: int) -> NDArray[np.int64] | None:
        """None unless all cells are whole numbers."""
        cells = self._cells(column)
        first = np.asarray(cells[:1])
        is_numeric = first.dtype.kind in "iuf" or first.size == 0 or type(first[0]) is int
        return whole_numbers(np.asarray(cells)) if is_numeric else None

    def spelt_integers(self, column: int) -> NDArray[np.int64] | None:
        """None unless all cells are texts of whole numbers."""
        cells = self._cells(column)
        if spelt_numbers(np.asarray(cells[:1]).tolist()) is None:
            return None
        return spelt_numbers(np.asarray(cells).tolist())

    def encoded(self, column: int) -> tuple[NDArray[Any], list[Any]]:
        """A code for each cell, and the distinct values in the order in which they first appear."""
        codes, values = _encode(self._cells(column))
        if any(value is None or value != value for value in values) or (len(codes) and codes.min() < 0):
            raise self._refuse_empty(column)
        return codes, values

    def ids(self, column: int) -> Ids:
        found = self.integers(column)
        if found is not None:
            return found
        codes, values = self.encoded(column)
        return as_ids(values if len(values) == len(codes) else [values[code] for code in codes.tolist()])
