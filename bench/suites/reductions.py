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
    requests = {
        "`all-sources`": {"method": "all-sources"},
        "`bounding`": {},
        "`--approx 3`": {"approx": 3},
    }
    report = Table(
        "The diameter of `ov2diam --answer no` as n doubles",
        *("n", "edges", *(title for name in requests for title in (name, "growth"))),
    )
    before: dict[str, float] = {}
    for n in (5_000, 10_000, 20_000, 40_000, 80_000):
        hard, cells = mmgraph.reduce("ov2diam", n=n, answer="no"), []
        for name, request in requests.items():
            time, found = timed(partial(mmgraph.diameter, hard.graph, **request), 2)
            agree(found.lower <= hard.upper <= found.upper, True, "the planted diameter")
            cells += [seconds(time), ratio(time / before[name]) if name in before else ""]
            before[name] = time
        report.row(n, hard.graph.n_edges, *cells)


def run() -> None:
    writing()
    lower_bound()
