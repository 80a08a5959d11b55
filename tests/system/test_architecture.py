"""Includes point the way that docs/architecture.md says."""

import re
from pathlib import Path


def includes(folder):
    for source in folder.rglob("*"):
        if source.suffix in (".c", ".h", ".cpp", ".hpp", ".cu", ".cuh"):
            yield from ((source, name) for name in re.findall(r'#include "(.*)"', source.read_text()))


def test_each_folder_includes_only_what_the_table_allows(root):
    rows = re.findall(r"^\| `(\S+)/` \|.*\|(.*)\|$", (root / "docs/architecture.md").read_text(), re.M)
    assert {folder for folder, _ in rows} >= {
        f"src/{folder.name}" for folder in root.glob("src/*/") if folder.is_dir()
    }
    for folder, allowed in rows:
        for source, name in includes(root / folder):
            if "/" not in name and (source.parent / name).exists():
                continue
            target = "cuda" if (root / "cuda" / name).exists() else name.split("/")[0]
            assert target in [Path(folder).name, *re.findall(r"\w+", allowed)], f"{source} includes {name}"


def test_the_vector_types_know_no_method(root):
    assert not [found for found in includes(root / "src/cpu/vector") if "exact/" in found[1]]
