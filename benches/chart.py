#!/usr/bin/env python3
"""Draws docs/benchmarks.svg from the first matrix in docs/benchmarks.md. Needs matplotlib."""

import re
from pathlib import Path

import matplotlib.pyplot as plt

docs = Path(__file__).resolve().parent.parent / "docs"
page = (docs / "benchmarks.md").read_text(encoding="utf-8")

plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "mpexpr"})
figure, axes = plt.subplots(figsize=(7.5, 3.8), layout="constrained")
table = re.search(r"^\| matrix: bits .*\n(?:\|.*\n)+", page, re.MULTILINE)[0]
heading, _, *rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines()]
for name in ["exp", "log", "sin", "atan", "mul"]:
    column = heading.index(name)
    points = [(int(row[0]), float(row[column])) for row in rows if row[column]]
    axes.plot(*zip(*points), "o--" if name == "mul" else "o-", markersize=3, label=name)
axes.axhline(1, color="black", linewidth=0.8)
axes.set(xscale="log", xlabel="bits", ylabel="the fastest peer's time over mpexpr's", ylim=(0, None))
axes.grid(alpha=0.3)
axes.legend(ncols=5, loc="lower right", frameon=False)
figure.savefig(docs / "benchmarks.svg", metadata={"Date": None, "Creator": None})
