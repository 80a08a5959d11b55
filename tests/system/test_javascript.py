"""The JavaScript package: in Node, packed and installed, and in a browser. Needs scripts/js."""

import gzip
import re
import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from browser import Browser, needs_chromium

NODES = "[{x: 0, y: 0}, {x: 1, y: 1}, {x: 0, y: 1}, {x: 1, y: 0}]"
CROSSED = NODES + ", [{source: 0, target: 1}, {source: 2, target: 3}]"


def test_in_node(root, run):
    assert "# fail 0" in run(["node", root / "tests/js/package.test.js"])


def test_the_file_is_small(root):
    assert len(gzip.compress((root / "build/js/legible.js").read_bytes(), 6)) <= 300_000


def test_the_packed_file_installs_and_runs(root, run, outside):
    npm = ["npm", "--offline", "--no-audit", "--no-fund", "--no-update-notifier", "--cache", "cache"]
    packed = run([*npm, "pack", root / "build/js"]).split()[-1]
    Path("package.json").write_text("{}")
    run([*npm, "install", f"./{packed}"])
    Path("a.cjs").write_text(f'console.log(require("legible").score({CROSSED}).edge_crossings)')
    Path("b.mjs").write_text(
        f'import {{ score }} from "legible"; console.log(score({CROSSED}).edge_crossings)'
    )
    assert run(["node", "a.cjs"]) == run(["node", "b.mjs"]) == "1\n"

    Path("c.ts").write_text(f"""import {{ Scorer, greadability }} from "legible";
const scorer = new Scorer({CROSSED}, {{ metrics: ["stress"], radius: (node) => node.x, method: "pairs" }});
export const sum: number = scorer.score().stress + scorer.perEdge().crossings[0];
export const crossing: number = greadability({CROSSED}).crossing;
// @ts-expect-error
new Scorer(4, [], {{ metrics: "beauty" }});
""")
    run(["tsc", "--strict", "--noEmit", "--moduleResolution", "node", "--target", "es2019", "c.ts"])

    page = (root / "docs/javascript.md").read_text()
    code = "".join(re.findall(r"^```js\n(.*?)^```", page, re.M | re.S))
    assert run(["node", "-e", code]).splitlines() == re.findall(r"// (.*)", code)


@needs_chromium
def test_the_example_settles_and_marks_edges(root, tmp_path):
    watch = """(async () => {
      const found = {};
      for (const size of ["small", "large"]) {
        const choice = document.querySelector("select");
        choice.value = size;
        choice.dispatchEvent(new Event("change"));
        while (scoreHistory.length < 25) await new Promise(done => setTimeout(done, 50));
        const status = document.querySelector("#status").textContent;
        found[size] = {first: scoreHistory[0], last: scoreHistory[24], status};
      }
      const canvas = document.querySelector("#drawing");
      const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
      return {found, isMarked: pixels.some((red, i) => i % 4 == 0 && red > 200 && pixels[i + 1] < 90)};
    })()"""
    with Browser(tmp_path / "profile") as browser:
        seen = browser.visit(root / "examples/settle.html", watch)
    assert not seen["errors"] and all(url.startswith("file:") for url in seen["requests"])
    assert seen["isMarked"]
    for graph in seen["found"].values():
        assert graph["last"]["edge_crossings"] < graph["first"]["edge_crossings"] / 2
    assert int(re.search(r"([\d,]+) edges", seen["found"]["large"]["status"])[1].replace(",", "")) > 10_000


@needs_chromium
def test_a_script_tag_a_worker_and_a_module(root, tmp_path):
    shutil.copy(root / "build/js/legible.js", tmp_path)
    (tmp_path / "page.html").write_text('<link rel="icon" href="data:,"><script src="legible.js"></script>')
    (tmp_path / "old.js").write_text(
        f'importScripts("legible.js"); postMessage(greadability.greadability({CROSSED}))'
    )
    (tmp_path / "new.js").write_text(f'import "./legible.js"; postMessage(legible.greadability({CROSSED}))')
    ask = f"""(async () => {{
      const answer = (...worker) => new Promise((resolve, reject) =>
        Object.assign(new Worker(...worker), {{onmessage: event => resolve(event.data), onerror: reject}}));
      const own = greadability.greadability({CROSSED});
      return {{all: [own, await answer("old.js"), await answer("new.js", {{type: "module"}})]}};
    }})()"""
    with ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)
    ) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        with Browser(tmp_path / "profile") as browser:
            seen = browser.visit(f"http://127.0.0.1:{server.server_port}/page.html", ask)
        server.shutdown()
    assert not seen["errors"]
    assert [scores["crossing"] for scores in seen["all"]] == [-1] * 3
