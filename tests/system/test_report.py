"""The report in a real browser."""

import json
import random
import shutil

import nbclient
import nbformat
import pytest
from browser import Browser, needs_chromium

pytestmark = needs_chromium

HOSTILE = [
    "<script>console.error('ran')</script>",
    "'><img src=absent.png onerror=console.error(1)>",
    "</title></svg></td></table><link rel=stylesheet href=absent.css>",
    '&lt;"quoted"',
]

INSPECT = """(async () => ({
  tables: [...document.querySelectorAll('table')]
    .map(t => [...t.rows].map(r => [...r.cells].map(c => c.textContent))),
  pictures: [...document.querySelectorAll('svg')]
    .map(s => [s.getAttribute('class'), s.getBoundingClientRect().height > 100]),
  images: await Promise.all([...document.querySelectorAll('image')].map(async element => {
    const image = new Image();
    image.src = element.getAttribute('href');
    await image.decode();
    const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d');
    canvas.drawImage(image, 0, 0);
    return canvas.getImageData(0, 0, image.width, image.height).data.some(byte => byte > 0);
  })),
  injected: document.querySelectorAll('script, img, link[rel=stylesheet]').length,
  occluded: document.querySelectorAll('.occluded circle').length,
  text: document.body.textContent,
  overflow: Math.max(...[document.documentElement, ...document.querySelectorAll('.scroll')]
    .map(e => e.scrollWidth - e.clientWidth)),
}))()"""


@pytest.fixture
def inspect(tmp_path):
    with Browser(tmp_path / "profile") as browser:
        yield lambda page, *more, **options: browser.visit(page, INSPECT, *more, **options)


def test_the_inspection_notices_errors_and_requests(tmp_path, inspect):
    (tmp_path / "page.html").write_text("".join(HOSTILE))
    found = inspect(tmp_path / "page.html")
    assert found["errors"] and found["requests"] and found["injected"]


def test_hostile_ids_stay_text(tmp_path, run, command, inspect):
    corners = [(0, 0), (4, 4), (0, 4), (4, 0)]
    for name, order in (("<b>crossed&.json", [0, 1, 2, 3]), ("open.json", [0, 3, 2, 1])):
        nodes = [
            {"id": node, "x": corners[i][0], "y": corners[i][1]}
            for node, i in zip(HOSTILE, order, strict=True)
        ]
        nodes.append({"id": "near", "x": 0.1, "y": 0})
        links = [HOSTILE[:2], HOSTILE[2:], HOSTILE[::2]]
        (tmp_path / name).write_text(json.dumps({"nodes": nodes, "links": links}))
    run([command, "--report", "page.html", "<b>crossed&.json", "open.json"], cwd=tmp_path)

    found = inspect(tmp_path / "page.html")
    assert (found["errors"], found["requests"], found["injected"]) == ([], [], 0)
    comparison, occluded, _, crossed, *rest = found["tables"]
    assert [(row[0], row[4]) for row in comparison[1:]] == [("<b>crossed&.json", "1"), ("open.json", "0")]
    assert occluded[1:] == [[HOSTILE[0], "1"], ["near", "1"]]
    assert crossed[1:] == [[" \N{EN DASH} ".join(pair), "1"] for pair in (HOSTILE[:2], HOSTILE[2:])]
    assert len(rest) == 5
    assert found["pictures"] == [[kind, True] for kind in ("drawing", "heat", "histogram", "histogram")] * 2
    assert found["images"] == [True, False]
    assert found["occluded"] == 4
    assert "sample" not in found["text"]


def test_a_large_graph_is_rasterised_and_labelled(tmp_path, run, command, inspect):
    draw = random.Random(1).randrange
    (tmp_path / "edges").write_text("".join(f"{draw(9000)} {draw(9000)}\n" for _ in range(60000)))
    run([command, "--report", "page.html", "--edges", "edges", "--random-layout", "1"], cwd=tmp_path)
    found = inspect(tmp_path / "page.html")
    assert (found["errors"], found["requests"]) == ([], [])
    assert found["images"] == [True] * 3
    assert "rasterised" in found["text"] and "estimated from a sample" in found["text"]
    assert (tmp_path / "page.html").stat().st_size < 3e6


def test_twenty_layouts_of_eighteen_metrics_fit_a_screen_and_paper(tmp_path, root, run, command, inspect):
    names = [tmp_path / f"{'a-long-name-with-no-space-' * 4}{i}.json" for i in range(20)]
    for name in names:
        shutil.copy(root / "examples/karate.json", name)
    run([command, "--metrics", "all", "--sample", "9", "--report", tmp_path / "page.html", *names])
    for width, media in ((1200, "screen"), (800, "screen"), (680, "print")):  # A4, less its margins
        found = inspect(tmp_path / "page.html", width, media)
        assert (found["errors"], found["requests"], found["overflow"]) == ([], [], 0), (width, media)
    assert [(len(table), len(table[0])) for table in found["tables"][:2]] == [(21, 10)] * 2
    assert found["pictures"].count(["shepard", True]) == 20


def test_the_example_notebook_shows_three_layouts(tmp_path, root, inspect):
    notebook = nbformat.read(root / "examples/compare.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=tmp_path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert not [output for output in outputs if output.get("name") == "stderr"]
    (shown,) = [output.data["text/html"] for output in outputs if "data" in output]
    (tmp_path / "cell.html").write_text("<link rel='icon' href='data:,'>" + shown)
    for page in ("cell.html", "comparison.html"):
        found = inspect(tmp_path / page)
        assert (found["errors"], found["requests"]) == ([], [])
    assert [row[0] for row in found["tables"][0]][3:] == ["circle"]


MARKS = """(async () => {
  const image = document.querySelector('.own img');
  await image.decode();
  const box = image.getBoundingClientRect();
  const canvas = new OffscreenCanvas(box.width, box.height).getContext('2d', {willReadFrequently: true});
  canvas.drawImage(image, 0, 0, box.width, box.height);
  return {marks: [...document.querySelectorAll('.own .numbers > g')].map(mark => {
    const dot = mark.querySelector('circle').getBoundingClientRect();
    const under = canvas.getImageData(dot.x + dot.width / 2 - box.x, dot.y + dot.height / 2 - box.y, 1, 1);
    return [mark.querySelector('text').textContent, mark.querySelector('title').textContent, [...under.data]];
  }), rows: [...document.querySelector('.faults').rows].slice(1)
    .map(r => [...r.cells].map(c => c.textContent))};
})()"""


@pytest.mark.parametrize("view", ["viewBox='-90 -40 400 300'", "viewBox='-900 -50 5000 700' width='9pt'", ""])
def test_a_picture_runs_nothing_and_its_marks_are_on_its_faults(tmp_path, run, command, view):
    def node(name, x, y, colour):
        box = f"<rect x='{x}' y='{y}' width='40' height='40' fill='{colour}' opacity='.5'/>"
        return f"<g class='node'><title>{name}</title>{box}</g>"

    nodes = (
        node("a", 0, 0, "red")
        + node("b", 20, 20, "red")
        + node("c", 200, 90, "blue")
        + node("d", 220, 110, "blue")
    )
    (tmp_path / "a.svg").write_text(
        f"<svg xmlns='http://www.w3.org/2000/svg' {view} onload='console.error(1)'>"
        "<script>console.error(2)</script><style>@import url(absent.css);</style>"
        f"<image href='absent.png' x='-30' width='1' height='1'/><g class='graph'>{nodes}</g></svg>"
    )
    run([command, "--report", "page.html", "a.svg"], cwd=tmp_path)
    with Browser(tmp_path / "profile") as browser:
        found = browser.visit(tmp_path / "page.html", MARKS)
    assert (found["errors"], [url for url in found["requests"] if not url.startswith("data:")]) == ([], [])
    assert [mark[:2] for mark in found["marks"]] == [row[:2] for row in found["rows"]]
    assert [mark[2] for mark in found["marks"]] == [
        pytest.approx([255, 0, 0, 191], abs=2),
        pytest.approx([0, 0, 255, 191], abs=2),
    ]
