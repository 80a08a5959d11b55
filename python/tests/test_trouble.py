"""The list of crossings and the report."""

import html
import locale
import shutil
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import legible

ROOT = Path(__file__).parents[2]
GRAPH = nx.Graph(["ab", "cd", "ef"])
CROSSED = {"a": (0, 0), "b": (4, 0), "c": (1, -1), "d": (1, 3), "e": (3, 0), "f": (9, 0)}
OPEN = CROSSED | {"c": (1, 1), "e": (5, 0)}


def test_crossings_have_the_graphs_nodes():
    assert legible.crossings(GRAPH, CROSSED) == [
        (("a", "b"), ("c", "d"), (1, 0), 90, False),
        (("a", "b"), ("e", "f"), (3, 0), None, True),
    ]
    assert legible.crossings(GRAPH, OPEN) == []
    with pytest.raises(ValueError, match=r"there are 2 crossings.*max_crossings="):
        legible.crossings(GRAPH, CROSSED, max_crossings=1)


def test_the_columns_of_crossings_add_up_to_the_metrics():
    layout = legible.read(ROOT / "examples/build-dot.gv", as_drawn=True)
    scorer = legible.Scorer(layout)
    scores, columns = scorer.score(layout.positions), scorer.per_crossing(layout.positions)
    assert len(columns["x"]) == scores["edge_crossings"] > 0
    assert 1 - np.mean(abs(columns["angle"] - 70)) / 70 == pytest.approx(scores["crossing_angle"])
    each = np.bincount(np.r_[columns["edge1"], columns["edge2"]], minlength=len(scorer.edges))
    assert each.tolist() == scorer.per_edge(layout.positions)["crossings"].tolist()


def test_the_report_of_a_file_is_the_commands():
    path = ROOT / "examples/build-dot.gv"
    command = [
        Path(sys.executable).with_name("legible"),
        "--as-drawn",
        "--metrics",
        "all",
        "--report",
        "-",
        path,
    ]
    assert legible.report(path, as_drawn=True, metrics="all").html == subprocess.check_output(
        command, text=True
    )


def test_a_report_is_sorted_shown_and_saved(tmp_path):
    page = legible.report(GRAPH, {"crossed": CROSSED, "<open>": OPEN}, sort="touching", metrics=["stress"])
    assert 0 < page.html.index("&#60;open&#62;</h2>") < page.html.index("crossed</h2>")
    assert "a &ndash; b crosses c &ndash; d" in page.html and "Shepard" in page.html
    assert page.html.partition("<head>")[2] in html.unescape(page._repr_html_())
    page.save(tmp_path / "page.html")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("page.html", page.html)]
    assert "y pointing down" in legible.report(GRAPH, {"a": OPEN}, y_axis="down").html
    with pytest.raises(ValueError, match="layout 'short': node 'a' has no position"):
        legible.report(GRAPH, {"open": OPEN, "short": {}})
    with pytest.raises(ValueError, match="a mapping of one or more"):
        legible.report(GRAPH, OPEN)


def test_saving_keeps_a_files_mode_and_adds_to_a_descriptor(tmp_path):
    path = tmp_path / "log"
    path.touch(0o600)
    legible.Report("old").save(path)
    with path.open("a") as log:
        legible.Report(" new").save(f"/dev/fd/{log.fileno()}")
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("old new", 0o600)


@pytest.mark.skipif(not shutil.which("localedef"), reason="no locale can be built")
def test_the_hosts_locale_changes_no_report(tmp_path, monkeypatch):
    wanted = legible.report(GRAPH, {"crossed": CROSSED}, metrics="all")
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "comma"], check=True)
    monkeypatch.setenv("LOCPATH", str(tmp_path))
    locale.setlocale(locale.LC_NUMERIC, "comma")
    try:
        assert legible.report(GRAPH, {"crossed": CROSSED}, metrics="all") == wanted
        assert locale.localeconv()["decimal_point"] == ","
    finally:
        locale.setlocale(locale.LC_NUMERIC, "C")
