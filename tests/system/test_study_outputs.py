"""A study's LaTeX compiles, whatever its graphs and methods are called."""

import shutil
from pathlib import Path

NAMES = ["[a]_b", "*&%$#", "{x}^~\\y", '<i>|--"`', "Gödel þ λ 図", "(l)"]


def test_the_latex_compiles_with_awkward_names(root, run, outside):
    for graph in NAMES:
        Path("runs", graph).mkdir(parents=True)
        for method, engine in zip(NAMES, ("neato", "sfdp", "circo") * 2, strict=True):
            shutil.copy(root / f"examples/miserables-{engine}.gv", Path("runs", graph, method))
    flags = (
        "-q",
        "--format",
        "latex",
        "--metrics",
        "stress,edge_crossings",
        "--sample",
        "9",
        "--method",
        "strips",
    )
    table = run([root / "build/legible", "--study", "runs/{graph}/{method}", *flags])
    start = r"\documentclass{article}\usepackage[landscape,margin=1cm]{geometry}\usepackage{booktabs}"
    Path("paper.tex").write_text(f"{start}\\begin{{document}}\n{table}\\end{{document}}\n")
    run(["pdflatex", "-halt-on-error", "-interaction=batchmode", "paper.tex"])
    assert "Missing character" not in Path("paper.log").read_text(errors="replace")
