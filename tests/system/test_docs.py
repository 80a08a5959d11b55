"""The docs' examples run as written.

Blocks marked `sh` or `python` run in a scratch folder that has examples/. Those marked `console` install,
build, benchmark or need a cluster, and other tests or CI itself cover most of them.
"""

import os
import re
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_examples(page, run, outside):
    for target in re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text()):
        assert (page.parent / target).exists(), target
    for folder in ("examples", "scripts"):
        Path(folder).symlink_to(ROOT / folder)
    environment = os.environ | {
        "PATH": f"{ROOT / 'build'}:{Path(sys.executable).parent}:{os.environ['PATH']}"
    }
    for block in blocks(page, "sh"):
        run(["sh", "-ec", block], env=environment)
    run([sys.executable, "-c", "".join(blocks(page, "python"))])


def test_each_format_example_is_the_same_layout(score, outside):
    examples = re.findall(
        r"^```\w+ title=(\S+)\n(.*?)^```", (ROOT / "docs/formats.md").read_text(), re.M | re.S
    )
    for name, text in examples:
        Path(name).write_text(text)
    halves = ("edges.csv", "nodes.csv", "line_coord.mtx")
    runs = [[name] for name, _ in examples if name not in halves] + [
        ["--edges", "edges.csv", "--nodes", "nodes.csv"]
    ]
    assert len(runs) >= 9
    for arguments in runs:
        found = score(*arguments)
        assert (found["nodes"], found["edges"], found["radius"]) == (2, 1, pytest.approx(0.4 / 2**0.5)), (
            arguments
        )
