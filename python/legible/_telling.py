"""Gives warnings, and shows progress."""

import importlib
import sys
import time
import warnings
from collections.abc import Callable
from types import FrameType
from typing import Any

from ._options import Progress

Callback = Callable[[float], object]

_PATIENCE = 0.5  # seconds before a bar appears


def warn(message: str) -> None:
    """Blames the first caller outside the package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


class _PlainBar:
    """As much of tqdm as is needed."""

    n = 0

    def update(self, percent: int) -> None:
        self.n += percent
        print(f"\rlegible: {self.n:3}% |{'#' * (self.n // 4):25}|", end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        print(file=sys.stderr)


def _open_bar() -> Any:
    try:
        tqdm = importlib.import_module("tqdm.auto").tqdm
    except ImportError:
        return _PlainBar()
    return tqdm(total=100, desc="legible", bar_format="{l_bar}{bar}| {elapsed}<{remaining}")


class Watch:
    """Serves `progress=` for the work in a with block."""

    def __init__(self, progress: Progress) -> None:
        self._tell: Callback | None = None
        if callable(progress):
            self._tell = progress
        elif progress:
            self._tell = self._draw
        self._began = time.monotonic()
        self._bar: Any = None

    def part(self, index: int = 0, count: int = 1) -> Callback | None:
        """The callback for one of `count` equal parts of the work."""
        tell = self._tell
        return None if tell is None else lambda done: tell((index + done) / count)

    def _draw(self, done: float) -> None:
        if self._bar is None and done < 1 and time.monotonic() > self._began + _PATIENCE:
            self._bar = _open_bar()
        if self._bar is not None:
            self._bar.update(int(100 * done) - self._bar.n)

    def __enter__(self) -> "Watch":
        return self

    def __exit__(self, raised: type[BaseException] | None, *_: object) -> None:
        if self._tell is not None and raised is None:
            self._tell(1.0)
        if self._bar is not None:
            self._bar.close()
