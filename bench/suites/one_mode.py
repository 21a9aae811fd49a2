"""The diameter of one unweighted, undirected mode, against NetworKit and F-Diam.

F-Diam (github.com/burtscher/F-Diam) runs if MMGRAPH_FDIAM names its program.
"""

import os
import re
import subprocess
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import networkit
import numpy as np

import mmgraph
from bench import peers
from bench.harness import Table, afresh, agree, apart, ratio, seconds, timed

PEER_SECONDS = 10
REPEATS = 15


def graphs() -> Iterator[tuple[str, mmgraph.MultimodeGraph]]:
    for name in ("Enron", "PGP", "CiteB", "NDwww"):
        if graph := peers.data_set(name):
            yield name, graph
    for kind, n in (("social", 200_000), ("road", 200_000), ("knn", 30_000)):
        ((tails, heads, _),) = peers.mode_edges(mmgraph.generate(kind, n=n, k=1))
        yield kind, mmgraph.MultimodeGraph.from_edges(tails, heads, vertices=range(n))


def networkit_diameter(graph: mmgraph.MultimodeGraph) -> tuple[float, int]:
    (other,) = peers.to_networkit(graph)
    exact = networkit.distance.DiameterAlgo.EXACT

    def work() -> int:
        return networkit.distance.Diameter(other, exact).run().getDiameter()[0]

    first = timed(work, 1)
    return first if first[0] > 0.2 else timed(work, REPEATS)


def fdiam_diameter(program: str, graph: mmgraph.MultimodeGraph) -> tuple[float, int]:
    """By its own clock, which leaves out reading; the best on one thread and on all."""
    (matrix,) = peers.to_scipy(graph)
    matrix.sort_indices()
    runs = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph.egr")
        np.r_[matrix.shape[0], matrix.nnz, matrix.indptr, matrix.indices].astype("i4").tofile(path)
        for threads in [os.cpu_count(), 1] * (REPEATS // 2):
            settings = os.environ | {"OMP_NUM_THREADS": str(threads)}
            printed = subprocess.check_output(
                [program, path], text=True, env=settings, timeout=PEER_SECONDS
            )
            found = re.search(r"final diameter: (\d+)\s+runtime: (\S+)", printed)
            runs.append((float(found[2]), int(found[1])))
            if min(runs)[0] > 0.2:
                break
    return min(runs)


def run() -> None:
    report = Table(
        "The exact finite diameter of one unweighted, undirected mode",
        *("graph", "vertices", "diameter", "searches", "mmgraph"),
        *("NetworKit", "ratio", "F-Diam", "ratio"),
    )
    program = os.environ.get("MMGRAPH_FDIAM")
    for name, graph in graphs():
        ours, found = timed(partial(afresh, mmgraph.diameter, graph, finite=True), REPEATS)
        cells = []
        for peer in (
            # Its process gets three seconds more, to start and to build its graph.
            lambda graph: apart(partial(networkit_diameter, graph), PEER_SECONDS + 3)[0],
            program and partial(fdiam_diameter, program),
        ):
            try:
                theirs, value = peer(graph) if peer else (None, found.value)
            except (TimeoutError, subprocess.TimeoutExpired):
                cells += f"over {PEER_SECONDS} s", f"over {ratio(PEER_SECONDS / ours)}"
                continue
            agree(found.value, value, f"{name} diameter")
            cells += (seconds(theirs), ratio(theirs / ours)) if theirs else ("not run", "")
        report.row(name, graph.n_vertices, found.value, found.searches, seconds(ours), *cells)
