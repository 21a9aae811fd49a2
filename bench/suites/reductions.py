"""How fast hard instances are made, and how hard they are."""

import json
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import mmgraph
from bench.harness import Table, agree, ratio, seconds, timed


def writing() -> None:
    report = Table(
        "`mmgraph reduce NAME --answer no -o FILE`, the whole process",
        *("construction", "n", "edges", "time", "million edges a second"),
    )
    for name, n in (("ov2diam", 10**6), ("hs2radius", 10**6), ("ov2diam-dag", 200_000)):
        with tempfile.TemporaryDirectory() as folder:
            command = [sys.executable, "-m", "mmgraph", "reduce", name, f"--n={n}", "--answer=no"]
            command += ["--json", "-o", str(Path(folder, "hard.txt"))]
            time, printed = timed(partial(subprocess.check_output, command), 2)
        edges = json.loads(printed)["rows"]
        report.row(name, n, edges, seconds(time), f"{edges / time / 1e6:.1f}")


def lower_bound() -> None:
    report = Table(
        "The diameter of `ov2diam --answer no` as n doubles",
        *("n", "edges", "exact", "growth", "searches", "`--approx 3`", "growth", "searches"),
    )
    before: list[float] = []
    for n in (5_000, 10_000, 20_000, 40_000, 80_000):
        hard = mmgraph.reduce("ov2diam", n=n, answer="no")
        runs = [timed(partial(mmgraph.diameter, hard.graph, approx=a), 2) for a in (None, 3)]
        agree(runs[0][1].value, hard.upper, "the planted diameter")
        growths = [ratio(now / then) for (now, _), then in zip(runs, before, strict=False)]
        cells = zip(runs, growths or ["", ""], strict=True)
        report.row(
            *(n, hard.graph.n_edges),
            *(
                c
                for (time, found), growth in cells
                for c in (seconds(time), growth, found.searches)
            ),
        )
        before = [time for time, _ in runs]


def run() -> None:
    writing()
    lower_bound()
