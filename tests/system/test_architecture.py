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


def test_each_stage_of_reading_includes_only_those_before_it(root):
    stages = ["text", "formats", "join", "check"]
    assert {folder.name for folder in (root / "src/read").iterdir() if folder.is_dir()} == set(stages)
    for place, stage in enumerate(stages):
        for source, name in includes(root / "src/read" / stage):
            if name.startswith("read/"):
                assert name.split("/")[1] in stages[: place + 1], f"{source} includes {name}"


def test_the_librarys_messages_name_options_by_placeholders(root):
    options = set(re.findall(r'\{\{"([a-z-]+)"', (root / "src/core/option_table.c").read_text()))
    assert "method" in options
    for source in [*root.glob("src/**/*.[ch]"), *root.glob("cuda/**/*.[ch]pp")]:
        if source.parent.name in ("cli", "output", "report"):
            continue
        code = re.sub(r"/\*.*?\*/", "", source.read_text(), flags=re.S)
        for text in re.findall(r'"(?:\\.|[^"\\\n])*"', re.sub(r'"\s*\n\s*"', "", code)):
            assert not options & set(re.findall(r"--([a-z-]+)", text)), f"{source}: {text}"
            assert options >= set(re.findall(r"\{([a-z][a-z-]+)(?: [^ }]+)?\}", text)), f"{source}: {text}"


def test_no_two_sources_of_the_product_share_a_name(root):
    folders = ("src", "cuda", "python/native", "js/native")
    names = [source.name for folder in folders for source in (root / folder).rglob("*.[ch]*")]
    assert len(names) > 100
    assert sorted(names) == sorted(set(names))
