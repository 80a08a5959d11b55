"""The plots of docs/performance.md."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from measure import Row, Table

BLUE, VERMILION, GREEN = "#0072b2", "#d55e00", "#009e73"


def series(axes: Axes, rows: list[Row], column: str, label: str, colour: str, hollow: bool = False) -> None:
    edges, seconds = [row["Edges"] for row in rows], [row[column] for row in rows]
    axes.loglog(edges, seconds, "o", color=colour, label=label, markerfacecolor="white" if hollow else colour)


def draw(tables: list[Table], path: Path) -> None:
    rows = {table.title: table.rows for table in tables}
    peers, growth = (
        rows.get("Real layouts", []) + rows.get("Random layouts", []),
        rows.get("Growth and memory", []),
    )
    if not peers and not growth:
        return
    figure = Figure(figsize=(10, 3.8), layout="constrained")
    left, right = figure.add_subplot(1, 2, 1), figure.add_subplot(1, 2, 2)
    for kind in ("measured", "extrapolated"):
        chosen = [row for row in peers if row["Peer's time"] == kind]
        series(left, chosen, "Greadability.js (s)", f"Greadability.js, {kind}", VERMILION, kind != "measured")
    series(left, peers, "legible (s)", "legible", BLUE)
    for layout in dict.fromkeys(row["Layout"] for row in growth):
        chosen = [row for row in growth if row["Layout"] == layout]
        series(right, chosen, "Scoring (s)", layout, BLUE if "random" in layout else GREEN, "GPU" in layout)
        right.lines[-1].set_linestyle("-")
    for axes, title in (
        (left, "Whole process, against Greadability.js"),
        (right, "Scoring the default metrics, by size"),
    ):
        axes.set(title=title, xlabel="edges", ylabel="seconds")
        axes.grid(color="#e6e9ed")
        axes.spines[["top", "right"]].set_visible(False)
        if axes.lines:
            axes.legend(frameon=False)
    figure.savefig(path, dpi=110)
