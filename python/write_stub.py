"""Writes _scores.pyi from the library's table of metrics: write_stub.py FOLDER_OF_THE_EXTENSION STUB."""

import importlib
import sys
from pathlib import Path

folder, stub = sys.argv[1:]
sys.path.insert(0, folder)
table = importlib.import_module("_native").score_keys()
one = "".join(f"    {key}: {'int' if is_count else 'float'}\n" for key, is_count in table)
many = "".join(f"    {key}: NDArray[np.{'int64' if is_count else 'float64'}]\n" for key, is_count in table)
Path(stub).write_text(
    "from typing import TypedDict\n\nimport numpy as np\nfrom numpy.typing import NDArray\n\n"
    f"class Scores(TypedDict, total=False):\n{one}\nclass ScoreArrays(TypedDict, total=False):\n{many}"
)
