"""The docs' examples run as written.

Blocks marked `sh` or `python` run in a scratch folder that has examples/. A `text` block straight
after an `sh` block is its output, and so is a comment in Python that starts as a number, a list or a dict
does. Those marked `console` install, build, benchmark or need a cluster, and other tests or CI itself cover
most of them.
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


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def pattern_of(shown):
    """Three dots stand for anything, and a time for any other."""
    pattern = re.escape(shown.strip("\n")).replace(r"\.\.\.", ".*")
    return re.sub(r"\d+\\\.\d+\\ s\b", lambda _: r"[\d.]+ s", pattern)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors(target)), (path, anchor)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_print_what_is_shown(page, run, outside):
    for folder in ("examples", "scripts"):
        Path(folder).symlink_to(ROOT / folder)
    environment = os.environ | {
        "PATH": f"{ROOT / 'build'}:{Path(sys.executable).parent}:{os.environ['PATH']}"
    }
    examples = re.findall(r"^```sh\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", page.read_text(), re.M | re.S)
    for commands, shown in examples:
        printed = re.sub(" +\n", "\n", run(["sh", "-ec", commands], env=environment))
        assert not shown or re.fullmatch(pattern_of(shown), printed.strip("\n"), re.S), printed

    code = "".join(blocks(page, "python"))
    printed = iter(run([sys.executable, "-c", code]).splitlines())
    for shown in re.findall(r"# ([\d\[{].*)", code):
        assert shown in printed  # which also checks their order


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
    assert len(runs) >= 8
    for arguments in runs:
        found = score(*arguments)
        assert (found["nodes"], found["edges"], found["radius"]) == (2, 1, pytest.approx(0.4 / 2**0.5)), (
            arguments
        )
