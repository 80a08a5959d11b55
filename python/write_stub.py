"""Writes the stubs that come from the library's tables: write_stub.py FOLDER_OF_THE_EXTENSION FOLDER."""

import importlib
import sys
import types
from pathlib import Path

HEADER = """from typing import Any, Literal, TypedDict

import numpy as np
from numpy.typing import NDArray
"""


def write_stub(path: Path, classes: dict[str, dict[str, str]]) -> None:
    text = HEADER
    for name, hints in classes.items():
        text += f"\nclass {name}(TypedDict, total=False):\n"
        text += "".join(f"    {key}: {hint}\n" for key, hint in hints.items())
    path.write_text(text)


# The package, without its __init__.py: that needs NumPy, which the build lacks.
extension, folder = sys.argv[1:]
sys.dont_write_bytecode = True
sys.modules["legible"] = types.ModuleType("legible")
sys.modules["legible"].__path__ = [extension, str(Path(__file__).parent / "legible")]

keys = importlib.import_module("legible._native").score_keys()
one = {key: "int" if is_count else "float" for key, is_count in keys}
many = {key: f"NDArray[np.{kind}64]" for key, kind in one.items()}
write_stub(Path(folder, "_scores.pyi"), {"Scores": one, "ScoreArrays": many})

tables = importlib.import_module("legible._keywords").TABLES
hints = {name: {key: option.hint() for key, option in table.items()} for name, table in tables.items()}
write_stub(Path(folder, "_keywords.pyi"), hints)
