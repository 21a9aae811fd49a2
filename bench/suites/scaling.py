"""Draws docs/scaling.svg: the time of the exact diameter against the size of the graph."""

from functools import partial
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

import mmgraph
from bench import peers
from bench.harness import timed

SIZES = (1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000)
TARGET = Path(__file__).parents[2] / "docs" / "scaling.svg"


def run() -> None:
    figure = Figure((7, 4.2), layout="constrained")
    axes = figure.subplots()
    for kind, color in (("social", "#3b75af"), ("road", "#e8973a")):
        ours, theirs = [], []
        for n in SIZES:
            graph = mmgraph.generate(kind, n=n, k=2)
            ours.append(timed(partial(mmgraph.diameter, graph), 2)[0])
            theirs.append(peers.igraph_all_eccentricities(graph, max(10**6 // n, 8)))
        axes.loglog(SIZES, theirs, "s--", color=color, label=f"igraph, {kind} (from a sample)")
        axes.loglog(SIZES, ours, "o-", color=color, label=f"mmgraph, {kind}")
    axes.set(title="The exact diameter of two modes", xlabel="vertices", ylabel="seconds")
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)
    axes.legend(frameon=False)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "mmgraph"}):
        figure.savefig(TARGET, metadata={"Date": None, "Creator": None})
    print(f"\nDrew {TARGET.name}.")
