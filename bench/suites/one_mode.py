"""The diameter of one unweighted, undirected mode, against NetworKit and F-Diam.

F-Diam (github.com/burtscher/F-Diam) runs if MMGRAPH_FDIAM names its program.
"""

import math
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

PEER_SECONDS = 20
SECONDS_IN_TURNS = 1.5
REPEATS = 5


def graphs() -> Iterator[tuple[str, mmgraph.MultimodeGraph]]:
    for name in ("Enron", "PGP", "CiteB", "NDwww"):
        if graph := peers.data_set(name):
            yield name, graph
    for kind, n in (("social", 200_000), ("road", 200_000), ("knn", 30_000)):
        ((tails, heads, _),) = peers.mode_edges(mmgraph.generate(kind, n=n, k=1))
        yield kind, mmgraph.MultimodeGraph.from_edges(tails, heads, vertices=range(n))


def our_diameter(graph: mmgraph.MultimodeGraph, repeats: int) -> tuple[float, mmgraph.Result]:
    return timed(partial(afresh, mmgraph.diameter, graph, finite=True), repeats)


def against_networkit(graph: mmgraph.MultimodeGraph) -> tuple[float, float]:
    """Our time and the peer's. Quick runs take turns, so that a noisy stretch hits both."""
    (other,) = peers.to_networkit(graph)
    exact = networkit.distance.DiameterAlgo.EXACT

    def work() -> int:
        return networkit.distance.Diameter(other, exact).run().getDiameter()[0]

    (ours, found), (theirs, value) = our_diameter(graph, REPEATS), timed(work, 1)
    agree(found.value, value, "diameter")
    for _ in range(int(SECONDS_IN_TURNS / (REPEATS * (ours + theirs)))):
        ours = min(ours, our_diameter(graph, REPEATS)[0])
        theirs = min(theirs, timed(work, REPEATS)[0])
    return ours, theirs


def against_fdiam(program: str, graph: mmgraph.MultimodeGraph) -> tuple[float, float]:
    """Likewise. It goes by its own clock, which leaves out reading, on one thread or on all."""
    (matrix,) = peers.to_scipy(graph)
    matrix.sort_indices()
    ours = theirs = math.inf
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph.egr")
        np.r_[matrix.shape[0], matrix.nnz, matrix.indptr, matrix.indices].astype("i4").tofile(path)
        for threads in [os.cpu_count(), 1] * REPEATS:
            settings = os.environ | {"OMP_NUM_THREADS": str(threads)}
            printed = subprocess.check_output(
                [program, path], text=True, env=settings, timeout=PEER_SECONDS
            )
            value, duration = re.search(r"final diameter: (\d+)\s+runtime: (\S+)", printed).groups()
            time, found = our_diameter(graph, REPEATS)
            agree(found.value, int(value), "diameter")
            ours, theirs = min(ours, time), min(theirs, float(duration))
            if theirs > SECONDS_IN_TURNS / REPEATS and threads == 1:
                break
    return ours, theirs


def run() -> None:
    report = Table(
        "The exact finite diameter of one unweighted, undirected mode",
        *("graph", "vertices", "diameter", "searches", "peer", "its time", "mmgraph", "ratio"),
    )
    # NetworKit cannot be interrupted, so it runs in a process that can be ended.
    rivals = {"NetworKit": lambda graph: apart(partial(against_networkit, graph), PEER_SECONDS)[0]}
    if program := os.environ.get("MMGRAPH_FDIAM"):
        rivals["F-Diam"] = partial(against_fdiam, program)
    else:
        print("<!-- F-Diam is absent; point MMGRAPH_FDIAM at its program -->")
    for name, graph in graphs():
        _, found = our_diameter(graph, 1)
        for rival, against in rivals.items():
            try:
                ours, theirs = against(graph)
                cells = seconds(theirs), seconds(ours), ratio(theirs / ours)
            except (TimeoutError, subprocess.TimeoutExpired):
                cells = f"stopped after {PEER_SECONDS} s", "", ""
            report.row(name, graph.n_vertices, found.value, found.searches, rival, *cells)
