"""Closeness and statistics of weighted graphs, beside SciPy and NetworKit."""

from functools import partial

import networkit
import numpy as np
from scipy.sparse import csgraph

import mmgraph
from bench import graphs, peers
from bench.harness import Table, agree, apart, megabytes, ratio, seconds, timed

SAMPLE = 40
GRAPHS = {
    "road, 50,000": lambda: mmgraph.generate("road", n=50_000, k=2),
    "grid, 40,000": lambda: graphs.grid(200),
    "Higgs, weighted": lambda: peers.data_set("Higgs, weighted"),
    "social, 30,000": lambda: graphs.with_weights("social", 30_000),
    "knn, 30,000": lambda: graphs.with_weights("knn", 30_000),
    "DAG, 40,000": lambda: graphs.citations(40_000),
}


def by_scipy(graph: mmgraph.MultimodeGraph, closeness: np.ndarray) -> float:
    """The seconds of its searches alone, scaled up from evenly spread sources."""
    sources = np.linspace(0, graph.n_vertices - 1, 2 * SAMPLE + 1).astype(int)[1::2]
    modes = peers.to_scipy(graph)
    time, found = timed(lambda: [csgraph.dijkstra(m, indices=sources) for m in modes], 1)
    least = np.min(found, axis=0)
    theirs = (1 / np.where(least > 0, least, np.inf)).sum(axis=1)
    agree(np.allclose(closeness[sources], theirs, rtol=1e-9), True, "closeness")
    return time * graph.n_vertices / SAMPLE


def beside_scipy() -> None:
    report = Table(
        f"All sources of 2 modes (SciPy's Dijkstra, scaled up from {SAMPLE} sources)",
        *("graph", "SciPy", "closeness", "ratio", "stats", "ratio"),
    )
    for name, make in GRAPHS.items():
        if (graph := make()) is not None:
            close, values = timed(partial(mmgraph.closeness, graph), 1)
            stats, _ = timed(partial(mmgraph.stats, graph), 1)
            peer = by_scipy(graph, values)
            times = (
                cell for time in (close, stats) for cell in (seconds(time), ratio(peer / time))
            )
            report.row(name, seconds(peer), *times)


def beside_networkit() -> None:
    report = Table(
        "Harmonic closeness of one mode", "graph", "ranking", "mmgraph", "NetworKit", "ratio"
    )
    for kind, n in (("road", 10_000), ("social", 10_000)):
        graph = mmgraph.generate(kind, n=n, k=1)
        (other,) = peers.to_networkit(graph)
        ours, values = timed(partial(mmgraph.closeness, graph))
        theirs, found = timed(networkit.centrality.HarmonicCloseness(other, False).run, 1)
        agree(np.allclose(values, found.scores()), True, "closeness")
        report.row(f"{kind}, {n:,}", "all", seconds(ours), seconds(theirs), ratio(theirs / ours))
        ours, best = timed(partial(mmgraph.top_closeness, graph, 10))
        theirs, found = timed(networkit.centrality.TopHarmonicCloseness(other, 10).run, 1)
        agree(np.allclose([value for _, value in best], found.topkScoresList()), True, "the top")
        report.row(f"{kind}, {n:,}", "top 10", seconds(ours), seconds(theirs), ratio(theirs / ours))


def top() -> None:
    report = Table("`closeness --top 10` of 2 modes", "graph", "top 10", "all", "ratio")
    for kind in ("social", "road"):
        graph = mmgraph.generate(kind, n=100_000, k=2)
        ours, best = timed(partial(mmgraph.top_closeness, graph, 10), 2)
        full, values = timed(partial(mmgraph.closeness, graph), 1)
        agree(np.allclose([value for _, value in best], np.sort(values)[:-11:-1]), True, "the top")
        report.row(f"{kind}, 100,000", seconds(ours), seconds(full), ratio(full / ours))


def sampled_road(n: int, sample: int) -> None:
    graph = mmgraph.generate("road", n=n, k=2)
    if sample:
        mmgraph.stats(graph, sample=sample)


def memory() -> None:
    report = Table(
        "`stats --sample 256` of a road graph", "vertices", "peak beyond the interpreter's"
    )
    _, idle = apart(partial(sampled_road, 100, 0))
    for n in (100_000, 1_000_000):
        report.row(n, megabytes(apart(partial(sampled_road, n, 256))[1] - idle))


def run() -> None:
    beside_scipy()
    beside_networkit()
    top()
    memory()
