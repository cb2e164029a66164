#!/usr/bin/env python3
"""Draws docs/race.png from the rows in results/."""

import csv
from pathlib import Path

import matplotlib.pyplot as plt
from matplotlib.ticker import FuncFormatter, NullFormatter

HERE = Path(__file__).resolve().parent
DOCS = HERE.parents[1] / "docs"
COLOURS = {"gf2": "#0072B2", "word": "#009E73", "big": "#E69F00", "binary": "#56B4E9", "extension": "#CC79A7"}
RATIO = "fastest peer's time / fffactor's"
TIMES = FuncFormatter(lambda value, _: f"{value:g}x")
TICKS = [1, 2, 5, 10, 20, 50]


def read(suite: str) -> list[tuple[list[str], float]]:
    """The words of each workload's name, and its ratio."""
    with (HERE / "results" / f"{suite}.csv").open() as file:
        return [(row["workload"].split(), float(row["ratio"])) for row in csv.DictReader(file)]


def plot_race() -> None:
    rows = read("race")
    figure, axes = plt.subplots(figsize=(8, 8.5), layout="constrained")
    for family, colour in COLOURS.items():
        own = [(place, ratio) for place, (name, ratio) in enumerate(rows) if name[0] == family]
        bars = axes.barh(
            [place for place, _ in own], [ratio - 1 for _, ratio in own], left=1, color=colour, label=family
        )
        axes.bar_label(bars, [f"{ratio:.1f}" for _, ratio in own], padding=3, fontsize=8)
    axes.set_yticks(range(len(rows)), [" ".join(name[1:]) for name, _ in rows], fontsize=8)
    axes.set(xscale="log", xlabel=RATIO, xticks=TICKS, xlim=(1, 250), ylim=(len(rows), -1))
    axes.xaxis.set(major_formatter=TIMES, minor_formatter=NullFormatter())
    axes.legend(loc="center right")
    figure.savefig(DOCS / "race.png", dpi=110)


if __name__ == "__main__":
    plot_race()
